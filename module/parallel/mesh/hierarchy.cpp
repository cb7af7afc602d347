#include "parallel/mesh/hierarchy.h"

#include <tuple>

#include "parallel/mesh/gather.h"

namespace rklc::amr {
namespace {

std::vector<double> list_places(std::span<const Placed> own) {
  std::vector<double> places;
  for (const auto &[level, region, is_patch] : own) {
    places.insert(places.end(), {static_cast<double>(level), is_patch ? 1.0 : 0.0});
    for (const GlobalIndex &corner : {region.begin, region.end}) {
      for (const long long index : corner) places.push_back(static_cast<double>(index));
    }
  }
  return places;
}

}  // namespace

Hierarchy::Hierarchy(const RootGrid &root, const Transport &transport, Collective &all,
                     std::span<const Placed> own)
    : tiling_(root) {
  std::vector<double> places;
  all.attempt("", [&] { places = list_places(own); });
  const Gathered lists = gather_lists(transport, all, std::move(places));
  all.attempt("", [&] {
    read_places(lists.values, lists.counts, transport.rank());
    find_overlays(own.size());
  });
  reduce_now(all);
}

bool Hierarchy::has_patches() const {
  return std::find(is_patch_.begin(), is_patch_.end(), true) != is_patch_.end();
}

void Hierarchy::read_places(const std::vector<double> &places, std::span<const int> counts,
                            int rank) {
  const double *next = places.data();
  const auto read = [&] { return static_cast<long long>(*next++); };
  for (int owner = 0; owner < static_cast<int>(counts.size()); ++owner) {
    if (owner == rank) first_own_ = tiling_.size();
    const double *const end = next + counts[owner];
    while (next < end) {
      Tile &tile = tiling_.add();
      tile.owner = owner;
      tile.level = static_cast<int>(read());
      is_patch_.push_back(read() != 0);
      for (long long &index : tile.region.begin) index = read();
      for (long long &index : tile.region.end) index = read();
      tile.named = tile.region.begin;
    }
  }
  tiling_.index();
}

// A block lies either over nothing, or wholly over whole cells of patches of the next coarser
// level. That it keeps a cell away from their edge is checked among the leaves.
void Hierarchy::check_nesting(const Tile &tile, std::span<const Neighbour> others) const {
  const RootGrid &root = tiling_.root;
  const BlockName name = tile.name(root.ndim);
  const Tile *under = nullptr;
  for (const Neighbour &other : others) {
    if (other.tile == &tile || other.level > tile.level) continue;
    if (other.level == tile.level) {
      throw Error(RKLC_ERROR_SETUP,
                  "%s overlaps %s; patches of one level must not overlap, so remove a patch "
                  "before it is replaced",
                  name.data(), other.tile->name(root.ndim).data());
    }
    under = other.tile;
    if (is_patch_[under->number]) continue;
    throw Error(RKLC_ERROR_SETUP,
                "%s overlaps %s, which was added as a leaf; add a block with rklc_mesh_add_patch "
                "if finer ones lie over it",
                name.data(), under->name(root.ndim).data());
  }
  if (under == nullptr) return;
  for (int d = 0; d < root.ndim; ++d) {
    if (tile.region.begin[d] % 2 == 0 && tile.region.extent(d) % 2 == 0) continue;
    throw Error(RKLC_ERROR_SETUP,
                "%s cuts a coarse cell: along axis %d it has %lld cells from cell %lld, and over a "
                "patch both numbers must be even",
                name.data(), d, tile.region.extent(d), tile.region.begin[d]);
  }
  const Region parents = root.at_level(tile.level, tile.level - 1, tile.region);
  long long bare = parents.count();
  for (const Neighbour &other : others) {
    if (other.level == tile.level - 1) bare -= parents.overlap(other.region).count();
  }
  if (bare <= 0) return;
  throw Error(RKLC_ERROR_SETUP,
              "%s is not nested: it lies over %s, but %lld of its cells have no patch of level %d "
              "under them. Each level must halve the cells of the one under it",
              name.data(), under->name(root.ndim).data(), bare << root.ndim, tile.level - 1);
}

void Hierarchy::find_overlays(size_t own_count) {
  std::vector<Neighbour> others;
  for (size_t n = 0; n < own_count; ++n) {
    const Tile &tile = tiling_[static_cast<int>(first_own_ + n)];
    tiling_.find(tile.level, tile.region, others);
    check_nesting(tile, others);
    for (const Neighbour &other : others) {
      const bool finer = other.level == tile.level + 1;
      if (!finer && (other.level != tile.level - 1 || other.tile->owner == tile.owner)) continue;
      const Tile &coarse = finer ? tile : *other.tile;
      const Tile &fine = finer ? *other.tile : tile;
      const Region parents = tiling_.root.at_level(fine.level, coarse.level, fine.region);
      overlays_.push_back({&coarse, &fine, parents.overlap(coarse.region)});
    }
  }
  const auto key = [](const Overlay &overlay) {
    return std::tie(overlay.coarse->owner, overlay.fine->owner, overlay.coarse->number,
                    overlay.fine->number);
  };
  std::sort(overlays_.begin(), overlays_.end(),
            [&](const Overlay &a, const Overlay &b) { return key(a) < key(b); });
}

std::vector<Box> Hierarchy::finer_cells_round(size_t position) const {
  const Tile &tile = tiling_[static_cast<int>(first_own_ + position)];
  const Region around = tiling_.root.grown(tile.region);
  std::vector<Neighbour> others;
  tiling_.find(tile.level, around, others);
  std::vector<Box> boxes;
  for (const Neighbour &other : others) {
    if (other.level != tile.level + 1) continue;
    const Region parents = tiling_.root.at_level(other.level, tile.level, other.region);
    boxes.push_back(parents.overlap(around).relative_to(tile.region.begin));
  }
  return boxes;
}

}  // namespace rklc::amr
