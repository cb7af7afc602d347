// What must hold for any valid state. For a longer search with other cases, set for example
// RC_PARAMS="seed=7 max_success=10000".
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "random_case.h"

namespace support {
namespace {

int up_to(int highest) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, highest + 1));
}

Recipe draw(int last_geometry = RKLC_SPHERICAL, int most_doublings = 12) {
  const Recipe r{.geometry = up_to(last_geometry),
                 .extra_dimensions = up_to(2),
                 .extra_cells = {up_to(18), up_to(14), up_to(12)},
                 .stretched = up_to(1),
                 .periodic_axes = up_to(7),
                 .density_decades = up_to(6),
                 .temperature_decades = up_to(6),
                 .texture = up_to(2),
                 .field = up_to(3),
                 .spitzer = up_to(1),
                 .across = up_to(1),
                 .unsaturated = up_to(1),
                 .transverse = up_to(3),
                 .tau_doublings = up_to(most_doublings),
                 .seed = up_to(9999)};
  RC_LOG() << r << '\n';
  return r;
}

void stays_in_range_and_conserves_energy() {
  const Recipe r = draw();
  Case start = make_case(r);
  if (up_to(1) == 1) {
    start.options["integrator"] = *rc::gen::element("rkl1", "rkc2", "rkg2", "aag", "subcycle");
  }
  RC_ASSERT(broken_guarantee(start, evolved(start, make_tau(r, start))) == "");
}

void blocks_give_the_same_bits() {
  const Recipe r = draw(RKLC_SPHERICAL, 8);
  Case c = make_case(r);
  const double tau = make_tau(r, c);
  const Field whole = evolved(c, tau).pressure;
  Blocks(c, make_cuts(r, c)).evolve(tau);
  RC_ASSERT(max_difference(c.pressure, whole) == 0.0);
}

void strides_give_the_same_bits() {
  const Recipe r = draw(RKLC_SPHERICAL, 4);
  const Case c = make_case(r);
  const double tau = make_tau(r, c);
  RC_ASSERT(max_difference(advance_in_random_layout(r, c, tau), evolved(c, tau).pressure) == 0.0);
}

// The transformation is its own inverse. Sums change their order under it, hence the tolerance.
void commutes(const Recipe &r, const Case &c, const std::function<Case(const Case &)> &transform) {
  const double tau = make_tau(r, c);
  const Field direct = evolved(c, tau).temperature();
  const Field through_image = transform(evolved(transform(c), tau)).temperature();
  RC_ASSERT(max_difference(through_image, direct) <= 1e-8 * highest(direct));
}

void mirror_symmetry() {
  const Recipe r = draw(RKLC_CARTESIAN, 6);
  const Case c = make_case(r);
  const int d = up_to(c.ndim() - 1);
  commutes(r, c, [&](const Case &state) { return mirrored(state, d); });
}

void axis_swap_symmetry() {
  const Recipe r = draw(RKLC_CARTESIAN, 6);
  const Case c = make_case(r);
  RC_PRE(c.ndim() > 1);
  const int d = up_to(c.ndim() - 1);
  commutes(r, c, [&](const Case &state) { return swapped(state, d, (d + 1) % c.ndim()); });
}

// Staying in range is not enough: doing nothing would pass. The measure is that of the option
// tolerance: the r.m.s. error over the r.m.s. spread at the start.
void near_a_finely_subcycled_run() {
  const Recipe r = draw(RKLC_SPHERICAL, 7);
  Case c = make_case(r);
  // The ceiling may leave the whole range of T across 16 cells, which is all of such a grid. The
  // fine run would lift it as the range narrows, and so solve another equation.
  if (c.size() <= 16) c.options["ceiling"] = "off";
  const double tau = make_tau(r, c);
  const Field start = c.temperature(), found = evolved(c, tau).temperature();
  Case fine = c;
  fine.options["integrator"] = "subcycle";
  const Field exact = evolved(fine, tau, std::max(64, 4 << r.tau_doublings)).temperature();
  const double mean = mean_difference(start, Field(c.size()));
  double error = 0, spread = 0;
  for (size_t n = 0; n < c.size(); ++n) {
    error = std::hypot(error, found[n] - exact[n]);
    spread = std::hypot(spread, start[n] - mean);
  }
  RC_ASSERT(error <= 0.25 * spread + 1e-12);
}

}  // namespace
}  // namespace support

int main() {
  using namespace support;
  setenv("RC_PARAMS", "seed=2017 max_success=300", 0);
  const std::pair<const char *, void (*)()> properties[] = {
      {"stays in range and conserves energy", stays_in_range_and_conserves_energy},
      {"blocks give the same bits", blocks_give_the_same_bits},
      {"strides give the same bits", strides_give_the_same_bits},
      {"mirror symmetry", mirror_symmetry},
      {"axis-swap symmetry", axis_swap_symmetry},
      {"near a finely sub-cycled run", near_a_finely_subcycled_run}};
  bool passed = true;
  for (const auto &[name, property] : properties) passed = rc::check(name, property) && passed;
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
