// The experiments, in the report's order. Each is one file in experiments/, which defines the
// function of its name. A name is also the word that chooses it on the command line.
#pragma once

#include "validate/sheet.h"

// clang-format off
#define MINI_EXPERIMENTS(X) \
  X(polynomial,          "The stability polynomial of RKL2 with three stages (appendix A)") \
  X(flops,               "The cost of each method relative to MHD alone (table 1)") \
  X(gaussian,            "Profiles of a spreading Gaussian (figure 1)") \
  X(convergence,         "Order and work against resolution (figure 2, left and middle)") \
  X(courant,             "Error against the parabolic Courant number (figure 2, right)") \
  X(aag_map,             "Where AAG is stable, in C_p and nu (figure 3)") \
  X(sawtooth,            "A sawtooth under saturated conduction (figure 4)") \
  X(ring,                "Diffusion round a ring, with and without a limiter (figure 5)") \
  X(blast,               "The supernova blast, with and without conduction (figure 6)") \
  X(blast_cost,          "Explicit steps against RKL2 on the blast (table 2)") \
  X(linear_growth,       "The thermal instability against its dispersion relation") \
  X(thermal_instability, "The thermal instability by four methods (figures 7 and 8, table 3)") \
  X(blast3d,             "The 3-D blast and its stages a step (section 5)") \
  X(scaling,             "What one rank sends, on the blocks of the scaling study (figure 9)") \
  X(tangle,              "Saturated Spitzer conduction along a tangled field") \
  X(front,               "A self-similar heat front in every geometry") \
  X(field_lines,         "Spots, strands and clouds against 1-D solutions along the field") \
  X(integrators,         "The worst cell's error against stages, for every integrator") \
  X(tolerance,           "The worst cell's error against the option tolerance") \
  X(refined,             "The ring and a front on refined meshes") \
  X(sovinec,             "The numerical leak across the field, for each transverse scheme") \
  X(schemes,             "The blast and the thermal instability with each transverse scheme")
// clang-format on

namespace mini::validation {

#define MINI_DECLARE(name, title) void name(Sheet &sheet);
MINI_EXPERIMENTS(MINI_DECLARE)
#undef MINI_DECLARE

struct Experiment {
  const char *name, *title;
  void (*run)(Sheet &);
};

#define MINI_ROW(name, title) {#name, title, name},
inline constexpr Experiment kExperiments[] = {MINI_EXPERIMENTS(MINI_ROW)};
#undef MINI_ROW

}  // namespace mini::validation
