// One block's parts, gathered. Routines that walk over the blocks take this; the work on a block is
// done by functions that take only the parts that they need.
#pragma once

#include "grid/surface.h"
#include "kernel/cell_flags.h"
#include "kernel/cuts.h"
#include "kernel/kernel.h"
#include "stepping/arrays.h"
#include "stepping/cell_kappas.h"
#include "stepping/face_energies.h"

namespace rklc {

struct Block {
  explicit Block(Grid checked_grid) : patch(std::move(checked_grid), vector_lanes()) {}

  // Allocates what the options need, and starts the task's totals. Nothing is allocated again while
  // the options stay the same.
  void start_task(const Options &options);

  // Frees the work arrays, until the next task.
  void release() noexcept;

  Operator make_operator(const FluxLaw &law) const;
  size_t bytes() const;

  Patch patch;
  Medium medium;  // the solver owns these arrays
  CellKappas kappas;
  CellArrays arrays;
  FaceEnergies energies;
  CellFlags flags;
  Surface surface;                    // for matching with the neighbours
  Surface given_fluxes;               // on the flux boundaries
  RunSet changed_runs, touched_runs;  // the work of a repair
  CutCounts cuts;                     // of its last round
  Box active{};                       // the cells that the present super-step can change
  double saturated_cells = 0;         // at its start
  Range wall_temperatures;            // so far in the task
};

}  // namespace rklc
