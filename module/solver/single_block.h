// Runs the tasks of a solver that no mesh holds: whole, or from one request of its link to the
// next.
#pragma once

#include <optional>

#include "parallel/request_link.h"
#include "solver/task.h"

namespace rklc {

class SingleBlock {
 public:
  explicit SingleBlock(Solver &solver);

  // Starts a task, abandoning any unfinished one.
  void begin(const TaskArguments &task, RequestLink::Server server);

  // Runs the task up to its next request, and returns that.
  int next_request();

  // A whole task, with the link's callbacks serving its requests.
  void complete(const TaskArguments &task);

  // Throws if a task is under way, since its settings must not change.
  void require_idle() const;

  RequestLink link;

 private:
  void end();

  std::array<Solver *, 1> solvers_;
  Domain domain_;
  std::optional<Routine> task_;  // last, because its frames live in the link
};

}  // namespace rklc
