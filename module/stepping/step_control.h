// Decides how tau is cut into super-steps, and whether each is kept. It sees only numbers that all
// blocks have agreed on, and keeps nothing from one advance to the next.
#pragma once

#include "stepping/integrator.h"

namespace rklc {

// All that the control knows of the operator.
struct Traits {
  bool stiffens;  // within a step it may become stiffer than dt_p says
  bool clips;     // it does not bear the wide swings of a long step's inner stages
};

class StepControl {
 public:
  StepControl(const Options &options, double tau, const Traits &traits);

  bool finished() const { return remaining_ == 0; }
  double elapsed() const { return tau_ - remaining_; }

  // The first step is no longer than this, unless that is less than a stable explicit one.
  void start_with(double step, double dt_p);

  // Chooses the next super-step. Throws if the advance cannot end within the work limit, given that
  // kappa can fall by no more than a factor.
  void plan(double dt_p, double kappa_contrast, double stages_so_far);
  Method method() const { return method_; }
  double step() const { return step_; }
  int stages() const { return stages_; }
  bool is_last() const { return step_ == remaining_; }

  // miss is the step's error over what is allowed. Each of these sets the next step's length.
  bool passes(double miss) const;
  void accept(double miss);
  void reject(double miss);

  // Whether a shorter step is of no use, so that the data must be at fault.
  bool is_hopeless() const;

 private:
  bool takes_fixed_stages() const;
  int most_stages(Method method) const;
  double reach(Method method) const;

  const Options &options_;
  Traits traits_;
  double tau_, remaining_;
  double margin_;   // on dt_p
  double longest_;  // that the errors so far allow
  Method method_ = Method::rkl2;
  double dt_p_ = 0, step_ = 0;
  int stages_ = 0;
};

}  // namespace rklc
