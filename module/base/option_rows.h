// The options. A new option is one row here: its name, its default, the values that it takes,
// whether all blocks must agree on it (kAll) or not (kOwn), and its line in the manual. The row
// makes it a member of Options. This file is included once for each use of the table.
// clang-format off
RKLC_OPTION(integrator, "auto",
  one_of("euler, subcycle, aag, rkc2, rkl1, rkl2, rkg2, rkl_sum, auto"), kAll,
  "The time integrator. auto is rkl2 for a super-step of up to 100 dt_p, and rkg2 for a longer one; "
  "with bounds = off or fixed stages it is rkl2.")
RKLC_OPTION(transverse, "auto",
  one_of("centred, mc, adaptive, symmetric, auto"), kAll,
  "How the temperature gradient along a face is taken. auto is symmetric with bounds = on, and "
  "centred with bounds = off.")
RKLC_OPTION(saturation, "on", kSwitch, kAll,
  "Limit the heat flux to q = 5 phi rho (p/rho)^1.5.")
RKLC_OPTION(bounds, "on", kSwitch, kAll,
  "Limit the flux, and check, split and repair super-steps, so that each meets the tolerance and no "
  "new hot or cold spot appears. It also decides what auto means for transverse and integrator.")
RKLC_OPTION(kappa_par, "unset", kNonNegative, kOwn,
  "The conductivity along the field at T = 1.")
RKLC_OPTION(kappa_perp, "0", kNonNegative, kOwn,
  "The conductivity across the field at T = 1.")
RKLC_OPTION(exponent, "0",
  ValueSet{"a number from -10 to 10", [](double x) { return std::abs(x) <= 10; }}, kOwn,
  "Both conductivities are multiplied by T to this power.")
RKLC_OPTION(gamma, "1.6666666666666667",
  ValueSet{"a number above 1", [](double x) { return x > 1; }}, kAll,
  "The ratio of specific heats.")
RKLC_OPTION(phi, "0.3", kPositive, kAll,
  "The coefficient of the saturated flux.")
RKLC_OPTION(temperature_scale, "1", kPositive, kAll,
  "T = temperature_scale * p / rho.")
RKLC_OPTION(field_units, "heaviside", one_of("heaviside, gaussian"), kAll,
  "The magnetic part of a bound total energy: B^2/2 (heaviside) or B^2/(8 pi) (gaussian).")
RKLC_OPTION(bad_cells, "refuse", one_of("refuse, leave_out"), kAll,
  "What a cell with unphysical values does: it fails the advance (refuse), or is insulating for "
  "that advance and counted in left_out_cells (leave_out).")
RKLC_OPTION(threads, "1",
  ValueSet{"a whole number from 1 to 1024", whole_between<1, 1024>}, kOwn,
  "Threads that share a 2-D or 3-D block, or the blocks of a mesh. The result does not depend on it.")
RKLC_OPTION(face_energy, "off", kSwitch, kAll,
  "Keep the time-integrated face fluxes for rklc_get_face_energy.")
RKLC_OPTION(nu, "0.01",
  ValueSet{"a number above 0, up to 1", [](double x) { return x > 0 && x <= 1; }}, kAll,
  "The damping of the aag integrator.")
RKLC_OPTION(stages, "0",
  ValueSet{"a whole number from 0 to 100000", whole_between<0, 100'000>}, kAll,
  "Stages in every super-step; 0 takes as many as stability needs.")
RKLC_OPTION(max_stages, "201",
  ValueSet{"a whole number from 3 to 100000", whole_between<3, 100'000>}, kAll,
  "With bounds = on, a tau that needs more stages is split into several super-steps. A flux "
  "with a limiter has shorter ones still.")
RKLC_OPTION(work_limit, "2e7",
  ValueSet{"a number from 1 to 1e15", [](double x) { return x >= 1 && x <= 1e15; }}, kAll,
  "An advance that needs more stages fails with RKLC_ERROR_WORK_LIMIT.")
RKLC_OPTION(tolerance, "0.05", kPositive, kAll,
  "With bounds = on, the error that a super-step may make in a cell, as a share of the hottest T among "
  "it and its neighbours, or of the range of T if that is less. It also sets the ceiling, even with "
  "bounds = off.")
RKLC_OPTION(limiter_floor, "0", kNonNegative, kAll,
  "transverse = adaptive limits the gradient next to cells at or below this T; 0 takes the "
  "lowest starting T.")
RKLC_OPTION(ceiling, "on", kSwitch, kAll,
  "With saturation = on, cap the conductivity as far as the tolerance allows, so that near-vacuum "
  "cells do not set dt_p.")
RKLC_OPTION(ceiling_scale, "1", kPositive, kAll,
  "Multiplies that cap: more accurate in collisionless gas, at sqrt(ceiling_scale) times the stages.")
RKLC_OPTION(cell_offset1, "0", kOffset, kOwn,
  "Added to the first cell index in messages and statistics: the block's place in the grid.")
RKLC_OPTION(cell_offset2, "0", kOffset, kOwn, "The same for the second index.")
RKLC_OPTION(cell_offset3, "0", kOffset, kOwn, "The same for the third index.")
// clang-format on
