// One stage of the integrator over a box of cells.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mhd/box.h"
#include "mhd/fields.h"
#include "mhd/solver.h"

namespace mini {

// A box is swept in tiles, row by row, so that what lies between its input and its output stays in
// cache. These are the largest tile's cells along the first axis and, in 3-D, the second.
constexpr int kTileWidth = 256;
constexpr int kTileRows = 32;
constexpr int kRowMargin = 8;
constexpr int kRowPitch = kTileWidth + 3 * kRowMargin;

// Some variables on the last few layers of a tile: rows in 2-D, planes in 3-D. The variables of a
// row lie kRowPitch apart.
template <int Variables, int Layers>
class Ring {
 public:
  explicit Ring(int ndim) : planes_(ndim == 3), storage_(size(ndim)) {
    const auto address = reinterpret_cast<std::size_t>(storage_.data()) / sizeof(double);
    origin_ = storage_.data() + 2 * kRowMargin - address % kRowMargin;
  }

  // The first cell of a row, counted from the tile's corner.
  double *row(int j, int k) const {
    const unsigned y = j + Mesh::kGhosts, z = k + Mesh::kGhosts;
    return origin_ + (planes_ ? z % Layers * kPlaneRows + y : y % Layers) * kRowSize;
  }

  static std::size_t size(int ndim) {
    return (ndim == 3 ? kPlaneRows : 1) * Layers * kRowSize + 2 * kRowMargin;
  }

 private:
  static constexpr std::size_t kPlaneRows = kTileRows + 2 * Mesh::kGhosts;
  static constexpr std::size_t kRowSize = std::size_t{Variables} * kRowPitch;

  bool planes_;
  std::vector<double> storage_;
  double *origin_;
};

// What a tile keeps of a cell beside its primitive variables.
constexpr int kSecondOrder = kVariables;  // 1, or 0 in a cell that has fallen back
constexpr int kUseHll = kVariables + 1;   // 1 in a strong shock or after a fallback, or 0
constexpr int kCellEmf = kVariables + 2;  // three components of -v x B

struct Workspace {
  explicit Workspace(const Mesh &mesh);
  static double bytes(const Mesh &mesh);

  Ring<kCellEmf + 3, 3> cells;
  Ring<kVariables, 1> low_states;                  // on the cells' low faces, along one axis
  std::array<Ring<kVariables, 2>, 3> high_states;  // on their high faces, along each
  Ring<3 * kVariables, 2> fluxes;  // [axis][variable]; with the upwind bias as the normal field
  Ring<3, 2> edges;                // the electric field along each axis
  Ring<12, 1> waves;               // of a row of Riemann problems
  std::vector<double> curvature;   // dR / 2R of each column

  // Results of the corrector. The mass and energy flux through each face of a physical boundary,
  // [axis][side][boundary_index], and the cells that it left without a valid state.
  std::array<std::array<std::vector<std::array<double, 2>>, 2>, 3> boundary_flux;
  std::vector<Index3> failed;
};

inline std::ptrdiff_t boundary_index(const Mesh &mesh, int axis, const Index3 &cell) {
  const int a = axis == 0 ? 1 : 0, b = axis == 2 ? 1 : 2;
  return cell[a] + std::ptrdiff_t{mesh.cells()[a]} * cell[b];
}

// output = start - dt div F(input).
//   Predictor: the input is the start, and is taken as constant in each cell. The output is
//     primitive; a cell that fails keeps its starting values, and is marked as having fallen back.
//   Corrector: the input is the predictor's output, with slopes. The output is conserved.
// A negative density in the predictor's output is the mark of a fallback.
struct Stage {
  const State &state;
  const SolverOptions &options;
  bool corrector;
  double dt;
  Fields start, input, output;
};

// May write up to a vector of rubbish beyond the box along the first axis.
void sweep(const Stage &stage, const Box &box, Workspace &work);

}  // namespace mini
