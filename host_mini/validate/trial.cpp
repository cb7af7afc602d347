#include "validate/trial.h"

#include <algorithm>
#include <numbers>
#include <random>

#include "problems/catalogue.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

// With unit cells and diffusivity, a Fourier mode of the grid decays at 4 sin^2(k / 2). The box is
// long, so that a measure of error which averages over it would not see the spike.
Trial spike() {
  constexpr int kLength = 512, kMiddle = kLength / 2;
  const auto at = [](int i, double time) {
    const auto decay = [=](double k) { return std::exp(-4 * std::pow(std::sin(k / 2), 2) * time); };
    double t = 2 + std::sin(kTurn * (i + 0.5) / kLength) * decay(kTurn / kLength);
    if (time == 0) return t + (i == kMiddle);
    for (int mode = 0; mode < kLength; ++mode) {
      const double k = kTurn * mode / kLength;
      t += std::cos(k * (i - kMiddle)) * decay(k) / kLength;
    }
    return t;
  };
  Trial trial{"spike", {{}, 1, 0, "gamma=2 saturation=off"}, {kLength, 1, 1}, 1};
  trial.medium.initial.gas = [=](const Vec3 &x) {
    return Primitive{.pressure = at(static_cast<int>(x[0]), 0)};
  };
  trial.exact = [=](double time) {
    Numbers t(kLength);
    for (int i = 0; i < kLength; ++i) t[i] = at(i, time);
    return t;
  };
  return trial;
}

Numbers noise_from_minus_one_to_one(int count) {
  std::mt19937 engine(1);  // the standard fixes its numbers, but not those of its distributions
  Numbers values(count);
  for (double &value : values) value = std::ldexp(static_cast<double>(engine()), -31) - 1;
  return values;
}

std::unique_ptr<Patch> periodic_patch(const Trial &trial, const std::string &options) {
  Medium medium = trial.medium;
  medium.options += " " + options;
  auto patch = std::make_unique<Patch>(medium, trial.cells, Vec3{}, trial.width);
  patch->set_sides(RKLC_PERIODIC);
  return patch;
}

}  // namespace

std::vector<Trial> trials(int cells) {
  const Settings settings = load_settings("tangle", {});
  const InitialCondition tangle = settings.problem().set_up(settings).initial;
  const auto along_tangle = [&](const char *name, std::function<Primitive(const Vec3 &)> gas) {
    Trial trial{name, {tangle, 0.1, 2.5, ""}, {cells, cells, 1}, 1.0 / cells};
    trial.medium.initial.gas = std::move(gas);
    return trial;
  };
  const auto noisy = [=, noise = noise_from_minus_one_to_one(cells * cells)](const Vec3 &x) {
    const int cell = static_cast<int>(x[0] * cells) + cells * static_cast<int>(x[1] * cells);
    return Primitive{.pressure = 1 + 0.1 * noise[cell]};
  };
  const auto disc = [](double radius, Primitive inside, Primitive outside) {
    return [=](const Vec3 &x) {
      return std::hypot(x[0] - 0.5, x[1] - 0.5) < radius ? inside : outside;
    };
  };
  return {spike(), along_tangle("smooth", tangle.gas), along_tangle("noise", noisy),
          along_tangle("cold cloud", disc(0.15, {.density = 100}, {})),
          along_tangle("hot spot", disc(0.1, {}, {.pressure = 0.1}))};
}

std::string describe_trials(int cells) {
  return fmt::format(
      "Four states on {}^2 cells conduct along the tangle's field, with Spitzer's law and "
      "saturation: the smooth tangle, 10% noise, a cloud 100 times colder and denser than the gas "
      "around it, and a spot 10 times hotter. Their reference is the same grid in steps of dt_p / "
      "16. A fifth, one hot cell on a long 1-D wave with constant kappa, has an exact solution. A "
      "cell's error is its distance from the reference over the hottest T among it and its "
      "neighbours, and the worst cell's is shown.",
      cells);
}

double starting_dt_p(const Trial &trial, const std::string &bounds) {
  double dt_p = 0;
  require(rklc_compute_dt(periodic_patch(trial, "ceiling=off bounds=" + bounds)->solver(), &dt_p));
  return dt_p;
}

TrialResult conduct(const Trial &trial, const std::string &options, double tau, int advances) {
  const std::unique_ptr<Patch> patch = periodic_patch(trial, options);
  double stages = 0;
  for (int n = 0; n < advances; ++n) {
    if (rklc_advance(patch->solver(), n * tau / advances, tau / advances) != RKLC_OK) {
      return {Numbers(patch->size(), kNoNumber), kNoNumber};
    }
    stages += patch->stat("stages");
  }
  return {patch->temperatures(), stages};
}

Numbers converged(const Trial &trial, const std::string &bounds, double tau) {
  if (trial.exact) return trial.exact(tau);
  const int advances = static_cast<int>(std::ceil(16 * (tau / starting_dt_p(trial, bounds))));
  return conduct(trial, "integrator=rkl2 ceiling=off bounds=" + bounds, tau, advances).temperatures;
}

double worst_cell_error(const Trial &trial, const Numbers &t, const Numbers &reference) {
  const int nx = trial.cells[0], ny = trial.cells[1];
  double error = 0;
  for_each_index({}, trial.cells, [&](int i, int j, int) {
    double hottest = 0;
    for_each_index({-1, -1, 0}, {2, 2, 1}, [&](int di, int dj, int) {
      hottest = std::max(hottest, reference[(i + di + nx) % nx + nx * ((j + dj + ny) % ny)]);
    });
    error = worst(error, std::abs(t[i + nx * j] - reference[i + nx * j]) / hottest);
  });
  return error;
}

}  // namespace mini::validation
