#include "driver/parallel.h"

#include <cstdlib>
#include <new>

#include "input/error.h"

namespace mini {

MpiSession::MpiSession() {
  // Without mpirun, Open MPI would start a daemon that this program has no use for.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

MpiSession::~MpiSession() { MPI_Finalize(); }

int rank_in(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

int size_of(MPI_Comm comm) {
  int size = 0;
  MPI_Comm_size(comm, &size);
  return size;
}

void together(MPI_Comm comm, const std::function<void()> &work) {
  const int size = size_of(comm);
  int first = rank_in(comm);
  std::string message;
  try {
    work();
    first = size;
  } catch (const std::bad_alloc &) {
    message = "out of memory; use fewer cells or more nodes";
  } catch (const std::exception &error) {
    message = error.what();
  }
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
  if (first == size) return;
  broadcast(comm, message, first);
  throw Error(first == 0 ? message : fmt::format("{} (on rank {})", message, first));
}

void on_root(MPI_Comm comm, const std::function<void()> &work) {
  together(comm, [&] {
    if (rank_in(comm) == 0) work();
  });
}

void broadcast(MPI_Comm comm, std::string &text, int root) {
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, root, comm);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, root, comm);
}

double reduce(MPI_Comm comm, double value, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, comm);
  return value;
}

}  // namespace mini
