// The Exchange of one block whose host serves its requests: a halo on one axis, or a reduction.
// Every block makes the same requests in the same order. A block that stands alone makes none.
//
// The MPI adapter also gives the link a Neighbourhood, which then serves halos and reductions at
// once, with no request.
#pragma once

#include "grid/layer.h"
#include "parallel/neighbourhood.h"
#include "rklcond.h"

namespace rklc {

struct HostCallbacks {
  rklc_halo_fn halo = nullptr;
  rklc_reduce_fn reduce = nullptr;
  rklc_release_fn release = nullptr;
  void *context = nullptr;
};

class RequestLink final : public Exchange {
 public:
  explicit RequestLink(Patch &patch) : patch_(patch) {}

  void set_callbacks(const HostCallbacks &callbacks);
  // Must come before the link is destroyed, while its solver is still whole.
  void release_callbacks() const;
  bool has_callbacks() const { return callbacks_.halo != nullptr; }
  // It holds until the callbacks are set again.
  void set_neighbourhood(const rklc_transport &transport, const int *ranks);
  size_t bytes() const override {
    return layers_.bytes() + (neighbourhood_ ? neighbourhood_->bytes() : 0);
  }

  // ---- The task's side ----

  enum class Server { nobody, host, callbacks };

  // Drops any pending request. A task that nobody serves makes none.
  void restart(Server server);

  bool serves_halos() const override { return server_ != Server::nobody; }
  void reserve() override;
  Routine find_other_blocks(int axis, double &found) override;
  Routine find_halo_cells(std::array<bool, 3> exchanged_axes) override;
  void require_no_inner_corner() const override;
  Routine fill_halos(std::span<const HaloArray> arrays) override;
  bool has_shells() const override { return direct() != nullptr && direct()->has_shells(); }
  void send_shells(const HaloArray &array, int axis) override {
    direct()->send_shells(array, axis, traffic);
  }
  Routine reduce(std::span<double> values, size_t maxima) override;

  // ---- The host's side ----

  int request() const { return request_; }
  // Throws unless the request has been served. Its arrays are then out of the host's reach.
  void close_request();
  void serve_by_callback();

  void request_shape(int &axis, int *shape) const;
  void read_halo(int side, double *layer) const;
  void write_halo(int side, const double *layer);
  void copy_halo(int side, const RequestLink &neighbour);

  void read_reduction(double *values) const;
  void write_reduction(const double *values);

  // Folds this block's numbers into a total begun by another block with the same request.
  void fold_reduction(const RequestLink &first, double *total) const;

 private:
  Neighbourhood *direct() const {
    return server_ == Server::callbacks ? neighbourhood_.get() : nullptr;
  }
  bool knows_halo_cells() const;
  Routine compare_sides(int axis);
  Routine fill_axis_by_axis(Quantity quantity, double *array);

  // co_await these to hand a request to the host. The first swaps one number across each side.
  std::suspend_always post_numbers(int axis, const double *own,
                                   const std::array<double *, 2> &theirs);
  std::suspend_always post_halo(int axis);
  std::suspend_always post_reduction(int operation, std::span<double> values);

  void require_halo(int side) const;
  void require_reduction() const;
  const Layer<const double> &edge_layer(int side) const;
  const Layer<double> &halo_layer(int side) const;
  void serve_halo();

  Patch &patch_;
  HostCallbacks callbacks_;
  Buffer layers_;  // for the callbacks: two to send and two to receive, packed
  std::unique_ptr<Neighbourhood> neighbourhood_;
  Server server_ = Server::nobody;
  std::array<bool, 3> exchanged_axes_{};

  // A side of this block that is no neighbour side, although it is one in the next block along.
  struct LoneSide {
    int axis, side;
  };
  std::optional<LoneSide> lone_side_;

  int request_ = RKLC_REQUEST_DONE;
  std::array<bool, 2> awaited_{};  // the halo's sides, or first a reduction, not yet served

  int axis_ = 0;  // of a halo request
  std::array<Layer<const double>, 2> edges_{};
  std::array<Layer<double>, 2> halos_{};

  std::span<double> values_;  // of a reduction
};

}  // namespace rklc
