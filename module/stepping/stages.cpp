#include "stepping/stages.h"

#include "kernel/cellwise.h"
#include "kernel/wavefront.h"
#include "physics/heat_capacity.h"
#include "stepping/quiet_gas.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// What all stages of a step on a block have in common.
Stage plain_stage(const Domain &domain, const Block &block, const SuperStep &step, bool all_faces) {
  const bool open = block.patch.boundaries.any([](const Boundary &b) { return b.row().open; });
  const double *const start = block.arrays[step.start];
  return {.start = start,
          .last = start,
          .earlier = start,
          .first_rate = block.arrays[step.first_rate],
          .kept = all_faces                ? Totals::all
                  : open                   ? Totals::boundary
                  : domain.global.has_held ? Totals::beside_held
                                           : Totals::none,
          .totals = {block.energies.step(0), block.energies.step(1), block.energies.step(2)},
          .prescribed = block.given_fluxes.sides(),
          .surface = block.surface.sides()};
}

// Makes a finished stage what it would have been with the matched fluxes on the blocks' surfaces.
template <class StageOf>
void follow_matched_fluxes(Domain &domain, StageOf &&stage_of) {
  if (domain.all.faulted()) return;
  domain.team.for_each_block([&](size_t n) {
    const Block &block = *domain.blocks[n];
    if (block.surface.empty()) return;
    const Operator op = block.make_operator(domain.law);
    const Stage stage = stage_of(block);
    block.surface.for_each_change(*op.layout,
                                  [&](int axis, int side, const Index &cell, double change) {
                                    stage.add_flux(op, axis, side, cell, change);
                                  });
  });
}

// Does add_scaled() with sum_of(block's arrays) on the cells that the step can change.
template <class SumOf>
void add_scaled_on_blocks(Domain &domain, SumOf &&sum_of) {
  if (domain.all.faulted()) return;
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    add_scaled(block.patch.layout, sum_of(block), slab.overlap(block.active));
  });
}

// The stages of a super-step, counted from 0: stage j reads Y_j and writes Y_{j+1}.
class Recursion {
 public:
  Recursion(Domain &domain, const SuperStep &step)
      : domain_(domain),
        step_(step),
        tau_per_heat_(step.tau / specific_heat(domain.options)),
        turns_{domain.pool.take(), domain.pool.take(), domain.pool.take()} {}

  // Odd and even stages take turns in two arrays: Y_j replaces Y_{j-2}. But the middle stage is
  // kept, and a third array takes its turns from then on.
  const Slot &state(int j) const { return j <= 0 ? step_.start : turns_[turn(j)]; }
  Slot release(int j) { return j <= 0 ? Slot() : std::move(turns_[turn(j)]); }

  // When the boundary values of Y_j are taken. After a fault there may be no table.
  SampleTimes when(int j) const {
    if (domain_.all.faulted()) return step_.time;
    const StageCoefficients &c = domain_.coefficients[j];
    const auto at = [&](double share) {
      return std::clamp(step_.time + share * step_.tau, step_.time, step_.end_time);
    };
    if (step_.method != Method::rkl_sum) return at(c.time);
    // These stages stand at up to 3 tau. They take the slope and the curvature of the parabola
    // through the step's start, middle and end, each in the share that the stage holds of it.
    // Within the step they add what the parabola misses at their own time, so that no pulse goes
    // unseen.
    const double own = std::min(c.time, 1.0);
    const double slope = c.time - own;
    const double curvature = c.curvature - own * own;
    return {{step_.time, at(0.5), step_.end_time, at(own)},
            {0, 4 * (slope - curvature), 2 * curvature - slope, 1}};
  }

  // From stage 1 on, which also gives the first stage's fluxes their weight.
  Stage stage(const Block &block, int j) const {
    const StageCoefficients &c = domain_.coefficients[j];
    Stage stage = plain_stage(domain_, block, step_, step_.keeps_all_faces);
    stage.last = block.arrays[state(j)];
    stage.earlier = block.arrays[state(j - 1)];
    stage.next = block.arrays[state(j + 1)];
    stage.mu = c.mu;
    stage.nu = c.nu;
    stage.rate_step = c.mu_tilde * tau_per_heat_;
    stage.first_rate_step = c.gamma_tilde * tau_per_heat_;
    stage.totals_weight = j == 1 ? domain_.coefficients[0].weight * step_.tau : 1;
    stage.flux_weight = c.weight * step_.tau;
    return stage;
  }

