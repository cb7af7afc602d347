#include <map>

#include "validate/experiments.h"
#include "validate/run.h"
#include "validate/trial.h"

namespace mini::validation {
namespace {

constexpr int kTrialCells = 64;
constexpr double kLengthInDtP = 100;

constexpr const char *kIntegrators[] = {"subcycle", "aag",  "rkl1",   "rkc2",
                                        "rkg2",     "rkl2", "rkl_sum"};

// Error against stages, as tau is cut into more and more super-steps.
Series unchecked_errors(const Trial &trial, const std::string &integrator, double tau,
                        const Numbers &reference) {
  Series series{integrator, "o-"};
  for (int advances = 1; advances <= 32; advances *= 2) {
    const TrialResult result =
        conduct(trial, "bounds=off ceiling=off integrator=" + integrator, tau, advances);
    series.add(result.stages, worst_cell_error(trial, result.temperatures, reference));
  }
  return series;
}

// Every integrator must come within 5% in 32 steps, which is as close as AAG gets on noise, and
// those that a user would choose within 0.5%. On rough gas one step of the sum must beat RKL2's,
// which only halves the stiff modes.
void judge_integrators(Sheet &sheet, const Trial &trial,
                       const std::map<std::string, Series> &errors) {
  for (const std::string integrator : kIntegrators) {
    const bool second_order =
        integrator == "rkl2" || integrator == "rkg2" || integrator == "rkl_sum";
    sheet.at_most(fmt::format("error with 32 steps, {}, {}", trial.name, integrator),
                  errors.at(integrator).y.back(), second_order ? 0.005 : 0.05,
                  trial.exact ? "0 (exact)" : "0 (short steps)");
  }
  if (trial.name == "smooth" || trial.name == "hot spot") return;
  sheet.at_least("RKL2's error over rkl_sum's in one step, " + trial.name,
                 errors.at("rkl2").y[0] / errors.at("rkl_sum").y[0], 2,
                 "the sum damps stiff modes");
}

}  // namespace

void integrators(Sheet &sheet) {
  sheet.method =
      describe_trials(kTrialCells) + fmt::format(
                                         " Each integrator covers {} dt_p in 1, 2, 4, ... 32 "
                                         "super-steps, with no checks, repairs or "
                                         "ceiling. A point is missing where a step left a negative "
                                         "T, so that the next was refused. "
                                         "The star is one advance with the default options, and "
                                         "counts the stages of rejected steps too.",
                                         kLengthInDtP);
  Plot &plot = sheet.plot("The worst cell's error against the stages spent.", 3);
  Table &table = sheet.table("The worst cell's error (and the stages)",
                             {"state", "integrator", "1 step", "2", "4", "8", "16", "32"});
  for (const Trial &trial : trials(kTrialCells)) {
    const double tau = kLengthInDtP * starting_dt_p(trial, "off");
    const Numbers reference = converged(trial, "off", tau);
    Panel &panel = plot.panel(trial.name, "stages", "worst cell's error", Scale::kLogLog);
    std::map<std::string, Series> errors;
    for (const std::string integrator : kIntegrators) {
      const Series &series = errors[integrator] =
          unchecked_errors(trial, integrator, tau, reference);
      panel.series.push_back(series);
      Row &row = table.rows.emplace_back(Row{trial.name, integrator});
      for (size_t n = 0; n < series.x.size(); ++n) {
        row.push_back(fmt::format("{} ({})", show(series.y[n], 2), show(series.x[n])));
      }
    }
    judge_integrators(sheet, trial, errors);
    const TrialResult usual = conduct(trial, "", tau, 1);
    panel.line("defaults", "k*", {usual.stages},
               {worst_cell_error(trial, usual.temperatures, converged(trial, "on", tau))});
  }
}

}  // namespace mini::validation
