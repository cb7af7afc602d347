#include "parallel/mesh/sheared_faces.h"

namespace rklc::amr {
namespace {

// The flux of a high face, from its own and those of four low faces, of which it overlaps the
// middle two. A low face gets its shares of two such fluxes, and each may exceed that share of its
// own flux by kSpare of that flux.
double common_flux(double high, const double *low, double fraction) {
  constexpr double kSpare = (kShearGain - 1) / 2;
  const double sign = high < 0 ? -1 : 1;
  const double step = low[2] - low[1];
  const double mean = 0.5 * (high + low[1] + fraction * step);
  const double safe = sign * std::max(0.0, std::min({sign * mean, sign * high * kShearGain,
                                                     sign * low[1] * (1 + kSpare / (1 - fraction)),
                                                     sign * low[2] * (1 + kSpare / fraction)}));
  if (high == 0 || low[1] == 0 || low[2] == 0) return 0;  // as beside an insulating cell
  const double bends = std::abs(low[1] - low[0] - step) + std::abs(low[3] - low[2] - step);
  const double slack = std::max(std::abs(step) - 2 * bends, 0.0);
  return std::min(std::max(mean, safe - slack), safe + slack);
}

}  // namespace

ShearedFaces::ShearedFaces(const Tiling &tiling, const Tile &tile, int side, std::vector<int> &used)
    : grid_(&tile.patch->grid), side_(side) {
  const RootGrid &root = tiling.root;
  const Shear &shear = tiling.shear;
  Region high = tile.region.layer(0, root.cells_at(tile.level, 0) - 1);
  if (side == 0) {
    high.begin[1] += shear.first(0);
    high.end[1] += shear.first(0) + 1;
  }
  Region low = high.layer(0, 0);
  low.begin[1] += shear.first(1) - 1;
  low.end[1] += shear.first(1) + 2;
  high_areas_.resize(high.count());
  std::vector<Neighbour> tiles;
  for (const int its_side : {0, 1}) {
    const Region &window = its_side == 0 ? low : high;
    const View view = View::packed(window.relative_to(window.begin), 0);
    windows_[its_side].resize(window.count());
    tiling.find(tile.level, window, tiles);
    for (const Neighbour &other : tiles) {
      used.push_back(other.tile->number);
      const Region faces = window.overlap(other.region);
      const Box box = faces.relative_to(window.begin);
      parts_.push_back(
          {Source(*other.tile, kFirstSide + its_side, faces.relative_to(other.region.begin)),
           its_side, view.from(box.begin)});
      if (its_side == 0) continue;
      const auto width = [&](int d, int index) {
        const long long face = window.begin[d] + index;
        return d < root.ndim ? other.face(d, face + 1) - other.face(d, face) : 1;
      };
      box.for_each_row([&](int j, int k) {
        high_areas_[view.from({0, j, k}).offset] = width(1, j) * width(2, k);
      });
    }
  }
}

void ShearedFaces::read() {
  for (const auto &[source, side, to] : parts_)
    copy_box(source.box, source.tile->arrays[kFirstSide + side], source.view, windows_[side].data(),
             to);
}

void ShearedFaces::match(double fraction, bool repairs, const PerSide<double *> &sides) {
  const int count = grid_->cells[1];
  const ptrdiff_t row = count + 1 - side_;  // of the high side's window
  double *out = sides[0][side_];
  for (int k = 0; k < grid_->cells[2]; ++k, out += count) {
    double *const high = windows_[1].data() + k * row;
    const double *const low = windows_[0].data() + k * (row + 3);
    for (int j = 0; j < row && fraction != 0 && !repairs; ++j)
      high[j] = common_flux(high[j], low + j, fraction);
    if (side_ == 1) {
      std::copy_n(high, count, out);
      continue;
    }
    // The areas may differ by the round-off of the host's coordinates.
    const double *const areas = high_areas_.data() + k * row;
    const double depth = grid_->ndim == 3 ? grid_->width(2, k) : 1;
    for (int j = 0; j < count; ++j) {
      const double area = grid_->width(1, j) * depth;
      out[j] = fraction * high[j] * (areas[j] / area) +
               (1 - fraction) * high[j + 1] * (areas[j + 1] / area);
    }
  }
}

}  // namespace rklc::amr
