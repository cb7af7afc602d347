#include "parallel/mesh/channel.h"

namespace rklc::amr {

void Channel::clear() {
  postbox.clear();
  remote_tiles_.clear();
}

void Channel::expect(Source &source, int array, std::vector<double> &requests) {
  const Postbox::Place place = postbox.expect(source.tile->owner, source.box, source.corner);
  source.view = place.view;
  remote_tiles_.push_back({source.tile, place.message});
  requests.push_back(source.tile->number);
  requests.push_back(array);
  requests.insert(requests.end(), source.box.begin.begin(), source.box.begin.end());
  requests.insert(requests.end(), source.box.end.begin(), source.box.end.end());
  requests.push_back(source.corner ? 1 : 0);
}

void Channel::offer(const Tiling &tiling, int rank, const double *request) {
  std::array<int, kRequestLength> n{};
  std::transform(request, request + kRequestLength, n.begin(),
                 [](double value) { return static_cast<int>(value); });
  Tile &tile = tiling[n[0]];
  const Source source(tile, n[1], {{n[2], n[3], n[4]}, {n[5], n[6], n[7]}});
  postbox.offer(rank, {tile.patch, &tile.arrays[n[1]], source.box, source.view, n[8] != 0});
}

void Channel::reserve() {
  postbox.reserve();
  if (!carries_faces_) openness_.reserve(postbox.inbox().size());
}

void Channel::show(size_t array) const {
  for (const auto &[tile, message] : remote_tiles_) {
    const double *const values = postbox.arrived(message, array);
    if (carries_faces_) {
      std::fill(tile->arrays.begin() + kFirstSide, tile->arrays.end(), values);
    } else {
      tile->arrays[kCellValues] = values;
    }
  }
}

void Channel::keep_as_openness() {
  std::copy(postbox.inbox().begin(), postbox.inbox().end(), openness_.data());
  for (const auto &[tile, message] : remote_tiles_)
    tile->arrays[kCellOpenness] = openness_.data() + postbox.start_of(message);
}

}  // namespace rklc::amr
