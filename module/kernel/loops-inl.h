// Chooses, from all the instances of the loops, those that an operator needs.
#if defined(RKLC_LOOPS_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_LOOPS_INL
#undef RKLC_LOOPS_INL
#else
#define RKLC_LOOPS_INL
#endif

#include "kernel/faces-inl.h"
#include "kernel/vertices-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Each loop takes the band below the faces or vertices.
template <class Job, int kDim>
class RowLoops {
 public:
  using Loop = void (*)(const Frame &, Band);

  RowLoops(const Operator &op, unsigned switches) : switches_(switches) {
    if (op.anisotropy == Anisotropy::none) {
      choose_centres<Anisotropy::none, false, false>(op);
    } else if (op.anisotropy == Anisotropy::aligned) {
      choose_scheme<Anisotropy::aligned>(op);
    } else {
      choose_scheme<Anisotropy::general>(op);
    }
    if (op.flags != nullptr) {
      irregular = {mend_irregular_faces<Job, kDim, 0>, mend_irregular_faces<Job, kDim, kY>,
                   mend_irregular_faces<Job, kDim, kZ>};
    }
    if constexpr (Job::kFluxes && kDim > 1) {
      if (op.limits_jumps())
        jumps = {limit_jumps<Job, kDim, 0>, limit_jumps<Job, kDim, kY>, limit_jumps<Job, kDim, kZ>};
    }
  }

  // The faces come either from these,
  using WholeLoop = void (*)(const Frame &, Job &, Band, bool);
  WholeLoop whole = nullptr, whole_if_final = nullptr;
  std::array<void (*)(const Frame &, Band, bool), 3> below_tile{};
  // or from these.
  Loop vertices = nullptr;
  std::array<Loop, 3> from_vertices{};

  std::array<Loop, 3> irregular{}, jumps{};  // these follow, where they are needed

 private:
  // For an unused axis, the last used one stands in.
  static constexpr int kY = std::min(1, kDim - 1), kZ = kDim - 1;

  template <Anisotropy kKind>
  void choose_scheme(const Operator &op) {
    if constexpr (kDim > 1) {
      if (op.scheme().at_vertices) {
        vertices = op.ceiling != 0 ? vertices_from_cells<Job, kDim, kKind, true>
                                   : vertices_from_cells<Job, kDim, kKind, false>;
        from_vertices = {faces_from_vertices<Job, kDim, 0, kKind>,
                         faces_from_vertices<Job, kDim, kY, kKind>,
                         faces_from_vertices<Job, kDim, kZ, kKind>};
        return;
      }
      // The loop for angles serves any grid, and saves an instance.
      if constexpr (Job::kFluxes) {
        if (op.scheme().limited) return choose_centres<kKind, true, true>(op);
      }
    }
    choose_centres<kKind, false, false>(op);
  }

  template <Anisotropy kKind, bool kLimited, bool kAngular>
  void choose_centres(const Operator &op) {
    if constexpr (kDim > 1 && !kAngular) {
      if (op.metric->angular) return choose_centres<kKind, kLimited, true>(op);
    }
    whole = faces_and_cells<Job, kDim, kKind, kLimited, kAngular, Switches::kNotFixed>;
    whole_if_final = whole;
    // The commonest work, which has instances of its own.
    constexpr bool kUsual = kDim > 1 && kKind == Anisotropy::aligned && !kLimited;
    if constexpr (kUsual) offer<kKind, kLimited, 0>(op);
    if constexpr (Job::kFluxes && kUsual)
      offer<kKind, kLimited, Switches::kSaturated | Switches::kError>(op);
    if constexpr (Job::kFluxes && kDim > 1 && (!kLimited || kKind == Anisotropy::aligned))
      offer<kKind, kLimited, Switches::kSaturated>(op);
    if constexpr (kDim > 1) {
      below_tile = {nullptr, faces_along<Job, kDim, kY, kKind, kLimited>,
                    faces_along<Job, kDim, kZ, kKind, kLimited>};
    }
  }

  template <Anisotropy kKind, bool kLimited, unsigned kFixed>
  void offer(const Operator &op) {
    if (!op.metric->angular && switches_ == kFixed)
      whole_if_final = faces_and_cells<Job, kDim, kKind, kLimited, false, kFixed>;
  }

  unsigned switches_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
