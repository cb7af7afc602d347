// A problem is one file in this folder. NAME.cpp defines problems::NAME(), and the build lists it.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "input/keys.h"

namespace mini {

class Settings;
struct Setup;

enum class Physics {
  kMhd,
  kConductionOnly,  // density and field stay as they start, and nothing moves
};

// The units of lengths and times in the input and in reports. The state itself is in cgs, with
// T in kelvin, or else in code units, with T = p / rho.
struct Units {
  bool cgs = false;
  const char *length_name = "";
  double length = 1;
  const char *time_name = "";
  double time = 1;
};

struct Problem {
  std::string name;
  std::string summary;  // one line
  std::string description;
  Physics physics = Physics::kMhd;
  Units units{};
  int fewest_axes = 1;
  int most_axes = 3;
  std::vector<std::string> defaults;  // section.key=value, for the keys that all problems have
  std::vector<Key> keys{};            // its own
  Setup (*set_up)(const Settings &) = nullptr;
};

const std::vector<Problem> &all_problems();
std::vector<std::string> problem_names();

// Null if there is none of that name.
const Problem *find_problem(std::string_view name);

}  // namespace mini
