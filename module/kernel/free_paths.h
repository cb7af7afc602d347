// Finds the gas of long mean free path in a row of cells, from which the ceiling is sized.
#pragma once

#include "kernel/operator.h"

namespace rklc {

constexpr int kFreePathClasses = 10;

struct FreePathScales {
  double shortest;           // class n has the cells whose mean free path is over 4^n times this
  double densest;            // cells with a higher q_weight are passed over
  std::array<bool, 3> flat;  // the field's components along these axes point out of the grid
};

struct FreePathRow {
  struct Class {
    int first, last;  // cells
    double hottest;
    double least_on_grid;  // b^2 within the grid, where that is not 0; infinite if there is none
  };

  int count = 0;  // of the classes that have cells; each class holds all the later ones
  std::array<Class, kFreePathClasses> classes{};
};

// The flux must be saturated. scratch is a sweep's.
FreePathRow survey_free_paths(const Operator &op, const FreePathScales &scales,
                              const double *temperature, int j, int k, double *scratch);

}  // namespace rklc
