#include "validate/experiments.h"
#include "validate/run.h"
#include "validate/trial.h"

namespace mini::validation {
namespace {

constexpr double kTolerances[] = {0.05, 0.01, 0.002};

}  // namespace

void tolerance(Sheet &sheet) {
  const int cells = sheet.pick(32, 64, 128);
  const auto lengths = sheet.pick<Numbers>({30, 300}, {30, 300, 3000}, {30, 300, 3000, 30000});
  sheet.method = describe_trials(cells) +
                 " Each state takes one advance, of each length in the table, with the default "
                 "options but for the tolerance. The verdicts are on the worst of the lengths.";
  Plot &plot =
      sheet.plot("The worst cell's error, and the stages that it cost, over all lengths.", 2);
  Panel &errors = plot.panel("", "tolerance", "worst cell's error", Scale::kLogLog);
  Panel &costs = plot.panel("", "tolerance", "stages", Scale::kLogLog);
  Table &table = sheet.table("The worst cell's error (and the stages)", {"state", "tau / dt_p"});
  const Numbers tolerances(std::begin(kTolerances), std::end(kTolerances));
  for (const double allowed : tolerances) table.heading.push_back("tolerance " + show(allowed));
  for (const Trial &trial : trials(cells)) {
    Numbers error(tolerances.size()), stages(tolerances.size());
    for (const double length : lengths) {
      const double tau = length * starting_dt_p(trial, "on");
      const Numbers reference = converged(trial, "on", tau);
      Row &row = table.rows.emplace_back(Row{trial.name, show(length)});
      for (size_t n = 0; n < tolerances.size(); ++n) {
        const TrialResult result = conduct(trial, "tolerance=" + show(tolerances[n]), tau, 1);
        const double found = worst_cell_error(trial, result.temperatures, reference);
        row.push_back(fmt::format("{} ({})", show(found, 2), show(result.stages)));
        error[n] = worst(error[n], found);
        stages[n] += result.stages;
      }
    }
    errors.line(trial.name, "o-", tolerances, error);
    costs.line(trial.name, "o-", tolerances, stages);
    for (size_t n = 0; n < tolerances.size(); ++n) {
      const std::string name = fmt::format("{}, tolerance {}", trial.name, tolerances[n]);
      sheet.at_most("worst cell's error, " + name, error[n], tolerances[n], "0 (reference)");
      if (n > 0)
        sheet.at_most("over that at the looser tolerance, " + name, error[n] / error[n - 1], 1,
                      "it falls");
    }
  }
  errors.line("the tolerance", "k:", tolerances, tolerances);
}

}  // namespace mini::validation
