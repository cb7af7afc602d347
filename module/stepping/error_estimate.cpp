#include "stepping/error_estimate.h"

namespace rklc {
namespace {

// The stages of rkl_sum give tau^2 T'' / 2, and for a linear flux its error is below the first of
// these shares of that. They sample the flux up to 3 tau ahead, so a nonlinear flux adds to the
// error, and more so in a cell that changes much.
constexpr double kLinearSumShare = 0.3;
constexpr double kNonlinearSumShare = 0.6;
constexpr double kSumSharePerChange = 0.6;

// That estimate passes through zero for some stiff modes, of which rkl_sum leaves up to this share.
constexpr double kLeftOfStiffMode = 0.026;

// RKL2's summed error is the true one for a stiff mode, and three times that for a resolved one.
// The few stages of a short step tell it only roughly, so there the share is this many stages over
// their number.
constexpr double kStagesOfWholeError = 5;

// A stiff cell under a nonlinear flux may make only a small part of its change, and the sum sees
// only that part. So where the summed error is as large as the change, it counts this many times.
constexpr double kNonlinearStiffShare = 3;

// With a strongly nonlinear flux the sum can cancel by chance. The estimate from the slopes is some
// five times too large, but does not vanish with it, so this share of it stands by.
constexpr double kSlopeShareBesideSum = 0.2;

// The estimates rest on a flux that is smooth in time. A saturated one is not, and there they count
// this many times. A pair's estimate was made for such a flux, and needs less.
constexpr double kSaturatedSafety = 2;
constexpr double kPairSafety = 1.5;

// Without saturation, a kappa that varies with T can still make a cold cell run away late in a
// step.
constexpr double kVaryingKappaSafety = 1.5;

// A cell whose T changes by a large factor is at a front, and the estimates count up to this many
// times more.
constexpr double kFrontSafety = 3;

ErrorEstimate plain_estimate(const CellArrays &arrays, const SuperStep &step, const Operator &op,
                             double specific_heat) {
  if (step.method == Method::rkl1_pair)
    return {.summed = arrays[step.error], .first_of_pair = first_share_of_pair(step.stages)};
  if (step.method == Method::rkl_sum) {
    if (op.is_linear())
      return {.summed = arrays[step.error],
              .share = kLinearSumShare,
              .least_of_change = kLeftOfStiffMode};
    return {.summed = arrays[step.error],
            .share = kNonlinearSumShare,
            .share_per_change = kSumSharePerChange,
            .least_of_change = kLeftOfStiffMode};
  }
  ErrorEstimate estimate{.before_end = arrays[step.before_end ? step.before_end : step.start],
                         .first_rate = arrays[step.first_rate],
                         .rate_step = step.tau / specific_heat,
                         .last_interval = step.last_interval};
  if (!step.error) return estimate;
  const double for_stages = kStagesOfWholeError / step.stages;
  estimate.summed = arrays[step.error];
  estimate.share = std::max(for_stages, 1.0);
  estimate.stiff_share = op.is_linear() ? 1 : kNonlinearStiffShare;
  estimate.slope_share = kSlopeShareBesideSum;
  return estimate;
}

}  // namespace

ErrorEstimate error_estimate(const CellArrays &arrays, const SuperStep &step, const Operator &op,
                             double specific_heat) {
  ErrorEstimate estimate = plain_estimate(arrays, step, op, specific_heat);
  if (op.form != KappaForm::constant) estimate.safety = kVaryingKappaSafety;
  if (op.q_coefficient != 0)
    estimate.safety = step.method == Method::rkl1_pair ? kPairSafety : kSaturatedSafety;
  estimate.at_front = kFrontSafety * estimate.safety;
  return estimate;
}

}  // namespace rklc
