#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {

void sovinec(Sheet &sheet) {
  sheet.method =
      "In the test of Sovinec et al. (2004) a source heats closed field lines whose steady "
      "temperature does not depend on kappa_par, so that a lower peak measures the scheme's own "
      "conductivity across the field. Here kappa_par = 100 kappa_perp, and the error of the "
      "isotropic part is taken out. A negative leak is a peak that is too high. The order is below "
      "2 because the field lines curl ever more tightly about the null at the centre: a leak that "
      "goes as (dx/r)^2 adds up to dx^2 ln N.";
  const auto sizes = sheet.pick<std::vector<int>>({16, 32}, {16, 32, 64}, {16, 32, 64, 128});
  Panel &panel = sheet.plot("The numerical conductivity across the field.")
                     .panel("", "N", "|kappa_perp / kappa_par|", Scale::kLogLog);
  Table &table = sheet.table("Numerical kappa_perp / kappa_par", {"scheme"});
  for (const int n : sizes) table.heading.push_back(fmt::format("{}^2", n));
  for (const std::string scheme : kTransverseSchemes) {
    Series &leak = panel.line(scheme, "o-");
    Row &row = table.rows.emplace_back(Row{scheme});
    for (const int n : sizes) {
      Run run(sheet,
              fmt::format(
                  "sovinec grid.cells={0},{0} time.end=0.3 time.dt={1} conduction.transverse={2}",
                  n, sheet.pick(1e-3, 2e-4, 1e-4), scheme));
      const double value = run.finish().figure("leak");
      leak.add(n, std::abs(value));
      row.push_back(show(value, 3));
    }
    if (scheme == "symmetric") {
      sheet.at_most("symmetric's leak over centred's, finest grid",
                    leak.y.back() / panel.series[0].y.back(), 0.05, "far less");
    } else {
      sheet.at_least("order at which the leak vanishes, " + scheme, -last_slope(leak), 1.3,
                     "dx^2 ln N (theory)");
    }
  }
  panel.guide("1/N^2", panel.series[0], -2);
}

}  // namespace mini::validation
