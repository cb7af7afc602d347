// The guarantees for each cell hold across levels: no new cold spot, and the tolerance.
#include <gtest/gtest.h>

#include "random_mesh.h"

namespace support {
namespace {

// Each cell as a block of its own.
std::vector<Place> cells_of(const Refined &problem) {
  std::vector<Place> cells;
  for (size_t b = 0; b < problem.blocks.size(); ++b) {
    for (size_t n = 0; n < problem.blocks[b].size(); ++n) {
      Place &cell =
          cells.emplace_back(Place{problem.tree.places[b].level, problem.blocks[b].index(n)});
      for (int d = 0; d < 3; ++d) cell.first[d] += problem.tree.places[b].first[d];
    }
  }
  return cells;
}

// A hot patch on circular field lines crosses three levels. A cold corner widens the global range,
// so that only the local bounds protect the gas beside the ring.
TEST(Local, NoGasBesideAHotRingCools) {
  Tree tree(2, {32, 32, 1}, 4);
  tree.refine([](const Point &u, int) { return u[0] < 0.25 && u[1] > 0.5; });
  tree.refine(
      [](const Point &u, int) { return u[0] > 0.125 && u[0] < 0.2 && u[1] < 0.7 && u[1] > 0.55; });
  const auto in_corner = [](const Point &x) { return x[0] > 0.85 && x[1] > 0.85; };
  const Mapping square = [](int, double u) { return 2 * u - 1; };
  for (const char *scheme : {"centred", "symmetric"}) {
    const Refined start(tree, RKLC_CARTESIAN, square, [&](Case &c) {
      c.density = c.sample([&](const Point &x) { return in_corner(x) ? 1e4 : 1; });
      c.set_temperature([&](const Point &x) {
        const bool hot =
            std::abs(std::hypot(x[0], x[1]) - 0.6) < 0.1 && x[0] < 0 && std::abs(x[1]) < 0.16;
        return in_corner(x) ? 1e-3 : hot ? 10 : 0.1;
      });
      c.set_field([](const Point &x) { return Point{-x[1], x[0], 0}; });
      c.options = {{"saturation", "off"}, {"transverse", scheme}};
    });
    const Field end = evolved(start, 0.05, 60).temperature();
    const Field radius = start.sample([](const Point &x) { return std::hypot(x[0], x[1]); });
    double coldest = 1;
    for (size_t n = 0; n < end.size(); ++n)
      coldest = std::min(coldest, radius[n] < 0.9 ? end[n] : 1);
    EXPECT_GE(coldest, 0.099) << scheme;
    EXPECT_LT(highest(end), 6) << scheme;
  }
}

// The error of a cell is set against the hottest T among it and the cells that touch it.
TEST(Local, EveryCellIsWithinTheTolerance) {
  for_seeds(60, [](unsigned seed) {
    RandomMesh random(seed);
    Refined start = random.problem(random.tree(3));
    Refined careful = start;
    careful.set_option("ceiling", "off");
    const double tau = random.tau(careful, 7);
    careful.set_option("tolerance", "0.005");
    const Field found = evolved(start, tau).temperature();
    const Field exact = evolved(careful, tau, 64).temperature();
    const std::vector<Place> cells = cells_of(start);
    double worst = 0;
    for (size_t n = 0; n < cells.size(); ++n) {
      const double error = std::abs(found[n] - exact[n]);
      double hottest = exact[n];
      for (size_t m = 0; m < cells.size() && error > worst * hottest; ++m) {
        if (start.tree.touch(cells[n], cells[m])) hottest = std::max(hottest, exact[m]);
      }
      worst = std::max(worst, error / hottest);
    }
    EXPECT_LE(worst, 0.05);
  });
}

}  // namespace
}  // namespace support
