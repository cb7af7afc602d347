// Blocks are gathered into rows along the first axis, those into planes, and those into boxes.
#include "solver/joining.h"

#include <algorithm>
#include <tuple>

#include "kernel/kernel.h"
#include "solver/joined_blocks.h"

namespace rklc {
namespace {

// In one, two and three dimensions. A longer box gains little, and more is undone when one of its
// blocks is removed.
constexpr std::array<long long, 3> kLongestSide{4096, 1024, 128};

struct Gathering {
  int level() const { return members.front()->level; }

  // What two must share to continue each other along an axis.
  auto section(int axis) const {
    const amr::Region flat = region.layer(axis, 0);
    return std::tuple(level(), flat.begin, flat.end);
  }

  // A box has one kind of halo cell beyond each side, so the sides along an axis must agree.
  bool has_sides_of(const Gathering &other, int axis) const {
    const auto beyond = [](const Gathering &box, int d, int side) {
      return (side == 0 ? box.members.front() : box.members.back())->halo.halo_cells()[d][side];
    };
    for (int n = 0; n < 6; ++n) {
      if (n / 2 != axis && beyond(*this, n / 2, n % 2) != beyond(other, n / 2, n % 2)) return false;
    }
    return true;
  }

  amr::Region region;
  std::vector<Member *> members;
};

// A block's row is written in whole vectors, which must not reach the cells of the next row.
bool vectors_fit(std::span<const Gathering> row, int ndim) {
  const int lanes = vector_lanes();
  const long long begin = row.front().region.begin[0];
  const ptrdiff_t pitch = row_pitch(ndim, row.back().region.end[0] - begin, lanes);
  return std::all_of(row.begin(), row.end(), [&](const Gathering &block) {
    const long long written = (block.region.extent(0) + lanes - 1) / lanes * lanes;
    return block.region.begin[0] - begin + written <= pitch;
  });
}

// How many from the start of a sorted list form one box.
size_t run_length(std::span<const Gathering> list, int axis, const amr::RootGrid &root,
                  long long most_cells) {
  const Gathering &first = list.front();
  size_t count = 1;
  for (; count < list.size(); ++count) {
    const Gathering &next = list[count];
    const amr::Region hull = first.region.hull(next.region);
    if (next.section(axis) != first.section(axis) ||
        next.region.begin[axis] != list[count - 1].region.end[axis] ||
        hull.extent(axis) > kLongestSide[root.ndim - 1] ||
        hull.extent(0) * hull.extent(1) * hull.extent(2) > most_cells ||
        !first.has_sides_of(next, axis) ||
        !alike(*first.members.front(), *next.members.front(), root) ||
        !alike(*first.members.back(), *next.members.back(), root))
      break;
  }
  while (axis == 0 && count > 1 && !vectors_fit(list.first(count), root.ndim)) --count;
  return count;
}

}  // namespace

std::vector<std::vector<Member *>> find_boxes(std::span<Member *const> blocks,
                                              const amr::RootGrid &root, long long most_cells) {
  std::vector<Gathering> list;
  list.reserve(blocks.size());
  for (Member *block : blocks) list.push_back({block->region, {block}});
  for (int axis = 0; axis < root.ndim; ++axis) {
    std::sort(list.begin(), list.end(), [axis](const Gathering &a, const Gathering &b) {
      return std::pair(a.section(axis), a.region.begin[axis]) <
             std::pair(b.section(axis), b.region.begin[axis]);
    });
    std::vector<Gathering> longer;
    for (std::span<Gathering> rest = list; !rest.empty();) {
      const size_t count = run_length(rest, axis, root, most_cells);
      Gathering &box = longer.emplace_back(std::move(rest.front()));
      for (const Gathering &next : rest.subspan(1, count - 1)) {
        box.region.end = next.region.end;
        box.members.insert(box.members.end(), next.members.begin(), next.members.end());
      }
      rest = rest.subspan(count);
    }
    list = std::move(longer);
  }
  std::vector<std::vector<Member *>> boxes;
  for (Gathering &box : list) {
    if (box.members.size() > 1) boxes.push_back(std::move(box.members));
  }
  return boxes;
}

}  // namespace rklc
