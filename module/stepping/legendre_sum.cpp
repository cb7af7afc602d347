#include "stepping/legendre_sum.h"

#include <array>

namespace rklc {
namespace {

// s^2 / z. The exponential's coefficients fall as exp(-k^2 / z), so this leaves out 5% of them.
constexpr double kStagesSquaredPerZ = 3;

using Triple = std::array<double, 3>;

double dot_product(const Triple &u, const Triple &v) {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}
Triple cross_product(const Triple &u, const Triple &v) {
  return {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
}

// 1, t_k and u_k.
Triple moments(double k, double z) {
  return {1, k * (k + 1) / z, (k - 1) * k * (k + 1) * (k + 2) / (2 * z * z)};
}

// Puts the exponential's coefficients in in_sum, and returns the sums of c_k times each product of
// two moments. Any common factor is lost in the scaling that follows, so c_0 is 1.
std::array<Triple, 3> set_exponential(std::vector<StageCoefficients> &table, double z) {
  const int s = static_cast<int>(table.size());
  // The ratios i_k / i_{k-1} come from a continued fraction, started where they no longer matter.
  double ratio = 0;
  for (int k = 3 * s + 20; k >= 1; --k) {
    ratio = 1 / ((2 * k + 1) / (z / 2) + ratio);
    if (k <= s) table[k - 1].in_sum = ratio;
  }
  std::array<Triple, 3> gram{{{1, 0, 0}, {}, {}}};
  double bessel = 1;
  for (int k = 1; k <= s; ++k) {
    bessel *= table[k - 1].in_sum;
    table[k - 1].in_sum = (2 * k + 1) * bessel;
    const Triple m = moments(k, z);
    for (int n = 0; n < 9; ++n) gram[n / 3][n % 3] += table[k - 1].in_sum * m[n / 3] * m[n % 3];
  }
  return gram;
}

}  // namespace

double legendre_sum_limit(int s) { return 0.5 * s * s / kStagesSquaredPerZ; }

void tabulate_legendre_sum(std::vector<StageCoefficients> &table) {
  const int s = static_cast<int>(table.size());
  const double z = 2 * legendre_sum_limit(s);
  const std::array<Triple, 3> gram = set_exponential(table, z);

  // The rows of the inverse, times the determinant.
  const std::array<Triple, 3> inverse{cross_product(gram[1], gram[2]),
                                      cross_product(gram[2], gram[0]),
                                      cross_product(gram[0], gram[1])};
  const double determinant = dot_product(gram[0], inverse[0]);
  for (int k = 1; k <= s; ++k) {
    const Triple m = moments(k, z);
    const Triple scale{dot_product(inverse[0], m), dot_product(inverse[1], m),
                       dot_product(inverse[2], m)};
    const double c = table[k - 1].in_sum / determinant;
    const double mu = (2.0 * k - 1) / k;
    table[k - 1] = {.mu = mu,
                    .nu = 1 - mu,
                    .mu_tilde = mu * 2 / z,
                    .gamma_tilde = 0,
                    .in_sum = c * (scale[0] + scale[1] + scale[2]),
                    .curvature = moments(k - 1, z)[2]};
  }
}

}  // namespace rklc
