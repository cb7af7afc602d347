#include "stepping/step_control.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/error.h"

namespace rklc {
namespace {

// ---- Stability ----

// Cold gas heats within a step, and its conductivity grows. A plan allows for this much at least,
// and for the growth of the step before up to the second factor.
constexpr double kGrowthAllowance = 1.05;
constexpr double kMostExpectedGrowth = 2;

// After a step that kappa outgrew, the next try takes more stages, up to this factor in kappa. A
// larger growth may itself come from the instability, so the step is halved too.
constexpr double kMostGrowthPerTry = 4;

// The stencil itself overshoots by less than this share of the range; more is an instability.
constexpr double kMostOvershoot = 0.5;

// ---- Accuracy ----

// The errors of many steps add up, and a front that is late in one step stays late. So past this
// many steps they share the tolerance of that many, until it is smaller by the second factor.
// Past that, the advance is confirmed by a second pass (advance.h).
constexpr double kFewSteps = 4;
constexpr double kMostStrictness = 3;

// First-order errors add up sooner.
constexpr double kFewPairs = 2;

// At a front a second-order step's error can be a little above its estimate, and the ceiling's
// comes on top. So even a single step is this much stricter there.
constexpr double kStrictnessAtFronts = 1.5;

// The ceiling's errors add up along a path of capped faces, so each may have only this share of the
// tolerance at the end of the advance. Before then it may have the second, but no more, even for
// a moment: thin gas that fills from one side and drains slowly remembers how fast it was filled.
constexpr double kFaceShare = 0.25;
constexpr double kEarlyShare = 0.5;

// A repair is of first order in time, and what it gets wrong persists, so it may move a cell by
// only this share of the tolerance.
constexpr double kRepairShare = 0.3;

// A shallow spot that has been repaired grows back in about the first of these many dt_p. A longer
// step repairs it once, where a converged run would do so again and again. That moves heat, which
// only a scheme at vertices leaks little enough to notice. Steps are not made shorter than the
// second for this, and it is let pass if such steps would take over the third share of the work.
constexpr double kRegrowth = 25;
constexpr double kShortestForRegrowth = 2;
constexpr double kMostWorkForRegrowth = 0.1;

// The estimates hardly see an error in the slow leak that the jump limiter adds to such a scheme.
// That matters in an advance of more than this many dt_p, and with rkl_sum in any.
constexpr double kLongestSeenLeak = 1000;

// Each later super-step at least halves what an earlier one left of the stiff modes, so in the
// r.m.s. test a step with others after it may have up to this many times the tolerance.
constexpr double kMostLeniency = 8;

// A repair may push a neighbour into a spot of its own. One deeper than this is not accepted.
constexpr double kDeepestSpotLeft = 5e-3;

// In units of dt_p: a step this short resolves every mode.
constexpr double kShortestJudged = 1.0 / 128;

// A cell can hover at a discontinuity of the flux, and its estimate then stays high without any
// error building up. Once that has cost this many stages, explicit steps of this many dt_p are
// accepted as they are.
constexpr double kMostHoveringStages = 3000;
constexpr double kShortestWhileHovering = 1;

// ---- The length of the next step ----

// Errors go as the square of the step. The next step aims at this share of the length that would
// just pass, after a step that did and after one that did not.
constexpr double kAimAfterSuccess = 0.9;
constexpr double kAimAfterFailure = 0.8;

// Limits on the factor from one step to the next. Stiff errors fall more slowly than the square, so
// a failed step is at least halved.
constexpr double kMostLengthening = 4;
constexpr double kLeastShortening = 0.5;
constexpr double kMostShortening = 0.25;

// Where the density of rough, thin gas steps by more than this, the faces of a cell have very
// different q. Along an oblique field the cell follows first one neighbour and then another, and
// the estimates miss such turns. Its error is then about what it changes by in one step, so the
// advance has at least this many.
constexpr double kSteepDensityStep = 5;
constexpr double kFewestStepsWhereSteep = 8;

// In units of dt_p or of tau: if a step this short still fails, the data are at fault.
constexpr double kShortestTried = 1e-9;

// ---- The choice of integrator ----
// rkl_sum takes a fifth more stages than RKL2, and is chosen where stiff modes would otherwise
// split the step.

// RKL2 leaves half of a spike, whose second difference is twice its height.
constexpr double kCurvaturePerStiffError = 4;

// In units of dt_p: a shorter step has no stiff modes.
constexpr double kShortestSummed = 4;

// RKL2 follows fronts better. Where there may be any, the sum is for steps of at least this many
// dt_p, which no front would allow.
constexpr double kShortestNonlinearSum = 150;

// Thin, collisionless gas beside denser gas fills or empties at a saturated rate, and then stops
// abruptly, so second order gains nothing. For the same stages, a pair of RKL1 steps has half of
// RKL2's error there. That holds while the tolerance is at least the first of these, and the
// advance takes no more steps than the second.
constexpr double kLeastPairTolerance = 0.02;
constexpr double kMostPairs = 16;

// The inner stages of the Legendre methods swing widely in the stiff modes. The jump limiter turns
// those swings into a steady flow of heat, which passes for a smooth change. RKG2's stages are
// damped. It is needed in an advance of more than this many dt_p, and sooner with a scheme at
// vertices, which otherwise leaks so little.
constexpr double kLongestUndamped = 500;

// With an even count of stages RKL2 leaves the modes at its very limit undamped, so on its own it
// takes an odd one. A step that is shorter than the limit by this many dt_p has no such modes.
constexpr double kEvenStagesMargin = 1;
constexpr int kFewestDampedStages = 3;

// ---- Work ----

// With bounds = off a super-step is never split, and this only keeps its table within reason.
constexpr int kMostUnsplitStages = 1'000'000;

// The conductivity may fall as a hot spot cools, and the cost with it. A forecast allows for that,
// up to this factor.
constexpr double kForecastDoubt = 1000;

bool is_rough_and_thin(const Outlook &outlook) {
  return outlook.thin_gas && outlook.curvature > kCurvatureOfJumps;
}

}  // namespace

StepControl::StepControl(const Options &options, double tau, const Demand &demand,
                         const Traits &traits)
    : options_(options),
      demand_(demand),
      traits_(traits),
      tau_(tau),
      remaining_(tau),
      least_growth_(traits.constant_kappa || options.bounds == 0 || takes_fixed_stages()
                        ? 1
                        : kGrowthAllowance),
      growth_(least_growth_),
      longest_(demand.longest_step) {}

bool StepControl::takes_fixed_stages() const {
  return options_.stages != 0 || options_.method() == Method::euler;
}

bool StepControl::may_choose() const {
  return options_.method() == Method::automatic && options_.bounds != 0 && options_.stages == 0;
}

Method StepControl::choose_method(const Outlook &outlook) const {
  if (options_.method() != Method::automatic) return options_.method();
  const double step = std::min(longest_, remaining_);
  if (!may_choose() || step < kShortestSummed * dt_p_) return Method::rkl2;
  const bool follows_front = has_fronts_ && step < kShortestNonlinearSum * dt_p_;
  if (follows_front && is_rough_and_thin(outlook) && demand_.tolerance >= kLeastPairTolerance &&
      std::round(tau_ / step) <= kMostPairs)
    return Method::rkl1_pair;
  if (outlook.limited &&
      (tau_ > kLongestUndamped * dt_p_ || (traits_.at_vertices && !follows_front)))
    return Method::rkg2;
  if (follows_front) return Method::rkl2;
  const bool rough = outlook.curvature > kCurvaturePerStiffError * demand_.tolerance;
  return rough || rkl2_fell_short_ ? Method::rkl_sum : Method::rkl2;
}

void StepControl::plan(const Outlook &outlook) {
  if (std::exchange(accepted_, false) && least_growth_ != 1)
    growth_ = least_growth_ * std::clamp(dt_p_ / outlook.dt_p, 1.0, kMostExpectedGrowth);
  dt_p_ = outlook.dt_p;
  record_.rough = record_.rough || outlook.curvature > kCurvatureOfJumps;
  has_fronts_ = !outlook.linear && traits_.spread > kWeaklyNonlinearSpread;
  hovering_ = traits_.flux_jumps && outlook.stages_so_far > kMostHoveringStages;
  if (may_choose() && is_rough_and_thin(outlook) && traits_.density_step > kSteepDensityStep)
    longest_ = std::min(longest_, std::max(tau_ / kFewestStepsWhereSteep, kShortestSummed * dt_p_));
  method_ = choose_method(outlook);
  if (traits_.at_vertices && outlook.limited &&
      (method_ == Method::rkl_sum || tau_ > kLongestSeenLeak * dt_p_))
    record_.blind = true;
  const double safe_dt = dt_p_ / growth_;
  const bool fixed = takes_fixed_stages();
  const bool may_split = options_.bounds != 0 || (method_ == Method::subcycle && !fixed);
  const int most = integrator().allowed_stages(static_cast<int>(fixed       ? options_.stages
                                                                : may_split ? options_.max_stages
                                                                            : kMostUnsplitStages));
  const double longest_stable =
      may_split || !fixed ? integrator().stability_limit(most) * safe_dt : remaining_;

  const auto steps_of = [&](double length) {
    return std::max(std::ceil(remaining_ / length * (1 - 1e-13)), 1.0);
  };
  step_ = remaining_ / steps_of(std::min(longest_stable, longest_));
  stages_ = fixed ? most : integrator().stages_for(step_ / safe_dt, most);
  if (may_choose() && method_ == Method::rkl2 && outlook.curvature > kCurvatureOfJumps &&
      stages_ > kFewestDampedStages &&
      step_ / safe_dt + kEvenStagesMargin <= integrator().stability_limit(stages_ - 1))
    --stages_;

  const double forecast =
      (steps_of(longest_stable) - 1) * most / std::min(outlook.kappa_contrast, kForecastDoubt);
  if (!(outlook.stages_so_far + stages_ + forecast <= demand_.work_limit) ||
      (!may_split && step_ < remaining_)) {
    throw Error(
        RKLC_ERROR_WORK_LIMIT,
        "tau = %g is %.3g times dt_p = %g, and needs more than work_limit = %g stages; take "
        "a shorter tau, check the units of kappa, or raise work_limit",
        tau_, tau_ / dt_p_, dt_p_, options_.work_limit);
  }
}

double StepControl::stability_margin() const {
  // A single stage sees only the starting conductivity.
  if (traits_.constant_kappa || stages_ == 1) return std::numeric_limits<double>::infinity();
  return std::max(integrator().stability_limit(stages_) * dt_p_ / step_, 1.0);
}

// A boundary value may change faster than anything in the gas.
bool StepControl::judged() const {
  if (hovering_) return step_ > kShortestWhileHovering * dt_p_;
  return step_ > kShortestJudged * (traits_.boundaries_vary ? std::min(dt_p_, tau_) : dt_p_);
}

CeilingAllowance StepControl::ceiling_allowance() const {
  return {tau_, (step_ < remaining_ ? kEarlyShare : kFaceShare) * options_.tolerance /
                    demand_.ceiling_factor};
}

// The factor by which the step's local error must be below the tolerance.
double StepControl::strictness() const {
  const double steps = tau_ / step_;
  if (method_ == Method::rkl1_pair) return std::clamp(steps / kFewPairs, 1.0, kMostStrictness);
  return std::clamp(steps / kFewSteps, has_fronts_ ? kStrictnessAtFronts : 1, kMostStrictness);
}

// What the repairs that steps of this length leave out would add up to, if the spot lasted.
double StepControl::missed_repairs(double repair_size) const {
  const double step = step_ / dt_p_, rest = remaining_ / dt_p_;
  if (!traits_.at_vertices || rest > kMostWorkForRegrowth * options_.work_limit) return 0;
  return repair_size * rest / kRegrowth * (step - kShortestForRegrowth) / (step + kRegrowth);
}

// The factor by which the step could be longer, as far as its errors go.
double StepControl::room(const Outcome &outcome) const {
  if (!judged() || method_ == Method::subcycle) return kMostLengthening;
  const double leniency = std::min(remaining_ / step_, kMostLeniency);
  const double error =
      std::max({outcome.rms_error / leniency, missed_repairs(outcome.repair_size),
                std::max(outcome.local_error, outcome.repair_size / kRepairShare) * strictness()});
  return std::sqrt(demand_.tolerance / error);
}

bool StepControl::acceptable(const Outcome &outcome) {
  const double growth = dt_p_ / outcome.end_dt_p;
  if (growth > stability_margin()) {
    const double most = kMostGrowthPerTry * stability_margin();
    growth_ = kGrowthAllowance * std::min(growth, most);
    if (growth > most) shorten(kLeastShortening);
    return false;
  }
  // Within the explicit limit an overshoot is the stencil's own.
  if (step_ > dt_p_ && outcome.overshoot > kMostOvershoot) {
    shorten(kMostShortening);
    return false;
  }
  if (outcome.spot_depth > kDeepestSpotLeft && judged()) {
    shorten(kLeastShortening);
    return false;
  }
  if (room(outcome) >= 1) return true;
  if (method_ == Method::rkl2) rkl2_fell_short_ = true;
  shorten(std::clamp(kAimAfterFailure * room(outcome), kMostShortening, kLeastShortening));
  return false;
}

void StepControl::accept(const Outcome &outcome) {
  const double spare = room(outcome);
  longest_ = std::max(step_ * std::clamp(kAimAfterSuccess * spare, 1.0, kMostLengthening),
                      std::min(longest_, step_ * spare));
  longest_ = std::min(longest_, demand_.longest_step);
  ++record_.steps;
  record_.longest_step = std::max(record_.longest_step, step_);
  if (judged() && !takes_fixed_stages() && method_ != Method::subcycle) ++record_.estimated_steps;
  const double error = std::max(outcome.local_error, outcome.repair_size);
  record_.summed_error += error;
  if (method_ == Method::rkl1_pair) record_.summed_in_pairs += error;
  accepted_ = true;
  remaining_ -= step_;
}

void StepControl::reject_not_finite() {
  if (step_ < kShortestTried * dt_p_) {
    throw Error(RKLC_ERROR_DATA,
                "the heat flux overflows however short the step; check the units of kappa, density "
                "and energy");
  }
  shorten(kMostShortening);
}

void StepControl::reject_drained(double time) {
  if (step_ < kShortestTried * std::min(dt_p_, tau_) || remaining_ - step_ == remaining_) {
    throw Error(
        RKLC_ERROR_DATA,
        "at time %g the flux out through an RKLC_FLUX boundary has taken all the heat of a cell "
        "beside it; the gas cannot supply that flux",
        time);
  }
  shorten(kMostShortening);
}

}  // namespace rklc
