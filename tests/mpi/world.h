// What the tests of both adapters ask of MPI_COMM_WORLD.
#pragma once

#include <string>

#include "rklcond_mpi.h"

inline int my_rank = 0, ranks = 1;

inline int fortran_world() {
#ifdef MPI_ABI_VERSION
  return MPI_Comm_toint(MPI_COMM_WORLD);
#else
  return MPI_Comm_c2f(MPI_COMM_WORLD);
#endif
}

inline bool error_has(const std::string &words) {
  return std::string(rklc_last_error()).find(words) != std::string::npos;
}

inline bool error_is_the_same_everywhere() {
  std::string text = rklc_last_error();
  text.resize(1000);
  std::string first = text;
  MPI_Bcast(first.data(), 1000, MPI_CHAR, 0, MPI_COMM_WORLD);
  return text == first;
}
