// Exact solutions, written in Cartesian terms and solved in every geometry.
#include <gtest/gtest.h>

#include <cmath>

#include "support/solver.h"

namespace support {
namespace {

using std::cos;
using std::sin;

double dot(const Point &a, const Point &b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Point position(int geometry, const Point &x) {
  if (geometry == RKLC_CYLINDRICAL) return {x[0], 0, x[1]};
  if (geometry == RKLC_POLAR) return {x[0] * cos(x[1]), x[0] * sin(x[1]), x[2]};
  if (geometry == RKLC_CARTESIAN) return x;
  return {x[0] * sin(x[1]) * cos(x[2]), x[0] * sin(x[1]) * sin(x[2]), x[0] * cos(x[1])};
}

// The components of a Cartesian vector along the grid's axes.
Point components(int geometry, const Point &x, const Point &v) {
  if (geometry == RKLC_CYLINDRICAL) return {v[0], v[2], v[1]};
  if (geometry == RKLC_CARTESIAN) return v;
  const double phi = geometry == RKLC_POLAR ? x[1] : x[2];
  const double out = v[0] * cos(phi) + v[1] * sin(phi), round = v[1] * cos(phi) - v[0] * sin(phi);
  if (geometry == RKLC_POLAR) return {out, round, v[2]};
  return {out * sin(x[1]) + v[2] * cos(x[1]), out * cos(x[1]) - v[2] * sin(x[1]), round};
}

struct Domain {
  const char *name;
  int geometry;
  std::vector<std::array<double, 2>> ranges;

  Case grid(int cells, double stretch) const {
    std::vector<std::vector<double>> axes(ranges.size());
    for (size_t d = 0; d < axes.size(); ++d)
      axes[d] = axis(cells, ranges[d][0], ranges[d][1], stretch);
    Case c(geometry, axes);
    c.gamma = 2;
    c.options["saturation"] = "off";
    return c;
  }
};

// The front from a point release with kappa = T^n in `dimensions` dimensions (Zel'dovich & Raizer):
// T^n = n beta (r_f^2 - r^2) / 2t, where r_f grows as t^beta and beta = 1 / (n dimensions + 2).
struct Front {
  Domain domain;
  int dimensions;
  Point source;

  double error(int cells, double stretch) const {
    const double beta = 1 / (2.5 * dimensions + 2), end = std::pow(1.5, 1 / beta);
    Case c = domain.grid(cells, stretch);
    c.exponent = 2.5;
    if (c.ndim() > 1 && domain.ranges.back()[1] == 2 * kPi) {
      c.sides[c.ndim() - 1] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
    }
    const auto at = [&](double time) {
      Case state = c;
      state.set_temperature([&](const Point &x) {
        Point r = position(c.geometry, x);
        for (int d = 0; d < 3; ++d) r[d] -= source[d];
        const double inside = std::pow(0.5 * std::pow(time, beta), 2) - dot(r, r);
        return inside > 0 ? std::pow(1.25 * beta * inside / time, 0.4) : 1e-8;
      });
      return state;
    };
    const Case start = at(1);
    Case state = start;
    const Solver s(state);
    for (int step = 0; step < cells; ++step) {
      s.evolve(std::pow(end, (step + 1.0) / cells) - std::pow(end, 1.0 * step / cells));
    }
    EXPECT_EQ(broken_guarantee(start, state), "");
    return misplaced_energy(state, at(end));
  }
};

// An off-centre source makes the front cross the axis, the origin or the poles.
TEST(Curvilinear, TheSelfSimilarFront) {
  const Front fronts[] = {
      {{"slab", RKLC_CARTESIAN, {{0, 1}}}, 1, {}},
      {{"square", RKLC_CARTESIAN, {{0, 1}, {0, 1}}}, 2, {}},
      {{"cube", RKLC_CARTESIAN, {{0, 1}, {0, 1}, {0, 1}}}, 3, {}},
      {{"R", RKLC_CYLINDRICAL, {{0, 1}}}, 2, {}},
      {{"R, z", RKLC_CYLINDRICAL, {{0, 1}, {0, 1}}}, 3, {}},
      {{"R, phi", RKLC_POLAR, {{0, 1}, {0, 2 * kPi}}}, 2, {0.15, 0.1, 0}},
      {{"R, phi, z", RKLC_POLAR, {{0, 1}, {0, kPi}, {0, 1}}}, 3, {0.2, 0, 0}},
      {{"r", RKLC_SPHERICAL, {{0, 1}}}, 3, {}},
      {{"r, theta", RKLC_SPHERICAL, {{0, 1}, {0, kPi}}}, 3, {0, 0, 0.2}},
      {{"r, theta, phi", RKLC_SPHERICAL, {{1.2, 2.8}, {0, 0.47}, {0, kPi}}}, 3, {0.1, 0, 2}}};
  for (const Front &front : fronts) {
    // The edge of the front is singular, and sampling it moves the error about: hence wide steps.
    const struct {
      int coarse, fine;
      double limit;
    } sizes[] = {{16, 256, 0.005}, {12, 48, 0.02}, {6, 20, 0.05}};
    const auto [coarse, fine, limit] = sizes[front.domain.ranges.size() - 1];
    for (const double stretch : {1.0, 2.0}) {
      SCOPED_TRACE(testing::Message() << front.domain.name << ", stretch " << stretch);
      const double error = front.error(fine, stretch);
      EXPECT_LT(error, limit);
      EXPECT_LT(error, front.error(coarse, stretch) / 2);
    }
  }
}

// A mode that decays at a known rate in a field oblique to the grid, with exact wall temperatures.
constexpr double kAcross = 0.1, kDuration = 0.05;
struct Mode {
  Domain domain;
  std::function<Point(const Point &)> field;
  Profile shape;
  double rate;

  double temperature(const Point &x, double time) const {
    return 2 + shape(position(domain.geometry, x)) * std::exp(-rate * time);
  }

  double error(int cells, double stretch, const char *transverse) {
    Case c = domain.grid(cells, stretch);
    c.kappa_perp = kAcross;
    c.options["transverse"] = transverse;
    c.set_field(
        [&](const Point &x) { return components(c.geometry, x, field(position(c.geometry, x))); });
    c.set_temperature([&](const Point &x) { return temperature(x, 0); });
    const Solver s(c);
    const auto wall = [](void *mode, double time, const double *x, double *value) {
      *value = static_cast<Mode *>(mode)->temperature({x[0], x[1], x[2]}, time);
      return 0;
    };
    for (int d = 0; d < c.ndim(); ++d) {
      for (int side = 0; side < 2; ++side) {
        Index face{1, 1, 1};
        face[d] = side * cells;
        if (c.area(d, face) > 1e-12) check(rklc_set_boundary_callback(s, d, side, wall, this));
      }
    }
    s.evolve(kDuration, cells);
    return mean_difference(c.pressure,
                           c.sample([&](const Point &x) { return temperature(x, kDuration); }));
  }
};

Mode plane_wave(const Domain &domain, const Point &k) {
  const Point b{0.48, 0.64, 0.6};
  return {domain, [=](const Point &) { return b; }, [=](const Point &r) { return sin(dot(k, r)); },
          kAcross * dot(k, k) + (1 - kAcross) * dot(k, b) * dot(k, b)};
}

Mode spherical_wave(const Domain &domain) {
  const auto shape = [](const Point &r) {
    const double phase = 3 * std::sqrt(dot(r, r));
    return sin(phase) / phase;
  };
  return {domain, [](const Point &r) { return r; }, shape, 9};
}

Mode bessel_wave(const Domain &domain) {
  const auto shape = [](const Point &r) {
    return j0(2 * std::hypot(r[0], r[1])) * cos(3 * r[2] + 1);
  };
  return {domain, [](const Point &) { return Point{0, 0, 1}; }, shape, 4 * kAcross + 9};
}

TEST(Curvilinear, AnisotropicModesConvergeAtSecondOrder) {
  Mode modes[] = {
      plane_wave({"x, y", RKLC_CARTESIAN, {{0, 1}, {0, 1}}}, {3, 2, 0}),
      plane_wave({"x, y, z", RKLC_CARTESIAN, {{0, 1}, {0, 1}, {0, 1}}}, {2, 1, 2}),
      spherical_wave({"R, z with the axis", RKLC_CYLINDRICAL, {{0, 1}, {0.5, 1.5}}}),
      plane_wave({"R, phi", RKLC_POLAR, {{0.5, 1.5}, {0.2, 1.4}}}, {3, 2, 0}),
      plane_wave({"R, phi, z", RKLC_POLAR, {{0.5, 1.5}, {0.2, 1.4}, {0, 1}}}, {2, 1, 2}),
      bessel_wave({"r, theta with the poles", RKLC_SPHERICAL, {{0.4, 1}, {0, kPi}}}),
      plane_wave({"r, theta, phi", RKLC_SPHERICAL, {{0.5, 1.5}, {0.5, 1.7}, {0, 1}}}, {2, 1, 2})};
  for (Mode &mode : modes) {
    const int cells = mode.domain.ranges.size() == 2 ? 24 : 10;
    for (const char *transverse : {"centred", "mc", "symmetric"}) {
      for (const double stretch : {1.0, 2.0}) {
        const double fine = mode.error(2 * cells, stretch, transverse);
        EXPECT_GT(std::log2(mode.error(cells, stretch, transverse) / fine), 1.8)
            << mode.domain.name << ", " << transverse << ", stretch " << stretch << ": " << fine;
      }
    }
  }
}

}  // namespace
}  // namespace support
