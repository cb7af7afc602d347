#include "solver/host_state.h"

#include <algorithm>
#include <mutex>

#include "solver/host_faults.h"
#include "solver/host_transfer.h"
#include "solver/side_field.h"
#include "solver/solver.h"

namespace rklc {
namespace {

void reserve_own_arrays(const HostFields &fields, const Layout &layout, HostState &state) {
  layout.reserve(state.capacity);
  if (!fields.q_weight_is_capacity()) layout.reserve(state.q_weight);
  if (fields.has(RKLC_KAPPA_FACTOR)) layout.reserve(state.kappa_factor);
  for (int d = 0; d < 3 && fields.magnetised(); ++d) layout.reserve(state.half_b[d]);
}

// From the cell at an offset on.
GasRows own_arrays(const HostFields &fields, const HostState &state, double *temperature,
                   ptrdiff_t offset) {
  GasRows gas{{}, temperature + offset, state.capacity.data() + offset};
  if (!fields.q_weight_is_capacity()) gas.q_weight = state.q_weight.data() + offset;
  if (fields.has(RKLC_KAPPA_FACTOR)) gas.kappa_factor = state.kappa_factor.data() + offset;
  for (int d = 0; d < 3 && fields.magnetised(); ++d)
    gas.half_b[d] = state.half_b[d].data() + offset;
  return gas;
}

bool needs_q_weight(const GasSummary &gas) {
  return gas.has_q_weight != 0 || gas.has_insulating != 0;
}

// Fills the arrays that only other blocks' fields call for. An insulating cell gets values that are
// in range, so that the kernels' arithmetic on it stays finite; they never reach a flux.
void complete_slab(const Solver &solver, const GasSummary &gas, const Box &slab,
                   double *temperature) {
  const Layout &layout = solver.block.patch.layout;
  const HostState &state = solver.state;
  const bool copies_capacity = needs_q_weight(gas) && solver.fields.q_weight_is_capacity();
  const bool lacks_factor = gas.has_kappa_factor != 0 && !solver.fields.has(RKLC_KAPPA_FACTOR);
  const int count = layout.cells[0];
  slab.for_each_row([&](int j, int k) {
    const ptrdiff_t row = layout.at(0, j, k);
    if (copies_capacity)
      std::copy_n(state.capacity.data() + row, count, state.q_weight.data() + row);
    if (lacks_factor) std::fill_n(state.kappa_factor.data() + row, count, 1.0);
    if (gas.has_insulating != 0) std::fill_n(state.open.data() + row, count, 1.0);
    if (!state.found.has_insulating) return;
    // Counting vectorises, where a search would not.
    if (std::count(temperature + row, temperature + row + count, kInsulatingMark) == 0) return;
    for (ptrdiff_t at = row; at < row + count; ++at) {
      if (temperature[at] != kInsulatingMark) continue;
      temperature[at] = gas.temperature.low;
      state.q_weight.data()[at] = gas.lowest_q_weight;
      state.open.data()[at] = 0;
      if (lacks_factor) state.kappa_factor.data()[at] = 0;
    }
  });
}

// The arrays start at the first cell of the solver, which may be part of a block with this layout.
void check_drained_cells(const Solver &solver, const Layout &layout,
                         const TemperatureChange &change) {
  const Patch &patch = solver.block.patch;
  const double share_kept = 1 - solver.state.found.least_fall;
  if (!(share_kept > 0)) return;
  patch.layout.interior().for_each_cell([&](const Index &cell) {
    const ptrdiff_t at = layout.at(cell);
    const double from = change.from[at], to = change.to[at];
    if (to <= share_kept * from && to < from && change.capacity[at] < kInfinity)
      refuse_if_drained(solver.fields, solver.options, patch, cell, from, to);
  });
}

}  // namespace

size_t HostState::bytes() const {
  return capacity.bytes() + q_weight.bytes() + kappa_factor.bytes() + open.bytes() +
         3 * half_b[0].bytes();
}

void GasSummary::add_to(Collective &all) {
  all.widest(temperature).lowest(lowest_capacity).lowest(lowest_q_weight).lowest(least_fall);
  all.highest(highest_q_weight).highest(highest_kappa_factor);
  for (double *flag : {&has_nulls, &has_held, &has_insulating, &has_q_weight, &has_kappa_factor})
    all.highest(*flag);
}

void GasSummary::settle() {
  if (!(temperature.width() >= 0)) temperature = {1, 1};
  if (lowest_capacity == kInfinity) lowest_capacity = 1;
  if (lowest_q_weight == kInfinity) lowest_q_weight = 1;
}

GasSummary read_gas(Domain &domain, std::span<Solver *const> solvers, const Slot &temperature) {
  for (Solver *solver : solvers) {
    const Patch &patch = solver->block.patch;
    solver->state.found = {};
    for (Solver *part : solver->parts) part->state.found = {};
    domain.all.attempt(patch.name.data(),
                       [&] { reserve_own_arrays(solver->fields, patch.layout, solver->state); });
  }
  if (domain.all.faulted()) return {};

  std::mutex mutex;
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    Solver &solver = *solvers[n];
    solver.for_each_part(slab, [&](Solver &part, const Box &box, ptrdiff_t offset) {
      const HostSummary found = read_slab(
          part.fields, part.options, solver.block.patch.layout, box,
          own_arrays(part.fields, solver.state, solver.block.arrays[temperature], offset));
      const std::lock_guard lock(mutex);
      part.state.found.merge(found);
    });
  });

  HostSummary all;
  bool q_weights = false, kappa_factors = false;
  for (Solver *solver : solvers) {
    solver->for_each_part([&](const Solver &part, const Box & /*box*/, ptrdiff_t /*offset*/) {
      const Patch &patch = part.block.patch;
      if (const std::optional<Index> refused = part.state.found.refused) {
        domain.all.attempt(patch.name.data(),
                           [&] { refuse_cell(part.fields, part.options, patch, *refused); });
      }
    });
    for (const Solver *part : solver->parts) solver->state.found.merge(part->state.found);
    all.merge(solver->state.found);
    q_weights = q_weights || !solver->fields.q_weight_is_capacity();
    kappa_factors = kappa_factors || solver->fields.has(RKLC_KAPPA_FACTOR);
  }
  const auto flag = [](bool x) { return x ? 1.0 : 0.0; };
  return {.temperature = all.temperature,
          .lowest_capacity = all.lowest_capacity,
          .lowest_q_weight = all.lowest_q_weight,
          .highest_q_weight = all.highest_q_weight,
          .highest_kappa_factor = all.highest_kappa_factor,
          .least_fall = all.least_fall,
          .has_nulls = flag(all.has_nulls),
          .has_held = flag(all.has_held),
          .has_insulating = flag(all.has_insulating),
          .has_q_weight = flag(q_weights),
          .has_kappa_factor = flag(kappa_factors)};
}

