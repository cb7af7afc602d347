#include "stepping/ceiling.h"

#include <cmath>

#include "kernel/free_paths.h"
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

// Along an oblique field the cap also changes how much heat the scheme leaks across the field,
// which the check of single faces does not see. So the ceiling has a margin there. It grows as the
// root of the density's steepest step beyond the first of these, since the caps of neighbouring
// faces then differ. The leak adds up in time, so it also grows as the square of the cells that
// saturated heat crosses in the advance, beyond the second.
constexpr double kGentleStep = 2;
constexpr double kFewCellsCrossed = 0.25;
constexpr double kMostForEitherCause = 8;
constexpr double kMostMargin = 16;

// A scheme at vertices evens out T along the field more exactly than the check's centred gradient
// shows, and so has more of q left for the flux across it. Its margin is this much larger again.
constexpr double kMarginAtVertices = 2;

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

struct Classes {
  std::array<Region, kClasses> regions;

  void merge(const Classes &other) {
    for (int n = 0; n < kClasses; ++n) regions[n].merge(other.regions[n]);
  }
};

Classes classify(const Grid &grid, const Operator &op, const FreePathScales &scales,
                 const double *temperature, const Box &slab, double *scratch) {
  const auto &faces = grid.faces;
  Classes classes;
  slab.for_each_row([&](int j, int k) {
    const FreePathRow row = survey_free_paths(op, scales, temperature, j, k, scratch);
    for (int n = 0; n < row.count; ++n) {
      const FreePathRow::Class &cells = row.classes[n];
      classes.regions[n].merge({{{{faces[0][cells.first], faces[0][cells.last + 1]},
                                  {faces[1][j], faces[1][j + 1]},
                                  {faces[2][k], faces[2][k + 1]}}},
                                cells.hottest,
                                std::clamp(1 / std::sqrt(cells.least_on_grid), 1.0, kMostWinding)});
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

double leak_margin(const FluxLaw &law, const GlobalState &global, double cells_crossed) {
  if (!global.has_cross_terms) return 1;
  const auto factor = [](double x) { return std::clamp(x, 1.0, kMostForEitherCause); };
  const double length = cells_crossed / kFewCellsCrossed;
  return std::min(factor(std::sqrt(global.density_step / kGentleStep)) * factor(length * length),
                  kMostMargin) *
         (law.scheme().at_vertices ? kMarginAtVertices : 1);
}

}  // namespace

Routine set_ceiling(Domain &domain, const Slot &temperature, double hottest,
                    const CeilingNeeds &needs) {
  const GlobalState &global = domain.global;
  const Options &options = domain.options;
  FluxLaw &law = domain.law;
  law.ceiling = 0;
  if (law.q_coefficient == 0 || options.ceiling == 0 || !(global.bounds.width() > 0)) co_return;
  const double least_size = kLeastSize * global.finest_length;
  const double l_per_size = needs.factor * options.ceiling_scale * kSelfHeatedShare /
                            options.tolerance * (global.bounds.high / global.bounds.width());
  const double ceiling_per_size = law.q_coefficient * std::sqrt(hottest) * l_per_size;
  // A ceiling that is never reached changes no bit, so it is left off for speed.
  const double highest = highest_kappa(law, global) / global.lowest_q_weight;
  if (highest <= ceiling_per_size * least_size) co_return;
  const FreePathScales scales{l_per_size * least_size,
                              highest_kappa(law, global) / (ceiling_per_size * least_size),
                              global.flat};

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
  co_await domain.all.reduce();

  Region region;
  double size = kInfinity;
  for (int n = kClasses - 1; n >= 0; --n) {
    region.merge(classes.regions[n]);
    size = std::min(size, std::max(size_of(region, global), std::ldexp(least_size, 2 * n)));
  }
  const bool heated = global.has_walls || global.has_fluxes || global.has_held ||
                      hottest > region.hottest * (1 + kHotterBy);
  const double crossed = cells_crossed(domain, hottest, needs.tau);
  const double ceiling = std::max(
      ceiling_per_size * size * leak_margin(law, global, crossed) / (heated ? kSelfHeatedShare : 1),
      needs.least);
  if (highest > ceiling) law.ceiling = ceiling;
}

}  // namespace rklc
