#include "parallel/mesh/forest.h"

#include <iterator>
#include <numbers>
#include <tuple>
#include <utility>

#include "parallel/mesh/checks.h"
#include "parallel/mesh/gather.h"

namespace rklc::amr {

struct Forest::Status {
  double changed = 0, unknown = 0;
  std::array<double, 6> prescribed{};  // 1 where a boundary has a given temperature or flux
  std::array<Range, 7> root;           // ndim, the cells, and which axes are periodic
  Range offset;
  PerSide<Range> kinds;  // of the sides on each boundary of the domain

  // Where the kind changes along a boundary, the two blocks there see different halos.
  bool kinds_differ() const {
    return std::any_of(kinds.begin(), kinds.end(), [](const std::array<Range, 2> &sides) {
      return sides[0].width() > 0 || sides[1].width() > 0;
    });
  }
};

void Forest::add(Leaf &leaf) {
  leaf.position = leaves_.size();
  leaves_.push_back(&leaf);
  changed_ = true;
}

void Forest::remove(Leaf &leaf) noexcept {
  leaves_[leaf.position] = nullptr;
  if (leaf.tile != nullptr && known_) removed_.push_back(leaf.tile->number);
  leaf.tile = nullptr;
  changed_ = true;
}

void Forest::set_shear(double offset) {
  check_shear(root(), offset);
  offset_ = offset;
}

Forest::Status Forest::agree_on_status(Collective &all) const {
  Status status;
  status.changed = changed_ ? 1 : 0;
  status.unknown = known_ && sheared() == (offset_ != 0) ? 0 : 1;
  status.offset.include(offset_);
  status.root[0].include(root().ndim);
  for (int d = 0; d < 3; ++d) {
    status.root[1 + d].include(static_cast<double>(root().cells[d]));
    status.root[4 + d].include(root().periodic[d] ? 1 : 0);
  }
  for (const Leaf *leaf : leaves_) {
    if (leaf == nullptr || !leaf->has_own_sides) continue;
    all.attempt(leaf->patch.name.data(),
                [&] { check_outer_sides(root(), leaf->level, leaf->region, leaf->patch); });
    for (int n = 0; n < 2 * root().ndim; ++n) {
      const Boundary &side = leaf->patch.boundaries(n / 2, n % 2);
      if (!side.row().joins_cells()) status.kinds[n / 2][n % 2].include(side.kind);
      if (side.row().prescribed != Prescribed::nothing) status.prescribed[n] = 1;
    }
  }
  all.highest(status.changed).highest(status.unknown).widest(status.offset);
  for (Range &range : status.root) all.widest(range);
  for (int n = 0; n < 6; ++n) all.widest(status.kinds[n / 2][n % 2]).highest(status.prescribed[n]);
  reduce_now(all);
  for (size_t n = 0; n < status.root.size(); ++n) {
    if (status.root[n].width() == 0) continue;
    throw Error(RKLC_ERROR_SETUP,
                "%s differs between ranks (%g and %g); all must make the same mesh",
                n == 0  ? "ndim"
                : n < 4 ? "root_cells"
                        : "periodic",
                status.root[n].low, status.root[n].high);
  }
  if (status.offset.width() != 0) {
    throw Error(RKLC_ERROR_SETUP,
                "the shear's offset differs between ranks (%g and %g, by %g); all must give "
                "rklc_mesh_set_shear the same",
                status.offset.low, status.offset.high, status.offset.width());
  }
  return status;
}

void Forest::restart() {
  tiling_.clear();
  tiling_.sheared = offset_ != 0;
  removed_.clear();
  sorted_ = 0;
  for (Leaf *leaf : leaves_) {
    if (leaf != nullptr) leaf->tile = nullptr;
  }
}

// Neighbours in space then lie near each other in the list, which suits caches and threads.
void Forest::sort_leaves() {
  const auto comes_first = [](const Leaf *a, const Leaf *b) {
    const int level = std::max(a->level, b->level);
    const auto key = [level](const Leaf *leaf) {
      const GlobalIndex &first = leaf->region.begin;
      const int finer = level - leaf->level;
      return std::tuple(first[2] << finer, first[1] << finer, first[0] << finer, leaf->level);
    };
    return key(a) < key(b);
  };
  const auto kept = sorted_ - std::count(leaves_.begin(), leaves_.begin() + sorted_, nullptr);
  std::erase(leaves_, nullptr);
  std::sort(leaves_.begin() + kept, leaves_.end(), comes_first);
  std::inplace_merge(leaves_.begin(), leaves_.begin() + kept, leaves_.end(), comes_first);
  sorted_ = leaves_.size();
  for (size_t n = 0; n < sorted_; ++n) leaves_[n]->position = n;
}

// The number of removed tiles and their numbers; then, for each new leaf, its level, the corners of
// its region, the cell that names it, and its faces.
std::vector<double> Forest::list_changes() const {
  std::vector<double> changes{static_cast<double>(removed_.size())};
  changes.insert(changes.end(), removed_.begin(), removed_.end());
  for (const Leaf *leaf : leaves_) {
    if (leaf->tile != nullptr) continue;
    changes.push_back(leaf->level);
    for (const GlobalIndex &corner : {leaf->region.begin, leaf->region.end, leaf->named}) {
      for (const long long index : corner) changes.push_back(static_cast<double>(index));
    }
    for (int d = 0; d < root().ndim; ++d) {
      const std::vector<double> &faces = leaf->patch.grid.faces[d];
      changes.insert(changes.end(), faces.begin(), faces.end());
    }
  }
  return changes;
}

void Forest::apply_changes(const std::vector<double> &changes, std::span<const int> counts) {
  std::vector<char> gone(tiling_.numbers());
  auto new_leaf = leaves_.begin();
  const double *next = changes.data();
  const auto read = [&] { return static_cast<long long>(*next++); };
  for (size_t rank = 0; rank < counts.size(); ++rank) {
    const double *const end = next + counts[rank];
    for (long long left = read(); left > 0; --left) {
      const auto number = static_cast<int>(read());
      gone[number] = 1;
      tiling_.remove(number);
    }
    while (next < end) {
      Tile &tile = tiling_.add();
      tile.owner = static_cast<int>(rank);
      tile.level = static_cast<int>(read());
      for (long long &index : tile.region.begin) index = read();
      for (long long &index : tile.region.end) index = read();
      for (long long &index : tile.named) index = read();
      const double *const faces = next;
      for (int d = 0; d < root().ndim; ++d) {
        tiling_.coordinates[d].merge({next[0], next[tile.region.extent(d)]});
        next += tile.region.extent(d) + 1;
      }
      tile.faces.assign(faces, next);
      if (tile.owner != transport.rank()) continue;
      while ((*new_leaf)->tile != nullptr) ++new_leaf;
      (*new_leaf)->tile = &tile;
      (*new_leaf)->used.clear();
      tile.patch = &(*new_leaf)->patch;
    }
  }
  removed_.clear();
  removed_.reserve(leaves_.size());
  tiling_.index();
  for (Leaf *leaf : leaves_) {
    const std::vector<int> &used = leaf->used;
    if (used.empty() || std::any_of(used.begin(), used.end(), [&](int n) { return gone[n]; }))
      stale_.push_back(leaf);
  }
}

void Forest::check_leaves() {
  if (tiling_.size() == 0)
    throw Error(RKLC_ERROR_SETUP, "the mesh has no blocks on any rank; call rklc_mesh_add");
  for (Leaf *leaf : stale_) {
    tiling_.find(leaf->level, root().grown(leaf->region), leaf->near);
    leaf->agreement = check_neighbours(tiling_, *leaf->tile, leaf->near);
  }
  for (int d = 1; d < root().ndim && !leaves_.empty(); ++d) {
    const double span = tiling_.coordinates[d].width();
    if (!leaves_[0]->patch.grid.angular(d) || span <= 2.001 * std::numbers::pi) continue;
    throw Error(RKLC_ERROR_SETUP,
                "the blocks' x%d_faces span %g; phi must span at most 2 pi, in radians", d + 1,
                span);
  }
}

// Returns whether the shear has moved on to other cells.
bool Forest::slide() {
  if (!sheared()) return false;
  const Shear before = std::exchange(tiling_.shear, sheared_sides_.shear(offset_));
  return before.cells != shear().cells;
}

void Forest::plan_leaves(bool matches_all, bool slid) {
  if (slid) {
    const auto on_side = [&](const Leaf *leaf) {
      return tiling_.on_sheared_side(*leaf->tile, 0) || tiling_.on_sheared_side(*leaf->tile, 1);
    };
    std::erase_if(stale_, on_side);
    std::copy_if(leaves_.begin(), leaves_.end(), std::back_inserter(stale_), on_side);
  }
  for (Leaf *leaf : stale_) {
    leaf->used.clear();
    for (const Neighbour &other : leaf->near) leaf->used.push_back(other.tile->number);
    leaf->halo.make(tiling_, *leaf->tile, leaf->near, leaf->used);
    leaf->join_sides(root(), sheared());
    leaf->sheared_sides.clear();
    for (int side = 0; side < 2; ++side) {
      if (tiling_.on_sheared_side(*leaf->tile, side))
        leaf->sheared_sides.emplace_back(tiling_, *leaf->tile, side, leaf->used);
    }
  }
  for (Leaf *leaf : matches_all == matches_all_ ? stale_ : leaves_)
    leaf->faces.make(tiling_, *leaf->tile, leaf->near, matches_all);
}

bool Forest::connect(Collective &all, double &postponed) {
  const Status status = agree_on_status(all.highest(postponed));
  if (postponed != 0) return false;
  prescribed_sides_ = 0;
  for (int n = 0; n < 6; ++n) prescribed_sides_ |= status.prescribed[n] != 0 ? 1U << n : 0;
  const bool regridded = status.changed != 0 || status.unknown != 0;
  bool slid = !regridded && slide();
  if (!regridded && !slid && matches_all_ == (!exact_ || status.kinds_differ())) return false;

  // If this fails anywhere, the next attempt starts from nothing.
  known_ = false;
  stale_.clear();
  if (regridded) {
    if (status.unknown != 0) restart();
    sort_leaves();
    std::vector<double> own;
    all.attempt("", [&] { own = list_changes(); });
    const Gathered changes = gather_lists(transport, all, std::move(own));
    all.attempt("", [&] {
      apply_changes(changes.values, changes.counts);
      check_leaves();
    });
    auto inexact =
        static_cast<double>(std::count_if(leaves_.begin(), leaves_.end(), [](const Leaf *leaf) {
          return !leaf->agreement.on_level;
        }));
    reduce_now(all.sum(inexact));
    exact_ = inexact == 0;
    if (sheared()) all.attempt("", [&] { sheared_sides_ = checked_sheared_sides(tiling_); });
    slid = slide();
  }
  const bool matches_all = !exact_ || status.kinds_differ();
  all.attempt("", [&] { plan_leaves(matches_all, slid); });
  matches_all_ = matches_all;
  auto unsure =
      static_cast<double>(std::count_if(leaves_.begin(), leaves_.end(), [](const Leaf *leaf) {
        return !leaf->agreement.across_levels || leaf->halo.reaches_two_levels_down();
      }));
  open_channels(all.sum(unsure));
  interpolates_alike_ = unsure == 0;
  known_ = true;
  changed_ = false;
  return true;
}

}  // namespace rklc::amr
