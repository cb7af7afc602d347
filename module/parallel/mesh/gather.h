// The collective steps of connecting a mesh. Each throws the fault of any process on all of them.
#pragma once

#include <vector>

#include "parallel/collective.h"
#include "parallel/transport.h"

namespace rklc::amr {

// Completes a routine whose exchange never pauses.
inline void run_whole(Scheduler &scheduler, const Routine &routine) {
  routine.await_suspend(nullptr);
  scheduler.run();
  routine.await_resume();
}

inline void reduce_now(Collective &all) { run_whole(all.scheduler, all.reduce()); }

// The lists of all processes, one after another, and their lengths.
struct Gathered {
  std::vector<double> values;
  std::vector<int> counts;
};

Gathered gather_lists(const Transport &transport, Collective &all, std::vector<double> own);

}  // namespace rklc::amr
