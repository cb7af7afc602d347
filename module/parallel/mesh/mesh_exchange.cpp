#include "parallel/mesh/mesh_exchange.h"

#include "base/threads.h"

namespace rklc::amr {
namespace {

// The blocks that need no message are worked on while the messages travel. If they hold less than
// this share of a process's cells, the cores of all blocks take that part.
constexpr double kEnoughFreeCells = 0.25;

bool wants_shells(std::span<Leaf *const> leaves) {
  double all = 0;
  double free = 0;
  for (const Leaf *leaf : leaves) {
    const auto cells = static_cast<double>(leaf->patch.layout.interior().count());
    all += cells;
    if (!leaf->reads_messages) free += cells;
  }
  return free < kEnoughFreeCells * all;
}

}  // namespace

template <class Work>
void MeshExchange::share_leaves(Work &&work) const {
  share_range(forest.leaves().size(), threads, work);
}

void MeshExchange::reserve() {
  size_t largest = 0;
  for (const Leaf *leaf : forest.leaves()) largest = std::max(largest, leaf->halo.scratch_size());
  thread_scratch_ = largest + kMaxLanes;  // so that threads share no cache line
  scratch_.reserve(thread_scratch_ * std::min<size_t>(threads, forest.leaves().size()));
  // Heat is driven through a sheared side too, and no interpolation reaches across it.
  filling_ = {.prescribed_sides = forest.prescribed_sides() | (forest.sheared() ? 3U : 0U)};
  repairs_ = false;
  // The matching of faces changes a shell after its stage.
  forest.halo_channel.postbox.start_task(!matches_faces() && wants_shells(forest.leaves()));
}

size_t MeshExchange::bytes() const {
  return scratch_.bytes() + forest.halo_channel.bytes() + forest.face_channel.bytes();
}

Routine MeshExchange::find_halo_cells(std::array<bool, 3> /*exchanged_axes*/) {
  for (Leaf *leaf : forest.leaves()) {
    leaf->halo.slide(forest.shear());
    leaf->patch.halo_cells = leaf->halo.halo_cells();
  }
  co_return;
}

void MeshExchange::select(const HaloArray &array) {
  filling_.quantity = array.quantity;
  repairs_ = array.quantity == Quantity::cut;
  arrays_ = array.blocks;
  const std::span<Leaf *const> leaves = forest.leaves();
  for (size_t n = 0; n < leaves.size(); ++n) leaves[n]->tile->arrays[kCellValues] = arrays_[n];
}

void MeshExchange::send_shells(const HaloArray &array, int axis) {
  select(array);
  forest.halo_channel.postbox.send_shells(forest.transport, axis, array.corners, traffic);
}

void MeshExchange::start_round(std::span<const HaloArray> arrays) {
  Postbox &postbox = forest.halo_channel.postbox;
  postbox.receive(forest.transport, arrays.size(), arrays[0].corners);
  for (size_t a = 0; a < arrays.size(); ++a) {
    const Quantity quantity = arrays[a].quantity;
    select(arrays[a]);
    // Along a wall, a block's halo continues into its neighbour's, which must be complete first.
    if (forest.prescribed_sides() != 0 &&
        (given_on_walls(quantity) || quantity == Quantity::openness)) {
      share_leaves([&](size_t n, int /*thread*/) {
        forest.leaves()[n]->fill_own_sides(quantity, arrays_[n]);
      });
    }
    postbox.send(forest.transport, a, traffic);
    ++traffic.exchanges;
  }
}

bool MeshExchange::wait_for_messages() {
  Channel &channel = forest.halo_channel;
  channel.postbox.wait(forest.transport);
  channel.show(0);
  return !channel.postbox.empty();
}

// Another thread may be reading the rim that is rewritten here. If what it reads is used, then
// start_round() has put the same values there.
void MeshExchange::fill_block(size_t block, int thread) const noexcept {
  const Leaf &leaf = *forest.leaves()[block];
  leaf.halo.fill(filling_, arrays_[block], scratch_.data() + thread * thread_scratch_);
  leaf.fill_own_sides(filling_.quantity, arrays_[block]);
}

Routine MeshExchange::fill_halos(std::span<const HaloArray> arrays) {
  const auto fill = [&](bool with_messages) {
    for (size_t a = 0; a < arrays.size(); ++a) {
      select(arrays[a]);
      if (with_messages) forest.halo_channel.show(a);
      share_leaves([&](size_t n, int thread) {
        if (needs_messages(n) == with_messages) fill_block(n, thread);
      });
    }
  };
  start_round(arrays);
  fill(false);
  if (wait_for_messages()) fill(true);
  if (filling_.quantity != Quantity::openness) co_return;
  for (size_t n = 0; n < arrays_.size(); ++n)
    forest.leaves()[n]->tile->arrays[kCellOpenness] = arrays_[n];
  forest.halo_channel.keep_as_openness();
  filling_.has_openness = true;
}

Routine MeshExchange::match_faces(std::span<Surface *const> surfaces) {
  const std::span<Leaf *const> leaves = forest.leaves();
  for (size_t n = 0; n < leaves.size(); ++n) {
    for (int side = 0; side < 6; ++side)
      leaves[n]->tile->arrays[kFirstSide + side] = surfaces[n]->sides()[side / 2][side % 2];
  }
  Postbox &postbox = forest.face_channel.postbox;
  postbox.receive(forest.transport, 1, Corners::needed);
  postbox.send(forest.transport, 0, traffic);
  postbox.wait(forest.transport);
  forest.face_channel.show(0);
  if (forest.sheared()) {
    share_leaves([&](size_t n, int /*thread*/) {
      for (ShearedFaces &side : leaves[n]->sheared_sides) side.read();
    });
  }
  share_leaves([&](size_t n, int /*thread*/) {
    leaves[n]->faces.match(surfaces[n]->sides());
    for (ShearedFaces &side : leaves[n]->sheared_sides)
      side.match(forest.shear().fraction, repairs_, surfaces[n]->sides());
  });
  repairs_ = false;
  ++traffic.exchanges;
  co_return;
}

Routine MeshExchange::reduce(std::span<double> values, size_t maxima) {
  ++traffic.reductions;
  forest.transport.reduce(values, maxima);
  co_return;
}

}  // namespace rklc::amr
