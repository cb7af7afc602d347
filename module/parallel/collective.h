// Reductions over all blocks, and the faults that travel with them.
//
//   co_await all.widest(range).sum(count).reduce();
//
// replaces each variable by its value over all processes. A fault is an error of one process. That
// process keeps in step until the next reduction, which throws the error on all of them alike.
#pragma once

#include <array>

#include "base/error.h"
#include "base/range.h"
#include "parallel/exchange.h"

namespace rklc {

class Collective {
 public:
  // One number of each reduction carries the faults.
  static constexpr size_t kMostVariables = RKLC_MAX_REDUCTION - 1;

  explicit Collective(Exchange &exchange) : scheduler(exchange.scheduler), exchange_(exchange) {}

  // Forgets what an abandoned or failed task has left.
  void reset();

  // Each variable must live until the next reduce().
  Collective &highest(double &x) { return add(x, Operation::highest); }
  Collective &lowest(double &x) { return add(x, Operation::lowest); }
  Collective &widest(Range &range) { return lowest(range.low).highest(range.high); }
  Collective &sum(double &whole_number) { return add(whole_number, Operation::sum); }
  Routine reduce();

  bool has_variables() const { return count_ > 0; }  // that wait for a reduction
  bool faulted() const { return fault_.code() != RKLC_OK; }

  // Does work unless there is a fault already, and keeps its exception as the fault. The message
  // starts with `where` unless that is empty.
  template <class Work>
  void attempt(const char *where, Work &&work) noexcept {
    if (faulted()) return;
    try {
      work();
    } catch (...) {
      const Error error = current_error();
      fault_ = *where == '\0' ? error : Error(error.code(), "%s: %s", where, error.what());
    }
  }

  Scheduler &scheduler;

 private:
  enum class Operation : char { highest, lowest, sum };

  Collective &add(double &x, Operation operation);
  double fault_key() const;
  Routine throw_elected_fault(double key);

  Exchange &exchange_;
  Error fault_;
  size_t count_ = 0;
  // Untouched until used, as a mesh's blocks never use their own.
  std::array<Operation, kMostVariables> operations_;
  std::array<double *, kMostVariables> variables_;
  std::array<double, RKLC_MAX_REDUCTION> values_;
};

}  // namespace rklc
