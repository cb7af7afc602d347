// A mesh works on like blocks as one large block. Only its time and memory may show that.
#include <gtest/gtest.h>

#include "random_mesh.h"
#include "thread_ranks.h"

namespace support {
namespace {

// The same problem, with options that differ from each block to the next, so that none is joined.
Refined kept_apart(Refined problem) {
  for (size_t n = 0; n < problem.blocks.size(); ++n) {
    const Place &place = problem.tree.places[n];
    const Index &size = problem.tree.places[0].cells;
    int steps = 0;
    for (int d = 0; d < 3; ++d) steps += place.first[d] / size[d];
    problem.blocks[n].options["threads"] = std::to_string(1 + steps % 2);
  }
  return problem;
}

// All that the host can read from the blocks' solvers, after an advance and a heat flux.
Field outputs_of(Refined &problem, double tau, double &memory) {
  Field all;
  const auto append = [&](const Field &values) {
    all.insert(all.end(), values.begin(), values.end());
  };
  const Mesh mesh(problem);
  mesh.evolve(tau, 2);
  memory = mesh.stat("memory_bytes");
  append(problem.temperature());
  all.push_back(mesh.stat("boundary_energy"));
  for (const auto &solver : mesh.solvers) {
    for (const char *name : {"boundary_energy", "stages", "dt_p", "dt_cell1", "dt_cell2", "t_min"})
      all.push_back(solver->stat(name));
    for (int d = 0; d < problem.tree.ndim; ++d) append(solver->face_energy(d));
  }
  check(rklc_mesh_compute_heat_flux(mesh, 0));
  for (const auto &solver : mesh.solvers) {
    for (int d = 0; d < problem.tree.ndim; ++d) append(solver->heat_flux(d, RKLC_AT_FACES));
  }
  return all;
}

TEST(Joining, ChangesNoOutput) {
  int joined = 0;
  for_seeds(40, [&](unsigned seed) {
    RandomMesh random(seed);
    const int block = random.ndim == 3 ? random.one_of({2, 3, 4}) : random.one_of({2, 4, 5, 8, 12});
    Index root{};
    for (int &cells : root) cells = 4 * block + random.up_to(random.ndim == 3 ? 1 : 2 * block);
    Tree tree(random.ndim, root, block);
    tree.periodic = random.tree(0).periodic;
    if (seed % 2 == 0)
      tree.refine([](const Point &x, int) { return std::max({x[0], x[1]}) < 0.2 && x[2] < 0.6; });
    Refined problem = random.problem(tree);
    open_some_sides(random, problem);
    problem.set_option("face_energy", "on");
    problem.set_option("threads", seed % 3 == 0 ? "2" : "1");
    Refined apart = kept_apart(problem);
    const double tau = random.tau(problem, 3);
    double memory = 0, memory_apart = 0;
    EXPECT_EQ(outputs_of(problem, tau, memory), outputs_of(apart, tau, memory_apart));
    joined += memory < 0.9 * memory_apart ? 1 : 0;
  });
  EXPECT_GT(joined, 20);
}

// Every block of this mesh touches the other level.
TEST(Joining, ReachesAChangeOfLevel) {
  for_seeds(12, [&](unsigned seed) {
    RandomMesh random(seed);
    if (random.ndim == 1) return;
    Tree tree(random.ndim, {8, 32, 8}, 4);
    tree.refine([](const Point &x, int) { return x[0] < 0.5; });
    Refined problem = random.problem(tree);
    problem.set_option("face_energy", "on");
    Refined apart = kept_apart(problem);
    const double tau = random.tau(problem, 3);
    double memory = 0, memory_apart = 0;
    EXPECT_EQ(outputs_of(problem, tau, memory), outputs_of(apart, tau, memory_apart));
    EXPECT_LT(memory, 0.75 * memory_apart);
  });
}

// The coarse blocks are joined while all of one side has finer cells beyond it. Then half has.
TEST(Joining, EndsWhenASideMeetsTwoLevels) {
  const auto refined_below = [](double y) {
    return Tree(2, {8, 16, 1}, 4).refine([=](const Point &x, int) {
      return x[0] < 0.5 && x[1] < y;
    });
  };
  const auto conducting_at_the_top = [](Case &c) {
    c.density = c.sample(
        [](const Point &x) { return x[0] > 0.5 && x[0] < 0.625 && x[1] > 0.75 ? 0.01 : 1; });
    c.set_temperature([](const Point &x) { return 2 + x[0]; });
  };
  const Tree before = refined_below(1), after = refined_below(0.5);
  Tree both = before;
  for (const Place &place : after.places) {
    if (place.level == 0 && place.first[0] == 0) both.places.push_back(place);
  }
  Refined problem(both, RKLC_CARTESIAN, unit_mapping, conducting_at_the_top);
  Refined expected(after, RKLC_CARTESIAN, unit_mapping, conducting_at_the_top);
  Mesh mesh(problem, [&](size_t n) { return n < before.places.size(); });
  mesh.solvers.resize(both.places.size());
  const double first_dt = mesh.dt();
  for (size_t n = 0; n < both.places.size(); ++n) {
    if (both.places[n].level == 1 && both.places[n].first[1] >= 16) mesh.solvers[n].reset();
    if (n >= before.places.size()) mesh.add(n);
  }
  EXPECT_GT(mesh.dt(), first_dt);
  EXPECT_EQ(mesh.dt(), Mesh(expected).dt());
}

Refined sixteen_blocks() {
  return {Tree(2, {32, 32, 1}, 8), RKLC_CARTESIAN, unit_mapping, [](Case &c) {
            c.set_temperature([](const Point &x) { return 2 + std::sin(5 * x[0] + 3 * x[1]); });
          }};
}

void expect_refusal_naming(const Mesh &mesh, int status, const std::string &words) {
  EXPECT_EQ(rklc_mesh_advance(mesh, 0, 1e-4), status);
  EXPECT_NE(std::string(rklc_last_error()).find(words), std::string::npos) << rklc_last_error();
}

TEST(Joining, MessagesNameTheHostsOwnBlocks) {
  Refined problem = sixteen_blocks();
  {
    const Mesh mesh(problem);
    mesh.evolve(1e-4);
    problem.blocks[6].density[9] = -1;
    expect_refusal_naming(mesh, RKLC_ERROR_DATA, "first cell 16, 8): density is -1 in cell (17, 9");
    problem.blocks[6].density[9] = 1;
    check(rklc_unbind(*mesh.solvers[9], RKLC_DENSITY));
    expect_refusal_naming(mesh, RKLC_ERROR_SETUP, "first cell 8, 16): the density is not bound");
  }
  // The last row stays apart from the rest, which is one block when a gap opens beside it.
  for (size_t n = 12; n < 16; ++n) problem.blocks[n].kappa_par = 2;
  Mesh mesh(problem);
  mesh.evolve(1e-4);
  mesh.solvers[15].reset();
  expect_refusal_naming(mesh, RKLC_ERROR_SETUP, "gap beside block (level 0, first cell 24, 16)");
  mesh.add(15);
  mesh.evolve(1e-4);
}

TEST(Joining, AHeatFluxOutlastsTheOtherBlocksAndTheMesh) {
  Refined problem = sixteen_blocks();
  auto mesh = std::make_unique<Mesh>(problem);
  check(rklc_mesh_compute_heat_flux(*mesh, 0));
  const std::unique_ptr<Solver> kept = std::move(mesh->solvers[5]);
  const Field flux = kept->heat_flux(0, RKLC_AT_FACES);
  EXPECT_GT(highest(flux) - lowest(flux), 0.1);
  mesh.reset();
  EXPECT_EQ(kept->heat_flux(0, RKLC_AT_FACES), flux);
  kept->evolve(1e-4);
}

TEST(Joining, OutlastsABlockThatIsReplacedByItsLike) {
  Refined problem = sixteen_blocks();
  const Refined expected = evolved(evolved(problem, 1e-3), 1e-3);
  Mesh mesh(problem);
  mesh.evolve(1e-3);
  const double memory = mesh.stat("memory_bytes");
  for (const size_t n : {0, 6, 15}) mesh.add(n);
  mesh.evolve(1e-3);
  EXPECT_EQ(mesh.stat("memory_bytes"), memory);
  EXPECT_EQ(problem.temperature(), expected.temperature());

  for (double &face : problem.blocks[6].faces[0]) face += 0.01;
  mesh.add(6);
  expect_refusal_naming(mesh, RKLC_ERROR_SETUP, "these are one face");
}

TEST(Joining, AddsNoReductionWhileTheMeshStandsStill) {
  Refined problem = sixteen_blocks();
  const Mesh mesh(problem);
  mesh.evolve(2e-6, 2);
  const double reductions = mesh.stat("reductions");
  for (int step = 0; step < 20; ++step) {
    mesh.evolve(1e-6);
    EXPECT_EQ(mesh.stat("reductions"), reductions) << step;
  }
}

// One rank's blocks are parted and joined again, while the other's stay as they are.
TEST(Joining, IsEachRanksOwnAffair) {
  Refined shared = sixteen_blocks();
  const Refined expected = evolved(evolved(evolved(shared, 1e-3), 1e-3), 2e-2, 20);
  on_ranks(2, [&](const Rank &rank) {
    const Mesh mesh(shared, [&](size_t n) { return static_cast<int>(n / 8) == rank.number; });
    rank.attach(mesh);
    const auto memory_after = [&](int steps, double threads) {
      if (rank.number == 0) check(rklc_set_real(*mesh.solvers[1], "threads", threads));
      mesh.evolve(steps == 1 ? 1e-3 : 2e-2, steps);
      return mesh.stat("memory_bytes");
    };
    memory_after(1, 1);
    const double parted = memory_after(1, 2);
    EXPECT_EQ(memory_after(20, 1) < 0.8 * parted, rank.number == 0);
  });
  EXPECT_EQ(shared.temperature(), expected.temperature());
}

TEST(Joining, FollowsNewSettingsAndReturnsOnceTheMeshHasSettled) {
  Refined problem = sixteen_blocks(), apart = kept_apart(problem);
  const Mesh mesh(problem), reference(apart);
  const auto advance = [&](int steps, const std::function<void(rklc_solver *, size_t)> &change) {
    for (const Mesh *each : {&mesh, &reference}) {
      for (size_t n = 0; n < each->solvers.size(); ++n) change(*each->solvers[n], n);
      each->evolve(1e-4 * steps, steps);
    }
    EXPECT_EQ(problem.temperature(), apart.temperature());
    return mesh.stat("memory_bytes") / reference.stat("memory_bytes");
  };
  const auto wall = [](double temperature, size_t odd_block) {
    return [=](rklc_solver *s, size_t n) {
      check(rklc_set_boundary_temperature(s, 0, 0, n == odd_block ? 1 : temperature));
    };
  };
  EXPECT_LT(advance(1, wall(2, 99)), 0.7);
  EXPECT_LT(advance(1, wall(3, 99)), 0.7);
  EXPECT_GT(advance(1, wall(3, 4)), 0.9);
  EXPECT_LT(advance(20, wall(3, 99)), 0.7);
  advance(1,
          [](rklc_solver *s, size_t n) { check(rklc_set_conductivity(s, n == 6 ? 3 : 1, 0, 0)); });
}

}  // namespace
}  // namespace support
