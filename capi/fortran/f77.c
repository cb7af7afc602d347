/* Entry points for Fortran 77, which passes everything by reference, appends an underscore to a
 * name, and passes the length of each string after the last argument. A solver is an INTEGER*8. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "f77.h"

typedef int (*conductivity_f77)(const int *j, const int *k, const int *count,
                                const double *temperature, double *kappa_par, double *kappa_perp);
typedef int (*temperature_f77)(const double *time, const double *x, double *temperature);
typedef int (*halo_f77)(const int *axis, const int *count, const double *send_low,
                        const double *send_high, double *receive_low, double *receive_high);
typedef int (*reduce_f77)(const int *operation, const int *count, double *values);

/* A callback travels as its own context. */
typedef union {
  void *context;
  conductivity_f77 conductivity;
  temperature_f77 temperature;
} Callback;

typedef struct {
  halo_f77 halo;
  reduce_f77 reduce;
} Communication;

/* Arguments in C's form. As temporaries, they last until the end of the call that uses them. */
typedef struct {
  char text[1024];
} String;
typedef struct {
  ptrdiff_t stride[3];
} Strides;

static String from_fortran(const char *text, size_t length) {
  String result;
  while (length > 0 && text[length - 1] == ' ') --length;
  if (length >= sizeof result.text) length = sizeof result.text - 1;
  memcpy(result.text, text, length);
  result.text[length] = '\0';
  return result;
}

static void to_fortran(const char *text, char *out, size_t length) {
  for (size_t n = 0; n < length; ++n) out[n] = *text ? *text++ : ' ';
}

static Strides widen(const int *stride) { return (Strides){{stride[0], stride[1], stride[2]}}; }

static int out_of_memory(void) {
  rklc_set_error("out of memory");
  return RKLC_ERROR_MEMORY;
}

static int call_conductivity(void *context, int j, int k, int count, const double *temperature,
                             double *kappa_par, double *kappa_perp) {
  return (Callback){context}.conductivity(&j, &k, &count, temperature, kappa_par, kappa_perp);
}

static int call_temperature(void *context, double time, const double x[3], double *temperature) {
  return (Callback){context}.temperature(&time, x, temperature);
}

static int call_halo(void *context, int axis, int count, const double *send_low,
                     const double *send_high, double *receive_low, double *receive_high) {
  const Communication *host = context;
  return host->halo(&axis, &count, send_low, send_high, receive_low, receive_high);
}

static int call_reduce(void *context, int operation, int count, double *values) {
  const Communication *host = context;
  return host->reduce(&operation, &count, values);
}

RKLC_API int rklc_create_(const int *geometry, const int *ndim, const int *cells,
                          const double *x1_faces, const double *x2_faces, const double *x3_faces,
                          int64_t *out) {
  const int used[3] = {cells[0], *ndim > 1 ? cells[1] : 1, *ndim > 2 ? cells[2] : 1};
  Handle made = {0};
  const int status = rklc_create(*geometry, *ndim, used, x1_faces, *ndim > 1 ? x2_faces : NULL,
                                 *ndim > 2 ? x3_faces : NULL, &made.solver);
  *out = made.integer;
  return status;
}
RKLC_API void rklc_destroy_(int64_t *s) {
  rklc_destroy(solver(s));
  *s = 0;
}
RKLC_API int rklc_set_conductivity_(const int64_t *s, const double *kappa_par,
                                    const double *kappa_perp, const double *exponent) {
  return rklc_set_conductivity(solver(s), *kappa_par, *kappa_perp, *exponent);
}
RKLC_API int rklc_set_boundary_(const int64_t *s, const int *axis, const int *side,
                                const int *kind) {
  return rklc_set_boundary(solver(s), *axis, *side, *kind);
}
RKLC_API int rklc_set_option_(const int64_t *s, const char *name, const char *value,
                              size_t name_length, size_t value_length) {
  return rklc_set_option(solver(s), from_fortran(name, name_length).text,
                         from_fortran(value, value_length).text);
}
RKLC_API int rklc_set_real_(const int64_t *s, const char *name, const double *value,
                            size_t length) {
  return rklc_set_real(solver(s), from_fortran(name, length).text, *value);
}
RKLC_API int rklc_bind_(const int64_t *s, const int *field, double *first, const int *stride) {
  return rklc_bind(solver(s), *field, first, widen(stride).stride);
}
RKLC_API int rklc_compute_dt_(const int64_t *s, double *dt_p) {
  return rklc_compute_dt(solver(s), dt_p);
}
RKLC_API int rklc_advance_(const int64_t *s, const double *time, const double *tau) {
  return rklc_advance(solver(s), *time, *tau);
}
RKLC_API int rklc_get_stat_(const int64_t *s, const char *name, double *value, size_t length) {
  return rklc_get_stat(solver(s), from_fortran(name, length).text, value);
}
RKLC_API void rklc_last_error_(char *text, size_t length) {
  to_fortran(rklc_last_error(), text, length);
}

/* Does nothing, but the caller's compiler must assume that it reads and writes the array. */
RKLC_API void rklc_sync_(void *array) { (void)array; }

