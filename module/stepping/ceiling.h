// A ceiling on the conductivity, which keeps collisionless gas affordable.
//
// In hot, tenuous gas kappa is enormous, but the flux is not: it saturates at q. Only where the
// gradient is nearly zero does the operator keep the classical stiffness, and there the gas is
// isothermal whatever kappa is. So no mean free path, kappa T / q, counts as longer than some l:
//
//   |F| / |grad T|  <=  q(rho, T_max) l / T_max.
//
// Gas of size R then keeps a drop of about (F / q) T R / l where it should have none. So l is in
// proportion to R / tolerance, where R is the size of the gas whose mean free path exceeds l. The
// cap is part of the operator, so the stability bound that includes it holds at every stage.
#pragma once

#include "kernel/free_paths.h"
#include "stepping/domain.h"

namespace rklc {

class CeilingSurvey {
 public:
  // Measures this process's cells, of which none anywhere is above `hottest`, and adds them to the
  // next reduction. It does neither if no cell can reach the ceiling.
  void take(Domain &domain, const Slot &temperature, double hottest);

  // After that reduction: FluxLaw::ceiling.
  double ceiling(const Domain &domain) const;

 private:
  double per_size_ = 0;  // the ceiling over R, or 0 if there is none
  FreePathScales scales_{};
  FreePaths paths_;
};

}  // namespace rklc
