#include "solver/common_settings.h"

namespace rklc {
namespace {

// The first reduction of a task holds two numbers for each option, and fewer than this for all
// else.
constexpr size_t kOtherVariables = 128;
static_assert(2 * kOptionCount + kOtherVariables <= Collective::kMostVariables,
              "the options no longer fit in one reduction");

void require_equal(const char *name, const Range &range) {
  if (range.width() == 0) return;
  throw Error(RKLC_ERROR_SETUP,
              "%s differs between blocks (%g and %g, by %g); it must be the same on all", name,
              range.low, range.high, range.width());
}

}  // namespace

CommonSettings::CommonSettings(std::span<Solver *const> solvers, const TaskArguments &task) {
  facts_[kTask].include(task.kind);
  facts_[kTime].include(task.kind == RKLC_TASK_DT ? 0 : task.time);
  facts_[kTau].include(task.tau);
  const std::span<const OptionRow> table = option_table();
  for (const Solver *solver : solvers) {
    facts_[kGeometry].include(solver->block.patch.grid.geometry);
    facts_[kDimensions].include(solver->block.patch.grid.ndim);
    facts_[kMagnetised].include(solver->fields.magnetised() ? 1 : 0);
    facts_[kDiffuses].include(solver->fields.diffuses() ? 1 : 0);
    // A host may name RKL2, or the centred gradient, on some blocks and leave the default on the
    // others, which then follow.
    Options options = solver->options;
    if (options.method() == Method::automatic) {
      options.integrator = static_cast<int>(Method::rkl2);
    } else {
      all_automatic_ = 0;
    }
    if (options.scheme() == Transverse::automatic) {
      options.transverse = static_cast<int>(Transverse::centred);
    } else {
      no_scheme_named_ = 0;
    }
    for (size_t n = 0; n < table.size(); ++n) options_[n].include(options.*table[n].member);
  }
}

void CommonSettings::add_to(Collective &all) {
  all.lowest(all_automatic_).lowest(no_scheme_named_);
  for (Range &range : facts_) all.widest(range);
  for (size_t n = 0; n < kOptionCount; ++n) {
    if (option_table()[n].scope == Scope::all_blocks) all.widest(options_[n]);
  }
}

void CommonSettings::settle(Options &options, GlobalState &global) const {
  constexpr std::array<const char *, kFactCount> kNames{"the task",
                                                        "time",
                                                        "tau",
                                                        "geometry",
                                                        "ndim",
                                                        "whether B is bound",
                                                        "whether RKLC_DIFFUSING_ENERGY is bound"};
  if (!(facts_[kDimensions].high > 0)) throw Error(RKLC_ERROR_SETUP, "there are no blocks");
  for (size_t n = 0; n < kFactCount; ++n) require_equal(kNames[n], facts_[n]);
  global.geometry = static_cast<int>(facts_[kGeometry].high);
  global.ndim = static_cast<int>(facts_[kDimensions].high);
  for (size_t n = 0; n < kOptionCount; ++n) {
    const OptionRow &row = option_table()[n];
    if (row.scope != Scope::all_blocks) continue;
    require_equal(row.name, options_[n]);
    options.*row.member = options_[n].high;
  }
  if (all_automatic_ != 0) options.integrator = static_cast<int>(Method::automatic);
  global.diffuses_energy = facts_[kDiffuses].high != 0;
  if (global.diffuses_energy) {
    // It is stepped as a gas whose specific heat is 1.
    options.gamma = 2;
    options.temperature_scale = 1;
    options.saturation = 0;
  }
  if (no_scheme_named_ != 0 && options.bounds != 0)
    options.transverse = static_cast<int>(Transverse::symmetric);
}

}  // namespace rklc
