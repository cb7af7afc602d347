#include "grid/metric.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rklcond.h"

namespace rklc {
namespace {

// The volume element is J_1(x1) J_2(x2) dx1 dx2 dx3.
enum class Jacobian { one, radius, radius_squared, sine };

Jacobian jacobian_of(const Grid &grid, int axis) {
  if (grid.geometry == RKLC_SPHERICAL) {
    return axis == 0 ? Jacobian::radius_squared : axis == 1 ? Jacobian::sine : Jacobian::one;
  }
  return grid.geometry != RKLC_CARTESIAN && axis == 0 ? Jacobian::radius : Jacobian::one;
}

// The scale factor that this coordinate gives to the angles after it: r, or sin(theta).
double scale_factor(Jacobian jacobian, double x) {
  if (jacobian == Jacobian::sine) return x == std::numbers::pi ? 0 : std::sin(x);
  return jacobian == Jacobian::one ? 1 : x;
}

// The mean of J over a cell, free of cancellation.
double mean_jacobian(Jacobian jacobian, double centre, double width) {
  if (jacobian == Jacobian::radius_squared) return centre * centre + width * width / 12;
  if (jacobian == Jacobian::sine) return std::sin(centre) * std::sin(width / 2) / (width / 2);
  return scale_factor(jacobian, centre);
}

}  // namespace

Metric::Metric(const Grid &grid)
    : angular(grid.ndim > 1 && grid.angular(1)), curved(grid.geometry != RKLC_CARTESIAN) {
  for (int axis = 0; axis < 3; ++axis) {
    const int count = grid.cells[axis];
    area[axis] = Table(count, 1);  // the kernels load the high faces of cells
    CellTables &of = cells[axis];
    for (Table *table : {&volume[axis], &of.per_width, &of.low_weight, &of.high_weight,
                         &of.low_share, &of.driven, &of.crossed})
      *table = Table(count, 0);
    for (int d = 0; d < 3; ++d) {
      // Not as one braced list: GCC 11 leaks its first member if the second throws.
      gradient[d][axis].centre = Table(count, 0);
      gradient[d][axis].face = Table(count, 1);
      gradient[d][axis].vertex = Table(count, 1);
      divergence[d][axis] = Table(count, 0);
    }
    if (axis < grid.ndim) set_axis(grid, axis);
  }
  for (int d = 0; d < grid.ndim; ++d) {
    for (int i = 0; i < grid.cells[d]; ++i) lengths[d].include(grid.width(d, i));
    if (!grid.angular(d)) continue;
    lengths[d].low *= grid.centre(0, 0);
    lengths[d].high *= grid.centre(0, grid.cells[0] - 1);
  }
}

void Metric::set_axis(const Grid &grid, int axis) {
  const Jacobian jacobian = jacobian_of(grid, axis);
  const bool squared = jacobian == Jacobian::radius_squared;
  for (int i = 0; i <= grid.cells[axis]; ++i) {
    const double h = scale_factor(jacobian, grid.faces[axis][i]);
    area[axis][i] = squared ? h * h : h;
    for (int d = axis + 1; d < grid.ndim; ++d) {
      // On the axis and at the poles nothing varies with the angle.
      if (grid.angular(d)) gradient[d][axis].face[i] = h > 0 ? 1 / h : 0;
    }
  }
  for (int i = 0; i < grid.cells[axis]; ++i) {
    const double centre = grid.centre(axis, i);
    const double mean = mean_jacobian(jacobian, centre, grid.width(axis, i));
    volume[axis][i] = mean * grid.width(axis, i);
    for (int d = axis + 1; d < grid.ndim; ++d) {
      if (!grid.angular(d)) continue;
      // 1/h, averaged over the cell's volume. T stands at the cell's centre, so a gradient takes r
      // there.
      divergence[d][axis][i] = (squared ? centre : 1) / mean;
      gradient[d][axis].centre[i] = 1 / (squared ? centre : mean);
    }
  }
}

void Metric::complete_axis(const Grid &grid, int axis, const MetricAxis &ends) {
  if (ends == axes_[axis]) return;
  axes_[axis] = ends;
  const int count = grid.cells[axis];
  const MetricSide &low = ends.sides[0];
  const MetricSide &high = ends.sides[1];
  // From widths alone, so that both blocks at a face, and both ends of a period, get the same bits.
  const auto distance = [&](int face) {
    return 0.5 * ((face == 0 ? low.halo_width : grid.width(axis, face - 1)) +
                  (face == count ? high.halo_width : grid.width(axis, face)));
  };
  Staggered &table = gradient[axis][axis];
  CellTables &of = cells[axis];
  for (int i = 0; i <= count; ++i) table.face[i] = ends.flat ? 0 : 1 / distance(i);
  for (int i = 0; i < count; ++i) {
    const MetricSide below = i == 0 ? low : MetricSide{};
    const MetricSide above = i == count - 1 ? high : MetricSide{};
    const double span_below = below.one_sided ? 0 : distance(i);
    const double span = span_below + (above.one_sided ? 0 : distance(i + 1));
    table.centre[i] = ends.flat || span == 0 ? 0 : 0.5 / span;
    divergence[axis][axis][i] = ends.divergence_weight / volume[axis][i];
    of.per_width[i] = ends.flat ? 0 : 1 / grid.width(axis, i);
    of.low_weight[i] = below.closed == above.closed ? 1 : below.closed ? 0 : 2;
    of.high_weight[i] = 2 - of.low_weight[i];
    of.low_share[i] = span == 0 ? 0 : span_below / span;
    of.driven[i] = below.driven || above.driven ? 1 : 0;
    of.crossed[i] = below.crossed || above.crossed ? 2 : 1;
  }
  table.face[0] *= low.weight;
  table.face[count] *= high.weight;
  for (int d = axis; d < grid.ndim; ++d) {
    Staggered &along = gradient[d][axis];
    for (int i = 0; i <= count; ++i) along.vertex[i] = ends.flat ? along.centre[0] : along.face[i];
  }
}

double face_extent(const Grid &grid, int normal, int along, double low, double high) {
  const Jacobian jacobian = jacobian_of(grid, along);
  const double centre = 0.5 * (low + high);
  const double width = high - low;
  // An angle's own scale factor is no part of the area of its faces.
  if (normal > along && grid.angular(normal))
    return jacobian == Jacobian::radius_squared ? centre * width : width;
  return mean_jacobian(jacobian, centre, width) * width;
}

}  // namespace rklc
