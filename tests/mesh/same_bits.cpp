// The answer does not depend on how the cells are cut into blocks on one level, nor on the ranks,
// the threads, the order of adding, or the meshes that came before.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "random_mesh.h"
#include "thread_ranks.h"

namespace support {
namespace {

// The values of one block that covers the root grid, in the order of a tree's blocks.
Field in_order_of(const Tree &tree, const Case &whole, const Field &values) {
  Field ordered;
  for (const Place &p : tree.places) {
    for (size_t n = 0; n < p.size(); ++n) ordered.push_back(values[whole.offset(p.cell(n))]);
  }
  return ordered;
}

TEST(SameBits, OneLevelIsOneBlock) {
  for_seeds(150, [](unsigned seed) {
    RandomMesh random(seed);
    Refined cut = random.problem(random.tree(0));
    open_some_sides(random, cut);
    Case whole = random.problem(Tree(random.ndim, cut.tree.root, 100)).blocks[0];
    whole.sides = cut.blocks[0].sides;
    const double tau = random.tau(cut, 8);
    EXPECT_EQ(evolved(cut, tau).temperature(),
              in_order_of(cut.tree, whole, evolved(whole, tau).temperature()));
  });
}

TEST(SameBits, OnAnyRanksAndThreadsInAnyOrder) {
  for_seeds(60, [](unsigned seed) {
    RandomMesh random(seed);
    Refined shared = random.problem(random.tree(5));
    open_some_sides(random, shared);
    if (seed % 2 == 0) add_special_cells(random, shared);
    const double tau = random.tau(shared, 5);
    Refined alone = shared;
    const Mesh reference(alone);
    reference.evolve(tau);

    const int ranks = 1 + random.up_to(4);
    shared.set_option("threads", ranks > 2 ? "1" : "3");
    std::vector<size_t> order(shared.blocks.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random.dice);
    std::vector<int> owner(order.size());
    for (int &rank : owner) rank = std::max(random.up_to(ranks - 1), ranks == 4 ? 1 : 0);
    on_ranks(ranks, [&](const Rank &rank) {
      Mesh mesh(shared, [](size_t) { return false; });
      rank.attach(mesh);
      for (const size_t n : order) {
        if (owner[n] == rank.number) mesh.add(n);
      }
      mesh.evolve(tau);
      for (const char *name :
           {"stages", "held_energy", "dt_p", "t_min", "repaired_cells", "boundary_energy"})
        EXPECT_EQ(mesh.stat(name), reference.stat(name)) << name << ", seed " << seed;
    });
    EXPECT_EQ(shared.temperature(), alone.temperature());
  });
}

// A rank's one block sends its shell while it computes its core.
TEST(SameBits, WithOneBlockARank) {
  for_seeds(24, [](unsigned seed) {
    RandomMesh random(seed);
    // The wide blocks in two dimensions also take their stages in groups.
    const int block = random.ndim == 2 && seed % 3 == 0 ? 104 : 10;
    const Index root{block == 10 ? 5 + random.up_to(10) : block, 2 * block - 1, 2 * block};
    Tree tree(random.ndim, root, block);
    tree.periodic = random.tree(0).periodic;
    Refined shared = random.problem(tree);
    open_some_sides(random, shared);
    // Unchecked stages have no jump limiter, and so leave out the halo's corners.
    if (seed % 2 == 1) shared.set_option("bounds", "off");
    const double tau = random.tau(shared, seed % 2 == 1 ? 1 : 3);
    const Refined alone = evolved(shared, tau);
    shared.set_option("threads", seed % 4 == 0 ? "2" : "1");
    on_ranks(static_cast<int>(tree.places.size()), [&](const Rank &rank) {
      const Mesh mesh(shared, [&](size_t n) { return static_cast<int>(n) == rank.number; });
      rank.attach(mesh);
      mesh.evolve(tau);
    });
    EXPECT_EQ(shared.temperature(), alone.temperature());
  });
}

// Blocks are refined, cut, joined again and moved between ranks, while the others stay as they are.
TEST(SameBits, AfterRegriddingAsOnANewMesh) {
  for_seeds(40, [](unsigned seed) {
    RandomMesh random(seed);
    std::vector<Tree> trees{random.tree(3)};
    for (int n = 0; n < 2; ++n) {
      trees.push_back(trees.back());
      trees.back().refine_at_random(random.dice);
      trees.back().cut_at_random(random.dice, 2);
    }
    const Refined last = random.problem(trees[2]);
    Refined expected = random.problem(trees[1]);
    const double tau = random.tau(last, 4);
    Mesh(expected).evolve(tau);

    // All blocks that there ever are, and when. Those of the last mesh come first.
    const std::vector<const Tree *> history{&trees[0], &trees[1], &trees[2], &trees[1]};
    const auto holds = [](const Tree &tree, const Place &p) {
      return std::any_of(tree.places.begin(), tree.places.end(), [&](const Place &q) {
        return p.level == q.level && p.first == q.first && p.cells == q.cells;
      });
    };
    Tree all = trees[1];
    for (const Tree &tree : trees) {
      for (const Place &place : tree.places) {
        if (!holds(all, place)) all.places.push_back(place);
      }
    }
    Refined problem = random.problem(all);
    const int ranks = 1 + random.up_to(2);
    on_ranks(ranks, [&](const Rank &rank) {
      Mesh mesh(problem, [](size_t) { return false; });
      mesh.solvers.resize(all.places.size());
      rank.attach(mesh);
      for (size_t step = 0; step < history.size(); ++step) {
        for (size_t n = 0; n < all.places.size(); ++n) {
          const auto owner = static_cast<int>((n + (n % 7 == 0 ? step : 0)) % ranks);
          if (!holds(*history[step], all.places[n]) || owner != rank.number) {
            mesh.solvers[n].reset();
          } else if (!mesh.solvers[n]) {
            mesh.add(n);
          }
        }
        mesh.dt();
      }
      mesh.evolve(tau);
    });
    problem.blocks.erase(problem.blocks.begin() + expected.blocks.size(), problem.blocks.end());
    EXPECT_EQ(problem.temperature(), expected.temperature());
  });
}

}  // namespace
}  // namespace support
