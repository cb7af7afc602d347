// The magnetothermal instability (Balbus 2000, ApJ 534, 420). A weak level field lies in gas that
// is stable to convection but hotter below, between walls of fixed T. Conduction along the bent
// field keeps rising gas as hot as where it came from, so it goes on rising.
#include "common.h"

namespace support {
namespace {

// In the unit box, with y upwards and T = 2 - y. An excess of T gives an equal acceleration.
constexpr double kAcross = 2 * kPi, kUp = kPi;  // the mode's wavenumbers
constexpr double kBuoyancy = kAcross * kAcross / (kAcross * kAcross + kUp * kUp);
constexpr double kStability = 0.5;  // N^2: a rise of 1 leaves gas this much cooler than its level

double convective_mode(const Point &x) { return std::cos(kAcross * x[0]) * std::sin(kUp * x[1]); }

// The positive root of s^2 (s + w) + f N^2 s - f w = 0, where w is the rate chi k_x^2.
double theoretical_growth(double conduction_rate) {
  double s = 1;
  for (int round = 0; round < 50; ++round) {
    s -= (s * s * (s + conduction_rate) + kBuoyancy * (kStability * s - conduction_rate)) /
         (s * (3 * s + 2 * conduction_rate) + kBuoyancy * kStability);
  }
  return s;
}

// A linear Boussinesq host for one mode of displacement. The library is given the whole T and the
// whole bent field, on faces.
double measured_growth(double conduction_rate) {
  Case c = unsaturated(unit_box(2, 32));
  c.gamma = 2;
  c.kappa_par = conduction_rate / (kAcross * kAcross);
  c.sides[1] = {Side{RKLC_TEMPERATURE, 2}, Side{RKLC_TEMPERATURE, 1}};
  c.set_temperature([](const Point &x) { return 2 - x[1]; });
  const Field level = c.pressure, mode = c.sample(convective_mode);
  const Solver s(c);

  const double dt = 0.02;
  double height = 0, speed = 1e-8;
  const auto accelerate = [&] {
    double excess = 0;
    for (size_t n = 0; n < c.size(); ++n) excess += (c.pressure[n] - level[n]) * mode[n];
    speed += dt / 2 * kBuoyancy * 4 * excess / static_cast<double>(c.size());
  };
  const auto rise = [&] {
    height += dt / 2 * speed;
    for (size_t n = 0; n < c.size(); ++n) c.pressure[n] -= dt / 2 * speed * kStability * mode[n];
  };
  const auto run_for = [&](double time) {
    for (long step = std::lround(time / dt); step > 0; --step) {
      accelerate();
      rise();
      FaceField field(c, [&](const Point &x) { return x[1] - height * convective_mode(x); });
      field.bind(s);
      s.evolve(dt);
      rise();
      accelerate();
    }
    return height;
  };
  const double earlier = run_for(8);  // by when the other two roots have died away
  return std::log(run_for(2) / earlier) / 2;
}

TEST(MagnetothermalInstability, GrowsAtTheRateOfLinearTheory) {
  for (const double rate : {0.5, 3.0, 100.0}) {
    const double theory = theoretical_growth(rate);
    at_most(label("chi k^2 = ", rate, ": error in the growth rate of ", theory),
            std::abs(measured_growth(rate) / theory - 1), 0.015);
  }
}

}  // namespace
}  // namespace support
