#include "driver/grid.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>

namespace mini {
namespace {

double volume_factor(int geometry, int axis, double a, double b) {
  if (geometry == RKLC_SPHERICAL && axis == 0) return (b - a) * (a * a + a * b + b * b) / 3;
  if (geometry == RKLC_SPHERICAL && axis == 1) return std::cos(a) - std::cos(b);
  if (geometry == RKLC_CYLINDRICAL && axis == 2) return 2 * std::numbers::pi;
  if (geometry != RKLC_CARTESIAN && axis == 0) return (b - a) * (a + b) / 2;
  return b - a;
}

}  // namespace

Grid::Grid(const Domain &domain, const Mesh &mesh)
    : geometry_(domain.geometry), ndim_(mesh.ndim()) {
  for (int axis = 0; axis < 3; ++axis) {
    const int n = mesh.spec().cells[axis];
    const double lower = domain.lower[axis], length = domain.upper[axis] - lower;
    const double growth = n > 1 ? std::log(domain.stretch[axis]) / (n - 1) : 0;
    stretched_ = stretched_ || growth != 0;
    std::vector<double> &x = faces_[axis];
    for (int i = 0; i < n; ++i) {
      x.push_back(growth == 0 ? mesh.global_face(axis, i)
                              : lower + length * std::expm1(i * growth) / std::expm1(n * growth));
    }
    x.push_back(domain.upper[axis]);
    total_volume_ *= volume_factor(geometry_, axis, lower, domain.upper[axis]);
    for (int i = 0; i < n; ++i) {
      sizes_[axis].push_back(volume_factor(geometry_, axis, x[i], x[i + 1]));
    }
  }
}

double Grid::unused_size() const {
  double size = 1;
  for (int axis = ndim_; axis < 3; ++axis) size *= sizes_[axis][0];
  return size;
}

int Grid::locate(int axis, double x) const {
  const std::vector<double> &f = faces_[axis];
  return static_cast<int>(std::upper_bound(f.begin() + 1, f.end() - 1, x) - f.begin()) - 1;
}

const char *Grid::geometry_name() const {
  constexpr const char *kNames[] = {"cartesian", "cylindrical", "polar", "spherical"};
  return kNames[geometry_];
}

const char *Grid::axis_name(int axis) const {
  constexpr const char *kNames[4][3] = {
      {"x", "y", "z"}, {"R", "z", "phi"}, {"R", "phi", "z"}, {"r", "theta", "phi"}};
  return kNames[geometry_][axis];
}

bool Grid::is_angle(int axis) const { return std::string_view(axis_name(axis)).size() > 1; }

}  // namespace mini
