// Sets up the messages between the processes of a forest.
#include "parallel/mesh/forest.h"
#include "parallel/mesh/gather.h"

namespace rklc::amr {

// Each process asks the others for the boxes that it reads.
void Forest::open_channels(Collective &all) {
  struct Wanted {
    Source *source;
    int array;
  };
  const auto mark_side = [](const Tile &tile, int n) {
    if (tile.patch != nullptr) tile.patch->matched[n / 2][n % 2] = true;
  };
  const auto channel_of = [&](int array) -> Channel & {
    return array < kFirstSide ? halo_channel : face_channel;
  };
  Outbox<std::vector<double>> requests;
  std::vector<double> addresses;  // for each process that is asked, its rank and how many numbers
  all.attempt("", [&] {
    halo_channel.clear();
    face_channel.clear();
    std::vector<Wanted> wanted;
    for (Leaf *leaf : leaves_) leaf->patch.matched = {};
    for (Leaf *leaf : leaves_) {
      const size_t before = wanted.size();
      const auto want = [&](Source &source, int array) {
        if (source.tile->patch == nullptr) wanted.push_back({&source, array});
      };
      if (transport.ranks() > 1) leaf->halo.for_each_source(want);
      leaf->reads_messages = wanted.size() > before;
      leaf->faces.for_each_source([&](Source &source, int array) {
        want(source, array);
        mark_side(*source.tile, array - kFirstSide);
        mark_side(*leaf->tile, (array - kFirstSide) ^ 1);
      });
      for (ShearedFaces &side : leaf->sheared_sides) {
        side.for_each_source([&](Source &source, int array) {
          want(source, array);
          mark_side(*source.tile, array - kFirstSide);
        });
      }
    }
    std::stable_sort(wanted.begin(), wanted.end(), [](const Wanted &a, const Wanted &b) {
      return a.source->tile->owner < b.source->tile->owner;
    });
    for (const auto &[source, array] : wanted) {
      const double owner = source->tile->owner;
      if (addresses.empty() || addresses.end()[-2] != owner)
        addresses.insert(addresses.end(), {owner, 0});
      addresses.back() += Channel::kRequestLength;
      channel_of(array).expect(*source, array, requests);
    }
  });
  const Gathered lists = gather_lists(transport, all, std::move(addresses));

  // Calls visit(who asks, who is asked, how many numbers) for the requests of all processes.
  const auto for_each_request = [&](auto &&visit) {
    const double *next = lists.values.data();
    for (int rank = 0; rank < transport.ranks(); ++rank) {
      for (const double *const end = next + lists.counts[rank]; next < end; next += 2)
        visit(rank, static_cast<int>(next[0]), static_cast<size_t>(next[1]));
    }
  };
  std::vector<std::pair<int, std::vector<double>>> received;
  all.attempt("", [&] {
    for_each_request([&](int from, int to, size_t count) {
      if (to == transport.rank()) received.emplace_back(from, count);
    });
  });
  reduce_now(all);
  for (auto &[from, values] : received) transport.start_receive(from, values);
  size_t sent = 0;
  for_each_request([&](int from, int to, size_t count) {
    if (from != transport.rank()) return;
    requests.sending = true;
    transport.start_send(to, std::span(requests).subspan(sent, count));
    sent += count;
  });
  transport.wait();
  requests.sending = false;
  all.attempt("", [&] {
    for (const auto &[from, values] : received) {
      for (size_t n = 0; n < values.size(); n += Channel::kRequestLength) {
        const auto array = static_cast<int>(values[n + 1]);
        channel_of(array).offer(tiling_, from, &values[n]);
        if (array >= kFirstSide)
          mark_side(tiling_[static_cast<int>(values[n])], array - kFirstSide);
      }
    }
    halo_channel.reserve();
    face_channel.reserve();
  });
  reduce_now(all);
}

}  // namespace rklc::amr
