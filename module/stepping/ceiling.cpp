#include "stepping/ceiling.h"

#include <cmath>

#include "kernel/free_paths.h"
#include "physics/heat_capacity.h"
#include "stepping/local_gas.h"

namespace rklc {
namespace {

// In gas that is its own source of heat, the mean of F / q is at most a half. The drop lies on both
// sides of the mean T, which conservation fixes, so a little less is enough.
constexpr double kSelfHeatedShare = 0.45;

// Other gas counts as a source if it is hotter by more than round-off.
constexpr double kHotterBy = 1e-6;

// R depends on l, and l on R. So the cells are sorted into classes by their mean free path, with
// class n beyond the l of R = 4^n least sizes, and the least R is taken that covers all the
// classes beyond it.
constexpr int kClasses = kFreePathClasses;

// Gas of a few cells has more faces than cells, and costs little, so R is at least this many finest
// cells.
constexpr double kLeastSize = 12;

// A field that points mostly out of the grid lengthens the path of the heat, and so R, by up to
// this.
constexpr double kMostWinding = 10;

// A neighbour whose q_weight is this many times a cell's own can flood it with more than its own q.
constexpr double kAbruptContrast = 1.5;

// Under the cap, such a cell's diffusion time is at most tau * tolerance over this.
constexpr double kDiffusionTimes = 1.1;

// Beyond kDensityJump that time must be shorter by this factor. Such a cell fills in a moment and
// drains slowly, so it keeps whatever error the filling had. A vertex scheme needs no such
// factor, as it counts the denser cell's capacity.
constexpr double kHasteAtJump = 4;

// A flood makes a front if the two cells' T differ by the first of these factors. Its heat passes
// through many capped faces, whose caps differ and so bend the flux off the field. The check of
// single faces does not see that, so the time is shorter by the second factor.
constexpr double kFrontContrast = 10;
constexpr double kHasteAtFront = 3;

// A bounding box in coordinates, and the hottest T of its cells.
struct Region {
  std::array<Range, 3> extent;
  double hottest = 0;
  double winding = 1;  // the most length of field line for each length that it covers on the grid

  void merge(const Region &other) {
    for (int d = 0; d < 3; ++d) extent[d].merge(other.extent[d]);
    hottest = std::max(hottest, other.hottest);
    winding = std::max(winding, other.winding);
  }
};

// Of the cells that a denser neighbour can flood.
struct Floods {
  double capacity = 0;  // the most haste * capacity * width^2 / q_weight
  double front = 0;     // 1 if any is at a front

  void merge(const Floods &other) {
    capacity = std::max(capacity, other.capacity);
    front = std::max(front, other.front);
  }
};

struct Classes {
  std::array<Region, kClasses> regions;
  Floods floods;

