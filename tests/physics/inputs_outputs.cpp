// Other ways to give the conductivity, and the fluxes that come out.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// Gas at 1e7 K, 1e-24 g/cm^3 and mu = 0.62 in a box of 10 pc, in cgs and in code units.
TEST(Spitzer, GivesTheDecayRateWorkedOutInCgs) {
  const double density = 1e-24, length = 3.0857e19, kelvin = 1e7, mu = 0.62, fraction = 0.3;
  const double pressure = density * 1.380649e-16 * kelvin / (mu * 1.66053907e-24);
  const double diffusivity = (2.0 / 3) * fraction * 5.6e-7 * std::pow(kelvin, 3.5) / pressure;
  const double seconds = std::pow(length / (2 * kPi), 2) / diffusivity;
  for (const auto &[rho, l, v] : {Point{1, 1, 1}, Point{1.67e-24, 3.0857e18, 1e5}}) {
    Case c = sine_wave(1, 128, 1e-4);
    c.faces[0] = axis(128, 0, length / l);
    for (double &value : c.density) value *= density / rho;
    for (double &value : c.pressure) value *= pressure / (rho * v * v);
    const double mean = pressure / (rho * v * v), before = highest(c.pressure) - lowest(c.pressure);
    const Solver s(c);
    check(rklc_set_spitzer(s, rho, l, v, mu, fraction));
    s.evolve(seconds * v / l, 40);
    EXPECT_NEAR((highest(c.pressure) - lowest(c.pressure)) / before, std::exp(-1), 2e-4);
    EXPECT_NEAR(s.stat("t_max") / kelvin, highest(c.pressure) / mean, 1e-6);
  }
}

TEST(TemperatureScale, ChangesOnlyTheUnitOfTemperature) {
  Case plain = tangle(16);
  plain.sides[0] = {Side{RKLC_TEMPERATURE, 2}, Side{}};
  Case scaled = plain;
  scaled.options["temperature_scale"] = "1e6";
  scaled.kappa_par /= std::pow(1e6, 3.5);
  scaled.sides[0][0].temperature *= 1e6;
  EXPECT_LT(max_difference(evolved(scaled, 0.02).pressure, evolved(plain, 0.02).pressure), 1e-12);
}

TEST(ConductivityCallback, AgreesWithThePowerLawForAnyExponent) {
  for (double exponent : {0.0, 1.0, 2.5, -0.5, 1.7}) {
    Case built_in = curved(RKLC_SPHERICAL, 3, 6);
    built_in.exponent = exponent;
    Case called = built_in;
    const auto law = [](void *power, int, int, int count, const double *temperature,
                        double *parallel, double *across) {
      for (int i = 0; i < count; ++i) {
        parallel[i] = 0.1 * std::pow(temperature[i], *static_cast<double *>(power));
        across[i] = parallel[i] / 50;
      }
      return 0;
    };
    const Solver s(called);
    check(rklc_set_conductivity_callback(s, law, &exponent));
    s.evolve(0.01);
    EXPECT_LT(max_difference(called.pressure, evolved(built_in, 0.01).pressure), 1e-12) << exponent;
  }
}

// A wave along x, across a field that isolates each row, decays at that row's kappa_perp.
TEST(ConductivityCallback, ReachesTheRowThatItWasAskedFor) {
  Case c(RKLC_CARTESIAN, {axis(32, 0, 1), axis(3, 0, 1e6), axis(2, 0, 1e6)});
  c.gamma = 2;
  c.options["saturation"] = "off";
  c.set_field({0, 0, 1});
  c.set_temperature([](const Point &x) { return 2 + std::cos(kPi * x[0]); });
  const Field start = c.pressure;
  const auto by_row = [](void *, int j, int k, int count, const double *, double *parallel,
                         double *across) {
    for (int i = 0; i < count; ++i) parallel[i] = 10, across[i] = 1 + j + 3 * k;
    return 0;
  };
  const Solver s(c);
  check(rklc_set_conductivity_callback(s, by_row, nullptr));
  s.evolve(0.02, 40);
  for (int row = 0; row < 6; ++row) {
    const double left = (c.pressure[32 * row] - 2) / (start[32 * row] - 2);
    EXPECT_NEAR(left, std::exp(-0.02 * kPi * kPi * (1 + row)), 1e-3);
  }
}

