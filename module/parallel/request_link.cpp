// The task's side of the link. serve_requests.cpp has the host's.
#include "parallel/request_link.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>

#include "base/error.h"

namespace rklc {
namespace {

// A whole number that tells one block from any other, on any process.
double make_name(const void *block) {
  auto mixed =
      static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  for (const auto part : {static_cast<std::uint64_t>(getpid()),
                          std::uint64_t{reinterpret_cast<std::uintptr_t>(block)}})
    mixed = (mixed ^ (mixed >> 31) ^ part) * 0x9e3779b97f4a7c15U;
  return static_cast<double>(mixed >> 12);
}

}  // namespace

void RequestLink::release_callbacks() const {
  if (callbacks_.release != nullptr) callbacks_.release(callbacks_.context);
}

void RequestLink::set_callbacks(const HostCallbacks &callbacks) {
  if (callbacks_.context != callbacks.context) release_callbacks();
  callbacks_ = callbacks;
  neighbourhood_.reset();
}

void RequestLink::set_neighbourhood(const rklc_transport &transport, const int *ranks) {
  neighbourhood_ = std::make_unique<Neighbourhood>(patch_, transport, ranks);
}

void RequestLink::restart(Server server) {
  server_ = server;
  request_ = RKLC_REQUEST_DONE;
  awaited_ = {};
}

void RequestLink::reserve() {
  for (int axis = 0; axis < patch_.layout.ndim && has_callbacks(); ++axis) {
    if (patch_.boundaries.has_neighbour(axis))
      layers_.reserve(4 * patch_.layout.with_halo().layer(axis, 0).count());
  }
  if (direct() != nullptr) direct()->start_task();
}

std::suspend_always RequestLink::post_halo(int axis) {
  const size_t bytes = patch_.layout.with_halo().layer(axis, 0).count() * sizeof(double);
  for (int side = 0; side < 2; ++side) {
    awaited_[side] = patch_.boundaries(axis, side).is_neighbour();
    if (!awaited_[side]) continue;
    ++traffic.messages;
    traffic.bytes += static_cast<double>(bytes);
  }
  request_ = RKLC_REQUEST_HALO;
  axis_ = axis;
  scheduler.pause();
  return {};
}

// A number travels as a layer of equal values.
std::suspend_always RequestLink::post_numbers(int axis, const double *own,
                                              const std::array<double *, 2> &theirs) {
  const std::array<int, 2> shape = layer_shape(patch_.layout.with_halo(), axis);
  for (int side = 0; side < 2; ++side) {
    edges_[side] = {&own[side], shape, {0, 0}};
    halos_[side] = {theirs[side], shape, {0, 0}};
  }
  return post_halo(axis);
}

std::suspend_always RequestLink::post_reduction(int operation, std::span<double> values) {
  ++traffic.reductions;
  request_ = operation;
  values_ = values;
  awaited_ = {true, false};
  scheduler.pause();
  return {};
}

Routine RequestLink::find_other_blocks(int axis, double &found) {
  if (direct() != nullptr) {
    if (direct()->has_other_rank(axis, 0) || direct()->has_other_rank(axis, 1)) found = 1;
    co_return;
  }
  const double name = make_name(this);
  const std::array<double, 2> own{name, name};
  std::array<double, 2> theirs = own;
  co_await post_numbers(axis, own.data(), {theirs.data(), &theirs[1]});
  if (theirs != own) found = 1;
}

// A side that has become a neighbour side with no rank beyond it is left to the callback to refuse.
bool RequestLink::knows_halo_cells() const {
  if (direct() == nullptr || !direct()->halo_cells) return false;
  for (int n = 0; n < 2 * patch_.layout.ndim; ++n) {
    if (patch_.boundaries(n / 2, n % 2).is_neighbour() != direct()->has_rank(n / 2, n % 2))
      return false;
  }
  return true;
}

// A neighbour's cell width may differ from ours. The layers that bring it also show whether the two
// have the same cells along their common side.
Routine RequestLink::find_halo_cells(std::array<bool, 3> exchanged_axes) {
  exchanged_axes_ = exchanged_axes;
  lone_side_.reset();
  if (knows_halo_cells()) {
    patch_.halo_cells = direct()->halo_cells.value_or(patch_.halo_cells);
    co_return;
  }
  const Layout &layout = patch_.layout;
  const bool may_have_corners =
      direct() == nullptr && std::count(exchanged_axes.begin(), exchanged_axes.end(), true) > 1;
  for (int axis = 0; axis < layout.ndim; ++axis) {
    if (!exchanged_axes_[axis]) continue;
    const std::array<double, 2> widths{patch_.grid.width(axis, layout.edge(axis, 0)),
                                       patch_.grid.width(axis, layout.edge(axis, 1))};
    std::array<HaloCell, 2> &cells = patch_.halo_cells[axis];
    cells = {};
    co_await post_numbers(axis, widths.data(), {&cells[0].width, &cells[1].width});
    if (may_have_corners) co_await compare_sides(axis);
  }
  if (direct() != nullptr) direct()->halo_cells = patch_.halo_cells;
}

// Tells the neighbours along an axis which other sides have neighbours, one bit for each.
Routine RequestLink::compare_sides(int axis) {
  const Boundaries &sides = patch_.boundaries;
  const int count = 2 * patch_.layout.ndim;
  long bits = 0;
  for (int n = 0; n < count; ++n) {
    if (n / 2 != axis && sides(n / 2, n % 2).is_neighbour()) bits |= 1L << n;
  }
  const std::array<double, 2> own{static_cast<double>(bits), static_cast<double>(bits)};
  std::array<double, 2> theirs = own;
  co_await post_numbers(axis, own.data(), {theirs.data(), &theirs[1]});
  const long lone = (std::lround(theirs[0]) | std::lround(theirs[1])) & ~bits;
  for (int n = 0; n < count; ++n) {
    if ((lone >> n & 1) != 0 && (!lone_side_ || !sides(n / 2, n % 2).row().joins_cells()))
      lone_side_ = {n / 2, n % 2};
  }
}

void RequestLink::require_no_inner_corner() const {
  if (!lone_side_) return;
  const auto [axis, side] = *lone_side_;
  const BoundaryKind &kind = patch_.boundaries(axis, side).row();
  if (kind.joins_cells()) return;
  throw Error(RKLC_ERROR_SETUP,
              "the blocks leave an inner corner, as in an L, where energy would not be conserved: "
              "axis %d, side %d of one block, at the coordinate %g, is %s, but the block beside it "
              "has a neighbour there; fill the box, and make the cells outside the shape "
              "RKLC_CELL_INSULATING",
              axis, side,
              side == 0 ? patch_.grid.faces[axis].front() : patch_.grid.faces[axis].back(),
              kind.name);
}

Routine RequestLink::fill_halos(std::span<const HaloArray> arrays) {
  if (direct() != nullptr) co_return direct()->fill(arrays, traffic);
  for (const HaloArray &array : arrays) co_await fill_axis_by_axis(array.quantity, array.blocks[0]);
}

// The layers carry the halos of the physical sides, so that two blocks see the same values at the
// ends of their common side, even if their boundaries differ. Beside a lone side, the neighbour
// has no such value to give.
Routine RequestLink::fill_axis_by_axis(Quantity quantity, double *array) {
  const Layout &layout = patch_.layout;
  const Box all = layout.with_halo();
  bool exchanged = false;
  fill_own_halos(layout, patch_.boundaries, all, quantity, array);
  for (int axis = 0; axis < layout.ndim; ++axis) {
    if (lone_side_) fill_own_halo(layout, patch_.boundaries, all, axis, quantity, array);
    if (!exchanged_axes_[axis]) continue;
    for (int side = 0; side < 2; ++side) {
      edges_[side] = Layer<const double>::in(layout, all, array, axis, layout.edge(axis, side));
      halos_[side] = Layer<double>::in(layout, all, array, axis, layout.halo(axis, side));
    }
    co_await post_halo(axis);
    exchanged = true;
  }
  if (exchanged) ++traffic.exchanges;
}

Routine RequestLink::reduce(std::span<double> values, size_t maxima) {
  if (server_ == Server::nobody) co_return;
  if (direct() != nullptr) {
    ++traffic.reductions;
    co_return direct()->transport.reduce(values, maxima);
  }
  co_await post_reduction(RKLC_REQUEST_MAX, values.first(maxima));
  if (maxima < values.size()) co_await post_reduction(RKLC_REQUEST_SUM, values.subspan(maxima));
}

}  // namespace rklc
