// Total energy per mass, velocities, and a total energy that is bound beside an internal one.
#include <gtest/gtest.h>

#include <numbers>

#include "gas/refined_gas.h"
#include "gas/refusal.h"

namespace support {
namespace {

constexpr double kShortTime = 0.004;
constexpr std::array kTotals{RKLC_TOTAL_ENERGY, RKLC_SPECIFIC_TOTAL_ENERGY};

Gas uneven_tangle() {
  Case c = tangle(13);
  const Field temperature = c.temperature();
  c.density = c.sample([](const Point &x) { return 3 + std::sin(2 * kPi * (x[0] - x[1])); });
  c.set_temperature(temperature);
  return Gas(c);
}

Field internal_energy_after(const Gas &gas, const Storage &storage) {
  Host host(gas, storage);
  host.solver().evolve(kShortTime);
  return host.internal_energy();
}

TEST(Energies, EachTotalWithEachMotionConductsAsThePressureDoes) {
  const Gas gas = uneven_tangle();
  const Field expected = internal_energy_after(gas, {});
  ASSERT_GT(max_difference(expected, Host(gas).internal_energy()), 1e-3);
  for (const int energy : kTotals) {
    for (const int motion : {RKLC_MOMENTUM1, RKLC_VELOCITY1}) {
      const Storage storage{.energy = energy, .motion = motion};
      EXPECT_LT(max_difference(internal_energy_after(gas, storage), expected), 1e-12) << storage;
    }
  }
}

TEST(Energies, ATotalPerMassMayHoldAGaussianField) {
  Gas gas = uneven_tangle();
  const Field expected = internal_energy_after(gas, {});
  gas.options["field_units"] = "gaussian";
  Host host(gas, {.energy = RKLC_SPECIFIC_TOTAL_ENERGY, .motion = RKLC_VELOCITY1});
  const auto set_field = [&](double scale) {
    for (int d = 0; d < 3; ++d) {
      for (size_t n = 0; n < gas.b[d].size(); ++n) host.set(RKLC_B1 + d, n, scale * gas.b[d][n]);
    }
  };
  set_field(std::sqrt(4 * std::numbers::pi));
  host.solver().evolve(kShortTime);
  set_field(1);
  EXPECT_LT(max_difference(host.internal_energy(), expected), 1e-12);
}

TEST(Energies, AFloatVelocityWidensWhatIsLostInRounding) {
  Gas gas(sine_wave(1, 8, 0));
  gas.pressure[3] = 1e-8;
  Host host(gas, {.energy = RKLC_SPECIFIC_TOTAL_ENERGY, .motion = RKLC_VELOCITY1});
  const Solver s = host.solver();
  check(rklc_set_option(s, "saturation", "on"));
  float velocity = 0.3F;
  const ptrdiff_t uniform[3] = {};
  check(rklc_bind_float(s, RKLC_VELOCITY1, &velocity, uniform));
  s.evolve(kShortTime);
  EXPECT_EQ(s.stat("left_out_cells"), 1);
}

// The total is given values that say nothing of T, as in a fast cold flow.
TEST(Energies, OfAPairTheInternalOneGivesTAndBothGainTheChange) {
  int turn = 0;
  for (const int internal : {RKLC_PRESSURE, RKLC_INTERNAL_ENERGY, RKLC_SPECIFIC_ENERGY}) {
    for (const int total : kTotals) {
      for (const Gas &gas : {uneven_tangle(), with_every_field(uneven_tangle(), turn % 4 == 0)}) {
        ++turn;
        Storage storage{internal, turn % 3 == 0, static_cast<Order>(turn % 5)};
        const Field alone = internal_energy_after(gas, storage);
        storage.second_energy = total;
        Host host(gas, storage);
        for (size_t n = 0; n < gas.size(); ++n) host.set(total, n, static_cast<double>(n % 3) - 1);
        const Field before = host.internal_energy(), total_before = host.get(total);
        host.blocks({{{5}, {8}, {}}}).evolve(kShortTime);
        ASSERT_TRUE(same_bits(host.internal_energy(), alone)) << storage;
        const Field total_after = host.get(total);
        for (size_t n = 0; n < gas.size(); ++n) {
          const double gain = total_after[n] - total_before[n];
          if (gas.value(RKLC_CELL_KIND, n, RKLC_CELL_GAS) != RKLC_CELL_GAS) {
            ASSERT_EQ(gain, 0) << storage;
          } else {
            ASSERT_NEAR(gain * (total == RKLC_TOTAL_ENERGY ? 1 : gas.density[n]),
                        alone[n] - before[n], storage.single ? 2e-6 : 1e-14)
                << storage;
          }
        }
      }
    }
  }
}

TEST(Energies, BothOfAPairGainTheChangeOnAMesh) {
  const auto make = [](Case c) {
    c.set_temperature([](const Point &x) { return 2 + std::sin(5 * x[0] + 3 * x[1]); });
    return Gas(c);
  };
  // The blocks of the first are joined.
  for (const Tree &tree : {Tree(2, {16, 16, 1}, 8), refined_patch(2, 12, false)}) {
    RefinedGas refined(tree, make,
                       {.energy = RKLC_INTERNAL_ENERGY, .second_energy = RKLC_TOTAL_ENERGY});
    const Field before = refined.joined(&Host::energy);
    Mesh(refined.problem).evolve(0.01);
    EXPECT_GT(max_difference(refined.joined(&Host::energy), before), 0.1);
    for (const Host &host : refined.hosts) EXPECT_EQ(host.get(RKLC_TOTAL_ENERGY), host.energy());
  }
}

TEST(Energies, ABadValueInEitherOfAPairLeavesBothUntouched) {
  for (const auto &[field, words] :
       {std::pair(RKLC_TOTAL_ENERGY, "total energy is inf in cell (2, 1"),
        std::pair(RKLC_PRESSURE, "pressure is inf in cell (2, 1")}) {
    Host host(uneven_tangle(), {.second_energy = RKLC_TOTAL_ENERGY});
    host.set(field, 15, INFINITY);
    const Field internal = host.energy(), total = host.get(RKLC_TOTAL_ENERGY);
    expect_error(rklc_advance(host.solver(), 0, kShortTime), RKLC_ERROR_DATA, {words});
    EXPECT_EQ(host.energy(), internal);
    EXPECT_EQ(host.get(RKLC_TOTAL_ENERGY), total);
  }
}

TEST(Energies, ATotalPerMassBelowItsKineticEnergyIsRefused) {
  Host host(Gas(sine_wave(1, 8)), {.energy = RKLC_SPECIFIC_TOTAL_ENERGY, .motion = RKLC_VELOCITY1});
  host.set(RKLC_DENSITY, 5, 4);
  host.set(RKLC_SPECIFIC_TOTAL_ENERGY, 5, 0.5);
  expect_error(rklc_advance(host.solver(), 0, kShortTime), RKLC_ERROR_DATA,
               {"specific total energy is 0.5 in cell (5,", "kinetic energy 0.63 "});
}

TEST(Energies, BindingsThatContradictEachOtherAreRefused) {
  Host host(uneven_tangle(), {.energy = RKLC_SPECIFIC_TOTAL_ENERGY, .motion = RKLC_VELOCITY1});
  const Solver s = host.solver();
  Field spare(host.gas.size(), 1);
  const auto bind = [&](int field) {
    return rklc_bind(s, field, spare.data(), host.gas.strides().data());
  };
  for (const int field : {RKLC_TOTAL_ENERGY, RKLC_DIFFUSING_ENERGY})
    expect_error(bind(field), RKLC_ERROR_SETUP, {"specific total energy is bound already"});
  check(rklc_unbind(s, RKLC_VELOCITY2));
  expect_error(rklc_advance(s, 0, kShortTime), RKLC_ERROR_SETUP, {"velocity2 is not bound"});
  check(bind(RKLC_MOMENTUM2));
  expect_error(rklc_advance(s, 0, kShortTime), RKLC_ERROR_SETUP, {"momentum and a velocity"});

  // Beside an internal energy, neither is read.
  check(bind(RKLC_PRESSURE));
  EXPECT_EQ(rklc_advance(s, 0, kShortTime), RKLC_OK) << rklc_last_error();
  expect_error(bind(RKLC_SPECIFIC_ENERGY), RKLC_ERROR_SETUP, {"pressure is bound already"});
}

}  // namespace
}  // namespace support
