// Blocks of one process that fill a box, worked on as one large block.
//
// A small block spends much of its time on its halo and on short rows. The joined block has a
// solver of its own, which reads and writes the host's arrays through the blocks' solvers, its
// parts. No bit of a result changes, since each part has the halo cells that it would have alone.
#pragma once

#include <memory>
#include <vector>

#include "solver/member.h"

namespace rklc {

// Whether a block's settings let another solver stand in for it. Callbacks and held cells do not,
// because they are called or counted block by block.
bool can_be_joined(const Member &member, int ndim);

// Whether two blocks have the same options and fields, and the same boundary wherever both lie on
// one side of the domain.
bool alike(const Member &a, const Member &b, const amr::RootGrid &root);

class JoinedBlocks {
 public:
  // The first member must hold the low corner of the box and the last the high one, and the members
  // of a row must come in rising order. They give up their work arrays.
  JoinedBlocks(const amr::RootGrid &root, std::vector<Member *> its_members);
  JoinedBlocks(const JoinedBlocks &) = delete;
  JoinedBlocks &operator=(const JoinedBlocks &) = delete;
  ~JoinedBlocks();

  // Leaves a member's seat empty. A new block with the same cells can take it, and the joined block
  // then lives on.
  void vacate(Member &member) noexcept;
  bool fits_seat(size_t seat, const Member &member) const;
  void take_seat(size_t seat, Member &member) noexcept;
  const amr::Region &region_of(size_t seat) const { return regions_[seat]; }

  // Takes the members' present settings. Returns false if they can no longer be joined.
  bool follow_members(const amr::RootGrid &root);

  // Whether each member would have the whole's halo cells, on the sides that they share. The forest
  // must be connected.
  bool shares_sides(const amr::RootGrid &root) const;

  std::vector<Member *> members;         // null in an empty seat
  const std::shared_ptr<Solver> solver;  // a part keeps it for as long as it has results there
  Member whole;

 private:
  std::vector<amr::Region> regions_;
};

}  // namespace rklc
