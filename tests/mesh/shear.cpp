// Shearing boxes: exact waves, and the guarantees on random rough gas.
#include <gtest/gtest.h>

#include "random_mesh.h"
#include "thread_ranks.h"

namespace support {
namespace {

// A random closed problem whose sheared sides lie on one level.
struct ShearedBox {
  ShearedBox(unsigned seed, int refinements) : random(seed, RKLC_CARTESIAN), tree(1, {1, 1, 1}, 1) {
    random.ndim = seed % 3 == 0 ? 3 : 2;
    random.mapping = [uneven = random.mapping](int d, double u) {
      return d == 1 ? 1.7 * u - 0.4 : uneven(d, u);
    };
    do {
      tree = random.tree(0, refinements > 0 ? 3 : 2);
      tree.periodic[0] = tree.periodic[1] = 1;
      for (int n = 0; n < refinements; ++n) tree.refine_at_random(random.dice);
    } while (!has_sides_on_one_level());
    offset = random.between(-4, 4);
  }

  bool has_sides_on_one_level() const {
    Field levels;
    for (const Place &p : tree.places) {
      if (p.first[0] == 0 || p.first[0] + p.cells[0] == tree.root[0] << p.level)
        levels.push_back(p.level);
    }
    return lowest(levels) == highest(levels);
  }

  Refined problem(const Tree &on) const {
    Refined made = random.problem(on);
    made.shear = offset;
    return made;
  }

