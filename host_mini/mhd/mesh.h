// A uniform grid and this rank's block of it.
#pragma once

#include <mpi.h>

#include <array>
#include <cstdint>

namespace mini {

using Vec3 = std::array<double, 3>;
using Index3 = std::array<int, 3>;

// Calls visit(i, j, k) for begin <= (i, j, k) < end, with i fastest.
template <class Visit>
void for_each_index(const Index3 &begin, const Index3 &end, Visit visit) {
  for (int k = begin[2]; k < end[2]; ++k) {
    for (int j = begin[1]; j < end[1]; ++j) {
      for (int i = begin[0]; i < end[0]; ++i) visit(i, j, k);
    }
  }
}

// Cylindrical grids have the axes (R, z), and their vectors the components (R, z, phi).
enum class Geometry { kCartesian, kCylindrical };

enum class Boundary {
  kPeriodic,
  kOutflow,   // no normal gradient
  kWall,      // a mirror: normal v and normal B are odd, so no field may thread it
  kSymmetry,  // a mirror that the field threads: normal v and tangential B are odd
  kAxis,      // R = 0: the R and phi components are odd
};

struct MeshSpec {
  Geometry geometry = Geometry::kCartesian;
  int ndim = 1;
  Index3 cells{1, 1, 1};  // unused axes have one cell, and their length enters volumes
  Vec3 lower{0, 0, 0};
  Vec3 upper{1, 1, 1};
  std::array<std::array<Boundary, 2>, 3> boundary{};  // [axis][side]; periodic by default
  Index3 ranks{0, 0, 0};                              // blocks along each axis; 0 = choose
};

// Indices count this block's cells from 0, unless they are called global.
class Mesh {
 public:
  static constexpr int kGhosts = 2;  // also the fewest cells a block has along a used axis

  // Throws std::invalid_argument on every rank alike. Allocates nothing that grows with the grid.
  // The communicator is borrowed and its ranks keep their numbers.
  Mesh(const MeshSpec &spec, MPI_Comm comm);

  const MeshSpec &spec() const { return spec_; }  // with the ranks as chosen
  int ndim() const { return spec_.ndim; }
  bool cylindrical() const { return spec_.geometry == Geometry::kCylindrical; }
  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int size() const { return spec_.ranks[0] * spec_.ranks[1] * spec_.ranks[2]; }

  const Index3 &cells() const { return cells_; }
  const Index3 &offset() const { return offset_; }  // global index of cell (0, 0, 0)
  std::int64_t global_count() const {
    return std::int64_t{spec_.cells[0]} * spec_.cells[1] * spec_.cells[2];
  }

  // The rank beyond a side: this rank's own if it wraps round onto itself, and MPI_PROC_NULL at
  // a physical boundary or on an unused axis.
  int neighbour(int axis, int side) const { return neighbours_[2 * axis + side]; }
  const std::array<int, 6> &neighbours() const { return neighbours_; }

  // Coordinates come from global indices, so they have the same bits on any decomposition.
  double width(int axis) const {
    return (spec_.upper[axis] - spec_.lower[axis]) / spec_.cells[axis];
  }
  double global_face(int axis, int index) const { return spec_.lower[axis] + index * width(axis); }
  double face(int axis, int i) const { return global_face(axis, offset_[axis] + i); }
  double centre(int axis, int i) const { return 0.5 * (face(axis, i) + face(axis, i + 1)); }
  Vec3 centre(int i, int j, int k) const { return {centre(0, i), centre(1, j), centre(2, k)}; }

  // The volume of the cells in column i; on a cylindrical grid, of the whole ring.
  double volume(int i) const;
  double area(int axis, int i) const;  // of their low faces along an axis

  // Calls visit(i, j, k) for each of this block's cells, with i fastest.
  template <class Visit>
  void for_each_cell(Visit visit) const {
    for_each_index({}, cells_, visit);
  }

 private:
  MeshSpec spec_;
  MPI_Comm comm_;
  int rank_ = 0;
  Index3 cells_{};
  Index3 offset_{};
  std::array<int, 6> neighbours_{};
};

}  // namespace mini
