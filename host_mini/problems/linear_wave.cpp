#include "problems/common.h"

namespace mini::problems {
namespace {

// Vectors here have components along the wave vector and two directions across it.
constexpr Vec3 kField = {1, std::numbers::sqrt2, 0.5};

// An eigenvector about rho = 1 and a sound speed of 1.
struct Wave {
  double flow = 0, speed = 0, density = 0, pressure = 0;
  Vec3 velocity{}, field{};
};

Wave eigenvector(const std::string &name) {
  if (name == "entropy") return {.flow = 1, .speed = 1, .density = 1};
  if (name == "alfven") {
    const double y = kField[2] / 1.5, z = -kField[1] / 1.5;
    return {.speed = 1, .velocity = {0, -y, -z}, .field = {0, y, z}};
  }
  const double c = name == "fast" ? 2 : 0.5;
  const double y = kField[1] * c * c / (c * c - 1), z = kField[2] * c * c / (c * c - 1);
  return {
      .speed = c, .density = 1, .pressure = 1, .velocity = {c, -y / c, -z / c}, .field = {0, y, z}};
}

// Turns such a vector onto the grid's axes, with the wave along the diagonal.
Vec3 onto_grid(const Vec3 &v, int ndim) {
  const double azimuth = ndim > 1 ? pi / 4 : 0;
  const double elevation = ndim > 2 ? std::asin(1 / std::sqrt(3.0)) : 0;
  const double level = v[0] * std::cos(elevation) - v[2] * std::sin(elevation);
  return {level * std::cos(azimuth) - v[1] * std::sin(azimuth),
          level * std::sin(azimuth) + v[1] * std::cos(azimuth),
          v[0] * std::sin(elevation) + v[2] * std::cos(elevation)};
}

Setup set_up(const Settings &settings) {
  const int ndim = axes(settings);
  const Wave wave = eigenvector(settings.text("problem.wave"));
  const double amplitude = settings.number("problem.amplitude");
  const double pressure = 1 / settings.number("gas.gamma");
  const Vec3 n = onto_grid({1, 0, 0}, ndim), mean_field = onto_grid(kField, ndim);
  const Vec3 velocity = onto_grid(wave.velocity, ndim), field = onto_grid(wave.field, ndim);
  const Vec3 potential = onto_grid({0, -wave.field[2], wave.field[1]}, ndim);
  const auto phase = [=](const Vec3 &x, double time) {
    return 2 * pi * (n[0] * x[0] + n[1] * x[1] + n[2] * x[2] - wave.speed * time);
  };
  const auto exact = [=](const Vec3 &x, double time) {
    const double s = amplitude * std::sin(phase(x, time));
    Cell c{x, 0, 1 + s * wave.density, pressure + s * wave.pressure, 0, {}, {}};
    for (int d = 0; d < 3; ++d) {
      c.velocity[d] = wave.flow * n[d] + s * velocity[d];
      c.field[d] = mean_field[d] + s * field[d];
    }
    return c;
  };

  Setup setup{box(settings, 0, std::sqrt(ndim), Boundary::kPeriodic)};
  setup.initial.gas = [=](const Vec3 &x) -> Primitive {
    const Cell c = exact(x, 0);
    return {c.density, c.velocity, c.pressure};
  };
  setup.initial.uniform_field = mean_field;
  setup.initial.vector_potential = [=](const Vec3 &x) -> Vec3 {
    const double a = amplitude * std::cos(phase(x, 0)) / (2 * pi);
    return {a * potential[0], a * potential[1], a * potential[2]};
  };
  setup.figures = [=](const Simulation &sim) -> Figures {
    const double error = sim.mean([&](const Cell &c) {
      const Cell e = exact(c.x, sim.time());
      double sum = std::abs(c.density - e.density) + std::abs(c.pressure - e.pressure);
      for (int d = 0; d < 3; ++d) {
        sum += std::abs(c.velocity[d] - e.velocity[d]) + std::abs(c.field[d] - e.field[d]);
      }
      return sum;
    });
    return {{"mean_error", error / amplitude,
             "mean error summed over rho, p, v and B, over the amplitude"}};
  };
  return setup;
}

}  // namespace

Problem linear_wave() {
  return {.name = "linear_wave",
          .summary = "A small MHD wave crosses a periodic box, to show the solver's order",
          .description =
              "After Gardiner & Stone (2005): one wavelength of 1 along the box's diagonal. The "
              "fast, Alfven and slow speeds are 2, 1 and 1/2.",
          .defaults = {"grid.cells=64", "time.end=0.5", "conduction.enabled=off",
                       "conduction.kappa_par=0.01", "output.history_interval=0.01"},
          .keys = {{"problem.wave", "fast", rule::choice({"fast", "alfven", "slow", "entropy"}),
                    "The wave's family"},
                   {"problem.amplitude", "1e-6", rule::between(1e-12, 0.1),
                    "Of the density, or of the field in an Alfven wave"}},
          .set_up = set_up};
}

}  // namespace mini::problems
