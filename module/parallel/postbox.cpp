#include "parallel/postbox.h"

#include <algorithm>
#include <climits>

#include "base/error.h"

namespace rklc {
namespace {

// A shell is swept in thin parts, which costs time. So it may take at most this share of a block.
constexpr double kLargestShell = 0.5;

// A box that is one side of its block, or part of one, puts that side in the shell. The sides of
// the first axis never are, because the kernels work on whole rows.
void leave_out_of_core(const Box &box, Patch &patch) {
  const Index &cells = patch.layout.cells;
  const auto thin = [&](int d) { return box.extent(d) == 1 && cells[d] > 1; };
  for (int d = 1; d < 3; ++d) {
    if (!thin(d) || thin(0) || thin(3 - d)) continue;
    if (box.begin[d] == 0) patch.core.begin[d] = 1;
    if (box.end[d] == cells[d]) patch.core.end[d] = cells[d] - 1;
  }
}

}  // namespace

void Postbox::clear() {
  in_.clear();
  out_.clear();
  parcels_.clear();
}

View Postbox::append(std::vector<Message> &messages, int rank, const Box &box, bool corner) const {
  const size_t begin = messages.empty() ? 0 : messages.back().end;
  if (begin + box.count() > INT_MAX / most_arrays_) {
    throw Error(RKLC_ERROR_MEMORY,
                "one rank's halos hold more than %zu cells; share the blocks among more ranks",
                INT_MAX / most_arrays_);
  }
  if (messages.empty() || messages.back().rank != rank)
    messages.push_back({rank, begin, begin, parcels_.size()});
  messages.back().end += box.count();
  if (!corner) messages.back().only_corners = false;
  return View::packed(box, static_cast<int>(begin - messages.back().begin));
}

Postbox::Place Postbox::expect(int rank, const Box &box, bool corner) {
  const View view = append(in_, rank, box, corner);
  return {in_.size() - 1, view};
}

void Postbox::offer(int rank, const Parcel &parcel) {
  append(out_, rank, parcel.box, parcel.corner);
  parcels_.push_back(parcel);
  ++out_.back().parcels;
}

void Postbox::reserve() {
  if (!in_.empty()) inbox_.reserve(most_arrays_ * in_.back().end);
  if (!out_.empty()) outbox_.reserve(most_arrays_ * out_.back().end);
  // The longest messages take the longest to travel, so they leave first.
  std::sort(out_.begin(), out_.end(), [](const Message &a, const Message &b) {
    return std::pair(b.length(), a.rank) < std::pair(a.length(), b.rank);
  });
}

void Postbox::start_task(bool wants_shells) {
  sent_axis_ = kNoAxis;
  has_shells_ = false;
  if (!wants_shells) return;
  for (const Parcel &parcel : parcels_) leave_out_of_core(parcel.box, *parcel.patch);
  for (const Parcel &parcel : parcels_) {
    Patch &patch = *parcel.patch;
    const auto cells = static_cast<double>(patch.layout.interior().count());
    if (static_cast<double>(patch.core.count()) < (1 - kLargestShell) * cells)
      patch.core = patch.layout.interior();
  }
  for (Message &message : out_) {
    const std::span<const Parcel> parcels = parcels_of(message);
    message.after_axis = 0;
    for (const int axis : {1, 2}) {
      const auto is_done = [axis](const Parcel &parcel) {
        const Patch &patch = *parcel.patch;
        return parcel.box.overlap(patch.layout.with_halo(patch.inside_shell(axis))).empty();
      };
      if (std::all_of(parcels.begin(), parcels.end(), is_done)) message.after_axis = axis;
    }
    has_shells_ = has_shells_ || message.after_axis > 0;
  }
  if (has_shells_) return;
  for (const Parcel &parcel : parcels_) parcel.patch->core = parcel.patch->layout.interior();
}

void Postbox::pack_and_send(const Transport &transport, const Message &message, size_t array,
                            Traffic &traffic) {
  if (skips(message)) return;
  double *next = outbox_.data() + message.offset(arrays_, array);
  for (const Parcel &parcel : parcels_of(message)) {
    copy_box(parcel.box, *parcel.array, parcel.from, next, View::packed(parcel.box, 0));
    next += parcel.box.count();
  }
  if (array + 1 < arrays_) return;
  const size_t count = arrays_ * message.length();
  outbox_.sending = true;
  transport.start_send(message.rank, {outbox_.data() + message.offset(arrays_, 0), count});
  ++traffic.messages;
  traffic.bytes += static_cast<double>(count * sizeof(double));
}

void Postbox::send_shells(const Transport &transport, int axis, Corners corners, Traffic &traffic) {
  receive(transport, 1, corners);
  for (const Message &message : out_) {
    if (message.after_axis >= axis && message.after_axis < sent_axis_)
      pack_and_send(transport, message, 0, traffic);
  }
  sent_axis_ = axis;
}

void Postbox::receive(const Transport &transport, size_t arrays, Corners corners) {
  if (sent_axis_ != kNoAxis) return;
  arrays_ = arrays;
  corners_ = corners;
  for (const Message &message : in_) {
    if (skips(message)) continue;
    transport.start_receive(message.rank,
                            {inbox_.data() + message.offset(arrays, 0), arrays * message.length()});
  }
}

void Postbox::send(const Transport &transport, size_t array, Traffic &traffic) {
  for (const Message &message : out_) {
    if (message.after_axis < sent_axis_) pack_and_send(transport, message, array, traffic);
  }
}

void Postbox::wait(const Transport &transport) {
  sent_axis_ = kNoAxis;
  if (!empty()) transport.wait();
  outbox_.sending = false;
}

}  // namespace rklc
