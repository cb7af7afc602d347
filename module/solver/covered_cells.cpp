#include "solver/covered_cells.h"

#include "base/threads.h"
#include "solver/pieces.h"

namespace rklc {
namespace {

// A block's gains are gathered in slices of two cells along its slowest axis, or all at once in one
// dimension.
int slice_axis(int ndim) { return std::max(ndim - 1, 1); }
Box slice_of(const Layout &layout, int first) {
  return layout.interior().overlap(
      layout.interior().layers(slice_axis(layout.ndim), first, first + 2));
}

// A view in which a box's own indices can be used.
View view_of(const Box &box) {
  return View::packed(box, 0).from({-box.begin[0], -box.begin[1], -box.begin[2]});
}

// Writes the energy that the cells of a slice gain, as far as they lie in a leaf. That covers a box
// of the block, and may have been joined to others.
void gather_gains(const Solver &leaf, const Box &box, const Box &slice, const Slot &from,
                  const Slot &to, double *gains) {
  const Box cells = box.overlap(slice);
  if (cells.empty()) return;
  const Block &holder = leaf.whole ? leaf.whole->block : leaf.block;
  const Layout &layout = holder.patch.layout;
  const ptrdiff_t origin = leaf.whole ? layout.at(leaf.place) : 0;
  const auto &volume = leaf.block.patch.metric.volume;
  const double heat =
      1 / leaf.fields.energy_form(leaf.fields.energy_field(), leaf.options).capacity_scale;
  const double *const widths = volume[0].data();
  const int count = cells.extent(0);
  cells.for_each_row([&](int j, int k) {
    const Index row{0, j - box.begin[1], k - box.begin[2]};
    const double *const start = holder.arrays[from] + origin + layout.at(row);
    const double *const end = holder.arrays[to] + origin + layout.at(row);
    const double *const capacity = holder.medium.capacity + origin + layout.at(row);
    const double factor = heat * volume[1][row[1]] * volume[2][row[2]];
    double *const out = gains + view_of(slice).from({cells.begin[0], j, k}).offset;
    for (int i = 0; i < count; ++i)
      out[i] =
          (end[i] - start[i]) * (capacity[i] < kInfinity ? capacity[i] : 0) * widths[i] * factor;
  });
}

// Adds energies to a row of cells in one of the host's energy fields.
void add_to_row(const Solver &solver, int field, Index cell, int count, const double *energy) {
  const EnergyForm form = solver.fields.energy_form(field, solver.options);
  const HostArray &array = solver.fields.source(field);
  const HostArray &density = solver.fields.source(RKLC_DENSITY);
  const Metric &metric = solver.block.patch.metric;
  const double factor = form.capacity_scale / form.to_temperature;
  for (int i = 0; i < count; ++i, ++cell[0]) {
    const double mass =
        form.per_volume ? 1 : density.at(cell, [](const auto *rho) { return double{*rho}; });
    if (energy[i] == 0 || !(mass > 0)) continue;
    const double change = energy[i] * factor / (mass * metric.cell_volume(cell));
    array.at(cell, [change](auto *value) {
      *value = static_cast<std::remove_pointer_t<decltype(value)>>(*value + change);
    });
  }
}

}  // namespace

CoveredCells::CoveredCells(const amr::Hierarchy &hierarchy, const amr::RootGrid &root, int rank,
                           std::span<Solver *const> solvers)
    : layers_(solvers.size()), ndim_(root.ndim) {
  for (size_t n = 0; n < solvers.size(); ++n) layers_[n].solver = solvers[n];
  struct Awaited {
    Layer *layer;
    size_t cover, message;
    const Postbox *postbox;
  };
  std::vector<Awaited> awaited;
  for (const auto &[coarse, fine, cells] : hierarchy.overlays()) {
    Level &level = levels_[fine->level];
    Cover cover{cells.relative_to(coarse->region.begin), nullptr, {}};
    if (fine->owner == rank) {
      Layer &layer = layers_[hierarchy.position(*fine)];
      const amr::Region parents = root.at_level(fine->level, coarse->level, fine->region);
      const Box sent = cells.relative_to(parents.begin);
      if (layer.sent == nullptr) {
        layer.sums.reserve(static_cast<size_t>(parents.count()));
        layer.sent = layer.sums.data();
        level.over_patches.push_back(&layer);
        thread_scratch_ =
            std::max(thread_scratch_, slice_of(layer.solver->block.patch.layout, 0).count());
      }
      cover.energy = layer.sent;
      cover.view = View::packed(parents.relative_to(parents.begin), 0).from(sent.begin);
      if (coarse->owner != rank) {
        level.postbox.offer(coarse->owner, {nullptr, &layer.sent, sent, cover.view, false});
        continue;
      }
    }
    Layer &patch = layers_[hierarchy.position(*coarse)];
    if (fine->owner != rank) {
      const Postbox::Place place = level.postbox.expect(fine->owner, cover.box, false);
      cover.view = place.view;
      awaited.push_back({&patch, patch.covers.size(), place.message, &level.postbox});
    }
    patch.covers.push_back(cover);
  }
  for (auto &[number, level] : levels_) level.postbox.reserve();
  for (const auto &[layer, cover, message, postbox] : awaited)
    layer->covers[cover].energy = postbox->arrived(message, 0);
}

void CoveredCells::reserve(int threads) {
  threads_ = threads;
  scratch_.reserve(thread_scratch_ * std::min<size_t>(threads, layers_.size()));
}

size_t CoveredCells::bytes() const {
  size_t sum = scratch_.bytes();
  for (const Layer &layer : layers_) sum += layer.sums.bytes();
  for (const auto &[number, level] : levels_) sum += level.postbox.bytes();
  return sum;
}

void CoveredCells::add_up(const Layer &layer, const Slot &from, const Slot &to,
                          double *scratch) const {
  const Solver &solver = *layer.solver;
  const Layout &layout = solver.block.patch.layout;
  double *sum = layer.sums.data();
  for (int first = 0; first < layout.cells[slice_axis(ndim_)]; first += 2) {
    const Box slice = slice_of(layout, first);
    const View view = view_of(slice);
    if (!solver.pieces) {
      gather_gains(solver, layout.interior(), slice, from, to, scratch);
    } else {
      for (const auto &piece : solver.pieces->list)
        gather_gains(piece->solver, piece->box, slice, from, to, scratch);
    }
    for (const Cover &cover : layer.covers) {
      const Box cells = cover.box.overlap(slice);
      if (cells.empty()) continue;
      Index within = cells.begin;
      for (int d = 0; d < 3; ++d) within[d] -= cover.box.begin[d];
      copy_box(cells, cover.energy, cover.view.from(within), scratch, view.from(cells.begin));
    }
    const int count = layout.cells[0] / 2;
    for (int j = slice.begin[1]; j < slice.end[1]; j += 2, sum += count) {
      std::fill_n(sum, count, 0.0);
      slice.layers(1, j, std::min(j + 2, slice.end[1])).for_each_row([&](int row, int plane) {
        const double *const gains = scratch + view.from({0, row, plane}).offset;
        for (ptrdiff_t i = 0; i < count; ++i) sum[i] += gains[2 * i] + gains[2 * i + 1];
      });
    }
  }
}

void CoveredCells::collect(const Transport &transport, const Slot &from, const Slot &to,
                           Traffic &traffic) {
  for (auto &entry : levels_) {
    Level &level = entry.second;
    level.postbox.receive(transport, 1, Corners::needed);
    share_range(level.over_patches.size(), threads_, [&](size_t n, int thread) {
      add_up(*level.over_patches[n], from, to, scratch_.data() + thread * thread_scratch_);
    });
    level.postbox.send(transport, 0, traffic);
    level.postbox.wait(transport);
  }
}

void CoveredCells::write() const noexcept {
  share_range(layers_.size(), threads_, [&](size_t n, int /*thread*/) {
    const Solver &solver = *layers_[n].solver;
    for (const Cover &cover : layers_[n].covers) {
      const Box &box = cover.box;
      box.for_each_row([&](int j, int k) {
        const double *const energy =
            cover.energy + cover.view.from({0, j - box.begin[1], k - box.begin[2]}).offset;
        for (const int field : solver.fields.written())
          add_to_row(solver, field, {box.begin[0], j, k}, box.extent(0), energy);
      });
    }
  });
}

}  // namespace rklc
