/* The part of a host that uses OpenMP. */
int count_openmp_threads(void);

int count_openmp_threads(void) {
  int count = 0;
#pragma omp parallel reduction(+ : count)
  ++count;
  return count;
}
