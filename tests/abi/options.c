/* Options and statistics by name. */
#include <math.h>
#include <string.h>

#include "fixture.h"

static double real(const Fixture *f, const char *name) {
  double value = NAN;
  OK(rklc_get_real(f->s, name, &value));
  return value;
}

static double statistic(const Fixture *f, const char *name) {
  double value = NAN;
  OK(rklc_get_stat(f->s, name, &value));
  return value;
}

static void wrong_choices(void **state) {
  Fixture *f = *state;
  REFUSED(rklc_set_option(f->s, "integrator", "rk4"), OPTION, "integrator", "rk4", "euler",
          "subcycle", "aag", "rkc2", "rkl1", "rkl2", "rkg2");
  REFUSED(rklc_set_option(f->s, "transverse", "minmod"), OPTION, "transverse", "minmod", "centred",
          "mc", "adaptive", "symmetric");
  REFUSED(rklc_set_option(f->s, "saturation", "maybe"), OPTION, "saturation", "maybe", "on", "off");
  REFUSED(rklc_set_option(f->s, "field_units", "si"), OPTION, "heaviside", "gaussian");
  REFUSED(rklc_set_real(f->s, "integrator", 2), OPTION, "integrator", "rkl2");
  REFUSED(rklc_set_option(f->s, NULL, "on"), ARGUMENT, "name");
  REFUSED(rklc_set_option(f->s, "bounds", NULL), ARGUMENT, "value");
  expect_answer(f);
}

static void wrong_numbers(void **state) {
  Fixture *f = *state;
  static const struct {
    const char *name, *text;
    double value;
  } bad[] = {{"gamma", "1", 1},           {"gamma", "0.5", 0.5},   {"phi", "0", 0},
             {"phi", "-0.3", -0.3},       {"kappa_par", "-1", -1}, {"temperature_scale", "0", 0},
             {"threads", "0", 0},         {"threads", "1.5", 1.5}, {"stages", "-1", -1},
             {"stages", "2.5", 2.5},      {"max_stages", "0", 0},  {"work_limit", "0", 0},
             {"nu", "-0.1", -0.1},        {"tolerance", "0", 0},   {"ceiling_scale", "-1", -1},
             {"cell_offset1", "0.5", 0.5}};
  for (size_t n = 0; n < sizeof bad / sizeof bad[0]; ++n) {
    const double before = real(f, bad[n].name);
    REFUSED(rklc_set_real(f->s, bad[n].name, bad[n].value), OPTION, bad[n].name, bad[n].text);
    REFUSED(rklc_set_option(f->s, bad[n].name, bad[n].text), OPTION, bad[n].name, bad[n].text);
    assert_true(real(f, bad[n].name) == before);
  }
  REFUSED(rklc_set_option(f->s, "gamma", "1.4x"), OPTION, "gamma", "1.4x");
  REFUSED(rklc_set_real(f->s, NULL, 1), ARGUMENT, "name");
  REFUSED(rklc_get_real(f->s, "gamma", NULL), ARGUMENT, "value");
  expect_answer(f);
}

static void every_option_is_listed_and_guarded(void **state) {
  Fixture *f = *state;
  const char *name = NULL, *standard = NULL, *valid = NULL, *help = NULL;
  double value = 0;
  int count = 0;
  for (; rklc_describe_option(count, &name, &standard, &valid, &help) == RKLC_OK; ++count) {
    assert_true(*name && *standard && *valid && *help);
    REFUSED(rklc_set_option(f->s, "integator", "rkl2"), OPTION, "integator", name);
    REFUSED(rklc_set_option(f->s, name, "nonsense"), OPTION, name, "nonsense");
    REFUSED(rklc_set_option(f->s, name, ""), OPTION, name);
    REFUSED(rklc_set_real(f->s, name, NAN), OPTION, name);
  }
  assert_true(count >= 20);
  REFUSED(rklc_set_real(f->s, "gama", 1.4), OPTION, "gama", "gamma");
  REFUSED(rklc_get_real(f->s, "gama", &value), OPTION, "gama", "gamma");
  REFUSED(rklc_describe_option(count, NULL, NULL, NULL, NULL), ARGUMENT, "index");
  REFUSED(rklc_describe_option(-1, NULL, NULL, NULL, NULL), ARGUMENT, "index");
  OK(rklc_describe_option(0, NULL, NULL, NULL, NULL));
  expect_answer(f);
}

