#include <algorithm>

#include "problems/common.h"

namespace mini::problems {
namespace {

using cgs::kParsec;

// The volume of the cells whose centres lie within a radius, in both hemispheres.
double volume_within(double radius, double dr, double dz) {
  double volume = 0;
  for (int j = 0; (j + 0.5) * dz < radius; ++j) {
    for (int i = 0; std::hypot((i + 0.5) * dr, (j + 0.5) * dz) < radius; ++i) {
      volume += 2 * (2 * pi * (i + 0.5) * dr * dr * dz);
    }
  }
  return volume;
}

Figures figures(const Simulation &sim, double density, double energy) {
  // The shock is the outermost cell with twice the ambient density, along each edge of the grid.
  // On a grid too coarse to reach that, it is the densest.
  const auto shock = [&](int axis) {
    const double edge = sim.grid().faces(1 - axis)[1];
    const double peak =
        sim.maximum([=](const Cell &c) { return c.x[1 - axis] < edge ? c.density : 0; });
    const double least = std::clamp(peak, 1.01 * density, 2 * density);
    return sim.maximum([=](const Cell &c) {
      return c.x[1 - axis] < edge && c.density >= least ? c.x[axis] / kParsec : 0;
    });
  };
  const auto inside = [](const Cell &c) { return std::hypot(c.x[0], c.x[1]) < 25 * kParsec; };
  const double volume = sim.integral(inside);
  const double mean = sim.integral([&](const Cell &c) { return inside(c) * c.temperature; });
  const auto bubble = [&](int axis) {
    return sim.maximum(
        [=](const Cell &c) { return c.temperature > 1e6 ? c.x[axis] / kParsec : 0; });
  };
  const Diagnostics now = sim.measure();
  const double t = sim.time() * sim.settings().problem().units.time;
  return {{"shock_r", shock(0), "the shock along R, pc"},
          {"shock_z", shock(1), "the shock along z, pc"},
          {"sedov_radius", 1.15167 * std::pow(energy * t * t / density, 0.2) / kParsec,
           "Sedov's radius for gamma = 5/3, pc"},
          {"mean_temperature", volume > 0 ? mean / volume : 0, "mean T inside 25 pc, by volume, K"},
          {"bubble_r", bubble(0), "how far gas above 1e6 K reaches along R, pc"},
          {"bubble_z", bubble(1), "how far it reaches along z, pc"},
          {"kinetic_energy", 2 * now.kinetic_energy, "in both hemispheres, erg"},
          {"energy_change", 2 * (now.total_energy - sim.record().initial_energy) / energy,
           "change in the total energy, over the explosion's"}};
}

Setup set_up(const Settings &settings) {
  const double size = settings.number("problem.size") * kParsec;
  const double radius = settings.number("problem.radius") * kParsec;
  const double energy = settings.number("problem.energy");
  const double thermal = settings.number("problem.thermal_fraction");
  const double density = settings.number("problem.density") * cgs::kAtomicMass;
  const double pressure =
      density * settings.number("problem.temperature") / temperature_scale(settings);
  if (radius >= size) settings.reject("problem.radius", "it must be below problem.size.");
  const std::vector<double> cells = settings.numbers("grid.cells");
  const double volume = volume_within(radius, size / cells[0], size / cells[1]);
  if (volume == 0) {
    settings.reject("grid.cells", "no cell's centre is inside problem.radius. Use more cells.");
  }
  const double added_pressure = (settings.number("gas.gamma") - 1) * thermal * energy / volume;
  const double speed = std::sqrt(2 * (1 - thermal) * energy / (density * volume));

  Setup setup{box(settings, 0, size, Boundary::kOutflow)};
  setup.domain.geometry = RKLC_CYLINDRICAL;
  setup.domain.boundary[0][0] = Boundary::kAxis;
  setup.domain.boundary[1][0] = Boundary::kSymmetry;
  setup.initial.uniform_field = {0, from_microgauss(settings.number("problem.field")), 0};
  setup.initial.gas = [=](const Vec3 &x) -> Primitive {
    const double r = std::hypot(x[0], x[1]);
    if (r >= radius) return {density, {}, pressure};
    return {density, {speed * x[0] / r, speed * x[1] / r, 0}, pressure + added_pressure};
  };
  setup.figures = [=](const Simulation &sim) { return figures(sim, density, energy); };
  return setup;
}

}  // namespace

Problem blast() {
  return {
      .name = "blast",
      .summary = "A supernova in a magnetised medium, with saturated conduction along the field",
      .description =
          "Section 4.2.1 of Vaidya et al. (2017), on a cylindrical (R, z) grid with z = 0 a plane "
          "of symmetry. The energy goes into the cells whose centres lie inside the radius, as "
          "heat and a uniform radial speed. Units are cgs unless stated.",
      .units = {true, "pc", kParsec, "Myr", 1e6 * cgs::kYear},
      .fewest_axes = 2,
      .most_axes = 2,
      .defaults = {"grid.cells=384, 384", "time.end=0.1", "conduction.kappa_par=5.6e-7",
                   "conduction.exponent=2.5", "output.snapshot_interval=0.05",
                   "output.history_interval=0.01", "output.picture_zoom=6"},
      .keys = {{"problem.size", "300", rule::above(0), "The grid's extent in R and z, in pc"},
               {"problem.energy", "1e51", rule::above(0), "Of the explosion, in both hemispheres"},
               {"problem.thermal_fraction", "0.3333333333333333", rule::between(0, 1),
                "The share of the energy that starts as heat"},
               {"problem.radius", "7.8", rule::above(0), "Of the explosion, in pc"},
               {"problem.density", "0.7", rule::above(0), "In atomic mass units per cm^3"},
               {"problem.temperature", "8000", rule::above(0), "Of the ambient gas, in K"},
               {"problem.field", "0.3", rule::at_least(0), "Along z, in microgauss"}},
      .set_up = set_up};
}

}  // namespace mini::problems
