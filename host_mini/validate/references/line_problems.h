// Problems whose right answer is known: in a uniform field, each field line is a 1-D problem of its
// own. The box is the periodic unit square or cube, gamma = 5/3 and T = p / rho. The experiment
// field_lines and the tests both run them.
#pragma once

#include <array>
#include <vector>

#include "validate/references/closed_line.h"

namespace mini::validation {

struct LineGas {
  double density, temperature;
};

// The error is the share of the energy that ends in the wrong cell.
struct LineScore {
  double error, stages;
};

struct LineProblem {
  static constexpr int kAdvances = 50;  // of equal length

  const char *name;
  // The gas at a distance from the box's centre along each axis, which is from -1/2 to 1/2. It must
  // be the same at the opposite point.
  LineGas (*gas)(const std::array<double, 3> &x);
  std::array<int, 3> field;  // the first two have no common factor; the third is 0 in 2-D
  LineConduction law;
  double duration;
  LineScore limit;    // what the library may reach with its defaults
  int along, across;  // the reference's points in a cell's width, along the lines and across them
  bool dear;          // whether the reference takes more than about a quarter of a second

  int ndim() const { return field[2] == 0 ? 2 : 3; }
  int cells() const { return ndim() == 2 ? 64 : 40; }  // along each axis
};

const std::vector<LineProblem> &line_problems();

// Means over the cells, with the first axis fastest.
struct LineAnswer {
  std::vector<double> density, starting_pressure, final_pressure;

  double error_of(const std::vector<double> &pressure) const;
};

// Solves the problem on lines whose points are several times closer than the cells.
LineAnswer solve_on_lines(const LineProblem &problem);

}  // namespace mini::validation
