// An array that is written must share no memory with itself, another field or another block.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "gas/refusal.h"
#include "mesh/refined.h"
#include "support/setups.h"

namespace support {
namespace {

// An array of doubles or floats within a buffer. Its place and strides count floats.
struct View {
  int width, first;
  std::array<ptrdiff_t, 3> stride;

  std::multiset<ptrdiff_t> floats(const Case &c) const {
    std::multiset<ptrdiff_t> all;
    for (size_t n = 0; n < c.size(); ++n) {
      const Index cell = c.index(n);
      const ptrdiff_t at = first + cell[0] * stride[0] + cell[1] * stride[1] + cell[2] * stride[2];
      for (int part = 0; part < width; ++part) all.insert(at + part);
    }
    return all;
  }

  int bind(rklc_solver *s, int field, Field &buffer) const {
    const ptrdiff_t steps[3] = {stride[0] / width, stride[1] / width, stride[2] / width};
    if (width == 2) return rklc_bind(s, field, &buffer[first / 2], steps);
    return rklc_bind_float(s, field, reinterpret_cast<float *>(buffer.data()) + first, steps);
  }
};

bool has_repeats(const std::multiset<ptrdiff_t> &all) {
  return std::adjacent_find(all.begin(), all.end()) != all.end();
}

// The buffer holds zeros, so an advance that accepts the arrays goes on to refuse their values.
TEST(Overlaps, RandomViewsAreRefusedExactlyIfTheyShareAnElement) {
  std::mt19937 dice(1);  // NOLINT(cert-*): the same cases in every run
  const auto roll = [&](int low, int high) {
    return low + static_cast<int>(dice() % (high - low + 1));
  };
  const auto random_view = [&] {
    const int width = roll(1, 2);
    View view{width, 1000 + 2 * roll(0, 20) + (width == 1 ? roll(0, 1) : 0), {}};
    for (ptrdiff_t &stride : view.stride) stride = width * roll(-20, 20);
    return view;
  };
  Field buffer(1000);
  std::array<int, 3> outcomes{};
  for (int n = 0; n < 1500; ++n) {
    Case c(RKLC_CARTESIAN,
           {axis(roll(1, 4), 0, 1), axis(roll(1, 3), 0, 1), axis(roll(1, 3), 0, 1)});
    const Solver s(c);
    const View pressure = random_view(), density = random_view();
    std::multiset<ptrdiff_t> all = pressure.floats(c);
    if (has_repeats(all)) {
      expect_error(pressure.bind(s, RKLC_PRESSURE, buffer), RKLC_ERROR_ARGUMENT, {"own element"});
      ++outcomes[0];
      continue;
    }
    check(pressure.bind(s, RKLC_PRESSURE, buffer));
    check(density.bind(s, RKLC_DENSITY, buffer));
    const std::multiset<ptrdiff_t> read = density.floats(c);
    const bool shared =
        std::any_of(read.begin(), read.end(), [&](ptrdiff_t at) { return all.contains(at); });
    ASSERT_EQ(rklc_advance(s, 0, 1), shared ? RKLC_ERROR_SETUP : RKLC_ERROR_DATA) << n;
    ++outcomes[shared ? 1 : 2];
  }
  for (const int count : outcomes) EXPECT_GT(count, 100);
}

TEST(Overlaps, TheMessageNamesBothFieldsAndTheSolverCarriesOn) {
  Case c = tangle(8);
  const Field before = c.pressure, expected = evolved(c, 0.01).pressure;
  const Solver s(c);
  s.evolve(0);
  check(rklc_bind(s, RKLC_DENSITY, c.pressure.data(), c.strides().data()));
  expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_SETUP,
               {"pressure shares memory with the density"});
  check(rklc_bind(s, RKLC_DENSITY, c.density.data(), c.strides().data()));
  check(rklc_bind(s, RKLC_TOTAL_ENERGY, c.pressure.data(), c.strides().data()));
  expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_SETUP, {"shares memory", "total energy"});
  check(rklc_unbind(s, RKLC_TOTAL_ENERGY));
  EXPECT_EQ(c.pressure, before);
  s.evolve(0.01);
  EXPECT_EQ(c.pressure, expected);
}

