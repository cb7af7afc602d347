#include "solver/vertex_state.h"

#include "kernel/vertex_gas.h"
#include "solver/solver.h"

namespace rklc {

Slot move_gas_to_vertices(Domain &domain, std::span<Solver *const> solvers) {
  const FluxLaw &law = domain.law;
  const int ndim = domain.global.ndim;
  const bool needs_thinness = law.q_coefficient != 0 || law.anisotropy == Anisotropy::general;
  const Slot inverse = domain.pool.take();
  Slot thinness = domain.pool.take();
  std::array<Slot, 3> b;
  for (int d = 0; d < ndim; ++d) b[d] = domain.pool.take();
  if (needs_thinness) {
    domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
      const Block &block = *domain.blocks[n];
      invert_weights(block.make_operator(law), slab, block.arrays[inverse]);
    });
  }
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    VertexArrays out{.thinness = block.arrays[thinness]};
    for (int d = 0; d < ndim; ++d) out.b[d] = block.arrays[b[d]];
    take_to_vertices(block.make_operator(law), needs_thinness ? block.arrays[inverse] : nullptr,
                     slab, out);
  });
  for (Solver *solver : solvers) {
    Block &block = solver->block;
    std::array<Buffer, 3> &field = solver->state.half_b;
    block.medium.half_b = {};
    block.medium.thinness = block.arrays[thinness];
    for (int d = 0; d < ndim; ++d) {
      block.medium.vertex_b[d] = block.arrays[b[d]];
      block.arrays.swap(b[d], field[d]);
    }
    if (ndim < 3) block.arrays.swap(thinness, field[2]);
  }
  return ndim == 3 && needs_thinness ? std::move(thinness) : Slot();
}

}  // namespace rklc