  // Finds the block's active cells, and gives the others what the stages would have.
  void skip_quiet_gas(Block &block) const {
    const double *const start = block.arrays[step_.start];
    block.active = active_cells(block.patch, start, step_.stages);
    for (const Slot &slot : turns_)
      fill_quiet_layers(block.patch.layout, block.active, start, block.arrays[slot]);
  }

  // Y_1, from the first rate.
  ScaledSum first_state(const Block &block) const {
    return {.base = block.arrays[step_.start],
            .weight = domain_.coefficients[0].mu_tilde * tau_per_heat_,
            .x = block.arrays[step_.first_rate],
            .out = block.arrays[state(1)]};
  }

  // rkl_sum has no more use for the first rate, and sums Y_j - Y_0 in its place.
  ScaledSum with_state_in_sum(const Block &block, int j) const {
    double *const sum = block.arrays[step_.first_rate];
    return {j == 1 ? nullptr : sum, domain_.coefficients[j - 1].in_sum, block.arrays[state(j)],
            block.arrays[step_.start], sum};
  }

  // Does as much of stage j on a slab as has not been done with an earlier stage of its group.
  void apply(const Block &block, int j, const Box &whole_slab, double *scratch) const {
    const Operator op = block.make_operator(domain_.law);
    const Patch &patch = block.patch;
    const int axis = patch.layout.ndim - 1;
    const Box slab = whole_slab.overlap(block.active);
    if (slab.empty()) return;
    const bool groups = block.surface.empty() && step_.method != Method::rkl_sum;
    const int size = groups ? group_size(op, patch.boundaries, slab.extent(axis)) : 1;
    if (const int m = (j - 1) % size; m != 0)
      return run_ends(op, stage(block, j), m, slab, scratch);
    const int count = std::min(size, step_.stages - j);
    if (count == 1) {
      apply_stage(op, stage(block, j), slab, scratch);
      return;
    }
    std::array<Stage, kLargestGroup> group;
    for (int m = 0; m < count; ++m) group[m] = stage(block, j + m);
    run_group(op, patch.boundaries, std::span(group).first(count), slab, scratch);
  }

 private:
  int turn(int j) const {
    const int middle = step_.estimate.stage;
    return middle > 0 && j > middle && (j - middle) % 2 == 0 ? 2 : (j - 1) % 2;
  }

  const Domain &domain_;
  const SuperStep &step_;
  double tau_per_heat_;
  std::array<Slot, 3> turns_;
};

// A plain face reads the cells beside its own two, and none of those lies at a corner of the halo.
Corners corners_in_stages(const Domain &domain) {
  return domain.law.at_vertices() ? Corners::needed : Corners::unused;
}

// Takes stage j in parts, so that the messages that hold its result in the shells travel while
// the cores are computed. Without `sent`, no message is started.
void run_shells_first(Domain &domain, const Recursion &recursion, int j, const Slot *sent,
                      const SampleTimes &when, Corners corners) {
  const auto on_slabs = [&](auto &&work) {
    if (domain.all.faulted()) return;
    domain.team.for_each_slab([&](size_t n, const Box &slab, double *scratch) {
      const Block &block = *domain.blocks[n];
      work(block.patch,
           [&](const Box &part) { recursion.apply(block, j, slab.overlap(part), scratch); });
    });
  };
  for (int axis = domain.global.ndim - 1; axis > 0; --axis) {
    on_slabs([axis](const Patch &patch, auto &&apply) { patch.for_each_shell_part(axis, apply); });
    if (sent != nullptr) send_temperature_shells(domain, axis, *sent, when, corners);
  }
  on_slabs([](const Patch &patch, auto &&apply) { apply(patch.core); });
}

// Stage j, from 1 on. If it is the last and fills_end, the caller must fill the halos of its result
// next.
Routine run_stage(Domain &domain, const SuperStep &step, const Recursion &recursion, int j,
                  bool fills_end) {
  const Corners corners = corners_in_stages(domain);
  const Slot &last = recursion.state(j), &next = recursion.state(j + 1);
  const auto apply = [&](size_t n, const Box &slab, double *scratch) {
    if (!domain.all.faulted()) recursion.apply(*domain.blocks[n], j, slab, scratch);
  };
  // Arrays of conductivities are made from the halos of all blocks, before any stage can start.
  const bool overlaps = domain.exchange.blockwise() != nullptr && domain.team.whole_blocks() &&
                        domain.law.form != KappaForm::arrays;
  if (domain.exchange.has_shells()) {
    co_await complete_state(domain, last, recursion.when(j), corners);
    if (j + 1 < step.stages) {
      run_shells_first(domain, recursion, j, &next, recursion.when(j + 1), corners);
    } else {
      run_shells_first(domain, recursion, j, fills_end ? &next : nullptr, step.end_time,
                       Corners::needed);
    }
  } else if (overlaps) {
    impose_walls(domain, last, recursion.when(j));
    co_await complete_coefficients(domain, last, recursion.when(j));
    // A stage starts with the blocks that the last one has left in cache.
    domain.fill_halos_and_work(domain.halo_array(Quantity::temperature, last, corners), j % 2 == 1,
                               apply);
  } else {
    co_await complete_state(domain, last, recursion.when(j), corners);
    domain.team.for_each_slab(apply);
  }
  if (!domain.exchange.matches_faces()) co_return;
  co_await domain.match_faces();
  follow_matched_fluxes(domain, [&](const Block &block) { return recursion.stage(block, j); });
}

