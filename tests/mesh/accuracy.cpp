// Exact solutions across changes of level.
#include <gtest/gtest.h>

#include <cmath>

#include "refined.h"

namespace support {
namespace {

const Point kOblique{std::sqrt(0.75), 0.5, 0};
constexpr std::array kSchemes{"centred", "symmetric", "mc", "adaptive"};

TEST(Accuracy, AFrontStaysInRangeThroughALongAdvance) {
  for (const char *scheme : kSchemes) {
    Refined start(refined_patch(2, 48, false), RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
      c.density = c.sample(
          [](const Point &x) { return std::hypot(x[0] - 0.5, x[1] - 0.5) < 0.2 ? 1 : 100; });
      c.set_field(kOblique);
      c.exponent = 2.5;
    });
    const double tau = 1000 * Mesh(start).dt();  // the default scheme's, so that all cool as long
    start.set_option("transverse", scheme);
    const Refined end = evolved(start, tau);
    EXPECT_EQ(broken_guarantee(start, end), "") << scheme;
    EXPECT_LT(highest(end.temperature()), 0.9) << scheme;
  }
}

TEST(Accuracy, ALinearTemperatureIsSteadyOverManyLongAdvances) {
  const Profile linear = [](const Point &x) { return 2 + x[0] + x[1] / 2; };
  for (const char *scheme : kSchemes) {
    for (const double length : {20, 1000}) {
      Refined start(refined_patch(2, 24, false), RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
        c.set_temperature(linear);
        c.set_field(kOblique);
        c.options = {{"saturation", "off"}, {"transverse", scheme}};
      });
      start.configure = [&](rklc_solver *s, size_t) { set_walls(s, linear); };
      const Refined end = evolved(start, 40 * length * Mesh(start).dt(), 40);
      EXPECT_LE(max_difference(end.temperature(), start.temperature()), 1e-12)
          << scheme << ", " << length;
    }
  }
}

struct Errors {
  double mean, worst;
};

// A plane wave decays at the rate (gamma - 1) kappa (k . b)^2.
Errors wave_errors(const Tree &tree, const char *scheme, const char *bounds = "on") {
  const Point b = tree.ndim == 3 ? Point{0.8, 0.48, 0.36} : kOblique;
  const double along = 2 * kPi * (b[0] + (tree.ndim > 1 ? b[1] + b[2] : 0));
  const auto wave = [&](double time) {
    return [=](const Point &x) {
      return 1 + 0.1 * std::exp(-2.0 / 3 * along * along * time) *
                     std::sin(2 * kPi * (x[0] + x[1] + x[2]) + 0.3);
    };
  };
  const Refined start(tree, RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
    c.set_temperature(wave(0));
    c.set_field(b);
    c.options = {{"saturation", "off"}, {"transverse", scheme}, {"bounds", bounds}};
  });
  const Field found = evolved(start, 0.02, tree.root[0]).temperature();
  const Field exact = start.sample(wave(0.02));
  return {mean_difference(start, found, exact), max_difference(found, exact)};
}

TEST(Accuracy, AWaveIsOfSecondOrderInEveryCell) {
  for (const int ndim : {1, 2, 3}) {
    for (const char *scheme : {"centred", "symmetric"}) {
      SCOPED_TRACE(std::to_string(ndim) + "-D, " + scheme);
      const int cells = ndim == 3 ? 36 : 48;
      const Errors coarse = wave_errors(refined_patch(ndim, cells / 2, true), scheme);
      const Errors fine = wave_errors(refined_patch(ndim, cells, true), scheme);
      const Tree whole(ndim, {cells, cells, cells}, cells, true);
      EXPECT_GT(std::log2(coarse.mean / fine.mean), 1.9);
      EXPECT_LT(fine.mean, wave_errors(whole, scheme).mean);
      // The worst cell is compared without the limiter, which flattens the crests on any grid. In
      // three dimensions the ratio tends to 1.25 as the grid is refined.
      EXPECT_LT(wave_errors(refined_patch(ndim, cells, true), scheme, "off").worst,
                (ndim == 3 ? 1.3 : 1.05) * wave_errors(whole, scheme, "off").worst);
    }
  }
}

