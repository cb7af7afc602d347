#include <cmath>

#include "validate/experiments.h"
#include "validate/patch.h"
#include "validate/references/line_problems.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

struct LineRun {
  Numbers pressure;
  double stages = 0;
};

LineRun conduct_on_the_grid(const LineProblem &problem, const LineAnswer &answer) {
  const int n = problem.cells();
  InitialCondition start;
  start.gas = [&](const Vec3 &x) {
    size_t cell = 0;
    for (int d = 2; d >= 0; --d) cell = cell * n + static_cast<size_t>(x[d] * n);
    return Primitive{answer.density[cell], {}, answer.starting_pressure[cell]};
  };
  start.field = [&](const Vec3 &) {
    return Vec3{1.0 * problem.field[0], 1.0 * problem.field[1], 1.0 * problem.field[2]};
  };
  Patch patch({start, problem.law.kappa, problem.law.spitzer ? 2.5 : 0,
               problem.law.saturated ? "" : "saturation=off"},
              {n, n, problem.ndim() == 3 ? n : 1}, {}, 1.0 / n);
  patch.set_sides(RKLC_PERIODIC);

  LineRun run;
  for (int step = 0; step < LineProblem::kAdvances; ++step) {
    require(rklc_advance(patch.solver(), 0, problem.duration / LineProblem::kAdvances));
    run.stages += patch.stat("stages");
  }
  for (size_t cell = 0; cell < patch.size(); ++cell) {
    run.pressure.push_back(answer.density[cell] * patch.temperature(cell));
  }
  return run;
}

// log T in the box, or in its middle plane.
Image line_picture(const LineProblem &problem, const Numbers &density, const Numbers &pressure) {
  const int n = problem.cells(), first = problem.ndim() == 3 ? n / 2 * n * n : 0;
  Image image{n, {0, 1, 0, 1}, {}, fmt::format("log T, {}", problem.name)};
  for (int cell = first; cell < first + n * n; ++cell) {
    image.values.push_back(std::log10(pressure[cell] / density[cell]));
  }
  return image;
}

}  // namespace

void field_lines(Sheet &sheet) {
  sheet.method = fmt::format(
      "In a uniform field each field line is a 1-D problem of its own. A solver that shares no "
      "code "
      "with the library follows thousands of points on such lines, and their means over the cells "
      "give the start and the right end. The library takes {} equal advances with its default "
      "options, in a periodic box of 64^2 or 40^3 cells. The error is the share of the energy that "
      "ends in the wrong cell, so it counts the heat that leaks across the field. The mini host "
      "has no such states, so these runs have no command of their own.",
      LineProblem::kAdvances);
  Table &table = sheet.table("At the end", {"problem", "field", "kappa", "saturation", "time",
                                            "misplaced energy (%)", "stages"});
  Plot &plot = sheet.plot("The temperature at the end, by the lines and by the library.", 4);
  for (const LineProblem &problem : line_problems()) {
    if (problem.dear && sheet.size == Size::kQuick) continue;
    const LineAnswer answer = solve_on_lines(problem);
    const LineRun run = conduct_on_the_grid(problem, answer);
    const double percent = 100 * answer.error_of(run.pressure);
    const std::string name = problem.name;
    sheet.at_most("misplaced energy (%), " + name, percent, 100 * problem.limit.error,
                  "0 (1-D solutions)");
    sheet.at_most("stages, " + name, run.stages, problem.limit.stages, "");
    const auto [x, y, z] = problem.field;
    table.rows.push_back({name, fmt::format("({}, {}, {})", x, y, z),
                          show(problem.law.kappa) + (problem.law.spitzer ? " T^2.5" : ""),
                          problem.law.saturated ? "on" : "off", show(problem.duration),
                          show(percent, 3), show(run.stages)});
    plot.panel(name + ": 1-D solutions", "x", "y").image =
        line_picture(problem, answer.density, answer.final_pressure);
    plot.panel(name + ": rklcond", "x", "y").image =
        line_picture(problem, answer.density, run.pressure);
  }
}

}  // namespace mini::validation
