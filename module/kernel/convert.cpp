// The loops over a tile that read the host's gas, and that update its energy.
#define SIMD_SOURCE "kernel/convert.cpp"
#include "kernel/dispatch.h"

#include "kernel/convert-inl.h"
#include "kernel/range-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// kOptional says whether any optional field is bound, or the energy has one of the rarer forms.
template <bool kOptional>
struct Conversion {
  template <class Cells>
  SIMD_INLINE void on(const Cells &cells) {
    GasVector gas = plain_gas<kOptional>(cells, host, form, to.half_b[0] != nullptr);
    Mask open = cells.inside();
    Mask insulating = within(0);
    if constexpr (kOptional) {
      apply_optional_fields(cells, host, form, gas);
      if (host.cell_kind) {
        const Vec kind = cells.read(host.cell_kind);
        const Mask held = And(open, kind == splat(RKLC_CELL_HELD));
        insulating = kind == splat(RKLC_CELL_INSULATING);
        gas.good = And(gas.good, Or(held, kind == splat(RKLC_CELL_GAS)));
        gas.capacity = IfThenElse(held, splat(kInfinity), gas.capacity);
        gas.fall = IfThenElse(held, splat(kInfinity), gas.fall);
        found.has_held = found.has_held || any(And(held, gas.good));
      }
    }
    const Mask closed = AndNot(gas.good, open);
    if (SIMD_UNLIKELY(any(closed))) {
      const Mask left_out = AndNot(insulating, closed), bad = AndNot(gas.lost, left_out);
      if (!leave_out_bad && first_bad < 0 && any(bad))
        first_bad = cells.offset(cells.count) + first_lane(bad);
      found.left_out += total(IfThenElseZero(left_out, splat(1)));
      found.has_insulating = true;
      open = And(open, gas.good);
      gas.temperature = IfThenElse(closed, splat(kInsulatingMark), gas.temperature);
      gas.capacity = IfThenElse(closed, splat(kInfinity), gas.capacity);
      gas.kappa_factor = IfThenZeroElse(closed, gas.kappa_factor);
      for (Vec &b : gas.half_b) b = IfThenZeroElse(closed, b);
    }
    keep(gas, cells.offset(to.pitch));
    nulls = Or(nulls, And(open, gas.null));
    temperatures.include(open, gas.temperature);
    capacities.include(open, gas.capacity);
    if constexpr (kOptional) {
      q_weights.include(open, gas.q_weight);
      factors.include(open, gas.kappa_factor);
      falls.include(open, gas.fall);
    }
  }

  SIMD_INLINE void keep(Vec values, double *cell) const {
    fetch_ahead(cell + to.ahead);
    store(values, cell);
  }

  SIMD_INLINE void keep(const GasVector &gas, ptrdiff_t at) const {
    keep(gas.temperature, to.temperature + at);
    keep(gas.capacity, to.capacity + at);
    if (to.half_b[0] != nullptr) {
      for (int d = 0; d < 3; ++d) keep(gas.half_b[d], to.half_b[d] + at);
    }
    if (kOptional && to.q_weight != nullptr) keep(gas.q_weight, to.q_weight + at);
    if (kOptional && to.kappa_factor != nullptr) keep(gas.kappa_factor, to.kappa_factor + at);
  }

  const HostTile &host;
  const EnergyForm form;
  const bool leave_out_bad;
  const GasRows to;
  VectorRange temperatures, capacities, q_weights, factors, falls;
  Mask nulls;
  HostSummary found{};
  ptrdiff_t first_bad = -1;
};

