// Conduction on the gas of real runs. The mini host runs each problem to its end, and then one
// advance over its next step is timed again and again, bound as the host binds it. The whole run's
// figure is wall time, and the advance's is the median of its processor times.
//
//   rklcond-bench-real [--avx2] [NAME ...] [section.key=value ...]
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <stdexcept>
#include <string>
#include <vector>

#if RKLCOND_HIGHWAY
#include <hwy/targets.h>
#endif

#include "driver/conduction.h"
#include "driver/parallel.h"
#include "driver/simulation.h"
#include "problems/catalogue.h"

namespace mini {
namespace {

constexpr size_t kFewestTurns = 9;
constexpr double kSecondsOfRow = 0.5;

struct Run {
  std::string problem;
  Settings::Overrides overrides;
  std::vector<double> kappa_factors{1};  // each gives a row, on the same gas
};

const std::vector<Run> kRuns = {
    {"orszag_tang",
     {"conduction.enabled=on", "conduction.kappa_par=0.02", "conduction.exponent=2.5"},
     {1, 10}},
    {"thermal_instability", {"grid.cells=128,128"}},
    {"blast", {}},
    {"blast3d", {"grid.cells=64,64,64", "time.end=5"}, {1, 100}}};

// A problem may choose the paper's gradient; the benchmark is of the library's default.
Settings settings_of(const Run &run, const Settings::Overrides &overrides) {
  Settings settings = load_settings(run.problem, run.overrides);
  const auto key = std::find_if(settings.keys().begin(), settings.keys().end(),
                                [](const Key &k) { return k.name == "conduction.transverse"; });
  settings.apply({"conduction.transverse=" + key->library_default.value()});
  settings.apply(overrides);
  return settings;
}

void print_row(const std::string &name, double cells, double seconds, double stages,
               double super_steps, double retries) {
  std::printf("%-42s %8.0f %10.2f %7.0f %12.0f %8.0f %14.2f\n", name.c_str(), cells, 1e3 * seconds,
              stages, super_steps, retries, 1e9 * seconds / (cells * stages));
  std::fflush(stdout);
}

void measure(const Run &run, const Settings::Overrides &overrides) {
  Simulation sim(settings_of(run, overrides), MPI_COMM_SELF);
  sim.run();
  const Index3 shape = sim.mesh().cells();
  const double cells = 1.0 * shape[0] * shape[1] * shape[2];
  const Record &record = sim.record();
  print_row(fmt::format("{}: all {} steps", run.problem, record.steps), cells,
            sim.costs().conduction_seconds, static_cast<double>(record.stages),
            static_cast<double>(record.super_steps), static_cast<double>(record.retries));

  State gas = sim.state();
  const double tau = Solver(gas, {.cfl = sim.settings().number("time.cfl")}).time_step();
  for (const double factor : run.kappa_factors) {
    Settings settings = sim.settings();
    settings.apply(
        {fmt::format("conduction.kappa_par={}", factor * settings.number("conduction.kappa_par"))});
    Conduction conduction(settings, sim.setup(), sim.grid(), gas, sim.has_field());
    std::vector<double> times;
    for (double total = 0; times.size() < kFewestTurns || total < kSecondsOfRow;
         total += times.back()) {
      sim.mesh().for_each_cell(
          [&](int i, int j, int k) { gas.energy(i, j, k) = sim.state().energy(i, j, k); });
      const std::clock_t begin = std::clock();
      conduction.advance(0, tau);
      times.push_back(static_cast<double>(std::clock() - begin) / CLOCKS_PER_SEC);
    }
    std::sort(times.begin(), times.end());
    print_row(factor == 1 ? "  one more advance"
                          : fmt::format("  the same with {} times the kappa", factor),
              cells, times[times.size() / 2], conduction.stat("stages"),
              conduction.stat("super_steps"), conduction.stat("retries"));
  }
}

void measure_all(const std::vector<std::string> &arguments) {
  std::vector<Run> runs;
  Settings::Overrides overrides;
  for (const std::string &word : arguments) {
    const auto run =
        std::find_if(kRuns.begin(), kRuns.end(), [&](const Run &r) { return r.problem == word; });
    if (run != kRuns.end()) {
      runs.push_back(*run);
    } else if (word.find('=') != std::string::npos) {
      overrides.push_back(word);
#if RKLCOND_HIGHWAY
    } else if (word == "--avx2") {
      hwy::DisableTargets(HWY_AVX2 - 1);  // the wider sets have the lower bits
#endif
    } else {
      throw std::invalid_argument("'" + word +
                                  "' is not orszag_tang, thermal_instability, blast, blast3d, "
                                  "section.key=value or, with Highway, --avx2");
    }
  }
  std::printf("rklcond %s on %s\n%-42s %8s %10s %7s %12s %8s %14s\n", rklc_version(),
              rklc_instruction_set(), "conduction in", "cells", "ms", "stages", "super-steps",
              "retries", "ns/cell/stage");
  for (const Run &run : runs.empty() ? kRuns : runs) measure(run, overrides);
}

}  // namespace
}  // namespace mini

int main(int argc, char **argv) {
  const mini::MpiSession session;
  try {
    mini::measure_all({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "rklcond-bench-real: %s\n", error.what());
  }
  return 2;
}
