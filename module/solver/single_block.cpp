#include "solver/single_block.h"

#include "base/quiet_arithmetic.h"

namespace rklc {

SingleBlock::SingleBlock(Solver &solver)
    : link(solver.block.patch), solvers_{&solver}, domain_(link) {
  domain_.blocks.push_back(&solver.block);
}

void SingleBlock::end() {
  task_.reset();
  link.restart(RequestLink::Server::nobody);
}

void SingleBlock::begin(const TaskArguments &task, RequestLink::Server server) {
  if (task.kind < RKLC_TASK_DT || task.kind > RKLC_TASK_HEAT_FLUX) {
    throw Error(RKLC_ERROR_ARGUMENT,
                "task is %d; it must be RKLC_TASK_DT, RKLC_TASK_ADVANCE or RKLC_TASK_HEAT_FLUX",
                task.kind);
  }
  if (solvers_[0]->mesh != nullptr) {
    throw Error(RKLC_ERROR_SETUP,
                "the solver is %s of a mesh; call rklc_mesh_advance and its like, or take the "
                "solver out with rklc_mesh_remove",
                solvers_[0]->block.patch.name.data());
  }
  end();
  link.restart(server);
  solvers_[0]->readable = -1;
  task_.emplace(run_task(domain_, solvers_, task));
  task_->await_suspend(nullptr);
}

int SingleBlock::next_request() {
  if (!task_) throw Error(RKLC_ERROR_SETUP, "no task is under way; call rklc_begin first");
  link.close_request();
  const QuietArithmetic quiet;
  if (link.scheduler.run()) return link.request();
  const Routine finished = std::move(*task_);
  end();
  finished.await_resume();
  return RKLC_REQUEST_DONE;
}

void SingleBlock::complete(const TaskArguments &task) {
  begin(task, link.has_callbacks() ? RequestLink::Server::callbacks : RequestLink::Server::nobody);
  try {
    while (next_request() != RKLC_REQUEST_DONE) link.serve_by_callback();
  } catch (...) {
    end();
    throw;
  }
}

void SingleBlock::require_idle() const {
  if (task_) {
    throw Error(
        RKLC_ERROR_SETUP,
        "a task is under way; change the solver after rklc_next has given RKLC_REQUEST_DONE");
  }
}

}  // namespace rklc
