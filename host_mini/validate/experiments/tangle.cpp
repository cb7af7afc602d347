#include "input/text.h"

#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr const char *kReference =
#include "tangle_2d.txt.inc"
    ;
constexpr int kPoints = 32;  // along each axis of the reference

// On an odd multiple of 32 cells, every reference point is a cell's centre.
double mean_difference(const Run &run, int cells) {
  const Numbers t = run.temperatures();
  const int stride = cells / kPoints;
  double sum = 0;
  int n = 0;
  for (const std::string &line : words(kReference, "\n")) {
    if (line[0] == '#') continue;
    for (const std::string &word : words(line)) {
      const int i = n % kPoints * stride + stride / 2, j = n / kPoints * stride + stride / 2;
      sum += std::abs(t.at(i + cells * j) - parse_number(word).value_or(kNoNumber));
      ++n;
    }
  }
  return sum / n;
}

}  // namespace

void tangle(Sheet &sheet) {
  sheet.method =
      "A smooth state that uses every term of the flux runs to t = 0.02 in N/4 steps, with the "
      "default options. The reference is PLUTO 4.3, extrapolated from 160^2 and 480^2 cells, at "
      "32^2 points. The order nears 2 from below, since |F| in the saturation has a kink; PLUTO's "
      "own is 1.82 between the two finest grids.";
  Plot &plot = sheet.plot("The temperature at the end, and the distance from the reference.", 2);
  Panel &picture = plot.panel("96^2", "x", "y");
  Panel &panel = plot.panel("", "N", "mean |T - reference|", Scale::kLogLog);
  Series &errors = panel.line("rklcond", "o-");
  for (const int n : {32, 96, 160, 288}) {
    Run run(sheet, fmt::format("tangle grid.cells={0},{0} time.dt={1}", n, 0.08 / n));
    errors.add(n, mean_difference(run.finish(), n));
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
