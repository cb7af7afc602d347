#include "stepping/pass.h"

#include <cmath>

#include "stepping/check.h"
#include "stepping/jump_limiter.h"
#include "stepping/local_gas.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// Past this many stages, the round-off of the recursion could add up to 1e-12 of the energy. AAG's
// sub-steps amplify it as much at once.
constexpr double kLongAdvance = 1000;

// Keeping the energy of every face costs a fifth more, and a repair that finds them missing doubles
// the step. They are kept if this share of the cells lies at a bound, or if the gas is rough.
constexpr double kCrowdAtBounds = 0.005;

// Gas counts as thin if its mean free path is this many cells, and other gas is this much denser.
constexpr double kThinGasCells = 4;
constexpr double kThinGasContrast = 10;

// For a complete temperature: sets the ceiling, and finds dt_p and the roughness.
Routine examine_state(Domain &domain, const Slot &temperature, double hottest,
                      const CeilingNeeds &needs, Stability &stability) {
  co_await set_ceiling(domain, temperature, std::max(hottest, domain.global.wall_range.high),
                       needs);
  const FluxLaw &law = domain.law;
  if (domain.options.bounds != 0) add_roughness(domain, temperature, stability);
  co_await find_stability(domain, temperature, stability);
  // The cells round a vertex are up to ndim faces apart.
  const double step = domain.global.density_step;
  domain.law.has_density_steps =
      law.q_coefficient != 0 &&
      std::pow(step, law.scheme().at_vertices ? domain.global.ndim : 1) > kDensityStep;
  domain.law.has_density_jumps = domain.options.bounds != 0 && step > kDensityJump;
  domain.stats.ceiling_cells = std::max(domain.stats.ceiling_cells, stability.ceiling_cells);
  const bool was_limited = law.limits_vertices();
  domain.law.jump_limiter = limiter_strength(domain, stability.roughness.curvature);
  // That changes the bound of a scheme at vertices.
  if (law.limits_vertices() != was_limited) co_await find_stability(domain, temperature, stability);
}

// The most that kappa can change by, as a factor, while the cells start within a range of T.
double kappa_contrast(const Domain &domain, Range cells) {
  const GlobalState &global = domain.global;
  if (domain.law.form == KappaForm::constant) return 1;
  if (global.kappas_exchanged || global.boundaries_vary || global.has_fluxes) return kInfinity;
  cells.merge(global.wall_range);
  return cells.low > 0 ? std::pow(cells.high / cells.low, std::abs(global.exponent)) : kInfinity;
}

// The mean free path is the diffusivity over the speed of saturated heat, and dt_p tells the
// highest diffusivity.
bool has_thin_gas(const Domain &domain, const Progress &now) {
  const GlobalState &global = domain.global;
  if (domain.law.q_coefficient == 0 ||
      global.highest_q_weight < kThinGasContrast * global.lowest_q_weight)
    return false;
  const double speed = saturated_speed(domain.law, domain.options, now.range.high);
  return now.stability.ceiling_cells > 0 ||
         kThinGasCells * speed * now.stability.dt_p < global.finest_length;
}

// In rough gas RKL2's estimate from the slopes would be far too large.
bool sums_error(Method method, const Roughness &roughness) {
  return method == Method::rkl1_pair ||
         (method == Method::rkl2 &&
          std::max(roughness.curvature, roughness.kink) > kCurvatureOfJumps);
}

bool repair_is_likely(const Domain &domain, const Stability &state) {
  return domain.stats.repair_sweeps > 0 || state.roughness.curvature > kCurvatureOfJumps ||
         state.roughness.outlying_cells > kCrowdAtBounds * state.cells;
}

