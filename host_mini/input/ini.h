#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mini {

struct Entry {
  std::string key;  // section.key, in lower case
  std::string value;
  std::string where;  // "file:line" or "command line"
};

// The entries of decoded INI text, in order.
std::vector<Entry> parse_ini(std::string_view text, const std::string &file);

// One section.key=value argument.
Entry parse_override(std::string_view argument);

}  // namespace mini
