#include "driver/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "driver/parallel.h"
#include "input/error.h"
#include "input/problem.h"
#include "mhd/solver.h"

namespace mini {
namespace {

// What conduction and the output buffers take, in arrays of the block's size.
constexpr double kConductionArrays = 18;
constexpr double kOutputArrays = 1;
// What any run takes later on: the buffers of MPI-IO and HDF5, a picture, and MPI's plug-ins.
constexpr double kFixedBytes = 96 << 20;
// What each thread that conduction adds reserves, whatever `ulimit -s` says.
constexpr double kThreadStackBytes = 8 << 20;

std::string in_gib(double bytes) { return fmt::format("{:.3g} GiB", bytes / (1 << 30)); }

// The machine's memory, or less if a batch system or container has confined this process.
double node_memory() {
  std::ifstream groups("/proc/self/cgroup");
  return std::min(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE),
                  control_group_limit(groups, "/sys/fs/cgroup"));
}

// What the program and its libraries hold already, in bytes; zeros if the system does not say.
struct Held {
  double addresses = 0, own_pages = 0, data = 0;
};

Held held_now() {
  double size = 0, resident = 0, shared = 0, text = 0, unused = 0, data = 0;
  std::ifstream("/proc/self/statm") >> size >> resident >> shared >> text >> unused >> data;
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  return {size * page, (resident - shared) * page, data * page};
}

double soft_limit(int resource) {
  rlimit limit{};
  const bool set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return set ? static_cast<double>(limit.rlim_cur) : HUGE_VAL;
}

double thread_stacks(const Settings &settings) {
  return (settings.number("conduction.threads") - 1) * kThreadStackBytes;
}

}  // namespace

// A line is "number:controllers:path", and the path may hold colons of its own.
double control_group_limit(std::istream &groups, const std::string &mount) {
  double bytes = HUGE_VAL;
  for (std::string line; std::getline(groups, line);) {
    const size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const bool unified = controllers.empty();
    if (!unified && ("," + controllers + ",").find(",memory,") == std::string::npos) continue;
    for (std::string group = line.substr(second + 1);; group.erase(group.rfind('/'))) {
      std::ifstream file(fmt::format("{}/{}{}/{}", mount, controllers, group,
                                     unified ? "memory.max" : "memory.limit_in_bytes"));
      if (double limit = 0; file >> limit) bytes = std::min(bytes, limit);
      if (group.find('/') == std::string::npos) break;
    }
  }
  return bytes;
}

void check_memory(const Settings &settings, const Mesh &mesh) {
  const bool mhd = settings.problem().physics == Physics::kMhd;
  const bool conduction = !mhd || settings.on("conduction.enabled");
  const double own = State::bytes(mesh) + (mhd ? Solver::bytes(mesh) : 0) +
                     Field::bytes(mesh) * (kOutputArrays + (conduction ? kConductionArrays : 0));
  const Held held = held_now();
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(mesh.comm(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const double on_node = reduce(node, own + held.own_pages, MPI_SUM);
  MPI_Comm_free(&node);
  together(mesh.comm(), [&] {
    const auto require = [&](double needed, double limit, const char *holder) {
      if (needed <= limit) return;
      settings.reject("grid.cells", fmt::format("that needs about {} of memory, and {} {}. Use "
                                                "fewer cells, or more nodes.",
                                                in_gib(needed), holder, in_gib(limit)));
    };
    require(on_node, node_memory(), "this node has");
    const double more = own + kFixedBytes + (conduction ? thread_stacks(settings) : 0);
    require(held.addresses + more, soft_limit(RLIMIT_AS), "ulimit -v allows");
    require(held.data + more, soft_limit(RLIMIT_DATA), "ulimit -d allows");
  });
}

}  // namespace mini
