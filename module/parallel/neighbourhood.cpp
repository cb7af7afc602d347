#include "parallel/neighbourhood.h"

#include <algorithm>

namespace rklc {
namespace {

constexpr int kNoStep = Neighbourhood::kDirections / 2;
constexpr Index kDirectionStride{1, 3, 9};

int step_along(int direction, int axis) { return direction / kDirectionStride[axis] % 3 - 1; }
bool is_corner(int direction) {
  return step_along(direction, 0) * step_along(direction, 1) * step_along(direction, 2) != 0;
}
int opposite(int direction) { return 2 * kNoStep - direction; }

}  // namespace

Neighbourhood::Neighbourhood(Patch &patch, const rklc_transport &callbacks, const int *ranks)
    : patch_(patch) {
  transport.set(&callbacks);
  for (int direction = 0; direction < kDirections; ++direction) {
    bool used = direction != kNoStep;
    for (int d = patch.layout.ndim; d < 3; ++d) used = used && step_along(direction, d) == 0;
    ranks_[direction] = used ? ranks[direction] : -1;
  }
}

int Neighbourhood::rank_beyond(int axis, int side) const {
  return ranks_[kNoStep + (2 * side - 1) * kDirectionStride[axis]];
}

// The block's outermost cells in a direction, or the halo cells beyond them. Along a side with no
// neighbour the box takes in that side's halo, so that both blocks see the same boundary there.
Box Neighbourhood::box_towards(int direction, bool in_halo) const {
  const Layout &layout = patch_.layout;
  Box box = layout.interior();
  for (int d = 0; d < layout.ndim; ++d) {
    const int step = step_along(direction, d);
    const int side = step > 0 ? 1 : 0;
    box = step != 0 ? box.layer(d, in_halo ? layout.halo(d, side) : layout.edge(d, side))
                    : box.layers(d, has_rank(d, 0) ? 0 : -1, box.end[d] + (has_rank(d, 1) ? 0 : 1));
  }
  return box;
}

// What one block sends in a direction, the other receives from the opposite one. So a message is
// packed in rising order of the directions, and unpacked in falling order.
void Neighbourhood::plan() {
  std::vector<int> directions;
  for (int direction = 0; direction < kDirections; ++direction) {
    if (ranks_[direction] >= 0) directions.push_back(direction);
  }
  std::sort(directions.begin(), directions.end(),
            [&](int a, int b) { return std::pair(ranks_[a], a) < std::pair(ranks_[b], b); });
  postbox_.clear();
  parts_.clear();
  const View whole = View::of(patch_.layout);
  for (const int direction : directions) {
    const Box box = box_towards(direction, false);
    if (ranks_[direction] == transport.rank()) {
      parts_.push_back({box_towards(opposite(direction), true), {}, whole.from(box.begin)});
    } else {
      postbox_.offer(ranks_[direction],
                     {&patch_, &sent_, box, whole.from(box.begin), is_corner(direction)});
    }
  }
  std::reverse(directions.begin(), directions.end());
  for (const int direction : directions) {
    if (ranks_[direction] == transport.rank()) continue;
    const Box box = box_towards(direction, true);
    const Postbox::Place place = postbox_.expect(ranks_[direction], box, is_corner(direction));
    parts_.push_back({box, place.message, place.view});
  }
  postbox_.reserve();
  planned_ = true;
}

void Neighbourhood::start_task() {
  if (!planned_) plan();
  postbox_.start_task(true);
}

void Neighbourhood::send_shells(const HaloArray &array, int axis, Traffic &traffic) {
  sent_ = array.blocks[0];
  postbox_.send_shells(transport, axis, array.corners, traffic);
}

void Neighbourhood::fill(std::span<const HaloArray> arrays, Traffic &traffic) {
  const Layout &layout = patch_.layout;
  postbox_.receive(transport, arrays.size(), arrays[0].corners);
  for (size_t n = 0; n < arrays.size(); ++n) {
    double *const array = arrays[n].blocks[0];
    fill_own_halos(layout, patch_.boundaries, layout.with_halo(), arrays[n].quantity, array);
    sent_ = array;
    postbox_.send(transport, n, traffic);
  }
  postbox_.wait(transport);
  for (size_t n = 0; n < arrays.size(); ++n) {
    double *const array = arrays[n].blocks[0];
    for (const auto &[box, message, from] : parts_) {
      copy_box(box, message ? postbox_.arrived(*message, n) : array, from, array,
               View::of(layout).from(box.begin));
    }
  }
  if (!parts_.empty()) traffic.exchanges += static_cast<double>(arrays.size());
}

}  // namespace rklc