static void the_stated_defaults_are_the_defaults(void **state) {
  Fixture *f = *state;
  assert_true(real(f, "gamma") == 5.0 / 3 && real(f, "phi") == 0.3);
  assert_true(real(f, "temperature_scale") == 1 && real(f, "threads") == 1);
  const char *name = NULL, *standard = NULL;
  for (int n = 0; rklc_describe_option(n, &name, &standard, NULL, NULL) == RKLC_OK; ++n) {
    if (strcmp(standard, "unset") != 0) OK(rklc_set_option(f->s, name, standard));
  }
  OK(rklc_set_conductivity(f->s, 0.3, 0.01, 2.5));
  expect_answer(f);
}

static void numbers_as_text(void **state) {
  Fixture *f = *state;
  OK(rklc_set_option(f->s, "phi", "1.e-6"));
  assert_true(real(f, "phi") == 1e-6);
  OK(rklc_set_option(f->s, "gamma", "1.4"));
  assert_true(real(f, "gamma") == 1.4);
  assert_true(real(f, "kappa_par") == 0.3 && real(f, "kappa_perp") == 0.01);
}

static void statistics(void **state) {
  Fixture *f = *state;
  double dt = 0, value = 0, low = INFINITY, high = 0;
  OK(rklc_compute_dt(f->s, &dt));
  expect_answer(f);
  for (int n = 0; n < CELLS; ++n) {
    low = fmin(low, f->pressure[n] / f->density[n]);
    high = fmax(high, f->pressure[n] / f->density[n]);
  }
  expect_close(statistic(f, "t_min"), low, 1e-14);
  expect_close(statistic(f, "t_max"), high, 1e-14);
  const double stages = statistic(f, "stages");
  assert_true(dt > 0 && dt < TAU);
  assert_true((stages * stages + stages - 2) / 4 >= TAU / dt);
  assert_true(statistic(f, "super_steps") >= 1 && statistic(f, "halo_messages") == 0);
  assert_true(statistic(f, "memory_bytes") >= 3 * sizeof f->pressure);

  const char *name = NULL, *help = NULL;
  int count = 0;
  for (; rklc_describe_stat(count, &name, &help) == RKLC_OK; ++count) {
    assert_true(isfinite(statistic(f, name)) && *help);
    REFUSED(rklc_get_stat(f->s, "stagse", &value), OPTION, "stagse", name);
  }
  assert_true(count >= 15);
  REFUSED(rklc_describe_stat(-1, NULL, NULL), ARGUMENT, "index");
  REFUSED(rklc_get_stat(f->s, NULL, &value), ARGUMENT, "name");
  REFUSED(rklc_get_stat(f->s, "stages", NULL), ARGUMENT, "value");
}

static void the_cell_that_sets_dt(void **state) {
  Fixture *f = *state;
  const int thin = 4 + 2 * NX + 1 * NX * NY;
  f->density[thin] *= 1e-2;
  f->pressure[thin] *= 1e-2;
  OK(rklc_set_option(f->s, "saturation", "off"));
  OK(rklc_set_real(f->s, "cell_offset2", 100));
  double dt = 0;
  OK(rklc_compute_dt(f->s, &dt));
  assert_true(statistic(f, "dt_p") == dt);
  assert_true(statistic(f, "dt_cell1") == 4 && statistic(f, "dt_cell2") == 102 &&
              statistic(f, "dt_cell3") == 1);
}

static void the_work_limit(void **state) {
  Fixture *f = *state;
  OK(rklc_set_real(f->s, "work_limit", 20));
  REFUSED(rklc_advance(f->s, 0, 1000 * TAU), WORK_LIMIT, "work_limit", "20");
  OK(rklc_set_real(f->s, "work_limit", 1e6));
  expect_answer(f);
}

static void an_unstable_step_without_bounds(void **state) {
  Fixture *f = *state;
  double before[CELLS];
  memcpy(before, f->pressure, sizeof before);
  OK(rklc_set_option(f->s, "bounds", "off"));
  OK(rklc_set_option(f->s, "saturation", "off"));
  OK(rklc_set_real(f->s, "stages", 101));
  OK(rklc_set_real(f->s, "exponent", 0));
  REFUSED(rklc_advance(f->s, 0, 1e9), UNSTABLE, "bounds");
  assert_memory_equal(f->pressure, before, sizeof before);
}

int run_options(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(wrong_choices),
                                     FIXTURE_TEST(wrong_numbers),
                                     FIXTURE_TEST(every_option_is_listed_and_guarded),
                                     FIXTURE_TEST(the_stated_defaults_are_the_defaults),
                                     FIXTURE_TEST(numbers_as_text),
                                     FIXTURE_TEST(statistics),
                                     FIXTURE_TEST(the_cell_that_sets_dt),
                                     FIXTURE_TEST(the_work_limit),
                                     FIXTURE_TEST(an_unstable_step_without_bounds)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