  RandomMesh random;
  Tree tree;
  double offset = 0;
};

// With k_x L_x - k_y offset a multiple of 2 pi, a plane wave fits the box. Returns the largest
// error after it has decayed by about half, as a share of its amplitude.
double error_of_sheared_wave(const Tree &tree, double offset, const char *bounds = "off") {
  const double ky = 2 * kPi, kz = tree.ndim == 3 ? ky : 0;
  const Point k{ky * offset, ky, kz}, b{0.6, 0.64, 0.48};
  const double along = k[0] * b[0] + k[1] * b[1] + k[2] * b[2], kappa_perp = 0.1;
  const double rate =
      (1 - kappa_perp) * along * along + kappa_perp * (k[0] * k[0] + ky * ky + kz * kz);
  const auto wave = [&](double amplitude) {
    return [=](const Point &x) {
      return 1 + amplitude * std::sin(k[0] * x[0] + k[1] * x[1] + k[2] * x[2]);
    };
  };
  Refined problem(tree, RKLC_CARTESIAN, unit_mapping, [&](Case &c) {
    c.set_temperature(wave(0.1));
    c.set_field(b);
    c.kappa_perp = kappa_perp;
    c.options = {{"saturation", "off"}, {"transverse", "symmetric"}, {"bounds", bounds}};
  });
  problem.shear = offset;
  const Field end = evolved(problem, 1.5 * 0.7 / rate, tree.root[0] / 2).temperature();
  return max_difference(end, problem.sample(wave(0.1 * std::exp(-0.7)))) / 0.1;
}

// A third of a cell becomes two thirds when the cells are halved, which is as far from a whole one.
TEST(Shear, AWaveIsOfSecondOrderInEveryCell) {
  for (const int ndim : {2, 3}) {
    for (const double offset : {1.0 / 3, -2.0 / 3}) {
      const int cells = ndim == 2 ? 32 : 16;
      const auto error = [&](int n) {
        return error_of_sheared_wave(Tree(ndim, {n, n, n}, 24, true), offset);
      };
      const double coarse = error(cells), fine = error(2 * cells);
      EXPECT_LT(fine, coarse / 3.6) << ndim << " dimensions, offset " << offset;
      const int all = 2 * cells;
      const double whole_cells = std::round(offset * all) / all;
      EXPECT_LT(fine,
                1.3 * error_of_sheared_wave(Tree(ndim, {all, all, all}, all, true), whole_cells));
    }
  }
}

// The limiter flattens the wave's crests, which then have the largest error at any offset.
TEST(Shear, APartOfACellAddsLittleErrorToALimitedWave) {
  const Tree tree(2, {48, 48, 1}, 48, true);
  EXPECT_LT(error_of_sheared_wave(tree, 16.5 / 48, "on"),
            1.3 * error_of_sheared_wave(tree, 16.0 / 48, "on"));
}

TEST(Shear, AWaveIsOfSecondOrderWithFinerCellsOneCellFromTheSides) {
  const auto error = [](int n) {
    Tree tree(2, {n, n, 1}, n, true);
    tree.places = {{0, {0, 0, 0}, {1, n, 1}},
                   {1, {2, 0, 0}, {2 * n - 4, 2 * n, 1}},
                   {0, {n - 1, 0, 0}, {1, n, 1}}};
    return error_of_sheared_wave(tree, 1.0 / 3);
  };
  const double coarse = error(16), fine = error(32);
  EXPECT_LT(fine, coarse / 3.6);
}

// Two boxes side by side, of which the second is moved along y, fit a box with twice the offset.
// Moved by half of the period, they fit a plain periodic box.
TEST(Shear, WholeCellsGiveTheAnswerOfAPeriodicBox) {
  const auto rough = [](Case &c) {
    const auto noise = [](const Point &x, double k) {
      const double y = std::fmod(x[1] + 0.5 * std::floor(x[0]), 1);
      return 1.1 + std::sin(k * std::fmod(x[0], 1) + k * k * y);
    };
    c.density = c.sample([&](const Point &x) { return noise(x, 31); });
    c.set_temperature([&](const Point &x) { return noise(x, 47); });
    c.set_field([&](const Point &x) { return Point{noise(x, 5), noise(x, 7) - 1, 0}; });
    c.options = {{"saturation", "off"}};
  };
  Refined box(Tree(2, {8, 8, 1}, 8, true), RKLC_CARTESIAN, unit_mapping, rough);
  box.shear = -1.5;
  Refined pair(
      Tree(2, {16, 8, 1}, 8, true), RKLC_CARTESIAN,
      [](int d, double u) { return d == 0 ? 2 * u : u; }, rough);
  EXPECT_LT(
      max_difference(evolved(box, 0.02).blocks[0].pressure, evolved(pair, 0.02).blocks[0].pressure),
      1e-13);
}

TEST(Shear, StaysInRangeAndConservesEnergy) {
  for_seeds(150, [](unsigned seed) {
    ShearedBox box(seed, seed % 4 == 0 ? 2 : 0);
    Refined start = box.problem(box.tree);
    for (Case &block : start.blocks) {
      for (double &y : block.faces[1]) y *= seed % 5 == 0 ? 1 + box.random.between(-1e-7, 1e-7) : 1;
    }
    EXPECT_EQ(broken_guarantee(start, evolved(start, box.random.tau(start, 9))), "");
  });
}

TEST(Shear, TheGasGainsWhatWallsAndHeldCellsGive) {
  for_seeds(60, [](unsigned seed) {
    ShearedBox box(seed, 0);
    Refined problem = box.problem(box.tree);
    open_some_sides(box.random, problem);
    add_special_cells(box.random, problem, 1e-30);
    const double tau = box.random.tau(problem, 6), before = problem.energy();
    const Mesh mesh(problem);
    mesh.evolve(tau);
    EXPECT_NEAR(problem.energy() - before, mesh.stat("boundary_energy"),
                1e-12 * std::max(before, problem.energy()));
  });
}

TEST(Shear, NoBitDependsOnTheBlocksTheRanksOrTheThreads) {
  for_seeds(40, [](unsigned seed) {
    ShearedBox box(seed, seed % 4 == 0 ? 2 : 0);
    Tree other = box.tree;
    if (seed % 4 != 0) other.places = {{0, {}, other.root}};
    Refined shared = box.problem(box.tree), alone = box.problem(other);
    for (Refined *problem : {&shared, &alone}) {
      RandomMesh same = box.random;
      open_some_sides(same, *problem);
      if (seed % 5 == 0) add_special_cells(same, *problem);
    }
    const double tau = box.random.tau(alone, 5);
    shared.set_option("threads", seed % 2 == 0 ? "3" : "1");
    evolve_on_ranks(shared, 1 + box.random.up_to(3), box.random.dice, tau);
    const auto expected = evolved(alone, tau).pressures();
    for (const auto &[cell, pressure] : shared.pressures()) ASSERT_EQ(pressure, expected.at(cell));
  });
}

// The offset moves within a cell, on to other cells, and through 0.
TEST(Shear, AMovingOffsetGivesTheBitsOfANewMesh) {
  for_seeds(20, [](unsigned seed) {
    ShearedBox box(seed, 0);
    Refined moving = box.problem(box.tree), renewed = moving;
    const double tau = box.random.tau(moving, 3);
    const std::array offsets{0.0, 0.01, 0.02, 0.9, 0.0, -0.3, 1.7, 40.1};
    for (const double offset : offsets) {
      renewed.shear = offset;
      Mesh(renewed).evolve(tau);
    }
    on_ranks(2, [&](const Rank &rank) {
      const Mesh mesh(moving, [&](size_t n) { return static_cast<int>(n % 2) == rank.number; });
      rank.attach(mesh);
      for (const double offset : offsets) {
        check(rklc_mesh_set_shear(mesh, offset));
        mesh.evolve(tau);
      }
    });
    EXPECT_EQ(moving.temperature(), renewed.temperature());
  });
}

}  // namespace
}  // namespace support
