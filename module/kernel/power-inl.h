// The powers of physics/power_law.h, for vectors. Each is given T and its square root.
#if defined(RKLC_POWER_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_POWER_INL
#undef RKLC_POWER_INL
#else
#define RKLC_POWER_INL
#endif

#include "kernel/vector-inl.h"
#include "physics/power_law.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// A power in two factors, so that a small conductivity can keep a large T from overflowing.
struct Factors {
  SIMD_INLINE Vec times(Vec kappa) const { return kappa * first * second; }

  Vec first, second;
};

struct NoPower {
  SIMD_INLINE explicit NoPower(const PowerLaw & /*law*/) {}
  static SIMD_INLINE Factors of(Vec /*t*/, Vec /*root*/) { return {splat(1), splat(1)}; }
};

struct SpitzerPower {
  SIMD_INLINE explicit SpitzerPower(const PowerLaw & /*law*/) {}
  static SIMD_INLINE Factors of(Vec t, Vec root) { return {t, t * root}; }
};

class HalfIntegerPower {
 public:
  SIMD_INLINE explicit HalfIntegerPower(const PowerLaw &law) : halves_(law.halves) {}

  SIMD_INLINE Factors of(Vec t, Vec root) const {
    const int count = std::abs(halves_);
    Vec power = count % 2 != 0 ? root : t;
    for (int n = 2; n < count; n += 2) power = power * t;
    return {halves_ > 0 ? power : splat(1) / power, splat(1)};
  }

 private:
  int halves_;
};

class AnyPower {
 public:
  SIMD_INLINE explicit AnyPower(const PowerLaw &law) : law_(law) {}

  SIMD_INLINE Factors of(Vec t, Vec /*root*/) {
    Vec m = Max(t, splat(law_.lowest)) * splat(law_.scale);
    Vec power = splat(law_.scale_power);
    // Bits of n that are 0 change nothing, so no lane's result depends on the others.
    while (SIMD_UNLIKELY(any(m >= splat(PowerLaw::kLeastWithBit[bits_]))) &&
           bits_ < PowerLaw::kBits)
      ++bits_;
    for (int b = bits_ - 1; b >= 0; --b) {
      const Mask set = m >= splat(PowerLaw::kLeastWithBit[b]);
      m = IfThenElse(set, m * splat(PowerLaw::kWithoutBit[b]), m);
      power = IfThenElse(set, power * splat(law_.bit_powers[b]), power);
    }
    const Vec u = m - splat(1);
    const Vec excess =
        u * polynomial(law_.excess, u) / MulAdd(u, polynomial(law_.below, u), splat(1));
    power = MulAdd(power, excess, power);
    if (SIMD_LIKELY(law_.whole == 0)) return {power, splat(1)};
    Vec product = m;
    for (int n = 1; n < std::abs(law_.whole); ++n) product = product * m;
    return {law_.whole > 0 ? power * product : power / product, splat(1)};
  }

 private:
  static SIMD_INLINE Vec polynomial(const std::array<double, PowerLaw::kDegree> &c, Vec u) {
    Vec sum = splat(c.back());
    for (int k = PowerLaw::kDegree - 2; k >= 0; --k) sum = MulAdd(sum, u, splat(c[k]));
    return sum;
  }

  const PowerLaw &law_;
  int bits_ = 0;  // as many as the cells so far have needed
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
