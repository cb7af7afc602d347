// The three tasks: dt_p, an advance, and the heat flux. Each works on all of a process's solvers at
// once. It ends with a reduction, so that all blocks succeed or fail together, and only then does
// an advance touch the host's energy.
#pragma once

#include <functional>
#include <span>

#include "solver/solver.h"

namespace rklc {

struct TaskArguments {
  int kind;  // RKLC_TASK_DT, RKLC_TASK_ADVANCE or RKLC_TASK_HEAT_FLUX
  double time, tau;
};

// Sees the temperatures at both ends of an advance, before the host's energy is written.
using ChangeWatcher = std::function<void(const Slot &from, const Slot &to)>;

// domain.blocks must list the solvers' blocks, in the same order. When the task has succeeded,
// domain.stats holds what is common to all blocks, with this process's traffic and memory, and
// each solver has its own statistics.
Routine run_task(Domain &domain, std::span<Solver *const> solvers, TaskArguments task,
                 ChangeWatcher watcher = {});

}  // namespace rklc
