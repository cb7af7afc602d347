#include "stages.h"

#include "conductivity.h"
#include "threads.h"

namespace rklc {
namespace {

Stage first_stage(const Workspace &work, const double *start, double *next, Record record) {
  return {.first = true,
          .start = start,
          .last = start,
          .next = next,
          .first_rate = work.first_rate.data(),
          .record = record,
          .totals = {work.step_energy[0].data(), work.step_energy[1].data(),
                     work.step_energy[2].data()}};
}

void apply(const Block &block, const Stage &stage) {
  for_each_slab(block.layout, block.options.thread_count(), [&](int slab, const Box &box) {
    apply_stage(block.op, stage, box, block.scratch(slab));
  });
}

void rebuild_from_faces(const Block &block, const SuperStep &step) {
  const Layout &layout = block.layout;
  layout.interior().for_each_cell([&](const Index &index) {
    const ptrdiff_t cell = layout.at(index);
    double gain = 0;
    for (int d = 0; d < layout.ndim; ++d) {
      const double *const energy = block.work.step_energy[d].data() + cell;
      gain += (energy[-layout.stride[d]] - energy[0]) * block.metric.divergence_at(d, index);
    }
    step.end[cell] = step.start[cell] + gain / (block.op.density[cell] * block.specific_heat());
  });
}

}  // namespace

Routine run_stages(Block &block, SuperStep &step) {
  Workspace &work = block.work;
  block.link.attempt([&] {
    Integrator(block.options.method(), block.options.nu).tabulate(step.stages, work.coefficients);
  });
  // Odd and even stages take turns in two arrays: Y_j replaces Y_{j-2}.
  std::array<double *, 2> turns{work.temperature[1].data(), work.temperature[2].data()};
  std::replace(turns.begin(), turns.end(), step.start, work.temperature[3].data());

  const double tau_per_heat = step.tau / block.specific_heat();
  Stage stage = first_stage(work, step.start, turns[0], step.record);
  step.end = step.start;
  for (int j = 0; j < step.stages; ++j) {
    const StageCoefficients c = block.link.faulted() ? StageCoefficients{} : work.coefficients[j];
    if (j > 0) co_await complete_state(block, step.end, step.time + c.time * step.tau);
    stage.first = j == 0;
    stage.earlier = stage.last;
    stage.last = step.end;
    stage.next = turns[j % 2];
    stage.mu = c.mu;
    stage.nu = c.nu;
    stage.rate_step = c.mu_tilde * tau_per_heat;
    stage.first_rate_step = c.gamma_tilde * tau_per_heat;
    stage.flux_weight = c.weight * step.tau;
    if (!block.link.faulted()) apply(block, stage);
    step.before_end = std::exchange(step.end, stage.next);
    step.last_interval = 1 - c.time;
  }
  if (step.from_faces) rebuild_from_faces(block, step);
  block.running.stages += step.stages;
}

void evaluate_fluxes(Block &block, const double *temperature) {
  Stage stage = first_stage(block.work, temperature, block.work.temperature[1].data(), Record::all);
  stage.flux_weight = 1;
  apply(block, stage);
}

}  // namespace rklc
