#include "stepping/state.h"

namespace rklc {
namespace {

void prescribe_fluxes(const Patch &patch, const double *open, const Surface &fluxes,
                      const SampleTimes &when) {
  fluxes.for_each_face(patch.layout, [&](int axis, int side, Index cell, double &value) {
    value = 0;
    if (open != nullptr && open[patch.layout.at(cell)] == 0) return;
    const double area = patch.metric.area[axis][cell[axis] + side];
    cell[axis] = patch.layout.halo(axis, side);
    Range unused;
    const double inflow = patch.boundaries(axis, side).value_at(patch.grid, cell, when, unused);
    value = (side == 0 ? inflow : -inflow) * area;
  });
}

}  // namespace

void impose_walls(Domain &domain, const Slot &temperature, const SampleTimes &when) {
  if (!domain.global.has_walls) return;
  domain.attempt_each([&](Block &block) {
    const Patch &patch = block.patch;
    patch.boundaries.impose_temperatures(patch.grid, patch.layout, patch.layout.with_halo(), when,
                                         block.arrays[temperature], block.wall_temperatures);
  });
}

void send_temperature_shells(Domain &domain, int axis, const Slot &temperature,
                             const SampleTimes &when, Corners corners) {
  domain.attempt_each([&](Block &block) {
    const Patch &patch = block.patch;
    double *const values = block.arrays[temperature];
    patch.for_each_shell_part(axis, [&](const Box &part) {
      const Box around = patch.layout.with_halo(part);
      patch.boundaries.impose_temperatures(patch.grid, patch.layout, around, when, values,
                                           block.wall_temperatures);
      fill_own_halos(patch.layout, patch.boundaries, around, Quantity::temperature, values);
    });
  });
  domain.exchange.send_shells(domain.halo_array(Quantity::temperature, temperature, corners), axis);
}

Routine fill_temperature_halos(Domain &domain, const Slot &temperature, const SampleTimes &when,
                               Corners corners) {
  impose_walls(domain, temperature, when);
  return domain.exchange.fill_halos(
      {&domain.halo_array(Quantity::temperature, temperature, corners), 1});
}

Routine complete_coefficients(Domain &domain, const Slot &temperature, SampleTimes when) {
  if (domain.global.has_fluxes) {
    domain.attempt_each([&](Block &block) {
      prescribe_fluxes(block.patch, block.medium.open, block.given_fluxes, when);
    });
  }
  if (domain.law.form != KappaForm::arrays) co_return;
  const auto &blocks = domain.blocks;
  domain.attempt_each([&](const Block &block) {
    block.kappas.set_conductivities(block.patch, block.arrays[temperature], block.medium.open,
                                    domain.law.valid);
  });
  if (domain.law.anisotropy == Anisotropy::general)
    domain.queue_halos(Quantity::conductivity, [&](size_t n) { return blocks[n]->kappas.perp(); });
  co_await domain.fill_halos_of(Quantity::conductivity,
                                [&](size_t n) { return blocks[n]->kappas.par(); });
}

Routine complete_state(Domain &domain, const Slot &temperature, SampleTimes when, Corners corners) {
  co_await fill_temperature_halos(domain, temperature, when, corners);
  co_await complete_coefficients(domain, temperature, when);
}

}  // namespace rklc
