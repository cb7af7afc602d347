/* A host that starts MPI by a session, and never calls MPI_Init. Each rank has a part of a ring. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rklcond_mpi.h>

#ifdef MPI_SESSION_NULL

#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char *condition) {
  if (holds) return;
  fprintf(stderr, "not true: %s\n%s\n", condition, rklc_last_error());
  exit(EXIT_FAILURE);
}

enum { N = 16 };

int main(void) {
  MPI_Session session = MPI_SESSION_NULL;
  MPI_Group group = MPI_GROUP_NULL;
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0, ranks = 1;
  MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &session);
  MPI_Group_from_session_pset(session, "mpi://WORLD", &group);
  MPI_Comm_create_from_group(group, "ring", MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &comm);
  MPI_Group_free(&group);
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);

  /* A sine decays at (gamma - 1) kappa k^2 / rho, with the grid's own k^2. */
  const double k = 8 * atan(1) / (N * ranks), tau = 1;
  const double decay = exp(-tau * 2 / 3 * pow(2 * sin(k / 2), 2));
  const int neighbours[6] = {(rank + ranks - 1) % ranks,
                             (rank + 1) % ranks,
                             MPI_PROC_NULL,
                             MPI_PROC_NULL,
                             MPI_PROC_NULL,
                             MPI_PROC_NULL};
  double faces[N + 1], pressure[N], density = 1;
  rklc_solver *s = NULL;
  rklc_mesh *m = NULL;
  for (int i = 0; i <= N; ++i) faces[i] = N * rank + i;
  REQUIRE(!rklc_create(RKLC_CARTESIAN, 1, (int[]){N, 1, 1}, faces, NULL, NULL, &s));
  REQUIRE(!rklc_set_conductivity(s, 1, 0, 0) && !rklc_set_option(s, "saturation", "off"));
  REQUIRE(!rklc_bind(s, RKLC_DENSITY, &density, (ptrdiff_t[]){0, 0, 0}));
  REQUIRE(!rklc_bind(s, RKLC_PRESSURE, pressure, (ptrdiff_t[]){1, 0, 0}));
  REQUIRE(!rklc_mesh_create(1, (ptrdiff_t[]){(ptrdiff_t)N * ranks, 1, 1}, (int[]){1, 0, 0}, &m));
  REQUIRE(rklc_mpi_attach_mesh_fortran(m, 0) && strstr(rklc_last_error(), "Sessions"));
  REQUIRE(!rklc_mpi_attach(s, comm, neighbours) && !rklc_mpi_attach_mesh(m, comm));
  for (int on_mesh = 0; on_mesh < 2; ++on_mesh) {
    for (int i = 0; i < N; ++i) pressure[i] = 2 + sin(k * faces[i]);
    REQUIRE(!on_mesh || !rklc_mesh_add(m, s, 0, (ptrdiff_t[]){(ptrdiff_t)N * rank, 0, 0}));
    REQUIRE(!(on_mesh ? rklc_mesh_advance(m, 0, tau) : rklc_advance(s, 0, tau)));
    for (int i = 0; i < N; ++i)
      REQUIRE(fabs(pressure[i] - 2 - decay * sin(k * faces[i])) < 0.01 * (1 - decay));
  }

  /* One goes before the host's session, and one after it. */
  rklc_mesh_destroy(m);
  MPI_Comm_free(&comm);
  MPI_Session_finalize(&session);
  rklc_destroy(s);
  return EXIT_SUCCESS;
}

#endif
