// The whole grid's geometry. A Mesh divides it among the ranks; only conduction can use a grid
// that is stretched, polar or spherical.
#pragma once

#include <rklcond.h>

#include <array>
#include <vector>

#include "mhd/mesh.h"

namespace mini {

struct Domain {
  int geometry = RKLC_CARTESIAN;
  Vec3 lower{0, 0, 0};  // unused axes count too: their extent enters the volumes
  Vec3 upper{1, 1, 1};
  Vec3 stretch{1, 1, 1};                              // the last cell's width over the first's
  std::array<std::array<Boundary, 2>, 3> boundary{};  // [axis][side]; periodic by default

  void set_boundaries(Boundary kind) { boundary.fill({kind, kind}); }
};

// Indices are global.
class Grid {
 public:
  Grid(const Domain &domain, const Mesh &mesh);

  int geometry() const { return geometry_; }
  int ndim() const { return ndim_; }
  bool stretched() const { return stretched_; }
  int cells(int axis) const { return static_cast<int>(faces_[axis].size()) - 1; }
  const std::vector<double> &faces(int axis) const { return faces_[axis]; }
  double centre(int axis, int i) const { return 0.5 * (faces_[axis][i] + faces_[axis][i + 1]); }
  double volume(int i, int j, int k) const { return sizes_[0][i] * sizes_[1][j] * sizes_[2][k]; }

  double total_volume() const { return total_volume_; }
  double unused_size() const;  // the factor that the unused axes give to every volume

  // The cell that holds a coordinate, or the nearest one.
  int locate(int axis, double x) const;

  const char *geometry_name() const;
  const char *axis_name(int axis) const;
  bool is_angle(int axis) const;

 private:
  int geometry_, ndim_;
  bool stretched_ = false;
  double total_volume_ = 1;
  std::array<std::vector<double>, 3> faces_;
  std::array<std::vector<double>, 3> sizes_;  // each axis's factor of the volume
};

}  // namespace mini
