#include "parallel/mesh/cutting.h"

#include <map>

namespace rklc::amr {
namespace {

std::vector<Box> parts_within(const Box &box, std::span<const Box> others) {
  std::vector<Box> parts;
  for (const Box &other : others) {
    if (!other.overlap(box).empty()) parts.push_back(other.overlap(box));
  }
  return parts;
}

// What some covers within a box leave of it.
// The box is sliced along an axis wherever a cover starts or ends, and each slice is cut along the
// faster axes. A box that continues one of the slice before is added to that.
std::vector<Box> uncovered(int axis, const Box &box, std::span<const Box> covers) {
  if (covers.empty()) return {box};
  if (axis < 0) return {};
  std::vector<int> cuts{box.begin[axis], box.end[axis]};
  for (const Box &cover : covers) cuts.insert(cuts.end(), {cover.begin[axis], cover.end[axis]});
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  std::vector<Box> boxes;
  std::map<std::pair<Index, Index>, size_t> latest;  // the last box with each cross-section
  for (size_t n = 0; n + 1 < cuts.size(); ++n) {
    const Box slice = box.layers(axis, cuts[n], cuts[n + 1]);
    for (const Box &part : uncovered(axis - 1, slice, parts_within(slice, covers))) {
      const Box section = part.layer(axis, 0);
      const auto [entry, is_new] = latest.try_emplace({section.begin, section.end});
      if (!is_new && boxes[entry->second].end[axis] == part.begin[axis]) {
        boxes[entry->second].end[axis] = part.end[axis];
      } else {
        entry->second = boxes.size();
        boxes.push_back(part);
      }
    }
  }
  return boxes;
}

// Divides a box until each side has finer cells beyond all of it or none of it.
void add_leaves(const Box &box, std::span<const Box> finer, std::vector<Box> &leaves) {
  const std::vector<Box> near = parts_within(box.grown(), finer);
  for (int n = 5; n >= 0; --n) {
    const int axis = n / 2;
    std::vector<Box> facing =
        parts_within(box.layer(axis, n % 2 == 0 ? box.begin[axis] - 1 : box.end[axis]), near);
    for (Box &column : facing) column = column.layers(axis, box.begin[axis], box.end[axis]);
    const std::vector<Box> rest = uncovered(2, box, facing);
    if (facing.empty() || rest.empty()) continue;
    for (const Box &part : rest) add_leaves(part, near, leaves);
    for (const Box &part : uncovered(2, box, rest)) add_leaves(part, near, leaves);
    return;
  }
  leaves.push_back(box);
}

}  // namespace

std::vector<Box> cut_into_leaves(const Box &patch, std::span<const Box> finer) {
  std::vector<Box> leaves;
  for (const Box &box : uncovered(2, patch, parts_within(patch, finer)))
    add_leaves(box, finer, leaves);
  return leaves;
}

}  // namespace rklc::amr
