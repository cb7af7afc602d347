#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr int kCells = 400;
constexpr double kStepUnit = 0.05 * 0.05 / 40;  // dx^2 / kappa

struct Method {
  const char *label, *options;
  bool judged;
};

constexpr Method kMethods[] = {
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
      "C_p dx^2 / kappa. The reference is RKL2 on {} cells. The tolerance is 0.5% of a tooth. A "
      "smooth profile has four extrema.",
      kCells, finer * kCells);
  Run fine(sheet, fmt::format("sawtooth grid.cells={} time.dt={:g}", finer * kCells,
                              5 * kStepUnit / finer));
  const Numbers reference = fine.finish().temperatures();

  Plot &plot = sheet.plot("Temperature at t = 0.1.", 2);
  Table &table = sheet.table("Against the fine grid",
                             {"C_p", "method", "stages a step", "mean difference", "extrema"});
  for (const int c : {5, 50}) {
    Panel &panel = plot.panel(fmt::format("C_p = {}", c), "x", "T");
    for (const Method &method : kMethods) {
      Run run(sheet, fmt::format("sawtooth time.dt={:g} {}", c * kStepUnit, method.options));
      const Numbers t = run.finish().temperatures();
      double difference = 0;
      for (int i = 0; i < kCells; ++i) {
        const int middle = finer * i + finer / 2;
        difference += std::abs(t[i] - (reference[middle - 1] + reference[middle]) / 2) / kCells;
      }
      const double extrema = run.figure("extrema");
      panel.line(method.label, "-", run.centres(), t);
      table.rows.push_back(
          {show(c), method.label, run.stages_a_step(), show(difference), show(extrema)});
      const std::string name = fmt::format("{}, C_p = {}", method.label, c);
      if (method.judged) {
        sheet.at_most("mean difference, " + name, difference, 0.1, "0 (fine grid)");
        sheet.near("extrema, " + name, extrema, {4, "smooth"}, 0);
        continue;
      }
      const bool oscillates = c == 50 && &method == kMethods;
      sheet.compare(name + (oscillates ? ", oscillates" : ", is smooth"),
                    run.stopped() ? "it blows up" : show(extrema) + " extrema",
                    (extrema != 4) == oscillates);
    }
    panel.line("fine grid", "k--", fine.centres(), reference);
  }
}

}  // namespace mini::validation
