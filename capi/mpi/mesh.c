/* Joins the meshes of all ranks. */
#include "support.h"

int rklc_mpi_attach_mesh(rklc_mesh *m, MPI_Comm comm) {
  MPI_Comm copy = MPI_COMM_NULL;
  rklc_transport transport = {0};
  int status = rklc_private_require_outside_callbacks(NULL, m);
  if (status == RKLC_OK) status = private_copy(comm, &copy);
  if (status != RKLC_OK) return status;
  status = rklcond_open_transport(copy, &transport);
  if (!m) status = fail(RKLC_ERROR_ARGUMENT, "the mesh is NULL; make one with rklc_mesh_create");
  status = agree(status, copy, __func__);
  if (status == RKLC_OK) status = rklc_mesh_set_transport(m, &transport);
  if (status != RKLC_OK) close_transport(copy, &transport);
  return status;
}

int rklc_mpi_attach_mesh_fortran(rklc_mesh *m, int comm) {
  MPI_Comm in_c = MPI_COMM_NULL;
  const int status = from_fortran_handle(comm, &in_c);
  return status == RKLC_OK ? rklc_mpi_attach_mesh(m, in_c) : status;
}
