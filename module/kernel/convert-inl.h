// What the host's values mean for one vector of cells: the table of physics/heat_capacity.h.
#if defined(RKLC_CONVERT_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_CONVERT_INL
#undef RKLC_CONVERT_INL
#else
#define RKLC_CONVERT_INL
#endif

#include <cmath>
#include <limits>

#include "kernel/convert.h"
#include "kernel/vector-inl.h"
#include "rklcond.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// A smaller factor on phi counts as this. The flux formula takes the cube of q, and divides by it.
constexpr double kLeastPhiFactor = 1e-30;

// A vector of a tile's cells. The last of a row may hold fewer than kLanes of them, which is
// kPartial; its other lanes read as 1.
template <bool kPartial>
struct TileVector {
  SIMD_INLINE ptrdiff_t offset(ptrdiff_t pitch) const { return row * pitch + i; }
  SIMD_INLINE Mask inside() const { return within(kPartial ? count - i : kLanes); }

  SIMD_INLINE Vec read(const HostRows &rows) const {
    const double *const first = rows.first + offset(rows.pitch);
    fetch_ahead(first + rows.ahead);
    if constexpr (!kPartial) return load(first);
    double lanes[kLanes];
    for (int n = 0; n < kLanes; ++n) lanes[n] = i + n < count ? first[n] : 1;
    return load(lanes);
  }
  SIMD_INLINE Vec read_or_zero(const HostRows &rows) const { return rows ? read(rows) : zero(); }

  SIMD_INLINE void write(Vec values, double *first) const {
    if constexpr (!kPartial) return store(values, first);
    double lanes[kLanes];
    store(values, lanes);
    for (int n = 0; n < kLanes; ++n) {
      if (i + n < count) first[n] = lanes[n];
    }
  }

  // Leaves alone the cells whose value is NaN.
  SIMD_INLINE void write_numbers(Vec values, double *first) const {
    double lanes[kLanes];
    store(values, lanes);
    for (int n = 0; n < kLanes; ++n) {
      if (i + n < count && !std::isnan(lanes[n])) first[n] = lanes[n];
    }
  }

  int i, row, count;
};

// Calls work.on(vector) for each vector of a tile, in memory order.
template <class Work>
SIMD_INLINE void for_each_vector(int count, int rows, Work &work) {
  for (int row = 0; row < rows; ++row) {
    int i = 0;
    for (; i + kLanes <= count; i += kLanes) work.on(TileVector<false>{i, row, count});
    if (i < count) work.on(TileVector<true>{i, row, count});
  }
}

SIMD_INLINE Mask positive_and_finite(Vec x) {
  return And(x >= splat(std::numeric_limits<double>::min()), x < splat(kInfinity));
}

SIMD_INLINE Mask finite_from_zero(Vec x) { return And(x >= zero(), x < splat(kInfinity)); }

SIMD_INLINE Vec squared_length(const Vec (&v)[3]) {
  return MulAdd(v[2], v[2], MulAdd(v[1], v[1], v[0] * v[0]));
}

struct GasVector {
  Vec temperature, capacity, q_weight, kappa_factor, half_b[3];
  Vec fall;   // see HostSummary::least_fall
  Mask good;  // the values are physical
  Mask lost;  // the internal energy is lost in the rounding of the total, and all else is finite
  Mask null;  // B = 0
};

