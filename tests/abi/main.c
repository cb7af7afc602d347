/* Runs the group of tests named on the command line, or all of them. */
#include <string.h>

#include "fixture.h"

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    int (*run)(void);
  } groups[] = {{"arguments", run_arguments}, {"callbacks", run_callbacks},
                {"layouts", run_layouts},     {"options", run_options},
                {"reentry", run_reentry},     {"requests", run_requests}};
  int ran = 0, failures = 0;
  for (size_t g = 0; g < sizeof groups / sizeof groups[0]; ++g) {
    if (argc > 1 && strcmp(argv[1], groups[g].name) != 0) continue;
    failures += groups[g].run();
    ++ran;
  }
  return failures > 0 || ran == 0;
}
