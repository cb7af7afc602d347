// Measures how well the tolerance holds in the advances of a real run: run_survey PROBLEM
// [section.key=VALUE ...]. Each step is also taken from the same state with a tolerance 25 times
// smaller, which raises the ceiling as many times. The tolerance is for each super-step, and the
// errors of an advance's super-steps add up. So the status is 1 if over a tenth of the steps miss.
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <string>

#include "driver/parallel.h"
#include "driver/simulation.h"
#include "problems/catalogue.h"
#include "support/case.h"

namespace mini {
namespace {

void copy_state(const Simulation &from, Simulation &to) {
  const auto sources = from.evolving_arrays(), targets = to.evolving_arrays();
  for (size_t n = 0; n < sources.size(); ++n) {
    const int face_axis = sources[n].face_axis;
    const auto end = [&](int d) { return from.mesh().cells()[d] + (d == face_axis ? 1 : 0); };
    for (int k = 0; k < end(2); ++k) {
      for (int j = 0; j < end(1); ++j) {
        for (int i = 0; i < end(0); ++i)
          (*targets[n].field)(i, j, k) = (*sources[n].field)(i, j, k);
      }
    }
  }
  to.resume(from.record(), 0);
}

support::Case temperatures(const Simulation &run) {
  std::vector<std::vector<double>> axes(run.mesh().ndim());
  for (size_t d = 0; d < axes.size(); ++d) axes[d] = support::axis(run.mesh().cells()[d], 0, 1);
  support::Case c(RKLC_CARTESIAN, axes);
  c.set_temperature(run.gather([](const Cell &cell) { return cell.temperature; }));
  return c;
}

bool survey(const std::string &problem, Settings::Overrides overrides) {
  Simulation run(load_settings(problem, overrides), MPI_COMM_SELF);
  const double tolerance = run.settings().number("conduction.tolerance");
  const double most_steps = run.settings().number("time.max_steps");
  overrides.push_back("conduction.tolerance=" + std::to_string(tolerance / 25));
  Simulation fine(load_settings(problem, overrides), MPI_COMM_SELF);
  support::Field errors;
  while (!run.finished() && (most_steps == 0 || static_cast<double>(errors.size()) < most_steps)) {
    copy_state(run, fine);
    run.step();
    fine.step();
    errors.push_back(support::worst_local_error(temperatures(run), temperatures(fine)));
  }
  std::sort(errors.begin(), errors.end());
  const auto above = errors.end() - std::upper_bound(errors.begin(), errors.end(), tolerance);
  std::printf("median %.4f, worst %.4f; %td of %zu advances above the tolerance; %.0f stages\n",
              errors.at(errors.size() / 2), errors.back(), above, errors.size(),
              static_cast<double>(run.record().stages));
  return 10 * static_cast<size_t>(above) <= errors.size();
}

}  // namespace
}  // namespace mini

int main(int argc, char **argv) {
  const mini::MpiSession session;
  try {
    if (argc < 2) throw std::invalid_argument("name a problem");
    return mini::survey(argv[1], {argv + 2, argv + argc}) ? 0 : 1;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "run_survey: %s\n", error.what());
  }
  return 2;
}
