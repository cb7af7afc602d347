// The blocks of a mesh as they come and go: this process's leaves, the tiles of all, and the
// channels between processes.
//
// Adding and removing only take note. connect() then tells all processes what has changed, and
// plans anew for just those leaves that are new or have lost a tile that they read.
#pragma once

#include "parallel/collective.h"
#include "parallel/mesh/channel.h"
#include "parallel/mesh/leaf.h"

namespace rklc::amr {

class Forest {
 public:
  explicit Forest(const RootGrid &root) : tiling_(root) {}

  const RootGrid &root() const { return tiling_.root; }

  // The leaf is borrowed until it is removed.
  void add(Leaf &leaf);
  void remove(Leaf &leaf) noexcept;

  // It takes effect at the next connect(). 0 leaves the first axis plainly periodic.
  void set_shear(double offset);
  bool sheared() const { return tiling_.sheared; }
  const Shear &shear() const { return tiling_.shear; }

  // Makes the next connect() start from nothing.
  void forget() noexcept { known_ = false; }

  // Collective. Throws on all processes unless the blocks form a mesh. Returns whether the list of
  // leaves may have changed. If any process has set `postponed` to 1, it only tells all of them so.
  bool connect(Collective &all, double &postponed);

  // After connect(): in an order that depends on their places alone.
  std::span<Leaf *const> leaves() const { return leaves_; }
  bool matches_faces() const {
    return matches_all_ || sheared() || tiling_.coarsest != tiling_.finest;
  }
  bool matches_all_faces() const { return matches_all_; }          // those within a level too
  unsigned prescribed_sides() const { return prescribed_sides_; }  // as in Filling

  // Whether an interpolation finds the same widths of cells, whichever tiles it takes them from.
  bool interpolates_alike() const { return interpolates_alike_; }

  Transport transport;
  Channel halo_channel{false}, face_channel{true};

 private:
  // What all processes must agree on before each task.
  struct Status;

  Status agree_on_status(Collective &all) const;
  void restart();
  void sort_leaves();
  std::vector<double> list_changes() const;
  void apply_changes(const std::vector<double> &changes, std::span<const int> counts);
  void check_leaves();
  bool slide();
  void plan_leaves(bool matches_all, bool slid);
  void open_channels(Collective &all);

  Tiling tiling_;
  std::vector<Leaf *> leaves_;  // until connect(), null where one has been removed
  size_t sorted_ = 0;           // the leaves after these are new
  std::vector<int> removed_;    // the numbers of tiles; it has room for all of this process
  std::vector<Leaf *> stale_;   // those that need new plans
  bool known_ = false, changed_ = false;
  bool exact_ = true, matches_all_ = false, interpolates_alike_ = false;
  unsigned prescribed_sides_ = 0;
  double offset_ = 0;
  ShearedSides sheared_sides_;
};

}  // namespace rklc::amr
