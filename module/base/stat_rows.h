// The statistics. A new one is one row here: its name, and its line in the manual. The row makes it
// a member of Stats. This file is included once for each use of the table.
// clang-format off
RKLC_STAT(stages, "Evaluations of the operator, those of rejected super-steps included.")
RKLC_STAT(super_steps, "Accepted super-steps.")
RKLC_STAT(retries, "Super-steps that were rolled back and taken again.")
RKLC_STAT(largest_error,
  "The largest estimate of an accepted super-step's error, in the measure of the option tolerance.")
RKLC_STAT(step_cell1,
  "The first index of the cell that last made a super-step shorter, or -1 if none did.")
RKLC_STAT(step_cell2, "Its second index.")
RKLC_STAT(step_cell3, "Its third index.")
RKLC_STAT(saturated_share,
  "The share of all cells whose flux is mostly saturated at the start: the classical flux exceeds q.")
RKLC_STAT(passes, "Always 1; kept for older programs.")
RKLC_STAT(pass_difference, "Always 0; kept for older programs.")
RKLC_STAT(repaired_cells,
  "Cells brought back within bounds, summed over the super-steps.")
RKLC_STAT(repair_sweeps, "Sweeps that the repairs took.")
RKLC_STAT(t_min, "The lowest temperature after the advance.")
RKLC_STAT(t_max, "The highest temperature after the advance.")
RKLC_STAT(dt_p,
  "The longest stable forward-Euler step at the start. rklc_compute_dt sets it too.")
RKLC_STAT(dt_cell1, "The first index of the cell that sets dt_p.")
RKLC_STAT(dt_cell2, "Its second index.")
RKLC_STAT(dt_cell3, "Its third index.")
RKLC_STAT(ceiling_cells,
  "Cells with a face whose conductivity is above the ceiling: the most in any super-step.")
RKLC_STAT(left_out_cells,
  "Cells that took no part, because their internal energy was lost in the rounding of their total "
  "energy or, with bad_cells = leave_out, because their values were not physical.")
RKLC_STAT(boundary_energy,
  "This block: the net energy that came in through boundaries and from held cells, per unit "
  "of each unused coordinate.")
RKLC_STAT(held_energy,
  "This block: the net energy that held cells gave to the gas. It is part of boundary_energy.")
RKLC_STAT(halo_exchanges, "This block: scalars whose halo was exchanged.")
RKLC_STAT(halo_messages, "This block: messages sent to neighbours.")
RKLC_STAT(halo_bytes, "This block: bytes in those messages.")
RKLC_STAT(reductions, "This block: global reductions requested.")
RKLC_STAT(memory_bytes, "This block: bytes in the solver's work arrays.")
// clang-format on
