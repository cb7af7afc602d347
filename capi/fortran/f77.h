/* Fortran 77 has no pointers, so it keeps a solver in an INTEGER*8. */
#pragma once

#include <stdint.h>

#include "rklcond.h"

typedef union {
  int64_t integer;
  rklc_solver *solver;
} Handle;

static inline rklc_solver *solver(const int64_t *handle) { return (Handle){*handle}.solver; }
