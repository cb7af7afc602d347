#include "support/setups.h"

#include <cmath>
#include <fstream>
#include <random>
#include <stdexcept>

namespace support {

using std::cos;
using std::sin;

Case tangle(int cells, int ndim) {
  constexpr double k = 2 * kPi;
  Case c = unit_box(ndim, cells);
  c.kappa_par = 0.1;
  c.exponent = 2.5;
  c.density = c.sample(
      [](const Point &x) { return 1 + 0.3 * sin(k * x[0]) * cos(k * x[1]) * cos(k * x[2]); });
  c.set_temperature([](const Point &x) {
    return 1 + 0.5 * sin(k * x[0] + 1) * sin(2 * k * x[1]) * cos(k * x[2]);
  });
  c.set_field([](const Point &x) {
    return Point{0.3 - sin(k * x[1]) + 0.5 * sin(k * x[2]), 0.2 + sin(2 * k * x[0]),
                 0.7 + 0.3 * cos(k * x[0])};
  });
  return c;
}

double tangle_step(int cells, int ndim) {
  return ndim == 2 ? 5e-4 * std::pow(512.0 / cells, 2) : 2e-3 * std::pow(128.0 / cells, 2);
}

Case noisy_tangle(int cells) {
  Case c = tangle(cells);
  const Field ripple = noise(c.size(), 1);
  for (size_t n = 0; n < c.size(); ++n) c.pressure[n] *= 1 + 0.1 * ripple[n];
  return c;
}

Case hot_spot(int cells) {
  Case c = tangle(cells);
  c.density.assign(c.size(), 1);
  c.set_temperature(
      [](const Point &x) { return std::hypot(x[0] - 0.5, x[1] - 0.5) < 0.04 ? 10 : 1; });
  return c;
}

double tangle_error(const Case &c) {
  constexpr int kPoints = 32;
  const int step = c.cells()[0] / kPoints;
  if (c.cells()[0] % (2 * kPoints) != kPoints) throw std::invalid_argument("no shared centres");
  std::ifstream file(TANGLE_REFERENCE);
  for (std::string comment; file.peek() == '#';) std::getline(file, comment);
  const Field temperature = c.temperature();
  double sum = 0;
  for (int j = 0; j < kPoints; ++j) {
    for (int i = 0; i < kPoints; ++i) {
      double exact = 0;
      if (!(file >> exact)) throw std::runtime_error("cannot read " TANGLE_REFERENCE);
      sum += std::abs(temperature[c.offset({i * step + step / 2, j * step + step / 2, 0})] - exact);
    }
  }
  return sum / (kPoints * kPoints);
}

namespace {

bool in_ring(double r) { return r >= 0.5 && r <= 0.7; }
double angle_from_patch(const Point &x) { return std::atan2(x[1], -x[0]); }

}  // namespace

Case ring(int cells, double hot, double cold) {
  Case c(RKLC_CARTESIAN, {axis(cells, -1, 1), axis(cells, -1, 1)});
  c.set_periodic();
  c.gamma = 2;
  c.options["saturation"] = "off";
  c.set_temperature([&](const Point &x) {
    return in_ring(std::hypot(x[0], x[1])) && std::abs(angle_from_patch(x)) <= kPi / 12 ? hot
                                                                                        : cold;
  });
  c.set_field([](const Point &x) { return Point{x[1], -x[0], 0}; });
  for (size_t n = 0; n < c.size(); ++n) {
    const double r = std::hypot(c.b[0][n], c.b[1][n]);
    for (int d = 0; d < 2 && r > 0; ++d) c.b[d][n] /= r;
  }
  return c;
}

double ring_solution(const Point &x, double time) {
  const double r = std::hypot(x[0], x[1]), scale = r / (2 * std::sqrt(time));
  double temperature = 10;
  for (int image = -5; image <= 5 && in_ring(r); ++image) {
    const double a = angle_from_patch(x) + 2 * kPi * image;
    temperature += std::erf((a + kPi / 12) * scale) - std::erf((a - kPi / 12) * scale);
  }
  return temperature;
}

Case sine_wave(int ndim, int cells, double amplitude) {
  Case c = unit_box(ndim, cells);
  c.options["saturation"] = "off";
  c.set_temperature([&](const Point &x) { return 1 + amplitude * sin(2 * kPi * x[0]); });
  return c;
}

double sine_amplitude(const Case &c) {
  const Field temperature = c.temperature();
  double sum = 0;
  for (size_t n = 0; n < c.size(); ++n) {
    sum += (temperature[n] - 1) * sin(2 * kPi * c.centre(c.index(n))[0]);
  }
  return 2 * sum / static_cast<double>(c.size());
}

Case oblique_ridges(int cells, const char *transverse) {
  Case c = unit_box(2, cells);
  c.options = {{"saturation", "off"}, {"transverse", transverse}};
  c.set_field({2, -1, 0});
  c.set_temperature([](const Point &x) { return 2 + std::cos(2 * kPi * (x[0] + 2 * x[1])); });
  return c;
}

Case curved(int geometry, int ndim, int cells) {
  std::vector<std::vector<double>> axes;
  const int azimuth = geometry == RKLC_POLAR ? 1 : (geometry == RKLC_SPHERICAL ? 2 : -1);
  Point length{1, geometry == RKLC_SPHERICAL ? kPi : 1, 1};
  if (azimuth > 0) length[azimuth] = 2 * kPi;
  axes.reserve(ndim);
  for (int d = 0; d < ndim; ++d) axes.push_back(axis(cells + d, 0, length[d], d == 0 ? 2 : 0.7));
  Case c(geometry, axes);
  if (azimuth > 0) c.sides[azimuth][0].kind = c.sides[azimuth][1].kind = RKLC_PERIODIC;
  const auto wave = [&](const Point &x, double phase) {
    return sin(4 * x[0] + phase) * cos(2 * kPi * x[1] / length[1] + phase) *
           cos(2 * kPi * x[2] / length[2]);
  };
  c.kappa_par = 0.1;
  c.kappa_perp = 0.002;
  c.exponent = 2.5;
  c.density = c.sample([&](const Point &x) { return 1 + 0.3 * wave(x, 1); });
  c.set_temperature([&](const Point &x) { return 1 + 0.5 * wave(x, 0.3); });
  c.set_field([&](const Point &x) { return Point{0.4 + wave(x, 2), 0.6, 0.2 - wave(x, 4)}; });
  return c;
}

Case disc(int cells) {
  Case c = tangle(cells);
  const auto inside = [](const Point &x) { return std::hypot(x[0] - 0.5, x[1] - 0.5) < 0.2; };
  c.density = c.sample([&](const Point &x) { return inside(x) ? 1 : 1e-3; });
  c.set_temperature([&](const Point &x) { return inside(x) ? 1 : 0.01; });
  return c;
}

Field noise(size_t count, unsigned seed) {
  std::mt19937 engine(seed);  // its sequence is standard; those of the distributions are not
  Field values(count);
  for (double &value : values) value = std::ldexp(static_cast<double>(engine()), -31) - 1;
  return values;
}

}  // namespace support
