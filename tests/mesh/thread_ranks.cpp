#include "thread_ranks.h"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <future>
#include <map>
#include <mutex>
#include <numeric>
#include <set>

#include "rklcond_transport.h"
#include "support/solver.h"

namespace support {
namespace {

struct Post {
  std::mutex mutex;
  std::condition_variable arrived;
  std::map<std::array<int, 3>, std::deque<Field>> queues;  // by sender, receiver and purpose
  bool broken = false;                                     // a rank has thrown
};

struct Endpoint {
  enum Purpose { kHalo, kCollective };
  struct Receipt {
    int from, count;
    double *values;
  };

  void send(int to, Purpose purpose, const double *values, int count) const {
    const std::lock_guard lock(post.mutex);
    post.queues[{rank, to, purpose}].emplace_back(values, values + count);
    post.arrived.notify_all();
  }

  int receive(int from, Purpose purpose, double *values, int count) const {
    std::unique_lock lock(post.mutex);
    std::deque<Field> &queue = post.queues[{from, rank, purpose}];
    post.arrived.wait(lock, [&] { return !queue.empty() || post.broken; });
    if (queue.empty() || static_cast<int>(queue.front().size()) != count) return 1;
    std::copy_n(queue.front().begin(), count, values);
    queue.pop_front();
    return 0;
  }

  int gather(const int *counts, double *values) const {
    const double *const own = values + std::accumulate(counts, counts + rank, 0);
    for (int to = 0; to < ranks; ++to) send(to, kCollective, own, counts[rank]);
    int status = 0;
    for (int from = 0; from < ranks; values += counts[from++])
      status |= receive(from, kCollective, values, counts[from]);
    return status;
  }

  int reduce(int maxima, int count, double *values) const {
    Field all(static_cast<size_t>(ranks) * count);
    std::copy_n(values, count, all.begin() + rank * count);
    const int status = gather(std::vector<int>(ranks, count).data(), all.data());
    for (int n = 0; n < ranks * count; ++n) {
      double &value = values[n % count];
      value = n < count ? all[n] : n % count < maxima ? std::max(value, all[n]) : value + all[n];
    }
    return status;
  }

  int wait() {
    int status = 0;
    for (const Receipt &r : receipts) status |= receive(r.from, kHalo, r.values, r.count);
    receipts.clear();
    addressed.clear();
    return status;
  }

  Post &post;
  int rank, ranks;
  std::vector<Receipt> receipts{};
  std::set<int> addressed{};
};

Endpoint &endpoint(void *context) { return *static_cast<Endpoint *>(context); }

rklc_transport transport_of(Endpoint &own) {
  return {
      own.rank,
      own.ranks,
      &own,
      [](void *c, int to, int count, const double *values) {
        endpoint(c).send(to, Endpoint::kHalo, values, count);
        return endpoint(c).addressed.insert(to).second && to != endpoint(c).rank ? 0 : 1;
      },
      [](void *c, int from, int count, double *values) {
        endpoint(c).receipts.push_back({from, count, values});
        return 0;
      },
      [](void *c) { return endpoint(c).wait(); },
      [](void *c, int maxima, int count, double *values) {
        return endpoint(c).reduce(maxima, count, values);
      },
      [](void *c, const int *counts, double *values) { return endpoint(c).gather(counts, values); },
      nullptr};
}

}  // namespace

void on_ranks(int ranks, const std::function<void(const Rank &)> &work) {
  Post post;
  std::exception_ptr first_error;
  const auto run = [&](int rank) {
    Endpoint own{post, rank, ranks};
    const rklc_transport transport = transport_of(own);
    try {
      work({rank, [&](rklc_mesh *m) { check(rklc_mesh_set_transport(m, &transport)); }});
    } catch (...) {
      const std::lock_guard lock(post.mutex);
      if (!post.broken) first_error = std::current_exception();
      post.broken = true;
      post.arrived.notify_all();
    }
  };
  std::vector<std::future<void>> others;
  for (int rank = 1; rank < ranks; ++rank)
    others.push_back(std::async(std::launch::async, run, rank));
  run(0);
  others.clear();
  if (first_error) std::rethrow_exception(first_error);
}

double evolve_on_ranks(Refined &problem, int ranks, std::mt19937 &dice, double duration) {
  std::vector<int> owner(problem.blocks.size());
  for (int &rank : owner) rank = static_cast<int>(dice() % ranks);
  double stages = 0;
  on_ranks(ranks, [&](const Rank &rank) {
    const Mesh mesh(problem, [&](size_t n) { return owner[n] == rank.number; });
    rank.attach(mesh);
    mesh.evolve(duration);
    if (rank.number == 0) stages = mesh.stat("stages");
  });
  return stages;
}

}  // namespace support
