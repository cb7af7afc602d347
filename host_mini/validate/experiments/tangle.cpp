#include <numbers>

#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr int kPoints = 32;  // along each axis

std::string command(int cells) {
  return fmt::format("tangle grid.cells={0},{0} time.dt={1}", cells, 0.08 / cells);
}

// On an odd multiple of kPoints cells, the same points are cell centres.
Numbers at_points(const Run &run, int cells) {
  const Numbers t = run.temperatures();
  const int stride = cells / kPoints;
  Numbers points;
  for (int j = stride / 2; j < cells; j += stride) {
    for (int i = stride / 2; i < cells; i += stride) points.push_back(t.at(i + cells * j));
  }
  return points;
}

// The error of second order falls ninefold from 160^2 to 480^2.
Numbers converged(Sheet &sheet) {
  const Numbers coarse = at_points(Run(sheet, command(160)).finish(), 160);
  Numbers fine = at_points(Run(sheet, command(480)).finish(), 480);
  for (size_t n = 0; n < fine.size(); ++n) fine[n] += (fine[n] - coarse[n]) / 8;
  return fine;
}

// The integral of rho e T / 2 changes at the rate of the integral of F . grad T, which the starting
// state gives exactly.
void judge_starting_rate(Sheet &sheet) {
  const double tau = 1e-5;
  Run run(sheet, fmt::format("tangle grid.cells=160,160 time.dt={0} time.end={0}", tau));
  const auto content = [](const Cell &c) { return 0.75 * c.pressure * c.temperature; };
  const double exact = run.sim().integral([](const Cell &c) {
    const double k = 2 * std::numbers::pi, x = k * c.x[0] + 1, y = 2 * k * c.x[1];
    const double slope =
        k *
        (0.5 * c.field[0] * std::cos(x) * std::sin(y) + c.field[1] * std::sin(x) * std::cos(y)) /
        std::hypot(c.field[0], c.field[1], c.field[2]);
    const double classical = 0.1 * std::pow(c.temperature, 2.5) * std::abs(slope);
    const double q = 1.5 * c.density * std::pow(c.temperature, 1.5);
    return classical * q / (q + classical) * std::abs(slope);
  });
  const double before = run.sim().integral(content);
  const double rate = (before - run.finish().sim().integral(content)) / tau;
  sheet.near_percent("starting rate of dissipation at 160^2", rate, {exact, "exact"}, 1);
}

}  // namespace

void tangle(Sheet &sheet) {
  sheet.method =
      "A smooth state that uses every term of the flux runs to t = 0.02 in N/4 steps, with the "
      "default options. The reference is this code's own, extrapolated from 160^2 and 480^2 cells, "
      "at 32^2 points; the starting rate is held to the exact integral of F . grad T. The order "
      "nears 2 from below, since |F| in the saturation has a kink.";
  judge_starting_rate(sheet);
  const Numbers reference = converged(sheet);
  Plot &plot = sheet.plot("The temperature at the end, and the distance from the reference.", 2);
  Panel &picture = plot.panel("96^2", "x", "y");
  Panel &panel = plot.panel("", "N", "mean |T - reference|", Scale::kLogLog);
  Series &errors = panel.line("rklcond", "o-");
  for (const int n : {32, 96, 160, 288}) {
    Run run(sheet, command(n));
    errors.add(n, mean_difference(at_points(run.finish(), n), reference));
    if (n != 96) continue;
    picture.image = run.image("T", [](const Cell &c) { return c.temperature; });
    sheet.at_most("mean difference at 96^2", errors.y.back(), 2.5e-4, "0.00016 (PLUTO 4.3)");
    sheet.at_most("relative energy error", run.energy_error(), 1e-12, "0 (exact)");
  }
  sheet.near("order from 160^2 to 288^2", -last_slope(errors), {2, "theory"}, 0.2);
  panel.guide("1/N^2", errors, -2);
  panel.line("PLUTO 4.3", "r*", {96}, {1.6e-4});
}

}  // namespace mini::validation
