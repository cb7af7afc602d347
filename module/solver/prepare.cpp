#include "solver/prepare.h"

#include <cmath>

#include "physics/heat_capacity.h"
#include "solver/block_summary.h"
#include "solver/common_settings.h"
#include "solver/host_overlap.h"
#include "solver/side_field.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// The default limiter_floor lies this far above the lowest T, or round-off would decide for every
// cell that sits at that temperature.
constexpr double kFloorMargin = 1e-6;

void check_arguments(const TaskArguments &task) {
  if (!std::isfinite(task.time))
    throw Error(RKLC_ERROR_ARGUMENT, "time is %g; it must be finite", task.time);
  if (!(std::isfinite(task.tau) && task.tau >= 0)) {
    throw Error(RKLC_ERROR_ARGUMENT, "tau is %g; it must be finite and 0 or more", task.tau);
  }
}

// Hands the host's settings to the block.
void start_block(Solver &solver, bool halos_are_served) {
  const Options &options = solver.options;
  Block &block = solver.block;
  Patch &patch = block.patch;
  for (int d = 0; d < 3 && patch.name[0] == '\0'; ++d) patch.first_cell[d] = options.cell_offset(d);
  solver.fields.check_complete(patch.grid.ndim);
  if (solver.conductivity_callback != nullptr) {
    block.kappas.law = {.callback = solver.conductivity_callback,
                        .context = solver.conductivity_context};
  } else if (std::isnan(options.kappa_par)) {
    throw Error(RKLC_ERROR_SETUP,
                "the conductivity is not set; call rklc_set_conductivity, rklc_set_spitzer or "
                "rklc_set_conductivity_callback");
  } else {
    block.kappas.law = {options.kappa_par, options.kappa_perp, options.exponent};
  }
  patch.boundaries.allow_zero_walls(solver.fields.diffuses());
  patch.boundaries.check(patch.grid, halos_are_served);
  block.start_task(options);
}

void set_global_state(const BlockSummary &blocks, const GasSummary &gas, bool magnetised,
                      GlobalState &global) {
  blocks.settle(global);
  global.bounds = global.cell_range = gas.temperature;
  global.bounds.merge(global.wall_range);
  global.lowest_q_weight = gas.lowest_q_weight;
  global.least_fall = gas.least_fall;
  global.has_held = gas.has_held != 0;
  global.highest_kappa_factor = gas.highest_kappa_factor;
  global.has_cross_terms =
      magnetised && std::count(global.flat.begin(), global.flat.end(), false) > 1;
}

// A power of two near one over a number.
double scale_for(double x) { return std::isnormal(x) ? std::ldexp(1.0, -std::ilogb(x)) : 1; }

// All but its ceiling, and the range of T that it follows.
FluxLaw flux_law(const Options &options, const GlobalState &global, const BlockSummary &blocks,
                 Anisotropy anisotropy) {
  const Range &bounds = global.bounds;
  const bool exchanged = global.kappas_exchanged;
  const Transverse chosen = options.scheme();
  const bool cross_terms = global.has_cross_terms;
  FluxLaw law{.anisotropy = anisotropy,
              .transverse = cross_terms ? chosen : Transverse::centred,
              .limited = options.bounds != 0 && cross_terms && chosen != Transverse::mc,
              .limiter_floor = options.limiter_floor > 0 ? options.limiter_floor
                                                         : bounds.low * (1 + kFloorMargin),
              .kappa_par = exchanged ? 1 : blocks.kappa_par.high,
              .kappa_perp = exchanged ? 1 : blocks.kappa_perp.high,
              .form = exchanged                ? KappaForm::arrays
                      : global.exponent == 0   ? KappaForm::constant
                      : global.exponent == 2.5 ? KappaForm::spitzer
                                               : KappaForm::power,
              .q_coefficient = options.saturation != 0 ? saturation_coefficient(options) : 0,
              .power_scale = scale_for(std::pow(bounds.high, 1.5)),
              .weight_scale = scale_for(global.lowest_q_weight)};
  law.power.exponent = global.exponent;
  return law;
}

