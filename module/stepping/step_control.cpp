#include "stepping/step_control.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/range.h"

namespace rklc {
namespace {

// A plan leaves room for the operator to become this much stiffer. Any more shows in the estimate.
constexpr double kStiffening = 1.1;

// In units of dt_p. The inner stages of longer steps swing so widely that a limiter turns them into
// a flow of heat, which no estimate sees. RKG2 damps its stages, and the other methods do not.
constexpr double kLongestUndamped = 100;
constexpr double kLongestDamped = 550;

// Errors go as the square of the step, and the next aims at this share of the length that would
// just pass. Stiff errors fall more slowly, so a failed step is at least halved.
constexpr double kAim = 0.8;
constexpr Range kAfterSuccess{1, 4};
constexpr Range kAfterFailure{0.2, 0.5};

// In units of dt_p, or of tau if that is less. The first resolves every mode, so only a jump in a
// boundary value or in the flux can fail it, and it passes. If the second is not even finite, the
// data are at fault.
constexpr double kShortestJudged = 1e-3;
constexpr double kShortestTried = 1e-9;

// With bounds = off a super-step is never split, and this only keeps its table within reason.
constexpr int kMostUnsplitStages = 1'000'000;

// The conductivity may fall as a hot spot cools, and the cost with it. A forecast allows for that,
// up to this factor.
constexpr double kForecastDoubt = 1000;

double factor_for(double miss, const Range &allowed) {
  return std::clamp(kAim / std::sqrt(miss), allowed.low, allowed.high);
}

}  // namespace

StepControl::StepControl(const Options &options, double tau, const Traits &traits)
    : options_(options),
      traits_(traits),
      tau_(tau),
      remaining_(tau),
      margin_(traits.stiffens && options.bounds != 0 && !takes_fixed_stages() ? kStiffening : 1),
      longest_(tau) {}

bool StepControl::takes_fixed_stages() const {
  return options_.stages != 0 || options_.method() == Method::euler;
}

void StepControl::start_with(double step, double dt_p) {
  if (options_.method() != Method::subcycle) longest_ = std::max(step, dt_p / margin_);
}

int StepControl::most_stages(Method method) const {
  const bool splits = options_.bounds != 0 || method == Method::subcycle;
  const double most = takes_fixed_stages() ? options_.stages
                      : splits             ? options_.max_stages
                                           : kMostUnsplitStages;
  return Integrator(method, options_.nu).allowed_stages(static_cast<int>(most));
}

// The longest step of a method, in units of dt_p.
double StepControl::reach(Method method) const {
  const double stable = Integrator(method, options_.nu).stability_limit(most_stages(method));
  if (options_.bounds == 0) return takes_fixed_stages() ? kInfinity : stable;
  if (!traits_.clips || takes_fixed_stages()) return stable;
  return std::min(stable, method == Method::rkg2 ? kLongestDamped : kLongestUndamped);
}

void StepControl::plan(double dt_p, double kappa_contrast, double stages_so_far) {
  dt_p_ = dt_p;
  const double unit = dt_p / margin_;
  const bool automatic = options_.method() == Method::automatic;
  const bool chooses = automatic && options_.bounds != 0 && options_.stages == 0;
  const Method usual = automatic ? Method::rkl2 : options_.method();
  const Method furthest = chooses && reach(Method::rkg2) > kLongestUndamped ? Method::rkg2 : usual;
  const double ratio =
      chooses && furthest == usual ? std::min(reach(usual), kLongestUndamped) : reach(furthest);
  const auto steps_of = [&](double length) {
    return std::max(std::ceil(remaining_ / length * (1 - 1e-13)), 1.0);
  };
  const auto stages_of = [&](Method method, double in_units) {
    const int most = most_stages(method);
    return takes_fixed_stages() ? most : Integrator(method, options_.nu).stages_for(in_units, most);
  };
  step_ = remaining_ / steps_of(std::min(ratio * unit, longest_));
  method_ = step_ <= kLongestUndamped * unit ? usual : furthest;
  stages_ = stages_of(method_, step_ / unit);
  // The estimate needs a stage in the middle.
  if (options_.bounds != 0 && !takes_fixed_stages() && method_ != Method::subcycle)
    stages_ = std::max(stages_, 2);

  const double later_steps = steps_of(ratio * unit) - 1;
  const double forecast = later_steps == 0 ? 0
                                           : later_steps * stages_of(furthest, ratio) /
                                                 std::min(kappa_contrast, kForecastDoubt);
  const bool splits = options_.bounds != 0 || method_ == Method::subcycle;
  if (!(stages_so_far + stages_ + forecast <= options_.work_limit) || (!splits && !is_last())) {
    throw Error(
        RKLC_ERROR_WORK_LIMIT,
        "tau = %g is %.3g times dt_p = %g, and needs more than work_limit = %g stages; take "
        "a shorter tau, check the units of kappa, or raise work_limit",
        tau_, tau_ / dt_p_, dt_p_, options_.work_limit);
  }
}

bool StepControl::passes(double miss) const {
  return miss <= 1 || step_ <= kShortestJudged * std::min(dt_p_, tau_);
}

void StepControl::accept(double miss) {
  remaining_ -= step_;
  longest_ = step_ * factor_for(miss, kAfterSuccess);
}

void StepControl::reject(double miss) { longest_ = step_ * factor_for(miss, kAfterFailure); }

bool StepControl::is_hopeless() const {
  return step_ < kShortestTried * std::min(dt_p_, tau_) || remaining_ - step_ == remaining_;
}

}  // namespace rklc
