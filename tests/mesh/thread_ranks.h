// Ranks that are threads of the test, so that many layouts can be tried without starting MPI.
#pragma once

#include <functional>

#include "refined.h"

namespace support {

struct Rank {
  int number;
  std::function<void(rklc_mesh *)> attach;
};

// Runs work on each rank at once. Throws what any of them has thrown, and also if a rank has sent
// two messages to another in one round, or one of a length that was not expected.
void on_ranks(int ranks, const std::function<void(const Rank &)> &work);

// Deals the blocks out at random, and advances them. Returns the stages.
double evolve_on_ranks(Refined &problem, int ranks, std::mt19937 &dice, double duration);

}  // namespace support
