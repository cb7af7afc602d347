// The blocks of one process, of which there may be none, and what all processes know alike. Every
// choice that leads to a halo exchange or a reduction is made from that common knowledge alone.
#pragma once

#include <vector>

#include "base/stats.h"
#include "parallel/collective.h"
#include "stepping/cell_election.h"
#include "stepping/integrator.h"
#include "stepping/team.h"

namespace rklc {

// Facts about the whole grid, from the first reduction of a task.
struct GlobalState {
  // Whether a boundary can take T beyond the range that it starts in.
  bool is_driven() const { return boundaries_vary || has_fluxes; }

  int geometry = 0, ndim = 0;
  std::array<bool, 3> flat{};  // the grid has one cell along the axis, and no wall
  Range cell_range;            // of T at the start
  Range wall_range;            // of T on the walls so far
  Range bounds;                // both together
  double lowest_q_weight = 0;
  double highest_kappa_factor = 1;
  double least_fall = kInfinity;  // the least share of its T that holds all of a cell's energy
  double finest_length = 0;
  double largest_volume = 0;      // no product of a cell's sides, but for flat ones, is larger
  GlobalCell extent{};            // one more than the highest index of a cell
  double exponent = 0;            // of T in kappa, unless kappas_exchanged
  bool kappas_exchanged = false;  // they come from a callback or differ between blocks
  bool boundaries_vary = false;   // a callback gives some of their values
  bool has_walls = false, has_fluxes = false;  // sides with a prescribed temperature, or flux
  bool has_cross_terms = false;  // a gradient along one axis can drive heat along another
  bool has_held = false;
  bool diffuses_energy = false;  // T is RKLC_DIFFUSING_ENERGY, and may be 0
  bool has_open_sides = false;   // heat can enter or leave the domain
};

class Domain {
 public:
  explicit Domain(Exchange &link) : scheduler(link.scheduler), exchange(link), all(link) {}

  // Allocates what the blocks and the options need.
  void reserve();

  // Does work(block) for each block on the calling thread. An exception becomes the task's fault.
  template <class Work>
  void attempt_each(Work &&work) {
    for (Block *block : blocks) all.attempt(block->patch.name.data(), [&] { work(*block); });
  }

  // Has the halo of the array that array_of(block's number) gives on each block filled with the
  // next one, so that the two share their messages.
  template <class ArrayOf>
  void queue_halos(Quantity quantity, ArrayOf &&array_of) {
    const std::span<double *> arrays =
        std::span(arrays_).subspan(queued_ * blocks.size(), blocks.size());
    queue_.at(queued_++) = {quantity, arrays};
    for (size_t n = 0; n < blocks.size(); ++n) arrays[n] = array_of(n);
  }

  // Fills the halo of such an array, and of those in the queue.
  template <class ArrayOf>
  Routine fill_halos_of(Quantity quantity, ArrayOf &&array_of) {
    queue_halos(quantity, array_of);
    return fill_queued_halos();
  }
  Routine fill_halos(Quantity quantity, const Slot &slot) {
    return fill_halos_of(quantity, [&](size_t n) { return blocks[n]->arrays[slot]; });
  }

  // An array of each block, for the exchange. It holds until the next one is asked for or queued.
  const HaloArray &halo_array(Quantity quantity, const Slot &slot, Corners corners);

  // Fills the halos, and calls work(block's number, its cells, scratch space) as soon as a block
  // has its own. It needs an exchange that fills blockwise, and threads that take whole blocks.
  template <class Work>
  void fill_halos_and_work(const HaloArray &array, bool backwards, Work &&work) {
    BlockwiseFill &fill = *exchange.blockwise();
    const auto serve = [&](bool with_messages) {
      team.share_blocks(
          [&](size_t n, int thread) {
            if (fill.needs_messages(n) != with_messages) return;
            fill.fill_block(n, thread);
            work(n, blocks[n]->patch.layout.interior(), team.scratch(thread));
          },
          backwards);
    };
    fill.start_fill(array);
    serve(false);
    if (fill.wait_for_messages()) serve(true);
  }

  // Matches the values in the blocks' surfaces; Surface::for_each_change then tells what changed.
  Routine match_faces();

  // A reduction that also takes a round of each election that is under way.
  Routine reduce_with_elections();

  // Ends the elections, and puts their cells in the statistics.
  Routine report_cells();

  Scheduler &scheduler;
  Exchange &exchange;
  Collective all;
  std::vector<Block *> blocks;
  Team team;
  ArrayPool pool;

  Options options;  // those that all blocks share; `threads` is this process's
  double tau = 0;   // of the task under way
  GlobalState global;
  FluxLaw law;
  std::vector<StageCoefficients> coefficients;  // of the present super-step
  Stats stats;                                  // of the task under way
  CellElection stiffest_cell, shortening_cell;  // for those

 private:
  Routine fill_queued_halos();

  std::array<HaloArray, 2 * kMostArraysInRound> queue_{};
  size_t queued_ = 0;
  std::vector<double *> arrays_;  // of the queue
  std::vector<Surface *> surfaces_;
};

}  // namespace rklc
