#include "solver/mesh.h"

#include "base/quiet_arithmetic.h"
#include "parallel/mesh/checks.h"
#include "parallel/mesh/fixed_sum.h"
#include "parallel/mesh/gather.h"

namespace rklc {

Mesh::Mesh(int ndim, const ptrdiff_t *root_cells, const int *periodic)
    : exchange_(amr::checked_root(ndim, root_cells, periodic)) {}

Mesh::~Mesh() {
  for (auto &[solver, member] : members_) member.solver.mesh = nullptr;
}

void Mesh::add(Solver &solver, int level, const ptrdiff_t *first_cell, Member::Role role) {
  const Patch &patch = solver.block.patch;
  if (solver.mesh != nullptr) {
    throw Error(RKLC_ERROR_SETUP, "the solver is already in %s mesh, as %s; remove it first",
                solver.mesh == this ? "this" : "another", patch.name.data());
  }
  const amr::RootGrid &root = exchange_.forest.root();
  insert(solver, level, amr::checked_place(root, patch.grid, level, first_cell)).role = role;
  if (solver.pieces) solver.readable = -1;
  solver.pieces.reset();
  patches_changed_ = patches_changed_ || covered_ || role == Member::Role::patch;
}

Member &Mesh::insert(Solver &solver, int level, const amr::Region &region) {
  const amr::RootGrid &root = exchange_.forest.root();
  // With room made now, no rank can fail alone when the lists are filled.
  if (solvers_.capacity() <= members_.size()) {
    domain_.blocks.reserve(2 * members_.size() + 1);
    solvers_.reserve(2 * members_.size() + 1);
  }
  Member &member = members_.try_emplace(&solver, solver, root, level, region).first->second;
  member.alone_since = last_regrid_ = advances_;
  has_loose_members_ = true;
  solver.mesh = this;
  return member;
}

void Mesh::remove(Solver &solver) {
  if (solver.mesh != this) {
    throw Error(RKLC_ERROR_ARGUMENT, "the block is %s; only a block of this mesh can be removed",
                solver.mesh == nullptr ? "in no mesh" : "in another mesh");
  }
  drop(solver);
}

void Mesh::drop(Solver &solver) noexcept {
  drop_pieces(solver);
  erase(solver);
  patches_changed_ = patches_changed_ || covered_;
}

void Mesh::withdraw(Member &member) noexcept {
  if (member.joined != nullptr) member.joined->vacate(member);
  leave_forest(member);
}

void Mesh::erase(Solver &solver) noexcept {
  const auto entry = members_.find(&solver);
  withdraw(entry->second);
  members_.erase(entry);
  last_regrid_ = advances_;
  solver.mesh = nullptr;
}

void Mesh::enter_forest(Member &member) {
  if (!member.in_forest) exchange_.forest.add(member);
  member.in_forest = true;
}

void Mesh::leave_forest(Member &member) noexcept {
  if (member.in_forest) exchange_.forest.remove(member);
  member.in_forest = false;
}

void Mesh::set_shear(double offset) { exchange_.forest.set_shear(offset); }

void Mesh::set_transport(const rklc_transport *transport) {
  exchange_.forest.transport.set(transport);
  exchange_.forest.forget();
  patches_changed_ = patches_changed_ || covered_;
}

void Mesh::list_solvers() {
  solvers_.clear();
  domain_.blocks.clear();
  for (amr::Leaf *leaf : exchange_.forest.leaves()) {
    solvers_.push_back(&static_cast<Member *>(leaf)->solver);
    domain_.blocks.push_back(&solvers_.back()->block);
  }
}

// A block's own statistics give the energy that it has gained. The mesh's are those of all ranks.
void Mesh::add_up_energies() {
  constexpr size_t kDigits = amr::FixedSum::kDigits;
  constexpr std::array kEnergies{&Stats::boundary_energy, &Stats::held_energy};
  std::array<double, kDigits * kEnergies.size()> digits{};
  for (size_t n = 0; n < kEnergies.size(); ++n) {
    for (const auto &[solver, member] : members_) {
      if (!solver->pieces) amr::FixedSum{&digits[n * kDigits]}.add(solver->stats.*kEnergies[n]);
    }
  }
  amr::run_whole(domain_.scheduler, exchange_.reduce(digits, 0));
  for (size_t n = 0; n < kEnergies.size(); ++n)
    domain_.stats.*kEnergies[n] = amr::FixedSum{&digits[n * kDigits]}.value();
}

void Mesh::run(const TaskArguments &task) {
  const QuietArithmetic quiet;
  domain_.all.reset();
  connect();
  const double first_reductions = exchange_.traffic.reductions;
  exchange_.threads = 1;
  for (const Solver *solver : solvers_)
    exchange_.threads = std::max(exchange_.threads, solver->options.thread_count());

  bool has_gains = false;
  ChangeWatcher watcher;
  if (covered_) {
    watcher = [this, &has_gains](const Slot &from, const Slot &to) {
      covered_->collect(exchange_.forest.transport, from, to, exchange_.traffic);
      has_gains = true;
    };
  }
  amr::run_whole(domain_.scheduler, run_task(domain_, solvers_, task, std::move(watcher)));
  if (has_gains) covered_->write();
  if (covered_) publish_patches(task);
  if (task.kind == RKLC_TASK_ADVANCE) {
    if (domain_.global.has_open_sides || domain_.global.has_held) add_up_energies();
    stats = domain_.stats;
    stats.reductions = first_reductions + exchange_.traffic.reductions;
    present_time = task.time + task.tau;
    ++advances_;
  } else if (task.kind == RKLC_TASK_DT) {
    stats.take_dt(domain_.stats);
  }
  stats.memory_bytes = domain_.stats.memory_bytes;
}

}  // namespace rklc
