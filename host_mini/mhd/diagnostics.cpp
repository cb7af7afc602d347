#include "mhd/diagnostics.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "mhd/exact_sum.h"

namespace mini {
namespace {

// What a column of cells shares, worked out once.
struct Column {
  double volume;
  Vec3 low, high;  // face areas over the volume; 0 along an unused axis
};

std::vector<Column> columns_of(const Mesh &mesh) {
  std::vector<Column> columns(mesh.cells()[0]);
  for (int i = 0; i < mesh.cells()[0]; ++i) {
    Column &column = columns[i];
    column.volume = mesh.volume(i);
    for (int d = 0; d < mesh.ndim(); ++d) {
      column.low[d] = mesh.area(d, i) / column.volume;
      column.high[d] = mesh.area(d, d == 0 ? i + 1 : i) / column.volume;
    }
  }
  return columns;
}

double divergence(const State &state, const Column &column, std::ptrdiff_t index) {
  double sum = 0;
  for (int d = 0; d < state.mesh.ndim(); ++d) {
    const double *face = state.face_field[d].data() + index;
    sum += column.high[d] * face[state.density.stride()[d]] - column.low[d] * face[0];
  }
  return sum;
}

}  // namespace

Diagnostics diagnose(const State &state) {
  const Mesh &mesh = state.mesh;
  std::array<ExactSum, 4> sums;
  std::array<double, 6> maxima{};  // minima are kept as the maxima of negatives
  maxima.fill(-std::numeric_limits<double>::infinity());
  const std::vector<Column> columns = columns_of(mesh);
  mesh.for_each_cell([&](int i, int j, int k) {
    const double rho = state.density(i, j, k), magnetic = state.magnetic_energy(i, j, k);
    const std::array densities{rho, state.kinetic_energy(i, j, k), magnetic, state.energy(i, j, k)};
    const double t = state.pressure(i, j, k) / rho;
    const double div_b = divergence(state, columns[i], state.density.index(i, j, k));
    for (std::size_t n = 0; n < sums.size(); ++n) {
      if (densities[n] != 0) sums[n].add(densities[n] * columns[i].volume);
    }
    const std::array values{-rho, rho, -t, t, std::abs(div_b), magnetic};
    for (std::size_t n = 0; n < maxima.size(); ++n) maxima[n] = std::max(maxima[n], values[n]);
  });
  ExactSum::reduce(sums, mesh.comm());
  MPI_Allreduce(MPI_IN_PLACE, maxima.data(), maxima.size(), MPI_DOUBLE, MPI_MAX, mesh.comm());

  double width = mesh.width(0);
  for (int d = 1; d < mesh.ndim(); ++d) width = std::min(width, mesh.width(d));
  Diagnostics result;
  result.mass = sums[0].value();
  result.kinetic_energy = sums[1].value();
  result.magnetic_energy = sums[2].value();
  result.total_energy = sums[3].value();
  result.internal_energy = result.total_energy - result.kinetic_energy - result.magnetic_energy;
  result.min_density = -maxima[0];
  result.max_density = maxima[1];
  result.min_p_over_rho = -maxima[2];
  result.max_p_over_rho = maxima[3];
  result.max_div_b = maxima[5] > 0 ? maxima[4] * width / std::sqrt(2 * maxima[5]) : 0;
  return result;
}

}  // namespace mini
