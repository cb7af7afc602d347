// What must hold for any valid state. For a longer search with other cases, set for example
// RC_PARAMS="seed=7 max_success=10000". An argument picks the properties whose names hold it.
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "random_case.h"
#include "support/setups.h"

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
    start.options["integrator"] =
        *rc::gen::element("rkl1", "rkc2", "rkg2", "aag", "subcycle", "rkl_sum");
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

// The most that the result moves when the starting pressures do so in their last bit.
double round_off_response(const Case &c, double tau, const Field &result) {
  double most = 0;
  for (unsigned seed = 0; seed < 8; ++seed) {
    Case nudged = c;
    const Field dice = noise(c.size(), seed);
    for (size_t n = 0; n < c.size(); ++n)
      nudged.pressure[n] = std::nextafter(c.pressure[n], dice[n] > 0 ? INFINITY : 0);
    most = std::max(most, max_difference(evolved(nudged, tau).temperature(), result));
  }
  return most;
}

// Sums change their order in the image, hence the tolerance.
void mirror_symmetry() {
  const Recipe r = draw(RKLC_CARTESIAN, 6);
  const Case c = make_case(r);
  const int d = up_to(c.ndim() - 1);
  const double tau = make_tau(r, c);
  const Field direct = evolved(c, tau).temperature();
  const Field through_image = mirrored(evolved(mirrored(c, d), tau), d).temperature();
  RC_ASSERT(max_difference(through_image, direct) <= 1e-8 * highest(direct));
}

// A few states with extreme jumps amplify round-off past that tolerance. They must show that they
// do, and stay well within the option tolerance.
void axis_swap_symmetry() {
  const Recipe r = draw(RKLC_CARTESIAN, 6);
  const Case c = make_case(r);
  RC_PRE(c.ndim() > 1);
  const int d = up_to(c.ndim() - 1), e = (d + 1) % c.ndim();
  const double tau = make_tau(r, c);
  const Field direct = evolved(c, tau).temperature();
  const Field through_image = swapped(evolved(swapped(c, d, e), tau), d, e).temperature();
  const double difference = max_difference(through_image, direct);
  if (difference <= 1e-8 * highest(direct)) return;
  RC_ASSERT(difference <= 30 * round_off_response(c, tau, direct));
  RC_ASSERT(difference <= 0.01 * highest(direct));
}

// With one of the two schemes that have no limiter of their own.
Recipe draw_unlimited(int last_geometry, int most_doublings) {
  Recipe r = draw(last_geometry, most_doublings);
  r.transverse = r.transverse % 2 * 3;
  return r;
}

std::string all_digits(double value) {
  std::ostringstream text;
  text << std::setprecision(17) << value;
  return text.str();
}

// Staying in range is not enough: doing nothing would pass. So the error is set against the true
// change, both in T and in where the energy goes.
void near_a_finely_subcycled_run() {
  const Recipe r = draw(RKLC_SPHERICAL, 7);
  Case c = make_case(r);
  c.options["ceiling"] = "off";  // its error is bounded by the tolerance, and not by the change
  // By default each advance takes its own floor, so the fine run would solve another equation.
  c.options["limiter_floor"] = all_digits(lowest(c.temperature()) * (1 + 1e-6));
  const double tau = make_tau(r, c);
  Case fine = c;
  fine.options["integrator"] = "subcycle";
  // The flux of `adaptive` jumps when a cell leaves the floor, which only short steps can time.
  const int finer = c.options["transverse"] == "adaptive" ? 32 : 1;
  const Case exact = evolved(fine, tau, finer * std::max(64, 4 << r.tau_doublings));
  const Field t = exact.temperature();
  const double change = mean_difference(c.temperature(), t);
  const double least_change = std::min(change / highest(t), misplaced_energy(c, exact));
  // The change may be far less than the default tolerance allows.
  c.options["tolerance"] = all_digits(std::clamp(least_change / 20, 1e-9, 1e-3));
  const Case found = evolved(c, tau);
  RC_ASSERT(mean_difference(found.temperature(), t) <= 0.25 * change + 1e-12);
  RC_ASSERT(misplaced_energy(found, exact) <= 0.25 * misplaced_energy(c, exact) + 1e-12);
}

