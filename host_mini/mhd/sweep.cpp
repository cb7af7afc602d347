#include "mhd/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mhd/sweep.cpp"
#include <hwy/foreach_target.h>

#include "mhd/update-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {
namespace {

// Keeps the fluxes of a row of cells through the block's physical boundaries.
void keep_boundary_fluxes(const Tile &tile, Row row) {
  const Mesh &mesh = tile.mesh;
  const Index3 origin{tile.corner[0], tile.corner[1] + row.j, tile.corner[2] + row.k};
  for (int d = 0; d < mesh.ndim(); ++d) {
    for (int side = 0; side < 2; ++side) {
      auto &kept = tile.work.boundary_flux[d][side];
      const int distance = side * (mesh.cells()[d] - 1) - origin[d];
      if (kept.empty() || distance < 0 || distance >= (d == 0 ? row.last : 1)) continue;
      const double *flux = Tile::at(tile.work.fluxes, row, d, side) + d * kVariables * kRowPitch;
      for (int i = distance; i < (d == 0 ? distance + 1 : row.last); ++i) {
        kept[boundary_index(mesh, d, {origin[0] + i, origin[1], origin[2]})] = {
            flux[kDensity * kRowPitch + i], flux[kEnergy * kRowPitch + i]};
      }
    }
  }
}

// Lists the rows that are read and written next, relative to the row of faces being solved.
void plan_prefetches(Tile &tile) {
  const Stage &stage = tile.stage;
  const int ndim = tile.mesh.ndim(), y = ndim > 1 ? 1 : 0, z = ndim > 2 ? 1 : 0;
  const Field &layout = stage.state.density;
  for (auto &list : tile.upcoming) list.fill(layout.data());
  int count = 0;
  const auto add = [&](const double *field, int rows, int planes) {
    if (field == nullptr || count == ndim * Tile::kUpcoming) return;
    tile.upcoming[count % ndim][count / ndim] = field + layout.index(0, rows * y, planes * z);
    ++count;
  };
  for (int v = 0; v < kVariables; ++v) {
    const bool staggered = v >= kField && v < kField + ndim;
    add(stage.input.cell[v], 2, 1);
    add(stage.output.cell[v], 0, -1);
    if (stage.corrector && !staggered) add(stage.start.cell[v], 0, -1);
  }
  for (int d = 0; d < ndim; ++d) {
    add(stage.input.face[d], 1, 0);
    add(stage.output.face[d], 1, d == 2 ? 0 : -1);
    if (stage.corrector) add(stage.start.face[d], 1, d == 2 ? 0 : -1);
  }
}

// One kind of work on the rows of a box, some rows and planes behind the row last read.
struct Pass {
  void (*run)(const Tile &, Row);
  Box box;
  int rows_behind, planes_behind;
};

struct Pipeline {
  void add(const Pass &pass) { passes[count++] = pass; }
  std::array<Pass, 16> passes;
  int count = 0;
};

template <int Dims, bool Corrector>
Pipeline make_pipeline(const Box &cells) {
  constexpr std::array kStates{reconstruct<0>, reconstruct<1>, reconstruct<2>};
  constexpr std::array kFluxes{solve_faces<0>, solve_faces<1>, solve_faces<2>};
  constexpr std::array kEdges{edge_fields<0>, edge_fields<1>, edge_fields<2>};
  constexpr std::array kFaces{update_faces<Dims, 0>, update_faces<Dims, 1>, update_faces<Dims, 2>};
  const Box near = cells.grown(1, Dims);
  Pipeline line;
  line.add({read_cells<Dims, Corrector>, cells.grown(2, Dims), 0, 0});
  line.add({mark_shocks<Dims>, near, 1, 1});
  for (int d = 0; d < Dims; ++d) {
    if (Corrector) line.add({kStates[d], near, 1, 1});
    Box faces = near;
    ++faces.begin[d];
    line.add({kFluxes[d], faces, 1, 1});
  }
  for (int c = 0; c < 3; ++c) {
    const int a = (c + 1) % 3, b = (c + 2) % 3;
    if (a < Dims && b < Dims) line.add({kEdges[c], cells.faces(a).faces(b), 1, 1});
  }
  for (int d = 0; d < Dims; ++d) {
    line.add({kFaces[d], cells.faces(d), d == 1 ? 1 : 2, d == 2 ? 1 : 2});
  }
  line.add({update_cells<Dims, Corrector>, cells, 2, 2});
  if (Corrector) line.add({keep_boundary_fluxes, cells, 2, 2});
  return line;
}

}  // namespace