  void merge(const Classes &other) {
    floods.merge(other.floods);
    for (int n = 0; n < kClasses; ++n) regions[n].merge(other.regions[n]);
  }
};

// For one cell, if the lowest ceiling would act on a face by which it is
// flooded. At a vertex the cap also slows the heat between the denser cells, so their capacity
// counts too.
Floods floods_of(const Grid &grid, const Operator &op, const double *temperature,
                 double lowest_ceiling, const Index &index) {
  const Layout &layout = *op.layout;
  const ptrdiff_t cell = layout.at(index);
  const double weight = op.q_weight[cell];
  const bool at_vertices = op.scheme().at_vertices;
  Floods found;
  const auto consider = [&](ptrdiff_t other, int axis) {
    if (op.q_weight[other] < kAbruptContrast * weight ||
        std::max(kappas_in(op, temperature, cell).highest(),
                 kappas_in(op, temperature, other).highest()) < lowest_ceiling * weight)
      return;
    const double gradient = per_length(grid, op, index, axis);
    const auto [colder, hotter] = std::minmax(temperature[cell], temperature[other]);
    const bool front = hotter > kFrontContrast * colder;
    const bool jump = !at_vertices && op.q_weight[other] > kDensityJump * weight;
    const double haste = jump ? kHasteAtJump : front ? kHasteAtFront : 1;
    for (const ptrdiff_t slowed : {cell, at_vertices ? other : cell}) {
      if (op.capacity[slowed] == kInfinity) continue;
      const double capacity = std::min(op.capacity[slowed], kDensityJump * op.capacity[cell]);
      found.merge({haste * capacity / (weight * gradient * gradient), front ? 1.0 : 0.0});
    }
  };
  for (int axis = 0; axis < layout.ndim; ++axis) {
    for (const ptrdiff_t other : {cell - layout.stride[axis], cell + layout.stride[axis]}) {
      consider(other, axis);
      for (int d = 0; d < layout.ndim && at_vertices; ++d) {
        if (d == axis) continue;
        consider(other - layout.stride[d], axis);
        consider(other + layout.stride[d], axis);
      }
    }
  }
  return found;
}

// What the cells are measured against.
struct Scales {
  double shortest;        // the l of the least size
  double lowest_ceiling;  // with that l
  double densest;         // no cell with a higher q_weight can meet that ceiling
  std::array<bool, 3> flat;
};

Classes classify(const Grid &grid, const Operator &op, const Scales &scales,
                 const double *temperature, const Box &slab, double *scratch) {
  const auto &faces = grid.faces;
  const FreePathScales path_scales{scales.shortest, scales.densest, kAbruptContrast, scales.flat};
  Classes classes;
  slab.for_each_row([&](int j, int k) {
    const FreePathRow row = survey_free_paths(op, path_scales, temperature, j, k, scratch);
    for (int n = 0; n < row.count; ++n) {
      const FreePathRow::Class &cells = row.classes[n];
      classes.regions[n].merge({{{{faces[0][cells.first], faces[0][cells.last + 1]},
                                  {faces[1][j], faces[1][j + 1]},
                                  {faces[2][k], faces[2][k + 1]}}},
                                cells.hottest,
                                std::clamp(1 / std::sqrt(cells.least_on_grid), 1.0, kMostWinding)});
    }
    for (int i = 0; i < slab.end[0] && row.beside_denser; ++i) {
      if (op.q_weight[op.layout->at(i, j, k)] > scales.densest) continue;
      classes.floods.merge(floods_of(grid, op, temperature, scales.lowest_ceiling, {i, j, k}));
    }
  });
  return classes;
}

double size_of(const Region &region, const GlobalState &global) {
  double size = 0;
  for (int d = 0; d < global.ndim && region.hottest > 0; ++d) {
    const double scale = is_angular(global.geometry, d) ? region.extent[0].high : 1;
    if (!global.flat[d]) size = std::max(size, region.extent[d].width() * scale);
  }
  return size * region.winding;
}

}  // namespace

Routine set_ceiling(Domain &domain, const Slot &temperature, double hottest,
                    const CeilingNeeds &needs, bool &flood_front) {
  const GlobalState &global = domain.global;
  const Options &options = domain.options;
  FluxLaw &law = domain.law;
  law.ceiling = 0;
  flood_front = false;
  if (law.q_coefficient == 0 || options.ceiling == 0 || !(global.bounds.width() > 0)) co_return;
  const double scale = needs.factor * options.ceiling_scale;
  const double least_size = kLeastSize * global.finest_length;
  const double l_per_size =
      scale * kSelfHeatedShare / options.tolerance * (global.bounds.high / global.bounds.width());
  const double ceiling_per_size = law.q_coefficient * std::sqrt(hottest) * l_per_size;
  // A ceiling that is never reached changes no bit, so it is left off for speed.
  const double highest = highest_kappa(law, global) / global.lowest_q_weight;
  if (highest <= ceiling_per_size * least_size) co_return;
  const Scales scales{l_per_size * least_size, ceiling_per_size * least_size,
                      highest_kappa(law, global) / (ceiling_per_size * least_size), global.flat};

  auto classes =
      domain.team.merge_over_slabs<Classes>([&](size_t n, const Box &slab, double *scratch) {
        const Block &block = *domain.blocks[n];
        return classify(block.patch.grid, block.make_operator(law), scales,
                        block.arrays[temperature], slab, scratch);
      });
  for (Region &region : classes.regions) {
    for (int d = 0; d < global.ndim; ++d) domain.all.widest(region.extent[d]);
    domain.all.highest(region.hottest).highest(region.winding);
  }
  co_await domain.all.highest(classes.floods.capacity).highest(classes.floods.front).reduce();
  flood_front = classes.floods.front != 0;

  Region region;
  double size = kInfinity;
  for (int n = kClasses - 1; n >= 0; --n) {
    region.merge(classes.regions[n]);
    size = std::min(size, std::max(size_of(region, global), std::ldexp(least_size, 2 * n)));
  }
  const bool heated = global.has_walls || global.has_fluxes || global.has_held ||
                      hottest > region.hottest * (1 + kHotterBy);
  double ceiling = std::max(ceiling_per_size * size / (heated ? kSelfHeatedShare : 1), needs.least);
  if (needs.tau > 0) {
    ceiling = std::max(ceiling, scale * kDiffusionTimes * specific_heat(options) *
                                    classes.floods.capacity / (options.tolerance * needs.tau));
  }
  if (highest > ceiling) law.ceiling = ceiling;
}

}  // namespace rklc
