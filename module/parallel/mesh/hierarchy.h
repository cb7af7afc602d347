// Which of the host's blocks lie over which. A patch is a block that finer ones may lie over; the
// cells under those are covered. Only a mesh with a patch on some process keeps a hierarchy.
#pragma once

#include "parallel/collective.h"
#include "parallel/mesh/tiling.h"
#include "parallel/transport.h"

namespace rklc::amr {

struct Placed {
  int level;
  Region region;
  bool is_patch;
};

// Cells of a patch that a block of the next finer level covers.
struct Overlay {
  const Tile *coarse, *fine;
  Region cells;  // at the coarse level
};

class Hierarchy {
 public:
  // Collective. Throws on all processes unless the blocks are nested.
  Hierarchy(const RootGrid &root, const Transport &transport, Collective &all,
            std::span<const Placed> own);

  bool has_patches() const;

  // The position of one of this process's tiles in the list that it gave.
  size_t position(const Tile &tile) const { return tile.number - first_own_; }

  // Those of which either block is on this process. Any two processes have them in the same order.
  std::span<const Overlay> overlays() const { return overlays_; }

  // The cells of one of this process's blocks, and of its halo, that the next finer level covers.
  std::vector<Box> finer_cells_round(size_t position) const;

 private:
  void read_places(const std::vector<double> &places, std::span<const int> counts, int rank);
  void check_nesting(const Tile &tile, std::span<const Neighbour> others) const;
  void find_overlays(size_t own_count);

  Tiling tiling_;  // its tiles have no faces, and may overlap
  std::vector<bool> is_patch_;
  size_t first_own_ = 0;
  std::vector<Overlay> overlays_;
};

}  // namespace rklc::amr
