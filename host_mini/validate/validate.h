// rklcond-mini validate: runs experiments, prints their verdicts and writes the report.
#pragma once

#include <string>
#include <vector>

#include "validate/sheet.h"

namespace mini::validation {

struct Request {
  std::vector<std::string> names{};  // none for all
  Size size = Size::kDefault;
  std::string out{};  // empty for a new folder under runs/
};

// A line for each experiment.
std::string list_experiments();

// Collective. Returns whether every verdict passed. A bad request throws Error before any work.
bool validate(const Request &request);

}  // namespace mini::validation
