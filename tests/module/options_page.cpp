// Prints the reference page of options and statistics from the library's own tables:
//   options_page > capi/options.md
// With --check FILE, fails unless that file is the page.
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>

#include "rklcond.h"

namespace {

std::string page() {
  std::ostringstream out;
  out << "# Options and statistics\n\n"
         "<!-- Printed from the library's tables by tests/module/options_page. -->\n\n"
         "## Options\n\n"
         "`rklc_set_option` sets any option from text, and `rklc_set_real` sets a numeric one. "
         "Letter case\ndoes not count. The blocks of a parallel run must agree on all but the "
         "conductivity, `threads` and\nthe cell offsets. "
         "[The method](../module/README.md) says which to choose when.\n\n"
         "| name | default | values | meaning |\n|---|---|---|---|\n";
  const char *name = nullptr;
  const char *initial = nullptr;
  const char *values = nullptr;
  const char *help = nullptr;
  for (int n = 0; rklc_describe_option(n, &name, &initial, &values, &help) == RKLC_OK; ++n) {
    out << "| `" << name << "` | " << initial << " | " << values << " | " << help << " |\n";
  }
  out << "\n## Statistics\n\n"
         "`rklc_get_stat` reads these. They describe the last advance that succeeded. Those not "
         "marked\n\"This block\" cover all blocks, and do not depend on how the grid is "
         "divided.\n\n"
         "| name | meaning |\n|---|---|\n";
  for (int n = 0; rklc_describe_stat(n, &name, &help) == RKLC_OK; ++n) {
    out << "| `" << name << "` | " << help << " |\n";
  }
  return out.str();
}

}  // namespace

int main(int argc, char **argv) {
  if (argc < 3) {
    std::cout << page();
    return 0;
  }
  std::ostringstream file;
  file << std::ifstream(argv[2]).rdbuf();
  if (file.str() == page()) return 0;
  std::cerr << argv[2] << " is out of date; replace it with the output of " << argv[0] << "\n";
  return 1;
}
