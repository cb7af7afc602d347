#include "stepping/integrator.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "stepping/legendre_sum.h"

namespace rklc {
namespace {

// A family of polynomials P_j(x) = alpha_j x P_{j-1} - beta_j P_{j-2} gives a method whose stage j
// has the stability polynomial a_j + b_j P_j(w0 + w1 z), with a_j = 1 - b_j P_j(w0).
struct Term {
  double alpha, beta, b, value;  // value is P_j(w0)
};
struct Family {
  double w0, w1;
  Term (*term)(double j, double w0);
};

// T_j(x) and its first two derivatives, for x > 1.
struct Chebyshev {
  Chebyshev(double j, double x) {
    const double angle = std::acosh(x);
    value = std::cosh(j * angle);
    slope = j * std::sinh(j * angle) / std::sinh(angle);
    curvature = (j * j * value - x * slope) / ((x - 1) * (x + 1));
  }
  double value, slope, curvature;
};

// Meyer, Balsara & Aslam (2012, 2014).
Term rkl1_term(double j, double /*w0*/) { return {(2 * j - 1) / j, (j - 1) / j, 1, 1}; }
Term rkl2_term(double j, double w0) {
  Term term = rkl1_term(j, w0);
  term.b = j < 2 ? 1.0 / 3 : (j * j + j - 2) / (2 * j * (j + 1));
  return term;
}

// Gegenbauer polynomials of index 3/2: Skaras et al. (2021).
Term rkg2_term(double j, double /*w0*/) {
  const double b =
      j < 2 ? 1 / (1 + 2 * j) : 4 * (j - 1) * (j + 4) / (3 * j * (j + 1) * (j + 2) * (j + 3));
  return {2 + 1 / j, 1 + 1 / j, b, (j + 1) * (j + 2) / 2};
}

// Verwer, Hundsdorfer & Sommeijer (1990).
Term rkc2_term(double j, double w0) {
  const Chebyshev t(std::max(j, 2.0), w0);
  return {j < 2 ? 1.0 : 2.0, 1, t.curvature / (t.slope * t.slope), Chebyshev(j, w0).value};
}

Family family_of(Method method, double s) {
  if (method == Method::rkl1) return {1, 2 / (s * s + s), rkl1_term};
  if (method == Method::rkl2) return {1, 4 / (s * s + s - 2), rkl2_term};
  if (method == Method::rkg2) return {1, 6 / ((s + 4) * (s - 1)), rkg2_term};
  const double w0 = 1 + 2.0 / 13 / (s * s);
  const Chebyshev t(s, w0);
  return {w0, t.slope / t.curvature, rkc2_term};
}

StageCoefficients polynomial_stage(const Family &family, int j) {
  const Term now = family.term(j, family.w0);
  if (j == 1) return {1, 0, now.b * now.alpha * family.w1, 0};
  const Term last = family.term(j - 1, family.w0);
  const Term before = family.term(j - 2, family.w0);
  const double growth = now.alpha * now.b / last.b;
  const double mu_tilde = growth * family.w1;
  return {growth * family.w0, -now.beta * now.b / before.b, mu_tilde,
          (last.b * last.value - 1) * mu_tilde};
}

void set_times_and_weights(std::vector<StageCoefficients> &table, bool summed) {
  // The times follow from the recursion for dY/dt = 1.
  double time = 0;
  double earlier = 0;
  for (StageCoefficients &c : table) {
    c.time = time;
    time = c.mu * time + c.nu * earlier + c.mu_tilde + c.gamma_tilde;
    earlier = c.time;
  }
  // Backwards: influence is d(result) / dY_j.
  double influence = summed ? 0 : 1;
  double through_nu = 0;
  double first_weight = 0;
  for (auto c = table.rbegin(); c != table.rend(); ++c) {
    influence += c->in_sum;
    c->weight = influence * c->mu_tilde;
    first_weight += influence * c->gamma_tilde;
    const double next = influence * c->mu + through_nu;
    through_nu = influence * c->nu;
    influence = next;
  }
  table.front().weight += first_weight;
}

}  // namespace

double Integrator::stability_limit(int s) const {
  if (method_ == Method::euler || method_ == Method::subcycle) return s;
  if (method_ == Method::rkl_sum) return legendre_sum_limit(s);
  if (method_ == Method::aag) {  // Vaidya et al. (2017), eq. 18
    const double root = std::sqrt(damping_);
    const double decay = std::pow((1 - root) / (1 + root), 2.0 * s);
    return s / (2 * root) * (1 - decay) / (1 + decay);
  }
  // The argument w0 + w1 z must stay above -1, and dt_p is where z = -2.
  const Family family = family_of(method_, s);
  return (1 + family.w0) / (2 * family.w1);
}

bool Integrator::second_order() const {
  return method_ == Method::rkc2 || method_ == Method::rkl2 || method_ == Method::rkg2 ||
         method_ == Method::rkl_sum;
}

int Integrator::allowed_stages(int s) const {
  if (method_ == Method::euler) return 1;
  if (method_ == Method::rkl_sum) return std::max(s, kFewestSummedStages);
  return std::max(s, second_order() ? 2 : 1);
}

int Integrator::stages_for(double ratio, int most) const {
  int low = allowed_stages(1);
  int high = allowed_stages(most);
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (stability_limit(middle) * (1 + 1e-13) >= ratio) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  // With an even count these two leave the highest mode undamped.
  const bool prefers_odd = method_ == Method::rkl2 || method_ == Method::rkg2;
  return prefers_odd && low < most ? low | 1 : low;
}

void Integrator::tabulate(int s, std::vector<StageCoefficients> &table) const {
  table.resize(s);
  if (method_ == Method::euler || method_ == Method::subcycle) {
    std::fill(table.begin(), table.end(), StageCoefficients{1, 0, 1.0 / s, 0});
  } else if (method_ == Method::aag) {  // Alexiades, Amiez & Gremaud (1996), scaled to fill tau
    double total = 0;
    for (int j = 1; j <= s; ++j) {
      const double angle = (2 * j - 1) * std::numbers::pi / (2 * s);
      table[j - 1] = {1, 0, 1 / ((damping_ - 1) * std::cos(angle) + 1 + damping_), 0};
      total += table[j - 1].mu_tilde;
    }
    for (StageCoefficients &c : table) c.mu_tilde /= total;
  } else if (method_ == Method::rkl_sum) {
    tabulate_legendre_sum(table);
  } else {
    const Family family = family_of(method_, s);
    for (int j = 1; j <= s; ++j) table[j - 1] = polynomial_stage(family, j);
  }
  set_times_and_weights(table, method_ == Method::rkl_sum);
}

MiddleStage Integrator::middle_stage(const std::vector<StageCoefficients> &table) const {
  const int s = static_cast<int>(table.size());
  if (s == 1 || method_ == Method::subcycle) return {};
  // The first stage of a second-order method is of first order.
  int middle = second_order() && s > 2 ? 2 : 1;
  for (int j = middle + 1; j < s; ++j) {
    if (std::abs(table[j].time - 0.5) < std::abs(table[middle].time - 0.5)) middle = j;
  }
  // A step takes away this many times as much of a stiff mode as it leaves, or more.
  const double damping = method_ == Method::rkg2 || method_ == Method::rkl_sum ? 2
                         : method_ == Method::rkl2                             ? 1
                                                                               : 0.5;
  const double time = table[middle].time;
  return {middle, time, 1 / (2 * damping * time * (1 - time))};
}

}  // namespace rklc
