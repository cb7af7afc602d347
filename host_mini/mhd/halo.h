// Ghost cells, from neighbouring blocks and from the boundary conditions.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mhd/box.h"
#include "mhd/fields.h"
#include "mhd/state.h"

namespace mini {

class Halo {
 public:
  explicit Halo(const State &state) : mesh_(state.mesh), layout_(state.density) {}

  // Collective. The axes are filled in turn, each with the ghosts of those before, so the corners
  // are filled too. A face field gets no ghosts along its own axis, where none are read.
  void fill(const Fields &fields);

 private:
  // An array, the part of it that is filled so far, and its place among a cell's variables.
  struct Item {
    double *data;
    Box filled;
    int variable;
  };

  void exchange(int axis);
  void apply_boundaries(int axis);

  const Mesh &mesh_;
  const Field &layout_;
  std::vector<Item> items_;
  std::array<std::vector<double>, 2> send_, receive_;
};

}  // namespace mini
