// Every rank holds the whole problem, solves its own blocks through the adapter, and compares them
// with its own serial solution. tests/mesh tries many more layouts, with threads for ranks.
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "mesh/refined.h"
#include "spy.h"
#include "world.h"

namespace {

using namespace support;

Refined hot_disc(const Tree &tree) {
  return {tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) {
            c.density = c.sample(
                [](const Point &x) { return std::hypot(x[0] - 0.5, x[1] - 0.4) < 0.2 ? 1 : 100; });
            c.set_field(Point{0.8, 0.5, 0.3});
            c.exponent = 2.5;
            c.sides[0][0] = {RKLC_TEMPERATURE, 0.5};
          }};
}

// With three ranks or more, the second has no block.
int owner_of(size_t block) {
  const int rank = static_cast<int>(block % ranks);
  return ranks > 2 && rank == 1 ? 0 : rank;
}

Mesh attached(Refined &problem) {
  Mesh mesh(problem, [](size_t n) { return owner_of(n) == my_rank; });
  check(rklc_mpi_attach_mesh(mesh, MPI_COMM_WORLD));
  return mesh;
}

TEST(MeshAdapter, GivesTheSerialBits) {
  for (const int ndim : {2, 3}) {
    Refined problem = hot_disc(refined_patch(ndim, 12, false)), serial = problem;
    const Mesh alone(serial), mesh = attached(problem);
    const double dt = alone.dt();
    EXPECT_EQ(mesh.dt(), dt);
    alone.evolve(30 * dt);
    mesh.evolve(30 * dt);
    for (const char *name : {"stages", "t_max", "boundary_energy"})
      EXPECT_EQ(mesh.stat(name), alone.stat(name)) << name;
    for (size_t n = 0; n < problem.blocks.size(); ++n) {
      if (owner_of(n) != my_rank) continue;
      EXPECT_EQ(problem.blocks[n].pressure, serial.blocks[n].pressure);
    }
  }
}

// A fine patch lies over coarse ones of several ranks, and a finer one over that.
TEST(MeshAdapter, PatchesInAShearingBoxGiveTheSerialBits) {
  Tree tree(3, {12, 12, 4}, 6, true);
  tree.overlaps = true;
  tree.places.insert(tree.places.end(), {{1, {6, 4, 0}, {12, 14, 8}}, {2, {20, 16, 4}, {8, 8, 6}}});
  Refined problem = hot_disc(tree), serial = problem;
  const Mesh alone(serial), mesh = attached(problem);
  for (const double offset : {0.3, -0.41}) {
    for (const Mesh *m : {&alone, &mesh}) {
      check(rklc_mesh_set_shear(*m, offset));
      m->evolve(20 * m->dt());
    }
  }
  for (size_t n = 0; n < problem.blocks.size(); ++n) {
    if (owner_of(n) != my_rank) continue;
    EXPECT_EQ(problem.blocks[n].pressure, serial.blocks[n].pressure);
  }
}

TEST(MeshAdapter, AStageOnOneLevelSendsOneMessageToEachNeighbouringRank) {
  const Tree tree(3, {12, 12, 12}, 4);
  Refined problem = hot_disc(tree);
  std::set<int> neighbours;
  for (size_t a = 0; a < tree.places.size(); ++a) {
    for (size_t b = 0; b < tree.places.size(); ++b) {
      if (owner_of(a) == my_rank && tree.touch(tree.places[a], tree.places[b]))
        neighbours.insert(owner_of(b));
    }
  }
  neighbours.erase(my_rank);
  problem.set_option("bounds", "off");
  problem.set_option("transverse", "symmetric");  // which reads the corners too
  const auto calls_for = [&](const char *stages) {
    problem.set_option("stages", stages);
    const Mesh mesh = attached(problem);
    const double dt = mesh.dt();
    const Spy before = spy;
    mesh.evolve(dt);
    EXPECT_EQ(mesh.stat("halo_messages"), spy.sends - before.sends);
    EXPECT_EQ(mesh.stat("reductions"), spy.reductions - before.reductions);
    return std::array{spy.sends - before.sends, spy.reductions - before.reductions,
                      spy.waits - before.waits};
  };
  const auto few = calls_for("5"), many = calls_for("15");
  EXPECT_EQ(many[0] - few[0], 10 * static_cast<long>(neighbours.size()));
  EXPECT_EQ(many[1], few[1]);
  EXPECT_EQ(many[2] - few[2], neighbours.empty() ? 0 : 10);
}

TEST(MeshAdapter, ABadCellFailsOnEveryRank) {
  Refined problem = hot_disc(refined_patch(2, 12, false));
  if (my_rank == owner_of(4)) problem.blocks[4].density[0] = -1;
  const Refined before = problem;
  EXPECT_EQ(rklc_mesh_advance(attached(problem), 0, 1e-3), RKLC_ERROR_DATA);
  EXPECT_TRUE(error_has("level 1") && error_has("(8, 8, 0)")) << rklc_last_error();
  EXPECT_TRUE(error_is_the_same_everywhere());
  EXPECT_EQ(problem.energy(), before.energy());
}

TEST(MeshAdapter, AMissingMeshFailsOnEveryRank) {
  spy = {};
  Refined problem = hot_disc(refined_patch(2, 12, false));
  {
    const Mesh mesh = attached(problem);
    rklc_mesh *const given = my_rank == ranks - 1 ? nullptr : static_cast<rklc_mesh *>(mesh);
    EXPECT_EQ(rklc_mpi_attach_mesh(given, MPI_COMM_WORLD), RKLC_ERROR_ARGUMENT);
    EXPECT_TRUE(error_is_the_same_everywhere());
    EXPECT_EQ(rklc_mpi_attach_mesh(mesh, MPI_COMM_NULL), RKLC_ERROR_ARGUMENT);
    mesh.evolve(1e-4);
    check(rklc_mpi_attach_mesh_fortran(mesh, fortran_world()));
    mesh.evolve(1e-4);
  }
  EXPECT_EQ(spy.communicators, 0);
}

TEST(MeshAdapter, AnMpiErrorIsReportedAndTheMeshStillWorks) {
  Refined problem = hot_disc(Tree(2, {16, 16, 1}, 4));
  Mesh mesh(problem, [](size_t n) { return static_cast<int>(n % ranks) == my_rank; });
  check(rklc_mpi_attach_mesh(mesh, MPI_COMM_WORLD));
  mesh.dt();
  for (int *failing : {&spy.fail_reductions, ranks > 1 ? &spy.fail_sends : &spy.fail_reductions}) {
    *failing = 1;
    EXPECT_EQ(rklc_mesh_advance(mesh, 0, 1e-4), RKLC_ERROR_CALLBACK);
    EXPECT_TRUE(error_has("MPI_")) << rklc_last_error();
    *failing = 0;
    MPI_Barrier(MPI_COMM_WORLD);
    mesh.evolve(1e-4);
  }
}

}  // namespace
