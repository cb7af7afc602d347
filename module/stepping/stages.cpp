#include "stepping/stages.h"

#include "kernel/wavefront.h"
#include "physics/heat_capacity.h"
#include "stepping/quiet_gas.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// The stages of a super-step, counted from 0: stage j reads Y_j and writes Y_{j+1}.
class Recursion {
 public:
  Recursion(Domain &domain, const SuperStep &step)
      : domain_(domain),
        step_(step),
        tau_per_heat_(step.tau / specific_heat(domain.options)),
        turns_{domain.pool.take(), domain.pool.take()} {}

  // Odd and even stages take turns in two arrays: Y_j replaces Y_{j-2}.
  const Slot &state(int j) const { return j <= 0 ? step_.start : turns_[(j - 1) % 2]; }
  Slot release(int j) { return j <= 0 ? Slot() : std::move(turns_[(j - 1) % 2]); }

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

  Stage stage(const Block &block, int j) const {
    const StageCoefficients &c = domain_.coefficients[j];
    const bool summed = step_.method == Method::rkl_sum;
    const bool open = block.patch.boundaries.any([](const Boundary &b) { return b.row().open; });
    const bool adds = step_.error && (step_.stages - 1 - j) % kStatesInStage == 0;
    return {.first = j == 0,
            .start = block.arrays[step_.start],
            .last = block.arrays[state(j)],
            .earlier = block.arrays[state(j - 1)],
            .next = block.arrays[state(j + 1)],
            .first_rate = summed ? nullptr : block.arrays[step_.first_rate],
            .mu = c.mu,
            .nu = c.nu,
            .rate_step = c.mu_tilde * tau_per_heat_,
            .first_rate_step = c.gamma_tilde * tau_per_heat_,
            .sum = summed ? block.arrays[step_.end] : nullptr,
            .error = adds ? block.arrays[step_.error] : nullptr,
            .in_sum = weights(j, &StageCoefficients::in_sum),
            .in_error = weights(j, &StageCoefficients::in_error),
            .start_in_sum = j + 1 == step_.stages ? 1.0 : 0.0,
            .starts_sums = j < kStatesInStage,
            .kept = step_.keeps_all_faces     ? Totals::all
                    : open                    ? Totals::boundary
                    : domain_.global.has_held ? Totals::beside_held
                                              : Totals::none,
            .totals = {block.energies.step(0), block.energies.step(1), block.energies.step(2)},
            .flux_weight = c.weight * step_.tau,
            .prescribed = block.given_fluxes.sides(),
            .surface = block.surface.sides()};
  }

  // Finds the block's active cells, and gives the others what the stages would have.
  void skip_quiet_gas(Block &block) const {
    const Layout &layout = block.patch.layout;
    const double *const start = block.arrays[step_.start];
    block.active = active_cells(block.patch, start, step_.stages);
    if (block.active.count() == layout.interior().count()) return;
    for (const Slot *slot : {&turns_[0], &turns_[1], &step_.end}) {
      if (*slot) fill_quiet_layers(layout, block.active, start, block.arrays[*slot]);
    }
    for (const Slot *slot : {&step_.first_rate, &step_.error}) {
      if (*slot) fill_quiet_layers(layout, block.active, nullptr, block.arrays[*slot]);
    }
    for (int d = 0; d < layout.ndim; ++d)
      fill_quiet_layers(layout, block.active, nullptr, block.energies.step(d));
  }

  // Does as much of stage j on a slab as has not been done with an earlier stage of its group.
  void apply(const Block &block, int j, const Box &whole_slab, double *scratch) const {
    const Operator op = block.make_operator(domain_.law);
    const Patch &patch = block.patch;
    const int axis = patch.layout.ndim - 1;
    const Box slab = whole_slab.overlap(block.active);
    if (slab.empty()) return;
    const int size =
        block.surface.empty() ? group_size(op, patch.boundaries, slab.extent(axis)) : 1;
    if (j % size != 0) return run_ends(op, stage(block, j), j % size, slab, scratch);
    const int count = std::min(size, step_.stages - j);
    if (count == 1) return apply_stage(op, stage(block, j), slab, scratch);
    std::array<Stage, kLargestGroup> group;
    for (int m = 0; m < count; ++m) group[m] = stage(block, j + m);
    run_group(op, patch.boundaries, std::span(group).first(count), slab, scratch);
  }

 private:
  // Of the results of stage j and of those just before it.
  std::array<double, kStatesInStage> weights(int j, double StageCoefficients::*in_total) const {
    std::array<double, kStatesInStage> found{};
    for (int n = 0; n < kStatesInStage && n <= j; ++n)
      found[n] = domain_.coefficients[j - n].*in_total;
    return found;
  }

  const Domain &domain_;
  const SuperStep &step_;
  double tau_per_heat_;
  std::array<Slot, 2> turns_;
};

