// A solver as a leaf of a mesh.
#pragma once

#include "parallel/mesh/leaf.h"
#include "solver/solver.h"

namespace rklc {

class JoinedBlocks;

struct Member : amr::Leaf {
  Member(Solver &its_solver, const amr::RootGrid &root, int its_level,
         const amr::Region &its_region)
      : Leaf(its_solver.block.patch, root, its_level, its_region), solver(its_solver) {}

  // The host adds leaves and patches. The mesh adds the pieces of patches: see pieces.h.
  enum class Role { leaf, patch, piece };

  Solver &solver;
  Role role = Role::leaf;
  JoinedBlocks *joined = nullptr;  // which stands in for it
  size_t seat = 0;                 // among the members of that
  bool in_forest = false;
  bool found_no_partner = false;
  long long alone_since = 0;  // in advances of the mesh
};

}  // namespace rklc
