/* A solar transition region on a grid far too coarse for it, broadened by the TRAC method
 * (Johnston & Bradshaw 2019, ApJ 873, L22; Johnston et al. 2020, A&A 635, A168).
 *
 * A pulse of heat in a coronal loop is conducted down, and evaporates gas from the chromosphere.
 * A coarse grid radiates that heat away in one cell instead, and the loop stays too thin. TRAC
 * finds the highest temperature T_c that the grid does not resolve. Below it, the conductivity is
 * multiplied by (T_c / T)^2.5, and the heating and the losses are divided by the same factor. That
 * widens the layer and keeps the energy that it radiates. The factor is RKLC_KAPPA_FACTOR.
 *
 * The host is a toy, in cgs: half a loop with no gravity, whose slow flows keep the pressure even.
 *
 *     cc transition_region.c $(pkg-config --cflags --libs rklcond) -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <rklcond.h>

enum { MAX_CELLS = 1024, COLD_CELLS = 4, SAMPLES = 10 };
static const double kLength = 5e9, kChromosphere = 2e4, kDuration = 3000; /* cm, K, s */
static const double kGamma = 5.0 / 3, kMu = 0.5, kProtonMass = 1.6726e-24;
static const double kGasConstant = 8.314462618e7 / 0.5; /* p / (rho T) of ionised hydrogen */
static const double kKappa = 1.84e-5 / 20; /* Spitzer's, with the corona's Coulomb logarithm */

typedef struct {
  int cells;
  double faces[MAX_CELLS + 1], density[MAX_CELLS], pressure[MAX_CELLS], factor[MAX_CELLS];
} Loop;

static void check(int status) {
  if (status == RKLC_OK) return;
  fprintf(stderr, "rklcond: %s\n", rklc_last_error());
  exit(EXIT_FAILURE);
}

static double width(const Loop *loop, int i) { return loop->faces[i + 1] - loop->faces[i]; }
static double temperature(const Loop *loop, int i) {
  return loop->pressure[i] / (kGasConstant * loop->density[i]);
}

/* The chromosphere lies below s = 0. Above it, each cell is `growth` times as wide as the last. */
static void start(Loop *loop, int cells, double growth) {
  double step = growth == 1 ? kLength / cells : kLength * (growth - 1) / (pow(growth, cells) - 1);
  loop->cells = COLD_CELLS + cells;
  loop->faces[0] = -COLD_CELLS * step;
  for (int i = 0; i < loop->cells; ++i) {
    const double s = fmax(loop->faces[i] + step / 2, 0) / kLength;
    loop->faces[i + 1] = loop->faces[i] + step;
    if (i >= COLD_CELLS) step *= growth;
    loop->pressure[i] = 0.03;
    loop->density[i] = 0.03 / (kGasConstant * fmax(7e5 * pow(s * (2 - s), 2.0 / 7), kChromosphere));
    loop->factor[i] = 1;
  }
}

/* TRAC. A cell is unresolved if T changes across it by more than half of itself. */
static void broaden(Loop *loop) {
  double cutoff = kChromosphere, peak = 0;
  for (int i = 1; i + 1 < loop->cells; ++i) {
    const double t = temperature(loop, i);
    if (fabs(temperature(loop, i + 1) - temperature(loop, i - 1)) / 2 > t / 2)
      cutoff = fmax(cutoff, t);
    peak = fmax(peak, t);
  }
  cutoff = fmin(cutoff, 0.2 * peak);
  for (int i = 0; i < loop->cells; ++i) {
    const double ratio = cutoff / temperature(loop, i);
    loop->factor[i] = ratio > 1 ? pow(ratio, 2.5) : 1;
  }
}

/* The losses peak at 1e5 K, and vanish at the chromosphere's temperature. */
static void heat_and_radiate(Loop *loop, double time, double dt) {
  const double heating = 4e-6 + 2e-3 * fmax(1 - fabs(time - 300) / 300, 0);
  for (int i = 0; i < loop->cells; ++i) {
    const double t = temperature(loop, i), t5 = t / 1e5, n = loop->density[i] / kProtonMass;
    const double losses = 5e-22 * n * n * fmin(t5 * t5, 1 / sqrt(t5)) * (1 - kChromosphere / t);
    loop->pressure[i] += (kGamma - 1) * dt * (heating - losses) / loop->factor[i];
  }
}

