// The values on which all blocks of a task must agree. A process with no blocks learns them here.
#pragma once

#include "solver/task.h"

namespace rklc {

class CommonSettings {
 public:
  CommonSettings(std::span<Solver *const> solvers, const TaskArguments &task);

  void add_to(Collective &all);

  // After the reduction: throws if a value differs, and otherwise hands the values out.
  void settle(Options &options, GlobalState &global) const;
  bool magnetised() const { return facts_[kMagnetised].high != 0; }

 private:
  enum Fact { kTask, kTime, kTau, kGeometry, kDimensions, kMagnetised, kDiffuses, kFactCount };

  std::array<Range, kFactCount> facts_{};
  std::array<Range, kOptionCount> options_{};       // by row of the table
  double all_automatic_ = 1, no_scheme_named_ = 1;  // 0 if any block names its integrator
};

}  // namespace rklc
