// One stage of a super-step, as a sweep: fluxes, their divergence and the recursion in one pass.
#define SIMD_SOURCE "kernel/stage.cpp"
#include "kernel/dispatch.h"

#include "kernel/stage.h"
#include "kernel/sweep-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

SIMD_INLINE Vec with_sign_of(Vec sign, Vec x) { return Xor(x, And(sign, sign_bit())); }

struct StageJob {
  static constexpr bool kFluxes = true;

  template <Anisotropy kKind, int kDim, int kAxis>
  static SIMD_INLINE Vec on_face(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                                 const Sample &s) {
    const ClassicalFlux<kDim, kKind> classical(s);
    const Vec flux = classical.component(s, kAxis) * s.area;
    if (SIMD_UNLIKELY(!switches.has(Switches::kSaturated))) return flux;
    const auto [low, high] = cells.saturated_fluxes(switches);
    const Vec factor = saturation_factor(classical.magnitude(s) * splat(switches.flux_scale),
                                         low + high, with_sign_of(flux, low - high));
    if (SIMD_LIKELY(!switches.has(Switches::kCapped))) return flux * factor;
    return flux * Min(factor, cells.template ceiling_share<kKind>(s, switches.ceiling));
  }

  // One factor saturates all components, so that the flux stays along the field.
  template <int kDim, Anisotropy kKind>
  static SIMD_INLINE void at_vertex(const Switches &switches, const VertexSample &s,
                                    Vec ceiling_share, Vec (&out)[4]) {
    const ClassicalFlux<kDim, kKind> classical(s);
    Vec factor = splat(1);
    if (SIMD_LIKELY(switches.has(Switches::kSaturated))) {
      const Vec magnitude = classical.magnitude(s);
      Vec excess = dot<kDim>(s.b, s.q_drop);  // becomes the drop of q along the flux
      if constexpr (kKind == Anisotropy::general) {
        excess = MulAdd(classical.aligned, excess,
                        classical.isotropic * dot<kDim>(s.minus_gradient, s.q_drop)) /
                 Max(magnitude, splat(std::numeric_limits<double>::min()));
      } else {
        excess = with_sign_of(classical.aligned, excess);
      }
      factor = Min(saturation_factor(magnitude * splat(switches.flux_scale), s.q_mean,
                                     clamp(excess, Neg(s.q_mean), s.q_mean)),
                   ceiling_share);
    }
    for (int d = 0; d < kDim; ++d) out[d] = (classical.aligned * factor) * s.b[d];
    out[kDim] = classical.isotropic * factor;
  }

  static SIMD_INLINE Vec isotropic(Vec kappa, Vec drop, Vec per_length) {
    return kappa * (drop * per_length);
  }
  static SIMD_INLINE Vec add(Vec a, Vec b) { return a + b; }
  static SIMD_INLINE Vec add_scaled(Vec a, Vec scale, Vec b) { return MulAdd(a, scale, b); }
  static SIMD_INLINE Vec net(Vec low, Vec high) { return low - high; }

  class Cells {
   public:
    SIMD_INLINE Cells(const Frame &frame, const StageJob &job, Band band, unsigned switches)
        : Cells(job.stage, frame.op.capacity, frame.layout.at(0, band.j, band.k), switches) {}

    template <int kDim>
    SIMD_INLINE void fetch(ptrdiff_t i) const {
      fetch_ahead(start_ + i);
      fetch_ahead(next_ + i);
      if (!has(Switches::kSum) || has(Switches::kError)) fetch_ahead(first_rate_or_sum_ + i);
      if (has(Switches::kError)) fetch_ahead(error_ + i);
      fetch_ahead(capacity_ + i);
      if (stage_.kept != Totals::all) return;
      for (int d = 0; d < kDim; ++d) fetch_ahead(stage_.totals[d] + (first_cell_ + i));
    }

    SIMD_INLINE void take(ptrdiff_t i, ptrdiff_t /*end*/, Vec last, Vec inflow) const {
      const Vec rate = inflow / load(capacity_ + i);
      const Vec start = load(start_ + i);
      Vec change = zero(), earlier_change = zero();
      if (SIMD_LIKELY(!has(Switches::kFirst))) {
        if (SIMD_LIKELY(!has(Switches::kSum)))
          change = splat(first_rate_step_) * load(first_rate_or_sum_ + i);
        earlier_change = load(earlier_ + i) - start;
        change = MulAdd(splat(nu_), earlier_change, change);
        change = MulAdd(splat(mu_), last - start, change);
      } else if (!has(Switches::kSum)) {
        store(rate, first_rate_or_sum_ + i);
      }
      change = MulAdd(splat(rate_step_), rate, change);
      store(start + change, next_ + i);
      if (!has(Switches::kError)) return;
      const Vec changes[kStatesInStage] = {change, last - start, earlier_change};
      store(add_states(error_ + i, stage_.in_error, changes), error_ + i);
      if (!has(Switches::kSum)) return;
      const Vec sum = add_states(first_rate_or_sum_ + i, stage_.in_sum, changes);
      store(MulAdd(splat(stage_.start_in_sum), start, sum), first_rate_or_sum_ + i);
    }
    void close(const BandRow & /*row*/) const {}

