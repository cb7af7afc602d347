// Matches the faces on one sheared side of a block, so that what leaves one side enters the other.
//
// Both sides compute fluxes, from halos that are interpolated along y. Each face of the high side
// takes the mean of its own flux and of the two that it overlaps, and hands that on to those two by
// their shares. In rough gas the three disagree, and the mean could drain a cold or thin cell for
// the sake of its neighbour. So it is limited: every face keeps the direction of its own flux, and
// at most kShearGain times its size. That would also flatten a smooth flux where it changes sign,
// so the limit yields as far as the fluxes along the side lie on a straight line.
#pragma once

#include "parallel/mesh/source.h"

namespace rklc::amr {

class ShearedFaces {
 public:
  // Adds the numbers of the tiles on which the plan rests to `used`.
  ShearedFaces(const Tiling &tiling, const Tile &tile, int side, std::vector<int> &used);

  // Every block must have read the values of both sides before any replaces its own.
  void read();

  // Energies that a repair has changed were matched before, so the high side's are handed on as
  // they are.
  void match(double fraction, bool repairs, const PerSide<double *> &sides);

  // Calls visit(source, its array).
  template <class Visit>
  void for_each_source(Visit &&visit) {
    for (Part &part : parts_) visit(part.source, kFirstSide + part.side);
  }

 private:
  // Faces of one block, and their place in a window.
  struct Part {
    Source source;
    int side;
    View to;
  };

  const Grid *grid_;
  int side_;
  std::vector<Part> parts_;
  // For each side, the faces that are needed, in rows along y. Face j of the high side overlaps the
  // faces j + 1 and j + 2 of the low one.
  std::array<std::vector<double>, 2> windows_;
  std::vector<double> high_areas_;
};

}  // namespace rklc::amr
