// Every optional field through both MPI adapters. Each rank holds the whole problem, solves its own
// blocks, and compares them with its own serial solution.
#include <gtest/gtest.h>

#include "gas/diffusing.h"
#include "gas/refined_gas.h"
#include "rklcond_mpi.h"

namespace support {
namespace {

int rank = 0, ranks = 1;

// Only the first block has the optional fields, and a cell that is lost in rounding.
Gas uneven_block(const Case &c) {
  Gas gas = rich_block(c, false);
  if (c.faces[0][0] == 0 && c.faces[1][0] == 0) {
    for (auto &[field, values] : gas.fields) values[0] = field == RKLC_CELL_KIND ? 0 : 1;
    gas.density[0] = 1;
    gas.pressure[0] = 0;
  } else {
    gas.fields.clear();
    gas.density = c.density;
    gas.set_temperature([](const Point &x) { return 1 + x[0] * x[1]; });
  }
  return gas;
}

TEST(OnRanks, AMeshGivesTheSerialBits) {
  const Tree tree = refined_patch(2, 12, false);
  for (const bool uneven : {false, true}) {
    const auto make = [&](const Case &c) { return uneven ? uneven_block(c) : rich_block(c, true); };
    RefinedGas serial(tree, make, {RKLC_TOTAL_ENERGY}), shared(tree, make, {RKLC_TOTAL_ENERGY});
    // The last rank has no block.
    const auto mine = [](size_t n) { return static_cast<int>(n) % (ranks - 1) == rank; };
    const Mesh whole(serial.problem), part(shared.problem, mine);
    check(rklc_mpi_attach_mesh(part, MPI_COMM_WORLD));
    whole.evolve(0.02);
    part.evolve(0.02);
    EXPECT_EQ(part.stat("left_out_cells"), uneven ? 1 : 0);
    for (size_t n = 0; n < tree.places.size(); ++n)
      EXPECT_TRUE(!mine(n) || same_bits(shared.hosts[n].energy(), serial.hosts[n].energy())) << n;
  }
}

TEST(OnRanks, AMeshGivesTheSerialBitsOfEachEnergy) {
  const Tree tree = refined_patch(2, 12, false);
  const auto make = [](const Case &c) { return rich_block(c, false); };
  const auto mine = [](size_t n) { return static_cast<int>(n) % (ranks - 1) == rank; };
  for (const Storage &storage :
       {Storage{.energy = RKLC_SPECIFIC_TOTAL_ENERGY, .motion = RKLC_VELOCITY1},
        Storage{.energy = RKLC_INTERNAL_ENERGY, .second_energy = RKLC_SPECIFIC_TOTAL_ENERGY}}) {
    RefinedGas serial(tree, make, storage), shared(tree, make, storage);
    const Mesh whole(serial.problem), part(shared.problem, mine);
    check(rklc_mpi_attach_mesh(part, MPI_COMM_WORLD));
    whole.evolve(0.02);
    part.evolve(0.02);
    for (size_t n = 0; n < tree.places.size(); ++n) {
      for (const int field : {storage.energy, storage.second_energy})
        EXPECT_TRUE(!mine(n) || same_bits(shared.hosts[n].get(field), serial.hosts[n].get(field)));
    }
  }
}

// The rank that has no block must learn from the others what is being stepped.
TEST(OnRanks, AMeshGivesTheSerialBitsOfADiffusingEnergy) {
  const Tree tree = refined_patch(2, 12, false);
  const auto mine = [](size_t n) { return static_cast<int>(n) % (ranks - 1) == rank; };
  Refined serial = refined_source(tree), shared = serial;
  const Mesh whole(serial), part(shared, mine);
  for (const auto &[mesh, problem] : {std::pair(&whole, &serial), std::pair(&part, &shared)})
    bind_as_diffusing(*mesh, *problem);
  check(rklc_mpi_attach_mesh(part, MPI_COMM_WORLD));
  whole.evolve(0.02);
  part.evolve(0.02);
  EXPECT_EQ(part.stat("stages"), whole.stat("stages"));
  for (size_t n = 0; n < tree.places.size(); ++n)
    EXPECT_TRUE(!mine(n) || same_bits(shared.blocks[n].pressure, serial.blocks[n].pressure)) << n;
}

TEST(OnRanks, OneBlockARankGivesTheSerialBits) {
  const Gas gas = with_every_field(tangle(4 * ranks), true);
  Host serial(gas), shared(gas);
  serial.solver().evolve(0.02);
  const Solver s(shared.gas, {0, 4 * rank, 0}, {4 * ranks, 4 * rank + 4, 1});
  shared.bind(s);
  const int none = MPI_PROC_NULL, below = (rank + ranks - 1) % ranks, above = (rank + 1) % ranks;
  const int neighbours[6] = {none, none, below, above, none, none};
  check(rklc_mpi_attach(s, MPI_COMM_WORLD, neighbours));
  check(rklc_set_boundary(s, 0, 0, RKLC_PERIODIC));
  check(rklc_set_boundary(s, 0, 1, RKLC_PERIODIC));
  s.evolve(0.02);
  const Field found = shared.energy(), expected = serial.energy();
  for (size_t n = 0; n < gas.size(); ++n)
    EXPECT_TRUE(gas.index(n)[1] / 4 != rank || same_bits({found[n]}, {expected[n]})) << n;
}

}  // namespace
}  // namespace support

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &support::rank);
  MPI_Comm_size(MPI_COMM_WORLD, &support::ranks);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
