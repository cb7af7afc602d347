// MPI's lifetime, and failing together.
#pragma once

#include <mpi.h>

#include <functional>
#include <string>

namespace mini {

// Starts MPI, and ends it when destroyed. A process makes one, before its first Simulation.
class MpiSession {
 public:
  MpiSession();
  ~MpiSession();
  MpiSession(const MpiSession &) = delete;
  MpiSession &operator=(const MpiSession &) = delete;
};

int rank_in(MPI_Comm comm);
int size_of(MPI_Comm comm);

// Collective: does work that needs no other rank. If it throws on any rank, all throw an Error
// with the text of the lowest such rank.
void together(MPI_Comm comm, const std::function<void()> &work);

// Collective: the same, for work that only rank 0 does.
void on_root(MPI_Comm comm, const std::function<void()> &work);

// Collective.
void broadcast(MPI_Comm comm, std::string &text, int root = 0);
double reduce(MPI_Comm comm, double value, MPI_Op operation);

}  // namespace mini
