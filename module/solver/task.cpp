#include "solver/task.h"

#include <cmath>

#include "solver/prepare.h"
#include "solver/vertex_state.h"
#include "stepping/advance.h"
#include "stepping/outlook.h"

namespace rklc {
namespace {

void publish(Domain &domain, std::span<Solver *const> solvers, const TaskArguments &task) {
  Stats &stats = domain.stats;
  const Traffic &traffic = domain.exchange.traffic;
  stats.halo_exchanges = traffic.exchanges;
  stats.halo_messages = traffic.messages;
  stats.halo_bytes = traffic.bytes;
  stats.reductions = traffic.reductions;
  const size_t shared = domain.team.bytes() + domain.exchange.bytes() +
                        domain.coefficients.capacity() * sizeof(StageCoefficients);
  stats.memory_bytes = static_cast<double>(shared);
  for (Solver *solver : solvers) {
    const size_t own = solver->block.bytes() + solver->state.bytes();
    const size_t with_share = own + shared / solvers.size();
    const size_t cells = solver->block.patch.layout.interior().count();
    const FaceEnergies &energies = solver->block.energies;
    size_t number = 0;
    solver->for_each_part([&](Solver &part, const Box &box, ptrdiff_t /*offset*/) {
      if (task.kind == RKLC_TASK_ADVANCE) {
        part.stats = stats;
        part.stats.held_energy = energies.from_held_cells();
        part.stats.boundary_energy = &part == solver
                                         ? energies.through_boundaries() + part.stats.held_energy
                                         : energies.through_boundaries(number++);
        part.present_time = task.time + task.tau;
      } else if (task.kind == RKLC_TASK_DT) {
        part.stats.take_dt(stats);
      }
      const double share = static_cast<double>(box.count()) / static_cast<double>(cells);
      part.stats.memory_bytes = std::ceil(share * static_cast<double>(with_share));
      if (task.kind != RKLC_TASK_ADVANCE || domain.options.face_energy != 0)
        part.readable = task.kind;
    });
    stats.memory_bytes += static_cast<double>(own);
  }
}

}  // namespace

Routine run_task(Domain &domain, std::span<Solver *const> solvers, TaskArguments task,
                 ChangeWatcher watcher) {
  Slot first = domain.pool.take();
  co_await prepare(domain, solvers, task, first);
  const Slot thinness = domain.law.at_vertices() ? move_gas_to_vertices(domain, solvers) : Slot();
  if (task.kind == RKLC_TASK_ADVANCE) {
    Slot last;
    co_await advance(domain, first, task.time, last);
    co_await domain.report_cells();
    if (!first) {
      // The advance needed its array, and the host still has what it was made from.
      first = domain.pool.take();
      read_gas(domain, solvers, first);
    }
    if (last && watcher) watcher(first, last);
    if (last) co_await write_gas(domain, solvers, first, last);
  } else {
    co_await complete_first_state(domain, first, task.time);
    SuperStep step{.start = first};
    if (task.kind == RKLC_TASK_HEAT_FLUX) co_await run_first_stage(domain, step, true);
    Outlook outlook;
    co_await find_outlook(domain, first, nullptr, outlook);
    co_await domain.report_cells();
  }
  publish(domain, solvers, task);
}

}  // namespace rklc
