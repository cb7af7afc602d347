// A boundary that changes within an advance is followed, and a callback sees only plausible T.
#include <algorithm>

#include "common.h"

namespace support {
namespace {

using History = std::function<double(double time)>;

int follow_history(void *history, double time, const double * /*x*/, double *value) {
  *value = (*static_cast<History *>(history))(time);
  return 0;
}

// 32 cells from the first wall, on one level or with the half beside it refined.
Refined gas_beside_a_wall(int ndim, bool refined) {
  Tree tree(ndim, {32, 4, 4}, refined ? 16 : 32);
  tree.refine([&](const Point &u, int) { return refined && u[0] < 0.5; });
  return {tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) { c.options["saturation"] = "off"; }};
}

// After the wall's T jumps, the gas follows an error function. The limit is the tolerance.
TEST(ChangingWalls, AJumpInTemperatureIsFeltWheneverItComes) {
  const double tau = 0.05;
  for (const auto &[ndim, refined] : {std::pair{1, false}, {2, true}}) {
    for (const double after : {4.0, 0.25}) {
      for (const double when : {0.1, 0.5, 0.9, 0.97}) {
        History wall = [&](double time) { return time < when * tau ? 1 : after; };
        Refined gas = gas_beside_a_wall(ndim, refined);
        gas.configure = [&](rklc_solver *s, size_t) {
          check(rklc_set_boundary_callback(s, 0, 0, follow_history, &wall));
        };
        const Field exact = gas.sample([&](const Point &x) {
          return 1 + (after - 1) * std::erfc(x[0] / (2 * std::sqrt((1 - when) * tau / 1.5)));
        });
        at_most(label(ndim, "-D, to ", after, " at ", 100 * when, "% of tau: error over the jump"),
                max_difference(evolved(gas, tau).temperature(), exact) / std::abs(after - 1), 0.05);
      }
    }
  }
}

TEST(ChangingWalls, AllTheHeatOfABriefPulseArrives) {
  const double tau = 0.005, width = 0.05 * tau;
  for (const auto &[ndim, refined] : {std::pair{1, false}, {2, true}}) {
    for (const bool square : {false, true}) {
      Field errors;
      for (const double heat : {1e-4, 0.05}) {
        for (const double when : {0.2, 0.37, 0.5, 0.63, 0.8}) {
          History pulse = [&](double time) {
            const double phase = (time - when * tau) / width;
            if (square) return std::abs(phase) < 0.5 ? heat / width : 0;
            return heat / width * std::exp(-kPi * phase * phase);
          };
          Refined gas = gas_beside_a_wall(ndim, refined);
          gas.configure = [&](rklc_solver *s, size_t) {
            check(rklc_set_boundary_flux_callback(s, 0, 0, follow_history, &pulse));
          };
          errors.push_back(std::abs((evolved(gas, tau).energy() - gas.energy()) / heat - 1));
        }
      }
      at_most(label(ndim, "-D, ", square ? "square" : "smooth", " pulses: worst error in the heat"),
              highest(errors), 0.05);
    }
  }
}

// Spitzer's law as a callback, which notes the range of T that it is asked about.
struct WatchedConductivity {
  static int call(void *context, int /*j*/, int /*k*/, int count, const double *temperature,
                  double *kappa_par, double *kappa_perp) {
    Field &seen = static_cast<WatchedConductivity *>(context)->seen;
    for (int i = 0; i < count; ++i) {
      seen = {lowest({seen[0], temperature[i]}), highest({seen[1], temperature[i]})};
      kappa_par[i] = std::pow(temperature[i], 2.5);
      kappa_perp[i] = 0;
    }
    return 0;
  }

  // A table that reaches a factor of 2 beyond the true range must do.
  void expect_plausible(const std::string &name, double coldest, double hottest) const {
    at_least(name + ": least T seen", seen[0], coldest / 2);
    at_most(name + ": greatest T seen", seen[1], 2 * hottest);
  }

  Field seen{1, 1};
};

// Heat spreads much faster than it enters, so all cells warm at one rate. The integral of kappa
// over T is then a parabola, and the mean T is known from the heat that came in.
double hottest_under_a_steady_flux(const Case &c, double flux, double time) {
  double base = 1, hottest = 0;
  for (int round = 0; round < 50; ++round) {
    const Field t = c.sample([&](const Point &x) {
      return std::pow(std::pow(base, 3.5) + 3.5 * flux * std::pow(1 - x[0], 2) / 2, 1 / 3.5);
    });
    base += 1 + flux * time / 1.5 - mean_difference(t, Field(t.size()));
    hottest = highest(t);
  }
  return hottest;
}

TEST(ConductivityCallback, SeesPlausibleTemperaturesUnderAGivenFlux) {
  for (const auto &[ndim, flux] : {std::pair{1, 1.0}, {1, 30.0}, {2, 1.0}}) {
    Case c = unsaturated(closed_box(ndim, 8));
    WatchedConductivity law;
    const Solver s(c);
    check(rklc_set_conductivity_callback(s, WatchedConductivity::call, &law));
    check(rklc_set_boundary_flux(s, 0, 0, flux));
    s.evolve(1);
    const double exact = hottest_under_a_steady_flux(c, flux, 1);
    const std::string name = label(ndim, "-D, a flux of ", flux);
    at_most(name + ": error in the greatest T", std::abs(highest(c.pressure) / exact - 1), 0.01);
    law.expect_plausible(name, 1, exact);
  }
}

TEST(ConductivityCallback, SeesPlausibleTemperaturesBesideAWallThatHeatsUp) {
  Case c = unsaturated(closed_box(1, 16));
  WatchedConductivity law;
  History wall = [](double time) { return std::min(1 + 400 * time, 21.0); };
  const Solver s(c);
  check(rklc_set_conductivity_callback(s, WatchedConductivity::call, &law));
  check(rklc_set_boundary_callback(s, 0, 0, follow_history, &wall));
  s.evolve(0.1);
  at_most("distance from the wall's T", max_difference(c.pressure, Field(c.size(), 21)), 0.01);
  law.expect_plausible("a wall from 1 to 21", 1, 21);
}

}  // namespace
}  // namespace support
