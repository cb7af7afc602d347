// Serves a task's halos, face matching and reductions among the blocks of a mesh. It never pauses.
#pragma once

#include "parallel/mesh/forest.h"

namespace rklc::amr {

class MeshExchange final : public Exchange, private BlockwiseFill {
 public:
  explicit MeshExchange(const RootGrid &root) : forest(root) {}

  bool serves_halos() const override { return true; }
  bool matches_faces() const override { return forest.matches_faces(); }
  bool alone() const override { return forest.transport.ranks() == 1; }
  BlockwiseFill *blockwise() override { return this; }
  void reserve() override;
  size_t bytes() const override;
  Routine find_halo_cells(std::array<bool, 3> exchanged_axes) override;
  Routine fill_halos(std::span<const HaloArray> arrays) override;
  bool has_shells() const override { return forest.halo_channel.postbox.has_shells(); }
  void send_shells(const HaloArray &array, int axis) override;
  Routine match_faces(std::span<Surface *const> surfaces) override;
  Routine reduce(std::span<double> values, size_t maxima) override;

  Forest forest;
  int threads = 1;

 private:
  void start_fill(const HaloArray &array) override { start_round({&array, 1}); };
  bool needs_messages(size_t block) const override {
    return forest.leaves()[block]->reads_messages;
  }
  bool wait_for_messages() override;
  void fill_block(size_t block, int thread) const noexcept override;

  // Makes an array the one that blocks read and fill.
  void select(const HaloArray &array);
  void start_round(std::span<const HaloArray> arrays);

  // Calls work(leaf's number, thread) for each leaf.
  template <class Work>
  void share_leaves(Work &&work) const;

  Buffer scratch_;
  size_t thread_scratch_ = 0;
  Filling filling_;  // the fill under way
  std::span<double *const> arrays_;
  bool repairs_ =
      false;  // cuts have just been filled, so the next faces to be matched are a repair's
};

}  // namespace rklc::amr
