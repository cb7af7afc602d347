// The calls of a mesh.
#include <type_traits>

#include "handle.h"

using namespace rklc;

namespace {

template <class Handle>
Handle &mesh(Handle *m) {
  if (m == nullptr)
    throw Error(RKLC_ERROR_ARGUMENT, "the mesh m is NULL; make one with rklc_mesh_create");
  if constexpr (!std::is_const_v<Handle>) require_outside_callbacks(*m);
  return *m;
}

}  // namespace

int rklc_mesh_create(int ndim, const ptrdiff_t root_cells[3], const int periodic[3],
                     rklc_mesh **out) {
  return status_of([&] {
    required(out, "out") = nullptr;
    *out = new rklc_mesh(ndim, &required(root_cells, "root_cells"), periodic);
  });
}

void rklc_mesh_destroy(rklc_mesh *m) {
  if (m != nullptr) destroy(*m);
}

int rklc_mesh_add(rklc_mesh *m, rklc_solver *block, int level, const ptrdiff_t first_cell[3]) {
  return quiet_status_of([&] {
    Mesh &into = mesh(m);
    require_outside_callbacks(required(block, "block"));
    block->single.require_idle();
    into.add(*block, level, &required(first_cell, "first_cell"), Member::Role::leaf);
  });
}

int rklc_mesh_add_patch(rklc_mesh *m, rklc_solver *patch, int level,
                        const ptrdiff_t first_cell[3]) {
  return quiet_status_of([&] {
    Mesh &into = mesh(m);
    require_outside_callbacks(required(patch, "patch"));
    patch->single.require_idle();
    into.add(*patch, level, &required(first_cell, "first_cell"), Member::Role::patch);
  });
}

int rklc_mesh_remove(rklc_mesh *m, rklc_solver *block) {
  return status_of([&] { mesh(m).remove(required(block, "block")); });
}

int rklc_mesh_set_shear(rklc_mesh *m, double offset) {
  return quiet_status_of([&] { mesh(m).set_shear(offset); });
}

int rklc_mesh_set_transport(rklc_mesh *m, const rklc_transport *transport) {
  return status_of([&] { Calling(mesh(m))->set_transport(transport); });
}

int rklc_mesh_compute_dt(rklc_mesh *m, double *dt_p) {
  return status_of([&] {
    const Calling all(mesh(m));
    double &result = required(dt_p, "dt_p");
    all->run({RKLC_TASK_DT, all->present_time, 0});
    result = all->stats.dt_p;
  });
}

int rklc_mesh_advance(rklc_mesh *m, double time, double tau) {
  return status_of([&] { Calling(mesh(m))->run({RKLC_TASK_ADVANCE, time, tau}); });
}

int rklc_mesh_compute_heat_flux(rklc_mesh *m, double time) {
  return status_of([&] { Calling(mesh(m))->run({RKLC_TASK_HEAT_FLUX, time, 0}); });
}

int rklc_mesh_get_stat(const rklc_mesh *m, const char *name, double *value) {
  return status_of([&] { required(value, "value") = mesh(m).stats.get(name); });
}
