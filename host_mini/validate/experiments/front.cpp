#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

struct Shape {
  const char *geometry, *cells, *options;
};

// The last two release their heat away from the origin, so that it crosses the axis or the pole.
constexpr Shape kShapes[] = {{"cartesian", "128", "time.end=0.1"},
                             {"cylindrical", "128", ""},
                             {"spherical", "128", ""},
                             {"cartesian", "64,64", ""},
                             {"cylindrical", "64,64", ""},
                             {"cartesian", "32,32,32", ""},
                             {"polar", "48,48", "problem.offset=0.2 time.end=0.2"},
                             {"spherical", "48,48", "problem.offset=0.2"}};

}  // namespace

void front(Sheet &sheet) {
  sheet.method =
      "Heat released at a point spreads into cold gas with kappa = T^2.5, from the self-similar "
      "solution (Zel'dovich & Raizer 1967; Reale 1995), with the default options. On a stretched "
      "grid the last cell of the first axis is three times as wide as the first. The front is the "
      "farthest cell above a tenth of the exact peak.";
  Plot &plot = sheet.plot("The 1-D profiles, and the exact solution as lines.", 2);
  for (const int stretch : {1, 3}) {
    const char *grid = stretch == 1 ? "uniform" : "stretched";
    Panel &panel = plot.panel(grid, "distance", "T");
    for (const Shape &shape : kShapes) {
      Run run(sheet, fmt::format("front grid.geometry={} grid.cells={} grid.stretch={} {}",
                                 shape.geometry, shape.cells, stretch, shape.options));
      const int ndim = run.sim().grid().ndim();
      if (ndim > 1 && sheet.size == Size::kQuick) continue;
      run.finish();
      const std::string name = fmt::format("{} {}-D, {}", shape.geometry, ndim, grid);
      sheet.near_percent("front, " + name, run.figure("front"),
                         {run.figure("exact_front"), "exact"}, 5);
      sheet.near_percent("peak, " + name, run.figure("t_max"), {run.figure("exact_t_max"), "exact"},
                         2);
      if (ndim > 1) continue;
      panel.line(shape.geometry, ".", run.centres(), run.temperatures());
      Series &exact = panel.line("", "k-");
      for (const double x : run.centres()) {
        exact.add(x, run.sim().setup().exact_temperature({x, 0, 0}, run.sim().time()));
      }
    }
  }
}

}  // namespace mini::validation
