// A benchmark of two builds of the shared library, such as two releases, or those with and without
// Highway. They take turns at the same advances, and the figure is the median ratio of their
// processor times.
#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>
#include <utility>

#include "support/setups.h"

namespace {

using namespace support;

constexpr size_t kFewestTurns = 9;
constexpr double kSecondsOfRow = 3;

#define CALL(library, name, ...) \
  reinterpret_cast<decltype(&(name))>(dlsym(library, #name))(__VA_ARGS__)

struct Work {
  Case gas;  // on a periodic box
  double tau;
  int steps = 1;
  double lead_time = 0;  // the timing starts from the state that this leaves
};

class Run {
 public:
  Run(void *library, Case gas) : library_(library), gas_(std::move(gas)) {
    check(CALL(library_, rklc_create, gas_.geometry, gas_.ndim(), gas_.cells().data(),
               gas_.faces[0].data(), gas_.faces[1].data(), gas_.faces.back().data(), &solver_));
    check(CALL(library_, rklc_set_conductivity, solver_, gas_.kappa_par, 0, gas_.exponent));
    check(CALL(library_, rklc_set_real, solver_, "gamma", gas_.gamma));
    for (const auto &[name, value] : gas_.options)
      check(CALL(library_, rklc_set_option, solver_, name.c_str(), value.c_str()));
    for (int side = 0; side < 2 * gas_.ndim(); ++side)
      check(CALL(library_, rklc_set_boundary, solver_, side / 2, side % 2, RKLC_PERIODIC));
    bind(RKLC_DENSITY, gas_.density);
    bind(RKLC_PRESSURE, gas_.pressure);
    for (int d = 0; d < 3; ++d) bind(RKLC_B1 + d, gas_.b[d]);
  }
  ~Run() { CALL(library_, rklc_destroy, solver_); }
  Run(const Run &) = delete;
  Run &operator=(const Run &) = delete;

  const Field &pressure() const { return gas_.pressure; }
  double stages() const { return stages_; }

  double seconds(const Field &start, double tau, int steps) {
    std::copy(start.begin(), start.end(), gas_.pressure.begin());
    stages_ = 0;
    const std::clock_t begin = std::clock();
    for (int step = 0; step < steps; ++step) {
      double stages = 0;
      check(CALL(library_, rklc_advance, solver_, step * tau, tau));
      check(CALL(library_, rklc_get_stat, solver_, "stages", &stages));
      stages_ += stages;
    }
    return static_cast<double>(std::clock() - begin) / CLOCKS_PER_SEC;
  }

 private:
  void check(int status) const {
    if (status == RKLC_OK) return;
    std::fprintf(stderr, "%s\n", CALL(library_, rklc_last_error, ));
    std::exit(EXIT_FAILURE);
  }
  void bind(int field, Field &values) const {
    check(CALL(library_, rklc_bind, solver_, field, values.data(), gas_.strides().data()));
  }

  void *library_;
  Case gas_;
  rklc_solver *solver_ = nullptr;
  double stages_ = 0;
};

template <int kDim, int kCells>
Work smooth() {
  return {tangle(kCells, kDim), tangle_step(kCells, kDim)};
}

Work with_option(Work work, const char *name, const char *value) {
  work.gas.options[name] = value;
  return work;
}

Work other_exponent() {
  Work work = smooth<2, 512>();
  work.gas.exponent = 2.3;
  return work;
}

Work ring_steps() { return {ring(200), kRingStep, 5, 45 * kRingStep}; }

const std::pair<std::string, Work (*)()> kWorks[] = {
    {"512^2", smooth<2, 512>},
    {"512^2 mc", [] { return with_option(smooth<2, 512>(), "transverse", "mc"); }},
    {"512^2 symmetric", [] { return with_option(smooth<2, 512>(), "transverse", "symmetric"); }},
    {"512^2 exponent 2.3", other_exponent},
    {"2048^2", smooth<2, 2048>},
    {"128^3", smooth<3, 128>},
    {"64^3 symmetric", [] { return with_option(smooth<3, 64>(), "transverse", "symmetric"); }},
    {"hot spot",
     [] {
       return Work{hot_spot(512), kHotSpotStep, 1, 2 * kHotSpotStep};
     }},
    {"noise",
     [] {
       return Work{noisy_tangle(512), tangle_step(512, 2)};
     }},
    {"ring", ring_steps},
    {"ring unchecked", [] { return with_option(ring_steps(), "bounds", "off"); }},
};

void compare(void *const (&libraries)[2], const std::string &name, const Work &work) {
  Run runs[2] = {{libraries[0], work.gas}, {libraries[1], work.gas}};
  runs[1].seconds(work.gas.pressure, work.tau,
                  static_cast<int>(std::lround(work.lead_time / work.tau)));
  const Field start = runs[1].pressure();
  double least[2] = {HUGE_VAL, HUGE_VAL};
  Field ratios;
  for (double spent = 0; ratios.size() < kFewestTurns || spent < kSecondsOfRow;) {
    double seconds[2];
    for (int n = 0; n < 2; ++n) {
      seconds[n] = runs[n].seconds(start, work.tau, work.steps);
      least[n] = std::min(least[n], seconds[n]);
      spent += seconds[n];
    }
    ratios.push_back(seconds[1] / seconds[0]);
  }
  std::sort(ratios.begin(), ratios.end());
  std::printf("%-20s %7.1f ms (%3.0f stages) %7.1f ms (%3.0f)   second / first = %.2f\n",
              name.c_str(), 1e3 * least[0], runs[0].stages(), 1e3 * least[1], runs[1].stages(),
              ratios[ratios.size() / 2]);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char **argv) {
  if (argc < 3) {
    std::fprintf(stderr,
                 "usage: compare_builds FIRST/librklcond.so SECOND/librklcond.so [ROW ...]\n");
    return EXIT_FAILURE;
  }
  void *libraries[2];
  for (int n = 0; n < 2; ++n) {
    libraries[n] = dlopen(argv[n + 1], RTLD_NOW);
    if (libraries[n] == nullptr) {
      std::fprintf(stderr, "%s\n", dlerror());
      return EXIT_FAILURE;
    }
    std::printf("%s is %s on %s\n", argv[n + 1], CALL(libraries[n], rklc_version, ),
                CALL(libraries[n], rklc_instruction_set, ));
  }
  for (const auto &[name, make] : kWorks) {
    if (argc == 3 || std::find(argv + 3, argv + argc, name) != argv + argc)
      compare(libraries, name, make());
  }
}