// All that a process does before it hears from the others.
GasSummary start_alone(Domain &domain, std::span<Solver *const> solvers, const TaskArguments &task,
                       const Slot &temperature) {
  domain.all.reset();
  domain.stats = {};
  domain.stiffest_cell = domain.shortening_cell = {};
  domain.tau = task.tau;
  domain.all.attempt("", [&] { check_arguments(task); });
  double threads = 1;
  for (Solver *solver : solvers) {
    solver->whole.reset();
    solver->pieces.reset();
    for (Solver *part : solver->parts) part->readable = -1;
    solver->readable = -1;
    threads = std::max(threads, solver->options.threads);
    domain.all.attempt(solver->block.patch.name.data(),
                       [&] { start_block(*solver, domain.exchange.serves_halos()); });
  }
  if (task.kind == RKLC_TASK_ADVANCE) domain.all.attempt("", [&] { refuse_overlaps(solvers); });
  if (!solvers.empty()) domain.options = solvers[0]->options;
  domain.options.threads = threads;
  domain.all.attempt("", [&] { domain.reserve(); });
  if (domain.all.faulted()) return {};
  const GasSummary gas = read_gas(domain, solvers, temperature);
  domain.global.has_walls = true;  // until the reduction tells
  impose_walls(domain, temperature, task.time);
  return gas;
}

// Blocks that are one cell thick may be stacked along an axis, and each have coordinates of its own
// that start at the same value. Only their neighbours can tell that from an axis of one cell.
Routine find_stacked_blocks(Domain &domain, BlockSummary &blocks) {
  for (int d = 0; d < domain.global.ndim; ++d) {
    if (!blocks.looks_flat(d) || blocks.neighbour[d] == 0) continue;
    co_await domain.exchange.find_other_blocks(d, blocks.may_vary[d]);
    domain.all.highest(blocks.may_vary[d]);
  }
  if (domain.all.has_variables()) co_await domain.all.reduce();
}

}  // namespace

Routine prepare(Domain &domain, std::span<Solver *const> solvers, TaskArguments task,
                const Slot &temperature) {
  GasSummary gas = start_alone(domain, solvers, task, temperature);
  CommonSettings settings(solvers, task);
  BlockSummary blocks;
  for (const Block *block : domain.blocks) blocks.include(*block);
  settings.add_to(domain.all);
  blocks.add_to(domain.all);
  gas.add_to(domain.all);
  double field_on_faces = std::any_of(solvers.begin(), solvers.end(), has_field_on_faces) ? 1 : 0;
  domain.all.highest(field_on_faces);
  co_await domain.all.reduce();
  settings.settle(domain.options, domain.global);
  gas.settle();
  co_await find_stacked_blocks(domain, blocks);
  set_global_state(blocks, gas, settings.magnetised(), domain.global);

  const bool aligned =
      blocks.kappa_callback == 0 && gas.has_nulls == 0 && blocks.kappa_perp.high == 0;
  domain.law = flux_law(domain.options, domain.global, blocks,
                        !settings.magnetised() ? Anisotropy::none
                        : aligned              ? Anisotropy::aligned
                                               : Anisotropy::general);
  if (domain.law.form == KappaForm::arrays) {
    domain.attempt_each([&](Block &block) { block.kappas.reserve(block.patch.layout); });
    co_await domain.all.reduce();
  }
  const std::array exchanged_axes{blocks.neighbour[0] != 0, blocks.neighbour[1] != 0,
                                  blocks.neighbour[2] != 0};
  co_await domain.exchange.find_halo_cells(exchanged_axes);
  if (settings.magnetised() || domain.options.saturation != 0)  // or no flux reads a corner
    domain.all.attempt("", [&] { domain.exchange.require_no_inner_corner(); });
  co_await complete_gas(domain, solvers, gas, temperature);
  domain.team.for_each_block([&](size_t n) {
    Block &block = *domain.blocks[n];
    block.patch.complete_metrics(domain.global.flat, blocks.closures(),
                                 domain.law.one_sided_at_insulators());
    block.flags.mark(block.patch, block.medium, domain.global.has_held);
    if (domain.law.anisotropy != Anisotropy::none)
      complete_field_on_sides(*solvers[n], field_on_faces != 0, domain.law.at_vertices());
  });
}

}  // namespace rklc
