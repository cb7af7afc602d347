#include "problems/common.h"

namespace mini::problems {
namespace {

Setup set_up(const Settings &settings) {
  Setup setup{box(settings, 0, 1, Boundary::kPeriodic)};
  setup.initial.gas = [](const Vec3 &x) -> Primitive {
    return {25 / (36 * pi), {-std::sin(2 * pi * x[1]), std::sin(2 * pi * x[0]), 0}, 5 / (12 * pi)};
  };
  setup.initial.vector_potential = [](const Vec3 &x) -> Vec3 {
    const double a = std::cos(4 * pi * x[0]) / (4 * pi) + std::cos(2 * pi * x[1]) / (2 * pi);
    return {0, 0, a / cgs::kSqrtFourPi};
  };
  setup.figures = [](const Simulation &sim) -> Figures {
    const Diagnostics now = sim.measure();
    return {{"max_density", now.max_density, "highest density"},
            {"kinetic_energy", now.kinetic_energy, "in the box"},
            {"magnetic_energy", now.magnetic_energy, "in the box"}};
  };
  return setup;
}

}  // namespace

Problem orszag_tang() {
  return {.name = "orszag_tang",
          .summary = "The Orszag-Tang vortex: colliding MHD shocks in a periodic box",
          .description =
              "Orszag & Tang (1979) in the unit box: rho = 25 / 36 pi, p = 5 / 12 pi, v = (-sin 2 "
              "pi y, sin 2 pi x) and B = (-sin 2 pi y, sin 4 pi x) / sqrt(4 pi).",
          .fewest_axes = 2,
          .defaults = {"grid.cells=256, 256", "time.end=0.5", "conduction.enabled=off",
                       "conduction.kappa_par=0.001", "output.history_interval=0.01"},
          .set_up = set_up};
}

}  // namespace mini::problems
