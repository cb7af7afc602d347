// The calls that run a task, whole or request by request.
#include "handle.h"

using namespace rklc;

int rklc_compute_dt(rklc_solver *s, double *dt_p) {
  return status_of([&] {
    const Calling block(solver(s));
    double &result = required(dt_p, "dt_p");
    block->single.complete({RKLC_TASK_DT, block->present_time, 0});
    result = block->stats.dt_p;
  });
}

int rklc_advance(rklc_solver *s, double time, double tau) {
  return status_of([&] { Calling(solver(s))->single.complete({RKLC_TASK_ADVANCE, time, tau}); });
}

int rklc_compute_heat_flux(rklc_solver *s, double time) {
  return status_of([&] { Calling(solver(s))->single.complete({RKLC_TASK_HEAT_FLUX, time, 0}); });
}

int rklc_begin(rklc_solver *s, int task, double time, double tau) {
  return status_of([&] {
    Calling(solver(s))->single.begin({task, time, task == RKLC_TASK_ADVANCE ? tau : 0},
                                     RequestLink::Server::host);
  });
}

int rklc_next(rklc_solver *s, int *request) {
  return status_of([&] {
    required(request, "request") = RKLC_REQUEST_DONE;
    const Calling block(solver(s));
    const int next = block->single.next_request();
    if (block->condemned && next != RKLC_REQUEST_DONE)
      throw Error(RKLC_ERROR_CALLBACK, "a callback has destroyed the solver");
    *request = next;
  });
}

int rklc_get_request_shape(const rklc_solver *s, int *axis, int shape[3]) {
  return status_of([&] {
    solver(s).single.link.request_shape(required(axis, "axis"), &required(shape, "shape"));
  });
}

int rklc_read_halo(const rklc_solver *s, int side, double *layer) {
  return status_of([&] { solver(s).single.link.read_halo(side, &required(layer, "layer")); });
}

int rklc_write_halo(rklc_solver *s, int side, const double *layer) {
  return status_of([&] { solver(s).single.link.write_halo(side, &required(layer, "layer")); });
}

int rklc_copy_halo(rklc_solver *s, int side, const rklc_solver *neighbour) {
  return status_of(
      [&] { solver(s).single.link.copy_halo(side, required(neighbour, "neighbour").single.link); });
}

int rklc_read_reduction(const rklc_solver *s, double *values) {
  return status_of([&] { solver(s).single.link.read_reduction(&required(values, "values")); });
}

int rklc_write_reduction(rklc_solver *s, const double *values) {
  return status_of([&] { solver(s).single.link.write_reduction(&required(values, "values")); });
}

int rklc_reduce_blocks(rklc_solver *const *blocks, int count) {
  return status_of([&] {
    required(blocks, "blocks");
    if (count < 1) throw Error(RKLC_ERROR_ARGUMENT, "count is %d; it must be 1 or more", count);
    std::array<double, RKLC_MAX_REDUCTION> total;
    const auto link = [&](int n) -> RequestLink & {
      return required(blocks[n], "an entry of blocks").single.link;
    };
    link(0).read_reduction(total.data());
    for (int n = 1; n < count; ++n) link(n).fold_reduction(link(0), total.data());
    for (int n = 0; n < count; ++n) link(n).write_reduction(total.data());
  });
}
