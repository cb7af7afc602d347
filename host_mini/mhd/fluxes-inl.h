// From the cells of a tile to the fluxes through its faces, a row at a time.
#if defined(MINI_MHD_FLUXES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MINI_MHD_FLUXES_INL_H
#undef MINI_MHD_FLUXES_INL_H
#else
#define MINI_MHD_FLUXES_INL_H
#endif

#include "mhd/riemann-inl.h"
#include "mhd/sweep.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {

// The cells first <= i < last of row (j, k), all counted from the tile's corner.
struct Row {
  int first, last, j, k;
};

struct Tile {
  // Where a ring holds the cell that is some steps along an axis from the row's cell 0.
  template <class Rows>
  static double *at(const Rows &ring, const Row &row, int axis = 0, int steps = 0) {
    return ring.row(row.j + (axis == 1 ? steps : 0), row.k + (axis == 2 ? steps : 0)) +
           (axis == 0 ? steps : 0);
  }

  // Where the block's fields hold the row's cell 0.
  std::ptrdiff_t index(const Row &row) const {
    return stage.state.density.index(corner[0], corner[1] + row.j, corner[2] + row.k);
  }

  const Stage &stage;
  const Mesh &mesh;
  Workspace &work;
  Index3 corner;
  // Rows of the block's fields that later passes will need. The Riemann solvers of each axis fetch
  // some of them from memory, which hides the wait behind their arithmetic.
  static constexpr int kUpcoming = 14;
  std::array<std::array<const double *, kUpcoming>, 3> upcoming{};
};

HWY_INLINE Real get(const double *cell, int variable) { return load(cell + variable * kRowPitch); }
HWY_INLINE void put(Real value, double *cell, int variable) {
  store(value, cell + variable * kRowPitch);
}
HWY_INLINE Gas get(const double *cell) {
  Gas gas;
  MINI_EACH_VARIABLE(v) gas[v] = get(cell, v);
  return gas;
}

template <int Dims, bool Corrector>
HWY_NOINLINE void read_cells(const Tile &tile, Row row) {
  const IdealGas eos(tile.stage.state.gamma);
  const Fields input = tile.stage.input;
  const std::ptrdiff_t index = tile.index(row);
  double *cells = Tile::at(tile.work.cells, row);
  for (int i = row.first; i < row.last; i += kLanes) {
    Gas w = load(input, index + i);
    if (!Corrector) w = eos.primitive(w);
    put(hn::IfThenElseZero(w[kDensity] > all(0), all(1)), cells + i, kSecondOrder);
    w[kDensity] = hn::Abs(w[kDensity]);
    MINI_EACH_VARIABLE(v) put(w[v], cells + i, v);
    HWY_UNROLL(3) for (int c = 0; c < 3; ++c) {
      const int a = (c + 1) % 3, b = (c + 2) % 3;
      if (a >= Dims || b >= Dims) continue;
      put(w[kVelocity + b] * w[kField + a] - w[kVelocity + a] * w[kField + b], cells + i,
          kCellEmf + c);
    }
  }
}

// HLLD lets a strong shock that lies along the grid grow a carbuncle (Quirk 1994), so the faces of
// its cells take HLL. Strong means a threefold pressure and a supersonic compression.
template <int Dims>
HWY_NOINLINE void mark_shocks(const Tile &tile, Row row) {
  double *cells = Tile::at(tile.work.cells, row);
  const double *below[Dims], *above[Dims];
  for (int d = 0; d < Dims; ++d) {
    below[d] = Tile::at(tile.work.cells, row, d, -1);
    above[d] = Tile::at(tile.work.cells, row, d, 1);
  }
  for (int i = row.first; i < row.last; i += kLanes) {
    Mask hll = get(cells + i, kSecondOrder) == all(0);
    for (int d = 0; Dims > 1 && d < Dims; ++d) {
      const Real p0 = get(below[d] + i, kPressure), p1 = get(above[d] + i, kPressure);
      const Real ahead = hn::Min(p0, p1);
      const Mask steep = hn::Max(p0, p1) > all(3) * ahead;
      if (HWY_LIKELY(!any(steep))) continue;
      const Real closing = get(below[d] + i, kVelocity + d) - get(above[d] + i, kVelocity + d);
      const Real ram = get(cells + i, kDensity) * closing * hn::Abs(closing);
      hll = hn::Or(hll, hn::And(steep, ram > ahead));
    }
    put(hn::IfThenElseZero(hll, all(1)), cells + i, kUseHll);
  }
}

// The states on a cell's two faces, with van Leer's harmonic mean of the differences as the slope.
template <int Axis>
HWY_NOINLINE void reconstruct(const Tile &tile, Row row) {
  const double *cells = Tile::at(tile.work.cells, row);
  const double *below = Tile::at(tile.work.cells, row, Axis, -1);
  const double *above = Tile::at(tile.work.cells, row, Axis, 1);
  double *low = Tile::at(tile.work.low_states, row);
  double *high = Tile::at(tile.work.high_states[Axis], row);
  for (int i = row.first; i < row.last; i += kLanes) {
    const Real second_order = get(cells + i, kSecondOrder);
    MINI_EACH_VARIABLE(v) {
      if (v == kField + Axis) continue;
      const Real w = get(cells + i, v), a = w - get(below + i, v), b = get(above + i, v) - w;
      const Real product = a * b * second_order;
      const Real half_slope = hn::IfThenElseZero(product > all(0), product / (a + b));
      put(w - half_slope, low + i, v);
      put(w + half_slope, high + i, v);
    }
  }
}

