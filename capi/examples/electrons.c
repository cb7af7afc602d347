/* Electrons with a temperature of their own, in cgs. The library conducts their heat, and the host
 * exchanges heat between them and the ions.
 *
 *     cc electrons.c $(pkg-config --cflags --libs rklcond) -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <rklcond.h>

enum { N = 128, STEPS = 200 };

static const double K_B = 1.380649e-16, M_U = 1.66053907e-24, M_ELECTRON = 9.1093837e-28;

/* Ionised hydrogen in the corona, so there are as many ions as electrons. */
static const double MU_E = 1.008; /* the mass of gas for each electron, over M_U */
static const double N_E = 1e8, T0 = 2e6, LENGTH = 5e10;
static const double SHARE = 0.1; /* of the free-streaming flux, p_e sqrt(K_B T_e / M_ELECTRON) */

static double density[N], p_e[N], total[N]; /* total holds the energy of both species */

static void check(int status) {
  if (status == RKLC_OK) return;
  fprintf(stderr, "rklcond: %s\n", rklc_last_error());
  exit(EXIT_FAILURE);
}

static double spitzer(double t) { return 5.6e-7 * pow(t, 2.5); }
static double t_e(int i) { return p_e[i] / (N_E * K_B); }
static double t_i(int i) { return (total[i] / 1.5 - p_e[i]) / (N_E * K_B); }

static void set_cell(int i, double electrons, double ions) {
  density[i] = MU_E * M_U * N_E;
  p_e[i] = N_E * K_B * electrons;
  total[i] = 1.5 * N_E * K_B * (electrons + ions);
}

/* dT_e/dt = rate (T_i - T_e) = -dT_i/dt, solved exactly. The total energy does not change. */
static void exchange(double rate, double dt) {
  for (int i = 0; i < N; ++i) p_e[i] -= N_E * K_B * (t_i(i) - t_e(i)) * expm1(-2 * rate * dt) / 2;
}

/* A small cosine in T_e, which conduction alone would damp at the rate d. The amplitudes obey
 * e' = -d e + rate (i - e) and i' = rate (e - i). Returns the largest error, over the amplitude. */
static double wave_error(rklc_solver *s) {
  const double pi = acos(-1.0), amplitude = 1e-4 * T0, rate = 0.01, time = 200, dt = time / STEPS;
  for (int i = 0; i < N; ++i) set_cell(i, T0 + amplitude * cos(pi * (i + 0.5) / N), T0);
  for (int step = 0; step < STEPS; ++step) {
    exchange(rate, dt / 2);
    check(rklc_advance(s, step * dt, dt));
    exchange(rate, dt / 2);
  }

  const double d = spitzer(T0) * pow(pi / LENGTH, 2) / (1.5 * N_E * K_B);
  const double root = hypot(rate, d / 2), decay = amplitude * exp(-(rate + d / 2) * time);
  const double electrons = decay * (cosh(root * time) - d / (2 * root) * sinh(root * time));
  const double ions = decay * rate / root * sinh(root * time);
  double error = 0;
  for (int i = 0; i < N; ++i) {
    const double wave = cos(pi * (i + 0.5) / N);
    error = fmax(error, fabs(t_e(i) - T0 - electrons * wave) + fabs(t_i(i) - T0 - ions * wave));
  }
  return error / amplitude;
}

/* In thin gas the flux down a slope must be q F / (q + F), where F is Spitzer's flux and q is the
 * chosen share of free streaming. Returns the relative error in the middle. */
static double flux_error(rklc_solver *s) {
  const ptrdiff_t stride[3] = {1, 0, 0};
  const double hot = 5 * T0, slope = 0.5 * hot / LENGTH;
  double flux[N + 1];
  for (int i = 0; i < N; ++i) set_cell(i, hot - slope * LENGTH * ((i + 0.5) / N - 0.5), T0);
  check(rklc_compute_heat_flux(s, 0));
  check(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, flux, stride));
  const double q = SHARE * N_E * K_B * hot * sqrt(K_B * hot / M_ELECTRON), f = spitzer(hot) * slope;
  return fabs(flux[N / 2] / (q * f / (q + f)) - 1);
}

int main(void) {
  double x[N + 1];
  for (int i = 0; i <= N; ++i) x[i] = LENGTH * i / N;

  rklc_solver *s;
  const int cells[3] = {N, 1, 1};
  const ptrdiff_t stride[3] = {1, 0, 0};
  check(rklc_create(RKLC_CARTESIAN, 1, cells, x, NULL, NULL, &s));
  /* With the mass for each electron as mu, T is T_e and the heat capacity is the electrons'. */
  check(rklc_set_spitzer(s, 1, 1, 1, MU_E, 1));
  check(rklc_set_real(s, "phi", SHARE / 5 * sqrt(MU_E * M_U / M_ELECTRON)));
  check(rklc_bind(s, RKLC_DENSITY, density, stride));
  check(rklc_bind(s, RKLC_PRESSURE, p_e, stride));
  check(rklc_bind(s, RKLC_TOTAL_ENERGY, total, stride)); /* gains what the electrons gain */

  const double wave = wave_error(s), flux = flux_error(s);
  rklc_destroy(s);
  printf("error in the two temperatures: %.1e; in the saturated flux: %.1e\n", wave, flux);
  return wave < 2e-4 && flux < 1e-3 ? EXIT_SUCCESS : EXIT_FAILURE;
}
