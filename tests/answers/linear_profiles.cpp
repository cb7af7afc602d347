// A linear T under a uniform field has a uniform flux. No limiter may touch it, whatever the shape
// of the cells and the directions of the field and the gradient.
#include <algorithm>

#include "common.h"

namespace support {
namespace {

struct LinearProfile {
  // Directions at random. Every third has kappa_perp, and every fourth lies along an axis.
  LinearProfile(int ndim, unsigned seed) : kappa_perp(seed % 3 == 0 ? 0.2 : 0) {
    const Field numbers = noise(6, seed);
    std::copy_n(numbers.begin(), 3, field.begin());
    for (int d = 0; d < ndim; ++d)
      slope[d] = seed % 4 != 0 || d == static_cast<int>(seed / 4) % ndim ? numbers[3 + d] : 0;
  }

  void describe(Case &c) const {
    c.options["saturation"] = "off";
    c.kappa_perp = kappa_perp;
    c.set_field(field);
    c.set_temperature(temperature());
  }

  Profile temperature() const {
    return [gradient = slope](const Point &x) { return 20 + dot(gradient, x); };
  }

  // The worst face's error in the flux that the solver last computed.
  double flux_error(const Solver &s, int ndim) const {
    Field errors;
    for (int d = 0; d < ndim; ++d) {
      const double along = field[d] * dot(field, slope) / dot(field, field);
      const Field found = s.heat_flux(d, RKLC_AT_FACES);
      errors.push_back(
          max_difference(found, Field(found.size(), -along - kappa_perp * (slope[d] - along))));
    }
    return highest(errors);
  }

  Point field{}, slope{};
  double kappa_perp;
};

// The walls are at the profile's own T.
void expect_linear_profiles_pass(const std::string &name, const Tree &tree,
                                 const Mapping &mapping) {
  Field flux_errors, changes;
  for (unsigned seed = 0; seed < 13; ++seed) {
    const LinearProfile linear(tree.ndim, seed);
    const Profile walls = linear.temperature();
    Refined gas(tree, RKLC_CARTESIAN, mapping, [&](Case &c) { linear.describe(c); });
    gas.configure = [&](rklc_solver *s, size_t) { set_walls(s, walls); };
    const Field start = gas.temperature();
    const Mesh mesh(gas);
    check(rklc_mesh_compute_heat_flux(mesh, 0));
    for (const auto &solver : mesh.solvers)
      flux_errors.push_back(linear.flux_error(*solver, tree.ndim));
    mesh.evolve(50 * mesh.dt());
    changes.push_back(max_difference(gas.temperature(), start));
  }
  at_most(label(tree.ndim, "-D, ", name, ": worst face's error"), highest(flux_errors), 1e-10);
  at_most(label(tree.ndim, "-D, ", name, ": worst cell's change"), highest(changes), 1e-10);
}

void expect_linear_profiles_pass_on_any_cells(const Tree &tree) {
  expect_linear_profiles_pass("cubes", tree, unit_mapping);
  expect_linear_profiles_pass("long cells", tree, [](int d, double u) {
    return u * Point{1, 8, 0.25}[d];
  });
  expect_linear_profiles_pass("stretched cells", tree, [](int d, double u) {
    const double ratio = Point{10, 0.05, 3}[d];
    return (std::pow(ratio, u) - 1) / (ratio - 1);
  });
}

TEST(LinearProfiles, PassTheLimiterOnAnyCells) {
  for (const int ndim : {2, 3}) expect_linear_profiles_pass_on_any_cells(Tree(ndim, {8, 7, 6}, 8));
}

TEST(LinearProfiles, PassItWhereTheWidthOfTheCellsJumps) {
  for (const int ndim : {2, 3}) {
    expect_linear_profiles_pass("a fivefold jump", Tree(ndim, {8, 8, 8}, 8),
                                [](int, double u) { return std::max(u, 5 * u - 2); });
  }
}

TEST(LinearProfiles, PassItAcrossAChangeOfLevel) {
  expect_linear_profiles_pass_on_any_cells(refined_patch(2, 12, false));
  expect_linear_profiles_pass_on_any_cells(refined_corner(2, 16));
}

TEST(LinearProfiles, SlowPassItAcrossAChangeOfLevelInThreeDimensions) {
  expect_linear_profiles_pass_on_any_cells(refined_patch(3, 12, false));
  expect_linear_profiles_pass_on_any_cells(refined_corner(3, 8));
}

}  // namespace
}  // namespace support
