#include "solver/joined_blocks.h"

#include <cmath>
#include <iterator>

namespace rklc {
namespace {

amr::Region hull_of(const std::vector<Member *> &members) {
  return {members.front()->region.begin, members.back()->region.end};
}

Grid joined_grid(const std::vector<Member *> &members) {
  const amr::Region region = hull_of(members);
  const Grid &first = members.front()->patch.grid;
  const Index cells = region.relative_to(region.begin).end;
  std::array<std::vector<double>, 3> faces;
  for (int d = 0; d < first.ndim; ++d) {
    faces[d].resize(cells[d] + 1);
    for (const Member *member : members) {
      const std::vector<double> &own = member->patch.grid.faces[d];
      std::copy(own.begin(), own.end(),
                faces[d].begin() + (member->region.begin[d] - region.begin[d]));
    }
  }
  return {first.geometry,
          first.ndim,
          cells.data(),
          {faces[0].data(), faces[1].data(), faces[2].data()}};
}

bool on_boundary(const Member &member, const amr::RootGrid &root, int axis, int side) {
  return root.in_rim(member.level, axis, member.region.beyond(axis, side));
}

// A mesh does not use the cell offsets.
bool same_options(const Options &a, Options b) {
  b.cell_offset1 = a.cell_offset1;
  b.cell_offset2 = a.cell_offset2;
  b.cell_offset3 = a.cell_offset3;
  const std::span<const OptionRow> table = option_table();
  return std::all_of(table.begin(), table.end(),
                     [&](const OptionRow &row) { return a.*row.member == b.*row.member; });
}

}  // namespace

// A block that a task would refuse stays alone, so that the message names it.
bool can_be_joined(const Member &member, int ndim) {
  const Solver &solver = member.solver;
  if (solver.conductivity_callback != nullptr || solver.fields.has(RKLC_CELL_KIND) ||
      std::isnan(solver.options.kappa_par))
    return false;
  if (member.has_own_sides && member.patch.boundaries.any([](const Boundary &side) {
        return side.callback != nullptr ||
               (side.row().prescribed != Prescribed::nothing && !side.value);
      }))
    return false;
  try {
    solver.fields.check_complete(ndim);
  } catch (const Error &) {
    return false;
  }
  return true;
}

bool alike(const Member &a, const Member &b, const amr::RootGrid &root) {
  if (a.patch.grid.geometry != b.patch.grid.geometry ||
      !same_options(a.solver.options, b.solver.options))
    return false;
  for (int field = 0; field < kFieldCount; ++field) {
    if (a.solver.fields.has(field) != b.solver.fields.has(field)) return false;
  }
  for (int n = 0; n < 2 * root.ndim && a.has_own_sides; ++n) {
    if (!on_boundary(a, root, n / 2, n % 2) || !on_boundary(b, root, n / 2, n % 2)) continue;
    const Boundary &one = a.patch.boundaries(n / 2, n % 2);
    const Boundary &other = b.patch.boundaries(n / 2, n % 2);
    if (one.kind != other.kind || one.value != other.value) return false;
  }
  return true;
}

JoinedBlocks::JoinedBlocks(const amr::RootGrid &root, std::vector<Member *> its_members)
    : members(std::move(its_members)),
      solver(std::make_shared<Solver>(joined_grid(members))),
      whole(*solver, root, members.front()->level, hull_of(members)) {
  for (const Member *member : members) {
    regions_.push_back(member->region);
    solver->block.energies.add_part(member->region.relative_to(whole.region.begin));
  }
  solver->parts.resize(members.size());
  solver->options = members.front()->solver.options;
  for (size_t seat = 0; seat < members.size(); ++seat) take_seat(seat, *members[seat]);
  follow_members(root);
}

JoinedBlocks::~JoinedBlocks() {
  for (Member *member : members) {
    if (member != nullptr) vacate(*member);
  }
}

void JoinedBlocks::vacate(Member &member) noexcept {
  members[member.seat] = nullptr;
  solver->parts[member.seat] = nullptr;
  member.joined = nullptr;
  const int readable = member.solver.readable;
  if (readable != RKLC_TASK_ADVANCE && readable != RKLC_TASK_HEAT_FLUX) member.solver.whole.reset();
}

bool JoinedBlocks::fits_seat(size_t seat, const Member &member) const {
  const Grid &own = whole.patch.grid;
  const Grid &other = member.patch.grid;
  bool fits = members[seat] == nullptr && member.level == whole.level &&
              member.region == regions_[seat] && other.geometry == own.geometry;
  for (int d = 0; d < own.ndim && fits; ++d) {
    fits = std::equal(other.faces[d].begin(), other.faces[d].end(),
                      own.faces[d].begin() + (member.region.begin[d] - whole.region.begin[d]));
  }
  return fits;
}

void JoinedBlocks::take_seat(size_t seat, Member &member) noexcept {
  Solver &part = member.solver;
  members[seat] = &member;
  solver->parts[seat] = &part;
  member.joined = this;
  member.seat = seat;
  member.found_no_partner = false;
  part.whole = solver;
  part.place = member.region.relative_to(whole.region.begin).begin;
  part.readable = -1;
  part.state = {};
  part.block.release();
}

bool JoinedBlocks::shares_sides(const amr::RootGrid &root) const {
  const int level = whole.level;
  const auto of_whole = amr::cells_beyond(root, level, whole.region, whole.patch.grid, whole.near);
  std::vector<amr::Neighbour> near;
  for (const Member *member : members) {
    const amr::Region &region = member->region;
    near.clear();
    std::copy_if(whole.near.begin(), whole.near.end(), std::back_inserter(near),
                 [&](const amr::Neighbour &other) {
                   return other.overlaps(root, level, root.grown(region));
                 });
    const auto own = amr::cells_beyond(root, level, region, member->patch.grid, near);
    for (int n = 0; n < 2 * root.ndim; ++n) {
      const int axis = n / 2, side = n % 2;
      if (region.beyond(axis, side) == whole.region.beyond(axis, side) &&
          own[axis][side] != of_whole[axis][side])
        return false;
    }
  }
  return true;
}

bool JoinedBlocks::follow_members(const amr::RootGrid &root) {
  if (std::find(members.begin(), members.end(), nullptr) != members.end()) return false;
  const Solver &first = members.front()->solver;
  // The boxes were sized for the threads.
  if (first.options.threads != solver->options.threads) return false;
  solver->options = first.options;
  solver->fields = first.fields;
  Patch &patch = whole.patch;
  for (int axis = 0; axis < root.ndim; ++axis) {
    patch.boundaries.at(patch.grid, axis, 0) = members.front()->patch.boundaries(axis, 0);
    patch.boundaries.at(patch.grid, axis, 1) = members.back()->patch.boundaries(axis, 1);
  }
  return std::all_of(members.begin(), members.end(), [&](const Member *member) {
    return can_be_joined(*member, root.ndim) && alike(*member, whole, root);
  });
}

}  // namespace rklc
