// Blocks without a mesh that leave part of their box empty, or whose boundaries differ along a
// side.
#include <gtest/gtest.h>

#include "support/setups.h"
#include "support/solver.h"

namespace {

using namespace support;

constexpr int kBlockCells = 6;

// Some of the blocks of a case that is cut in two along each axis. Bit d of a block's number tells
// its half of axis d.
class Shape {
 public:
  Shape(Case &c, const std::vector<int> &numbers) {
    for (const int number : numbers) {
      Index begin{}, end{1, 1, 1};
      for (int d = 0; d < c.ndim(); ++d) {
        begin[d] = (number >> d & 1) * kBlockCells;
        end[d] = begin[d] + kBlockCells;
      }
      blocks.try_emplace(number, c, begin, end);
    }
    for (const auto &[number, s] : blocks) {
      for (int d = 0; d < c.ndim(); ++d) {
        if (!blocks.contains(number ^ 1 << d))
          check(rklc_set_boundary(s, d, inner_side(number, d), RKLC_MIRROR));
      }
    }
  }

  int advance(double tau) const {
    std::vector<rklc_solver *> all;
    for (const auto &[number, s] : blocks)
      check(rklc_begin(all.emplace_back(s), RKLC_TASK_ADVANCE, 0, tau));
    for (;;) {
      int request = 0, axis = 0, shape[3];
      const int status = rklc_next(all[0], &request);
      for (size_t n = 1; n < all.size(); ++n) EXPECT_EQ(rklc_next(all[n], &request), status);
      if (status != RKLC_OK || request == RKLC_REQUEST_DONE) return status;
      check(rklc_get_request_shape(all[0], &axis, shape));
      if (axis < 0) {
        check(rklc_reduce_blocks(all.data(), static_cast<int>(all.size())));
        continue;
      }
      for (const auto &[number, s] : blocks) {
        if (const auto other = blocks.find(number ^ 1 << axis); other != blocks.end())
          check(rklc_copy_halo(s, inner_side(number, axis), other->second));
      }
    }
  }

  std::map<int, Solver> blocks;

