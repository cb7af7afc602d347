// Factors on kappa combine as resistances do, and a null opens no path across the field.
#include "common.h"

namespace support {
namespace {

// Walls at 2 and 1 on one axis, which has 32 cells. The other axes are periodic.
Case slab_between_walls(int ndim, int normal, double stretch = 1) {
  std::vector axes(ndim, axis(4, 0, 0.25));
  axes[normal] = axis(32, 0, 1, stretch);
  Case c = unsaturated({RKLC_CARTESIAN, axes});
  c.set_periodic();
  c.sides[normal] = {Side{RKLC_TEMPERATURE, 2}, Side{RKLC_TEMPERATURE, 1}};
  return c;
}

// The mean flux through the faces of an axis, once it is steady.
double steady_flux(Case c, Field factors, int normal) {
  const Solver s(c);
  bind_cells(s, RKLC_KAPPA_FACTOR, factors, c);
  s.evolve(20, 10);
  check(rklc_compute_heat_flux(s, 0));
  const Field flux = s.heat_flux(normal, RKLC_AT_FACES);
  return mean_difference(flux, Field(flux.size()));
}

// One layer of cells has the factor. share is b_n^2, the part of kappa that acts along the normal.
void expect_resistances_add(const std::string &name, const Case &c, int normal, int layer,
                            double factor, double share = 1) {
  Field factors(c.size());
  for (size_t n = 0; n < c.size(); ++n) factors[n] = c.index(n)[normal] == layer ? factor : 1;
  const double width = c.faces[normal][layer + 1] - c.faces[normal][layer];
  const double exact = share / (1 - width + width / factor);
  at_most(label(name, ": error in the steady flux"),
          std::abs(steady_flux(c, factors, normal) / exact - 1), 0.01);
}

TEST(Materials, AThinLayerAddsItsResistance) {
  const Case line = slab_between_walls(1, 0);
  expect_resistances_add("a poor conductor", line, 0, 16, 1e-3);
  expect_resistances_add("a good conductor", line, 0, 16, 30);
  expect_resistances_add("beside a wall", line, 0, 0, 1e-3);
  expect_resistances_add("stretched cells", slab_between_walls(1, 0, 4), 0, 16, 1e-3);
}

TEST(Materials, ItDoesSoOnAnyAxisAndUnderAnObliqueField) {
  for (const auto &[ndim, normal] : {std::pair{2, 0}, {2, 1}, {3, 2}}) {
    Case c = slab_between_walls(ndim, normal);
    const std::string name = label(ndim, "-D, axis ", normal);
    expect_resistances_add(name + ", no field", c, normal, 16, 1e-3);
    const Point b{0.6, 0.48, 0.64};
    c.set_field(b);
    expect_resistances_add(name + ", oblique field", c, normal, 16, 1e-3, b[normal] * b[normal]);
  }
}

TEST(Materials, AFactorOfZeroSeals) {
  Case c = slab_between_walls(1, 0);
  Field factors(c.size(), 1);
  factors[16] = 0;
  const Solver s(c);
  bind_cells(s, RKLC_KAPPA_FACTOR, factors, c);
  s.evolve(20, 10);
  at_least("T before the layer", c.pressure[15], 1.999);
  at_most("its rise behind the layer", c.pressure[17] - 1, 1e-12);
}

// Layers that lie along the flux add their conductances.
TEST(Materials, LayersSideBySideEachCarryTheirOwnFlux) {
  const Case c = slab_between_walls(2, 0);
  for (const double factor : {0.01, 10.0}) {
    const Field factors = c.sample([&](const Point &x) { return x[1] < 0.0625 ? factor : 1; });
    at_most(label("one row in four has ", factor, ": error in the steady flux"),
            std::abs(steady_flux(c, factors, 0) / ((3 + factor) / 4) - 1), 0.01);
  }
}

// The layer is one coarse cell thick. It keeps clear of the change of level, where halos are
// interpolated as for one material.
TEST(Materials, AThinLayerAddsItsResistanceOnAMesh) {
  Tree tree(2, {16, 4, 1}, 4);
  tree.refine([](const Point &u, int) { return u[0] < 0.5; });
  Refined gas(tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) {
    c.options["saturation"] = "off";
    c.sides[0] = {Side{RKLC_TEMPERATURE, 2}, Side{RKLC_TEMPERATURE, 1}};
  });
  std::vector<Field> factors;
  factors.reserve(gas.blocks.size());
  for (const Case &block : gas.blocks) {
    factors.push_back(
        block.sample([](const Point &x) { return x[0] > 0.75 && x[0] < 0.8125 ? 0.01 : 1; }));
  }
  gas.configure = [&](rklc_solver *s, size_t n) {
    bind_cells(s, RKLC_KAPPA_FACTOR, factors[n], gas.blocks[n]);
  };
  const Mesh mesh(gas);
  mesh.evolve(10, 10);
  check(rklc_mesh_compute_heat_flux(mesh, 0));
  at_most("error in the steady flux",
          std::abs(mesh.solvers[0]->heat_flux(0, RKLC_AT_FACES)[0] * 115 / 16 - 1), 0.01);
}

// Only the factors are resistances: the low kappa of cold gas must not hold a front back. Its
// half-width grows as t^(2/9) and its peak falls likewise (Zel'dovich & Raizer 1967).
TEST(Materials, AFrontStillRunsIntoColdGas) {
  Case c = unsaturated(closed_box(1, 128));
  c.exponent = 2.5;
  const auto front = [&](double width) {
    return c.sample([&](const Point &x) {
      return 1e-6 + 0.25 / width * std::pow(std::fmax(1 - std::pow(x[0] / width, 2), 0), 0.4);
    });
  };
  c.set_temperature(front(0.25));
  Field factors = c.sample([](const Point &x) { return x[0] < 0.9 ? 0.5 : 1e-3; });
  const Solver s(c);
  bind_cells(s, RKLC_KAPPA_FACTOR, factors, c);
  const double diffusivity = 0.5 / 1.5, age = 2.5 * 0.25 * 0.25 / (9 * diffusivity);
  s.evolve(age * (std::pow(2, 4.5) - 1), 100);
  at_most("mean error when the front is twice as wide", mean_difference(c.pressure, front(0.5)),
          0.003);
}

// The field reverses in a sheet, in whose middle cell it is exactly 0.
TEST(Nulls, ACurrentSheetOpensNoPathAcrossTheField) {
  for (const int ndim : {1, 2, 3}) {
    for (const int cells : {32, 33}) {
      std::vector axes(ndim, axis(4, 0, 4));
      const int normal = ndim - 1;
      axes[normal].resize(cells + 1);
      for (int i = 0; i <= cells; ++i) axes[normal][i] = i - cells / 2.0;
      Case c = unsaturated({RKLC_CARTESIAN, axes});
      c.set_periodic();
      c.sides[normal] = {};
      c.set_field([&](const Point &x) {
        Point b{};
        b[ndim % 3] = std::tanh(x[normal] / 3);
        return b;
      });
      c.set_temperature([&](const Point &x) { return 1.5 + 0.5 * std::tanh(x[normal] / 3); });
      at_most(label(ndim, "-D, ", cells, " cells: worst cell's change"),
              max_difference(evolved(c, 100).pressure, c.pressure), 1e-12);
    }
  }
}

// A wave along y decays where there is no field, and stays where the field is along z.
TEST(Nulls, ARegionWithNoFieldConductsEveryWay) {
  Case c = unsaturated({RKLC_CARTESIAN, {axis(64, -2, 2), axis(32, 0, 1)}});
  c.sides[1] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
  c.set_field([](const Point &x) { return Point{0, 0, x[0] > 0 ? 1.0 : 0.0}; });
  c.set_temperature([](const Point &x) { return 2 + std::sin(2 * kPi * x[1]); });
  const Case end = evolved(c, 1.5 / (4 * kPi * kPi), 20);
  const auto left_of_the_wave = [&](int i) {
    const size_t n = c.offset({i, 8, 0});
    return (end.pressure[n] - 2) / (c.pressure[n] - 2);
  };
  at_most("error with no field", std::abs(left_of_the_wave(8) - std::exp(-1)), 0.003);
  at_most("change in the field", std::abs(left_of_the_wave(34) - 1), 1e-12);
}

}  // namespace
}  // namespace support
