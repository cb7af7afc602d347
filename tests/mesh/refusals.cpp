// What is not a mesh is refused on every rank, by name, and nothing is lost.
#include <gtest/gtest.h>

#include <cmath>

#include "refined.h"
#include "thread_ranks.h"

namespace support {
namespace {

Refined warm_slope(const Tree &tree) {
  return {tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) {
            c.set_temperature([](const Point &x) { return 1 + x[0] * x[0] + x[1]; });
          }};
}

void expect_refusal(int status, int code, const std::vector<std::string> &words) {
  const std::string message = rklc_last_error();
  EXPECT_EQ(status, code) << message;
  for (const std::string &word : words)
    EXPECT_NE(message.find(word), std::string::npos) << message << "\nlacks: " << word;
}

// On three ranks, of which the first has no block.
void expect_failed_advance(Refined problem, int code, const std::vector<std::string> &words) {
  const Refined before = problem;
  on_ranks(3, [&](const Rank &rank) {
    const Mesh mesh(problem, [&](size_t n) { return static_cast<int>(1 + n % 2) == rank.number; });
    rank.attach(mesh);
    for (int attempt = 0; attempt < 2; ++attempt)
      expect_refusal(rklc_mesh_advance(mesh, 0, 0.01), code, words);
  });
  for (size_t n = 0; n < before.blocks.size(); ++n)
    EXPECT_EQ(problem.blocks[n].pressure, before.blocks[n].pressure);
}

const Tree kFourBlocks(2, {8, 8, 1}, 4);

TEST(Refusals, AGap) {
  Tree tree = kFourBlocks;
  tree.places[3].cells[0] = 3;
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP,
                        {"gap beside block (level 0, first cell 4, ", "cell (7, 4) of level 0"});
  tree.places.clear();
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP, {"no blocks"});
}

TEST(Refusals, AnOverlap) {
  Tree tree = kFourBlocks;
  tree.places.push_back({3, {40, 8, 0}, {2, 2, 1}});
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP,
                        {"overlaps", "(level 3, first cell 40, 8)", "(level 0, first cell 4, 0)"});
  tree.places.back() = tree.places[2];
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP,
                        {"overlaps block (level 0, first cell 0, 4)"});
}

TEST(Refusals, AJumpOfTwoLevels) {
  Tree tree(1, {8, 1, 1}, 4);
  tree.places[1] = {2, {16, 0, 0}, {16, 1, 1}};
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP,
                        {"one level", "(level 0, first cell 0)", "(level 2, first cell 16)"});
  tree.places = {{0, {0, 0, 0}, {3, 1, 1}}, {1, {6, 0, 0}, {2, 1, 1}}, tree.places[1]};
  evolved(warm_slope(tree), 0.01);
  tree.periodic[0] = 1;
  expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP, {"one level"});
}

TEST(Refusals, PatchesThatAreNotNested) {
  const auto expect_refused = [](const std::vector<Place> &finer,
                                 const std::vector<std::string> &words) {
    Tree tree = kFourBlocks;
    tree.overlaps = true;
    tree.places.insert(tree.places.end(), finer.begin(), finer.end());
    expect_failed_advance(warm_slope(tree), RKLC_ERROR_SETUP, words);
  };
  const Place middle{1, {4, 4, 0}, {8, 8, 1}};
  const std::string name = "(level 1, first cell 4, 4)";
  expect_refused({middle, {1, {10, 6, 0}, {4, 2, 1}}},
                 {"overlaps", name, "(level 1, first cell 10, 6)"});
  expect_refused({{1, {4, 4, 0}, {8, 7, 1}}}, {"cuts a coarse cell", name, "axis 1"});
  expect_refused({{1, {3, 4, 0}, {8, 8, 1}}}, {"cuts a coarse cell", "first cell 3, 4", "axis 0"});
  expect_refused({{2, {8, 8, 0}, {8, 8, 1}}}, {"not nested", "(level 2, first cell 8, 8)"});
  expect_refused({middle, {2, {20, 12, 0}, {8, 4, 1}}},
                 {"not nested", "(level 2, first cell 20, 12)", "16 of its"});
  expect_refused(
      {middle, {2, {20, 10, 0}, {4, 4, 1}}},
      {"nested at least one cell", "(level 2, first cell 20, 10)", "(level 0, first cell 4, 0)"});
}

TEST(Refusals, ErrorsNameThePatchAndNotItsPieces) {
  Tree tree(2, {8, 8, 1}, 8);
  tree.overlaps = true;
  tree.places.push_back({1, {4, 4, 0}, {4, 4, 1}});
  Refined problem = warm_slope(tree);
  problem.blocks[0].density[6 * 8 + 5] = -1;
  expect_failed_advance(problem, RKLC_ERROR_DATA,
                        {"block (level 0, first cell 0, 0)", "cell (5, 6, 0)"});
  problem = warm_slope(tree);
  problem.blocks[0].faces[1][4] += 0.01;
  expect_failed_advance(problem, RKLC_ERROR_SETUP,
                        {"x2_faces[4] of block (level 0, first cell 0, 0)"});
  tree.places[1] = {1, {0, 0, 0}, {16, 16, 1}};
  problem = warm_slope(tree);
  problem.configure = [](rklc_solver *s, size_t n) {
    if (n == 0) check(rklc_unbind(s, RKLC_PRESSURE));
  };
  expect_failed_advance(problem, RKLC_ERROR_SETUP,
                        {"block (level 0, first cell 0, 0)", "no energy"});
}

