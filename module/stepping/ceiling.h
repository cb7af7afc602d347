// A ceiling on the conductivity, which keeps collisionless gas affordable.
//
// In hot, tenuous gas kappa is enormous, but the flux is not: it saturates at q. Only where the
// gradient is nearly zero does the operator keep the classical stiffness, and there the gas is
// isothermal whatever kappa is. So the effective conductivity is capped:
//
//   F / |grad T|  <=  q(rho, T_max) l / T_max.
//
// Gas whose mean free path, kappa T / q, is below the length l is not touched. In the rest, of size
// R, the cap leaves a gradient of at most (F / q) T / l where there should be none. So l is R /
// tolerance, which keeps the whole drop across that gas within the tolerance. It is half of that if
// the gas is itself the hottest, since F then has to build up from zero within it.
//
// That is a forecast, and ceiling_check.h raises the cap where it proves too low.
//
// The cap is part of the operator, so the stability bound that includes it holds at every stage.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// What an advance asks of the ceiling, beyond what the state does.
struct CeilingNeeds {
  double tau = 0;     // its length, or 0 to start from the ceiling that rklc_compute_dt has seen
  double least = 0;   // what the checks of its super-steps still call for
  double factor = 1;  // on the ceiling that the tolerance calls for
};

// Sets the flux law's ceiling for a complete temperature with this maximum. For small perturbations
// l is longer by T_max / (T_max - T_min), so that the error stays a share of their own size. That
// factor keeps its starting value, or an advance would stiffen as the gas evens out.
Routine set_ceiling(Domain &domain, const Slot &temperature, double hottest,
                    const CeilingNeeds &needs);

}  // namespace rklc
