/* What the MPI adapter and the Fortran module need of the library beyond the public headers. Hosts
 * do not call these, and the header is not installed. But an adapter or a module may be older than
 * the library that it runs with, so the ABI test keeps them too. */
#ifndef RKLCOND_ADAPTER_H
#define RKLCOND_ADAPTER_H

#include "rklcond_transport.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Follows rklc_set_communication, and lets the solver fill a halo in one round of messages.
 * ranks[(x + 1) + 3 (y + 1) + 9 (z + 1)] is the rank one step of (x, y, z) away, and negative where
 * there is none. The transport must stay valid until the callbacks' context is released. */
RKLC_API int rklc_private_set_neighbourhood(rklc_solver *s, const rklc_transport *transport,
                                            const int ranks[27]);

/* Fails if the caller is a callback of the solver or of the mesh. Either may be NULL. */
RKLC_API int rklc_private_require_outside_callbacks(const rklc_solver *s, const rklc_mesh *m);

/* rklc_bind, or rklc_bind_float if single is not 0, for a Fortran scalar, which may be the value of
 * an expression. So one that stands for all cells and lies on the stack is copied. */
RKLC_API int rklc_private_bind_scalar(rklc_solver *s, int field, void *first_interior, int single,
                                      const ptrdiff_t stride[3]);

#ifdef __cplusplus
}
#endif

#endif
