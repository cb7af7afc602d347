// What the step control reads from the cells, before and after a super-step. The temperatures must
// have their halos. open is Medium::open: insulating cells are passed over.
#pragma once

#include "base/range.h"
#include "grid/layout.h"

namespace rklc {

// How rough a temperature is, at its roughest cell.
struct Roughness {
  double curvature = 0;       // a second difference over the hottest T that enters it
  double kink = 0;            // the same beside an insulator, where a mere slope passes for one
  double outlying_cells = 0;  // with T outside a given range

  void merge(const Roughness &other) {
    curvature = std::max(curvature, other.curvature);
    kink = std::max(kink, other.kink);
    outlying_cells += other.outlying_cells;
  }
};

Roughness measure_roughness(const Layout &layout, const double *temperature, const double *open,
                            const Range &inner, const Box &slab);

// The most times that a positive value exceeds that in a cell across a face.
double greatest_ratio(const Layout &layout, const double *values, const double *open,
                      const Box &slab);

// How a step's error is estimated in each cell: as the larger of two estimates, if there are two.
struct ErrorEstimate {
  // One is summed by the stages.
  const double *summed = nullptr;
  double share = 1;             // of it that counts
  double share_per_change = 0;  // adds to that, for each unit of the cell's relative change
  double stiff_share = 0;       // the share where the estimate is as large as the change itself
  double least_of_change = 0;   // it counts as at least this share of the change

  // The other comes from the slopes at the step's two ends.
  const double *before_end = nullptr, *first_rate = nullptr;
  double slope_share = 1;
  double rate_step = 0;      // first_rate times this is a forward-Euler step's change
  double last_interval = 1;  // the share of the step between before_end and end

  // If this is above 0, the step is a pair of first-order ones. The first covers this share of it,
  // `summed` is its change, and the estimate comes from the two changes alone.
  double first_of_pair = 0;

  // With `summed`, the estimate is multiplied by safety + at_front (change / the higher T)^2.
  double safety = 1, at_front = 0;
};

// What a finished super-step is judged by.
struct Inspection {
  const double *start = nullptr, *end = nullptr, *open = nullptr;
  ErrorEstimate estimate;
  Range scale;  // x = (T - scale.low) / scale.width()
  Range ratio;  // the expected range of end / start
};

// Sums are counted in whole units of 1 / kSumUnits, so that they are exact in any order.
constexpr double kSumUnits = 1 << 20;

struct Findings {
  Range temperature;
  double not_finite = 0;    // 1 or 0
  double beyond_ratio = 0;  // 1 or 0
  double local_error = 0;   // the largest, over the hottest T among a cell and its neighbours
  double curvature = 0;     // of the end; see Roughness
  double cells = 0, sum_x = 0, sum_x_squared = 0, sum_error_squared = 0;

  void merge(const Findings &other) {
    temperature.merge(other.temperature);
    not_finite = std::max(not_finite, other.not_finite);
    beyond_ratio = std::max(beyond_ratio, other.beyond_ratio);
    local_error = std::max(local_error, other.local_error);
    curvature = std::max(curvature, other.curvature);
    cells += other.cells;
    sum_x += other.sum_x;
    sum_x_squared += other.sum_x_squared;
    sum_error_squared += other.sum_error_squared;
  }
};

Findings inspect_step(const Layout &layout, const Inspection &step, const Box &slab);

// A value that is not finite makes the range reach down to minus infinity.
Range range_of(const Layout &layout, const double *temperature, const double *open,
               const Box &slab);

// The largest difference of two temperatures, over the hottest T of the first among a cell and its
// neighbours.
double local_distance(const Layout &layout, const double *temperature, const double *other,
                      const double *open, const Box &slab);

}  // namespace rklc
