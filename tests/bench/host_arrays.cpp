// What the host's way of storing its gas, and each optional field, add to an advance of the tangle.
// The differences are small, so each case takes turns with its plain twin, and the figure is the
// median ratio of their times. An argument keeps only the rows whose names contain it.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string>

#include "gas/host.h"
#include "support/setups.h"

namespace {

using namespace support;

constexpr int kRounds = 9;

class TimedHost {
 public:
  TimedHost(const Gas &gas, const Storage &storage, double tau)
      : host_(gas, storage), solver_(host_.solver()), tau_(tau) {
    seconds();  // the first advance allocates
  }

  double seconds() {
    host_.restore();
    const std::clock_t begin = std::clock();
    solver_.evolve(tau_);
    return static_cast<double>(std::clock() - begin) / CLOCKS_PER_SEC;
  }
  double stages() const { return solver_.stat("stages"); }

 private:
  Host host_;
  Solver solver_;
  double tau_;
};

// A body roughens the gas beside it within one advance. That gas can be timed against the smooth
// tangle, or against itself without the body.
enum class Start { smooth, roughened, both_roughened };

struct Row {
  const char *name;
  Storage storage;
  void (*change)(Gas &) = [](Gas &) {};
  Start start = Start::smooth;
};

Field ripple(const Gas &gas) {
  return gas.sample([](const Point &x) { return 0.98 + 0.02 * std::sin(2 * kPi * x[0]); });
}

template <int kField>
void add_ripple(Gas &gas) {
  gas.fields[kField] = ripple(gas);
}

template <int kKind>
void add_body(Gas &gas) {
  gas.fields[RKLC_CELL_KIND] = gas.sample([&](const Point &x) {
    const double r = std::hypot(x[0] - 0.5, x[1] - 0.5, gas.ndim() == 3 ? x[2] - 0.5 : 0);
    return r < 0.1 ? kKind : RKLC_CELL_GAS;
  });
}

void add_mean_mass(Gas &gas) {
  add_ripple<RKLC_MEAN_MASS>(gas);
  for (size_t n = 0; n < gas.size(); ++n) gas.density[n] *= gas.fields[RKLC_MEAN_MASS][n];
}

void add_equation_of_state(Gas &gas) {
  gas.fields[RKLC_GAS_TEMPERATURE] = gas.temperature();
  for (double &capacity : gas.fields[RKLC_HEAT_CAPACITY] = gas.density) capacity *= 1.5;
}

void add_background(Gas &gas) {
  for (int d = 0; d < 3; ++d) gas.fields[RKLC_BACKGROUND_B1 + d] = gas.b[d];
}

void leave_out_a_cell(Gas &gas) {
  gas.options["bad_cells"] = "leave_out";
  gas.pressure[gas.size() / 3] = 0;
}

const std::array<Row, 14> kRows{{
    {"last axis contiguous", {.order = Order::last_fastest}},
    {"every third element", {.order = Order::spread}},
    {"floats", {.single = true}},
    {"total energy", {RKLC_TOTAL_ENERGY}},
    {"mean mass", {}, add_mean_mass},
    {"temperature and heat capacity", {}, add_equation_of_state},
    {"kappa factor", {}, add_ripple<RKLC_KAPPA_FACTOR>},
    {"phi factor", {}, add_ripple<RKLC_PHI_FACTOR>},
    {"background field", {}, add_background},
    {"held cells", {}, add_body<RKLC_CELL_HELD>},
    {"insulating cells", {}, add_body<RKLC_CELL_INSULATING>},
    {"insulating cells, a step later", {}, add_body<RKLC_CELL_INSULATING>, Start::roughened},
    {"insulating cells, in that gas", {}, add_body<RKLC_CELL_INSULATING>, Start::both_roughened},
    {"a cell left out", {}, leave_out_a_cell},
}};

void compare(const std::string &size, int ndim, int cells, double tau, const std::string &filter) {
  const auto wanted = [&](const Row &row) {
    return (size + " " + row.name).find(filter) != std::string::npos;
  };
  if (std::none_of(kRows.begin(), kRows.end(), wanted)) return;
  const Gas plain(tangle(cells, ndim));
  for (const Row &row : kRows) {
    if (!wanted(row)) continue;
    Gas gas = plain, twin_gas = plain;
    row.change(gas);
    if (row.start != Start::smooth) {
      Host first(gas);
      first.solver().evolve(tau);
      gas.pressure = first.energy();
    }
    if (row.start == Start::both_roughened) twin_gas.pressure = gas.pressure;
    TimedHost host(gas, row.storage, tau), twin(twin_gas, {}, tau);
    Field ratios(ndim == 2 ? 3 * kRounds : kRounds);
    for (double &ratio : ratios) ratio = host.seconds() / twin.seconds();
    std::sort(ratios.begin(), ratios.end());
    const double ratio = ratios[ratios.size() / 2];
    std::printf("%-6s %-30s %6.2f %8.2f  %4.0f against %.0f\n", size.c_str(), row.name, ratio,
                ratio * twin.stages() / host.stages(), host.stages(), twin.stages());
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char **argv) {
  const std::string filter = argc > 1 ? argv[1] : "";
  std::printf("%-37s %6s %8s  %s\n", "time over that of plain gas", "ratio", "a stage", "stages");
  compare("512^2", 2, 512, 5e-4, filter);
  compare("128^3", 3, 128, 2e-3, filter);
  return 0;
}
