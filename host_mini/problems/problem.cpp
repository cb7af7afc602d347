#include "problems/problem.h"

#include <algorithm>

#include "input/text.h"

namespace mini {

namespace problems {
#define MINI_PROBLEM(name) Problem name();
#include "problem_list.inc"
#undef MINI_PROBLEM
}  // namespace problems

const std::vector<Problem> &all_problems() {
  static const std::vector<Problem> list = {
#define MINI_PROBLEM(name) problems::name(),
#include "problem_list.inc"
#undef MINI_PROBLEM
  };
  return list;
}

std::vector<std::string> problem_names() {
  std::vector<std::string> names;
  for (const Problem &problem : all_problems()) names.push_back(problem.name);
  return names;
}

const Problem *find_problem(std::string_view name) {
  std::string wanted = lower(name);
  std::replace(wanted.begin(), wanted.end(), '-', '_');
  for (const Problem &problem : all_problems()) {
    if (problem.name == wanted) return &problem;
  }
  return nullptr;
}

}  // namespace mini
