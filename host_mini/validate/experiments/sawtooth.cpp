#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr int kCells = 400;
constexpr double kStepUnit = 0.05 * 0.05 / 40;  // dx^2 / kappa

struct SawtoothMethod {
  const char *label, *options;
  bool judged;
};

constexpr SawtoothMethod kSawtoothMethods[] = {
    {"AAG, nu = 0.001", "conduction.integrator=aag conduction.nu=1e-3 conduction.bounds=off",
     false},
    {"AAG, nu = 0.01", "conduction.integrator=aag conduction.nu=1e-2 conduction.bounds=off", false},
    {"RKL1", "conduction.integrator=rkl1 conduction.bounds=off", true},
    {"RKL2", "conduction.bounds=off", true},
    {"RKL2, bounds on", "", true}};

}  // namespace

void sawtooth(Sheet &sheet) {
  const int finer = sheet.pick(4, 8, 16);
  sheet.method = fmt::format(
      "Two teeth, 20 high, decay to t = 0.1 on {} cells with kappa = 40, saturation, and steps of "
      "C_p dx^2 / kappa. At the saturated fronts the flux is first order in space, and that error "
      "is the same for every integrator: it is measured against {} cells, with a tolerance of 1% "
      "of a "
      "tooth. An integrator's own error is measured against short steps on the same grid, with a "
      "tolerance of 0.5%. A smooth profile has four extrema.",
      kCells, finer * kCells);
  const auto resolved = [](int factor) {
    return fmt::format("sawtooth grid.cells={} time.dt={:g}", factor * kCells,
                       (factor == 1 ? 0.5 : 5) * kStepUnit / factor);
  };
  Run fine(sheet, resolved(finer));
  const Numbers reference = fine.finish().temperatures();
  const Numbers short_steps = Run(sheet, resolved(1)).finish().temperatures();
  const double coarse = mean_difference(short_steps, reference);
  const double halved = mean_difference(Run(sheet, resolved(2)).finish().temperatures(), reference);
  sheet.at_most("short steps' mean difference from the fine grid", coarse, 0.2, "0 (fine grid)");
  sheet.at_least("its fall with twice the cells", coarse / halved, 1.7, "2 (first order)");

  Plot &plot = sheet.plot("Temperature at t = 0.1.", 2);
  Table &table = sheet.table(
      "Mean differences",
      {"C_p", "method", "stages a step", "from short steps", "from the fine grid", "extrema"});
  for (const int c : {5, 50}) {
    Panel &panel = plot.panel(fmt::format("C_p = {}", c), "x", "T");
    for (const SawtoothMethod &method : kSawtoothMethods) {
      Run run(sheet, fmt::format("sawtooth time.dt={:g} {}", c * kStepUnit, method.options));
      const Numbers t = run.finish().temperatures();
      const double difference = mean_difference(t, short_steps);
      const double extrema = run.figure("extrema");
      panel.line(method.label, "-", run.centres(), t);
      table.rows.push_back({show(c), method.label, run.stages_a_step(), show(difference, 3),
                            show(mean_difference(t, reference), 3), show(extrema)});
      const std::string name = fmt::format("{}, C_p = {}", method.label, c);
      if (method.judged) {
        sheet.at_most("mean difference, " + name, difference, 0.1, "0 (short steps)");
        sheet.near("extrema, " + name, extrema, {4, "smooth"}, 0);
        continue;
      }
      const bool oscillates = c == 50 && &method == kSawtoothMethods;
      sheet.compare(name + (oscillates ? ", oscillates" : ", is smooth"),
                    run.stopped() ? "it blows up" : show(extrema) + " extrema",
                    (extrema != 4) == oscillates);
    }
    panel.line("fine grid", "k--", fine.centres(), reference);
  }
}

}  // namespace mini::validation
