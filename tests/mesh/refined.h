// A conduction problem on a refined mesh, and the driver that runs it through the C ABI.
#pragma once

#include <memory>

#include "support/solver.h"
#include "tree.h"

namespace support {

// The coordinate along an axis at a share of the domain.
using Mapping = std::function<double(int axis, double share)>;
inline double unit_mapping(int /*axis*/, double share) { return share; }

struct Refined {
  // Makes a Case for each block, and lets describe() fill it in. Give all blocks the domain's
  // sides.
  Refined(Tree its_tree, int geometry, const Mapping &mapping,
          const std::function<void(Case &)> &describe);

  // Block after block.
  Field temperature() const;
  Field sample(const Profile &profile) const;
  Field volumes() const;
  double energy() const;

  // The pressure of each cell, by its level and its indices at that level.
  std::map<std::pair<int, Index>, double> pressures() const;

  void set_option(const std::string &name, const std::string &value);

  Tree tree;
  std::vector<Case> blocks;
  double shear = 0;  // the offset

  // What a Case cannot say. It is called on each solver, with the number of its block.
  std::function<void(rklc_solver *, size_t)> configure;
};

// A mesh of some of a problem's blocks. It borrows the problem.
class Mesh {
 public:
  explicit Mesh(Refined &problem) : Mesh(problem, [](size_t) { return true; }) {}
  Mesh(Refined &problem, const std::function<bool(size_t)> &holds);

  operator rklc_mesh *() const { return handle_.get(); }

  void add(size_t n);
  double dt() const;
  double stat(const char *name) const;
  // Reaches the duration in equal advances.
  void evolve(double duration, int steps = 1) const;

  std::vector<std::unique_ptr<Solver>> solvers;  // for each block of the problem, if it is here

 private:
  Refined &problem_;
  std::unique_ptr<rklc_mesh, void (*)(rklc_mesh *)> handle_{nullptr, rklc_mesh_destroy};
};

Refined evolved(Refined problem, double duration, int steps = 1);

// Says how an advance of a closed system left the starting range of temperatures or changed the
// energy by more than 1e-12. Empty if it did neither.
std::string broken_guarantee(const Refined &before, const Refined &after);

// The mean of |a - b| over the volume.
double mean_difference(const Refined &problem, const Field &a, const Field &b);

// Makes each side of a block a wall at the temperature of a profile, which is borrowed.
void set_walls(rklc_solver *s, const Profile &profile);

}  // namespace support
