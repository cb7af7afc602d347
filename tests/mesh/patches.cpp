// Patches that finer ones lie over give the answer of the same leaves, and their covered cells keep
// the energy of every level.
#include <gtest/gtest.h>

#include "random_mesh.h"
#include "thread_ranks.h"

namespace support {
namespace {

double root_energy(const Refined &problem) {
  long double sum = 0;
  for (size_t n = 0; n < problem.blocks.size(); ++n)
    sum += problem.tree.places[n].level == 0 ? problem.blocks[n].energy() : 0;
  return static_cast<double>(sum);
}

void expect_pressures_of_leaves(const Refined &patches, const Refined &leaves) {
  const auto found = patches.pressures();
  for (const auto &[cell, pressure] : leaves.pressures()) ASSERT_EQ(found.at(cell), pressure);
}

// The middle of a root grid of 12 cells along each axis is refined.
Tree patch_over_root(int ndim) {
  Tree tree(ndim, {12, 12, 12}, 12);
  tree.overlaps = true;
  Place &fine = tree.places.emplace_back(Place{1});
  std::fill_n(fine.first.begin(), ndim, 8);
  std::fill_n(fine.cells.begin(), ndim, 8);
  return tree;
}

Refined warm_hill(const Tree &tree) {
  return {
      tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) {
        c.density = c.sample([](const Point &x) { return 2 + x[1]; });
        c.set_temperature([](const Point &x) { return 2 + std::sin(5 * x[0] + 2 * x[1] + x[2]); });
        c.sides[0][0] = {RKLC_TEMPERATURE, 4};
      }};
}

// On a stretched grid, the width of a halo would depend on which blocks lie along a side.
void make_cells_even(RandomMesh &random, const Tree &tree) {
  random.mapping = [root = tree.root](int d, double u) {
    return std::round(u * root[d] * 256) / 2048;
  };
}

void expect_same_answer(const RandomMesh &random, const Tree &one, const Tree &other) {
  std::array problems{random.problem(one), random.problem(other)};
  double tau = 0;
  for (Refined &problem : problems) {
    RandomMesh same = random;
    open_some_sides(same, problem);
    if (same.up_to(1) == 0) add_special_cells(same, problem);
    if (tau == 0) tau = same.tau(problem, 5);
    Mesh(problem).evolve(tau);
  }
  expect_pressures_of_leaves(problems[0], problems[1]);
}

TEST(Patches, GiveTheBitsOfTheSameLeavesInAnOctree) {
  for_seeds(40, [](unsigned seed) {
    RandomMesh random(seed);
    Tree leaves(random.ndim, {6, 6, 4}, 2);
    leaves.periodic = random.tree(0).periodic;
    for (int level = 0; level < (random.ndim == 3 ? 1 : 3); ++level)
      leaves.refine(
          [&](const Point &, int its_level) { return its_level == level && random.up_to(3) == 0; });
    make_cells_even(random, leaves);
    const Tree patches = random.as_patches(leaves);
    expect_same_answer(random, patches, leaves);
  });
}

TEST(Patches, NoBitDependsOnHowTheLevelsAreDivided) {
  for_seeds(60, [](unsigned seed) {
    RandomMesh random(seed);
    const Tree leaves = random.tree(5), one = random.as_patches(leaves),
               other = random.as_patches(leaves);
    make_cells_even(random, leaves);
    expect_same_answer(random, one, other);
  });
}

TEST(Patches, TheRootLevelGainsWhatCrossesTheBoundaries) {
  for_seeds(60, [](unsigned seed) {
    RandomMesh random(seed);
    Refined problem = random.problem(random.as_patches(random.tree(6)));
    if (seed % 2 == 0) open_some_sides(random, problem);
    const double tau = random.tau(problem, 6), before = root_energy(problem),
                 all = problem.energy();
    const Mesh mesh(problem);
    mesh.evolve(tau);
    double of_patches = 0;
    for (const auto &solver : mesh.solvers) of_patches += solver->stat("boundary_energy");
    const double slack = 1e-12 * std::max(all, problem.energy());
    EXPECT_NEAR(root_energy(problem) - before, mesh.stat("boundary_energy"), slack);
    EXPECT_NEAR(of_patches, mesh.stat("boundary_energy"), slack);
  });
}

TEST(Patches, NoBitDependsOnTheRanksOrTheThreads) {
  for_seeds(24, [](unsigned seed) {
    RandomMesh random(seed);
    Refined shared = random.problem(random.as_patches(random.tree(6)));
    const double tau = random.tau(shared, 4);
    const Refined alone = evolved(shared, tau);
    shared.set_option("threads", seed % 2 == 0 ? "3" : "1");
    evolve_on_ranks(shared, 2 + random.up_to(2), random.dice, tau);
    EXPECT_EQ(shared.pressures(), alone.pressures());
  });
}

// The finest levels come and go, and move between ranks, while the others stay.
TEST(Patches, AfterRegriddingAsOnANewMesh) {
  for_seeds(30, [](unsigned seed) {
    RandomMesh random(seed);
    Refined problem = random.problem(random.as_patches(random.tree(5)));
    const double tau = random.tau(problem, 4);
    const Refined expected = evolved(problem, tau);
    const int ranks = 1 + random.up_to(2);
    on_ranks(ranks, [&](const Rank &rank) {
      Mesh mesh(problem, [](size_t) { return false; });
      mesh.solvers.resize(problem.blocks.size());
      rank.attach(mesh);
      size_t step = 0;
      for (const int finest : {0, 9, 1, 0, 2, 9}) {
        ++step;
        for (size_t n = 0; n < problem.blocks.size(); ++n) {
          const auto owner = static_cast<int>((n + (n % 3 == 2 ? step : 0)) % ranks);
          if (problem.tree.places[n].level > finest || owner != rank.number) {
            mesh.solvers[n].reset();
          } else if (!mesh.solvers[n]) {
            mesh.add(n);
          }
        }
        mesh.dt();
      }
      mesh.evolve(tau);
    });
    EXPECT_EQ(problem.pressures(), expected.pressures());
  });
}

TEST(Patches, ACoveredCellTakesNoPart) {
  Refined problem = warm_hill(patch_over_root(2));
  problem.blocks[0].density[5 * 12 + 4] = -1;
  problem.blocks[0].pressure[7 * 12 + 7] = NAN;
  expect_pressures_of_leaves(evolved(problem, 0.02),
                             evolved(warm_hill(refined_patch(2, 12, false)), 0.02));
}

// The coarse patch has an energy per mass in single precision, and the fine one is added as a leaf.
TEST(Patches, ACoveredCellGainsTheMeanInItsOwnKindOfEnergy) {
  Refined problem = warm_hill(patch_over_root(2));
  const Case &coarse = problem.blocks[0], &fine = problem.blocks[1];
  std::vector<float> energy;
  for (const double t : coarse.temperature()) energy.push_back(static_cast<float>(1.5 * t));
  Mesh mesh(problem, [](size_t n) { return n == 0; });
  problem.tree.overlaps = false;
  mesh.add(1);
  mesh.dt();
  check(rklc_unbind(*mesh.solvers[0], RKLC_PRESSURE));
  check(rklc_bind_float(*mesh.solvers[0], RKLC_SPECIFIC_ENERGY, energy.data(),
                        coarse.strides().data()));
  const Field before = fine.pressure;
  Field expected(energy.begin(), energy.end());
  mesh.evolve(0.02);
  const auto parent = [&](size_t n) {
    return coarse.offset({4 + fine.index(n)[0] / 2, 4 + fine.index(n)[1] / 2, 0});
  };
  for (size_t n = 0; n < fine.size(); ++n)
    expected[parent(n)] += 1.5 * (fine.pressure[n] - before[n]) / 4 / coarse.density[parent(n)];
  EXPECT_GT(max_difference(fine.pressure, before), 0.1);
  for (size_t n = 0; n < fine.size(); ++n)
    EXPECT_NEAR(energy[parent(n)], expected[parent(n)], 1e-6);
}

TEST(Patches, BothEnergiesOfAPairAndADiffusingOneFollow) {
  for (const int field : {RKLC_TOTAL_ENERGY, RKLC_DIFFUSING_ENERGY}) {
    Refined problem = warm_hill(patch_over_root(2));
    std::array<Field, 2> energy;
    problem.configure = [&](rklc_solver *s, size_t n) {
      const Case &c = problem.blocks[n];
      energy[n] = c.sample([](const Point &x) { return x[0] < 0.3 ? 50 : 10; });
      if (field == RKLC_DIFFUSING_ENERGY) check(rklc_unbind(s, RKLC_PRESSURE));
      check(rklc_bind(s, field, energy[n].data(), c.strides().data()));
    };
    Mesh(problem).evolve(0.02);
    const double fine = (energy[1][0] + energy[1][1] + energy[1][8] + energy[1][9]) / 4;
    EXPECT_GT(std::abs(fine - 10), 0.01);
    EXPECT_NEAR(energy[0][4 * 12 + 4], fine, 1e-13);
  }
}

TEST(Patches, AConductivityCallbackIsAskedForWholeRowsOfThePatch) {
  const auto with_callback = [](const Tree &tree) {
    Refined problem = warm_hill(tree);
    problem.configure = [&](rklc_solver *s, size_t n) {
      const auto kappa = [](void *context, int j, int k, int count, const double *t, double *par,
                            double *) {
        const Case &c = *static_cast<const Case *>(context);
        for (int i = 0; i < count; ++i) {
          const Point x = c.centre({i, j, k});
          par[i] = t[i] * (1 + x[0] + 2 * x[1] + 3 * x[2]);
        }
        return count == c.cells()[0] ? 0 : 1;
      };
      check(rklc_set_conductivity_callback(s, kappa, &problem.blocks[n]));
    };
    Mesh(problem).evolve(2e-3);
    return problem;
  };
  expect_pressures_of_leaves(with_callback(patch_over_root(3)),
                             with_callback(refined_patch(3, 12, false)));
}

TEST(Patches, TheFaceEnergiesExplainTheGainOfEveryCellThatIsNotCovered) {
  Refined problem = warm_hill(patch_over_root(2));
  problem.set_option("face_energy", "on");
  const Case before = problem.blocks[0], &after = problem.blocks[0];
  const Mesh mesh(problem);
  mesh.evolve(0.02);
  check(rklc_mesh_remove(mesh, *mesh.solvers[0]));
  const Field x = mesh.solvers[0]->face_energy(0), y = mesh.solvers[0]->face_energy(1);
  for (size_t n = 0; n < after.size(); ++n) {
    const auto [i, j, k] = after.index(n);
    if (i / 4 == 1 && j / 4 == 1) {
      EXPECT_TRUE(i == 4 || x[n + j] == 0);
      continue;
    }
    EXPECT_NEAR(1.5 * (after.pressure[n] - before.pressure[n]),
                12 * (x[n + j] - x[n + j + 1] + y[n] - y[n + 12]), 1e-12);
  }
}

}  // namespace
}  // namespace support
