#include "problems/common.h"

namespace mini::problems {
namespace {

Setup set_up(const Settings &settings) {
  const auto phases = [three = axes(settings) == 3](const Vec3 &x) {
    return Vec3{2 * pi * x[0], 2 * pi * x[1], three ? 2 * pi * x[2] : 0};
  };
  Setup setup{box(settings, 0, 1, Boundary::kPeriodic)};
  setup.initial.gas = [=](const Vec3 &position) -> Primitive {
    const auto [x, y, z] = phases(position);
    const double density = 1 + 0.3 * std::sin(x) * std::cos(y) * std::cos(z);
    return {density, {}, density * (1 + 0.5 * std::sin(x + 1) * std::sin(2 * y) * std::cos(z))};
  };
  setup.initial.field = [=](const Vec3 &position) -> Vec3 {
    const auto [x, y, z] = phases(position);
    return {0.3 - std::sin(y) + 0.5 * std::sin(z), 0.2 + std::sin(2 * x), 0.7 + 0.3 * std::cos(x)};
  };
  setup.figures = [](const Simulation &sim) -> Figures {
    const double mean = sim.mean([](const Cell &c) { return c.temperature; });
    const double variance =
        sim.mean([=](const Cell &c) { return (c.temperature - mean) * (c.temperature - mean); });
    return {lowest_temperature(sim),
            highest_temperature(sim),
            {"t_rms", std::sqrt(variance), "rms of T about its mean"}};
  };
  return setup;
}

}  // namespace

Problem tangle() {
  return {
      .name = "tangle",
      .summary = "Saturated Spitzer conduction along a tangled field, in 2-D or 3-D",
      .description =
          "A smooth state in the periodic unit box that uses every term of the flux. With X = "
          "2 pi x and so on, and z = 0 in 2-D: rho = 1 + 0.3 sin X cos Y cos Z, T = 1 + 0.5 "
          "sin(X + 1) sin 2Y cos Z, B = (0.3 - sin Y + 0.5 sin Z, 0.2 + sin 2X, 0.7 + 0.3 cos "
          "X).",
      .physics = Physics::kConductionOnly,
      .fewest_axes = 2,
      .defaults = {"grid.cells=96, 96", "time.end=0.02", "time.dt=5e-4", "conduction.kappa_par=0.1",
                   "conduction.exponent=2.5", "output.history_interval=0.002"},
      .set_up = set_up};
}

}  // namespace mini::problems
