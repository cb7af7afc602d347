// (3/2) rho dT/dt = -dF/ds, with F = q F_c / (q + |F_c|) and F_c = -dU/ds, where U is the integral
// of kappa over T. The steps and their error estimate are those of Sommeijer, Shampine & Verwer
// (1998, J. Comput. Appl. Math. 88, 315).
#include "validate/references/closed_line.h"

#include <algorithm>
#include <cmath>

namespace mini::validation {
namespace {

using LineValues = std::vector<double>;

constexpr double kPhi = 0.3;
constexpr double kMisplacedInAStep = 1e-4;  // as a share of the line's energy
constexpr double kMostChebyshevStages = 100;

// The slope at a point from the differences on its two sides: their mean, unless that overshoots.
double limited_slope(double a, double b) {
  const double most = std::max(2 * std::min(a, b), 0.0), least = std::min(2 * std::max(a, b), 0.0);
  return std::max(least, std::min(most, (a + b) / 2));
}

// Work arrays hold point i at i + 1, between copies of the last point and the first.
class ClosedLine {
 public:
  ClosedLine(const LineConduction &law, double spacing, const LineValues &density)
      : law_(law),
        ds_(spacing),
        n_(density.size()),
        warming_(n_),
        face_q_(n_ + 1),
        u_(n_ + 2),
        power_(n_ + 2),
        slope_(n_ + 2),
        flux_(n_ + 1) {
    for (size_t i = 0; i < n_; ++i) warming_[i] = 1 / (1.5 * density[i] * ds_);
    for (size_t f = 0; f < n_; ++f)
      face_q_[f] = 5 * kPhi * std::sqrt(density[(f == 0 ? n_ : f) - 1] * density[f]);
    face_q_[n_] = face_q_[0];
  }

  // dT/dt.
  void rate(const LineValues &t, LineValues &out) {
    const double linear = law_.spitzer ? 0 : law_.kappa / ds_;
    const double spitzer = law_.spitzer ? law_.kappa / (3.5 * ds_) : 0;
    for (size_t i = 0; i < n_; ++i) {
      const double x = std::max(t[i], 1e-12);  // an inner stage may undershoot
      power_[i + 1] = x * std::sqrt(x);
      u_[i + 1] = linear * t[i] + spitzer * x * x * power_[i + 1];
    }
    wrap(u_);
    for (size_t f = 0; f <= n_; ++f) flux_[f] = u_[f] - u_[f + 1];
    if (law_.saturated) saturate();
    for (size_t i = 0; i < n_; ++i) out[i] = (flux_[i] - flux_[i + 1]) * warming_[i];
  }

  // No disturbance decays faster than this, with a margin for the warming within a step.
  double fastest_decay(const LineValues &t) const {
    double most = 0;
    for (size_t i = 0; i < n_; ++i) {
      const double x = std::max({t[i == 0 ? n_ - 1 : i - 1], t[i], t[i + 1 == n_ ? 0 : i + 1]});
      most = std::max(most, warming_[i] * (law_.spitzer ? x * x * std::sqrt(x) : 1));
    }
    return 1.1 * 4 * most * law_.kappa / ds_;
  }

 private:
  void wrap(LineValues &padded) const {
    padded.front() = padded[n_];
    padded.back() = padded[1];
  }

  // A saturated flux carries heat as a wind does, so T^1.5 is taken from the hotter side.
  void saturate() {
    wrap(power_);
    for (size_t i = 1; i <= n_; ++i)
      slope_[i] = limited_slope(power_[i] - power_[i - 1], power_[i + 1] - power_[i]);
    wrap(slope_);
    for (size_t f = 0; f <= n_; ++f) {
      const double left = power_[f] + slope_[f] / 2, right = power_[f + 1] - slope_[f + 1] / 2;
      const double q = face_q_[f] * (flux_[f] > 0 ? left : right);
      flux_[f] *= q / (q + std::abs(flux_[f]));
    }
  }

  LineConduction law_;
  double ds_;
  size_t n_;
  LineValues warming_, face_q_, u_, power_, slope_, flux_;
};

// One step of RKC2, whose s stages are stable for h times the fastest decay up to 0.65 (s^2 - 1).
LineValues chebyshev_step(ClosedLine &line, const LineValues &start, const LineValues &first_rate,
                          double h, int s) {
  // Chebyshev's polynomials and their first two derivatives, at w0.
  const double w0 = 1 + 2.0 / 13 / (s * s);
  LineValues c{1, w0}, dc{0, 1}, ddc{0, 0};
  for (int j = 2; j <= s; ++j) {
    c.push_back(2 * w0 * c[j - 1] - c[j - 2]);
    dc.push_back(2 * w0 * dc[j - 1] - dc[j - 2] + 2 * c[j - 1]);
    ddc.push_back(2 * w0 * ddc[j - 1] - ddc[j - 2] + 4 * dc[j - 1]);
  }
  const auto b = [&](int j) { return ddc[std::max(j, 2)] / std::pow(dc[std::max(j, 2)], 2); };
  const double w1 = dc[s] / ddc[s];

  LineValues before = start, now = start, rate(start.size());
  for (size_t i = 0; i < now.size(); ++i) now[i] += b(1) * w1 * h * first_rate[i];
  for (int j = 2; j <= s; ++j) {
    const double mu = 2 * w0 * b(j) / b(j - 1), nu = -b(j) / b(j - 2);
    const double weight = mu * w1 / w0 * h, a = 1 - b(j - 1) * c[j - 1];
    line.rate(now, rate);
    for (size_t i = 0; i < now.size(); ++i) {
      before[i] = mu * now[i] + nu * before[i] + (1 - mu - nu) * start[i] +
                  weight * (rate[i] - a * first_rate[i]);
    }
    before.swap(now);
  }
  return now;
}

}  // namespace

LineValues conduct_round_line(const LineConduction &law, double spacing, const LineValues &density,
                              LineValues temperature, double duration) {
  ClosedLine line(law, spacing, density);
  LineValues rate(density.size()), next_rate(density.size());
  line.rate(temperature, rate);
  double h = 1 / line.fastest_decay(temperature);
  while (duration > 0) {
    const double decay = line.fastest_decay(temperature);
    h = std::min({h, duration, 0.65 * kMostChebyshevStages * kMostChebyshevStages / decay});
    const int stages = 1 + static_cast<int>(std::sqrt(1 + h * decay / 0.65));
    LineValues next = chebyshev_step(line, temperature, rate, h, stages);
    line.rate(next, next_rate);

    double misplaced = 0, energy = 0;
    for (size_t i = 0; i < next.size(); ++i) {
      const double error = 0.8 * (temperature[i] - next[i]) + 0.4 * h * (rate[i] + next_rate[i]);
      misplaced += density[i] * std::abs(error);
      energy += density[i] * temperature[i];
    }
    const double miss = misplaced / (kMisplacedInAStep * energy);
    if (miss <= 1) {
      temperature.swap(next);
      rate.swap(next_rate);
      duration -= h;
    }
    h *= std::isfinite(miss) ? std::clamp(0.8 / std::cbrt(miss), 0.1, 10.0) : 0.1;
  }
  return temperature;
}

}  // namespace mini::validation
