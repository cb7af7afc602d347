#include "validate/experiments.h"
#include "validate/run.h"
#include "validate/trial.h"

namespace mini::validation {
namespace {

constexpr double kTolerances[] = {0.05, 0.01, 0.002};

// In units of dt_p. Later the limiter settles on one of two patterns at the cloud's edge, a per
// cent apart, and any small error may decide which. A single cell then has no one right value.
constexpr double kLongestForOneCell = 300;

double mean_relative_error(const Numbers &t, const Numbers &reference) {
  double sum = 0;
  for (size_t n = 0; n < t.size(); ++n) sum += std::abs(t[n] / reference[n] - 1);
  return sum / static_cast<double>(t.size());
}

}  // namespace

void tolerance(Sheet &sheet) {
  const int cells = sheet.pick(32, 64, 128);
  const auto lengths = sheet.pick<Numbers>({30, 300}, {30, 300, 3000}, {30, 300, 3000, 30000});
  sheet.method =
      describe_trials(cells) +
      " Each state takes one advance, of each length in the table, with the default "
      "options but for the tolerance. The verdicts are on the worst cell up to 300 dt_p, and on "
      "the mean of the cells' relative errors at every length. In longer advances the limiter can "
      "hold either of two patterns at the cloud's edge, which differ by 1%.";
  Plot &plot =
      sheet.plot("The worst cell's error up to 300 dt_p, and the stages of all lengths.", 2);
  Panel &errors = plot.panel("", "tolerance", "worst cell's error", Scale::kLogLog);
  Panel &costs = plot.panel("", "tolerance", "stages", Scale::kLogLog);
  Table &table = sheet.table("The worst cell's error (and the stages)", {"state", "tau / dt_p"});
  const Numbers tolerances(std::begin(kTolerances), std::end(kTolerances));
  for (const double allowed : tolerances) table.heading.push_back("tolerance " + show(allowed));
  for (const Trial &trial : trials(cells)) {
    Numbers error(tolerances.size()), mean(tolerances.size()), stages(tolerances.size());
    for (const double length : lengths) {
      const double tau = length * starting_dt_p(trial, "on");
      const Numbers reference = converged(trial, "on", tau);
      Row &row = table.rows.emplace_back(Row{trial.name, show(length)});
      for (size_t n = 0; n < tolerances.size(); ++n) {
        const TrialResult result = conduct(trial, "tolerance=" + show(tolerances[n]), tau, 1);
        const double found = worst_cell_error(trial, result.temperatures, reference);
        row.push_back(fmt::format("{} ({})", show(found, 2), show(result.stages)));
        if (length <= kLongestForOneCell) error[n] = worst(error[n], found);
        mean[n] = worst(mean[n], mean_relative_error(result.temperatures, reference));
        stages[n] += result.stages;
      }
    }
    errors.line(trial.name, "o-", tolerances, error);
    costs.line(trial.name, "o-", tolerances, stages);
    for (size_t n = 0; n < tolerances.size(); ++n) {
      const std::string name = fmt::format("{}, tolerance {}", trial.name, tolerances[n]);
      sheet.at_most("worst cell's error, " + name, error[n], tolerances[n], "0 (reference)");
      sheet.at_most("mean error, " + name, mean[n], tolerances[n] / 5, "0 (reference)");
      if (n > 0)
        sheet.at_most("over that at the looser tolerance, " + name, error[n] / error[n - 1], 1,
                      "it falls");
    }
  }
  errors.line("the tolerance", "k:", tolerances, tolerances);
}

}  // namespace mini::validation
