// The host's side of a RequestLink: the calls that read a pending request and answer it.
#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "parallel/request_link.h"

namespace rklc {
namespace {

// Blocks of one level have sides of equal length, to the round-off of single precision in their
// coordinates. Another level doubles or halves it.
constexpr double kSameLength = 1.25;

void require_same_level(const Grid &grid, const Grid &neighbour, int axis) {
  for (int d = 0; d < grid.ndim; ++d) {
    const double length = grid.faces[d].back() - grid.faces[d].front();
    const double other = neighbour.faces[d].back() - neighbour.faces[d].front();
    if (d == axis || std::max(length, other) < kSameLength * std::min(length, other)) continue;
    throw Error(RKLC_ERROR_ARGUMENT,
                "neighbour spans %g along axis %d, but this block spans %g, so they are not on one "
                "level; hand the blocks of a refined mesh to rklc_mesh_add",
                other, d, length);
  }
}

}  // namespace

void RequestLink::require_halo(int side) const {
  if (request_ != RKLC_REQUEST_HALO) {
    throw Error(RKLC_ERROR_SETUP,
                "no halo request is pending; serve the request that rklc_next gave");
  }
  check_side(side);
}

void RequestLink::require_reduction() const {
  if (request_ != RKLC_REQUEST_MAX && request_ != RKLC_REQUEST_SUM) {
    throw Error(RKLC_ERROR_SETUP, "no reduction is pending; serve the request that rklc_next gave");
  }
}

void RequestLink::close_request() {
  if (request_ == RKLC_REQUEST_HALO && (awaited_[0] || awaited_[1])) {
    throw Error(
        RKLC_ERROR_SETUP,
        "the halo at axis %d, side %d was not filled; call rklc_write_halo or rklc_copy_halo first",
        axis_, awaited_[0] ? 0 : 1);
  }
  if (awaited_[0]) {
    throw Error(
        RKLC_ERROR_SETUP,
        "the reduction was not served; call rklc_reduce_blocks or rklc_write_reduction first");
  }
  request_ = RKLC_REQUEST_DONE;
}

const Layer<const double> &RequestLink::edge_layer(int side) const {
  require_halo(side);
  return edges_[side];
}

const Layer<double> &RequestLink::halo_layer(int side) const {
  require_halo(side);
  if (!patch_.boundaries(axis_, side).is_neighbour()) {
    throw Error(RKLC_ERROR_SETUP,
                "axis %d, side %d is not an RKLC_NEIGHBOUR boundary; the library fills that halo",
                axis_, side);
  }
  return halos_[side];
}

void RequestLink::serve_halo() {
  const size_t count = patch_.layout.with_halo().layer(axis_, 0).count();
  std::array<double *, 2> send{};
  std::array<double *, 2> receive{};
  for (int side = 0; side < 2; ++side) {
    if (!awaited_[side]) continue;
    send[side] = layers_.data() + side * count;
    receive[side] = send[side] + 2 * count;
    read_halo(side, send[side]);
  }
  const CallbackWatch watch;
  const int status = callbacks_.halo(callbacks_.context, axis_, static_cast<int>(count), send[0],
                                     send[1], receive[0], receive[1]);
  if (status != 0) throw watch.failure("halo", status);
  for (int side = 0; side < 2; ++side) {
    if (receive[side] != nullptr) write_halo(side, receive[side]);
  }
}

void RequestLink::serve_by_callback() {
  if (request_ == RKLC_REQUEST_HALO) return serve_halo();
  const CallbackWatch watch;
  const int status = callbacks_.reduce(callbacks_.context, request_,
                                       static_cast<int>(values_.size()), values_.data());
  if (status != 0) throw watch.failure("reduce", status);
  awaited_ = {};
}

void RequestLink::request_shape(int &axis, int *shape) const {
  if (request_ == RKLC_REQUEST_DONE)
    throw Error(RKLC_ERROR_SETUP, "no request is pending; call rklc_next first");
  const bool halo = request_ == RKLC_REQUEST_HALO;
  axis = halo ? axis_ : -1;
  const Box box = halo ? patch_.layout.with_halo().layer(axis, 0)
                       : Box{{}, {static_cast<int>(values_.size()), 1, 1}};
  for (int d = 0; d < 3; ++d) shape[d] = box.extent(d);
}

void RequestLink::read_halo(int side, double *layer) const {
  const Layer<const double> &edge = edge_layer(side);
  copy_layer(edge, Layer<double>::packed(edge.shape, layer));
}

void RequestLink::write_halo(int side, const double *layer) {
  const Layer<double> &halo = halo_layer(side);
  copy_layer(Layer<const double>::packed(halo.shape, layer), halo);
  awaited_[side] = false;
}

void RequestLink::copy_halo(int side, const RequestLink &neighbour) {
  const Layer<double> &halo = halo_layer(side);
  if (neighbour.request_ != RKLC_REQUEST_HALO) {
    throw Error(
        RKLC_ERROR_SETUP,
        "neighbour has no halo request pending; call rklc_next on every block before serving any");
  }
  const Layer<const double> &edge = neighbour.edge_layer(1 - side);
  if (neighbour.axis_ != axis_ || edge.shape != halo.shape) {
    throw Error(
        RKLC_ERROR_ARGUMENT,
        "neighbour offers a layer of %d x %d on axis %d, but this block needs %d x %d on axis %d; "
        "use rklc_read_halo and rklc_write_halo between unlike blocks",
        edge.shape[0], edge.shape[1], neighbour.axis_, halo.shape[0], halo.shape[1], axis_);
  }
  require_same_level(patch_.grid, neighbour.patch_.grid, axis_);
  copy_layer(edge, halo);
  awaited_[side] = false;
}

void RequestLink::read_reduction(double *values) const {
  require_reduction();
  std::copy(values_.begin(), values_.end(), values);
}

void RequestLink::write_reduction(const double *values) {
  require_reduction();
  std::copy_n(values, values_.size(), values_.begin());
  awaited_ = {};
}

void RequestLink::fold_reduction(const RequestLink &first, double *total) const {
  require_reduction();
  if (request_ != first.request_ || values_.size() != first.values_.size()) {
    throw Error(RKLC_ERROR_SETUP,
                "the blocks are out of step; call rklc_next on each of them in every round");
  }
  for (size_t n = 0; n < values_.size(); ++n) {
    total[n] =
        request_ == RKLC_REQUEST_MAX ? std::max(total[n], values_[n]) : total[n] + values_[n];
  }
}

}  // namespace rklc
