// Measures how well the tolerance holds over a whole advance of random hostile states:
//
//   tolerance_survey [CASES [SEED [KIND [TOLERANCE...]]]]
//
// The kind `mixed` draws from random_case.h. With `thin` that gas is collisionless, so that the
// ceiling acts in most states. The other kinds are those of scenes.h. It fails unless 99% of the
// states are within each tolerance, and none is past three times.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <optional>
#include <random>
#include <sstream>
#include <string>

#include "random_case.h"
#include "scenes.h"

namespace support {
namespace {

struct Trial {
  Case start;
  double tau;
  std::string name;
};

Trial draw_trial(std::mt19937 &engine, bool thin) {
  const auto up_to = [&](unsigned highest) { return static_cast<int>(engine() % (highest + 1)); };
  Recipe r{up_to(3),     up_to(2),  {up_to(18), up_to(14), up_to(12)},
           up_to(1),     up_to(7),  up_to(6),
           up_to(6),     up_to(2),  up_to(3),
           up_to(1),     up_to(1),  up_to(1),
           3 * up_to(1), up_to(10), up_to(9999)};
  if (thin) r.unsaturated = 0;
  Case c = make_case(r);
  const double boost = thin ? std::pow(10, up_to(3)) : 1;
  c.kappa_par *= boost;
  c.kappa_perp *= boost;
  Case uncapped = c;  // so that tau is a known multiple of the converged run's dt_p
  uncapped.options["ceiling"] = "off";
  const double tau =
      thin ? std::min(make_tau(r, c), 2e4 * Solver(uncapped).dt()) : make_tau(r, uncapped);
  std::ostringstream name;
  name << r << ", kappa times " << boost << ", tau " << tau;
  return {c, tau, name.str()};
}

std::optional<Trial> draw(std::mt19937 &engine, const std::string &kind) {
  if (kind == "mixed" || kind == "thin") return draw_trial(engine, kind == "thin");
  for (const auto &[name, make] : kSceneKinds) {
    if (name != kind) continue;
    const auto seed = static_cast<unsigned>(engine());
    const Scene scene = make(seed);
    const auto named = scene.start.options.find("transverse");
    const std::string scheme = named == scene.start.options.end() ? "auto" : named->second;
    std::ostringstream text;
    text << kind << ' ' << seed << ", " << scheme;
    return Trial{scene.start, scene.tau, text.str()};
  }
  return std::nullopt;
}

// The results at one tolerance.
struct Tally {
  void add(const Trial &trial, Reference &exact) {
    Case c = trial.start;
    c.options["tolerance"] = tolerance;
    stages += Solver(c).evolve(trial.tau);
    errors.push_back(exact.error_of(c, std::stod(tolerance)));
    if (errors.back() <= std::stod(tolerance)) return;
    ++above;
    std::cout << "error " << errors.back() << " at " << tolerance << ": " << trial.name << '\n';
  }

  // Prints a row of the table, and returns whether the promise holds.
  bool report() {
    std::sort(errors.begin(), errors.end());
    const size_t count = errors.size();
    const auto cases = static_cast<double>(count);
    std::printf("%9s %6.1f%% %8.5f %16.5f %8.5f %12.0f\n", tolerance.c_str(),
                100 * (1 - static_cast<double>(above) / cases), errors[count / 2],
                errors[count * 99 / 100], errors.back(), stages / cases);
    return 100 * above <= count && errors.back() <= 3 * std::stod(tolerance);
  }

  std::string tolerance;
  Field errors{};
  size_t above = 0;
  double stages = 0;
};

}  // namespace
}  // namespace support

int main(int argc, char **argv) {
  using namespace support;
  const int cases = std::max(argc > 1 ? std::stoi(argv[1]) : 2000, 1);
  std::mt19937 engine(argc > 2 ? std::stoul(argv[2]) : 1);
  const std::string kind = argc > 3 ? argv[3] : "mixed";
  std::vector<Tally> tallies;
  for (int n = 4; n < argc; ++n) tallies.push_back({argv[n]});
  if (tallies.empty()) tallies = {{"0.05"}, {"0.01"}, {"0.002"}};
  for (int n = 0; n < cases; ++n) {
    const std::optional<Trial> trial = draw(engine, kind);
    if (!trial) {
      std::cerr << "unknown kind '" << kind
                << "'; it must be mixed, thin, step, clouds, layer or lines\n";
      return 2;
    }
    Reference exact(trial->start, trial->tau);
    for (Tally &tally : tallies) tally.add(*trial, exact);
  }
  std::printf("tolerance  within   median  99th percentile    worst  mean stages\n");
  bool holds = true;
  for (Tally &tally : tallies) holds = tally.report() && holds;
  return holds ? 0 : 1;
}
