// From the fluxes of a tile to its new face fields and cells, a row at a time.
#if defined(MINI_MHD_UPDATE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MINI_MHD_UPDATE_INL_H
#undef MINI_MHD_UPDATE_INL_H
#else
#define MINI_MHD_UPDATE_INL_H
#endif

#include "mhd/fluxes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {

// The electric field on the low edges along axis C: the mean of the four faces that meet there,
// each carried to the edge with the gradient of its upwind cell. This is E^c of Gardiner & Stone
// (2005), J. Comput. Phys. 205, 509. A face's bias runs from 1/2 (flow from below) to -1/2.
template <int C>
HWY_NOINLINE void edge_fields(const Tile &tile, Row row) {
  constexpr int kA = (C + 1) % 3, kB = (C + 2) % 3;
  constexpr int kAlongA = kA * kVariables + kField, kAlongB = kB * kVariables + kField;
  const Workspace &work = tile.work;
  // The digits say whether a cell or face is below (0) or above (1) the edge along A and B.
  const double *c11 = Tile::at(work.cells, row), *c01 = Tile::at(work.cells, row, kA, -1);
  const double *c10 = Tile::at(work.cells, row, kB, -1);
  const double *c00 = work.cells.row(row.j - (C != 1), row.k - (C != 2)) - (C != 0);
  const double *above = Tile::at(work.fluxes, row);
  const double *below_a = Tile::at(work.fluxes, row, kA, -1);
  const double *below_b = Tile::at(work.fluxes, row, kB, -1);
  double *edges = Tile::at(work.edges, row);
  const auto upwind = [](Real bias, Real low, Real high)
                          HWY_ATTR { return all(0.5) * (low + high) + bias * (low - high); };
  for (int i = row.first; i < row.last; i += kLanes) {
    const Real e00 = get(c00 + i, kCellEmf + C), e01 = get(c01 + i, kCellEmf + C);
    const Real e10 = get(c10 + i, kCellEmf + C), e11 = get(c11 + i, kCellEmf + C);
    const Real a0 = hn::Neg(get(below_b + i, kAlongA + kB));
    const Real a1 = hn::Neg(get(above + i, kAlongA + kB));
    const Real b0 = get(below_a + i, kAlongB + kA), b1 = get(above + i, kAlongB + kA);
    const Real from_a = (a0 + upwind(get(below_b + i, kAlongA + kA), b0 - e00, b1 - e10)) +
                        (a1 + upwind(get(above + i, kAlongA + kA), b0 - e01, b1 - e11));
    const Real from_b = (b0 + upwind(get(below_a + i, kAlongB + kB), a0 - e00, a1 - e01)) +
                        (b1 + upwind(get(above + i, kAlongB + kB), a0 - e10, a1 - e11));
    put(all(0.25) * (from_a + from_b), edges + i, C);
  }
}

// dB/dt = -curl E on the low faces along an axis.
template <int Dims, int Axis>
HWY_NOINLINE void update_faces(const Tile &tile, Row row) {
  constexpr int kP = (Axis + 1) % 3, kQ = (Axis + 2) % 3;
  const double *start = tile.stage.start.face[Axis] + tile.index(row);
  double *output = tile.stage.output.face[Axis] + tile.index(row);
  const double *edges = Tile::at(tile.work.edges, row);
  const double *next_p = Tile::at(tile.work.edges, row, kP, 1);
  const double *next_q = Tile::at(tile.work.edges, row, kQ, 1);
  const double *curvature = tile.work.curvature.data() + tile.corner[0];
  const bool ring = tile.mesh.cylindrical() && kQ == 0;
  const Real rate_p = all(tile.stage.dt / tile.mesh.width(kP));
  const Real rate_q = all(tile.stage.dt / tile.mesh.width(kQ));
  for (int i = row.first; i < row.last; i += kLanes) {
    Real change = all(0);
    if (kP < Dims) change = rate_p * (get(edges + i, kQ) - get(next_p + i, kQ));
    if (kQ < Dims) {
      const Real low = get(edges + i, kP), high = get(next_q + i, kP);
      Real difference = high - low;
      if (ring) difference += load(curvature + i) * (high + low);
      change += rate_q * difference;
    }
    store(load(start + i) + change, output + i);
  }
}

