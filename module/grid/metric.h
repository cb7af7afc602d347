// Lengths, areas and volumes of an orthogonal grid. In all four geometries each is a product of
// one factor for each axis, so one-dimensional tables hold them:
//
//   (grad T)_d = (difference of T along d) * gradient[d][0] * gradient[d][1] * gradient[d][2]
//   div F      = sum over d of (difference of area[d] F_d along d) * divergence[d][0] * ... [2]
//
// On a face of axis d the difference is across the face. On other faces it is the sum, over the two
// cells, of the difference between their neighbours along d.
#pragma once

#include <algorithm>
#include <array>

#include "base/range.h"
#include "grid/grid.h"
#include "grid/table.h"

namespace rklc {

// How gradients are taken at one end of an axis.
struct MetricSide {
  double halo_width = -1;  // 0 puts the halo's value on the boundary face
  double weight = 1;       // multiplies the gradient across that face

  // The halo repeats the edge cell, but T is no mirror image there, so the edge cell's gradient
  // comes from itself and the next one alone.
  bool one_sided = false;

  // The halo holds no T of its own, so the faces that meet the side leave out their vertices on it.
  bool closed = false;

  // A given flux crosses the side, so T goes on rising or falling beyond the edge cells.
  bool driven = false;

  bool crossed = false;  // it is an axis, a centre or a pole, and heat passes through it

  bool operator==(const MetricSide &) const = default;
};

struct MetricAxis {
  std::array<MetricSide, 2> sides{};
  bool flat = false;             // T cannot vary along it, so it has no gradient
  double divergence_weight = 1;  // below 1 where what enters by one face leaves by the other

  bool operator==(const MetricAxis &) const = default;
};

class Metric {
 public:
  // Face f is the low face of cell f. A vertex lies where it does, but in the middle of a flat
  // axis.
  struct Staggered {
    Table centre, face, vertex;
  };

  explicit Metric(const Grid &grid);

  // Completes an axis's gradient and divergence tables.
  void complete_axis(const Grid &grid, int axis, const MetricAxis &ends);
  bool flat(int axis) const { return axes_[axis].flat; }
  bool any_side(bool MetricSide::*property) const {
    return std::any_of(axes_.begin(), axes_.end(), [&](const MetricAxis &axis) {
      return axis.sides[0].*property || axis.sides[1].*property;
    });
  }

  double cell_volume(const Index &cell) const {
    return volume[0][cell[0]] * volume[1][cell[1]] * volume[2][cell[2]];
  }
  double divergence_at(int axis, const Index &cell) const {
    const auto &factor = divergence[axis];
    return factor[0][cell[0]] * (factor[1][cell[1]] * factor[2][cell[2]]);
  }

  std::array<std::array<Staggered, 3>, 3> gradient;
  std::array<std::array<Table, 3>, 3> divergence;
  std::array<Table, 3> area;     // the factor of a face's area that varies along its own axis
  std::array<Table, 3> volume;   // 1 on an unused axis
  bool angular = false;          // if not, gradient[d][a] and divergence[d][a] are 1 unless a = d
  bool curved = false;           // if not, the areas are 1 too
  std::array<Range, 3> lengths;  // of the cells' sides along each axis

  // For each cell along an axis.
  struct CellTables {
    Table per_width;                // 0 on a flat axis
    Table low_weight, high_weight;  // of its two vertices in a face's mean: 1, or 0 and 2
    Table low_share;                // of its centred difference's span, which lies below it
    Table driven;                   // 1 beside a driven side, and else 0
    Table crossed;                  // 2 beside a crossed side, and else 1
  };
  std::array<CellTables, 3> cells;

 private:
  void set_axis(const Grid &grid, int axis);
  std::array<MetricAxis, 3> axes_{};
};

// The factor that an interval along another axis gives to the area of a face across `normal`. It
// adds up over intervals, and the product over both other axes and Metric::area is the area.
double face_extent(const Grid &grid, int normal, int along, double low, double high);

}  // namespace rklc
