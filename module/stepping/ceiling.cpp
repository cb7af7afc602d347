#include "stepping/ceiling.h"

#include <cmath>

namespace rklc {
namespace {

// The mean of F / q over the capped gas, which l allows for.
constexpr double kMeanSaturation = 0.6;

// Gas of a few cells has more faces than cells, so R is at least this many of the finest.
constexpr double kLeastSize = 4;

// Volumes are counted in this share of the largest cell's.
constexpr double kVolumeUnit = 0x1p-20;

// The most kappa / q_weight anywhere, where that is known without a look at the cells.
double highest_ratio(const FluxLaw &law, const GlobalState &global) {
  if (law.form == KappaForm::arrays) return kInfinity;
  const double power = std::max(law.power_of(law.valid.low), law.power_of(law.valid.high));
  return std::max(law.kappa_par, law.kappa_perp) * power * global.highest_kappa_factor /
         global.lowest_q_weight;
}

}  // namespace

void CeilingSurvey::take(Domain &domain, const Slot &temperature, double hottest) {
  const GlobalState &global = domain.global;
  const Options &options = domain.options;
  const FluxLaw &law = domain.law;
  per_size_ = 0;
  if (law.q_coefficient == 0 || options.ceiling == 0 || !(global.bounds.width() > 0)) return;
  // Like any error, the drop is judged against the range of T if that is less than T.
  const double allowed_drop = options.tolerance * global.bounds.width() / global.bounds.high;
  const double per_size = law.q_coefficient * std::sqrt(std::max(hottest, global.wall_range.high)) *
                          kMeanSaturation / allowed_drop;
  scales_ = {per_size * kLeastSize * global.finest_length,
             1 / (kVolumeUnit * global.largest_volume), global.flat};
  // A ceiling that is never reached changes no bit.
  if (highest_ratio(law, global) <= options.ceiling_scale * scales_.shortest) return;
  per_size_ = per_size;
  paths_ = domain.team.merge_over_slabs<FreePaths>([&](size_t n, const Box &slab, double *scratch) {
    const Block &block = *domain.blocks[n];
    return survey_free_paths(block.make_operator(law), scales_, block.arrays[temperature], slab,
                             scratch);
  });
  for (double &volume : paths_.volumes) domain.all.sum(volume);
}

// R depends on the ceiling, and the ceiling on R. Going down through the classes, it lies where the
// gas beyond a class's start first calls for more than that start.
double CeilingSurvey::ceiling(const Domain &domain) const {
  if (per_size_ == 0) return 0;
  const auto ndim =
      static_cast<double>(std::count(scales_.flat.begin(), scales_.flat.end(), false));
  double volume = 0, ceiling = scales_.shortest;
  for (int n = FreePaths::kClasses - 1; n >= 0; --n) {
    const auto called_for = [&] {
      return per_size_ * std::pow(volume / scales_.per_volume, 1 / ndim);
    };
    if (paths_.volumes[n] == 0 && volume == 0) continue;
    const double start = std::ldexp(scales_.shortest, n), at_end = called_for();
    volume += paths_.volumes[n];
    const double at_start = called_for();
    if (at_start <= start) continue;
    const bool last = n == FreePaths::kClasses - 1;
    ceiling = last ? at_start : start + start * (at_start - start) / (start + at_start - at_end);
    break;
  }
  return domain.options.ceiling_scale * ceiling;
}

}  // namespace rklc
