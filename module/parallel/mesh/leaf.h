// A block of this process as a mesh holds it: its place, and how it reads its neighbours.
#pragma once

#include "parallel/mesh/checks.h"
#include "parallel/mesh/face_plan.h"
#include "parallel/mesh/halo_plan.h"
#include "parallel/mesh/sheared_faces.h"

namespace rklc::amr {

struct Leaf {
  // Gives the patch its name, and joins its sides to what lies beyond them, until it is destroyed.
  Leaf(Patch &its_patch, const RootGrid &root, int its_level, const Region &its_region);
  Leaf(const Leaf &) = delete;
  Leaf &operator=(const Leaf &) = delete;
  ~Leaf();

  // A block that spans a periodic axis wraps round by itself, unless that axis is sheared.
  void join_sides(const RootGrid &root, bool sheared);

  // For a part of one of the host's blocks: messages then name that block.
  void take_name(const Leaf &block) {
    named = block.named;
    patch.name = block.patch.name;
  }

  // Fills the halo on the sides that no other block lies beyond.
  void fill_own_sides(Quantity quantity, double *array) const;

  Patch &patch;
  const int level;
  const Region region;
  GlobalIndex named = region.begin;  // the first cell of the host's block
  bool has_own_sides = false;

  size_t position = 0;   // in the forest's list
  Tile *tile = nullptr;  // null until the other processes have heard of it

  // These hold until one of the tiles in `used` is removed.
  std::vector<Neighbour> near;  // the tiles that overlap its halo, its own among them
  std::vector<int> used;
  HaloPlan halo;
  FacePlan faces;
  std::vector<ShearedFaces> sheared_sides;
  Agreement agreement;
  bool reads_messages = false;  // its halo needs the cells of another process
};

}  // namespace rklc::amr
