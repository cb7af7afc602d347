#include "stepping/stability.h"

#include <cmath>

#include "kernel/spectral_radius.h"
#include "physics/heat_capacity.h"
#include "stepping/bands.h"

namespace rklc {
namespace {

// A cell within this share of the range from a bound counts as lying at it.
constexpr double kNearness = 1e-4;

// A cell's global indices are the digits of one number in this base, which orders the cells.
double index_base(int ndim) { return std::ldexp(1.0, 52 / ndim); }

// The highest rate of some slabs, and the first cell that has it.
struct Stiffest {
  double rate = 0, key = kInfinity;
  double cells = 0, ceiling_cells = 0;

  void merge(const Stiffest &other) {
    if (other.rate > rate || (other.rate == rate && other.key < key)) {
      rate = other.rate;
      key = other.key;
    }
    cells += other.cells;
    ceiling_cells += other.ceiling_cells;
  }
};

Stiffest stiffest_of(const Patch &patch, Operator op, const double *temperature, const Box &slab,
                     double *scratch) {
  op.metric = &patch.stability_metric;
  SpectralRadius radius = bound_spectral_radius(op, temperature, slab, scratch);
  // The limiter stiffens a face, and the bound at vertices has no cross terms to make room for
  // that.
  if (op.limits_vertices()) radius.rate *= kJumpAllowance;
  // Some faces may also pass over to the centred flux.
  if (op.limits_vertices() && (op.may_be_steep() || op.may_be_collisionless)) {
    op.transverse = Transverse::centred;
    const SpectralRadius centred = bound_spectral_radius(op, temperature, slab, scratch);
    radius.merge({centred.rate, centred.cell});
  }
  double key = 0;
  for (int d = patch.grid.ndim - 1; d >= 0; --d) {
    key =
        key * index_base(patch.grid.ndim) + static_cast<double>(patch.global_index(d, radius.cell));
  }
  return {radius.rate, key, static_cast<double>(slab.count()), radius.ceiling_cells};
}

double step_for_rate(const Options &options, double rate) {
  return std::min(2 * specific_heat(options) / rate, std::numeric_limits<double>::max());
}

Box outgrown_halo(const Layout &layout, const double *start, const double *end, Range harmless) {
  Box found{};
  for (int n = 0; n < 2 * layout.ndim; ++n) {
    layout.with_halo().layer(n / 2, layout.halo(n / 2, n % 2)).for_each_cell([&](const Index &i) {
      const ptrdiff_t cell = layout.at(i);
      if (end[cell] < start[cell] * harmless.low || start[cell] * harmless.high < end[cell])
        found = found.hull(Box::of(i));
    });
  }
  return found;
}

}  // namespace

Routine find_stability(Domain &domain, const Slot &temperature, Stability &out) {
  auto found =
      domain.team.merge_over_slabs<Stiffest>([&](size_t n, const Box &slab, double *scratch) {
        const Block &block = *domain.blocks[n];
        return stiffest_of(block.patch, block.make_operator(domain.law), block.arrays[temperature],
                           slab, scratch);
      });
  const double own_rate = found.rate;
  co_await domain.all.highest(found.rate).sum(found.cells).sum(found.ceiling_cells).reduce();
  out.dt_p = step_for_rate(domain.options, found.rate);
  out.cells = found.cells;
  out.ceiling_cells = found.ceiling_cells;
  out.stiffest_cell = own_rate == found.rate ? found.key : kInfinity;
}

Routine find_outgrown_dt(Domain &domain, const Slot &start, const Slot &end, Range harmless,
                         double &dt_p) {
  domain.team.for_each_block([&](size_t n) {
    Block &block = *domain.blocks[n];
    const Layout &layout = block.patch.layout;
    if (block.outgrown == layout.interior()) return;
    block.outgrown = block.outgrown.hull(
        outgrown_halo(layout, block.arrays[start], block.arrays[end], harmless));
  });
  auto found =
      domain.team.merge_over_slabs<Stiffest>([&](size_t n, const Box &slab, double *scratch) {
        const Block &block = *domain.blocks[n];
        const Box rows = slab.overlap(block.outgrown.grown().layers(0, 0, slab.end[0]));
        if (block.outgrown.empty() || rows.empty()) return Stiffest{};
        return stiffest_of(block.patch, block.make_operator(domain.law), block.arrays[end], rows,
                           scratch);
      });
  co_await domain.all.highest(found.rate).reduce();
  dt_p = step_for_rate(domain.options, found.rate);
}

void add_roughness(Domain &domain, const Slot &temperature, Stability &out) {
  const Range &bounds = domain.global.bounds;
  const double margin = kNearness * bounds.width();
  Roughness &found = out.roughness;
  found = domain.team.merge_over_slabs<Roughness>([&](size_t n, const Box &slab, double *) {
    const Block &block = *domain.blocks[n];
    return read_in_bands<Roughness>(block, slab, [&](const Box &band, const double *open) {
      return measure_roughness(block.patch.layout, block.arrays[temperature], open,
                               {bounds.low + margin, bounds.high - margin}, band);
    });
  });
  domain.all.highest(found.curvature).highest(found.kink).sum(found.outlying_cells);
}

void add_density_step(Domain &domain) {
  GlobalState &global = domain.global;
  global.density_step = 1;
  if (global.highest_q_weight <= kDensityStep * global.lowest_q_weight ||
      (domain.options.bounds == 0 && domain.law.q_coefficient == 0))
    return;
  global.density_step = domain.team.highest_over_slabs(1, [](const Block &block, const Box &slab) {
    return greatest_ratio(block.patch.layout, block.medium.q_weight, block.medium.open, slab);
  });
  domain.all.highest(global.density_step);
}

void locate_stiffest_cell(Domain &domain, const Stability &stability) {
  domain.stats.dt_p = stability.dt_p;
  domain.global.stiffest_cell = stability.stiffest_cell;
  domain.all.lowest(domain.global.stiffest_cell);
}

Routine report_stiffest_cell(Domain &domain) {
  if (domain.all.has_variables()) co_await domain.all.reduce();
  const double key = domain.global.stiffest_cell;
  const double base = index_base(domain.global.ndim);
  domain.stats.dt_cell1 = std::fmod(key, base);
  domain.stats.dt_cell2 = std::fmod(std::floor(key / base), base);
  domain.stats.dt_cell3 = std::floor(key / (base * base));
}

}  // namespace rklc
