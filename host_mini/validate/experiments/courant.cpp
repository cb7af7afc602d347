#include <algorithm>

#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

// Of the solution's peak, which starts at 1.
constexpr double kUseless = 1e-2;

double at(const Series &series, double courant) {
  return series.y.at(std::ranges::find(series.x, courant) - series.x.begin());
}

}  // namespace

void courant(Sheet &sheet) {
  constexpr int kCells = 4096;
  constexpr double kWidthSquared = 16.0 / kCells / kCells;
  const double first = sheet.pick(32.0, 2.0, 0.5), factor = sheet.pick(4.0, 2.0, 2.0);
  const double end = sheet.pick(8192, 16384, 262144) * kWidthSquared;
  sheet.method = fmt::format(
      "The Gaussian runs to t = {} on {} cells with steps of C_p dx^2; AAG has nu = 0.001. Errors "
      "above 1 are left out of the plot, as are runs that stop: the library refuses a negative T.",
      end, kCells);
  Panel &panel = sheet.plot("Mean error against the parabolic Courant number.")
                     .panel("", "C_p", "L1 error", Scale::kLogLog);
  const auto errors = [&](const char *label, const char *integrator, const char *bounds) {
    Series &series = panel.line(label, "o-");
    for (int n = 0; first * std::pow(factor, n) <= 8192; ++n) {
      const double c = first * std::pow(factor, n);
      Run run(sheet, fmt::format("gaussian grid.cells={} time.end={} time.dt={} conduction.nu=1e-3 "
                                 "conduction.integrator={} conduction.bounds={}",
                                 kCells, end, c * kWidthSquared, integrator, bounds));
      const double error = run.finish().figure("mean_error");
      series.add(c, error < 1 ? error : kNoNumber);
    }
    return series;
  };
  const Series aag = errors("AAG", "aag", "off"), rkl1 = errors("RKL1", "rkl1", "off");
  const Series rkl2 = errors("RKL2", "rkl2", "off");
  const Series guarded = errors("RKL2, bounds on", "rkl2", "on");

  const auto power = [](const Series &s, double low, double high) {
    return std::log(at(s, high) / at(s, low)) / std::log(high / low);
  };
  sheet.near("power of C_p in AAG's error, 32 to 128", power(aag, 32, 128), {1, "paper"}, 0.15);
  sheet.near("power of C_p in RKL1's error, 32 to 2048", power(rkl1, 32, 2048), {1, "paper"}, 0.15);
  sheet.near("power of C_p in RKL2's error, 512 to 2048", power(rkl2, 512, 2048), {2, "theory"},
             0.25);
  sheet.at_most("RKL2's error at C_p = 8192", at(rkl2, 8192), 1e-3, "well-behaved (paper)");
  sheet.at_most("the same with bounds on", at(guarded, 8192), 1e-3, "well-behaved (paper)");

  const auto first_above = [](const Series &s, double limit) {
    const auto bad = std::ranges::find_if(s.y, [=](double error) { return !(error < limit); });
    return bad == s.y.end() ? kNoNumber : s.x[bad - s.y.begin()];
  };
  const double breakdown = first_above(aag, kUseless), rise = first_above(rkl2, 2 * rkl2.y[0]);
  sheet.compare("AAG is unstable beyond C_p = 200", "it first fails at " + show(breakdown),
                breakdown > 128 && breakdown <= 512);
  sheet.compare("RKL2 keeps its accuracy up to C_p = 1000",
                "its error has doubled at " + show(rise), rise >= 1000);
}

}  // namespace mini::validation
