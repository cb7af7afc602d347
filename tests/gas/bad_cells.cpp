// Cells that are left out of an advance, and values and bindings that are refused.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "gas/host.h"
#include "gas/refusal.h"
#include "support/setups.h"

namespace support {
namespace {

constexpr double kStep = 0.01;

void expect_refusal(Host &host, rklc_solver *s, int status, const std::vector<std::string> &words,
                    double tau = kStep) {
  const Field before = host.energy();
  expect_error(rklc_advance(s, 0, tau), status, words);
  EXPECT_TRUE(same_bits(host.energy(), before));
}

// The energy after an advance in which these cells are declared insulating.
Field with_insulating(Host &host, const Storage &storage, const std::vector<size_t> &cells) {
  Gas gas = host.gas;
  gas.fields[RKLC_CELL_KIND] = Field(gas.size());
  for (const size_t n : cells) gas.fields[RKLC_CELL_KIND][n] = RKLC_CELL_INSULATING;
  Host twin(gas, storage);
  for (const size_t n : cells) twin.set(storage.energy, n, host.energy()[n]);
  twin.solver().evolve(kStep);
  return twin.energy();
}

class TotalEnergy : public testing::TestWithParam<bool> {
 protected:
  // Makes a cell's internal energy so many epsilons of its total.
  void drain(Host &host, size_t n, double epsilons) const {
    const double mechanical = host.energy()[n] - host.internal_energy()[n];
    host.set(RKLC_TOTAL_ENERGY, n, mechanical * (1 + epsilons * epsilon));
  }

