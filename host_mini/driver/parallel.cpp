#include "driver/parallel.h"

#include <unistd.h>

#include <cstdlib>
#include <new>

#include "input/error.h"

namespace mini {

namespace {

// Without a launcher, Open MPI would probe the networks and start a daemon, which a signal meant
// for this program would also end. Processes with no daemon share one session folder and remove it
// from under each other, so each gets its own. The user's own settings take precedence.
void prepare_to_run_alone() {
  for (const char *name :
       {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD", "SLURM_STEP_ID"}) {
    if (std::getenv(name)) return;
  }
  const char *scratch = std::getenv("TMPDIR");
  const std::string session = fmt::format(
      "{}/ompi.rklcond.{}.{}", scratch && *scratch ? scratch : "/tmp", getuid(), getpid());
  setenv("OMPI_MCA_orte_top_session_dir", session.c_str(), 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
}

}  // namespace

MpiSession::MpiSession() {
  prepare_to_run_alone();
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