RKLC_API int rklc_bind_float_(const int64_t *s, const int *field, float *first, const int *stride) {
  return rklc_bind_float(solver(s), *field, first, widen(stride).stride);
}
RKLC_API int rklc_unbind_(const int64_t *s, const int *field) {
  return rklc_unbind(solver(s), *field);
}
RKLC_API int rklc_set_spitzer_(const int64_t *s, const double *density_unit,
                               const double *length_unit, const double *velocity_unit,
                               const double *mu, const double *fraction) {
  return rklc_set_spitzer(solver(s), *density_unit, *length_unit, *velocity_unit, *mu, *fraction);
}
RKLC_API int rklc_set_conductivity_callback_(const int64_t *s, conductivity_f77 conductivity) {
  return rklc_set_conductivity_callback(solver(s), call_conductivity,
                                        (Callback){.conductivity = conductivity}.context);
}
RKLC_API int rklc_set_boundary_temperature_(const int64_t *s, const int *axis, const int *side,
                                            const double *temperature) {
  return rklc_set_boundary_temperature(solver(s), *axis, *side, *temperature);
}
RKLC_API int rklc_set_boundary_callback_(const int64_t *s, const int *axis, const int *side,
                                         temperature_f77 temperature) {
  return rklc_set_boundary_callback(solver(s), *axis, *side, call_temperature,
                                    (Callback){.temperature = temperature}.context);
}
RKLC_API void rklc_set_error_(const char *text, size_t length) {
  rklc_set_error(from_fortran(text, length).text);
}

RKLC_API int rklc_compute_heat_flux_(const int64_t *s, const double *time) {
  return rklc_compute_heat_flux(solver(s), *time);
}
RKLC_API int rklc_get_heat_flux_(const int64_t *s, const int *axis, const int *location,
                                 double *first, const int *stride) {
  return rklc_get_heat_flux(solver(s), *axis, *location, first, widen(stride).stride);
}
RKLC_API int rklc_get_face_energy_(const int64_t *s, const int *axis, double *first,
                                   const int *stride) {
  return rklc_get_face_energy(solver(s), *axis, first, widen(stride).stride);
}

RKLC_API int rklc_set_communication_(const int64_t *s, halo_f77 halo, reduce_f77 reduce) {
  Communication *host = malloc(sizeof *host);
  if (!host) return out_of_memory();
  *host = (Communication){halo, reduce};
  const int status = rklc_set_communication(solver(s), call_halo, call_reduce, free, host);
  if (status != RKLC_OK) free(host);
  return status;
}

RKLC_API int rklc_begin_(const int64_t *s, const int *task, const double *time, const double *tau) {
  return rklc_begin(solver(s), *task, *time, *tau);
}
RKLC_API int rklc_next_(const int64_t *s, int *request) { return rklc_next(solver(s), request); }
RKLC_API int rklc_get_request_shape_(const int64_t *s, int *axis, int *shape) {
  return rklc_get_request_shape(solver(s), axis, shape);
}
RKLC_API int rklc_read_halo_(const int64_t *s, const int *side, double *layer) {
  return rklc_read_halo(solver(s), *side, layer);
}
RKLC_API int rklc_write_halo_(const int64_t *s, const int *side, const double *layer) {
  return rklc_write_halo(solver(s), *side, layer);
}
RKLC_API int rklc_copy_halo_(const int64_t *s, const int *side, const int64_t *neighbour) {
  return rklc_copy_halo(solver(s), *side, solver(neighbour));
}
RKLC_API int rklc_read_reduction_(const int64_t *s, double *values) {
  return rklc_read_reduction(solver(s), values);
}
RKLC_API int rklc_write_reduction_(const int64_t *s, const double *values) {
  return rklc_write_reduction(solver(s), values);
}
RKLC_API int rklc_reduce_blocks_(const int64_t *blocks, const int *count) {
  _Static_assert(sizeof(rklc_solver *) == sizeof *blocks, "Fortran handles are 64-bit pointers");
  return rklc_reduce_blocks((rklc_solver *const *)blocks, *count);
}

RKLC_API int rklc_get_real_(const int64_t *s, const char *name, double *value, size_t length) {
  return rklc_get_real(solver(s), from_fortran(name, length).text, value);
}
RKLC_API int rklc_describe_option_(const int *index, char *name, char *default_value,
                                   char *valid_values, char *help, size_t name_length,
                                   size_t default_length, size_t valid_length, size_t help_length) {
  const char *text[4] = {"", "", "", ""};
  const int status = rklc_describe_option(*index, &text[0], &text[1], &text[2], &text[3]);
  to_fortran(text[0], name, name_length);
  to_fortran(text[1], default_value, default_length);
  to_fortran(text[2], valid_values, valid_length);
  to_fortran(text[3], help, help_length);
  return status;
}
RKLC_API int rklc_describe_stat_(const int *index, char *name, char *help, size_t name_length,
                                 size_t help_length) {
  const char *text[2] = {"", ""};
  const int status = rklc_describe_stat(*index, &text[0], &text[1]);
  to_fortran(text[0], name, name_length);
  to_fortran(text[1], help, help_length);
  return status;
}
RKLC_API void rklc_version_(char *text, size_t length) { to_fortran(rklc_version(), text, length); }
RKLC_API void rklc_instruction_set_(char *text, size_t length) {
  to_fortran(rklc_instruction_set(), text, length);
}