// Ideal gas of one mean mass. A diffusing energy is the pressure of one whose density is 1.
template <bool kOptional, class Cells>
SIMD_INLINE GasVector plain_gas(const Cells &cells, const HostTile &host, const EnergyForm &form,
                                bool magnetised) {
  const Mask none = within(0);
  const bool diffuses = kOptional && form.diffuses, velocities = kOptional && form.velocities;
  const bool total_per_mass = kOptional && form.total() && !form.per_volume;
  const Vec density = diffuses ? splat(1) : cells.read(host.density);
  const Vec bound_energy = cells.read(host.energy);
  GasVector gas{zero(),
                density,
                density,
                splat(1),
                {zero(), zero(), zero()},
                splat(kInfinity),
                positive_and_finite(density),
                none,
                none};
  Vec energy = bound_energy;
  if (form.total()) {
    const Vec motion[3] = {cells.read_or_zero(host.motion[0]), cells.read_or_zero(host.motion[1]),
                           cells.read_or_zero(host.motion[2])};
    Vec twice_kinetic = squared_length(motion);
    if (!velocities) twice_kinetic = twice_kinetic / density;
    if (!velocities && total_per_mass) twice_kinetic = twice_kinetic / density;
    if (velocities && !total_per_mass) twice_kinetic = twice_kinetic * density;
    energy = NegMulAdd(splat(0.5), twice_kinetic, energy);
  }
  if (magnetised) {
    Vec b[3] = {cells.read_or_zero(host.field[0]), cells.read_or_zero(host.field[1]),
                cells.read_or_zero(host.field[2])};
    Vec square = squared_length(b);
    energy =
        NegMulAdd(splat(form.magnetic_factor), total_per_mass ? square / density : square, energy);
    if constexpr (kOptional) {
      for (int d = 0; d < 3; ++d) {
        if (host.background[d]) b[d] = b[d] + cells.read(host.background[d]);
      }
      square = squared_length(b);
    }
    gas.null = square < splat(std::numeric_limits<double>::min());
    const Vec scale = IfThenZeroElse(gas.null, splat(0.5) / Sqrt(square));
    for (int d = 0; d < 3; ++d) gas.half_b[d] = b[d] * scale;
    gas.good = And(gas.good, square < splat(kInfinity));
  }
  if (form.total()) {
    gas.lost = And(And(gas.good, positive_and_finite(bound_energy)),
                   Abs(energy) <= splat(form.lost_share) * bound_energy);
  }
  gas.temperature = splat(form.to_temperature) * (form.per_volume ? energy / density : energy);
  const Mask has_temperature =
      diffuses ? finite_from_zero(gas.temperature) : positive_and_finite(gas.temperature);
  gas.good = AndNot(gas.lost, And(gas.good, has_temperature));
  return gas;
}

// The mean mass or the host's own equation of state, the two factors, and a second energy.
template <class Cells>
SIMD_INLINE void apply_optional_fields(const Cells &cells, const HostTile &host,
                                       const EnergyForm &form, GasVector &gas) {
  if (host.mean_mass || host.temperature) {
    Vec ratio;  // theta / T
    if (host.mean_mass) {
      const Vec mu = cells.read(host.mean_mass);
      ratio = splat(1) / mu;
      gas.temperature = gas.temperature * mu;
      gas.capacity = gas.capacity * ratio;
    } else {
      const Vec temperature = cells.read(host.temperature);
      const Vec capacity = cells.read(host.heat_capacity) * splat(form.capacity_scale);
      ratio = gas.temperature / temperature;
      gas.fall = gas.capacity * ratio / capacity;
      gas.temperature = temperature;
      gas.capacity = capacity;
    }
    gas.q_weight = gas.q_weight * ratio * Sqrt(ratio);
    gas.good =
        And(And(gas.good, positive_and_finite(gas.temperature)), positive_and_finite(gas.capacity));
  }
  if (host.phi_factor) {
    const Vec factor = cells.read(host.phi_factor);
    gas.q_weight = gas.q_weight * Max(factor, splat(kLeastPhiFactor));
    gas.good = And(gas.good, finite_from_zero(factor));
  }
  if (host.kappa_factor) {
    gas.kappa_factor = cells.read(host.kappa_factor);
    gas.good = And(gas.good, finite_from_zero(gas.kappa_factor));
  }
  if (host.second_energy)
    gas.good = And(gas.good, Abs(cells.read(host.second_energy)) < splat(kInfinity));
  gas.good = And(gas.good, positive_and_finite(gas.q_weight));
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
