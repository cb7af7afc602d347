#include "validate/experiments.h"
#include "validate/run.h"

namespace mini::validation {
namespace {

// The paper's typical values: an MHD step costs r conduction stages, and dt_p is t MHD steps.
constexpr double kR = 5, kT = 0.01;

std::string uniform_plasma(double kappa, double end, const char *integrator) {
  return fmt::format(
      "thermal_instability grid.cells=24,24 cooling.enabled=off conduction.exponent=0 "
      "conduction.kappa_par={:.6g} time.end={:.6g} conduction.integrator={} conduction.nu=1e-6 "
      "conduction.transverse=centred {}",
      kappa, end, integrator, kAsPaper);
}

}  // namespace

void flops(Sheet &sheet) {
  sheet.method =
      "Steps and stages are counted on a nearly uniform plasma whose conductivity makes dt_p a "
      "hundredth of the MHD step (t = 0.01), and priced as in the paper, with an MHD step worth "
      "r = 5 stages. The explicit host steps at 0.9 dt_p, which adds 11%. AAG has almost no "
      "damping. There is no implicit method here; the paper estimates 1.2 for one.";
  // Sub-cycling's stages in one step are the MHD step over dt_p, which goes as kappa.
  constexpr double kTrialKappa = 1e15;
  Run trial(sheet, uniform_plasma(kTrialKappa, 1, "subcycle"));
  trial.step();
  const double kappa = kTrialKappa * (1 / kT - 0.5) / trial.stages();
  const double end = 9.99 * trial.sim().time();

  Table &table = sheet.table("Cost relative to MHD alone",
                             {"method", "steps", "stages", "cost", "paper", "seconds"});
  const auto cost = [&](const char *integrator, double paper) {
    Run run(sheet, uniform_plasma(kappa, end, integrator));
    run.finish();
    const double value = (run.steps() + run.stages() / kR) / 10;
    table.rows.push_back({integrator, show(run.steps()), show(run.stages()), show(value),
                          show(paper), show(run.seconds(), 2)});
    return value;
  };
  const double fully_explicit = (1 + 1 / kR) / kT, subcycled = 1 + 1 / (kT * kR);
  const double super_stepped = 1 + 1 / (std::sqrt(kT) * kR);
  sheet.near_percent("explicit", cost("euler", fully_explicit), {fully_explicit, "paper"}, 15);
  sheet.near_percent("sub-cycling", cost("subcycle", subcycled), {subcycled, "paper"}, 2);
  sheet.near_percent("AAG", cost("aag", super_stepped), {super_stepped, "paper"}, 10);
  sheet.near_percent("RKL1", cost("rkl1", super_stepped), {1 + std::sqrt(2 / kT) / kR, "s^2 = 2/t"},
                     10);
  const double rkl2 = cost("rkl2", super_stepped);
  sheet.near_percent("RKL2", rkl2, {1 + std::sqrt(4 / kT) / kR, "s^2 = 4/t"}, 10);
  sheet.compare("super-time-stepping costs 3, taking s^2 = 1/t",
                fmt::format("RKL2 costs {}: it needs s^2 = 4/t", show(rkl2)),
                rkl2 < 1.1 * super_stepped);
}

}  // namespace mini::validation
