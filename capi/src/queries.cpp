// The calls that read something out, and the error text.
#include "adapter.h"
#include "handle.h"
#include "kernel/kernel.h"
#include "solver/face_output.h"

using namespace rklc;

namespace {

template <class Row>
const Row &row_at(std::span<const Row> table, int index) {
  if (index < 0 || static_cast<size_t>(index) >= table.size()) {
    throw Error(RKLC_ERROR_ARGUMENT, "index is %d; it must be from 0 to %zu", index,
                table.size() - 1);
  }
  return table[index];
}

void give(const char *text, const char **to) {
  if (to != nullptr) *to = text;
}

}  // namespace

int rklc_get_stat(const rklc_solver *s, const char *name, double *value) {
  return status_of([&] { required(value, "value") = solver(s).stats.get(name); });
}

int rklc_get_real(const rklc_solver *s, const char *name, double *value) {
  return status_of([&] { required(value, "value") = solver(s).options.get_real(name); });
}

int rklc_get_heat_flux(const rklc_solver *s, int axis, int location, double *first,
                       const ptrdiff_t stride[3]) {
  return quiet_status_of([&] {
    require_outside_callbacks(solver(s));
    copy_heat_flux(*s, axis, location, first, stride);
  });
}

int rklc_get_face_energy(const rklc_solver *s, int axis, double *first, const ptrdiff_t stride[3]) {
  return quiet_status_of([&] {
    require_outside_callbacks(solver(s));
    copy_face_energy(*s, axis, first, stride);
  });
}

int rklc_private_require_outside_callbacks(const rklc_solver *s, const rklc_mesh *m) {
  return status_of([&] {
    if (s != nullptr) require_outside_callbacks(*s);
    if (m != nullptr) require_outside_callbacks(*m);
  });
}

int rklc_describe_option(int index, const char **name, const char **default_value,
                         const char **valid_values, const char **help) {
  return status_of([&] {
    const OptionRow &row = row_at(option_table(), index);
    give(row.name, name);
    give(row.default_value, default_value);
    give(row.values.description, valid_values);
    give(row.help, help);
  });
}

int rklc_describe_stat(int index, const char **name, const char **help) {
  return status_of([&] {
    const StatRow &row = row_at(stat_table(), index);
    give(row.name, name);
    give(row.help, help);
  });
}

const char *rklc_last_error(void) { return last_error_text(); }
void rklc_set_error(const char *text) { set_last_error_text(text != nullptr ? text : ""); }
const char *rklc_version(void) { return RKLCOND_VERSION; }
const char *rklc_instruction_set(void) { return instruction_set(); }
