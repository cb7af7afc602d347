// Every integrator is a table of coefficients for one recursion (Vaidya et al. 2017, eq. A7):
//
//   Y_j = Y_0 + mu_j (Y_{j-1} - Y_0) + nu_j (Y_{j-2} - Y_0)
//             + tau mu~_j M(Y_{j-1}) + tau gamma~_j M(Y_0),          j = 1 .. s.
//
// The result is Y_s, except for rkl_sum, whose result is a weighted sum of all the stages.
#pragma once

#include <vector>

#include "base/options.h"

namespace rklc {

struct StageCoefficients {
  double mu, nu, mu_tilde, gamma_tilde;
  double time = 0;    // Y_{j-1} stands at t + tau * time
  double weight = 0;  // the result is Y_0 + tau * (the sum of weight * M(Y_{j-1}))

  // See legendre_sum.h.
  double in_sum = 0;     // rkl_sum: the weight of Y_j - Y_0 in the result
  double curvature = 0;  // rkl_sum: the share of tau^2 T'' / 2 that Y_{j-1} holds
};

// A step's error is estimated from its bow: how far the stage nearest to its middle lies from the
// straight line between its ends. That is scaled to be the true error of a stiff mode, and is then
// safe for a resolved one.
struct MiddleStage {
  int stage = 0;    // 0 if the method has no estimate
  double time = 0;  // as a share of the step
  double error_per_bow = 0;
};

class Integrator {
 public:
  // damping is AAG's nu.
  Integrator(Method method, double damping) : method_(method), damping_(damping) {}

  // The longest stable tau / dt_p with s stages.
  double stability_limit(int s) const;

  // The count nearest to s that the method has.
  int allowed_stages(int s) const;

  // The fewest stages that reach tau / dt_p, or the most allowed if that does not.
  int stages_for(double ratio, int most) const;

  // Row j - 1 is stage j.
  void tabulate(int s, std::vector<StageCoefficients> &table) const;

  MiddleStage middle_stage(const std::vector<StageCoefficients> &table) const;

 private:
  bool second_order() const;

  Method method_;
  double damping_;
};

}  // namespace rklc