// Sets the result from the energies that have crossed the faces.
void take_end_from_faces(Domain &domain, const SuperStep &step) {
  const double heat = specific_heat(domain.options);
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    slab.overlap(block.active).for_each_cell([&](const Index &index) {
      const ptrdiff_t cell = block.patch.layout.at(index);
      block.arrays[step.end][cell] =
          block.arrays[step.start][cell] +
          block.energies.gain(block.patch, index) / (block.medium.capacity[cell] * heat);
    });
  });
}

}  // namespace

Routine run_first_stage(Domain &domain, SuperStep &step, bool all_faces) {
  step.end = {};
  step.middle = {};
  step.first_rate = domain.pool.take();
  const auto stage_of = [&](const Block &block) {
    const Options &options = domain.options;
    Stage stage = plain_stage(domain, block, step,
                              all_faces || options.bounds != 0 || options.face_energy != 0);
    stage.first = true;
    return stage;
  };
  if (!domain.all.faulted()) {
    domain.team.for_each_block([&](size_t n) {
      Block &block = *domain.blocks[n];
      const Layout &layout = block.patch.layout;
      block.saturated_cells = 0;
      block.active = active_cells(block.patch, block.arrays[step.start], 1);
      fill_quiet_layers(layout, block.active, nullptr, block.arrays[step.first_rate]);
      for (int d = 0; d < layout.ndim; ++d)
        fill_quiet_layers(layout, block.active, nullptr, block.energies.step(d));
    });
    std::mutex mutex;
    domain.team.for_each_slab([&](size_t n, const Box &whole_slab, double *scratch) {
      Block &block = *domain.blocks[n];
      const Box slab = whole_slab.overlap(block.active);
      if (slab.empty()) return;
      const double cells =
          apply_stage(block.make_operator(domain.law), stage_of(block), slab, scratch);
      const std::lock_guard lock(mutex);
      block.saturated_cells += cells;
    });
  }
  if (!domain.exchange.matches_faces()) co_return;
  co_await domain.match_faces();
  follow_matched_fluxes(domain, stage_of);
}

Routine run_later_stages(Domain &domain, SuperStep &step) {
  const bool checked = domain.options.bounds != 0, summed = step.method == Method::rkl_sum;
  step.estimate = {};
  domain.all.attempt("", [&] {
    const Integrator integrator(step.method, domain.options.nu);
    integrator.tabulate(step.stages, domain.coefficients);
    if (checked) step.estimate = integrator.middle_stage(domain.coefficients);
  });
  Recursion recursion(domain, step);
  if (!domain.all.faulted())
    domain.team.for_each_block([&](size_t n) { recursion.skip_quiet_gas(*domain.blocks[n]); });
  add_scaled_on_blocks(domain, [&](const Block &block) { return recursion.first_state(block); });
  for (int j = 1; j <= step.stages; ++j) {
    if (summed)
      add_scaled_on_blocks(
          domain, [&](const Block &block) { return recursion.with_state_in_sum(block, j); });
    if (j < step.stages)
      co_await run_stage(domain, step, recursion, j, checked && !step.from_faces && !summed);
  }
  step.end = recursion.release(step.stages);
  step.middle = recursion.release(step.estimate.stage);
  if (summed) {
    add_scaled_on_blocks(domain, [&](const Block &block) {
      return ScaledSum{.base = block.arrays[step.start],
                       .x = block.arrays[step.first_rate],
                       .out = block.arrays[step.end]};
    });
  }
  if (step.stages == 1)
    domain.team.for_each_block([&](size_t n) { domain.blocks[n]->energies.scale_step(step.tau); });
  step.first_rate = {};
  domain.stats.stages += step.stages;
  if (step.from_faces) take_end_from_faces(domain, step);
  if (checked) co_await fill_temperature_halos(domain, step.end, step.end_time);
}

}  // namespace rklc
