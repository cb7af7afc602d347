#include "problems/common.h"

namespace mini::problems {
namespace {

Figures figures(const Simulation &sim) {
  const std::vector<double> t = sim.gather([](const Cell &c) { return c.temperature; });
  const size_t n = t.size();
  double extrema = 0;
  for (size_t i = 0; i < n; ++i) {
    extrema += (t[i] - t[(i + n - 1) % n]) * (t[(i + 1) % n] - t[i]) < 0;
  }
  return {lowest_temperature(sim),
          highest_temperature(sim),
          {"extrema", extrema, "local extrema of T; more than 4 are oscillations"}};
}

Setup set_up(const Settings &settings) {
  const double mean = settings.number("problem.mean_temperature");
  if (mean == 10 && std::fmod(settings.number("grid.cells"), 4) == 2) {
    settings.reject("grid.cells", "that puts a centre on a tooth's foot, where T = 0. Add 2.");
  }
  Setup setup{box(settings, -10, 10, Boundary::kPeriodic)};
  setup.initial.gas = [=](const Vec3 &x) {
    return at_rest(mean + 20 * (x[0] / 10 - std::floor(x[0] / 10 + 0.5)));
  };
  setup.figures = figures;
  return setup;
}

}  // namespace

Problem sawtooth() {
  return {.name = "sawtooth",
          .summary = "A sawtooth in temperature decays under saturated conduction",
          .description =
              "Section 4.1.2 of Vaidya et al. (2017): two teeth, 20 high, on the periodic "
              "interval [-10, 10].",
          .physics = Physics::kConductionOnly,
          .most_axes = 1,
          .defaults = {"grid.cells=400", "time.end=0.1", "time.parabolic_cfl=5", "gas.gamma=2",
                       "conduction.kappa_par=40", "conduction.exponent=0",
                       "output.history_interval=0.001"},
          .keys = {{"problem.mean_temperature", "10", rule::at_least(10), "Halfway up a tooth"}},
          .set_up = set_up};
}

}  // namespace mini::problems
