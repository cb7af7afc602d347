#include <complex>
#include <random>

#include "driver/cooling.h"
#include "problems/common.h"

namespace mini::problems {
namespace {

constexpr double kKiloparsec = 1e3 * cgs::kParsec;
constexpr double kGigayear = 1e9 * cgs::kYear;
constexpr int kLowest = 2, kHighest = 10;  // |k| and |l| of the seeded modes

struct Mode {
  int k, l;
  std::complex<double> amplitude;
};

// The standard fixes mt19937_64's numbers but not its distributions, so the bits are used directly.
std::vector<Mode> seeded_modes(std::uint64_t seed, double amplitude) {
  std::mt19937_64 engine(seed);
  const auto random = [&] { return std::ldexp(static_cast<double>(engine() >> 11), -53) - 0.5; };
  std::vector<Mode> modes;
  for (int k = -kHighest; k <= kHighest; ++k) {
    for (int l = -kHighest; l <= kHighest; ++l) {
      if (std::abs(k) < kLowest || std::abs(l) < kLowest) continue;
      const double size = amplitude * random() / std::hypot(k, l);
      modes.push_back({k, l, size * std::polar(1.0, 2 * pi * random())});
    }
  }
  return modes;
}

// The sum of a cos(k X + l Y + phase), from the harmonics of X and of Y.
double sum_modes(const std::vector<Mode> &modes, double phase_x, double phase_y) {
  std::complex<double> x[2 * kHighest + 1], y[2 * kHighest + 1];
  for (int n = 0; n <= kHighest; ++n) {
    x[kHighest - n] = std::conj(x[kHighest + n] = std::polar(1.0, n * phase_x));
    y[kHighest - n] = std::conj(y[kHighest + n] = std::polar(1.0, n * phase_y));
  }
  double sum = 0;
  for (const Mode &m : modes) sum += (m.amplitude * x[kHighest + m.k] * y[kHighest + m.l]).real();
  return sum;
}

Setup set_up(const Settings &settings) {
  const double size = settings.number("problem.size") * kKiloparsec;
  const double density =
      settings.number("problem.electron_density") * settings.number("gas.mu_e") * cgs::kAtomicMass;
  const double temperature = settings.number("problem.temperature") * cgs::kKelvinPerKev;
  const double pressure = density * temperature / temperature_scale(settings);
  const double field = from_microgauss(settings.number("problem.field"));
  const double angle = settings.number("problem.field_angle") * pi / 180;
  const double amplitude = settings.number("problem.amplitude");
  const std::vector<double> mode = settings.numbers("problem.mode");
  const bool single = mode[0] != 0 || mode[1] != 0;
  const auto wave = [=](const Vec3 &x) {
    return std::cos(2 * pi * (mode[0] * x[0] + mode[1] * x[1]) / size);
  };
  const std::vector<Mode> modes =
      seeded_modes(static_cast<std::uint64_t>(settings.number("problem.seed")), amplitude);

  Setup setup{box(settings, 0, size, Boundary::kPeriodic)};
  setup.initial.uniform_field = {field * std::cos(angle), field * std::sin(angle), 0};
  setup.initial.gas = [=](const Vec3 &x) -> Primitive {
    const double delta =
        single ? amplitude * wave(x) : sum_modes(modes, 2 * pi * x[0] / size, 2 * pi * x[1] / size);
    return {density * (1 + delta), {}, pressure};
  };
  setup.figures = [=](const Simulation &sim) {
    const auto delta = [=](const Cell &c) { return c.density / density - 1; };
    const double cold = sim.mean([](const Cell &c) { return c.temperature < 2e6 ? c.density : 0; });
    Figures figures = {
        {"cooling_time", Cooling(sim.settings()).cooling_time(density, temperature) / kGigayear,
         "of the unperturbed gas, Gyr"},
        {"density_contrast",
         std::sqrt(sim.mean([&](const Cell &c) { return delta(c) * delta(c); })),
         "rms of rho / rho_0 - 1"},
        {"cold_fraction", cold / density, "share of the mass below 2e6 K"},
        lowest_temperature(sim),
        highest_temperature(sim)};
    if (!single) return figures;
    figures.push_back({"mode_amplitude",
                       2 * sim.mean([&](const Cell &c) { return delta(c) * wave(c.x); }),
                       "of the one mode in rho / rho_0"});
    return figures;
  };
  return setup;
}

}  // namespace

Problem thermal_instability() {
  return {
      .name = "thermal_instability",
      .summary =
          "Cold filaments condense along the field in a cluster core held in thermal balance",
      .description =
          "Section 4.2.2 of Vaidya et al. (2017): a periodic box that cools, is heated uniformly "
          "at its mean cooling rate, and starts with small isobaric perturbations. Units are cgs "
          "unless stated; volumes are 1 cm deep.",
      .units = {true, "kpc", kKiloparsec, "Gyr", kGigayear},
      .fewest_axes = 2,
      .most_axes = 2,
      .defaults = {"grid.cells=512, 512", "time.end=0.87", "conduction.kappa_par=5e-7",
                   "conduction.exponent=2.5", "conduction.saturation=off",
                   "conduction.transverse=mc", "cooling.enabled=on", "cooling.heating=on",
                   "output.snapshot_interval=0.15", "output.history_interval=0.002"},
      .keys = {{"problem.size", "40", rule::above(0), "The side of the box, in kpc"},
               {"problem.electron_density", "0.1", rule::above(0), "In cm^-3"},
               {"problem.temperature", "0.7", rule::above(0), "In keV"},
               {"problem.field", "5", rule::at_least(0), "In microgauss"},
               {"problem.field_angle", "45", rule::any_number(), "From the x axis, in degrees"},
               {"problem.amplitude", "1.5e-3", rule::between(0, 0.2), "Scales the perturbations"},
               {"problem.seed", "1", rule::whole(0, 1e15), "Of the random modes"},
               {"problem.mode", "0, 0", rule::list(2, 2, rule::whole(-1e6, 1e6)),
                "Waves across the box in x and y, for one cosine in place of the random modes"}},
      .set_up = set_up};
}

}  // namespace mini::problems
