// Which faces of a block take their flux from another block's, so that no energy is lost between.
//
// A face with finer cells beyond it takes the sum over their faces. Two blocks of one level compute
// the same flux on their common faces by themselves, unless their halos differ there; then the
// block on the high side follows the other. A face that is followed never follows another.
#pragma once

#include "parallel/mesh/source.h"

namespace rklc::amr {

class FacePlan {
 public:
  // With `all`, faces between blocks of one level follow everywhere, and not only near another
  // level.
  void make(const Tiling &tiling, const Tile &tile, std::span<const Neighbour> near, bool all);

  // Replaces the values of the faces that follow.
  void match(const PerSide<double *> &sides) const;

  bool empty() const { return parts_.empty(); }

  // Calls visit(source, its array). The side that reads it is the opposite one.
  template <class Visit>
  void for_each_source(Visit &&visit) {
    for (Part &part : parts_) visit(part.source, part.array());
  }

 private:
  // Along one axis, a face that is followed.
  struct Share {
    int offset;   // in the side that follows
    double area;  // over the area of the face there
  };

  // The faces in common with one neighbour.
  struct Part {
    Source source;
    int axis, side;
    size_t first_share;  // those of the faster axis come first
    // Along the two axes, 1 if its first face is the second in the face that follows.
    std::array<int, 2> odd{};
    int step = 1;  // 2 if its faces are finer

    int array() const { return kFirstSide + 2 * axis + 1 - side; }
  };

  void add(const Tile &tile, const Neighbour &other, const Region &faces, int axis, int side);

  std::vector<Part> parts_;
  std::vector<Share> shares_;
};

}  // namespace rklc::amr
