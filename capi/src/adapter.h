/* What the MPI adapter needs of the library beyond the public headers. It is no part of the public
 * interface, and is not installed. */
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

#ifdef __cplusplus
}
#endif

#endif
