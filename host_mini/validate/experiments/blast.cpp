#include "validate/pluto.h"

#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

void add_row(Table &table, const std::string &name, const PlutoBlast &b) {
  table.rows.push_back({fmt::format("{}, {}^2", name, b.cells), show(b.shock_r, 3),
                        show(b.shock_z, 3), show(b.mean_temperature, 3), show(b.kinetic_energy, 3),
                        show(b.steps), show(b.stages)});
}

}  // namespace

void blast(Sheet &sheet) {
  sheet.method =
      "1e51 erg explode in gas of 0.7 u/cm^3 with 0.3 microgauss along z, on an (R, z) grid 300 pc "
      "across, with kappa = 5.6e-7 T^2.5 cgs along the field and saturation. At 0.1 Myr the shock "
      "is the outermost cell with twice the ambient density, and the bubble is the gas above 1e6 "
      "K. The paper gives only a picture, so the figures are held against runs of its code, PLUTO "
      "4.3 (HLL, linear, RK2, constrained transport, RKL2).";
  Plot &plot = sheet.plot("Temperature and field lines at 0.1 Myr.", 3);
  Table &table = sheet.table("At 0.1 Myr", {"run", "shock R (pc)", "shock z (pc)", "mean T (K)",
                                            "kinetic energy (erg)", "steps", "stages"});
  const auto show_run = [&](const std::string &name, int n, Run &run) {
    run.finish();
    add_row(table, name,
            {n, run.figure("shock_r"), run.figure("shock_z"), run.figure("mean_temperature"),
             run.figure("kinetic_energy"), run.steps(), run.stages()});
    plot.panel(fmt::format("{}, {}^2", name, n), "R (pc)", "z (pc)").image =
        run.temperature_image("K", 1, n / 6);
  };
  for (const int n : sheet.pick<std::vector<int>>({192}, {384}, {384, 768, 1536})) {
    const PlutoBlast &pluto = kPlutoBlasts[n / 768];
    const std::string grid = fmt::format("blast grid.cells={0},{0} ", n);
    const std::string size = fmt::format("{}^2", n);
    {
      Run run(sheet, grid + "conduction.enabled=off");
      show_run("no conduction", n, run);
      for (const std::string figure : {"shock_r", "shock_z"}) {
        sheet.near_percent(fmt::format("shock along {} (pc), no conduction, {}",
                                       figure == "shock_r" ? "R" : "z", size),
                           run.figure(figure), {run.figure("sedov_radius"), "Sedov"}, 5);
      }
      sheet.near_percent("mean T inside 25 pc (K), no conduction, " + size,
                         run.figure("mean_temperature"),
                         {kPlutoWithoutConduction.mean_temperature, "PLUTO 4.3, 768^2"}, 10);
    }
    {
      Run run(sheet, grid + kAsPaper);
      show_run("conduction, bounds off", n, run);
      sheet.compare("RKL2 needs no safeguard, " + size,
                    run.stopped() ? "with bounds off it stops at " + show(run.sim().time()) + " Myr"
                                  : "it finishes with bounds off",
                    !run.stopped());
    }
    Run run(sheet, grid);
    show_run("conduction", n, run);
    add_row(table, "PLUTO 4.3, conduction", pluto);
    judge_blast(sheet, size, run, pluto);
    sheet.at_most("stages, " + size, run.stages(), 2 * pluto.stages,
                  fmt::format("{} (PLUTO 4.3, {}^2)", pluto.stages, pluto.cells));
    sheet.at_least("the bubble's length along z over R, " + size,
                   run.figure("bubble_z") / run.figure("bubble_r"), 1.1, "longer along z (paper)");
  }
  add_row(table, "PLUTO 4.3, no conduction", kPlutoWithoutConduction);
}

}  // namespace mini::validation
