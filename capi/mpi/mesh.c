/* Joins the meshes of all ranks, written on the public headers alone. */
#include "support.h"

int rklc_mpi_attach_mesh(rklc_mesh *m, MPI_Comm comm) {
  MPI_Comm copy = MPI_COMM_NULL;
  rklc_transport transport = {0};
  int status = private_copy(comm, &copy);
  if (status != RKLC_OK) return status;
  status = rklcond_open_transport(copy, &transport);
  if (!m) status = fail(RKLC_ERROR_ARGUMENT, "the mesh is NULL; make one with rklc_mesh_create");
  status = agree(status, copy, __func__);
  if (status == RKLC_OK) status = rklc_mesh_set_transport(m, &transport);
  if (status != RKLC_OK) close_transport(copy, &transport);
  return status;
}

int rklc_mpi_attach_mesh_fortran(rklc_mesh *m, int comm) {
  if (!mpi_is_running()) return not_running(RKLC_ERROR_SETUP);
  return rklc_mpi_attach_mesh(m, MPI_Comm_f2c((MPI_Fint)comm));
}
