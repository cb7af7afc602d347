// Measures how well the tolerance holds on random hostile states: tolerance_survey [CASES [SEED
// [KIND]]]. With the kind `thin` the gas is collisionless, so that the ceiling acts in most states.
// The other kinds are those of scenes.h. A property stops at its first failure; this lists and
// counts them.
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
  if (kind.empty() || kind == "thin") return draw_trial(engine, kind == "thin");
  for (const auto &[name, make] : kSceneKinds) {
    if (name != kind) continue;
    const auto seed = static_cast<unsigned>(engine());
    const Scene scene = make(seed);
    return Trial{scene.start, scene.tau, kind + " " + std::to_string(seed)};
  }
  return std::nullopt;
}

}  // namespace
}  // namespace support

int main(int argc, char **argv) {
  using namespace support;
  const int cases = argc > 1 ? std::stoi(argv[1]) : 2000;
  const std::string kind = argc > 3 ? argv[3] : "";
  std::mt19937 engine(argc > 2 ? std::stoul(argv[2]) : 1);
  const std::array<std::string, 3> tolerances{"0.05", "0.01", "0.002"};
  std::array<Field, 3> errors;
  for (int n = 0; n < cases; ++n) {
    std::optional<Trial> trial = draw(engine, kind);
    if (!trial) {
      std::cerr << "unknown kind '" << kind << "'; it must be thin, step, clouds, layer or lines\n";
      return 2;
    }
    auto &[c, tau, name] = *trial;
    Reference exact(c, tau);
    for (size_t k = 0; k < tolerances.size(); ++k) {
      c.options["tolerance"] = tolerances[k];
      const double tolerance = std::stod(tolerances[k]);
      errors[k].push_back(exact.error_of(evolved(c, tau), tolerance));
      if (errors[k].back() <= tolerance) continue;
      std::cout << "error " << errors[k].back() << " at " << tolerance << ": " << name << '\n';
    }
  }
  std::printf("tolerance   median  99th percentile    worst  cases above the tolerance\n");
  for (size_t k = 0; k < tolerances.size() && cases > 0; ++k) {
    Field &e = errors[k];
    std::sort(e.begin(), e.end());
    const auto above = e.end() - std::upper_bound(e.begin(), e.end(), std::stod(tolerances[k]));
    std::printf("%9s %8.5f %16.5f %8.5f  %td of %d\n", tolerances[k].c_str(), e[e.size() / 2],
                e[e.size() * 99 / 100], e.back(), above, cases);
  }
}