TEST(Refusals, APatchOverALeaf) {
  Tree tree(1, {8, 1, 1}, 8);
  tree.places.push_back({1, {4, 0, 0}, {4, 1, 1}});
  Refined problem = warm_slope(tree);
  Mesh mesh(problem, [](size_t n) { return n == 0; });
  problem.tree.overlaps = true;
  mesh.add(1);
  expect_refusal(rklc_mesh_advance(mesh, 0, 0.01), RKLC_ERROR_SETUP,
                 {"as a leaf", "(level 0, first cell 0)"});
  mesh.add(0);
  mesh.evolve(0.01);
}

TEST(Refusals, AShearThatCannotBeServed) {
  Tree tree(2, {8, 8, 1}, 4, true);
  Refined uneven(
      tree, RKLC_CARTESIAN, [](int, double u) { return u + 0.1 * u * u; }, [](Case &) {});
  uneven.shear = 0.3;
  expect_failed_advance(uneven, RKLC_ERROR_SETUP, {"x2_faces[1] of block (level 0", "even cells"});
  Refined problem = warm_slope(Tree(tree).refine([](const Point &x, int) { return x[0] > 0.5; }));
  problem.shear = 0.3;
  expect_failed_advance(problem, RKLC_ERROR_SETUP,
                        {"sheared sides", "one level", "(level 1, first cell"});

  problem = warm_slope(tree);
  on_ranks(2, [&](const Rank &rank) {
    const Mesh mesh(problem, [&](size_t n) { return static_cast<int>(n % 2) == rank.number; });
    rank.attach(mesh);
    expect_refusal(rklc_mesh_set_shear(mesh, NAN), RKLC_ERROR_ARGUMENT, {"offset is nan"});
    check(rklc_mesh_set_shear(mesh, 0.1 * rank.number));
    expect_refusal(rklc_mesh_advance(mesh, 0, 0.01), RKLC_ERROR_SETUP,
                   {"offset differs between ranks"});
  });
  Refined thin = warm_slope(Tree(2, {1, 8, 1}, 8, true));
  expect_refusal(rklc_mesh_set_shear(Mesh(thin), 0.1), RKLC_ERROR_SETUP, {"one cell along axis 0"});
  for (const int axis : {0, 1}) {
    problem.tree.periodic = {axis, 1 - axis, 0};
    expect_refusal(rklc_mesh_set_shear(Mesh(problem), 0.1), RKLC_ERROR_SETUP,
                   {"not periodic along axis " + std::to_string(axis)});
  }
}

TEST(Refusals, FacesThatContradictThePlace) {
  Refined swapped = warm_slope(kFourBlocks);
  std::swap(swapped.tree.places[0], swapped.tree.places[1]);
  expect_failed_advance(swapped, RKLC_ERROR_SETUP, {"x1_faces[", "one face"});
  Refined bent = warm_slope(refined_patch(2, 12, false));
  bent.blocks[4].faces[1][2] += 1e-4;
  expect_failed_advance(bent, RKLC_ERROR_SETUP,
                        {"x2_faces[2] of block (level 1, first cell 8, 8)"});
}

TEST(Refusals, ABadCellIsNamedByItsGlobalIndices) {
  Refined problem = warm_slope(refined_patch(2, 12, false));
  problem.blocks[4].density[problem.blocks[4].offset({1, 2, 0})] = -1;
  expect_failed_advance(problem, RKLC_ERROR_DATA,
                        {"block (level 1, first cell 8, 8)", "density", "(9, 10, 0)"});
}

TEST(Refusals, SettingsThatDoNotFit) {
  Refined problem = warm_slope(kFourBlocks);
  problem.blocks[1].options["transverse"] = "mc";
  expect_failed_advance(problem, RKLC_ERROR_SETUP, {"transverse differs"});
  problem = warm_slope(kFourBlocks);
  problem.blocks[0].set_periodic();
  expect_failed_advance(problem, RKLC_ERROR_SETUP,
                        {"(level 0, first cell 0, 0)", "RKLC_PERIODIC", "rklc_mesh_create"});
  on_ranks(2, [](const Rank &rank) {
    Refined own = warm_slope(Tree(1, {4 + rank.number, 1, 1}, 8));
    const Mesh mesh(own);
    rank.attach(mesh);
    expect_refusal(rklc_mesh_advance(mesh, 0, 1), RKLC_ERROR_SETUP, {"root_cells differs"});
  });
}

