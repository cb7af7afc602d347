// How a mesh turns patches into leaves. To the forest that is a regrid like any other.
#include <tuple>

#include "parallel/mesh/cutting.h"
#include "parallel/mesh/gather.h"
#include "solver/mesh.h"
#include "solver/pieces.h"

namespace rklc {

void Mesh::drop_pieces(Solver &patch) noexcept {
  if (!patch.pieces) return;
  for (const auto &piece : patch.pieces->list) erase(piece->solver);
}

// A piece that has the same cells as before stays, with its work arrays and its plans.
void Mesh::cut_patch(Member &member, std::span<const Box> finer) {
  Solver &patch = member.solver;
  std::vector<Box> boxes = amr::cut_into_leaves(member.patch.layout.interior(), finer);
  has_loose_members_ = true;
  patch.fields.overlap_check = 0;  // it was made on the cells that were not covered
  if (boxes == std::vector{member.patch.layout.interior()}) {
    drop_pieces(patch);
    patch.pieces.reset();
    return;
  }
  if (!patch.pieces) {
    patch.pieces = std::make_shared<Pieces>();
    withdraw(member);
    patch.readable = -1;
    patch.whole.reset();
    patch.state = {};
    patch.block.release();
  }
  auto &pieces = patch.pieces->list;
  for (auto &piece : pieces) {
    if (std::erase(boxes, piece->box) > 0) continue;
    erase(piece->solver);
    piece.reset();
  }
  std::erase(pieces, nullptr);
  pieces.reserve(pieces.size() + boxes.size());
  for (const Box &box : boxes) {
    auto piece = std::make_unique<Piece>(patch, box);
    amr::Region region;
    for (int d = 0; d < 3; ++d) {
      region.begin[d] = member.region.begin[d] + box.begin[d];
      region.end[d] = member.region.begin[d] + box.end[d];
    }
    Member &leaf = insert(piece->solver, member.level, region);
    leaf.role = Member::Role::piece;
    leaf.take_name(member);
    pieces.push_back(std::move(piece));
  }
}

void Mesh::cut_patches() {
  Collective &all = domain_.all;
  const amr::Forest &forest = exchange_.forest;
  patches_changed_ = true;  // on all ranks, until this has succeeded
  covered_.reset();
  std::vector<Member *> own;
  std::vector<Solver *> solvers;
  std::vector<amr::Placed> places;
  all.attempt("", [&] {
    for (auto &[key, member] : members_) {
      if (member.role != Member::Role::piece) own.push_back(&member);
    }
    std::sort(own.begin(), own.end(), [](const Member *a, const Member *b) {
      return std::tie(a->level, a->region.begin) < std::tie(b->level, b->region.begin);
    });
    for (Member *member : own) {
      solvers.push_back(&member->solver);
      places.push_back({member->level, member->region, member->role == Member::Role::patch});
    }
  });
  const amr::Hierarchy hierarchy(forest.root(), forest.transport, all, places);
  all.attempt("", [&] {
    if (!hierarchy.has_patches()) return;
    covered_.emplace(hierarchy, forest.root(), forest.transport.rank(), solvers);
    for (size_t n = 0; n < own.size(); ++n) {
      if (places[n].is_patch) cut_patch(*own[n], hierarchy.finer_cells_round(n));
    }
  });
  amr::reduce_now(all);
  patches_changed_ = false;
}

void Mesh::follow_patches() noexcept {
  for (auto &[key, member] : members_) {
    Solver &patch = member.solver;
    if (!patch.pieces) continue;
    patch.readable = -1;
    for (const auto &piece : patch.pieces->list) piece->follow_patch();
  }
}

void Mesh::prepare_covered_cells() {
  int threads = 1;
  for (auto &[key, member] : members_) {
    const Solver &solver = member.solver;
    threads = std::max(threads, solver.options.thread_count());
    // No task sees a patch that is wholly covered, but its energy is written.
    if (!solver.pieces || !solver.pieces->list.empty()) continue;
    domain_.all.attempt(solver.block.patch.name.data(),
                        [&] { solver.fields.check_complete(solver.block.patch.grid.ndim); });
  }
  domain_.all.attempt("", [&] { covered_->reserve(threads); });
}

void Mesh::publish_patches(const TaskArguments &task) {
  domain_.stats.memory_bytes += static_cast<double>(covered_->bytes());
  for (auto &[key, member] : members_) {
    if (!member.solver.pieces) continue;
    publish_patch(member.solver, domain_.stats, task.kind);
    if (task.kind == RKLC_TASK_ADVANCE) member.solver.present_time = task.time + task.tau;
  }
}

}  // namespace rklc
