add_library(rklcond_module OBJECT
  base/buffer.cpp
  base/error.cpp
  base/numbers.cpp
  base/options.cpp
  base/stats.cpp
  base/threads.cpp
  base/threads_start.cpp
  grid/boundary.cpp
  grid/grid.cpp
  grid/halo.cpp
  grid/layer.cpp
  grid/metric.cpp
  grid/patch.cpp
  grid/surface.cpp
  physics/conductivity.cpp
  physics/power_law.cpp
  kernel/cell_flags.cpp
  kernel/cellwise.cpp
  kernel/convert.cpp
  kernel/cuts.cpp
  kernel/free_paths.cpp
  kernel/inspect.cpp
  kernel/spectral_radius.cpp
  kernel/stage.cpp
  kernel/vertex_gas.cpp
  kernel/wavefront.cpp
  parallel/collective.cpp
  parallel/mesh/channel.cpp
  parallel/mesh/checks.cpp
  parallel/mesh/cutting.cpp
  parallel/mesh/face_plan.cpp
  parallel/mesh/forest.cpp
  parallel/mesh/forest_channels.cpp
  parallel/mesh/gather.cpp
  parallel/mesh/halo_plan.cpp
  parallel/mesh/hierarchy.cpp
  parallel/mesh/interpolation.cpp
  parallel/mesh/leaf.cpp
  parallel/mesh/mesh_exchange.cpp
  parallel/mesh/sheared_faces.cpp
  parallel/mesh/tiling.cpp
  parallel/neighbourhood.cpp
  parallel/postbox.cpp
  parallel/request_link.cpp
  parallel/routine.cpp
  parallel/serve_requests.cpp
  parallel/transport.cpp
  stepping/advance.cpp
  stepping/block.cpp
  stepping/boundary_error.cpp
  stepping/ceiling.cpp
  stepping/cell_election.cpp
  stepping/cell_kappas.cpp
  stepping/check.cpp
  stepping/domain.cpp
  stepping/face_energies.cpp
  stepping/integrator.cpp
  stepping/legendre_sum.cpp
  stepping/outlook.cpp
  stepping/quiet_gas.cpp
  stepping/repair.cpp
  stepping/stages.cpp
  stepping/state.cpp
  stepping/step_control.cpp
  stepping/team.cpp
  solver/block_summary.cpp
  solver/common_settings.cpp
  solver/covered_cells.cpp
  solver/face_output.cpp
  solver/host_array.cpp
  solver/host_faults.cpp
  solver/host_fields.cpp
  solver/host_footprint.cpp
  solver/host_overlap.cpp
  solver/host_state.cpp
  solver/host_transfer.cpp
  solver/joined_blocks.cpp
  solver/joining.cpp
  solver/mesh.cpp
  solver/mesh_joining.cpp
  solver/mesh_patches.cpp
  solver/pieces.cpp
  solver/prepare.cpp
  solver/single_block.cpp
  solver/task.cpp
  solver/vertex_state.cpp
  solver/side_field.cpp)
# The public header supplies the constants: error codes, geometries, boundaries and fields.
target_include_directories(rklcond_module PUBLIC . ../capi/include)
target_link_libraries(rklcond_module PUBLIC rklcond_vectors Threads::Threads)
# The sweeps are vectorised by hand. -O3 would only multiply their loops and their build time, and
# the compiler's own vectors stall the set-up of each row.
# The main loop reads more rows than there are registers, and GCC's extra counters for them
# (ivopts) would be spilled.
set_source_files_properties(kernel/stage.cpp kernel/spectral_radius.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CONFIG:Release>:-O2>;$<$<CXX_COMPILER_ID:GNU>:-fpeel-loops;-fno-tree-vectorize;-fno-ivopts>")
set_target_properties(rklcond_module PROPERTIES
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
rklcond_simd_sources(kernel/cellwise.cpp kernel/convert.cpp kernel/cuts.cpp kernel/free_paths.cpp
  kernel/inspect.cpp kernel/spectral_radius.cpp kernel/stage.cpp kernel/vertex_gas.cpp)