   private:
    SIMD_INLINE Cells(const Stage &stage, const double *capacity, ptrdiff_t first,
                      unsigned switches)
        : stage_(stage),
          first_cell_(first),
          on_(switches),
          capacity_(opaque(capacity + first)),
          start_(opaque(stage.start + first)),
          earlier_(opaque(stage.earlier + first)),
          next_(opaque(stage.next + first)),
          first_rate_or_sum_(opaque((has(Switches::kSum) ? stage.sum : stage.first_rate) + first)),
          error_(has(Switches::kError) ? opaque(stage.error + first) : nullptr),
          mu_(stage.mu),
          nu_(stage.nu),
          rate_step_(stage.rate_step),
          first_rate_step_(stage.first_rate_step) {}

    SIMD_INLINE bool has(unsigned part) const { return (on_ & part) != 0; }

    SIMD_INLINE Vec add_states(const double *so_far,
                               const std::array<double, kStatesInStage> &weights,
                               const Vec (&changes)[kStatesInStage]) const {
      Vec sum = stage_.starts_sums ? zero() : load(so_far);
      for (int n = kStatesInStage - 1; n >= 0; --n)
        sum = MulAdd(splat(weights[n]), changes[n], sum);
      return sum;
    }

    const Stage &stage_;
    ptrdiff_t first_cell_;
    unsigned on_;
    const double *capacity_, *start_, *earlier_;
    double *next_, *first_rate_or_sum_, *error_;
    double mu_, nu_, rate_step_, first_rate_step_;
  };

  bool in_cache() const { return stage.in_cache; }
  unsigned switches(const Operator &op) const {
    return Switches::needed_by(op) | (stage.first ? Switches::kFirst : 0U) |
           (stage.sum != nullptr ? Switches::kSum : 0U) |
           (stage.error != nullptr ? Switches::kError : 0U);
  }

  SIMD_INLINE bool sets_faces(Band band) const {
    const PerSide<double *> &given = stage.prescribed;
    return given[0][0] != nullptr || given[0][1] != nullptr ||
           (given[1][1] != nullptr && band.j + band.rows == layout.cells[1]) ||
           (given[2][1] != nullptr && band.k + 1 == layout.cells[2]);
  }

  SIMD_INLINE void finish_faces(int axis, Band band, double *flux) const {
    for (int side = 0; side < 2; ++side) {
      if (stage.prescribed[axis][side] != nullptr) copy_side(axis, side, band, flux, true);
      if (stage.surface[axis][side] != nullptr) copy_side(axis, side, band, flux, false);
    }
    if (stage.kept == Totals::none) return;
    if (stage.kept == Totals::beside_held && !band_has(flags, layout, band, kBesideHeld)) return;
    for (int r = 0; r < band.rows; ++r)
      add_to_totals(axis, band.j + r, band.k, flux + r * layout.pitch);
  }

  // Copies the band's faces on one side of the block: in from the prescribed, or out to the
  // surface.
  SIMD_NOINLINE void copy_side(int axis, int side, Band band, double *flux, bool inwards) const {
    const Index &cells = layout.cells;
    double *const values = (inwards ? stage.prescribed : stage.surface)[axis][side];
    const int below = side == 0 ? -1 : cells[axis] - 1;  // the cell whose high face it is
    for (int r = 0; r < band.rows; ++r) {
      const ptrdiff_t j = band.j + r;
      const ptrdiff_t k = band.k;
      if (axis > 0 && (axis == 1 ? j : k) != below) continue;
      double *const faces = flux + r * layout.pitch + (axis == 0 ? below : 0);
      double *const packed =
          values + (axis == 0 ? j + cells[1] * k : cells[0] * (axis == 1 ? k : j));
      std::copy_n(inwards ? packed : faces, axis == 0 ? 1 : cells[0], inwards ? faces : packed);
    }
  }

  SIMD_NOINLINE void add_to_totals(int axis, int j, int k, const double *flux) const {
    double *const totals = stage.totals[axis] + layout.at(0, j, k);
    const int cells = layout.cells[0];
    const int index = axis == 1 ? j : k;
    const double weight = stage.flux_weight;
    const bool first = stage.first;
    const auto add_face = [=](ptrdiff_t i) {
      totals[i] = weight * flux[i] + (first ? 0 : totals[i]);
    };
    const bool boundary = stage.kept == Totals::boundary;
    if (stage.kept == Totals::all ||
        (boundary && axis > 0 && (index == -1 || index == layout.cells[axis] - 1))) {
      ptrdiff_t i = axis == 0 ? -1 : 0;
      for (; i < cells - 1; i += kLanes) {
        store(splat(weight) * load(flux + i) + (first ? zero() : load(totals + i)), totals + i);
      }
      if (i < cells) add_face(i);  // a vector for the last face alone could reach the next row
      return;
    }
    const bool held = band_has(flags, layout, {j, k, 1}, kBesideHeld);
    if (axis == 0 && (boundary || held)) {
      for (const int i : {-1, cells - 1}) {
        fetch_ahead(totals + i + ahead);
        add_face(i);
      }
    }
    if (!held) return;
    for_each_flagged(flags + layout.at(0, j, k), axis == 0 ? cells - 1 : cells, kBesideHeld,
                     add_face);
  }

  const Stage &stage;
  const Layout &layout;
  const std::uint8_t *flags;
  ptrdiff_t ahead = Scratch::to_next_band(layout);
};

void stage_entry(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  StageJob job{stage, *op.layout, op.flags};
  sweep(op, stage.last, job, slab, scratch);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(stage_entry);

void apply_stage(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  SIMD_DISPATCH(stage_entry)(op, stage, slab, scratch);
}

}  // namespace rklc
#endif