// What the radial part of dR div F has beyond F+ - F-, with h = dR / 2R. The forms conserve mass,
// energy, angular momentum and toroidal flux, and balance a uniform pressure.
HWY_INLINE Gas cylindrical_terms(Real h, const Gas &low, const Gas &high, const Gas &w) {
  constexpr int kPhi = 2;
  Gas terms;
  MINI_EACH_VARIABLE(v) terms[v] = h * (high[v] + low[v]);
  const Real hoop = total_pressure(w) + w[kDensity] * w[kVelocity + kPhi] * w[kVelocity + kPhi] -
                    w[kField + kPhi] * w[kField + kPhi];
  terms[kMomentum] = h * (high[kMomentum] + low[kMomentum] - all(2) * hoop);
  terms[kMomentum + kPhi] =
      all(2) * terms[kMomentum + kPhi] + h * h * (high[kMomentum + kPhi] - low[kMomentum + kPhi]);
  terms[kField + kPhi] = all(0);
  return terms;
}

template <int Dims, bool Corrector>
HWY_NOINLINE void update_cells(const Tile &tile, Row row) {
  const Stage &stage = tile.stage;
  const IdealGas eos(stage.state.gamma);
  const Fields start = stage.start, output = stage.output;
  const std::ptrdiff_t index = tile.index(row);
  const double *cells = Tile::at(tile.work.cells, row), *low = Tile::at(tile.work.fluxes, row);
  const double *curvature = tile.work.curvature.data() + tile.corner[0];
  const bool cylindrical = Dims < 3 && tile.mesh.cylindrical();
  const double *high[Dims];
  double rate[Dims];
  std::ptrdiff_t stride[Dims];
  for (int d = 0; d < Dims; ++d) {
    high[d] = Tile::at(tile.work.fluxes, row, d, 1);
    rate[d] = stage.dt / tile.mesh.width(d);
    stride[d] = stage.state.density.stride()[d];
  }
  const auto staggered = [](int v) { return v >= kField && v < kField + Dims; };

  for (int i = row.first; i < row.last; i += kLanes) {
    Gas u;
    MINI_EACH_VARIABLE(v) {
      if (staggered(v)) {
        const double *face = output.face[v - kField] + index + i;
        u[v] = all(0.5) * (load(face) + load(face + stride[v - kField]));
        continue;
      }
      Real loss = all(rate[0]) * (get(high[0] + i, v) - get(low + i, v));
      HWY_UNROLL(2) for (int d = 1; d < Dims; ++d) {
        const int flux = d * kVariables + v;
        loss += all(rate[d]) * (get(high[d] + i, flux) - get(low + i, flux));
      }
      u[v] = load(start.cell[v] + index + i) - loss;
    }
    if (cylindrical) {
      const Gas terms =
          cylindrical_terms(load(curvature + i), get(low + i), get(high[0] + i), get(cells + i));
      MINI_EACH_VARIABLE(v) {
        if (!staggered(v)) u[v] -= all(rate[0]) * terms[v];
      }
    }

    Gas w = eos.primitive(u);
    const Real least = all((eos.gamma - 1) * kLeastInternalShare) * hn::Abs(u[kEnergy]);
    Mask valid = hn::And(w[kDensity] > all(0), w[kPressure] > least);
    if (Corrector) {
      valid = hn::And(valid, hn::And(w[kDensity] >= all(stage.options.density_floor),
                                     w[kPressure] >= all(stage.options.pressure_floor)));
      for_each_lane(hn::Not(valid), row.last - i, [&](int lane) {
        const Index3 &corner = tile.corner;
        tile.work.failed.push_back({corner[0] + i + lane, corner[1] + row.j, corner[2] + row.k});
      });
      MINI_EACH_VARIABLE(v) {
        if (!staggered(v)) store(u[v], output.cell[v] + index + i);
      }
    } else {
      if (HWY_UNLIKELY(any(hn::Not(valid)))) {
        Gas marked = get(cells + i);
        marked[kDensity] = hn::Neg(marked[kDensity]);
        w = choose(valid, w, marked);
      }
      MINI_EACH_VARIABLE(v) store(w[v], output.cell[v] + index + i);
    }
  }
}

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
