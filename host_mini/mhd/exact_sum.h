// Sums whose bits do not depend on the order of the terms, nor on which rank holds them.
#pragma once

#include <mpi.h>

#include <array>
#include <cstdint>
#include <span>

namespace mini {

// A fixed-point accumulator that spans every double, so adding never rounds.
class ExactSum {
 public:
  void add(double term);

  // The sum of this rank's terms; NaN if any was not finite.
  double value() const;

  // Collective: the sum over all ranks.
  double total(MPI_Comm comm) const;

  // Collective: replaces each sum by its sum over all ranks, in one message.
  static void reduce(std::span<ExactSum> sums, MPI_Comm comm);

 private:
  static constexpr int kDigits = 68;  // of 32 bits each, from 2^-1074 up

  void carry();

  std::array<std::int64_t, kDigits> digits_{};
  std::int64_t not_finite_ = 0;
  std::int64_t uncarried_ = 0;
};

}  // namespace mini
