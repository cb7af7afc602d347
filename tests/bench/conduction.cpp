// Whole advances of the tangle, set-up and checks included, each from the same starting state.
#include <benchmark/benchmark.h>

#include <chrono>
#include <cmath>

#include "module/instruction_sets.h"
#include "module/scalar_operator.h"
#include "support/setups.h"
#include "support/solver.h"

namespace {

using namespace support;
using Options = std::map<std::string, std::string>;

struct Work {
  int ndim, cells;

  double tau() const { return tangle_step(cells, ndim); }
};

template <class Advance>
void time_advances(benchmark::State &state, Case &c, Advance advance) {
  const Field start = c.pressure;
  double stages = advance();  // the first advance allocates
  double best = INFINITY;
  while (state.KeepRunning()) {
    std::copy(start.begin(), start.end(), c.pressure.begin());
    const auto begin = std::chrono::steady_clock::now();
    stages = advance();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - begin;
    state.SetIterationTime(elapsed.count());
    best = std::min(best, elapsed.count());
  }
  state.counters["ms"] = 1e3 * best;
  state.counters["stages"] = stages;
  state.counters["ns"] = 1e9 * best / (stages * static_cast<double>(c.size()));
}

void library(benchmark::State &state, Work work, const Options &options, int64_t target) {
  use_instruction_set(target);
  Case c = tangle(work.cells, work.ndim);
  c.options = options;
  const Solver solver(c);
  time_advances(state, c, [&] { return solver.evolve(work.tau()); });
  state.counters["doubles"] = solver.stat("memory_bytes") / (8.0 * static_cast<double>(c.size()));
  use_instruction_set(0);
}

void scalar_baseline(benchmark::State &state, Work work) {
  Case c = tangle(work.cells, work.ndim);
  Case copy = c;
  const double stages = Solver(copy).evolve(work.tau());
  time_advances(state, c, [&] {
    c.set_temperature(
        ScalarOperator(c).rkl2(c.temperature(), work.tau(), static_cast<int>(stages)));
    return stages;
  });
}

void many_blocks(benchmark::State &state) {
  const Work work{3, 64};
  Case c = tangle(work.cells, work.ndim);
  const std::vector cuts{16, 32, 48};
  Blocks blocks(c, {cuts, cuts, cuts});
  time_advances(state, c, [&] {
    blocks.evolve(work.tau());
    return blocks.solvers[0].stat("stages");
  });
}

// The tangle's field and conductivity, with other gas.
void other_gas(benchmark::State &state, const std::string &gas) {
  Case c = tangle(512);
  double tau = Work{2, 512}.tau();
  if (gas == "exponent 1.5") c.exponent = 1.5;
  if (gas == "exponent 2.3") c.exponent = 2.3;
  if (gas == "noise") c = noisy_tangle(512);
  if (gas == "hot spot") {
    tau = kHotSpotStep;
    c = evolved(hot_spot(512), 2 * tau);
  }
  const Solver solver(c);
  time_advances(state, c, [&] { return solver.evolve(tau); });
}

// Steps of 21 stages, once the ring has spread.
void ring_steps(benchmark::State &state, const char *bounds) {
  Case c = evolved(ring(200), 45 * kRingStep, 45);
  c.options["transverse"] = "symmetric";  // the default with bounds on; the same flux without them
  c.options["bounds"] = bounds;
  const Solver solver(c);
  time_advances(state, c, [&] { return solver.evolve(5 * kRingStep, 5); });
}

template <class... Arguments>
void add(const std::string &name, Arguments... arguments) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it
  benchmark::RegisterBenchmark(name.c_str(), arguments...)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace

void register_conduction_benchmarks() {
  for (const auto &[size, work] :
       {std::pair<std::string, Work>{"512^2", {2, 512}}, {"128^3", {3, 128}}}) {
    add(size, library, work, Options{}, 0);
    add(size + " scalar", scalar_baseline, work);
    // The ceiling never acts here, but only the bounds let the library know that and skip it.
    add(size + " bounds off", library, work,
        Options{{"transverse", "symmetric"}, {"bounds", "off"}, {"ceiling", "off"}}, 0);
    add(size + " mc", library, work, Options{{"transverse", "mc"}}, 0);
    add(size + " centred", library, work, Options{{"transverse", "centred"}}, 0);
    add(size + " two threads", library, work, Options{{"threads", "2"}}, 0);
    const std::vector<int64_t> targets = instruction_sets();
    for (size_t n = 1; n < targets.size(); ++n) {
      add(size + " on " + instruction_set_name(targets[n]), library, work, Options{}, targets[n]);
    }
  }
  for (const std::string gas : {"exponent 1.5", "exponent 2.3", "noise", "hot spot"})
    add("512^2 " + gas, other_gas, gas);
  add("ring", ring_steps, "on");
  add("ring unchecked", ring_steps, "off");
  add("2048^2", library, Work{2, 2048}, Options{}, 0);
  add("256^3", library, Work{3, 256}, Options{}, 0);
  add("64^3", library, Work{3, 64}, Options{}, 0);
  add("64^3 in blocks", many_blocks);
  add("64^2", library, Work{2, 64}, Options{}, 0);
}
