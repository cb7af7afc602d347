// The energy that has crossed a block's faces. An array holds the value on each cell's high face,
// towards higher coordinates, per area but times the metric's area factor.
#pragma once

#include <array>
#include <vector>

#include "kernel/cell_flags.h"

namespace rklc {

class FaceEnergies {
 public:
  // Has the energy through the boundaries counted apart for a box of the block, and no longer for
  // the whole. The boxes are numbered from 0.
  void add_part(const Box &box) { parts_.push_back({box}); }

  // Starts a task. If keeps_totals, the super-steps are summed for the host.
  void start(const Layout &layout, bool keeps_totals);

  // Of the present super-step, on the faces that the stages were asked to keep.
  double *step(int axis) const { return step_[axis].data(); }

  // Multiplies them all by a factor.
  void scale_step(double factor);

  // Adds an accepted super-step to the totals.
  void accept_step(const Patch &patch);

  // Adds what the held cells gave in it. flags may be null.
  void count_held_cells(const Patch &patch, const Medium &medium, const std::uint8_t *flags);

  const double *total(int axis) const { return total_[axis].data(); }
  double through_boundaries() const { return through_boundaries_; }
  double through_boundaries(size_t part) const { return parts_[part].through_boundaries; }
  double from_held_cells() const { return from_held_cells_; }
  size_t bytes() const;

  // What a cell gains in the present super-step, per volume.
  double gain(const Patch &patch, const Index &cell) const;

 private:
  struct Part {
    Box box;
    double through_boundaries = 0;
  };

  void add_inflow(const Patch &patch, int axis, int side, const Box &box, double &sum) const;

  std::vector<Part> parts_;
  std::array<Buffer, 3> step_, total_;
  bool keeps_totals_ = false;
  double through_boundaries_ = 0, from_held_cells_ = 0;
};

}  // namespace rklc
