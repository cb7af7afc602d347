// What a mesh costs: the 64^3 tangle cut into blocks, a regrid, and the set-up of many blocks.
#include <benchmark/benchmark.h>

#include <chrono>
#include <cmath>

#include "mesh/refined.h"
#include "support/setups.h"

namespace {

using namespace support;

constexpr int kTangleCells = 64;
constexpr double kTangleTau = 8e-3;  // that of the row "64^3"

// Each block takes the gas of the root cells that it lies in.
Refined tangle_on(const Tree &tree) {
  const Case whole = tangle(kTangleCells, 3);
  return {tree, RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
            const auto part = [&](const Field &values) {
              return c.sample([&](const Point &x) {
                const auto cell = [&](int d) { return static_cast<int>(x[d] * kTangleCells); };
                return values[whole.offset({cell(0), cell(1), cell(2)})];
              });
            };
            c.density = part(whole.density);
            c.pressure = part(whole.pressure);
            for (int d = 0; d < 3; ++d) c.b[d] = part(whole.b[d]);
            c.kappa_par = whole.kappa_par;
            c.exponent = whole.exponent;
            c.options = whole.options;
          }};
}

Tree tangle_tree(int block, bool refined) {
  Tree tree(3, {kTangleCells, kTangleCells, kTangleCells}, block, true);
  return tree.refine([&](const Point &x, int) {
    return refined && std::max({x[0], x[1], x[2]}) < 0.5;
  });
}

template <class Work>
double seconds_of(Work &&work) {
  const auto begin = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
}

// The shortest of the times that timed() returns.
template <class Timed>
double best_time(benchmark::State &state, Timed &&timed) {
  double best = INFINITY;
  while (state.KeepRunning()) {
    const double seconds = timed();
    state.SetIterationTime(seconds);
    best = std::min(best, seconds);
  }
  return best;
}

void report(benchmark::State &state, double seconds, double stages, const Tree &tree) {
  state.counters["ms"] = 1e3 * seconds;
  state.counters["stages"] = stages;
  state.counters["ns"] = 1e9 * seconds / (stages * static_cast<double>(tree.cell_count()));
}

// The middle eighth is refined: a patch over one coarse patch, or a leaf among six slabs.
Tree refined_middle(bool as_patches) {
  constexpr int kAll = kTangleCells, kHalf = kAll / 2, kQuarter = kAll / 4;
  Tree tree(3, {kAll, kAll, kAll}, kAll, true);
  tree.overlaps = as_patches;
  if (!as_patches) {
    tree.places.clear();
    for (const int first : {0, kAll - kQuarter}) {
      tree.places.push_back({0, {0, 0, first}, {kAll, kAll, kQuarter}});
      tree.places.push_back({0, {0, first, kQuarter}, {kAll, kQuarter, kHalf}});
      tree.places.push_back({0, {first, kQuarter, kQuarter}, {kQuarter, kHalf, kHalf}});
    }
  }
  tree.places.push_back({1, {kHalf, kHalf, kHalf}, {kAll, kAll, kAll}});
  return tree;
}

void mesh_advance(benchmark::State &state, const Tree &tree) {
  const bool refined =
      tree.cell_count() > static_cast<size_t>(kTangleCells) * kTangleCells * kTangleCells;
  Refined problem = tangle_on(tree);
  const Refined start = problem;
  const Mesh mesh(problem);
  const auto advance = [&] {
    for (size_t n = 0; n < start.blocks.size(); ++n) {
      const Field &pressure = start.blocks[n].pressure;
      std::copy(pressure.begin(), pressure.end(), problem.blocks[n].pressure.begin());
    }
    return seconds_of([&] { mesh.evolve(refined ? kTangleTau / 4 : kTangleTau); });
  };
  advance();
  report(state, best_time(state, advance), mesh.stat("stages"),
         tree.overlaps ? refined_middle(false) : tree);
}

// Every tenth block, all over the mesh, is destroyed and made anew. The cost is that and all that
// it adds to the next call. It counts as one stage, so that "ns" compares it with an advance's.
void mesh_regrid(benchmark::State &state, int block, bool refined) {
  Refined problem = tangle_on(tangle_tree(block, refined));
  Mesh mesh(problem);
  mesh.dt();
  double usual = INFINITY;
  const double with_regrid = best_time(state, [&] {
    usual = std::min(usual, seconds_of([&] { mesh.dt(); }));
    return seconds_of([&] {
      for (size_t n = 0; n < problem.blocks.size(); n += 10) mesh.add(n);
      mesh.dt();
    });
  });
  report(state, with_regrid - usual, 1, problem.tree);
}

// From no solver to the first dt_p, with blocks of 4^2 cells on two levels. 100,000 take 4 GB.
void mesh_set_up(benchmark::State &state, int blocks) {
  const int cells = 4 * static_cast<int>(std::sqrt(blocks / 2.5));
  Tree tree(2, {cells, cells, 1}, 4, true);
  tree.refine([](const Point &x, int) { return std::sin(40 * x[0]) > 0; });
  Refined problem(tree, RKLC_CARTESIAN, unit_mapping, [](Case &) {});
  report(state, best_time(state, [&] { return seconds_of([&] { Mesh(problem).dt(); }); }), 1, tree);
}

template <class... Arguments>
auto *add_row(const std::string &name, Arguments... arguments) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it
  return benchmark::RegisterBenchmark(name.c_str(), arguments...)->UseManualTime();
}

}  // namespace

void register_mesh_benchmarks() {
  for (const int block : {16, 8}) {
    for (const bool refined : {false, true}) {
      const std::string name = (refined ? "refined " : "mesh of ") + std::to_string(block) + "^3";
      add_row(name, mesh_advance, tangle_tree(block, refined));
      add_row(name + " regrid", mesh_regrid, block, refined);
    }
  }
  add_row("middle as leaves", mesh_advance, refined_middle(false));
  add_row("middle as patches", mesh_advance, refined_middle(true));
  for (const int blocks : {1000, 100'000})
    add_row("set-up of " + std::to_string(blocks), mesh_set_up, blocks)
        ->Iterations(1)
        ->Repetitions(1);
}
