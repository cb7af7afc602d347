// A shearing box joins the point (high side, y) of the first axis to (low side, y + offset). Both
// sides lie on one level and have even cells along y, so every cell there faces two of the other
// side, in the same shares.
#pragma once

#include <cmath>

namespace rklc::amr {

// A face on a sheared side carries at most this many times the flux that its own cell has computed
// for it: see sheared_faces.h.
constexpr double kShearGain = 1.5;

// The offset, in cells of the sides.
struct Shear {
  // Cell j of a side faces the cells j + first(side) and the next one of the other side.
  long long first(int side) const { return side == 1 ? cells : -cells - 1; }
  double share_of_next(int side) const { return side == 1 ? fraction : 1 - fraction; }

  long long cells = 0;
  double fraction = 0;  // from 0 up to, but not including, 1
};

// The two sides, along y.
struct ShearedSides {
  Shear shear(double offset) const {
    // An offset that is a whole number of cells but for round-off is taken as that number.
    constexpr double kRoundOff = 1e-9;
    const double shift = std::fmod(offset, length) / length * static_cast<double>(cells);
    const double whole = std::floor(shift + kRoundOff);
    return {(static_cast<long long>(whole) + cells) % cells,
            shift - whole < kRoundOff ? 0 : shift - whole};
  }

  long long cells = 1;
  double length = 1;
};

}  // namespace rklc::amr
