/* Prints the names of the options and statistics, which are part of the interface. */
#include <stdio.h>

#include "rklcond.h"

int main(void) {
  const char *name = NULL, *valid = NULL;
  for (int n = 0; rklc_describe_option(n, &name, NULL, &valid, NULL) == RKLC_OK; ++n) {
    printf("option %s %s\n", name, valid);
  }
  for (int n = 0; rklc_describe_stat(n, &name, NULL) == RKLC_OK; ++n) {
    printf("statistic %s\n", name);
  }
  return 0;
}