// With the default tolerance and ceiling: the r.m.s. error over the r.m.s. spread at the start.
// Sub-cycling in short advances must come as near, since users check their runs against it.
void default_tolerance_keeps_the_rms_error() {
  const Recipe r = draw(RKLC_SPHERICAL, 7);
  const Case c = make_case(r);
  Case subcycled = c;
  subcycled.options["integrator"] = "subcycle";
  const double tau = make_tau(r, c);
  const Field start = c.temperature(), exact = converged(c, tau).temperature();
  const double mean = mean_difference(start, Field(c.size()));
  for (const Case &result :
       {evolved(c, tau), evolved(subcycled, tau, std::max(16, 4 << r.tau_doublings))}) {
    const Field found = result.temperature();
    double error = 0, spread = 0;
    for (size_t n = 0; n < c.size(); ++n) {
      error = std::hypot(error, found[n] - exact[n]);
      spread = std::hypot(spread, start[n] - mean);
    }
    RC_ASSERT(error <= 0.25 * spread + 1e-12);
  }
}

// In steps so short that heat moves less than a cell, where the exact solution makes no spot.
void makes_no_new_spot() {
  const Recipe r = draw_unlimited(RKLC_SPHERICAL, 0);
  Case c = make_case(r);
  for (int step = 0; step < 4; ++step) {
    const Case before = c;
    const Solver s(c);
    s.evolve(make_tau(r, c) / 2);
    if (s.stat("super_steps") == 1) RC_ASSERT(deepest_new_spot(before, c) <= 0.01);
  }
}

void distant_gas_changes_no_local_answer() {
  Recipe r = draw_unlimited(RKLC_CARTESIAN, 7);
  r.periodic_axes &= ~1;
  r.extra_cells = {3 + r.extra_cells[0] / 2, r.extra_cells[1] / 2, r.extra_cells[2] / 2};
  Case alone = make_case(r);
  alone.options["tolerance"] = "0.025";  // for each of the two runs
  const double tau = make_tau(r, alone);
  const int times_larger = alone.ndim() == 1 || up_to(9) == 0 ? 100 : 2;
  const double distant_temperature = *rc::gen::element(1e-9, 0.3, 2.0);
  const double roughness = 0.3 * up_to(1);
  // The symmetric scheme treats an insulator otherwise than a mirror, so both runs have one.
  const Case near = advance_beside_other_gas(alone, 2, highest(alone.temperature()), 0, tau);
  const Case found =
      advance_beside_other_gas(alone, times_larger, distant_temperature, roughness, tau);
  RC_ASSERT(worst_local_error(found, near) <= 0.05);
}

}  // namespace
}  // namespace support

int main(int argc, char **argv) {
  using namespace support;
  setenv("RC_PARAMS", "seed=2017 max_success=300", 0);
  const std::pair<const char *, void (*)()> properties[] = {
      {"stays in range and conserves energy", stays_in_range_and_conserves_energy},
      {"blocks give the same bits", blocks_give_the_same_bits},
      {"strides give the same bits", strides_give_the_same_bits},
      {"mirror symmetry", mirror_symmetry},
      {"axis-swap symmetry", axis_swap_symmetry},
      {"near a finely sub-cycled run", near_a_finely_subcycled_run},
      {"the default tolerance keeps the r.m.s. error", default_tolerance_keeps_the_rms_error},
      {"makes no new spot", makes_no_new_spot},
      {"distant gas changes no local answer", distant_gas_changes_no_local_answer}};
  const std::string word = argc > 1 ? argv[1] : "";
  bool passed = true;
  for (const auto &[name, property] : properties) {
    if (std::string(name).find(word) != std::string::npos)
      passed = rc::check(name, property) && passed;
  }
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
