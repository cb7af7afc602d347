// The guarantees on seeded, hostile gas: rough fields of great contrast, many held and insulating
// cells, and every kind of side next to them.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>

#include "gas/rich_gas.h"

namespace support {
namespace {

Gas hostile_gas(std::mt19937 &dice) {
  const int geometry = static_cast<int>(dice() % 4);
  const int ndim = 1 + static_cast<int>(dice() % (geometry == RKLC_CYLINDRICAL ? 2 : 3));
  Gas gas(curved(geometry, ndim, ndim == 3 ? 4 : 9));
  const auto scattered = [&] {
    const double decades = std::array{0.1, 1.0, 3.0}[dice() % 3];
    Field values = noise(gas.size(), dice());
    for (double &value : values) value = std::pow(10, decades * value / 2);
    return values;
  };
  gas.density = scattered();
  gas.set_temperature(scattered());
  if (dice() % 2 == 0) gas.fields[RKLC_MEAN_MASS] = scattered();
  for (const int field : {RKLC_KAPPA_FACTOR, RKLC_PHI_FACTOR, RKLC_BACKGROUND_B1}) {
    if (dice() % 2 == 0) continue;
    for (double &value : gas.fields[field] = scattered()) value *= dice() % 8 == 0 ? 0 : 1;
  }
  const unsigned rarity = std::array{3, 6, 30}[dice() % 3];
  for (size_t n = 0; n < gas.size(); ++n) {
    const unsigned kind = dice() % rarity;
    gas.fields[RKLC_CELL_KIND].push_back(kind > 2 || n == 0 ? RKLC_CELL_GAS : kind);
    if (kind == RKLC_CELL_INSULATING && n != 0) gas.pressure[n] = gas.b[0][n] = NAN;
  }
  gas.sides[0][1] = {std::array{RKLC_MIRROR, RKLC_OUTFLOW, RKLC_TEMPERATURE}[dice() % 3], 1};
  if (dice() % 2 == 0) gas.kappa_perp = 0;
  gas.exponent = std::array{0.0, 1.0, 2.5}[dice() % 3];
  gas.options["transverse"] = std::array{"centred", "mc", "symmetric"}[dice() % 3];
  gas.options["saturation"] = dice() % 3 == 0 ? "off" : "on";
  return gas;
}

// Set GAS_SEEDS for a longer search.
int seeds(int usual) {
  const char *const wanted = std::getenv("GAS_SEEDS");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

TEST(HostileGas, KeepsTheRangeTheEnergyAndTheBits) {
  for (int seed = 0; seed < seeds(100); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 dice(seed);
    const Gas gas = hostile_gas(dice);
    const Storage storage{RKLC_PRESSURE + seed % 3};
    const double flux = seed % 4 == 0 ? 0.1 : 0;
    Host whole(gas, storage), cut(gas, storage);
    const Solver s = whole.solver();
    Blocks blocks =
        cut.blocks({{{1, 3}, gas.ndim() > 1 ? std::vector{2} : std::vector<int>{}, {}}});
    if (flux != 0) check(rklc_set_boundary_flux(s, 0, 1, flux));
    for (size_t n = 2; n < blocks.solvers.size() && flux != 0; n += 3)
      check(rklc_set_boundary_flux(blocks.solvers[n], 0, 1, flux));

    Field start = without_nan(whole.temperature());
    const size_t open_cells = start.size();
    start.push_back(gas.sides[0][1].kind == RKLC_TEMPERATURE ? 1 : start[0]);
    const Field before = whole.internal_energy();
    const double tau = std::min(s.dt(), 1.0) * std::array{0.7, 13.0, 300.0}[dice() % 3];
    ASSERT_NO_THROW(s.evolve(tau)) << rklc_last_error();
    blocks.evolve(tau);
    EXPECT_TRUE(same_bits(cut.energy(), whole.energy()));

    const Field end = without_nan(whole.temperature());
    ASSERT_EQ(end.size(), open_cells);
    EXPECT_GE(lowest(end), lowest(start) - 1e-14 * highest(start));
    EXPECT_TRUE(flux != 0 || highest(end) <= highest(start) * (1 + 1e-14));
    double energy = std::abs(s.stat("held_energy")) + std::abs(s.stat("boundary_energy"));
    for (size_t n = 0; n < gas.size(); ++n)
      energy += std::isnan(before[n]) ? 0 : before[n] * gas.volume(gas.index(n));
    EXPECT_NEAR(whole.gain(), s.stat("boundary_energy"), 1e-12 * energy);
  }
}

// Insulating cells are given a T far below all others, so that they are in no cell's measure.
Case advanced(const Gas &gas, double flux, double tau, int advances) {
  Host host(gas);
  const Solver s = host.solver();
  if (flux != 0) check(rklc_set_boundary_flux(s, 0, 1, flux));
  s.evolve(tau, advances);
  Field t = host.temperature();
  std::replace_if(
      t.begin(), t.end(), [](double x) { return std::isnan(x); }, 1e-30);
  Case result(gas.geometry, gas.faces);
  result.sides = gas.sides;
  result.set_temperature(t);
  return result;
}

TEST(HostileGas, KeepsTheToleranceInEveryCell) {
  double largest_change = 0;
  for (int seed = 0; seed < seeds(40); ++seed) {
    std::mt19937 dice(seed);
    const Gas gas = hostile_gas(dice);
    Gas careful = gas;
    careful.options.insert({{"tolerance", "0.002"}, {"ceiling", "off"}});
    const double flux = seed % 4 == 0 ? 0.1 : 0;
    const double tau =
        std::min(Host(careful).solver().dt(), 1.0) * std::array{0.7, 13.0, 300.0}[dice() % 3];
    const Case exact = advanced(careful, flux, tau, 64);
    EXPECT_LE(worst_local_error(advanced(gas, flux, tau, 1), exact), 0.05) << seed;
    largest_change = std::max(largest_change, worst_local_error(advanced(gas, flux, 0, 1), exact));
  }
  EXPECT_GT(largest_change, 0.5);
}

}  // namespace
}  // namespace support
