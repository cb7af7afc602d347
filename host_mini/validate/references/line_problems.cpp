#include "validate/references/line_problems.h"

#include <cmath>
#include <cstddef>

namespace mini::validation {
namespace {

using Offset = std::array<double, 3>;

// Falls from 1 to 0 about a distance of 0, over a few cells.
double inside_edge(double distance) { return (1 - std::tanh(64 * distance)) / 2; }
double inside_ball(const Offset &x, double radius) {
  return inside_edge(std::hypot(x[0], x[1], x[2]) - radius);
}
double inside_strand(const Offset &x) {
  return inside_edge(std::abs(std::remainder(3 * x[1] - x[0], 1)) / std::sqrt(10) - 0.06);
}
LineGas at_unit_pressure(double temperature) { return {1 / temperature, temperature}; }

LineGas warm_ball(const Offset &x) { return {1, (1 + inside_ball(x, 0.1)) / 2}; }
LineGas hot_ball(const Offset &x) { return {1, std::pow(100, inside_ball(x, 0.1) - 1)}; }
LineGas cold_ball(const Offset &x) {
  return at_unit_pressure(std::pow(100, -inside_ball(x, 0.15)));
}
LineGas cold_strands(const Offset &x) { return at_unit_pressure(std::pow(30, -inside_strand(x))); }
LineGas hot_strands(const Offset &x) {
  return at_unit_pressure(std::pow(30, inside_strand(x) - 1));
}
LineGas cold_layer(const Offset &x) {
  return at_unit_pressure(std::pow(100, -inside_edge(std::abs(x[1]) - 0.2)));
}
// Thin hot gas in a dense shell, as a supernova leaves.
LineGas shelled_bubble(const Offset &x) {
  const double core = inside_ball(x, 0.15), shell = inside_ball(x, 0.25);
  const double density = std::pow(4, shell) * std::pow(0.025, core);
  return {density, 0.1 * std::pow(1000, shell - 1) / density};
}

// A point of a line stands for a small box round it, which lies within one cell along the first
// axis and may reach into two along each of the others. Calls add(cell, share of the box).
template <class Add>
void share_among_cells(const LineProblem &problem, const Offset &x, const Offset &width,
                       const Add &add) {
  const int n = problem.cells();
  for (int corner = 0; corner < 1 << problem.ndim(); corner += 2) {
    size_t cell = 0;
    double share = 1;
    for (int d = problem.ndim() - 1; d >= 0; --d) {
      const double low = (x[d] + 0.5 - width[d] / 2) * n + n, first = std::floor(low);
      const double in_first = d == 0 ? 1 : std::fmin((first + 1 - low) / (width[d] * n), 1);
      const int next = corner >> d & 1;
      cell = cell * n + (static_cast<int>(first) + next) % n;
      share *= next == 0 ? in_first : 1 - in_first;
    }
    add(cell, share);
  }
}

}  // namespace

// The limits are 1.1 times the error and 1.2 times the stages of a separate NumPy program of the
// library's scheme.
const std::vector<LineProblem> &line_problems() {
  // clang-format off
  static const std::vector<LineProblem> problems = {
    // name, gas, field, {kappa, Spitzer, saturated}, duration, limits, along, across, dear
    {"warm spot",          warm_ball,      {5, 2, 0}, {1,   false, false}, 0.02, {0.000588, 183}, 4, 8, false},
    {"hot spot",           hot_ball,       {5, 2, 0}, {1,   true,  false}, 0.1,  {0.0239,   308}, 4, 8, false},
    {"aligned spot",       hot_ball,       {1, 0, 0}, {1,   true,  false}, 0.1,  {0.011,    302}, 4, 8, false},
    {"saturated spot",     hot_ball,       {4, 3, 0}, {3,   true,  true},  0.2,  {0.0762,   578}, 8, 4, true},
    {"collisionless spot", hot_ball,       {4, 3, 0}, {300, true,  true},  0.1,  {0.113,    974}, 6, 4, true},
    {"cold strands",       cold_strands,   {3, 1, 0}, {1,   true,  false}, 0.1,  {0.0173,   420}, 4, 8, false},
    {"hot strands",        hot_strands,    {3, 1, 0}, {0.3, true,  true},  0.3,  {0.0203,   420}, 4, 8, false},
    {"cloud",              cold_ball,      {5, 2, 0}, {0.3, true,  true},  0.3,  {0.00799,  420}, 4, 8, false},
    {"aligned cloud",      cold_ball,      {1, 0, 0}, {0.3, true,  true},  0.3,  {0.00769,  420}, 4, 8, true},
    {"grazed layer",       cold_layer,     {8, 1, 0}, {0.3, true,  true},  1,    {0.00334,  780}, 4, 8, true},
    {"bubble",             shelled_bubble, {5, 2, 0}, {0.1, true,  true},  0.2,  {0.0271,   415}, 4, 8, true},
    {"3-D cloud",          cold_ball,      {3, 2, 1}, {0.3, true,  true},  0.2,  {0.00412,  300}, 4, 4, true},
    {"3-D saturated spot", hot_ball,       {3, 2, 1}, {3,   true,  true},  0.2,  {0.0256,   370}, 4, 4, true}};
  // clang-format on
  return problems;
}

double LineAnswer::error_of(const std::vector<double> &pressure) const {
  double misplaced = 0, all = 0;
  for (size_t n = 0; n < pressure.size(); ++n) {
    misplaced += std::abs(pressure[n] - final_pressure[n]);
    all += starting_pressure[n];
  }
  return misplaced / all;
}

// A line closes after field[0] turns along the first axis, so those that start in a strip of width
// 1 / field[0] fill the box. Half of them are solved, and the rest are their images in the centre.
LineAnswer solve_on_lines(const LineProblem &problem) {
  const auto [turns, rise, depth] = problem.field;
  const bool flat = problem.ndim() == 2;
  const int along = problem.cells() * problem.along, across = problem.cells() * problem.across;
  const int rows = (across + 2 * turns - 1) / (2 * turns), layers = flat ? 1 : across;
  const Offset width{0, 0.5 / (rows * turns), 1.0 / layers};
  const double spacing = std::hypot(turns, rise, depth) / (turns * along);

  const auto size = static_cast<size_t>(std::pow(problem.cells(), problem.ndim()));
  std::vector<double> volume(size);
  LineAnswer answer{volume, volume, volume};
  for (int line = 0; line < rows * layers; ++line) {
    const int row = line % rows, layer = line / rows;
    std::vector<Offset> points;
    std::vector<double> density, start;
    for (int i = 0; i < along * turns; ++i) {
      const double x = (i + 0.5) / along, y = (row + 0.5) * width[1] + x * rise / turns;
      const double z = flat ? 0 : (layer + 0.5) * width[2] + x * depth / turns;
      points.push_back({x - std::round(x), y - std::round(y), z - std::round(z)});
      const LineGas gas = problem.gas(points.back());
      density.push_back(gas.density);
      start.push_back(gas.temperature);
    }
    const auto end = conduct_round_line(problem.law, spacing, density, start, problem.duration);
    for (size_t i = 0; i < points.size(); ++i) {
      share_among_cells(problem, points[i], width, [&](size_t cell, double share) {
        for (const size_t n : {cell, size - 1 - cell}) {
          volume[n] += share;
          answer.density[n] += share * density[i];
          answer.starting_pressure[n] += share * density[i] * start[i];
          answer.final_pressure[n] += share * density[i] * end[i];
        }
      });
    }
  }
  for (size_t n = 0; n < size; ++n) {
    answer.density[n] /= volume[n];
    answer.starting_pressure[n] /= volume[n];
    answer.final_pressure[n] /= volume[n];
  }
  return answer;
}

}  // namespace mini::validation
