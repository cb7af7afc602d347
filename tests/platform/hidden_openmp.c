/* OpenMP has bound this program to one core, but does not export its names. The library's threads
 * must still get the other cores. The arguments are libraries to load locally, as Python does; the
 * last of them, or else the program, holds rklcond. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <rklcond.h>

#define CALL(name) (__extension__(__typeof__(&(name))) dlsym(library, #name))

enum { N = 192 };

static int cores_of(pid_t thread) {
  cpu_set_t cores;
  return sched_getaffinity(thread, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 0;
}

static int conduct_on_two_threads(void *library) {
  static double faces[N + 1], pressure[N * N], density = 1;
  for (int i = 0; i <= N; ++i) faces[i] = i;
  for (int n = 0; n < N * N; ++n) pressure[n] = 1 + n % 7;
  rklc_solver *s = NULL;
  const int status =
      CALL(rklc_create)(RKLC_CARTESIAN, 2, (int[]){N, N, 1}, faces, faces, NULL, &s) ||
      CALL(rklc_set_conductivity)(s, 1, 0, 0) || CALL(rklc_set_real)(s, "threads", 2) ||
      CALL(rklc_bind)(s, RKLC_DENSITY, &density, (ptrdiff_t[]){0, 0, 0}) ||
      CALL(rklc_bind)(s, RKLC_PRESSURE, pressure, (ptrdiff_t[]){1, N, 0}) ||
      CALL(rklc_advance)(s, 0, 0.1);
  CALL(rklc_destroy)(s);
  return status;
}

int main(int argc, char **argv) {
  void *library = dlopen(NULL, RTLD_NOW);
  for (int n = 1; n < argc && library; ++n) library = dlopen(argv[n], RTLD_NOW | RTLD_LOCAL);
  if (!library || conduct_on_two_threads(library) != 0) return EXIT_FAILURE;

  int most = 0;
  DIR *const threads = opendir("/proc/self/task");
  if (!threads) return EXIT_FAILURE;
  for (const struct dirent *entry = readdir(threads); entry; entry = readdir(threads)) {
    const int cores = cores_of((pid_t)strtol(entry->d_name, NULL, 10));
    if (cores > most) most = cores;
  }
  closedir(threads);
  printf("cores: this thread %d, the freest %d, the parent %d\n", cores_of(0), most,
         cores_of(getppid()));
  return most == cores_of(getppid()) ? EXIT_SUCCESS : EXIT_FAILURE;
}
