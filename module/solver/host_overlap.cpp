// To compare every pair would be slow for a mesh, so the arrays are first sorted into groups that
// cannot touch each other. Separate allocations part by their addresses. The blocks of one big
// array part by their addresses modulo its plane, then modulo its row, and interleaved fields
// modulo a cell.
#include "solver/host_overlap.h"

#include <atomic>
#include <vector>

#include "solver/host_footprint.h"
#include "solver/solver.h"

namespace rklc {
namespace {

struct BoundArray {
  Footprint footprint;
  const Solver *solver;
  int field;
  bool written;
  std::int64_t begin = 0, end = 0;  // of the bytes that it spans, in the present grouping
};

template <class Visit>
void for_each_host_solver(std::span<Solver *const> solvers, Visit &&visit) {
  for (Solver *solver : solvers) {
    if (solver->parts.empty()) visit(*solver);
    for (Solver *part : solver->parts) visit(*part);
  }
}

void list_arrays(const Solver &solver, std::vector<BoundArray> &arrays) {
  for (int field = 0; field < kFieldCount; ++field) {
    const HostArray &array = solver.fields.source(field);
    if (!array) continue;
    Box cells = solver.block.patch.layout.interior();
    if (array.to_high_face != 0) ++cells.end[field - RKLC_B1];
    arrays.push_back({{array, cells}, &solver, field, field_row(field).energy != EnergyKind::none});
  }
}

Error overlap_error(const BoundArray &written, const BoundArray &other) {
  const char *const block = written.solver->block.patch.name.data();
  const char *const name = field_row(written.field).name;
  Error error(RKLC_ERROR_SETUP, "%s%sthe %s shares memory with the %s", block,
              *block == '\0' ? "" : ": ", name, field_row(other.field).name);
  if (other.solver != written.solver) error.append(" of %s", other.solver->block.patch.name.data());
  return error.append(
      "; the %s is written, so each of its cells needs an element of its own. Check the addresses "
      "and strides given to rklc_bind",
      name);
}

// Gives each array its span modulo a period, or plainly if that is 0. False if one wraps round.
bool set_spans(std::span<BoundArray> arrays, std::int64_t period) {
  std::int64_t origin = arrays.front().footprint.lowest;
  for (const BoundArray &array : arrays) origin = std::min(origin, array.footprint.lowest);
  for (BoundArray &array : arrays) {
    array.begin = array.footprint.lowest - origin;
    if (period != 0) array.begin %= period;
    array.end = array.begin + array.footprint.size;
    for (const auto [step, last] : array.footprint.axes) {
      if (period == 0 || step % period != 0) array.end += step * last;
    }
    if (period != 0 && array.end > period) return false;
  }
  return true;
}

void compare_pairs(std::span<const BoundArray> arrays) {
  for (const BoundArray &one : arrays) {
    if (!one.written) continue;
    for (const BoundArray &other : arrays) {
      if (&other != &one && one.footprint.overlaps(other.footprint))
        throw overlap_error(one, other);
    }
  }
}

// Groups the arrays by the step of this axis, or by address if it is -1, and then by the later
// axes. NOLINTNEXTLINE(misc-no-recursion): one level for each axis
void compare_in_groups(std::span<BoundArray> arrays, int axis) {
  const auto written =
      std::find_if(arrays.begin(), arrays.end(), [](const BoundArray &a) { return a.written; });
  if (arrays.size() < 2 || written == arrays.end()) return;
  if (axis == 3) return compare_pairs(arrays);
  if (!set_spans(arrays, axis < 0 ? 0 : written->footprint.axes[axis].step))
    return compare_in_groups(arrays, axis + 1);
  std::sort(arrays.begin(), arrays.end(),
            [](const BoundArray &a, const BoundArray &b) { return a.begin < b.begin; });
  while (!arrays.empty()) {
    size_t count = 1;
    for (std::int64_t end = arrays[0].end; count < arrays.size() && arrays[count].begin < end;)
      end = std::max(end, arrays[count++].end);
    compare_in_groups(arrays.first(count), axis + 1);
    arrays = arrays.subspan(count);
  }
}

}  // namespace

void refuse_overlaps(std::span<Solver *const> solvers) {
  std::uint64_t last_check = 0;
  bool passed = true;
  for_each_host_solver(solvers, [&](const Solver &solver) {
    if (last_check == 0) last_check = solver.fields.overlap_check;
    passed = passed && last_check != 0 && solver.fields.overlap_check == last_check;
  });
  if (passed) return;

  std::vector<BoundArray> arrays;
  for_each_host_solver(solvers, [&](const Solver &solver) { list_arrays(solver, arrays); });
  compare_in_groups(arrays, -1);

  static std::atomic<std::uint64_t> checks = 0;
  const std::uint64_t check = ++checks;
  for_each_host_solver(solvers, [&](Solver &solver) { solver.fields.overlap_check = check; });
}

}  // namespace rklc
