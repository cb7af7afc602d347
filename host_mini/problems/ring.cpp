#include "problems/common.h"

namespace mini::problems {
namespace {

// The share of the hot patch's excess at a point, once heat has spread along the circles.
double patch(const Vec3 &x, double chi_t) {
  const double r = std::hypot(x[0], x[1]), from_middle = std::atan2(-x[1], -x[0]);
  if (r < 0.5 || r > 0.7) return 0;
  if (chi_t == 0) return std::abs(from_middle) <= pi / 12;
  if (chi_t > 25) return 1.0 / 12;  // the slowest mode has decayed by exp(-50)
  const double scale = r / (2 * std::sqrt(chi_t));
  const int images = 1 + static_cast<int>(1 / scale);
  double sum = 0;
  for (int m = -images; m <= images; ++m) {
    const double a = from_middle + 2 * pi * m;
    sum += std::erf((a + pi / 12) * scale) - std::erf((a - pi / 12) * scale);
  }
  return sum / 2;
}

Setup set_up(const Settings &settings) {
  const double cold = settings.number("problem.cold"), hot = settings.number("problem.hot");
  const auto exact = [=, chi = diffusivity(settings)](const Vec3 &x, double time) {
    return cold + (hot - cold) * patch(x, chi * time);
  };
  Setup setup{box(settings, -1, 1, Boundary::kPeriodic)};
  setup.initial.gas = [=](const Vec3 &x) { return at_rest(exact(x, 0)); };
  setup.initial.field = [](const Vec3 &x) {
    const double r = std::hypot(x[0], x[1]);
    return r > 0 ? Vec3{x[1] / r, -x[0] / r, 0} : Vec3{};
  };
  if (is_linear(settings) && settings.number("conduction.kappa_perp") == 0) {
    setup.exact_temperature = exact;
  }
  setup.figures = [](const Simulation &sim) -> Figures {
    return {lowest_temperature(sim),
            highest_temperature(sim),
            {"t_min_ever", sim.record().lowest_temperature, "lowest T after any step"}};
  };
  return setup;
}

}  // namespace

Problem ring() {
  return {.name = "ring",
          .summary = "A hot patch spreads along circular field lines, and should not cross them",
          .description =
              "Section 4.1.3 of Vaidya et al. (2017): the patch covers 0.5 < r < 0.7 and 30 "
              "degrees about the negative x axis, in the periodic square [-1, 1]^2.",
          .physics = Physics::kConductionOnly,
          .fewest_axes = 2,
          .most_axes = 2,
          .defaults = {"grid.cells=200, 200", "time.end=1", "time.stages=21", "gas.gamma=2",
                       "conduction.kappa_par=1", "conduction.exponent=0",
                       "conduction.saturation=off", "output.history_interval=0.01"},
          .keys = {{"problem.hot", "12", rule::above(0), "T in the patch"},
                   {"problem.cold", "10", rule::above(0), "T elsewhere"}},
          .set_up = set_up};
}

}  // namespace mini::problems
