// T to a fixed power, to a few units in the last place, with the constants worked out once.
// kernel/power-inl.h evaluates it for vectors, far more quickly than exp(p ln T) could be.
//
// A multiple of 1/2 needs only a square root and products. For any other exponent p,
//
//   T^p = (2^p)^n m^p,   where T = 2^n m and 1 / sqrt 2 <= m < sqrt 2.
//
// n is counted up from that of the lowest T, and is found bit by bit. m^p is a Pade approximant.
#pragma once

#include <array>
#include <numbers>

namespace rklc {

struct PowerLaw {
  static constexpr int kDegree = 8;
  static constexpr int kBits = 10;  // of n

  // Bit b of n, or a higher one, is set from this m up. That factor takes it out of m.
  static constexpr double kRoot = std::numbers::sqrt2;
  static constexpr std::array<double, kBits + 1> kLeastWithBit{
      kRoot,           0x1p1 * kRoot,   0x1p3 * kRoot,   0x1p7 * kRoot,
      0x1p15 * kRoot,  0x1p31 * kRoot,  0x1p63 * kRoot,  0x1p127 * kRoot,
      0x1p255 * kRoot, 0x1p511 * kRoot, 0x1p1023 * kRoot};
  static constexpr std::array<double, kBits> kWithoutBit{
      0x1p-1, 0x1p-2, 0x1p-4, 0x1p-8, 0x1p-16, 0x1p-32, 0x1p-64, 0x1p-128, 0x1p-256, 0x1p-512};

  PowerLaw() = default;
  PowerLaw(double power, double lowest_temperature);

  double exponent = 0;
  int halves = 0;  // twice the exponent if that is whole, and else 0

  double lowest = 0;       // a lower T counts as this
  double scale = 1;        // the power of two that takes the lowest T to its m
  double scale_power = 1;  // scale^-p

  // For bit b of n: 2^(p 2^b).
  std::array<double, kBits> bit_powers{};

  // With u = m - 1, m^p = m^whole (1 + u excess(u) / (1 + u below(u))).
  std::array<double, kDegree> excess{}, below{};
  int whole = 0;
};

}  // namespace rklc