// Makes a finished stage what it would have been with the matched fluxes on the block's surface.
void correct_stage(const Patch &patch, const Surface &surface, const double *capacity,
                   const Stage &stage) {
  const Layout &layout = patch.layout;
  surface.for_each_change(layout, [&](int axis, int side, const Index &index, double change) {
    const ptrdiff_t cell = layout.at(index);
    const double rate =
        (side == 0 ? change : -change) * patch.metric.divergence_at(axis, index) / capacity[cell];
    stage.next[cell] += stage.rate_step * rate;
    if (stage.error != nullptr) {
      stage.error[cell] += stage.in_error[0] * stage.rate_step * rate;
      if (stage.sum != nullptr) stage.sum[cell] += stage.in_sum[0] * stage.rate_step * rate;
    }
    if (stage.sum == nullptr && stage.first) stage.first_rate[cell] += rate;
    if (stage.kept == Totals::none) return;
    stage.totals[axis][side == 0 ? cell - layout.stride[axis] : cell] += stage.flux_weight * change;
  });
}

// A plain face reads the cells beside its own two, and none of those lies at a corner of the halo.
Corners corners_in_stages(const Domain &domain) {
  const bool insulates = !domain.blocks.empty() && domain.blocks[0]->medium.open != nullptr;
  return domain.law.scheme().at_vertices || domain.law.limits_jumps() || insulates
             ? Corners::needed
             : Corners::unused;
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

// Runs the stages in the domain's table of coefficients. If fills_end, the caller must fill the
// halos of the result next.
Routine run_table(Domain &domain, SuperStep &step, bool fills_end) {
  step.end = {};
  step.drop_estimates();
  if (step.method == Method::rkl_sum || step.sums_error) step.error = domain.pool.take();
  if (step.method == Method::rkl_sum) {
    step.end = domain.pool.take();
  } else {
    step.first_rate = domain.pool.take();
  }
  Recursion recursion(domain, step);
  const auto &blocks = domain.blocks;
  if (!domain.all.faulted())
    domain.team.for_each_block([&](size_t n) { recursion.skip_quiet_gas(*blocks[n]); });
  // Arrays of conductivities are made from the halos of all blocks, before any stage can start.
  const bool overlaps = domain.exchange.blockwise() != nullptr && domain.team.whole_blocks() &&
                        domain.law.form != KappaForm::arrays;
  const Corners corners = corners_in_stages(domain);
  for (int j = 0; j < step.stages; ++j) {
    const auto apply = [&](size_t n, const Box &slab, double *scratch) {
      if (!domain.all.faulted()) recursion.apply(*blocks[n], j, slab, scratch);
    };
    if (domain.exchange.has_shells()) {
      if (j > 0) co_await complete_state(domain, recursion.state(j), recursion.when(j), corners);
      if (j + 1 < step.stages) {
        run_shells_first(domain, recursion, j, &recursion.state(j + 1), recursion.when(j + 1),
                         corners);
      } else {
        const Slot &end = step.method == Method::rkl_sum ? step.end : recursion.state(j + 1);
        run_shells_first(domain, recursion, j, fills_end ? &end : nullptr, step.end_time,
                         Corners::needed);
      }
    } else if (j > 0 && overlaps) {
      impose_walls(domain, recursion.state(j), recursion.when(j));
      co_await complete_coefficients(domain, recursion.state(j), recursion.when(j));
      // A stage starts with the blocks that the last one has left in cache.
      domain.fill_halos_and_work(
          domain.halo_array(Quantity::temperature, recursion.state(j), corners), j % 2 == 1, apply);
    } else {
      if (j > 0) co_await complete_state(domain, recursion.state(j), recursion.when(j), corners);
      domain.team.for_each_slab(apply);
    }
    if (!domain.exchange.matches_faces()) continue;
    co_await domain.match_faces();
    if (domain.all.faulted()) continue;
    domain.team.for_each_block([&](size_t n) {
      const Block &block = *blocks[n];
      if (block.surface.empty()) return;
      correct_stage(block.patch, block.surface, block.medium.capacity, recursion.stage(block, j));
    });
  }
  if (step.method == Method::rkl_sum) co_return;
  if (!domain.all.faulted()) step.last_interval = 1 - domain.coefficients.back().time;
  step.end = recursion.release(step.stages);
  step.before_end = recursion.release(step.stages - 1);
}

// Sets the result from the energies that have crossed the faces.
void take_end_from_faces(Domain &domain, const SuperStep &step) {
  const double heat = specific_heat(domain.options);
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    slab.for_each_cell([&](const Index &index) {
      const ptrdiff_t cell = block.patch.layout.at(index);
      block.arrays[step.end][cell] =
          block.arrays[step.start][cell] +
          block.energies.gain(block.patch, index) / (block.medium.capacity[cell] * heat);
    });
  });
}

}  // namespace

Routine run_stages(Domain &domain, SuperStep &step) {
  domain.all.attempt("", [&] {
    Integrator(step.method, domain.options.nu).tabulate(step.stages, domain.coefficients);
  });
  const bool checked = domain.options.bounds != 0;
  co_await run_table(domain, step, checked && !step.from_faces);
  domain.stats.stages += step.stages;
  if (step.from_faces) take_end_from_faces(domain, step);
  if (checked) co_await fill_temperature_halos(domain, step.end, step.end_time);
}

Routine evaluate_fluxes(Domain &domain, const Slot &temperature) {
  SuperStep step{.start = temperature, .tau = 1, .stages = 1, .keeps_all_faces = true};
  domain.coefficients.assign(1, {.mu = 1, .nu = 0, .mu_tilde = 0, .gamma_tilde = 0, .weight = 1});
  co_await run_table(domain, step, false);
}

}  // namespace rklc
