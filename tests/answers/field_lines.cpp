// In a uniform field each field line is a 1-D problem, which a solver of another kind answers.
#include <algorithm>
#include <cctype>

#include "common.h"
#include "validate/references/line_problems.h"

namespace support {
namespace {

using mini::validation::LineProblem;

std::vector<const LineProblem *> line_problems_that_are(bool dear) {
  std::vector<const LineProblem *> chosen;
  for (const LineProblem &problem : mini::validation::line_problems()) {
    if (problem.dear == dear) chosen.push_back(&problem);
  }
  return chosen;
}

class FieldLines : public testing::TestWithParam<const LineProblem *> {};

TEST_P(FieldLines, HeatEndsWhereTheLinesPutIt) {
  const LineProblem &problem = *GetParam();
  const auto answer = solve_on_lines(problem);
  Case c = unit_box(problem.ndim(), problem.cells());
  c.density = answer.density;
  c.pressure = answer.starting_pressure;
  c.set_field(Point{1.0 * problem.field[0], 1.0 * problem.field[1], 1.0 * problem.field[2]});
  c.kappa_par = problem.law.kappa;
  c.exponent = problem.law.spitzer ? 2.5 : 0;
  c.options["saturation"] = problem.law.saturated ? "on" : "off";
  const double stages = Solver(c).evolve(problem.duration, LineProblem::kAdvances);
  at_most(label(problem.name, ": misplaced energy"), answer.error_of(c.pressure),
          problem.limit.error);
  at_most(label(problem.name, ": stages"), stages, problem.limit.stages);
}

std::string line_test_name(const testing::TestParamInfo<const LineProblem *> &test) {
  std::string name = test.param->name;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Quick, FieldLines, testing::ValuesIn(line_problems_that_are(false)),
                         line_test_name);
INSTANTIATE_TEST_SUITE_P(Slow, FieldLines, testing::ValuesIn(line_problems_that_are(true)),
                         line_test_name);

// The reference itself, against exact solutions.
TEST(LineReference, ASineDecaysAtItsExactRate) {
  const Case c = sine_wave(1, 256);
  Case end = c;
  end.pressure = mini::validation::conduct_round_line({1, false, false}, 1.0 / 256, c.density,
                                                      c.pressure, 0.03);
  const double exact = 0.1 * std::exp(-4 * kPi * kPi * 0.03 / 1.5);
  at_most("error in the amplitude", std::abs(sine_amplitude(end) / exact - 1), 0.01);
}

// Where the mean free path is endless, the flux at a jump is the hot side's q = 1.5 T^1.5, which
// carries a front into cold gas at the speed sqrt(T). The hot gas stays level as it cools, so
// T = w0 / w for a half-width w, and w^1.5 grows linearly.
TEST(LineReference, ASaturatedFrontMovesAtItsExactSpeed) {
  Case c = unit_box(1, 400);
  c.set_temperature([](const Point &x) { return std::abs(x[0] - 0.5) < 0.1 ? 1 : 1e-4; });
  const Field end = mini::validation::conduct_round_line({100, true, true}, 1.0 / 400, c.density,
                                                         c.pressure, 0.1);
  const double exact = std::pow(1 + 1.5 * 0.1 / 0.1, -2.0 / 3);
  at_most("error in the hot gas's T", std::abs(end[200] / exact - 1), 0.02);
}

}  // namespace
}  // namespace support
