#include "problems/common.h"

namespace mini::problems {
namespace {

Figures figures(const Simulation &sim) {
  // Only the gas that the slow shock has passed moves to the right with a density below 0.5.
  const double shock = sim.maximum(
      [](const Cell &c) { return c.density < 0.5 && c.velocity[0] > 0.2 ? c.x[0] : 0; });
  return {{"slow_shock", shock, "position of the slow shock"},
          {"min_density", sim.measure().min_density, "behind the fast rarefaction on the right"}};
}

Setup set_up(const Settings &settings) {
  Setup setup{box(settings, -0.5, 0.5, Boundary::kPeriodic)};
  setup.domain.boundary[0].fill(Boundary::kOutflow);
  setup.initial.gas = [](const Vec3 &x) {
    return x[0] < 0 ? Primitive{1, {}, 1} : Primitive{0.125, {}, 0.1};
  };
  setup.initial.field = [](const Vec3 &x) { return Vec3{0.75, x[0] < 0 ? 1.0 : -1.0, 0}; };
  setup.figures = figures;
  return setup;
}

}  // namespace

Problem brio_wu() {
  return {.name = "brio_wu",
          .summary = "The MHD shock tube of Brio & Wu",
          .description =
              "Brio & Wu (1988) on [-1/2, 1/2]: (rho, p, B_y) is (1, 1, 1) on the left and (0.125, "
              "0.1, -1) on the right, with B_x = 0.75.",
          .defaults = {"grid.cells=800", "time.end=0.1", "gas.gamma=2", "conduction.enabled=off",
                       "conduction.kappa_par=0.01", "output.history_interval=0.002"},
          .set_up = set_up};
}

}  // namespace mini::problems
