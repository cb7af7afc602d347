#include "problems/common.h"

namespace mini::problems {
namespace {

double shape(const Vec3 &x) { return std::cos(pi * x[0]) * std::cos(pi * x[1]); }

Figures figures(const Simulation &sim, double kappa_perp, double kappa_par) {
  const double dx = 1.0 / sim.grid().cells(0), dy = 1.0 / sim.grid().cells(1);
  const auto central = [=](const Cell &c) {
    return std::abs(c.x[0]) < 0.75 * dx && std::abs(c.x[1]) < 0.75 * dy;
  };
  const double peak = sim.integral([&](const Cell &c) {
    return central(c) ? (c.temperature - 1) / shape(c.x) : 0;
  }) / sim.integral(central);
  // The five-point Laplacian has an error of its own, which is no leak from the parallel flux.
  const auto eigenvalue = [](double h) { return std::pow(2 * std::sin(pi * h / 2) / h, 2); };
  const double isotropic_peak = 2 * pi * pi / (eigenvalue(dx) + eigenvalue(dy));
  const double leak = kappa_perp * (isotropic_peak / peak - 1);
  return {{"peak", peak, "T - 1 at the centre; exactly, 1"},
          {"leak", leak / kappa_par, "numerical kappa_perp / kappa_par, once steady"}};
}

Setup set_up(const Settings &settings) {
  const double kappa_perp = settings.number("conduction.kappa_perp");
  const double kappa_par = settings.number("conduction.kappa_par");
  if (kappa_perp <= 0) settings.reject("conduction.kappa_perp", "a steady state needs it above 0.");
  Setup setup{box(settings, -0.5, 0.5, Boundary::kWall)};
  setup.initial.gas = [](const Vec3 &x) { return at_rest(1 + shape(x)); };
  setup.initial.field = [](const Vec3 &x) -> Vec3 {
    return {std::cos(pi * x[0]) * std::sin(pi * x[1]), -std::sin(pi * x[0]) * std::cos(pi * x[1]),
            0};
  };
  setup.heat_source = [=](const Vec3 &x) { return 2 * pi * pi * kappa_perp * shape(x); };
  setup.exact_temperature = [](const Vec3 &x, double) { return 1 + shape(x); };
  setup.exact_on_boundaries = true;
  setup.figures = [=](const Simulation &sim) { return figures(sim, kappa_perp, kappa_par); };
  return setup;
}

}  // namespace

Problem sovinec() {
  return {
      .name = "sovinec",
      .summary = "A heated steady state that measures the numerical leak across the field",
      .description =
          "After Sovinec et al. (2004): the field follows the contours of S = cos(pi x) cos(pi "
          "y) in [-1/2, 1/2]^2, the sides are held at T = 1, and a source 2 pi^2 kappa_perp S "
          "keeps T = 1 + S whatever kappa_par is. Any leak lowers the peak.",
      .physics = Physics::kConductionOnly,
      .fewest_axes = 2,
      .most_axes = 2,
      .defaults = {"grid.cells=32, 32", "time.end=0.6", "time.dt=1e-4", "gas.gamma=2",
                   "conduction.kappa_par=100", "conduction.kappa_perp=1", "conduction.exponent=0",
                   "conduction.saturation=off", "output.history_interval=0.01"},
      .set_up = set_up};
}

}  // namespace mini::problems
