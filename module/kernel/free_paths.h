// Measures how much gas has a long mean free path, from which the ceiling is sized.
#pragma once

#include "kernel/operator.h"

namespace rklc {

struct FreePathScales {
  double shortest;           // the kappa / q_weight at which the first class starts
  double per_volume;         // one over the unit in which volumes are counted
  std::array<bool, 3> flat;  // a volume has no length along these axes
};

// Class n holds the cells whose kappa / q_weight is 2^n to 2^(n + 1) times the shortest, and the
// last one all beyond. A cell counts as a whole number of units, so that any order gives one sum.
struct FreePaths {
  static constexpr int kClasses = 32;

  void merge(const FreePaths &other) {
    for (int n = 0; n < kClasses; ++n) volumes[n] += other.volumes[n];
  }

  std::array<double, kClasses> volumes{};
};

// scratch is a sweep's.
FreePaths survey_free_paths(const Operator &op, const FreePathScales &scales,
                            const double *temperature, const Box &slab, double *scratch);

}  // namespace rklc
