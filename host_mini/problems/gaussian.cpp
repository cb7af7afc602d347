#include "problems/common.h"

namespace mini::problems {
namespace {

Setup set_up(const Settings &settings) {
  if (!is_linear(settings)) {
    settings.reject(
        settings.on("conduction.saturation") ? "conduction.saturation" : "conduction.exponent",
        "the exact solution on the sides needs saturation = off and exponent = 0.");
  }
  const double sigma = settings.number("problem.sigma"), chi = diffusivity(settings);
  const int ndim = axes(settings);
  const auto exact = [=](const Vec3 &x, double time) {
    const double spread = 1 + 2 * chi * time / (sigma * sigma);
    double r2 = 0;
    for (int d = 0; d < ndim; ++d) r2 += x[d] * x[d];
    // The tails of a narrow pulse must not underflow to T = 0.
    return std::exp(-std::min(r2 / (2 * sigma * sigma * spread), 200.0)) /
           std::pow(spread, ndim / 2.0);
  };
  Setup setup{box(settings, -2, 2, Boundary::kWall)};
  setup.initial.gas = [=](const Vec3 &x) { return at_rest(exact(x, 0)); };
  setup.exact_temperature = exact;
  setup.exact_on_boundaries = true;
  return setup;
}

}  // namespace

Problem gaussian() {
  return {.name = "gaussian",
          .summary = "A Gaussian pulse of heat spreads, against the exact solution",
          .description =
              "Section 4.1.1 of Vaidya et al. (2017): T_t = T_xx on [-2, 2], with the exact "
              "solution on the sides.",
          .physics = Physics::kConductionOnly,
          .defaults = {"grid.cells=128", "time.end=0.45", "time.parabolic_cfl=10", "gas.gamma=2",
                       "conduction.kappa_par=1", "conduction.exponent=0",
                       "conduction.saturation=off", "output.history_interval=0.005"},
          .keys = {{"problem.sigma", "0.2", rule::above(0), "The pulse's initial width"}},
          .set_up = set_up};
}

}  // namespace mini::problems