Routine complete_gas(Domain &domain, std::span<Solver *const> solvers, const GasSummary &gas,
                     const Slot &temperature) {
  const bool q_weights = needs_q_weight(gas), factors = gas.has_kappa_factor != 0,
             insulating = gas.has_insulating != 0;
  if (q_weights || factors) {
    for (Solver *solver : solvers) {
      const Patch &patch = solver->block.patch;
      domain.stats.left_out_cells += solver->state.found.left_out;
      domain.all.attempt(patch.name.data(), [&] {
        if (q_weights) patch.layout.reserve(solver->state.q_weight);
        if (factors) patch.layout.reserve(solver->state.kappa_factor);
        if (insulating) patch.layout.reserve(solver->state.open);
      });
    }
    if (insulating) domain.all.sum(domain.stats.left_out_cells);
    co_await domain.all.reduce();
    domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
      complete_slab(*solvers[n], gas, slab, solvers[n]->block.arrays[temperature]);
    });
  }
  for (Solver *solver : solvers) {
    const HostState &state = solver->state;
    solver->block.medium = {
        .capacity = state.capacity.data(),
        .q_weight = (q_weights ? state.q_weight : state.capacity).data(),
        .kappa_factor = factors ? state.kappa_factor.data() : nullptr,
        .open = insulating ? state.open.data() : nullptr,
        .half_b = {state.half_b[0].data(), state.half_b[1].data(), state.half_b[2].data()}};
  }

  // A change of level leaves the insulating cells out of all other halos, so it must know them.
  if (insulating) {
    co_await domain.fill_halos_of(Quantity::openness,
                                  [&](size_t n) { return solvers[n]->state.open.data(); });
  }
  const std::array<Buffer HostState::*, 3> coefficients{
      &HostState::capacity, q_weights ? &HostState::q_weight : nullptr,
      factors ? &HostState::kappa_factor : nullptr};
  for (const auto array : coefficients) {
    if (array == nullptr) continue;
    domain.queue_halos(Quantity::coefficient,
                       [&](size_t n) { return (solvers[n]->state.*array).data(); });
  }
  // The components beyond ndim serve only to tell where B = 0.
  const Anisotropy kind = domain.law.anisotropy;
  const int components = kind == Anisotropy::none ? 0
                         : kind == Anisotropy::aligned && !insulating && !domain.global.has_walls
                             ? domain.global.ndim
                             : 3;
  if (components > 0 && domain.global.has_walls)
    domain.team.for_each_block([&](size_t n) { set_field_on_walls(*solvers[n]); });
  for (int d = 0; d < components; ++d) {
    domain.queue_halos(static_cast<Quantity>(d),
                       [&](size_t n) { return solvers[n]->state.half_b[d].data(); });
  }
  co_await domain.fill_halos(Quantity::temperature, temperature);
}

Routine write_gas(Domain &domain, std::span<Solver *const> solvers, const Slot &from,
                  const Slot &to) {
  const Options &options = domain.options;
  const auto change_of = [&](const Solver &solver, const Solver &part, ptrdiff_t offset) {
    const HostSummary &found = part.state.found;
    return TemperatureChange{solver.block.arrays[from] + offset, solver.block.arrays[to] + offset,
                             solver.state.capacity.data() + offset,
                             found.has_held || found.has_insulating};
  };
  if (options.bounds != 0 && options.bad_cells == 0 &&
      domain.stats.t_min <= (1 - domain.global.least_fall) * domain.global.cell_range.high) {
    for (Solver *solver : solvers) {
      solver->for_each_part([&](const Solver &part, const Box & /*box*/, ptrdiff_t offset) {
        domain.all.attempt(part.block.patch.name.data(), [&] {
          check_drained_cells(part, solver->block.patch.layout, change_of(*solver, part, offset));
        });
      });
    }
    co_await domain.all.reduce();
  }
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    Solver &solver = *solvers[n];
    solver.for_each_part(slab, [&](const Solver &part, const Box &box, ptrdiff_t offset) {
      write_slab(part.fields, part.options, solver.block.patch.layout, box,
                 change_of(solver, part, offset));
    });
  });
}

}  // namespace rklc