void sweep_tile(const Stage &stage, const Index3 &corner, const Index3 &shape, Workspace &work) {
  constexpr std::array kPredictors{make_pipeline<1, false>, make_pipeline<2, false>,
                                   make_pipeline<3, false>};
  constexpr std::array kCorrectors{make_pipeline<1, true>, make_pipeline<2, true>,
                                   make_pipeline<3, true>};
  const int ndim = stage.state.mesh.ndim();
  const Pipeline line = (stage.corrector ? kCorrectors : kPredictors)[ndim - 1]({{}, shape});
  Tile tile{stage, stage.state.mesh, work, corner};
  plan_prefetches(tile);
  const Box &read = line.passes[0].box;
  for (int k = read.begin[2]; k < read.end[2]; ++k) {
    for (int j = read.begin[1]; j < read.end[1]; ++j) {
      for (int p = 0; p < line.count; ++p) {
        const Pass &pass = line.passes[p];
        const Row row{pass.box.begin[0], pass.box.end[0], ndim > 1 ? j - pass.rows_behind : 0,
                      ndim > 2 ? k - pass.planes_behind : 0};
        if (pass.box.has_row(row.j, row.k)) pass.run(tile, row);
      }
    }
  }
}

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mini {

HWY_EXPORT(sweep_tile);

Workspace::Workspace(const Mesh &mesh)
    : cells(mesh.ndim()),
      low_states(1),
      high_states{Ring<kVariables, 2>(1), Ring<kVariables, 2>(2), Ring<kVariables, 2>(mesh.ndim())},
      fluxes(mesh.ndim()),
      edges(mesh.ndim()),
      waves(1),
      curvature(mesh.cells()[0] + kRowMargin) {
  const Index3 &n = mesh.cells();
  for (int i = 0; mesh.cylindrical() && i < n[0]; ++i) {
    curvature[i] = 0.5 * mesh.width(0) / mesh.centre(0, i);
  }
  for (int d = 0; d < mesh.ndim(); ++d) {
    for (int side = 0; side < 2; ++side) {
      if (mesh.neighbour(d, side) != MPI_PROC_NULL) continue;
      boundary_flux[d][side].resize(static_cast<std::size_t>(n[(d + 1) % 3]) * n[(d + 2) % 3]);
    }
  }
}

double Workspace::bytes(const Mesh &mesh) {
  const int ndim = mesh.ndim();
  return sizeof(double) *
         static_cast<double>(decltype(cells)::size(ndim) + Ring<kVariables, 2>::size(ndim) +
                             decltype(fluxes)::size(ndim) + decltype(edges)::size(ndim));
}

void sweep(const Stage &stage, const Box &box, Workspace &work) {
  if (box.empty()) return;
  const auto even_share = [&](int axis, int most) {
    const int length = box.end[axis] - box.begin[axis], tiles = (length + most - 1) / most;
    return (length + tiles - 1) / tiles;
  };
  const int width = (even_share(0, kTileWidth) + kRowMargin - 1) / kRowMargin * kRowMargin;
  const int rows =
      stage.state.mesh.ndim() == 3 ? even_share(1, kTileRows) : box.end[1] - box.begin[1];
  // In this order, whatever a tile writes beyond its end is overwritten by the next.
  for (int j = box.begin[1]; j < box.end[1]; j += rows) {
    for (int i = box.begin[0]; i < box.end[0]; i += width) {
      const Index3 shape{std::min(width, box.end[0] - i), std::min(rows, box.end[1] - j),
                         box.end[2] - box.begin[2]};
      HWY_DYNAMIC_DISPATCH(sweep_tile)(stage, {i, j, box.begin[2]}, shape, work);
    }
  }
}

}  // namespace mini
#endif
