// Decides how tau is cut into super-steps, and whether each is kept. It sees only numbers that all
// blocks have agreed on, and keeps nothing from one pass to the next.
#pragma once

#include "physics/flux_law.h"
#include "stepping/integrator.h"

namespace rklc {

// A nonlinear flux makes fronts in gas whose (T_max - T_min) / T_max is above this.
constexpr double kWeaklyNonlinearSpread = 0.75;

// What is known of the state before a super-step.
struct Outlook {
  double dt_p;
  double kappa_contrast;  // the most that kappa can change by, as a factor, within the range of T
  double curvature;       // see Roughness
  bool linear;            // whether the flux is linear in T
  bool thin_gas;          // whether some gas is collisionless, and much thinner than the rest
  bool limited;           // whether the jump limiter acts
  double stages_so_far;
};

// What the check of a finite super-step found.
struct Outcome {
  double end_dt_p;     // over the cells whose kappa may have outgrown the stages, if any
  double overshoot;    // past the bounds, as a share of their range
  double rms_error;    // the estimate, as a share of the spread in T
  double local_error;  // its largest share of the hottest T among a cell and its neighbours

  // After a repair: the most that it moved a cell, in the same measure, and the deepest spot left.
  double repair_size = 0, spot_depth = 0;
};

// What the ceiling may do at a face after a super-step; see ceiling_check.h.
struct CeilingAllowance {
  double tau;    // the length of the advance
  double error;  // as a share of the hottest T among a cell and its neighbours
};

// What stays the same through an advance.
struct Traits {
  bool constant_kappa, boundaries_vary;
  bool flux_jumps;      // the flux is not continuous in T
  bool at_vertices;     // see TransverseScheme
  double spread;        // (T_max - T_min) / T_max at the start
  double density_step;  // see add_density_step; 1 unless the flux has cross terms
};

// What one pass through the advance is held to; see advance.h.
struct Demand {
  double tolerance;
  double longest_step;
  double work_limit;          // on the stages of the advance, earlier passes included
  double ceiling_factor = 1;  // on the ceiling that the option tolerance calls for
};

// What a pass has taken. The steps are the accepted ones.
struct PassRecord {
  double stages = 0, steps = 0, longest_step = 0;
  double estimated_steps = 0;  // those whose length answers to an estimate of their error
  double summed_error = 0;     // of the steps' largest local estimates
  double summed_in_pairs = 0;  // the part of that from steps of rkl1_pair
  bool rough = false;          // whether the gas was so before any step
  bool blind = false;          // whether any step's estimate is known to miss an error
};

class StepControl {
 public:
  StepControl(const Options &options, double tau, const Demand &demand, const Traits &traits);

  // All but the stages, which the caller counts.
  const PassRecord &record() const { return record_; }

  bool finished() const { return remaining_ == 0; }
  double elapsed() const { return tau_ - remaining_; }

  // Chooses the next super-step. Throws if the advance cannot end within the work limit.
  void plan(const Outlook &outlook);
  Method method() const { return method_; }
  double dt_p() const { return dt_p_; }
  double step() const { return step_; }
  int stages() const { return stages_; }

  CeilingAllowance ceiling_allowance() const;

  // The factor by which kappa may grow before the planned step is unstable.
  double stability_margin() const;

  // Whether the step may be kept. If not, the next plan is a safer one.
  bool acceptable(const Outcome &outcome);
  void reject_not_finite();
  void reject_drained(double time);  // a boundary flux has taken more heat than a cell had

  void accept(const Outcome &outcome);
  void accept_unchecked() { remaining_ -= step_; }

 private:
  Integrator integrator() const { return {method_, options_.nu}; }
  bool takes_fixed_stages() const;
  bool may_choose() const;
  Method choose_method(const Outlook &outlook) const;
  bool judged() const;
  double strictness() const;
  double missed_repairs(double repair_size) const;
  double room(const Outcome &outcome) const;
  void shorten(double factor) { longest_ = factor * step_; }

  const Options &options_;
  Demand demand_;
  PassRecord record_;
  Traits traits_;
  double tau_, remaining_;
  double least_growth_;  // of kappa within a step, that a plan allows for
  double growth_;
  double longest_;
  Method method_ = Method::rkl2;
  bool rkl2_fell_short_ = false;  // in accuracy, during this advance
  bool accepted_ = false;         // the step that was planned last
  bool has_fronts_ = false;       // see kWeaklyNonlinearSpread
  bool hovering_ = false;         // see kMostHoveringStages
  double dt_p_ = 0, step_ = 0;
  int stages_ = 0;
};

}  // namespace rklc