// Takes one super-step, as often as it needs to be tried.
Routine super_step(Domain &domain, SuperStep &step, double end_of_advance, Progress &now,
                   StepControl &control) {
  const Options &options = domain.options;
  Stats &stats = domain.stats;
  const bool checked = options.bounds != 0;
  step.keeps_all_faces =
      options.face_energy != 0 || (checked && repair_is_likely(domain, now.stability));
  for (;;) {
    control.plan({now.stability.dt_p, kappa_contrast(domain, now.range),
                  now.stability.roughness.curvature, domain.law.is_linear(),
                  has_thin_gas(domain, now), domain.law.limits_jumps(), stats.stages});
    step.method = control.method();
    step.tau = control.step();
    step.sums_error = checked && sums_error(step.method, now.stability.roughness);
    step.end_time = std::min(step.time + step.tau, end_of_advance);
    step.stages = control.stages();
    step.from_faces =
        checked && (stats.stages + step.stages > kLongAdvance || step.method == Method::aag);
    if (step.from_faces) step.keeps_all_faces = true;
    co_await run_stages(domain, step);
    if (!checked) {
      co_await require_finite(domain, step, now);
      control.accept_unchecked();
      break;
    }
    bool keep = false;
    co_await check_step(domain, step, control, now, keep);
    if (keep) break;
    ++stats.retries;
    // The check has changed the start's halo beside a prescribed flux.
    if (domain.global.has_fluxes) co_await fill_temperature_halos(domain, step.start, step.time);
    co_await complete_coefficients(domain, step.start, step.time);
    if (domain.law.ceiling != 0 && domain.law.ceiling < now.ceiling.least) {
      domain.law.ceiling = now.ceiling.least;
      co_await find_stability(domain, step.start, now.stability);
    }
  }
  domain.team.for_each_block([&](size_t n) {
    Block &block = *domain.blocks[n];
    block.energies.accept_step(block.patch);
    if (domain.global.has_held)
      block.energies.count_held_cells(block.patch, block.medium, block.flags.data());
  });
  ++stats.super_steps;
}

}  // namespace

Routine examine_first_state(Domain &domain, const Slot &first, double time,
                            const CeilingNeeds &needs, Stability &stability) {
  co_await complete_coefficients(domain, first, time);
  co_await examine_state(domain, first, domain.global.cell_range.high, needs, stability);
}

Routine run_pass(Domain &domain, Pass &pass) {
  const Slot &first = pass.first;
  const double time = pass.time;
  const double tau = pass.tau;
  const double earlier_stages = domain.stats.stages;
  Slot &last = pass.last;
  const GlobalState &global = domain.global;
  // A host that fixes the stages, or takes one explicit step, has sized tau by rklc_compute_dt.
  const Options &options = domain.options;
  const bool controlled =
      options.bounds != 0 && options.stages == 0 && options.method() != Method::euler;
  Progress now{global.cell_range,
               {.tau = controlled ? tau : 0, .factor = pass.demand.ceiling_factor}};
  co_await examine_first_state(domain, first, time, now.ceiling, now.stability);
  if (earlier_stages == 0) locate_stiffest_cell(domain, now.stability);
  const bool constant_kappa = domain.law.form == KappaForm::constant;
  StepControl control(
      domain.options, tau, pass.demand,
      {constant_kappa, global.boundaries_vary, domain.law.transverse == Transverse::adaptive,
       domain.law.scheme().at_vertices, global.bounds.width() / global.bounds.high,
       global.has_cross_terms ? global.density_step : 1});
  const bool conducts = now.stability.dt_p < std::numeric_limits<double>::max();
  while (!control.finished() && (conducts || global.boundaries_vary || global.has_fluxes)) {
    const double start_time = std::min(time + control.elapsed(), time + tau);
    if (last) {
      if (options.bounds == 0) co_await fill_temperature_halos(domain, last, start_time);
      co_await complete_coefficients(domain, last, start_time);
      co_await examine_state(domain, last, now.range.high, now.ceiling, now.stability);
    }
    SuperStep step{.start = last ? last : first, .time = start_time};
    co_await super_step(domain, step, time + tau, now, control);
    last = std::move(step.end);
  }
  pass.record = control.record();
  pass.record.stages = domain.stats.stages - earlier_stages;
  domain.stats.t_min = now.range.low;
  domain.stats.t_max = now.range.high;
}

}  // namespace rklc
