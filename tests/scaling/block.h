/* One rank's block of a periodic box. The gas repeats every 32 x 16 x 16 cells, so that every rank
 * has the same work, and every size of block solves the same problem. */
#ifndef RKLCOND_TESTS_SCALING_BLOCK_H
#define RKLCOND_TESTS_SCALING_BLOCK_H

#include <rklcond.h>

typedef struct {
  int cells[3];
  size_t count;
  double *start; /* the pressure before the advance; it heads the allocation of all the fields */
  double *pressure;
  rklc_solver *solver;
} Block;

/* The cells after which the gas repeats. */
extern const int kPeriod[3];
enum { kPeriodCells = 32 * 16 * 16 };

/* Smooth gas has a wave in T. Rough gas adds noise and a cloud that is a hundred times colder. */
Block make_block(const int cells[3], const ptrdiff_t *first_cell, int rough);
void destroy_block(Block *block);

/* Puts back the starting pressure. */
void reset_block(Block *block);

/* Whether the block's pressure has the bits of this one period, repeated. */
int repeats(const Block *block, const double period[kPeriodCells]);

/* Ends the run with the library's message, unless the status is RKLC_OK. */
void check(int status);

#endif