  const Storage storage{RKLC_TOTAL_ENERGY, GetParam()};
  const double epsilon =
      GetParam() ? std::numeric_limits<float>::epsilon() : std::numeric_limits<double>::epsilon();
};

TEST_P(TotalEnergy, CellsLostInItsRoundingAreInsulatingAndCounted) {
  Host host(Gas(tangle(21)), storage);
  const std::vector<size_t> cells{0, 20, 100, 101, 222, 440};
  const std::array epsilons{0, -1, 1, -8, 8, 3};
  for (size_t n = 0; n < cells.size(); ++n) drain(host, cells[n], epsilons[n]);
  const Field before = host.energy(), expected = with_insulating(host, storage, cells);
  const Solver s = host.solver();
  s.evolve(kStep);
  EXPECT_EQ(s.stat("left_out_cells"), 6);
  EXPECT_GT(s.stat("t_min"), 0.5);
  EXPECT_EQ(host.energy(), expected);
  EXPECT_GT(max_difference(host.energy(), before), 0.01);

  // They are left out of that advance alone.
  for (const size_t n : cells) host.set(RKLC_TOTAL_ENERGY, n, before[n] + 1);
  s.evolve(kStep);
  EXPECT_EQ(s.stat("left_out_cells"), 0);
  for (const size_t n : cells) EXPECT_GT(std::abs(host.energy()[n] - before[n] - 1), 1e-4);
}

TEST_P(TotalEnergy, ACellBeyondItsRoundingConductsOrIsRefused) {
  Host host(Gas(tangle(21)), storage);
  const Solver s = host.solver();
  drain(host, 100, -100);
  expect_refusal(host, s, RKLC_ERROR_DATA, {"total energy", "(16, 4, 0)", "kinetic", "bad_cells"});
  drain(host, 100, 100);
  s.evolve(kStep);
  EXPECT_EQ(s.stat("left_out_cells"), 0);
  EXPECT_GT(host.internal_energy()[100], 0.01);
}

// A fast, thin cell cools to the temperature around it, at which its heat is below the rounding.
TEST_P(TotalEnergy, ACellThatCoolsIntoItsRoundingKeepsAPositivePressure) {
  for (const double speed : noise(20, 1)) {
    Gas gas(unit_box(1, 8));
    gas.options = {{"saturation", "off"}, {"tolerance", "0.001"}};
    gas.density.assign(8, 1e6);
    gas.density[3] = 1;
    gas.set_temperature(Field(8, 1e-3 * epsilon));
    gas.pressure[3] = 100 * epsilon;
    gas.fields[RKLC_MOMENTUM1] = gas.fields[RKLC_MOMENTUM2] = gas.fields[RKLC_MOMENTUM3] = Field(8);
    gas.fields[RKLC_MOMENTUM1][3] = 1.5 + speed / 2;
    Host host(gas, storage);
    const Solver s = host.solver();
    s.evolve(1);
    ASSERT_EQ(s.stat("left_out_cells"), 0);
    ASSERT_LT(s.stat("t_max"), 0.1 * epsilon);
    EXPECT_GT(host.internal_energy()[3], 0);
    EXPECT_LT(host.internal_energy()[3], 10 * epsilon * host.energy()[3]);
    s.evolve(1);
    EXPECT_EQ(s.stat("left_out_cells"), 1);
  }
}

TEST_P(TotalEnergy, NothingHappensIfEveryCellIsLost) {
  Host host(Gas(tangle(9)), storage);
  for (size_t n = 0; n < 81; ++n) drain(host, n, 0);
  const Field before = host.energy();
  const Solver s = host.solver();
  s.evolve(kStep);
  EXPECT_EQ(s.stat("left_out_cells"), 81);
  EXPECT_EQ(host.energy(), before);
  EXPECT_EQ(s.dt(), std::numeric_limits<double>::max());
}

INSTANTIATE_TEST_SUITE_P(, TotalEnergy, testing::Bool(),
                         [](const auto &test) { return test.param ? "float" : "double"; });

struct BadValue {
  int field;
  const char *name;
  std::vector<double> values;
};

TEST(UnphysicalValues, AreRefusedByNameOrLeftOutOnRequest) {
  const std::vector<BadValue> all{{RKLC_DENSITY, "density", {NAN, HUGE_VAL, 0, -1}},
                                  {RKLC_B2, "B2", {NAN, -HUGE_VAL}},
                                  {RKLC_MEAN_MASS, "mean mass", {NAN, HUGE_VAL, 0, -1}},
                                  {RKLC_GAS_TEMPERATURE, "gas temperature", {NAN, HUGE_VAL, 0, -1}},
                                  {RKLC_HEAT_CAPACITY, "heat capacity", {NAN, HUGE_VAL, 0, -1}},
                                  {RKLC_KAPPA_FACTOR, "kappa factor", {NAN, HUGE_VAL, -1}},
                                  {RKLC_PHI_FACTOR, "phi factor", {NAN, HUGE_VAL, -1}},
                                  {RKLC_BACKGROUND_B3, "background B3", {NAN, HUGE_VAL}},
                                  {RKLC_CELL_KIND, "cell kind", {NAN, 0.5, 3, -1}},
                                  {-1, "", {NAN, HUGE_VAL, 0, -1}}};  // the energy
  for (const Storage &storage : all_storages()) {
    for (const BadValue &bad : all) {
      Gas gas(tangle(11));
      if (bad.field >= RKLC_MEAN_MASS)
        gas.fields[bad.field] = Field(gas.size(), bad.field == RKLC_CELL_KIND ? 0 : 0.9);
      if (bad.field == RKLC_GAS_TEMPERATURE || bad.field == RKLC_HEAT_CAPACITY) {
        gas.fields[RKLC_GAS_TEMPERATURE] = gas.temperature();
        gas.fields[RKLC_HEAT_CAPACITY] = gas.density;
      }
      for (const double value : bad.values) {
        SCOPED_TRACE(testing::Message() << storage << ": " << bad.name << " = " << value);
        Host host(gas, storage);
        const std::vector<size_t> cells{gas.offset({10, 4, 0}), gas.offset({2, 7, 0})};
        for (const size_t n : cells) host.set(bad.field < 0 ? storage.energy : bad.field, n, value);
        const Field expected = with_insulating(host, storage, cells);
        const Solver s = host.solver();
        expect_refusal(host, s, RKLC_ERROR_DATA, {std::string(bad.name) + " is ", "(10, 4, 0)"});
        check(rklc_set_option(s, "bad_cells", "leave_out"));
        s.evolve(kStep);
        EXPECT_EQ(s.stat("left_out_cells"), 2);
        EXPECT_TRUE(same_bits(host.energy(), expected));
      }
    }
  }
}

TEST(Bindings, ThatMakeNoSenseAreRefusedByName) {
  const std::vector<std::pair<std::vector<int>, std::vector<std::string>>> refused{
      {{RKLC_GAS_TEMPERATURE}, {"RKLC_GAS_TEMPERATURE is bound", "RKLC_HEAT_CAPACITY is not"}},
      {{RKLC_HEAT_CAPACITY}, {"RKLC_HEAT_CAPACITY is bound", "RKLC_GAS_TEMPERATURE is not"}},
      {{RKLC_MEAN_MASS, RKLC_HEAT_CAPACITY}, {"RKLC_MEAN_MASS and RKLC_HEAT_CAPACITY"}},
      {{RKLC_MEAN_MASS, RKLC_GAS_TEMPERATURE, RKLC_HEAT_CAPACITY},
       {"RKLC_MEAN_MASS and RKLC_GAS_TEMPERATURE"}}};
  for (const auto &[fields, words] : refused) {
    Gas gas(tangle(8));
    for (const int field : fields) gas.fields[field] = Field(gas.size(), 1);
    Host host(gas);
    const Solver s = host.solver();
    expect_refusal(host, s, RKLC_ERROR_SETUP, words);
    for (const int field : fields) check(rklc_unbind(s, field));
    s.evolve(kStep);
    EXPECT_EQ(host.energy(), evolved(tangle(8), kStep).pressure);
  }
}

// As in gas that is being ionised, whose heat capacity is far above its energy over T.
TEST(OwnHeatCapacity, NeverLeavesANegativeEnergy) {
  for (const Storage &storage : all_storages()) {
    Gas gas(unit_box(1, 8));
    gas.options["saturation"] = "off";
    gas.fields[RKLC_GAS_TEMPERATURE] = Field(8, 1);
    gas.fields[RKLC_GAS_TEMPERATURE][5] = 2;
    gas.fields[RKLC_HEAT_CAPACITY] = Field(8, 10);
    Host host(gas, storage);
    const Solver s = host.solver();
    expect_refusal(host, s, RKLC_ERROR_DATA, {"heat capacity", "(5, 0, 0)", "shorter tau"}, 0.02);
    s.evolve(0.01);
    EXPECT_GT(host.internal_energy()[5], 0);
    EXPECT_LT(host.internal_energy()[5], 0.5);
  }
}

}  // namespace
}  // namespace support
