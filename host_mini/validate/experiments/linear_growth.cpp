#include <numbers>

#include "input/constants.h"

#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr double kGigayear = 1e9 * cgs::kYear;

// The growth rate of a condensation, per Gyr, after Field (1965). With d = drho/rho and
// P = dp/p growing as exp(sigma t), and heating that is uniform,
//   momentum:  sigma^2 d = -k^2 (c_iso^2 P + v_A^2 d)
//   energy:    sigma (P - gamma d) = -(2 d + (dlnLambda/dlnT) (P - d)) / t_cool - chi k^2 (P - d),
// where v_A acts only across the field and chi only along it. The constants are written out here,
// the cooling function of Tozzi & Norman too, so that the answer owes nothing to the host.
double growth_rate(double waves, bool along) {
  constexpr double kKev = 0.7, kElectrons = 0.1, kMu = 0.62, kMuE = 1.17, kGamma = 5.0 / 3;
  const double k = 2 * std::numbers::pi * std::sqrt(2.0) * waves / (40e3 * cgs::kParsec);
  const double temperature = kKev * cgs::kKelvinPerKev, particles = kElectrons * kMuE / kMu;
  const double density = kElectrons * kMuE * cgs::kAtomicMass;
  const double pressure = particles * cgs::kBoltzmann * temperature;
  const double lines = 8.6e-3 * std::pow(kKev, -1.7), free_free = 0.058 * std::sqrt(kKev);
  const double lambda = lines + free_free + 0.063, slope = (0.5 * free_free - 1.7 * lines) / lambda;
  const double cooling =
      (kGamma - 1) * kElectrons * (particles - kElectrons) * 1e-22 * lambda / pressure;
  const double conduction =
      along ? (kGamma - 1) * 5e-7 * std::pow(temperature, 3.5) / pressure * k * k : 0;
  const double tension = along ? 0 : std::pow(5e-6 / cgs::kSqrtFourPi, 2);  // rho v_A^2
  double low = 0, high = 10 * cooling;
  for (int n = 0; n < 60; ++n) {
    const double sigma = (low + high) / 2;
    const double p = -(density * sigma * sigma / (k * k) + tension) / pressure;
    const double residual =
        sigma * (p - kGamma) + cooling * (2 + slope * (p - 1)) + conduction * (p - 1);
    (residual > 0 ? low : high) = sigma;
  }
  return low * kGigayear;
}

// The least-squares slope of the amplitude's logarithm, once the sound waves of the start are
// small.
double measured_rate(Run &run) {
  double n = 0, sum_t = 0, sum_y = 0, sum_tt = 0, sum_ty = 0;
  for (int sample = 10; sample <= 30; ++sample) {
    const double t = 0.01 * sample, y = std::log(run.advance_to(t).figure("mode_amplitude"));
    n += 1;
    sum_t += t;
    sum_y += y;
    sum_tt += t * t;
    sum_ty += t * y;
  }
  return (n * sum_ty - sum_t * sum_y) / (n * sum_tt - sum_t * sum_t);
}

}  // namespace

void linear_growth(Sheet &sheet) {
  const int cells = sheet.pick(32, 32, 64);
  sheet.method = fmt::format(
      "One small isobaric mode, (m, m) along the diagonal field or (m, -m) across it, grows in the "
      "plasma of the thermal instability. The box is cut to 40/m kpc, on {}^2 cells. The rate is "
      "fitted from 0.1 to 0.3 Gyr and held against the dispersion relation of Field (1965). "
      "Conduction slows the modes along the field, and must not slow those across it.",
      cells);
  Panel &panel = sheet.plot("Growth rates, and the dispersion relation as lines.")
                     .panel("", "m", "growth rate (1/Gyr)");
  for (const bool along : {true, false}) {
    const char *direction = along ? "along B" : "across B";
    Series &theory = panel.line("", "k-"), &measured = panel.line(direction, "o");
    for (int n = 2; n <= 28; ++n) theory.add(n / 4.0, growth_rate(n / 4.0, along));
    for (const int m : sheet.pick<std::vector<int>>({4}, {1, 2, 4, 6}, {1, 2, 3, 4, 5, 6})) {
      Run run(sheet, fmt::format("thermal_instability grid.cells={0},{0} problem.size={1:.9g} "
                                 "problem.mode=1,{2} problem.amplitude=1e-5 time.end=0.3",
                                 cells, 40.0 / m, along ? 1 : -1));
      measured.add(m, measured_rate(run));
      sheet.near_percent(fmt::format("growth rate (1/Gyr), m = {} {}", m, direction),
                         measured.y.back(), {growth_rate(m, along), "theory"}, 3);
    }
  }
}

}  // namespace mini::validation
