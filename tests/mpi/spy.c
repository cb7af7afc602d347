#include "spy.h"

#include <mpi.h>

struct Spy spy;

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request) {
  if (spy.fail_sends && spy.spared_sends-- <= 0) return MPI_ERR_OTHER;
  ++spy.sends;
  ++spy.sends_under_way;
  spy.doubles_sent += count;
  return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

int MPI_Waitall(int count, MPI_Request requests[], MPI_Status *statuses) {
  ++spy.waits;
  spy.sends_under_way = 0;
  return PMPI_Waitall(count, requests, statuses);
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
  if (spy.fail_reductions) return MPI_ERR_OTHER;
  ++spy.reductions;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *newcomm) {
  ++spy.communicators;
  return PMPI_Comm_dup(comm, newcomm);
}

int MPI_Comm_free(MPI_Comm *comm) {
  --spy.communicators;
  return PMPI_Comm_free(comm);
}
