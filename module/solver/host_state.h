// The library's copy of the host's gas: the arrays behind a block's Medium.
//
// All blocks of a task have the same arrays, so that they take the same path to the same bits. Each
// block first reads the arrays that its own fields need. Once the first reduction has told what the
// others have, it makes the rest, with the values of a gas that has no such field.
#pragma once

#include <span>

#include "solver/host_fields.h"
#include "stepping/domain.h"

namespace rklc {

struct Solver;

struct HostState {
  size_t bytes() const;

  Buffer capacity, q_weight, kappa_factor, open;
  std::array<Buffer, 3> half_b;
  HostSummary found;  // on this block, in the present task
};

// What the blocks' gas has in common. It is local until the task's first reduction. A flag is 1 if
// any block or cell has it.
struct GasSummary {
  void add_to(Collective &all);

  // After that reduction: gives the ranges a value if no cell has given them one.
  void settle();

  Range temperature;
  double lowest_capacity = kInfinity, lowest_q_weight = kInfinity;
  double highest_q_weight = 0, highest_kappa_factor = 0;
  double least_fall = kInfinity;  // see HostSummary
  double has_nulls = 0;           // B = 0
  double has_held = 0, has_insulating = 0, has_q_weight = 0, has_kappa_factor = 0;
};

// Reads the bound arrays of each solver, with T going to a work array. A bad value becomes the
// task's fault. The solvers are those of the domain's blocks, in the same order.
GasSummary read_gas(Domain &domain, std::span<Solver *const> solvers, const Slot &temperature);

// After the first reduction: completes the arrays, fills their halos and that of T, and sets
// each block's Medium.
Routine complete_gas(Domain &domain, std::span<Solver *const> solvers, const GasSummary &gas,
                     const Slot &temperature);

// Adds to each energy field what takes its cells from one temperature to another.
Routine write_gas(Domain &domain, std::span<Solver *const> solvers, const Slot &from,
                  const Slot &to);

}  // namespace rklc
