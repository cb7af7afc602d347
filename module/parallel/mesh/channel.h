// The messages of one kind of exchange between the blocks of a mesh. Each process asks the others
// for the boxes that it reads, and the tiles of other processes then point into what has arrived.
#pragma once

#include "parallel/mesh/source.h"
#include "parallel/postbox.h"

namespace rklc::amr {

class Channel {
 public:
  // A request for a box is this many numbers: its tile, its array, its first and last indices, and
  // Source::corner.
  static constexpr size_t kRequestLength = 9;

  explicit Channel(bool carries_faces)
      : postbox(carries_faces ? 1 : kMostArraysInRound), carries_faces_(carries_faces) {}

  void clear();

  // Gives a box of another process its place among the values that arrive, and adds the request for
  // it to a list. The boxes of one process must follow each other.
  void expect(Source &source, int array, std::vector<double> &requests);

  // Adds a box to the message for a process, from its request. Likewise.
  void offer(const Tiling &tiling, int rank, const double *request);

  void reserve();

  // Points the tiles of other processes to one array of the round that has arrived.
  void show(size_t array) const;

  // Keeps the values that have arrived as the openness of their cells.
  void keep_as_openness();

  size_t bytes() const { return postbox.bytes() + openness_.bytes(); }

  Postbox postbox;

 private:
  struct Remote {
    Tile *tile;
    size_t message;
  };

  bool carries_faces_;
  std::vector<Remote> remote_tiles_;
  Buffer openness_;
};

}  // namespace rklc::amr
