#include "solver/host_footprint.h"

#include <cstdlib>
#include <numeric>
#include <span>

namespace rklc {
namespace {

bool has_longer_step(const Footprint::Axis &a, const Footprint::Axis &b) { return a.step > b.step; }

// Whether some sum of n * step over the axes lies from low to high. In an ordinary array each step
// is longer than all that the later axes can add, so each axis has only one or two n to try.
// NOLINTNEXTLINE(misc-no-recursion): one level for each axis
bool has_sum_between(std::span<const Footprint::Axis> axes, std::int64_t low, std::int64_t high) {
  std::int64_t reach = 0, divisor = 0;
  for (const Footprint::Axis &axis : axes) reach += axis.step * axis.last;
  if (high < 0 || low > reach) return false;
  if (low <= 0) return true;
  for (const Footprint::Axis &axis : axes) divisor = std::gcd(divisor, axis.step);
  if (high - high % divisor < low) return false;

  const auto [step, last] = axes.front();
  const std::int64_t needed = low - (reach - step * last);
  const std::int64_t most = std::min(last, high / step);
  for (std::int64_t n = needed > 0 ? (needed + step - 1) / step : 0; n <= most; ++n) {
    if (has_sum_between(axes.subspan(1), low - n * step, high - n * step)) return true;
  }
  return false;
}

}  // namespace

Footprint::Footprint(const HostArray &array, const Box &cells)
    : size(array.single ? sizeof(float) : sizeof(double)),
      lowest(static_cast<std::int64_t>(reinterpret_cast<std::uintptr_t>(array.first)) +
             size * array.offset(cells.begin)) {
  for (int d = 0; d < 3; ++d) {
    const std::int64_t step = size * array.stride[d], last = cells.extent(d) - 1;
    if (step != 0 && last != 0) axes[d] = {std::abs(step), last};
    if (step < 0) lowest += step * last;
  }
  std::sort(axes.begin(), axes.end(), has_longer_step);
}

// With the other's elements counted down from its highest, the distance between two elements is one
// sum over the axes of both. Axes that have the same step add up to a longer one.
bool Footprint::overlaps(const Footprint &other) const {
  std::array<Axis, 6> both;
  std::merge(axes.begin(), axes.end(), other.axes.begin(), other.axes.end(), both.begin(),
             has_longer_step);
  size_t count = 1;
  for (size_t n = 1; n < both.size(); ++n) {
    if (both[n].step == both[count - 1].step) {
      both[count - 1].last += both[n].last;
    } else {
      both[count++] = both[n];
    }
  }
  std::int64_t distance = other.lowest - lowest;
  for (const Axis &axis : other.axes) distance += axis.step * axis.last;
  return has_sum_between(std::span(both).first(count), distance - size + 1,
                         distance + other.size - 1);
}

}  // namespace rklc
