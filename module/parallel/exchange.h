// How the blocks of a task reach each other. A task works on this process's blocks, always in one
// order, and every span below has one entry for each of them. All processes make the same calls.
#pragma once

#include <span>

#include "grid/halo.h"
#include "grid/surface.h"
#include "parallel/routine.h"

namespace rklc {

// The messages of the task under way, for the statistics.
struct Traffic {
  double exchanges = 0, messages = 0, bytes = 0, reductions = 0;
};

// How much of a halo will be read. In three dimensions, eight of a block's 26 neighbours give only
// a corner cell, which many stages do not need. It may then hold any value.
enum class Corners { needed, unused };

// An array of each block, whose halos are to be filled.
struct HaloArray {
  Quantity quantity;
  std::span<double *const> blocks;
  Corners corners = Corners::needed;  // the same for all arrays of a round
};

// The most arrays that share a round of messages: T, the heat capacity and the field's direction.
constexpr size_t kMostArraysInRound = 5;

// Exchange::fill_halos, block by block. A block can then be worked on while its halo is in cache,
// and while the messages for other blocks travel.
class BlockwiseFill {
 public:
  // The arrays' own cells must then stay as they are until all blocks have been filled.
  virtual void start_fill(const HaloArray &array) = 0;
  virtual bool needs_messages(size_t block) const = 0;
  // Returns whether there were any.
  virtual bool wait_for_messages() = 0;
  virtual void fill_block(size_t block, int thread) const noexcept = 0;

 protected:
  ~BlockwiseFill() = default;
};

class Exchange {
 public:
  Exchange() = default;
  Exchange(const Exchange &) = delete;
  Exchange &operator=(const Exchange &) = delete;
  virtual ~Exchange() = default;

  // Whether the halos of neighbour sides are filled at all.
  virtual bool serves_halos() const = 0;

  // Whether this process is the only one, so that a reduction costs nothing.
  virtual bool alone() const { return !serves_halos(); }

  // Whether any block has a matched side. It is the same on all processes.
  virtual bool matches_faces() const { return false; }

  // Allocates what a task will need. An exception here becomes the fault of all blocks.
  virtual void reserve() {}
  virtual size_t bytes() const { return 0; }

  // Sets `found` to 1 if a neighbour along the axis is another block, and not the block itself
  // across a periodic side. It is asked only where the blocks' places do not tell.
  virtual Routine find_other_blocks(int /*axis*/, double & /*found*/) { co_return; }

  // Sets Patch::halo_cells on the neighbour sides. It comes before any halo, and after a
  // reduction that has found the axes on which any block has a neighbour.
  virtual Routine find_halo_cells(std::array<bool, 3> exchanged_axes) = 0;

  // After that: throws if the blocks leave a corner of their box empty. Those round it then see
  // different cells across that corner, and would disagree on any flux that reads one.
  virtual void require_no_inner_corner() const {}

  // Fills the whole halos of some arrays: edges, corners and physical sides included. Openness, if
  // there is any, is filled alone, before the other quantities of a task, and stays in place.
  virtual Routine fill_halos(std::span<const HaloArray> arrays) = 0;

  // Whether reserve() has given any block a shell: see Patch::core.
  virtual bool has_shells() const { return false; }

  // Starts the messages that hold no cell of Patch::inside_shell(axis). The other cells, and their
  // halos on the sides with no neighbour, must be final. The next fill must be of this one array.
  virtual void send_shells(const HaloArray & /*array*/, int /*axis*/) {}

  // Null if halos can only be filled all at once.
  virtual BlockwiseFill *blockwise() { return nullptr; }

  // Replaces the values on those faces that must follow another block's, so that what leaves one
  // block enters the next.
  virtual Routine match_faces(std::span<Surface *const> /*surfaces*/) { co_return; }

  // Replaces the first `maxima` values by their maxima over all processes, and the rest, which are
  // whole numbers, by their sums.
  virtual Routine reduce(std::span<double> values, size_t maxima) = 0;

  Scheduler scheduler;
  Traffic traffic;
};

}  // namespace rklc