template <bool kOptional>
SIMD_NOINLINE ptrdiff_t convert(const HostTile &host, const EnergyForm &form, bool leave_out_bad,
                                const GasRows &to, HostSummary &summary) {
  const HostTile copy = host;  // which no store can change
  const VectorRange empty = empty_range();
  Conversion<kOptional> work{copy,  form,  leave_out_bad, to,    empty,
                             empty, empty, empty,         empty, within(0)};
  for_each_vector(host.count, host.rows, work);
  HostSummary &found = work.found;
  found.temperature = work.temperatures.range();
  found.lowest_capacity = lowest(work.capacities.low);
  found.lowest_q_weight = kOptional ? lowest(work.q_weights.low) : found.lowest_capacity;
  found.highest_q_weight = highest(kOptional ? work.q_weights.high : work.capacities.high);
  if (found.temperature.high >= 0)
    found.highest_kappa_factor = kOptional ? highest(work.factors.high) : 1;
  if constexpr (kOptional) found.least_fall = lowest(work.falls.low);
  found.has_nulls = any(work.nulls);
  summary.merge(found);
  return work.first_bad;
}

ptrdiff_t convert_entry(const HostTile &host, const EnergyForm &form, bool leave_out_bad,
                        const GasRows &to, HostSummary &summary) {
  const bool optional = to.q_weight != nullptr || to.kappa_factor != nullptr ||
                        host.background[0] || host.background[1] || host.background[2] ||
                        host.second_energy || form.velocities || form.diffuses ||
                        (form.total() && !form.per_volume);
  return optional ? convert<true>(host, form, leave_out_bad, to, summary)
                  : convert<false>(host, form, leave_out_bad, to, summary);
}

struct Update {
  SIMD_INLINE Vec read(const double *cell) const {
    fetch_ahead(cell + tile.spacing.ahead);
    return load(cell);
  }

  template <class Cells>
  SIMD_INLINE void on(const Cells &cells) const {
    const ptrdiff_t at = cells.offset(tile.spacing.pitch);
    const Vec energy = cells.read(tile.energy), to = read(tile.to + at);
    const bool needs_capacity = form.per_volume || tile.density || tile.has_fixed;
    const Vec capacity = needs_capacity ? read(tile.capacity + at) : zero();
    const Vec weight = form.per_volume ? capacity
                       : tile.density  ? capacity / cells.read(tile.density)
                                       : splat(1);
    Vec change = (to - read(tile.from + at)) * splat(per_temperature) * weight;
    if (form.total() && tile.ideal_gas) {
      // A cell that cools into the rounding of its total energy keeps half of that margin, so that
      // the host still finds a positive pressure in it.
      const Vec shortfall =
          splat(0.5 * form.lost_share) * energy - to * splat(per_temperature) * weight;
      change = IfThenElse(And(shortfall > zero(), to > zero()), change + shortfall, change);
    }
    double *const result = tile.result + cells.offset(tile.result_pitch);
    const Mask fixed = tile.has_fixed ? capacity == splat(kInfinity) : within(0);
    if (SIMD_LIKELY(!any(fixed))) return cells.write(energy + change, result);
    const Vec marked =
        IfThenElse(fixed, splat(std::numeric_limits<double>::quiet_NaN()), energy + change);
    result == tile.energy.first + cells.offset(tile.energy.pitch)
        ? cells.write_numbers(marked, result)
        : cells.write(marked, result);
  }

  const EnergyUpdate tile;
  const EnergyForm form;
  const double per_temperature = 1 / form.to_temperature;
};

void update_entry(const EnergyUpdate &update, const EnergyForm &form) {
  const Update work{update, form};
  for_each_vector(update.count, update.rows, work);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(convert_entry);
SIMD_EXPORT(update_entry);

ptrdiff_t convert_tile(const HostTile &host, const EnergyForm &form, bool leave_out_bad,
                       const GasRows &gas, HostSummary &summary) {
  return SIMD_DISPATCH(convert_entry)(host, form, leave_out_bad, gas, summary);
}

void update_energy(const EnergyUpdate &update, const EnergyForm &form) {
  SIMD_DISPATCH(update_entry)(update, form);
}

}  // namespace rklc
#endif
