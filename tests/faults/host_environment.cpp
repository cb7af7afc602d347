// The library lives in someone else's process, with their floating-point traps and their threads.
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>
#include <cfloat>
#include <thread>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// Sizes that leave padding lanes in every row.
std::vector<Case> states_that_invite_division_by_zero() {
  std::vector<Case> states(6, tangle(13));
  states[0].set_field({0, 1, 0});
  for (Field &component : states[1].b) std::fill_n(component.begin(), 80, 0);
  states[2].pressure = states[2].density;
  states[3].kappa_par = 0;
  states[4].set_field({0, 0, 1});
  states[5].set_field({0, 0, 0});
  states.push_back(curved(RKLC_SPHERICAL, 3, 5));
  states.push_back(curved(RKLC_POLAR, 2, 7));
  return states;
}

#ifdef __GLIBC__
TEST(HostEnvironment, TrapsDoNotFireAndStayAsTheyWere) {
  constexpr int kTraps = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW;
  for (const char *transverse : {"centred", "mc", "adaptive", "symmetric"}) {
    for (const char *threads : {"1", "2"}) {
      for (Case start : states_that_invite_division_by_zero()) {
        start.options = {{"transverse", transverse}, {"threads", threads}};
        Case c = start;
        std::feclearexcept(FE_ALL_EXCEPT);
        if (feenableexcept(kTraps) == -1) GTEST_SKIP() << "this processor cannot trap";
        {
          const Solver s(c);
          double dt = 0;
          EXPECT_EQ(rklc_compute_dt(s, &dt), RKLC_OK);
          EXPECT_EQ(rklc_compute_heat_flux(s, 0), RKLC_OK);
          s.heat_flux(0, RKLC_AT_CENTRES);
          EXPECT_EQ(rklc_advance(s, 0, 0.02), RKLC_OK);
        }
        EXPECT_EQ(fedisableexcept(kTraps), kTraps);
        EXPECT_EQ(broken_guarantee(start, c), "");
      }
    }
  }
}
#endif

TEST(HostEnvironment, FlagsRoundingAndSubnormalsAreLeftAlone) {
  Case c = tangle(13);
  const Solver s(c);
  std::fesetround(FE_TOWARDZERO);
  std::feclearexcept(FE_ALL_EXCEPT);
  const int status = rklc_advance(s, 0, 0.02);
  const int flags = std::fetestexcept(FE_ALL_EXCEPT), rounding = std::fegetround();
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(status, RKLC_OK);
  EXPECT_EQ(flags, 0);
  EXPECT_EQ(rounding, FE_TOWARDZERO);
  const volatile double tiny = DBL_MIN;
  EXPECT_GT(tiny / 4, 0);
}

TEST(HostEnvironment, WhereNothingConductsNothingChanges) {
  const std::vector<Case> states = states_that_invite_division_by_zero();
  for (const int n : {2, 3, 4}) {
    EXPECT_LT(max_difference(evolved(states[n], 0.02).pressure, states[n].pressure), 1e-15) << n;
  }
  Case insulator = states[3];
  EXPECT_EQ(Solver(insulator).dt(), DBL_MAX);
}

TEST(HostEnvironment, AZeroFieldConductsAsNoFieldDoes) {
  Case zero = tangle(13), none = zero;
  zero.set_field({0, 0, 0});
  none.b = {};
  // Short steps, as the two need not choose the same stage counts.
  const Field expected = evolved(none, 2e-3, 50).pressure;
  EXPECT_LT(max_difference(evolved(zero, 2e-3, 50).pressure, expected), 1e-12);
  EXPECT_GT(max_difference(none.pressure, expected), 1e-3);
}

TEST(HostEnvironment, IsotropicGasIgnoresTheFieldAtJumpsInCollisionlessGas) {
  Case magnetised = hot_spot(24);
  magnetised.kappa_par = magnetised.kappa_perp = 100;
  magnetised.options = {{"integrator", "euler"}, {"ceiling", "off"}};
  Case none = magnetised;
  none.b = {};
  const double tau = 0.1 * Solver(none).dt();
  const Field expected = evolved(none, tau).pressure;
  EXPECT_LT(max_difference(evolved(magnetised, tau).pressure, expected),
            1e-8 * max_difference(none.pressure, expected));
}

TEST(HostEnvironment, SolversInTwoThreadsActAsIfAlone) {
  std::array<Case, 2> cases = {tangle(40), ring(40)};
  cases[1].options["integrator"] = "rkg2";
  const std::array<Case, 2> alone = {evolved(cases[0], 0.05, 40), evolved(cases[1], 0.05, 40)};
  std::array<std::string, 2> errors;
  const auto work = [&](int n, const char *wrong_name) {
    const Solver s(cases[n]);
    rklc_set_real(s, wrong_name, 1);
    s.evolve(0.05, 40);
    errors[n] = rklc_last_error();
  };
  std::thread other(work, 1, "second_thread");
  work(0, "first_thread");
  other.join();
  for (int n = 0; n < 2; ++n) EXPECT_EQ(cases[n].pressure, alone[n].pressure);
  EXPECT_NE(errors[0].find("first_thread"), std::string::npos);
  EXPECT_NE(errors[1].find("second_thread"), std::string::npos);
}

}  // namespace
}  // namespace support