// A Gaussian that spreads about a point off the axis, where two further levels lie round it.
double gaussian_error(int geometry, int ndim, int cells) {
  const bool spherical = geometry == RKLC_SPHERICAL;
  const int spread = geometry == RKLC_POLAR ? ndim : 3;
  const auto gaussian = [&](double time) {
    return [=](const Point &u) {
      const double z = spherical ? u[0] * std::cos(u[1]) : geometry == RKLC_POLAR ? 0 : u[1];
      const double square = spherical ? u[0] * u[0] - 2 * z + 1
                            : geometry == RKLC_POLAR
                                ? u[0] * u[0] - 2 * u[0] * std::cos(u[1] - 0.75) + 1
                                : u[0] * u[0] + (z - 0.75) * (z - 0.75);
      const double variance = 0.012 + 4.0 / 3 * time;
      return 1 + std::pow(0.012 / variance, spread / 2.0) * std::exp(-square / (2 * variance));
    };
  };
  const Mapping stretched = [&](int axis, double u) {
    const double low = geometry != RKLC_CYLINDRICAL && axis == 0 ? 0.3 : 0;
    return low + 1.5 * u * (0.8 + 0.2 * u);
  };
  Tree tree(ndim, {cells, cells, cells}, cells / 4);
  tree.refine([](const Point &u, int) { return u[0] < 0.5 && u[1] < 0.5; });
  tree.refine([](const Point &u, int) { return u[0] < 0.375 && u[1] < 0.125; });
  const Refined start(tree, geometry, stretched, [&](Case &c) {
    c.set_temperature(gaussian(0));
    c.options["saturation"] = "off";
  });
  return mean_difference(start, evolved(start, 0.004, cells / 2).temperature(),
                         start.sample(gaussian(0.004)));
}

TEST(Accuracy, AGaussianIsOfSecondOrderOnStretchedCurvedGrids) {
  for (const int geometry : {RKLC_CYLINDRICAL, RKLC_POLAR, RKLC_SPHERICAL}) {
    const double order =
        std::log2(gaussian_error(geometry, 2, 24) / gaussian_error(geometry, 2, 48));
    EXPECT_GT(order, 1.85) << "geometry " << geometry;
  }
}

TEST(Accuracy, BothLevelsGiveTheSameHeatFluxOnACommonFace) {
  Refined problem(refined_patch(2, 24, true), RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
    // The means over the cells: values at their centres would differ between the levels.
    const double half_phase = kPi * (c.faces[0][1] - c.faces[0][0]);
    c.set_temperature([&](const Point &x) {
      return 100 +
             std::pow(std::sin(half_phase) / half_phase, 2) * std::sin(2 * kPi * (x[0] + x[1]));
    });
    c.set_field(kOblique);
    c.options["saturation"] = "off";
  });
  const Mesh mesh(problem);
  check(rklc_mesh_compute_heat_flux(mesh, 0));
  const auto flux_of = [&](int level, const Index &first) {
    size_t n = 0;
    while (problem.tree.places[n].level != level || problem.tree.places[n].first != first) ++n;
    return mesh.solvers[n]->heat_flux(0, RKLC_AT_FACES);
  };
  const Field coarse = flux_of(0, {0, 8, 0}), fine = flux_of(1, {16, 16, 0});
  for (int j = 0; j < 4; ++j) {
    const double exact =
        -2 * kPi * kOblique[0] * (kOblique[0] + kOblique[1]) * std::cos(2 * kPi * (16.5 + j) / 24);
    EXPECT_NEAR(coarse[9 * j + 8], (fine[18 * j] + fine[18 * j + 9]) / 2, 1e-12);
    EXPECT_NEAR(coarse[9 * j + 8], exact, 0.1);
  }
}

}  // namespace
}  // namespace support
