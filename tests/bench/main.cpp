// Runs the benchmarks in shuffled rounds, keeps the best time of each, and prints their ratios.
// Times drift from run to run and from machine to machine; ratios within one run hold.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "rklcond.h"

void register_conduction_benchmarks();
void register_machine_benchmarks();
void register_mesh_benchmarks();

namespace {

class RatioReporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context &context) override {
    std::printf("rklcond %s on %s, %d cores at %.1f GHz\n", rklc_version(), rklc_instruction_set(),
                context.cpu_info.num_cpus, context.cpu_info.cycles_per_second / 1e9);
    return true;
  }

  void ReportRuns(const std::vector<Run> &runs) override {
    for (const Run &run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      auto &best = best_.try_emplace(run.run_name.function_name, run.counters).first->second;
      if (run.counters.at("ns") < best.at("ns")) best = run.counters;
    }
  }

  void Finalize() override {
    std::printf("\n%-24s %10s %7s %16s %14s\n", "best of all rounds", "ms", "stages",
                "ns/cell/stage", "doubles/cell");
    for (auto &[name, c] : best_) {
      std::printf("%-24s %10.2f %7.0f %16.2f %14.1f\n", name.c_str(), c["ms"].value,
                  c["stages"].value, c["ns"].value, c["doubles"].value);
    }
    std::printf("\n");
    for (const std::string size : {"512^2", "128^3"}) {
      ratio(size + " speed-up over the scalar baseline", size + " scalar", size, "ms");
      ratio(size + " bounds on against off", size, size + " bounds off", "ms");
      ratio(size + " mc against the default", size + " mc", size, "ms");
      ratio(size + " centred against the default", size + " centred", size, "ms");
      ratio(size + " speed-up with two threads", size, size + " two threads", "ms");
    }
    for (const std::string gas : {"exponent 1.5", "exponent 2.3", "noise", "hot spot"})
      ratio(gas + " against the tangle, a cell and stage", "512^2 " + gas, "512^2", "ns");
    ratio("the ring with bounds on against off", "ring", "ring unchecked", "ms");
    ratio("2048^2 against 512^2, a cell and stage", "2048^2", "512^2", "ns");
    ratio("256^3 against 128^3, a cell and stage", "256^3", "128^3", "ns");
    ratio("64 blocks of 16^3 against one", "64^3 in blocks", "64^3", "ms");
    for (const std::string mesh : {"mesh of 16^3", "mesh of 8^3", "refined 16^3", "refined 8^3"}) {
      ratio(mesh + " against 64^3, a cell and stage", mesh, "64^3", "ns");
      ratio(mesh + ": a tenth replaced, in stages", mesh + " regrid", mesh, "ns");
    }
    ratio("set-up of 100000 against 1000, a block", "set-up of 100000", "set-up of 1000", "ns");
    ratio("512^2 against streaming its arrays", "512^2", "stream 512^2", "ns");
    ratio("2048^2 against streaming its arrays", "2048^2", "stream 2048^2", "ns");
  }

 private:
  void ratio(const std::string &label, const std::string &over, const std::string &under,
             const char *counter) {
    if (best_.count(over) == 0 || best_.count(under) == 0) return;
    std::printf("%-44s %6.2f\n", label.c_str(), best_[over][counter] / best_[under][counter]);
  }

  std::map<std::string, benchmark::UserCounters> best_;
};

}  // namespace

int main(int argc, char **argv) {
  // The command line comes after these defaults, and overrides them.
  std::vector<std::string> words{argv[0], "--benchmark_repetitions=5", "--benchmark_min_time=0.2",
                                 "--benchmark_enable_random_interleaving=true"};
  words.insert(words.end(), argv + 1, argv + argc);
  std::vector<char *> pointers;
  pointers.reserve(words.size());
  for (std::string &word : words) pointers.push_back(word.data());
  int count = static_cast<int>(pointers.size());
  benchmark::Initialize(&count, pointers.data());
  if (benchmark::ReportUnrecognizedArguments(count, pointers.data())) return 2;
  register_conduction_benchmarks();
  register_machine_benchmarks();
  register_mesh_benchmarks();
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  return 0;
}
