// What one core of this machine can do at best: stream arrays, divide, and take square roots.
#include <benchmark/benchmark.h>

#include <array>
#include <chrono>
#include <cmath>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/machine.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace machine::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void divide(const double *in, double *out, size_t count) {
  const hn::ScalableTag<double> d;
  for (size_t i = 0; i < count; i += hn::Lanes(d))
    hn::StoreU(hn::Div(hn::Set(d, 1.1), hn::LoadU(d, in + i)), d, out + i);
}

void root(const double *in, double *out, size_t count) {
  const hn::ScalableTag<double> d;
  for (size_t i = 0; i < count; i += hn::Lanes(d))
    hn::StoreU(hn::Sqrt(hn::LoadU(d, in + i)), d, out + i);
}

// The traffic of a 2-D stage: six arrays read, and a seventh updated.
void stream(const double *in, double *out, size_t count) {
  const hn::ScalableTag<double> d;
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    auto sum = hn::LoadU(d, out + i);
    for (size_t array = 0; array < 6; ++array)
      sum = hn::Add(sum, hn::LoadU(d, in + array * (count + 40) + i));
    hn::StoreU(sum, d, out + i);
  }
}

}  // namespace machine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace machine {

HWY_EXPORT(divide);
HWY_EXPORT(root);
HWY_EXPORT(stream);

using Loop = void (*)(const double *, double *, size_t);

void time_loop(benchmark::State &state, Loop loop, size_t count) {
  const std::vector<double> in(6 * (count + 40), 1.2345678901);
  std::vector<double> out(count);
  const size_t repeats = 1 + (1 << 18) / count;
  double best = INFINITY;
  while (state.KeepRunning()) {
    const auto begin = std::chrono::steady_clock::now();
    for (size_t n = 0; n < repeats; ++n) loop(in.data(), out.data(), count);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - begin;
    best = std::min(best, elapsed.count());
  }
  state.counters["ns"] = 1e9 * best / static_cast<double>(repeats * count);
}

}  // namespace machine

void register_machine_benchmarks() {
  using namespace machine;
  const auto add = [](const char *name, Loop loop, size_t count) {
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it
    benchmark::RegisterBenchmark(name, time_loop, loop, count);
  };
  const Loop streaming = [](auto... all) { HWY_DYNAMIC_DISPATCH(stream)(all...); };
  add(
      "divide",
      [](auto... all) {
        HWY_DYNAMIC_DISPATCH(divide)
        (all...);
      },
      1024);
  add(
      "square root",
      [](auto... all) {
        HWY_DYNAMIC_DISPATCH(root)
        (all...);
      },
      1024);
  add("stream 512^2", streaming, size_t{512} * 512);
  add("stream 2048^2", streaming, size_t{2048} * 2048);
}
#endif