 private:
  static int inner_side(int number, int axis) { return 1 - (number >> axis & 1); }
};

Case closed_tangle(int ndim) {
  Case c = tangle(2 * kBlockCells, ndim);
  c.sides = {};
  return c;
}

std::vector<int> all_but(int missing, int ndim) {
  std::vector<int> numbers;
  for (int n = 0; n < 1 << ndim; ++n) {
    if (n != missing) numbers.push_back(n);
  }
  return numbers;
}

TEST(BlockShapes, AnInnerCornerIsRefused) {
  for (const int ndim : {2, 3}) {
    for (int missing = 0; missing < 1 << ndim; ++missing) {
      Case c = closed_tangle(ndim);
      if (missing % 2 == 0) c.b = {};  // saturation alone reads the corners too
      const Field start = c.pressure;
      EXPECT_EQ(Shape(c, all_but(missing, ndim)).advance(0.01), RKLC_ERROR_SETUP);
      const std::string text = rklc_last_error();
      EXPECT_TRUE(text.find("inner corner") != std::string::npos && text.ends_with("INSULATING"))
          << text;
      EXPECT_EQ(c.pressure, start);
    }
  }
}

// Released programs may rely on this.
TEST(BlockShapes, AnInnerCornerConservesEnergyWithNoFieldAndNoSaturation) {
  for (const int ndim : {2, 3}) {
    for (int missing = 0; missing < 1 << ndim; ++missing) {
      Case c = closed_tangle(ndim);
      c.b = {};
      c.options = {{"saturation", "off"}};
      const Case before = c;
      check(Shape(c, all_but(missing, ndim)).advance(0.01));
      EXPECT_GT(max_difference(c.pressure, before.pressure), 0.01);
      EXPECT_EQ(broken_guarantee(before, c), "");
    }
  }
}

// One block's side is open, beside the mirrors of the others.
TEST(BlockShapes, BoundariesMayDifferAlongASide) {
  for (const auto &[transverse, kind] : {std::pair{"symmetric", RKLC_OUTFLOW},
                                         {"symmetric", RKLC_TEMPERATURE},
                                         {"symmetric", RKLC_FLUX},
                                         {"mc", RKLC_OUTFLOW},
                                         {"mc", RKLC_TEMPERATURE},
                                         {"centred", RKLC_FLUX}}) {
    for (const int ndim : {2, 3}) {
      for (int number = 0; number < 1 << ndim; ++number) {
        SCOPED_TRACE(testing::Message()
                     << transverse << ", kind " << kind << ", " << ndim << "-D, block " << number);
        Case c = closed_tangle(ndim);
        c.options["transverse"] = transverse;
        const Case before = c;
        const Shape shape(c, all_but(-1, ndim));
        const Solver &odd = shape.blocks.at(number);
        const int axis = ndim - 1, side = number >> axis;
        check(rklc_set_boundary(odd, axis, side, kind));
        if (kind == RKLC_TEMPERATURE) check(rklc_set_boundary_temperature(odd, axis, side, 1.4));
        if (kind == RKLC_FLUX) check(rklc_set_boundary_flux(odd, axis, side, 0.3));
        check(shape.advance(0.01));
        EXPECT_NE(odd.stat("boundary_energy"), 0);
        EXPECT_NEAR(c.energy() - before.energy(), odd.stat("boundary_energy"), 1e-13);
      }
    }
  }
}

TEST(BlockShapes, AWallMayMeetAnOutflow) {
  Case c = closed_tangle(2);
  c.sides[1][0] = {RKLC_OUTFLOW};
  const Case before = c;
  const Shape shape(c, all_but(-1, 2));
  check(rklc_set_boundary_temperature(shape.blocks.at(0), 1, 0, 1.4));
  check(shape.advance(0.01));
  const double let_in =
      shape.blocks.at(0).stat("boundary_energy") + shape.blocks.at(1).stat("boundary_energy");
  EXPECT_GT(std::abs(let_in), 1e-5);
  EXPECT_NEAR(c.energy() - before.energy(), let_in, 1e-13);
}

// The block with the wall takes a corner from its neighbour, whose halo must be up to date.
TEST(BlockShapes, AWallOnPartOfASideRemembersNothing) {
  for (int number = 0; number < 4; ++number) {
    Case c = closed_tangle(2);
    const Field start = c.pressure;
    const Shape shape(c, all_but(-1, 2));
    check(rklc_set_boundary_temperature(shape.blocks.at(number), 1, number >> 1, 1.4));
    check(shape.advance(0.01));
    const Field first = c.pressure;
    c.pressure = start;
    check(shape.advance(0.01));
    EXPECT_NE(first, start);
    EXPECT_EQ(max_difference(c.pressure, first), 0);
  }
}

// One column of the box wraps round by itself, and the other through its halo requests.
TEST(BlockShapes, APeriodicSideBesideANeighbourSideIsNoCorner) {
  Case c = closed_tangle(2);
  c.sides[1] = {{{RKLC_PERIODIC}, {RKLC_PERIODIC}}};
  const Case whole = evolved(c, 0.01);
  const int n = 2 * kBlockCells;
  const Solver left(c, {0, 0, 0}, {kBlockCells, n, 1}), right(c, {kBlockCells, 0, 0}, {n, n, 1});
  for (const int side : {0, 1}) check(rklc_set_boundary(right, 1, side, RKLC_NEIGHBOUR));
  rklc_solver *const both[] = {left, right};
  for (rklc_solver *s : both) check(rklc_begin(s, RKLC_TASK_ADVANCE, 0, 0.01));
  for (int request = 0, axis = 0, shape[3];;) {
    for (rklc_solver *s : both) check(rklc_next(s, &request));
    if (request == RKLC_REQUEST_DONE) break;
    check(rklc_get_request_shape(left, &axis, shape));
    if (axis < 0) check(rklc_reduce_blocks(both, 2));
    for (int side = 0; side < 2 && axis >= 0; ++side) {
      check(axis == 0 ? rklc_copy_halo(both[1 - side], side, both[side])
                      : rklc_copy_halo(right, side, right));
    }
  }
  EXPECT_EQ(c.pressure, whole.pressure);
}

}  // namespace
