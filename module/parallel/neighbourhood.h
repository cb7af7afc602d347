// Fills the halo of a process's one block in a single round of messages, given the processes that
// lie beyond its sides, edges and corners.
#pragma once

#include <optional>

#include "parallel/postbox.h"

namespace rklc {

class Neighbourhood {
 public:
  static constexpr int kDirections = 27;

  // ranks[(x + 1) + 3 (y + 1) + 9 (z + 1)] is the process one step of (x, y, z) away, and negative
  // where there is none. The block's neighbour sides must be those that have one.
  Neighbourhood(Patch &patch, const rklc_transport &callbacks, const int *ranks);

  // Whether any process lies beyond a side, and whether that is another one.
  bool has_rank(int axis, int side) const { return rank_beyond(axis, side) >= 0; }
  bool has_other_rank(int axis, int side) const {
    return has_rank(axis, side) && rank_beyond(axis, side) != transport.rank();
  }

  void start_task();
  bool has_shells() const { return postbox_.has_shells(); }
  size_t bytes() const { return postbox_.bytes(); }

  void send_shells(const HaloArray &array, int axis, Traffic &traffic);
  void fill(std::span<const HaloArray> arrays, Traffic &traffic);

  Transport transport;
  std::optional<PerSide<HaloCell>> halo_cells;  // once they have been asked for; grids never change

 private:
  // One part of the halo. It is in a message, or else in the block itself, across a periodic side.
  struct Part {
    Box box;
    std::optional<size_t> message;
    View from;
  };

  int rank_beyond(int axis, int side) const;
  Box box_towards(int direction, bool in_halo) const;
  void plan();

  Patch &patch_;
  std::array<int, kDirections> ranks_{};
  bool planned_ = false;
  std::vector<Part> parts_;
  Postbox postbox_{kMostArraysInRound};
  const double *sent_ = nullptr;
};

}  // namespace rklc
