// When a mesh joins its blocks, and parts them again. To the forest that is a regrid like any
// other.
#include <climits>
#include <map>
#include <utility>

#include "solver/joining.h"
#include "solver/mesh.h"

namespace rklc {
namespace {

// Joining blocks and parting them again costs about an advance, for the new work arrays. So a block
// that has its own is joined only once it has lasted this many advances.
constexpr int kPatience = 8;

// Threads take whole blocks, and need several each to share them evenly.
constexpr int kBlocksForThread = 4;

bool has_one_level_round(const amr::Leaf &leaf) {
  return std::all_of(leaf.near.begin(), leaf.near.end(),
                     [&](const amr::Neighbour &other) { return other.level == leaf.level; });
}

}  // namespace

void Mesh::part(JoinedBlocks &joined) noexcept {
  leave_forest(joined.whole);
  for (Member *member : joined.members) {
    if (member != nullptr) member->alone_since = advances_;
  }
  has_loose_members_ = true;
  joined_.erase(&joined);
}

template <class Test>
void Mesh::part_where(Test &&test) {
  for (auto entry = joined_.begin(); entry != joined_.end();) {
    JoinedBlocks &joined = *(entry++)->second;
    if (test(joined)) part(joined);
  }
}

void Mesh::fill_empty_seats() {
  std::map<std::pair<int, amr::GlobalIndex>, std::pair<JoinedBlocks *, size_t>> seats;
  for (auto &[key, joined] : joined_) {
    for (size_t seat = 0; seat < joined->members.size(); ++seat) {
      if (joined->members[seat] == nullptr)
        seats[{joined->whole.level, joined->region_of(seat).begin}] = {joined.get(), seat};
    }
  }
  if (seats.empty()) return;
  for (auto &[key, member] : members_) {
    if (member.in_forest || member.joined != nullptr || member.solver.pieces) continue;
    const auto found = seats.find({member.level, member.region.begin});
    if (found == seats.end()) continue;
    const auto [joined, seat] = found->second;
    if (joined->fits_seat(seat, member)) joined->take_seat(seat, member);
  }
}

void Mesh::review_joined_blocks() {
  const amr::Forest &forest = exchange_.forest;
  if (has_loose_members_) domain_.all.attempt("", [&] { fill_empty_seats(); });
  part_where([&](JoinedBlocks &joined) { return !joined.follow_members(forest.root()); });
}

void Mesh::join_blocks(bool old_ones_too) {
  const amr::Forest &forest = exchange_.forest;
  if (forest.matches_all_faces()) return;
  // A change of level moves with each regrid, so the blocks there wait for the mesh to settle.
  const bool at_any_level =
      forest.interpolates_alike() && (last_regrid_ == 0 || advances_ - last_regrid_ >= kPatience);
  const auto is_candidate = [&](const amr::Leaf *leaf) {
    if (leaf == nullptr) return false;
    const auto &member = static_cast<const Member &>(*leaf);
    const bool is_due = member.solver.stats.memory_bytes == 0 ||
                        (old_ones_too && advances_ - member.alone_since >= kPatience);
    return is_due && member.solver.parts.empty() && (at_any_level || has_one_level_round(member)) &&
           can_be_joined(member, forest.root().ndim);
  };
  // A mesh that stands still allocates nothing.
  if (std::none_of(forest.leaves().begin(), forest.leaves().end(), [&](const amr::Leaf *leaf) {
        return is_candidate(leaf) && !static_cast<const Member *>(leaf)->found_no_partner;
      }))
    return;
  std::vector<Member *> candidates;
  long long cells = 0;
  int threads = 1;
  for (amr::Leaf *leaf : forest.leaves()) {
    if (leaf == nullptr) continue;
    auto &member = static_cast<Member &>(*leaf);
    cells += static_cast<long long>(member.patch.layout.interior().count());
    threads = std::max(threads, member.solver.options.thread_count());
    if (!is_candidate(leaf)) continue;
    member.found_no_partner = true;  // unless it is joined below
    candidates.push_back(&member);
  }
  const long long most_cells = threads == 1 ? INT_MAX : cells / (kBlocksForThread * threads);
  for (std::vector<Member *> &box : find_boxes(candidates, forest.root(), most_cells)) {
    auto joined = std::make_unique<JoinedBlocks>(forest.root(), std::move(box));
    JoinedBlocks &made = *joined;
    joined_.emplace(&made, std::move(joined));
    has_loose_members_ = true;
    for (Member *member : made.members) leave_forest(*member);
  }
}

bool Mesh::connect_forest() {
  domain_.all.attempt("", [&] {
    if (!has_loose_members_) return;
    for (auto &[key, joined] : joined_) enter_forest(joined->whole);
    for (auto &[key, member] : members_) {
      if (member.joined == nullptr && !member.solver.pieces) enter_forest(member);
    }
    has_loose_members_ = false;
  });
  if (covered_ && !patches_changed_) prepare_covered_cells();
  double must_cut = patches_changed_ ? 1 : 0;
  const bool changed = exchange_.forest.connect(domain_.all, must_cut);
  if (must_cut != 0) {
    cut_patches();
    review_joined_blocks();
    return connect_forest();
  }
  if (changed) list_solvers();
  return changed;
}

// Blocks are joined by what the forest knows of their neighbours, and parted if a regrid has
// changed that. Whether anything has changed is known to all ranks, so they connect equally often.
void Mesh::connect() {
  const amr::Forest &forest = exchange_.forest;
  if (covered_ || patches_changed_) follow_patches();
  review_joined_blocks();
  if (connected_ && advances_ >= next_review_) {
    next_review_ = advances_ + kPatience;
    domain_.all.attempt("", [&] { join_blocks(true); });
  }
  const bool was_connected = std::exchange(connected_, false);
  bool changed = true;
  try {
    changed = connect_forest();
  } catch (const Error &error) {
    if (error.code() != RKLC_ERROR_SETUP) throw;
    // The message must name the host's own blocks.
    part_where([](const JoinedBlocks &) { return true; });
    domain_.all.reset();
    connect_forest();
  }
  // A failure may have cut the last review short.
  if (changed || !was_connected) {
    const auto may_stay = [&](const JoinedBlocks &joined) {
      if (forest.matches_all_faces()) return false;
      return has_one_level_round(joined.whole) ||
             (forest.interpolates_alike() && joined.shares_sides(forest.root()));
    };
    domain_.all.attempt("", [&] {
      part_where([&](const JoinedBlocks &joined) { return !may_stay(joined); });
      join_blocks(false);
    });
    connect_forest();
  }
  connected_ = true;
}

}  // namespace rklc
