// What a problem makes of its settings.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "driver/grid.h"
#include "mhd/state.h"

namespace mini {

class Settings;
class Simulation;

// A figure of merit, for the closing summary and for validation.
struct Figure {
  std::string name;
  double value;
  std::string meaning;
};
using Figures = std::vector<Figure>;

struct Setup {
  Domain domain{};
  // Without MHD, only gas and field are used, both at the cells' centres.
  InitialCondition initial{};
  // If given, the errors against it are among the figures.
  std::function<double(const Vec3 &x, double time)> exact_temperature{};
  bool exact_on_boundaries = false;                    // the sides follow exact_temperature
  std::function<double(const Vec3 &x)> heat_source{};  // per volume and time
  std::function<Figures(const Simulation &)> figures{};
};

// T = temperature_scale * p / rho.
double temperature_scale(const Settings &settings);

}  // namespace mini