/* Each cell expands until the pressure is even again, and carries its gas across the faces. The
 * chromosphere is deep: gas comes in from below to replace what evaporates. */
static void flow(Loop *loop, double dt) {
  const int n = loop->cells;
  double cold_cells = 0, sum = 0, mass[MAX_CELLS + 1];
  for (int i = 0; i < n; ++i) {
    const double coldness = kChromosphere / temperature(loop, i);
    cold_cells += coldness * coldness * coldness * coldness;
    sum += loop->pressure[i] * width(loop, i);
  }
  /* How far the gas moves at a face. At the foot, that is 2 km/s for each missing cold cell. */
  double shift = (COLD_CELLS - cold_cells) * 2e5 * dt;
  const double pressure = sum / (loop->faces[n] - loop->faces[0] - kGamma * shift);
  mass[0] = shift * loop->density[0];
  mass[n] = 0;
  for (int i = 1; i < n; ++i) {
    shift += width(loop, i - 1) * (loop->pressure[i - 1] / pressure - 1) / kGamma;
    mass[i] = shift * loop->density[shift > 0 ? i - 1 : i];
  }
  for (int i = 0; i < n; ++i) {
    loop->density[i] += (mass[i] - mass[i + 1]) / width(loop, i);
    loop->pressure[i] = pressure;
  }
}

/* Records the number density at the loop's top, at even intervals. */
static void run(int cells, double growth, int use_trac, int steps, double top[SAMPLES]) {
  static Loop loop;
  start(&loop, cells, growth);

  rklc_solver *s;
  const int shape[3] = {loop.cells, 1, 1};
  const ptrdiff_t stride[3] = {1, 0, 0};
  check(rklc_create(RKLC_CARTESIAN, 1, shape, loop.faces, NULL, NULL, &s));
  check(rklc_set_spitzer(s, 1, 1, 1, kMu, kKappa / 5.6e-7));
  check(rklc_bind(s, RKLC_DENSITY, loop.density, stride));
  check(rklc_bind(s, RKLC_PRESSURE, loop.pressure, stride));
  check(rklc_bind(s, RKLC_KAPPA_FACTOR, loop.factor, stride));

  const double dt = kDuration / steps;
  for (int step = 0; step < steps; ++step) {
    if (use_trac) broaden(&loop);
    heat_and_radiate(&loop, (step + 0.5) * dt, dt);
    check(rklc_advance(s, step * dt, dt));
    flow(&loop, dt);
    top[step * SAMPLES / steps] = loop.density[loop.cells - 1] / kProtonMass;
  }
  rklc_destroy(s);
}

int main(void) {
  double resolved[SAMPLES], coarse[SAMPLES], trac[SAMPLES], coarse_error = 0, trac_error = 0;
  run(160, 1.05, 0, 15000, resolved); /* the finest cells are 1 km wide */
  run(50, 1, 0, 3000, coarse);        /* all are 1000 km wide */
  run(50, 1, 1, 3000, trac);

  printf("density at the top (cm^-3)\ntime (s)  resolved    coarse  with TRAC\n");
  for (int n = 0; n < SAMPLES; ++n) {
    printf("%8.0f  %.2e  %.2e   %.2e\n", kDuration * (n + 1) / SAMPLES, resolved[n], coarse[n],
           trac[n]);
    coarse_error += fabs(coarse[n] / resolved[n] - 1) / SAMPLES;
    trac_error += fabs(trac[n] / resolved[n] - 1) / SAMPLES;
  }
  printf("mean error: %.1f%% on the coarse grid, %.1f%% with TRAC\n", 100 * coarse_error,
         100 * trac_error);
  return trac_error < 0.05 && coarse_error > 0.2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
