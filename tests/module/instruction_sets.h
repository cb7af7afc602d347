// Lets tests and benchmarks choose among the library's instruction sets. Needs the static library.
#pragma once

#include <hwy/targets.h>

#include <string>
#include <vector>

#include "rklcond.h"

namespace support {

// 0 gives the choice back to the library. Make solvers after the call.
inline void use_instruction_set(int64_t target) { hwy::SetSupportedTargetsForTest(target); }

// Those that this machine has and the library was built for, best first.
inline std::vector<int64_t> instruction_sets() {
  std::vector<int64_t> found;
  for (int64_t rest = hwy::SupportedTargets(); rest != 0; rest &= rest - 1) {
    const int64_t target = rest & -rest;
    use_instruction_set(target);
    if (std::string(rklc_instruction_set()) == hwy::TargetName(target)) found.push_back(target);
  }
  use_instruction_set(0);
  return found;
}

}  // namespace support
