// One stage of a super-step on one slab of a block.
#pragma once

#include "grid/patch.h"
#include "kernel/operator.h"

namespace rklc {

// Which faces a stage adds to its flux totals. Each choice includes those before it.
enum class Totals { none, beside_held, boundary, all };

// A stage has this many successive states at hand, so only every third one adds to the sums.
constexpr int kStatesInStage = 3;

// next = start + mu (last - start) + nu (earlier - start) + rate_step R + first_rate_step R_0,
// where R = -div F(last) / capacity.
struct Stage {
  bool first = false;  // stores R_0, and starts the totals
  const double *start = nullptr, *last = nullptr, *earlier = nullptr;
  double *next = nullptr;  // may be earlier
  double *first_rate = nullptr;
  double mu = 0, nu = 0, rate_step = 0, first_rate_step = 0;

  // If error is given, it and any sum gain their weights times (next - start), (last - start) and
  // (earlier - start). With a sum there is no R_0, and the last stage adds start to it.
  double *sum = nullptr, *error = nullptr;
  std::array<double, kStatesInStage> in_sum{}, in_error{};
  double start_in_sum = 0;
  bool starts_sums = false;

  // totals[d][cell] += flux_weight * area[d] * F_d on the cell's high face.
  Totals kept = Totals::none;
  std::array<double *, 3> totals{};
  double flux_weight = 0;

  // Each is laid out as a Surface, and null on the sides that have none.
  PerSide<double *> prescribed{};  // replace the fluxes on those faces
  PerSide<double *> surface{};     // receive them

  bool in_cache = false;  // the stage before has just left the slab's arrays there
};

void apply_stage(const Operator &op, const Stage &stage, const Box &slab, double *scratch);

}  // namespace rklc
