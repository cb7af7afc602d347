// What the files of this suite share.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <sstream>
#include <string>

#include "mesh/refined.h"
#include "support/setups.h"

namespace support {

// Prints a figure beside its limit, and fails the test unless it is within it. NaN fails.
inline void judge_figure(const std::string &what, double measured, const char *relation,
                         double limit, bool within) {
  std::printf("  %-72s %10.4g  (%s %.4g)\n", what.c_str(), measured, relation, limit);
  EXPECT_TRUE(within) << what << " is " << measured << ", and must be " << relation << ' ' << limit;
}
inline void at_most(const std::string &what, double measured, double limit) {
  judge_figure(what, measured, "at most", limit, measured <= limit);
}
inline void at_least(const std::string &what, double measured, double limit) {
  judge_figure(what, measured, "at least", limit, measured >= limit);
}

template <class... Parts>
std::string label(const Parts &...parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// kappa is constant unless the case says otherwise, so this makes the problem linear.
inline Case unsaturated(Case c) {
  c.options["saturation"] = "off";
  return c;
}

// A Cartesian square or cube between mirrors.
inline Case closed_box(int ndim, int cells, double low = 0, double high = 1) {
  return {RKLC_CARTESIAN, std::vector(ndim, axis(cells, low, high))};
}

inline double dot(const Point &a, const Point &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Point at_degrees(double angle) {
  return {std::cos(angle * kPi / 180), std::sin(angle * kPi / 180), 0};
}
inline Point round_the_origin(const Point &x) {
  const double r = std::hypot(x[0], x[1]);
  return {-x[1] / r, x[0] / r, 0};
}

inline void bind_cells(rklc_solver *s, int field, Field &values, const Case &c) {
  check(rklc_bind(s, field, values.data(), c.strides().data()));
}

// The most that any cell's T has moved, as a share of the starting range.
inline double drift(const Field &start, const Field &end) {
  return max_difference(start, end) / (highest(start) - lowest(start));
}

// A field on the faces that is free of divergence: the flux through a face of the first two axes is
// the difference of a stream function between its edges.
class FaceField {
 public:
  FaceField(const Case &c, const Profile &stream) {
    for (int d = 0; d < 2; ++d) {
      Index shape = c.cells();
      ++shape[d];
      strides_[d] = {1, shape[0], shape[0] * shape[1]};
      for (int n = 0; n < shape[0] * shape[1] * shape[2]; ++n) {
        const Index face{n % shape[0], n / shape[0] % shape[1], n / shape[0] / shape[1]};
        const auto [i, j, k] = face;
        const double z = c.centre({0, 0, k})[2];
        const double depth = c.ndim() == 3 ? c.faces[2][k + 1] - c.faces[2][k] : 1;
        const double change = stream({c.faces[0][i + d], c.faces[1][j + 1 - d], z}) -
                              stream({c.faces[0][i], c.faces[1][j], z});
        values_[d].push_back((d == 0 ? change : -change) * depth / c.area(d, face));
      }
    }
  }

  void bind(rklc_solver *s) {
    for (int d = 0; d < 2; ++d)
      check(rklc_bind(s, RKLC_B1_FACE + d, values_[d].data(), strides_[d].data()));
  }

 private:
  std::array<Field, 2> values_;
  std::array<std::array<ptrdiff_t, 3>, 2> strides_{};
};

// Blocks of cells / 4, with a finer level in the low corner, where it meets the sides.
inline Tree refined_corner(int ndim, int cells) {
  return Tree(ndim, {cells, cells, cells}, cells / 4).refine([](const Point &u, int) {
    return u[0] < 0.5 && u[1] < 0.5 && u[2] < 0.75;
  });
}

}  // namespace support
