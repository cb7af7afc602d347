// The calls that make a solver and set it up.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "adapter.h"
#include "base/threads_start.h"
#include "handle.h"
#include "physics/conductivity.h"

using namespace rklc;

namespace {

template <class Change>
int change_solver(rklc_solver *s, Change &&change) {
  return quiet_status_of([&] {
    const Calling call(solver(s));  // a change may release a context
    call->single.require_idle();
    change(*s);
  });
}

// Several options at once: all of them, or none.
template <class Change>
int set_power_law(rklc_solver *s, Change &&change) {
  return change_solver(s, [&](rklc_solver &target) {
    Options options = target.options;
    try {
      change(options);
    } catch (const Error &error) {
      throw Error(RKLC_ERROR_ARGUMENT, "%s", error.what());
    }
    target.options = options;
    target.conductivity_callback = nullptr;
  });
}

// Once communication is set, a neighbour side stays one. Ranks may then all make the same calls,
// such as for a new wall temperature at each step, without cutting the grid apart.
template <class Change>
int change_boundary(rklc_solver *s, int axis, int side, Change &&change) {
  return change_solver(s, [&](rklc_solver &target) {
    Boundary &boundary = target.block.patch.boundaries.at(target.block.patch.grid, axis, side);
    const Boundary changed = change(boundary);
    if (!boundary.is_neighbour() || !target.single.link.has_callbacks()) boundary = changed;
  });
}

}  // namespace

int rklc_create(int geometry, int ndim, const int cells[3], const double *x1_faces,
                const double *x2_faces, const double *x3_faces, rklc_solver **out) {
  return quiet_status_of([&] {
    required(out, "out") = nullptr;
    *out = new rklc_solver(Grid(geometry, ndim, cells, {x1_faces, x2_faces, x3_faces}));
  });
}

void rklc_destroy(rklc_solver *s) {
  if (s != nullptr) destroy(*s);
}

int rklc_set_conductivity(rklc_solver *s, double kappa_par, double kappa_perp, double exponent) {
  return set_power_law(s, [&](Options &options) {
    options.set_real("kappa_par", kappa_par);
    options.set_real("kappa_perp", kappa_perp);
    options.set_real("exponent", exponent);
  });
}

int rklc_set_spitzer(rklc_solver *s, double density_unit, double length_unit, double velocity_unit,
                     double mu, double fraction) {
  return set_power_law(s, [&](Options &options) {
    set_spitzer(options, density_unit, length_unit, velocity_unit, mu, fraction);
  });
}

int rklc_set_conductivity_callback(rklc_solver *s, rklc_conductivity_fn conductivity,
                                   void *context) {
  return change_solver(s, [&](rklc_solver &target) {
    target.conductivity_callback = required(conductivity, "the callback conductivity");
    target.conductivity_context = context;
  });
}

int rklc_set_boundary(rklc_solver *s, int axis, int side, int kind) {
  return change_boundary(s, axis, side, [&](const Boundary &old) { return old.with_kind(kind); });
}

int rklc_set_boundary_temperature(rklc_solver *s, int axis, int side, double temperature) {
  return change_boundary(s, axis, side, [&](const Boundary & /*old*/) {
    const bool is_gas = s->fields.energy_field() >= 0 && !s->fields.diffuses();
    if (!std::isfinite(temperature) || temperature < 0 || (temperature == 0 && is_gas)) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "temperature is %g; it must be positive and finite, or 0 for a diffusing energy",
                  temperature);
    }
    return Boundary{RKLC_TEMPERATURE, temperature};
  });
}

int rklc_set_boundary_callback(rklc_solver *s, int axis, int side, rklc_temperature_fn temperature,
                               void *context) {
  return change_boundary(s, axis, side, [&](const Boundary & /*old*/) {
    return Boundary{
        RKLC_TEMPERATURE, {}, required(temperature, "the callback temperature"), context};
  });
}

int rklc_set_boundary_flux(rklc_solver *s, int axis, int side, double flux) {
  return change_boundary(s, axis, side, [&](const Boundary & /*old*/) {
    if (!std::isfinite(flux))
      throw Error(RKLC_ERROR_ARGUMENT, "flux is %g; it must be finite", flux);
    return Boundary{RKLC_FLUX, flux};
  });
}

int rklc_set_boundary_flux_callback(rklc_solver *s, int axis, int side, rklc_flux_fn flux,
                                    void *context) {
  return change_boundary(s, axis, side, [&](const Boundary & /*old*/) {
    return Boundary{RKLC_FLUX, {}, required(flux, "the callback flux"), context};
  });
}

int rklc_set_option(rklc_solver *s, const char *name, const char *value) {
  return change_solver(s, [&](rklc_solver &target) { target.options.set_text(name, value); });
}

int rklc_set_real(rklc_solver *s, const char *name, double value) {
  return change_solver(s, [&](rklc_solver &target) { target.options.set_real(name, value); });
}

int rklc_bind(rklc_solver *s, int field, double *first_interior, const ptrdiff_t stride[3]) {
  return change_solver(s, [&](rklc_solver &target) {
    target.fields.bind(target.block.patch.layout, field, first_interior, false, stride);
  });
}

int rklc_bind_float(rklc_solver *s, int field, float *first_interior, const ptrdiff_t stride[3]) {
  return change_solver(s, [&](rklc_solver &target) {
    target.fields.bind(target.block.patch.layout, field, first_interior, true, stride);
  });
}

int rklc_private_bind_scalar(rklc_solver *s, int field, void *first_interior, int single,
                             const ptrdiff_t stride[3]) {
  return change_solver(s, [&](rklc_solver &target) {
    const Layout &layout = target.block.patch.layout;
    target.fields.bind(layout, field, first_interior, single != 0, stride);
    const bool uniform = std::count(stride, stride + layout.ndim, 0) == layout.ndim;
    const bool written = field_row(field).energy != EnergyKind::none;
    if (!uniform || written || !lies_on_stack(first_interior)) return;
    double &copy = target.uniform_values[field];
    std::memcpy(&copy, first_interior, single != 0 ? sizeof(float) : sizeof(double));
    target.fields.bind(layout, field, &copy, single != 0, stride);
  });
}

int rklc_unbind(rklc_solver *s, int field) {
  return change_solver(s, [&](rklc_solver &target) { target.fields.unbind(field); });
}

int rklc_set_communication(rklc_solver *s, rklc_halo_fn halo, rklc_reduce_fn reduce,
                           rklc_release_fn release, void *context) {
  return change_solver(s, [&](rklc_solver &target) {
    if ((halo == nullptr) != (reduce == nullptr)) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "the callback %s is NULL; give both halo and reduce, or neither",
                  halo == nullptr ? "halo" : "reduce");
    }
    target.single.link.set_callbacks({halo, reduce, release, context});
  });
}

int rklc_private_set_neighbourhood(rklc_solver *s, const rklc_transport *transport,
                                   const int ranks[27]) {
  return change_solver(s, [&](rklc_solver &target) {
    target.single.link.set_neighbourhood(required(transport, "transport"),
                                         &required(ranks, "ranks"));
  });
}
