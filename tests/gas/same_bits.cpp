// What must not change the result: the order of the host's arrays, the threads, the blocks, and
// fields that say nothing.
#include <gtest/gtest.h>

#include "gas/rich_gas.h"

namespace support {
namespace {

constexpr double kTime = 0.004;

Field advanced(const Gas &gas, const Storage &storage = {}, double tau = kTime) {
  Host host(gas, storage);
  host.solver().evolve(tau);
  return host.energy();
}

// Large enough for several tiles along each axis, with parts of tiles and of vectors left over.
TEST(SameBits, InEveryOrderOfTheHostsArrays) {
  for (const std::vector<int> &cells :
       {std::vector{9001}, {131, 77}, {3, 700}, {1, 9}, {70, 3, 41}, {8, 70, 3}, {16, 1, 5}}) {
    std::vector<std::vector<double>> axes;
    axes.reserve(cells.size());
    for (const int count : cells) axes.push_back(axis(count, 0, count));
    Case plain(RKLC_CARTESIAN, axes);
    plain.exponent = 2.5;
    plain.options["bounds"] = "off";
    for (int d = 0; d < 3; ++d) plain.b[d] = noise(plain.size(), 7 + d);
    plain.set_temperature([](const Point &x) { return 2 + std::sin(x[0] + x[1] + x[2]); });
    for (const Gas &gas : {Gas(plain), with_every_field(plain, false)}) {
      for (Storage storage : all_storages()) {
        const Field found = advanced(gas, storage);
        storage.order = storage.order == Order::first_fastest ? Order::last_fastest : Order{};
        ASSERT_TRUE(same_bits(found, advanced(gas, storage))) << storage << ", " << cells[0];
        ASSERT_FALSE(same_bits(found, Host(gas, storage).energy()));
      }
    }
  }
}

TEST(SameBits, OnAnyBlocksAndThreadsWithEveryField) {
  int turn = 0;
  const std::vector<Storage> storages = all_storages();
  for (const Case &plain : {tangle(20), tangle(9, 3), curved(RKLC_CYLINDRICAL, 2, 12),
                            curved(RKLC_POLAR, 2, 9), curved(RKLC_SPHERICAL, 3, 6)}) {
    for (const char *scheme : {"centred", "mc", "symmetric"}) {
      const Storage storage = storages[++turn % storages.size()];
      SCOPED_TRACE(testing::Message() << "turn " << turn << ": " << storage << ", " << scheme);
      Gas gas = with_every_field(plain, turn % 2 == 0);
      gas.options["transverse"] = scheme;
      const Field whole = advanced(gas, storage);
      Host host(gas, storage);
      host.blocks({{{2, 5}, {3}, plain.ndim() == 3 ? std::vector{4} : std::vector<int>{}}})
          .evolve(kTime);
      EXPECT_TRUE(same_bits(host.energy(), whole));
      gas.options.emplace("threads", "3");
      EXPECT_TRUE(same_bits(advanced(gas, storage), whole));
    }
  }
}

// Rows deep inside an insulator touch no gas, and must still be left out of the checks.
TEST(SameBits, AcrossAThickInsulator) {
  Gas gas(tangle(24));
  gas.fields[RKLC_CELL_KIND] =
      gas.sample([](const Point &x) { return x[1] > 0.6 ? RKLC_CELL_INSULATING : RKLC_CELL_GAS; });
  Host whole(gas), cut(gas);
  const Solver solver = whole.solver();
  solver.evolve(kTime);
  cut.blocks({{{}, {7, 19}, {}}}).evolve(kTime);
  EXPECT_TRUE(same_bits(cut.energy(), whole.energy()));
  const Field temperature = whole.temperature();
  double coldest = INFINITY;
  for (size_t n = 0; n < gas.size(); ++n) {
    if (gas.value(RKLC_CELL_KIND, n, 0) == RKLC_CELL_GAS)
      coldest = std::min(coldest, temperature[n]);
  }
  EXPECT_NEAR(solver.stat("t_min"), coldest, 1e-12);
}

const std::map<int, double> kSilentValues{{RKLC_MEAN_MASS, 1},
                                          {RKLC_KAPPA_FACTOR, 1},
                                          {RKLC_PHI_FACTOR, 1},
                                          {RKLC_BACKGROUND_B2, 0},
                                          {RKLC_CELL_KIND, RKLC_CELL_GAS}};

TEST(SameBits, WithAFieldThatSaysNothing) {
  for (const Storage &storage : all_storages()) {
    const Field expected = advanced(Gas(tangle(16)), storage);
    for (const auto &[field, value] : kSilentValues) {
      Gas gas(tangle(16));
      gas.fields[field] = Field(gas.size(), value);
      EXPECT_EQ(advanced(gas, storage), expected) << storage << ", field " << field;
    }
  }
}

TEST(SameBits, WithAFieldBoundOnOneBlockAlone) {
  for (const Storage &storage : all_storages()) {
    for (const auto &[field, silent] : kSilentValues) {
      for (const double value : {1 - silent, 2.0}) {
        if (field == RKLC_MEAN_MASS && value == 0) continue;
        SCOPED_TRACE(testing::Message() << storage << ", field " << field << " = " << value);
        Gas gas(tangle(16));
        gas.fields[field] = Field(gas.size(), silent);
        for (const Index &cell : {Index{7, 7, 0}, {6, 7, 0}, {0, 3, 0}})
          gas.fields[field][gas.offset(cell)] = value;
        Host host(gas, storage);
        Blocks blocks = host.blocks({{{8}, {8}, {}}});
        for (size_t n = 1; n < 4; ++n) check(rklc_unbind(blocks.solvers[n], field));
        blocks.evolve(kTime);
        EXPECT_EQ(host.energy(), advanced(gas, storage));
        EXPECT_NE(host.energy(), advanced(Gas(tangle(16)), storage));
      }
    }
  }
}

TEST(SameBits, WithCellsLeftOutOnOneBlockAlone) {
  Gas gas(tangle(16));
  gas.options["bad_cells"] = "leave_out";
  gas.pressure[gas.offset({7, 7, 0})] = 0;  // lost
  gas.pressure[gas.offset({0, 3, 0})] = -1;
  const Storage storage{RKLC_TOTAL_ENERGY};
  Host host(gas, storage);
  Blocks blocks = host.blocks({{{8}, {8}, {}}});
  blocks.evolve(kTime);
  EXPECT_EQ(host.energy(), advanced(gas, storage));
  for (const Solver &s : blocks.solvers) EXPECT_EQ(s.stat("left_out_cells"), 2);
}

TEST(SameBits, AfterTheOptionalFieldsAreUnbound) {
  const Gas plain(tangle(16));
  Host rich(with_every_field(plain, true)), host(plain);
  const Solver s = rich.solver();
  s.evolve(kTime);
  for (const auto &field : rich.gas.fields) check(rklc_unbind(s, field.first));
  host.bind(s);
  s.evolve(kTime);
  EXPECT_EQ(host.energy(), advanced(plain));
}

}  // namespace
}  // namespace support
