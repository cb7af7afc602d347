#include "stepping/boundary_error.h"

#include <cmath>

#include "physics/heat_capacity.h"
#include "stepping/outlook.h"

namespace rklc {
namespace {

// A change is seen if it lasts this many times less than the step.
constexpr int kBoundarySamples = 32;

struct Departure {
  double greatest = 0;  // from the line
  Range values;
};

Departure sample(const Boundary &boundary, const Grid &grid, const Index &halo_cell,
                 const SuperStep &step) {
  Departure found;
  const auto at = [&](double time) {
    return boundary.value_at(grid, halo_cell, time, found.values);
  };
  const double first = at(step.time), change = at(step.end_time) - first;
  for (int n = 1; n < kBoundarySamples; ++n) {
    const double share = static_cast<double>(n) / kBoundarySamples;
    const double time = std::min(step.time + share * step.tau, step.end_time);
    const double off = std::abs(at(time) - first - share * change);
    found.greatest = std::max(found.greatest, off);
  }
  return found;
}

WorstCell error_on_side(const Domain &domain, const Block &block, const SuperStep &step,
                        double dt_p, int axis, int side) {
  const Patch &patch = block.patch;
  const Layout &layout = patch.layout;
  const Boundary &boundary = patch.boundaries(axis, side);
  const Yardstick yardstick = yardstick_of(domain.global);
  WorstCell worst;
  layout.interior().layer(axis, layout.edge(axis, side)).for_each_cell([&](const Index &index) {
    const ptrdiff_t cell = layout.at(index);
    if (block.medium.open != nullptr && block.medium.open[cell] == 0) return;
    Index halo_cell = index;
    halo_cell[axis] = layout.halo(axis, side);
    const Departure off = sample(boundary, patch.grid, halo_cell, step);
    Range near = boundary.is_wall() ? off.values : Range{};
    near.include(block.arrays[step.start][cell]);
    near.include(block.arrays[step.end][cell]);
    // A cell follows a wall in no less than dt_p, and keeps what a flux brings.
    const double change =
        boundary.is_wall() ? off.greatest * std::min(step.tau / dt_p, 1.0)
                           : off.greatest * step.tau * patch.metric.area[axis][index[axis] + side] *
                                 patch.metric.divergence_at(axis, index) /
                                 (block.medium.capacity[cell] * specific_heat(domain.options));
    const double width = std::max(yardstick.bounds.width(), near.width());
    const double scale = std::max(std::min(near.high, width), yardstick.least_scale);
    if (change > kRoundOff * near.high) worst.merge({change / scale, index});
  });
  return worst;
}

}  // namespace

Worst<GlobalCell> find_boundary_error(Domain &domain, const SuperStep &step, double dt_p) {
  Worst<GlobalCell> worst;
  domain.attempt_each([&](const Block &block) {
    for (int n = 0; n < 2 * block.patch.layout.ndim; ++n) {
      if (block.patch.boundaries(n / 2, n % 2).callback == nullptr) continue;
      worst.merge(on_grid(block.patch, error_on_side(domain, block, step, dt_p, n / 2, n % 2)));
    }
  });
  return worst;
}

}  // namespace rklc
