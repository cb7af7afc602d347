// Where the blocks of a mesh lie. Every process keeps a tile for each block of every process, under
// the same number, and can find the tiles in any region in logarithmic time.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "grid/patch.h"
#include "parallel/mesh/region.h"
#include "parallel/mesh/shear.h"

namespace rklc::amr {

// How messages name a block.
using BlockName = decltype(Patch::name);
BlockName block_name(int ndim, int level, const GlobalIndex &first_cell);

// The arrays of a block that other blocks read. One array for each side follows kFirstSide.
enum TileArray { kCellValues, kCellOpenness, kFirstSide, kTileArrays = kFirstSide + 6 };

struct Tile {
  // Of the exchange under way: the block's own arrays, or those in which its messages arrive.
  std::array<const double *, kTileArrays> arrays{};
  Patch *patch = nullptr;  // null unless the block is on this process

  int number = 0, owner = 0, level = 0;
  Region region;
  GlobalIndex named{};        // see Leaf::named
  std::vector<double> faces;  // the used axes, one after another

  BlockName name(int ndim) const { return block_name(ndim, level, named); }

  const double *faces_of(int axis) const {
    const double *first = faces.data();
    for (int d = 0; d < axis; ++d) first += region.extent(d) + 1;
    return first;
  }
};

// A tile as it is seen from somewhere: beyond a periodic side, it lies in a copy of the domain.
struct Neighbour {
  Tile *tile;
  int level;
  Region region;

  bool shifted(int axis) const { return region.begin[axis] != tile->region.begin[axis]; }
  bool has_face(int axis, long long index) const {
    return index >= region.begin[axis] && index <= region.end[axis];
  }
  double face(int axis, long long index) const {
    return tile->faces_of(axis)[index - region.begin[axis]];
  }
  bool overlaps(const RootGrid &root, int their_level, const Region &cells) const {
    return !root.at_level(level, their_level, region).overlap(cells).empty();
  }
};

class Tiling {
 public:
  explicit Tiling(const RootGrid &root_grid) : root(root_grid) {}

  void clear();
  // Takes a number that is free, and the same one on all processes that make the same calls.
  Tile &add();
  void remove(int number);
  Tile &operator[](int number) const { return *tiles_[number]; }
  size_t size() const { return tiles_.size() - free_.size(); }
  size_t numbers() const { return tiles_.size(); }  // all are below this

  // Makes the tiles that have been added and filled in findable.
  void index();

  // The tiles that overlap a region, or whose rim does. Their order depends on their places alone.
  void find(int level, const Region &region, std::vector<Neighbour> &found) const;

  bool on_sheared_side(const Tile &tile, int side) const {
    return sheared &&
           tile.region.beyond(0, side) == (side == 0 ? -1 : root.cells_at(tile.level, 0));
  }

  const RootGrid root;
  // Only the plans of halos and faces heed a shear. All else takes the first axis as periodic.
  bool sheared = false;
  Shear shear;
  int coarsest = 0, finest = 0;
  std::array<Range, 3> coordinates;  // of all faces

 private:
  // In units of root cells, which is exact.
  struct Bounds {
    std::array<double, 3> low, high;
  };
  struct Entry {
    Bounds bounds;
    Tile *tile;
  };

  Bounds bounds_of(int level, const Region &region) const;
  void split(size_t node, std::span<Entry> entries);
  void search(size_t node, std::span<const Entry> entries, const Bounds &bounds,
              std::vector<Neighbour> &found) const;

  std::vector<std::unique_ptr<Tile>> tiles_;
  std::vector<int> free_;

  // A binary tree of bounding boxes. Node n halves its entries between nodes 2n + 1 and 2n + 2.
  std::vector<Entry> entries_;
  std::vector<Bounds> nodes_;
};

// The width of the cells with this index along an axis, from the tiles round them. If no tile has
// cells of that level there, finer cells are joined or else a coarser one is cut evenly.
double cell_width(std::span<const Neighbour> tiles, int level, int axis, long long index);

}  // namespace rklc::amr
