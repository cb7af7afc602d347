// The messages of one kind of exchange: one to each process that reads boxes of this one's blocks,
// and one from each process whose blocks are read here.
//
// A round is receive(), send() for each of its arrays, and wait(). It can also be opened early,
// with the messages that hold only cells of the blocks' shells.
#pragma once

#include <vector>

#include "grid/view.h"
#include "parallel/exchange.h"
#include "parallel/transport.h"

namespace rklc {

class Postbox {
 public:
  // A box of one of this process's blocks.
  struct Parcel {
    Patch *patch;
    const double *const *array;  // where the address of the array that is being sent is kept
    Box box;
    View from;
    bool corner;  // it goes to a corner of a halo
  };

  // Where a box of another process arrives: View counts from arrived(message, array).
  struct Place {
    size_t message;
    View view;
  };

  // Its rounds hold up to this many arrays.
  explicit Postbox(size_t most_arrays) : most_arrays_(most_arrays) {}

  // ---- Planning. The boxes of one process must follow each other, in the same order on both. ----

  void clear();
  Place expect(int rank, const Box &box, bool corner);
  void offer(int rank, const Parcel &parcel);
  void reserve();

  // Starts a task. If that is wanted and lets any message leave early, it gives the blocks shells.
  // Their cores must be whole before.
  void start_task(bool wants_shells);

  bool empty() const { return in_.empty() && out_.empty(); }
  bool has_shells() const { return has_shells_; }
  size_t bytes() const { return inbox_.bytes() + outbox_.bytes(); }

  // ---- A round ----

  void send_shells(const Transport &transport, int axis, Corners corners, Traffic &traffic);
  void receive(const Transport &transport, size_t arrays, Corners corners);
  // The messages leave with the round's last array.
  void send(const Transport &transport, size_t array, Traffic &traffic);
  void wait(const Transport &transport);

  const double *arrived(size_t message, size_t array) const {
    return inbox_.data() + in_[message].offset(arrays_, array);
  }

  // Of a round of one array: all that has arrived, and where a message starts in that.
  std::span<const double> inbox() const {
    return {inbox_.data(), in_.empty() ? 0 : in_.back().end};
  }
  size_t start_of(size_t message) const { return in_[message].begin; }

 private:
  struct Message {
    size_t offset(size_t arrays, size_t array) const { return arrays * begin + array * length(); }
    size_t length() const { return end - begin; }

    int rank;
    size_t begin, end;  // of its numbers, in a round of one array
    size_t first_parcel = 0, parcels = 0;
    int after_axis = 0;  // it can leave after the shells of this axis; 0 if it needs a core
    bool only_corners = true;
  };

  View append(std::vector<Message> &messages, int rank, const Box &box, bool corner) const;
  bool skips(const Message &message) const {
    return message.only_corners && corners_ == Corners::unused;
  }
  std::span<const Parcel> parcels_of(const Message &message) const {
    return std::span(parcels_).subspan(message.first_parcel, message.parcels);
  }
  void pack_and_send(const Transport &transport, const Message &message, size_t array,
                     Traffic &traffic);

  size_t most_arrays_;
  std::vector<Message> in_, out_;
  std::vector<Parcel> parcels_;
  Buffer inbox_;
  Outbox<Buffer> outbox_;
  bool has_shells_ = false;

  // Of the present round.
  size_t arrays_ = 1;
  Corners corners_ = Corners::needed;
  static constexpr int kNoAxis = 3;
  int sent_axis_ = kNoAxis;  // the last whose shells have been sent
};

}  // namespace rklc