// The variable that a Riemann solver along an axis sees in place v.
constexpr int turned(int v, int axis) {
  if (v == kDensity || v == kEnergy) return v;
  const int vector = v >= kField ? kField : kVelocity;
  return vector + (v - vector + axis) % 3;
}

template <int Axis>
HWY_INLINE Gas turned_state(const double *state, const double *normal_field) {
  Gas w;
  MINI_EACH_VARIABLE(v) w[v] = v == kField ? load(normal_field) : get(state, turned(v, Axis));
  return w;
}

// Four values of a Riemann problem, kept from one loop to the next in the given slot.
template <class Four>
HWY_INLINE void keep(const Four &four, double *waves, int slot) {
  const auto &[a, b, c, d] = four;
  put(a, waves, 4 * slot);
  put(b, waves, 4 * slot + 1);
  put(c, waves, 4 * slot + 2);
  put(d, waves, 4 * slot + 3);
}
template <class Four>
HWY_INLINE Four kept(const double *waves, int slot) {
  const double *first = waves + 4 * slot * kRowPitch;
  return {get(first, 0), get(first, 1), get(first, 2), get(first, 3)};
}

// The fluxes through the low faces of a row's cells.
template <int Axis>
HWY_NOINLINE void solve_faces(const Tile &tile, Row row) {
  const IdealGas eos(tile.stage.state.gamma);
  const Workspace &work = tile.work;
  const double *below = Tile::at(work.cells, row, Axis, -1), *above = Tile::at(work.cells, row);
  const bool sloped = tile.stage.corrector;
  const double *left = sloped ? Tile::at(work.high_states[Axis], row, Axis, -1) : below;
  const double *right = sloped ? Tile::at(work.low_states, row) : above;
  const std::ptrdiff_t index = tile.index(row);
  const double *normal = tile.stage.input.face[Axis] + index;
  double *fluxes = Tile::at(work.fluxes, row) + Axis * kVariables * kRowPitch;
  double *waves = Tile::at(work.waves, row);
  const auto l = [&](int i) HWY_ATTR { return turned_state<Axis>(left + i, normal + i); };
  const auto r = [&](int i) HWY_ATTR { return turned_state<Axis>(right + i, normal + i); };
  // The upwind side is chosen smoothly below a Courant number of 1e-3, so noise cannot flip it.
  const double sharpness = 1024 * tile.stage.dt / tile.mesh.width(Axis);

  // Short loops, since one long chain of roots and divisions would leave the processor idle.
  for (int i = row.first; i < row.last; i += kLanes) {
    store(fastest_speed(eos, l(i), r(i)), waves + i);
  }
  for (int i = row.first; i < row.last; i += kLanes) {
    keep(wave_fan(l(i), r(i), load(waves + i)), waves + i, 0);
  }
  for (int i = row.first; i < row.last; i += kLanes) {
    const Fan fan = kept<Fan>(waves + i, 0);
    keep(fast_jump(l(i), fan.left, fan.contact), waves + i, 1);
    keep(fast_jump(r(i), fan.right, fan.contact), waves + i, 2);
  }
  for (int i = row.first; i < row.last; i += kLanes) {
    if ((i - row.first) % kRowMargin == 0) {
      HWY_UNROLL(14) for (const double *field : tile.upcoming[Axis]) {
        __builtin_prefetch(field + index + i, 0, 2);
      }
    }
    const Gas flux = hlld_flux(eos, l(i), r(i), kept<Fan>(waves + i, 0), kept<Jump>(waves + i, 1),
                               kept<Jump>(waves + i, 2));
    MINI_EACH_VARIABLE(v) {
      if (v != kField) put(flux[v], fluxes + i, turned(v, Axis));
    }
  }
  for (int i = row.first; i < row.last; i += kLanes) {
    const Mask hll = get(below + i, kUseHll) + get(above + i, kUseHll) > all(0);
    if (HWY_UNLIKELY(any(hll))) {
      const Gas flux = hll_flux(eos, l(i), r(i), kept<Fan>(waves + i, 0));
      MINI_EACH_VARIABLE(v) {
        put(choose(hll, flux[v], get(fluxes + i, turned(v, Axis))), fluxes + i, turned(v, Axis));
      }
    }
    const Real bias = all(sharpness) * get(fluxes + i, kDensity) /
                      (get(left + i, kDensity) + get(right + i, kDensity));
    put(hn::Min(hn::Max(bias, all(-0.5)), all(0.5)), fluxes + i, kField + Axis);
  }
}

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
