// A wave whose crests lie along an oblique field is steady. The grid leaks a little, at a rate that
// must not depend on the length of the advances: a limiter that feeds a chequerboard, or that turns
// the swings of a long super-step into a flow of heat, loses the wave within these runs.
#include "common.h"

namespace support {
namespace {

void set_steady_wave(Case &c) {
  const Point field = c.ndim() == 2 ? Point{2, 1, 0} : Point{3, 2, 1};
  const Point across = c.ndim() == 2 ? Point{1, -2, 0} : Point{1, -1, -1};
  c.options["saturation"] = "off";
  c.set_field(field);
  c.set_temperature([&](const Point &x) { return 2 + std::sin(2 * kPi * dot(across, x) + 0.3); });
}

// Times are in this unit, which is about dt_p but does not change with the library.
double explicit_step(int cells) { return 1.5 / (2.2 * cells * cells); }

// The wave's amplitude is 1, so the limit is a share of it.
void expect_wave_survives(int ndim, int cells, double duration, double advance, double limit) {
  Case start = unit_box(ndim, cells);
  set_steady_wave(start);
  const Case end =
      evolved(start, duration * explicit_step(cells), static_cast<int>(duration / advance));
  at_most(label(ndim, "-D, ", duration, " dt_p in advances of ", advance, ": worst cell's change"),
          max_difference(end.pressure, start.pressure), limit);
}

// The temperatures at the start and the end. The unit of time is that of the finer level.
std::pair<Field, Field> wave_on_a_mesh(int ndim, int cells, double duration, double advance,
                                       const char *bounds, const char *transverse = "symmetric") {
  const Refined start(refined_patch(ndim, cells, true), RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
    set_steady_wave(c);
    c.options["transverse"] = transverse;
    c.options["bounds"] = bounds;
  });
  const Refined end =
      evolved(start, duration * explicit_step(2 * cells), static_cast<int>(duration / advance));
  return {start.temperature(), end.temperature()};
}

// The share of the starting wave that is left.
double amplitude(const Field &start, const Field &end) {
  double overlap = 0, square = 0;
  for (size_t n = 0; n < start.size(); ++n) {
    overlap += (start[n] - 2) * (end[n] - 2);
    square += (start[n] - 2) * (start[n] - 2);
  }
  return overlap / square;
}

// On one level the limits are 1.2 times what a separate NumPy program of the same scheme gives.
TEST(WaveAcrossTheField, SurvivesShortAdvances) { expect_wave_survives(2, 64, 3e4, 20, 0.0103); }

TEST(WaveAcrossTheField, SurvivesLongAdvances) {
  for (const double advance : {250.0, 1e5}) expect_wave_survives(2, 64, 1e5, advance, 0.0304);
}

TEST(WaveAcrossTheField, SlowSurvivesAdvancesOfEveryLength) {
  for (const double advance : {100, 625, 1250}) expect_wave_survives(2, 64, 1e5, advance, 0.0304);
}

TEST(WaveAcrossTheField, SlowSurvivesInThreeDimensions) {
  for (const double advance : {50.0, 1e4}) expect_wave_survives(3, 24, 1e4, advance, 0.061);
}

TEST(WaveAcrossTheField, SlowSurvivesLongerInThreeDimensions) {
  expect_wave_survives(3, 32, 5e4, 5e4, 0.096);
}

TEST(WaveAcrossTheField, SlowDoesNotLeakAtAChangeOfLevel) {
  const auto [start, end] = wave_on_a_mesh(2, 48, 4e4, 20, "off");
  at_most("without the limiter: worst cell's change", max_difference(end, start), 0.05);
}

// The limiter flattens the crests where they cross a change of level, so the whole wave is judged.
// It must outlast the paper's centred scheme four times.
TEST(WaveAcrossTheField, SlowSurvivesOnAMesh) {
  const auto left = [](double duration, double advance, const char *bounds, const char *scheme) {
    const auto [start, end] = wave_on_a_mesh(2, 48, duration, advance, bounds, scheme);
    return amplitude(start, end);
  };
  const double in_short = left(4e4, 20, "on", "symmetric");
  at_least("amplitude", in_short, left(1e4, 20, "off", "centred"));
  at_most("difference from one long advance",
          std::abs(left(4e4, 4e4, "on", "symmetric") - in_short), 0.01);
}

TEST(WaveAcrossTheField, SlowSurvivesOnAMeshInThreeDimensions) {
  for (const double advance : {100.0, 1e4}) {
    const auto [start, end] = wave_on_a_mesh(3, 24, 1e4, advance, "on");
    at_least(label("in advances of ", advance, ": amplitude"), amplitude(start, end), 0.95);
  }
}

}  // namespace
}  // namespace support
