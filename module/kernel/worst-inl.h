// Finds the cell with the greatest quotient, and divides only where there might be a new record.
#if defined(RKLC_WORST_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_WORST_INL
#undef RKLC_WORST_INL
#else
#define RKLC_WORST_INL
#endif

#include "kernel/vector-inl.h"
#include "kernel/worst_cell.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

class WorstQuotient {
 public:
  SIMD_INLINE WorstQuotient() : nearly_(zero()) {}

  // The vectors must come in the order of memory, and `under` must be positive. A quotient that is
  // not a number counts as infinite.
  SIMD_INLINE void include(ptrdiff_t cell, Mask counted, Vec over, Vec under) {
    const Mask near = AndNot(over <= nearly_ * under, counted);
    if (SIMD_LIKELY(!any(near))) return;
    const Vec quotient = over / under;
    const Vec values =
        IfThenElseZero(near, IfThenElse(IsNaN(quotient), splat(kInfinity), quotient));
    if (!any(values > splat(value_))) return;
    value_ = highest(values);
    cell_ = cell + first_lane(values == splat(value_));
    nearly_ = splat(value_ * (1 - 1e-9));
  }

  SIMD_INLINE double value() const { return value_; }
  SIMD_INLINE WorstCell found(const Layout &layout) const {
    return {value_, layout.index_of(cell_)};
  }

 private:
  Vec nearly_;
  double value_ = 0;
  ptrdiff_t cell_ = 0;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
