// Heat released at a point, with T_t = chi div(T^n grad T), spreads in D dimensions as
//   T = T_c (1 - r^2 / r_f^2)^(1/n),   r_f ~ t^(1 / (n D + 2)),   T_c ~ r_f^-D
// (Zel'dovich & Raizer 1967; Reale 1995).
#include "problems/common.h"

namespace mini::problems {
namespace {

int geometry_of(const Settings &settings) {
  const std::string &name = settings.text("grid.geometry");
  if (name == "cartesian") return RKLC_CARTESIAN;
  if (name == "cylindrical") return RKLC_CYLINDRICAL;
  return name == "polar" ? RKLC_POLAR : RKLC_SPHERICAL;
}

Domain domain_of(const Settings &settings) {
  Domain domain = box(settings, 0, 1, Boundary::kWall);
  domain.geometry = geometry_of(settings);
  if (domain.geometry == RKLC_CYLINDRICAL) {
    if (axes(settings) == 3) settings.reject("grid.cells", "in 3-D, use grid.geometry = polar.");
    domain.boundary[0][0] = Boundary::kAxis;
  }
  if (domain.geometry == RKLC_SPHERICAL) domain.upper[1] = pi;
  if (domain.geometry == RKLC_POLAR || domain.geometry == RKLC_SPHERICAL) {
    const int phi = domain.geometry == RKLC_POLAR ? 1 : 2;
    domain.upper[phi] = 2 * pi;
    domain.boundary[phi].fill(Boundary::kPeriodic);
  }
  const std::vector<double> stretch = settings.numbers("grid.stretch");
  if (std::ssize(stretch) > axes(settings))
    settings.reject("grid.stretch", "the grid has fewer axes.");
  std::copy(stretch.begin(), stretch.end(), domain.stretch.begin());
  return domain;
}

// From the release, which lies `offset` from the origin: along the polar axis of an (r, theta)
// grid, and otherwise towards phi = 0.
double distance(int geometry, int ndim, double offset, const Vec3 &x) {
  const double second = ndim > 1 ? x[1] : 0, third = ndim > 2 ? x[2] : 0;
  if (geometry == RKLC_CARTESIAN || geometry == RKLC_CYLINDRICAL) {
    return std::hypot(x[0], second, third);
  }
  const bool polar = geometry == RKLC_POLAR;
  const double cosine = polar || ndim < 3 ? std::cos(second) : std::sin(second) * std::cos(third);
  const double across = x[0] * std::sqrt(1 - cosine * cosine);
  return std::hypot(x[0] * cosine - offset, across, polar ? third : 0);
}

int dimensions_of_spread(int geometry, int ndim) {
  if (geometry == RKLC_CARTESIAN) return ndim;
  if (geometry == RKLC_CYLINDRICAL) return ndim + 1;
  return geometry == RKLC_POLAR ? std::max(ndim, 2) : 3;
}

Setup set_up(const Settings &settings) {
  Setup setup{domain_of(settings)};
  const int geometry = setup.domain.geometry, ndim = axes(settings);
  const double n = settings.number("conduction.exponent"), chi = diffusivity(settings);
  const double start = settings.number("problem.radius");
  const double offset = settings.number("problem.offset");
  const double background = settings.number("problem.background");
  if (n <= 0) settings.reject("conduction.exponent", "a front needs an exponent above 0.");
  if (offset > 0 && (ndim == 1 || geometry == RKLC_CARTESIAN || geometry == RKLC_CYLINDRICAL)) {
    settings.reject("problem.offset", "it needs a polar or spherical grid with 2 or 3 axes.");
  }
  const int spread = dimensions_of_spread(geometry, ndim);
  const double power = n * spread + 2;
  const auto radius = [=](double time) {
    return start * std::pow(1 + 2 * power * chi * time / (n * start * start), 1 / power);
  };
  const auto peak = [=](double time) { return std::pow(start / radius(time), spread); };
  const auto exact = [=](const Vec3 &x, double time) {
    const double s = distance(geometry, ndim, offset, x) / radius(time);
    return std::max(background, s < 1 ? peak(time) * std::pow(1 - s * s, 1 / n) : 0);
  };
  setup.initial.gas = [=](const Vec3 &x) { return at_rest(exact(x, 0)); };
  if (!settings.on("conduction.saturation")) setup.exact_temperature = exact;
  setup.figures = [=](const Simulation &sim) -> Figures {
    const double edge = 0.1 * peak(sim.time());
    const double front = sim.maximum([=](const Cell &c) {
      return c.temperature > edge ? distance(geometry, ndim, offset, c.x) : 0;
    });
    return {{"front", front, "the farthest cell above a tenth of the exact peak"},
            {"exact_front", radius(sim.time()), "the exact front; valid until it meets a wall"},
            highest_temperature(sim),
            {"exact_t_max", peak(sim.time()), "the exact peak"}};
  };
  return setup;
}

}  // namespace

Problem front() {
  return {
      .name = "front",
      .summary = "A self-similar heat front, in any geometry, on a uniform or stretched grid",
      .description =
          "Heat released at a point spreads with kappa = T^2.5 into cold gas. The run starts from "
          "the exact solution with a peak of 1. Lengths run from 0 to 1 between mirrors, and "
          "angles over their whole range.",
      .physics = Physics::kConductionOnly,
      .defaults = {"grid.cells=128", "time.end=1", "time.dt=1e-3", "gas.gamma=2",
                   "conduction.kappa_par=1", "conduction.exponent=2.5", "conduction.saturation=off",
                   "output.history_interval=0.01"},
      .keys = {{"grid.geometry", "spherical",
                rule::choice({"cartesian", "cylindrical", "polar", "spherical"}),
                "The axes are (x, y, z), (R, z), (R, phi, z) or (r, theta, phi)"},
               {"grid.stretch", "1", rule::list(1, 3, rule::between(1e-4, 1e4)),
                "The last cell's width over the first's, along each axis"},
               {"problem.radius", "0.25", rule::between(1e-6, 1), "Of the front at the start"},
               {"problem.offset", "0", rule::between(0, 1),
                "Of the release from the origin of a polar or spherical grid"},
               {"problem.background", "1e-6", rule::between(1e-100, 0.01), "T ahead of the front"}},
      .set_up = set_up};
}

}  // namespace mini::problems
