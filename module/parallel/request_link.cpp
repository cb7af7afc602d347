// The task's side of the link. serve_requests.cpp has the host's.
#include "parallel/request_link.h"

namespace rklc {

RequestLink::~RequestLink() {
  if (callbacks_.release != nullptr) callbacks_.release(callbacks_.context);
}

void RequestLink::set_callbacks(const HostCallbacks &callbacks) {
  if (callbacks_.release != nullptr && callbacks_.context != callbacks.context)
    callbacks_.release(callbacks_.context);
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

std::suspend_always RequestLink::post_reduction(int operation, std::span<double> values) {
  ++traffic.reductions;
  request_ = operation;
  values_ = values;
  awaited_ = {true, false};
  scheduler.pause();
  return {};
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

// A neighbour's cell width arrives as a layer of equal values, so that it may differ from ours.
// Those layers also show whether the neighbours have the same cells along their common side.
Routine RequestLink::find_halo_cells(std::array<bool, 3> exchanged_axes) {
  exchanged_axes_ = exchanged_axes;
  if (knows_halo_cells()) {
    patch_.halo_cells = direct()->halo_cells.value_or(patch_.halo_cells);
    co_return;
  }
  const Layout &layout = patch_.layout;
  for (int axis = 0; axis < layout.ndim; ++axis) {
    if (!exchanged_axes_[axis]) continue;
    const std::array<int, 2> shape = layer_shape(layout.with_halo(), axis);
    std::array<double, 2> widths{};
    for (int side = 0; side < 2; ++side) {
      widths[side] = patch_.grid.width(axis, layout.edge(axis, side));
      patch_.halo_cells[axis][side] = {};
      edges_[side] = {&widths[side], shape, {0, 0}};
      halos_[side] = {&patch_.halo_cells[axis][side].width, shape, {0, 0}};
    }
    co_await post_halo(axis);
  }
  if (direct() != nullptr) direct()->halo_cells = patch_.halo_cells;
}

Routine RequestLink::fill_halos(std::span<const HaloArray> arrays) {
  if (direct() != nullptr) co_return direct()->fill(arrays, traffic);
  for (const HaloArray &array : arrays) co_await fill_axis_by_axis(array.quantity, array.blocks[0]);
}

Routine RequestLink::fill_axis_by_axis(Quantity quantity, double *array) {
  const Layout &layout = patch_.layout;
  const Box all = layout.with_halo();
  bool exchanged = false;
  for (int axis = 0; axis < layout.ndim; ++axis) {
    fill_own_halo(layout, patch_.boundaries, all, axis, quantity, array);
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