// F = q / (q + |F_class|) F_class on a state whose gradient is known.
TEST(HeatFlux, ConvergesToTheFormulaAtFacesAndCentres) {
  const Point b{0.48, -0.64, 0.6}, k{2 * kPi, 4 * kPi, 0};
  const auto phase = [&](const Point &x) { return k[0] * x[0] + k[1] * x[1]; };
  const auto temperature = [&](const Point &x) { return 2 + 0.5 * std::sin(phase(x)); };
  const auto flux = [&](const Point &x, int d) {
    const double t = temperature(x), slope = 0.5 * std::cos(phase(x)) * std::pow(t, 2.5);
    Point classical{};
    for (int e = 0; e < 3; ++e) {
      classical[e] = -slope * (0.02 * k[e] + (0.3 - 0.02) * b[e] * (b[0] * k[0] + b[1] * k[1]));
    }
    const double q = 5 * 0.3 * 1.5 * std::pow(t, 1.5);
    return classical[d] * q / (q + std::hypot(classical[0], classical[1], classical[2]));
  };
  const auto error = [&](int cells, int d, int location) {
    Case c = unit_box(2, cells);
    c.kappa_par = 0.3, c.kappa_perp = 0.02, c.exponent = 2.5;
    c.density.assign(c.size(), 1.5);
    c.set_temperature(temperature);
    c.set_field({5 * b[0], 5 * b[1], 5 * b[2]});
    const Field before = c.pressure;
    const Solver s(c);
    check(rklc_compute_heat_flux(s, 0));
    EXPECT_EQ(c.pressure, before);
    Case points = c;  // whose cell centres are where the flux is given
    if (location == RKLC_AT_FACES) {
      auto axes = c.faces;
      axes[d] = axis(cells + 1, -0.5 / cells, 1 + 0.5 / cells);
      points = Case(RKLC_CARTESIAN, axes);
    }
    return mean_difference(s.heat_flux(d, location),
                           points.sample([&](const Point &x) { return flux(x, d); }));
  };
  for (const int location : {RKLC_AT_FACES, RKLC_AT_CENTRES}) {
    for (int d = 0; d < 2; ++d) {
      EXPECT_GT(std::log2(error(64, d, location) / error(128, d, location)), 1.8)
          << "axis " << d << ", location " << location;
    }
  }
}

TEST(FaceEnergy, AccountsForEveryCellsChange) {
  std::vector<Case> cases = {ring(32, 10, 0.1), disc(24), curved(RKLC_CYLINDRICAL, 2, 9),
                             curved(RKLC_SPHERICAL, 1, 20), curved(RKLC_SPHERICAL, 2, 9)};
  for (const int geometry : {RKLC_CARTESIAN, RKLC_POLAR, RKLC_SPHERICAL}) {
    cases.push_back(curved(geometry, 3, 5));
  }
  for (const char *integrator : {"euler", "subcycle", "aag", "rkc2", "rkl1", "rkl2", "rkg2"}) {
    for (const char *transverse : {"centred", "symmetric"}) {
      for (Case before : cases) {
        before.options.insert({{"integrator", integrator}, {"transverse", transverse}});
        const Case without = evolved(before, 0.01, 2);
        before.options["face_energy"] = "on";
        Case c = before;
        const Solver s(c);
        s.evolve(0.005);
        before.pressure = c.pressure;  // the totals are those of the last advance alone
        s.evolve(0.005);
        SCOPED_TRACE(testing::Message() << integrator << ", " << transverse << ", geometry "
                                        << c.geometry << ", " << c.size() << " cells");
        EXPECT_LT(unexplained_energy(before, c, s), 1e-12);
        EXPECT_LT(misplaced_energy(c, without), 1e-12);
      }
    }
  }
}

}  // namespace
}  // namespace support
