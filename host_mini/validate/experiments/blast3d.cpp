#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

struct Physics3d {
  const char *label, *options;
  int fewest, most;  // the paper's stages a step
};

constexpr Physics3d kCases[] = {{"HD", "problem.magnetised=off conduction.enabled=off", 0, 0},
                                {"HD + conduction", "problem.magnetised=off", 5, 12},
                                {"MHD + conduction", "", 3, 8}};

}  // namespace

void blast3d(Sheet &sheet) {
  const int cells = sheet.pick(24, 48, 512);
  const double size = sheet.pick(5.625, 5.625, 30.0);
  const std::string like = fmt::format("cells as at {}^3", show(30 * cells / size));
  sheet.method = fmt::format(
      "A sphere of radius 1 pc with 1000 times the ambient pressure expands for 0.5 kyr. The grid "
      "is {}^3 over the middle {} pc of the paper's 30 pc box, which holds the whole blast: {}, "
      "where the paper has 512^3. The paper's field has a divergence; this one comes from a vector "
      "potential, and has the same strength at the centre and far away.",
      cells, size, like);
  Plot &plot = sheet.plot("Temperature in the middle plane at 0.5 kyr. The field is along y.", 3);
  Table &table =
      sheet.table("At 0.5 kyr, " + like, {"run", "steps", "stages", "a step", "front x (pc)",
                                          "front y (pc)", "greatest T (K)", "seconds"});
  for (const Physics3d &c : kCases) {
    Run run(sheet, fmt::format("blast3d grid.cells={0},{0},{0} problem.size={1} {2}", cells, size,
                               c.options));
    run.finish();
    const std::string label = c.label;
    plot.panel(label, "x (pc)", "y (pc)").image = run.temperature_image("K", 1);
    table.rows.push_back({label, show(run.steps()), show(run.stages()), run.stages_a_step(),
                          show(run.figure("front_x"), 3), show(run.figure("front_y"), 3),
                          show(run.figure("t_max"), 3), show(run.seconds(), 3)});
    sheet.at_most("relative energy error, " + label, run.energy_error(), 1e-12, "0 (exact)");
    if (run.sim().has_field()) {
      sheet.at_most("div B dx / |B|, " + label, run.sim().measure().max_div_b, 1e-12, "0 (exact)");
    } else {
      sheet.near("front along y (pc), " + label, run.figure("front_y"),
                 {run.figure("front_x"), "along x"}, 1e-9);
    }
    if (c.most == 0) continue;
    const double mean = run.stages() / run.steps();
    const std::string paper = fmt::format("{} to {}", c.fewest, c.most);
    sheet.at_most("mean stages a step, " + label, mean, 2 * c.most, paper + " (paper, 512^3)");
    if (sheet.size != Size::kFull) continue;  // the count grows with the resolution
    sheet.compare(fmt::format("{} takes {} stages a step at 512^3", label, paper),
                  fmt::format("{}, mean {}, with {}", run.stages_a_step(), show(mean, 2), like),
                  mean >= c.fewest && mean <= c.most);
  }
}

}  // namespace mini::validation