TEST(Refusals, BadArguments) {
  const ptrdiff_t none[3] = {8, 0, 0}, origin[3] = {}, outside[3] = {0, 13, 0};
  rklc_mesh *m = nullptr;
  expect_refusal(rklc_mesh_create(4, none, nullptr, &m), RKLC_ERROR_ARGUMENT, {"ndim is 4"});
  expect_refusal(rklc_mesh_create(2, none, nullptr, &m), RKLC_ERROR_ARGUMENT, {"root_cells[1]"});
  expect_refusal(rklc_mesh_create(2, nullptr, nullptr, &m), RKLC_ERROR_ARGUMENT, {"root_cells"});
  expect_refusal(rklc_mesh_advance(m, 0, 1), RKLC_ERROR_ARGUMENT, {"NULL"});
  rklc_mesh_destroy(m);

  Refined problem = warm_slope(kFourBlocks);
  const Mesh mesh(problem);
  const Solver loose(problem.blocks[0]);
  const Solver &member = *mesh.solvers[0];
  expect_refusal(rklc_mesh_add(mesh, loose, -1, origin), RKLC_ERROR_ARGUMENT, {"level is -1"});
  expect_refusal(rklc_mesh_add(mesh, loose, 64, origin), RKLC_ERROR_ARGUMENT, {"level is 64"});
  expect_refusal(rklc_mesh_add(mesh, loose, 1, outside), RKLC_ERROR_ARGUMENT, {"first_cell[1]"});
  expect_refusal(rklc_mesh_add(mesh, member, 0, origin), RKLC_ERROR_SETUP, {"already in this"});
  expect_refusal(rklc_mesh_remove(mesh, loose), RKLC_ERROR_ARGUMENT, {"in no mesh"});
  expect_refusal(rklc_advance(member, 0, 1), RKLC_ERROR_SETUP, {"rklc_mesh_advance"});
  expect_refusal(rklc_mesh_advance(mesh, 0, NAN), RKLC_ERROR_ARGUMENT, {"tau"});
  mesh.evolve(0.01);
}

TEST(Refusals, ACallbackCannotChangeTheMesh) {
  Refined problem = warm_slope(kFourBlocks);
  const Mesh mesh(problem);
  const Profile meddling = [&](const Point &) {
    EXPECT_EQ(rklc_mesh_remove(mesh, *mesh.solvers[1]), RKLC_ERROR_SETUP);
    EXPECT_EQ(rklc_unbind(*mesh.solvers[1], RKLC_DENSITY), RKLC_ERROR_SETUP);
    EXPECT_EQ(rklc_mesh_advance(mesh, 0, 1), RKLC_ERROR_SETUP);
    return 1.0;
  };
  set_walls(*mesh.solvers[0], meddling);
  mesh.evolve(1e-3);
}

TEST(Refusals, AHaloCopiedFromAnotherLevel) {
  Refined problem = warm_slope(refined_patch(2, 12, false));
  const Solver coarse(problem.blocks[3]), fine(problem.blocks[4]);
  check(rklc_set_boundary(coarse, 0, 1, RKLC_NEIGHBOUR));
  check(rklc_set_boundary(fine, 0, 0, RKLC_NEIGHBOUR));
  const std::array<rklc_solver *, 2> both{coarse, fine};
  for (rklc_solver *s : both) check(rklc_begin(s, RKLC_TASK_ADVANCE, 0, 0.01));
  for (int request = RKLC_REQUEST_DONE; request != RKLC_REQUEST_HALO;) {
    if (request != RKLC_REQUEST_DONE) check(rklc_reduce_blocks(both.data(), 2));
    for (rklc_solver *s : both) check(rklc_next(s, &request));
  }
  expect_refusal(rklc_copy_halo(coarse, 1, fine), RKLC_ERROR_ARGUMENT, {"level", "rklc_mesh_add"});
}

TEST(Lifetimes, ADestroyedBlockLeavesAGapThatCanBeMended) {
  Refined problem = warm_slope(refined_patch(2, 12, true));
  const Field expected = evolved(problem, 0.01).temperature();
  Mesh mesh(problem);
  mesh.dt();
  mesh.solvers[4].reset();
  expect_refusal(rklc_mesh_advance(mesh, 0, 0.01), RKLC_ERROR_SETUP, {"gap"});
  mesh.add(4);
  mesh.evolve(0.01);
  EXPECT_EQ(problem.temperature(), expected);
}

TEST(Lifetimes, ABlockThatLeavesHasItsOwnBoundariesAgain) {
  Refined problem = warm_slope(refined_patch(2, 12, true));
  problem.blocks[1].sides[0][1] = {RKLC_TEMPERATURE, 3};
  const Case removed = evolved(problem.blocks[1], 0.01),
             orphaned = evolved(problem.blocks[4], 0.01);
  std::unique_ptr<Solver> survivor;
  {
    Mesh mesh(problem);
    mesh.dt();
    check(rklc_mesh_remove(mesh, *mesh.solvers[1]));
    mesh.solvers[1]->evolve(0.01);
    survivor = std::move(mesh.solvers[4]);
  }
  survivor->evolve(0.01);
  EXPECT_EQ(problem.blocks[1].pressure, removed.pressure);
  EXPECT_EQ(problem.blocks[4].pressure, orphaned.pressure);
}

}  // namespace
}  // namespace support
