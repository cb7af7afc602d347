// Ways to tile a refined grid with blocks, as plain data.
#pragma once

#include <functional>
#include <random>
#include <vector>

#include "support/case.h"

namespace support {

struct Place {
  int level = 0;
  Index first{}, cells{1, 1, 1};

  size_t size() const { return static_cast<size_t>(cells[0]) * cells[1] * cells[2]; }

  // The indices at its level of its n-th cell.
  Index cell(size_t n) const {
    const int m = static_cast<int>(n);
    return {first[0] + m % cells[0], first[1] + m / cells[0] % cells[1],
            first[2] + m / (cells[0] * cells[1])};
  }
};

struct Tree {
  // One level, in blocks of `block` cells along each used axis, or fewer at the high end.
  Tree(int dimensions, const Index &root_cells, int block, bool all_periodic = false);

  // Replaces each block for which wanted(its centre as shares of the domain, its level) holds by
  // blocks of the same shape on the next level, and then balances the tree.
  Tree &refine(const std::function<bool(const Point &, int)> &wanted);

  // Refines a part of a random block, and cuts random blocks anywhere: between the children of one
  // cell too. The blocks that are not touched keep their order.
  void refine_at_random(std::mt19937 &dice);
  void cut_at_random(std::mt19937 &dice, int cuts);

  bool touch(const Place &a, const Place &b) const;
  size_t cell_count() const;

  int ndim;
  Index root;
  Index periodic{};
  bool overlaps = false;  // the places are patches, and finer ones lie over coarser ones
  std::vector<Place> places;

 private:
  void cut(size_t n, int axis, int cells);
  void halve_cells(size_t n);
  void split(size_t n);
  void balance(bool keep_shapes);
};

// 3^ndim blocks, of which the middle one is refined.
Tree refined_patch(int ndim, int cells, bool periodic);

}  // namespace support
