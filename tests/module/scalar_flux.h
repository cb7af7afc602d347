// The heat flux of every scheme, one face at a time. It shares no code with the library.
#pragma once

#include <cmath>

#include "module/scalar_grid.h"

namespace support::scalar {

enum class Scheme { centred, mc, adaptive, symmetric };

struct Rules {
  Scheme scheme = Scheme::centred;
  bool magnetised = false, limited = false, saturated = false;
  double floor = 0;           // adaptive is mc beside cells at or below this T
  double ceiling = INFINITY;  // the most kappa / rho
};

struct Cell {
  bool open = true;  // false if it insulates
  double density = 1, factor = 1;
  Point b{};  // a unit vector, or 0
  double t = 0, kappa_par = 0, kappa_perp = 0;
  double q = 0;  // the saturated flux for a unit density
};

class Fluxes {
 public:
  // cells has the places of Grid::at. The arguments must outlive the object.
  Fluxes(const Grid &grid, const Rules &rules, const std::vector<Cell> &cells);

  // Through the face between a cell and the next along an axis.
  double through(const Index &low, int axis) const;

 private:
  // A slope is minus a gradient of T.
  struct Vertex {
    Point b{}, slope{};
    double along = 0;  // the slope along the field
    double kappa = 0;  // of the part along the field, after saturation
    int open_cells = 0;
    bool null = true;
  };
  struct Face {
    Index low, high;
    int axis;
    double kappa_par, kappa_perp;
  };

  const Cell &cell(const Index &at) const { return cells_[grid_.at(at)]; }
  double beside(const Index &at, int axis, int by) const;
  Point centred_slopes(const Face &face) const;
  double mc_slope(const Face &face, int d) const;
  double within_grid(const Point &b) const;
  double saturation(const Face &face, double classical, double direction, double kappa) const;
  double limit(const Face &face, double flux, double kappa, bool with_corners) const;
  double on_face(const Face &face) const;

  Vertex vertex_above(const Index &first) const;
  double from_vertices(const Face &face) const;

  const Grid &grid_;
  const Rules &rules_;
  const std::vector<Cell> &cells_;
  std::vector<Vertex> vertices_;  // each at the place of the lowest cell round it
};

}  // namespace support::scalar
