#include "problems/common.h"

namespace mini::problems {
namespace {

using cgs::kParsec;

Setup set_up(const Settings &settings) {
  const double half = settings.number("problem.size") * kParsec / 2;
  const double radius = settings.number("problem.radius") * kParsec;
  const double density = 2.1e-23, pressure = 2.295e-9 / settings.number("gas.gamma");
  const auto inside = [=](const Vec3 &x) {
    return 1 / (1 + std::exp((std::hypot(x[0], x[1], x[2]) - radius) / (0.1 * kParsec)));
  };
  const auto pressure_at = [=](const Vec3 &x) { return pressure * (1 + 999 * inside(x)); };

  Setup setup{box(settings, -half, half, Boundary::kOutflow)};
  setup.initial.gas = [=](const Vec3 &x) -> Primitive {
    return {density * (1 + 9 * inside(x)), {}, pressure_at(x)};
  };
  if (settings.on("problem.magnetised")) {
    // A = B_0(r) (y^ x r) / 2 gives B = B_0 y^ wherever B_0 is flat: in the core and far away.
    const double beta = settings.number("problem.beta");
    setup.initial.vector_potential = [=](const Vec3 &x) -> Vec3 {
      const double strength = std::sqrt(2 * pressure_at(x) / beta);
      return {strength * x[2] / 2, 0, -strength * x[0] / 2};
    };
  }
  setup.figures = [=](const Simulation &sim) -> Figures {
    const auto reach = [&](int axis) {
      return sim.maximum(
          [=](const Cell &c) { return c.pressure > 2 * pressure ? c.x[axis] / kParsec : 0; });
    };
    return {{"front_x", reach(0), "how far twice the ambient pressure reaches along x, pc"},
            {"front_y", reach(1), "how far it reaches along y, the field's direction, pc"},
            {"kinetic_energy", sim.measure().kinetic_energy, "erg"},
            highest_temperature(sim)};
  };
  return setup;
}

}  // namespace

Problem blast3d() {
  return {.name = "blast3d",
          .summary = "A blast wave in three dimensions, for measuring parallel scaling",
          .description =
              "Section 5 of Vaidya et al. (2017): a sphere with 10 times the ambient density and "
              "1000 times its pressure, and a field along y that comes from a vector potential. "
              "Units are cgs unless stated.",
          .units = {true, "pc", kParsec, "kyr", 1e3 * cgs::kYear},
          .fewest_axes = 3,
          .defaults = {"grid.cells=128, 128, 128", "time.end=0.5", "conduction.kappa_par=5.6e-7",
                       "conduction.exponent=2.5", "output.history_interval=0.05",
                       "output.picture_zoom=2"},
          .keys = {{"problem.size", "30", rule::above(0), "The side of the box, in pc"},
                   {"problem.radius", "1", rule::above(0), "Of the sphere, in pc"},
                   {"problem.magnetised", "on", rule::on_off(),
                    "Whether there is a field; without one, conduction is isotropic"},
                   {"problem.beta", "1", rule::above(0),
                    "Gas over magnetic pressure, at the centre and far away"}},
          .set_up = set_up};
}

}  // namespace mini::problems
