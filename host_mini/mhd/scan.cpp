#include "mhd/scan.h"

#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mhd/scan.cpp"
#include <hwy/foreach_target.h>

#include "mhd/gas-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {
namespace {

HWY_INLINE Mask disturbed(const State &state, const Fields &fields, std::ptrdiff_t index) {
  const Real rounding = all(4 * std::numeric_limits<double>::epsilon());
  const Gas u = load(fields, index);
  const Real field = hn::Abs(u[kField]) + hn::Abs(u[kField + 1]) + hn::Abs(u[kField + 2]);
  // On a cylindrical grid a uniform B_R or B_phi exerts a force.
  Real field_change =
      state.mesh.cylindrical() ? hn::Abs(u[kField]) + hn::Abs(u[kField + 2]) : all(0);
  Real density_change = all(0), energy_change = all(0);
  for (int d = 0; d < state.mesh.ndim(); ++d) {
    const Gas below = load(fields, index - state.density.stride()[d]);
    density_change += hn::Abs(u[kDensity] - below[kDensity]);
    energy_change += hn::Abs(u[kEnergy] - below[kEnergy]);
    HWY_UNROLL(3)
    for (int v = kField; v < kVariables; ++v) field_change += hn::Abs(u[v] - below[v]);
  }
  const Real density = rounding * u[kDensity], energy = rounding * u[kEnergy];
  return hn::Not(hn::And(
      hn::And(density_change <= density, energy_change <= energy),
      hn::And(field_change <= rounding * field, dot(u, kMomentum, kMomentum) <= density * energy)));
}

// Whether a vector of cells is the same as the one before it, as it is in undisturbed gas.
HWY_INLINE bool repeats(const Fields &fields, std::ptrdiff_t index) {
  MINI_EACH_VARIABLE(v) {
    const double *cells = fields.cell[v] + index;
    if (!hn::AllTrue(Tag(), load(cells) == load(cells - kLanes))) return false;
  }
  return true;
}

}  // namespace

void find_disturbance(const State &state, const Fields &fields, Box &box) {
  const Index3 end = Box{{}, state.mesh.cells()}.grown(1, state.mesh.ndim()).end;
  for (int k = 0; k < end[2]; ++k) {
    for (int j = 0; j < end[1]; ++j) {
      const std::ptrdiff_t row = state.density.index(0, j, k);
      for (int i = 0; i < end[0]; i += kLanes) {
        // Cells that the box already covers cannot change it.
        if (i >= box.begin[0] && box.has_row(j, k)) i = std::max(i, box.end[0]);
        for_each_lane(disturbed(state, fields, row + i), end[0] - i, [&](int lane) {
          box.cover({i + lane, j, k});
        });
      }
    }
  }
}

void find_signals(const State &state, const Fields &fields, Signals &signals) {
  const IdealGas eos(state.gamma);
  const Mesh &mesh = state.mesh;
  const Index3 n = mesh.cells();
  const int ndim = mesh.ndim();
  const Vec3 per_width{1 / mesh.width(0), 1 / mesh.width(1), 1 / mesh.width(2)};
  Real fastest = all(0);
  for (int k = 0; k < n[2]; ++k) {
    for (int j = 0; j < n[1]; ++j) {
      const std::ptrdiff_t row = state.density.index(0, j, k);
      for (int i = 0; i < n[0]; i += kLanes) {
        if (i > 0 && repeats(fields, row + i)) continue;
        const Gas w = eos.primitive(load(fields, row + i));
        const Real half_volume = all(0.5) * (all(1) / w[kDensity]);
        Real rate = all(0);
        HWY_UNROLL(3) for (int d = 0; d < 3; ++d) {
          if (d >= ndim) break;
          const Real fast = hn::Sqrt(eos.fast_modulus(w, d) * half_volume);
          rate += (hn::Abs(w[kVelocity + d]) + fast) * all(per_width[d]);
        }
        const Mask valid = hn::And(hn::And(w[kDensity] > all(0), w[kPressure] > all(0)),
                                   hn::IsFinite(rate + w[kDensity]));
        for_each_lane(hn::Not(valid), n[0] - i, [&](int lane) {
          if (!signals.invalid) signals.invalid = Index3{i + lane, j, k};
        });
        if (n[0] - i < kLanes) rate = hn::IfThenElseZero(hn::FirstN(Tag(), n[0] - i), rate);
        fastest = hn::Max(fastest, rate);
      }
    }
  }
  signals.rate = hn::GetLane(hn::MaxOfLanes(Tag(), fastest));
}

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mini {

HWY_EXPORT(find_disturbance);
HWY_EXPORT(find_signals);

Signals scan_signals(const State &state, const Fields &fields) {
  Signals signals;
  HWY_DYNAMIC_DISPATCH(find_signals)(state, fields, signals);
  return signals;
}

Box scan_disturbance(const State &state, const Fields &fields) {
  Box box;
  HWY_DYNAMIC_DISPATCH(find_disturbance)(state, fields, box);
  return box;
}

std::optional<Fault> find_threaded_wall(const State &state) {
  constexpr double kNegligible = 1e-20;  // as a share of the cell's energy
  const Mesh &mesh = state.mesh;
  std::optional<Fault> fault;
  for (int d = 0; d < mesh.ndim(); ++d) {
    for (int side = 0; side < 2; ++side) {
      const Boundary kind = mesh.spec().boundary[d][side];
      const bool closed = kind == Boundary::kWall || kind == Boundary::kAxis;
      if (!closed || mesh.neighbour(d, side) != MPI_PROC_NULL) continue;
      const Box layer = Box{{}, mesh.cells()}.layers(d, side * (mesh.cells()[d] - 1), 1);
      for_each_index(layer.begin, layer.end, [&](int i, int j, int k) {
        const double normal = (&state.face_field[d](i, j, k))[side * state.density.stride()[d]];
        if (!fault && normal * normal > kNegligible * std::abs(state.energy(i, j, k))) {
          fault = {{i, j, k},
                   "the magnetic field threads a wall or the axis",
                   "turn the field along it, or choose another boundary"};
        }
      });
    }
  }
  return fault;
}

}  // namespace mini
#endif