TEST(Overlaps, AFieldOnFacesReachesOneElementFurther) {
  Case c = sine_wave(1, 8);
  const Solver s(c);
  Field both(17, 1);
  check(rklc_unbind(s, RKLC_B1));
  check(rklc_bind(s, RKLC_B1_FACE, both.data(), c.strides().data()));
  check(rklc_bind(s, RKLC_PRESSURE, &both[8], c.strides().data()));
  expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_SETUP, {"shares memory with the B1"});
  check(rklc_bind(s, RKLC_PRESSURE, &both[9], c.strides().data()));
  EXPECT_EQ(rklc_advance(s, 0, 0.01), RKLC_OK) << rklc_last_error();
}

// The blocks of a mesh as parts of one array, v[k][j][i][2], of the density and the pressure.
class OneBigArray : public testing::Test {
 protected:
  static constexpr ptrdiff_t kSide = 12;
  static constexpr std::array<ptrdiff_t, 3> kStrides{2, 2 * kSide, 2 * kSide *kSide};

  OneBigArray() {
    for (size_t n = 1; n < values.size(); n += 2) values[n] = 1 + 0.1 * static_cast<double>(n % 7);
    for (size_t n = 0; n < problem.blocks.size(); ++n) {
      bind(n, RKLC_DENSITY, 0);
      bind(n, RKLC_PRESSURE, 1);
    }
  }

  void bind(size_t n, int field, ptrdiff_t shift) {
    for (int d = 0; d < 3; ++d) shift += problem.tree.places[n].first[d] * kStrides[d];
    check(rklc_bind(*mesh.solvers[n], field, &values[shift], kStrides.data()));
  }

  Field values = Field(2 * kSide * kSide * kSide, 1);
  Refined problem{Tree(3, {kSide, kSide, kSide}, 4), RKLC_CARTESIAN, unit_mapping, [](Case &) {}};
  Mesh mesh{problem};
};

TEST_F(OneBigArray, IsAdvanced) {
  const Field before = values;
  mesh.evolve(1e-3);
  EXPECT_GT(max_difference(values, before), 0.01);
}

TEST_F(OneBigArray, ABlockThatSlipsByACellOrAFieldIsRefused) {
  mesh.evolve(1e-3);
  const Field before = values;
  for (const ptrdiff_t slip : {kStrides[0], -kStrides[1], kStrides[2]}) {
    bind(13, RKLC_PRESSURE, 1 + slip);
    expect_error(rklc_mesh_advance(mesh, 0, 1e-3), RKLC_ERROR_SETUP,
                 {"pressure shares memory with the pressure of ", "first cell 4, 4, 4"});
  }
  bind(13, RKLC_PRESSURE, 1);
  bind(13, RKLC_DENSITY, 1 + 4 * kStrides[1]);
  expect_error(rklc_mesh_advance(mesh, 0, 1e-3), RKLC_ERROR_SETUP, {"with the density of "});
  EXPECT_EQ(values, before);
}

// Each has passed before, but never beside the other.
TEST(Overlaps, TwoBlocksWithOneEnergyArrayAreRefusedWhenTheyMeet) {
  Refined problem(Tree(1, {16, 1, 1}, 8), RKLC_CARTESIAN, unit_mapping, [](Case &) {});
  const Mesh mesh(problem);
  Case &first = problem.blocks[0];
  for (const auto &s : mesh.solvers) {
    check(rklc_mesh_remove(mesh, *s));
    check(rklc_bind(*s, RKLC_PRESSURE, first.pressure.data(), first.strides().data()));
    s->evolve(0.01);
  }
  for (size_t n = 0; n < 2; ++n) {
    const ptrdiff_t place[3] = {problem.tree.places[n].first[0], 0, 0};
    check(rklc_mesh_add(mesh, *mesh.solvers[n], 0, place));
  }
  expect_error(rklc_mesh_advance(mesh, 0, 0.01), RKLC_ERROR_SETUP,
               {"first cell 0", "first cell 8"});
}

}  // namespace
}  // namespace support
