// The starting states on which integrators and tolerances are tried, and the error of a cell.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "validate/patch.h"

namespace mini::validation {

// A periodic box of gas.
struct Trial {
  std::string name;
  Medium medium;
  Index3 cells;
  double width;                                 // of a cell
  std::function<Numbers(double time)> exact{};  // T on this grid, if it is known
};

struct TrialResult {
  Numbers temperatures;  // not numbers if the library refused to go on
  double stages;
};

// Four states under saturated Spitzer conduction along the tangle's field, on cells^2: smooth,
// noise, cold cloud and hot spot. Before them, a 1-D spike with an exact solution.
std::vector<Trial> trials(int cells);

// A sentence or two for a report, on those states and on worst_cell_error.
std::string describe_trials(int cells);

// The option bounds picks the default flux, and so changes dt_p.
double starting_dt_p(const Trial &trial, const std::string &bounds);

// Covers tau in equal advances, with these options added to the trial's.
TrialResult conduct(const Trial &trial, const std::string &options, double tau, int advances);

// The exact solution, or else RKL2 in steps of dt_p / 16, with no ceiling. The option bounds picks
// the default flux, so it must be as in the run to be judged.
Numbers converged(const Trial &trial, const std::string &bounds, double tau);

// The largest error of a cell, over the hottest converged T among it and its neighbours.
double worst_cell_error(const Trial &trial, const Numbers &t, const Numbers &reference);

}  // namespace mini::validation
