// The field's direction on the sides of the domain.
#pragma once

namespace rklc {

struct Solver;

bool has_field_on_faces(const Solver *solver);

// Before the halos are exchanged: a wall's halo cell repeats the cell inside it. But where B is
// bound on faces, it holds the wall's own normal component.
void set_field_on_walls(Solver &solver);

// With the halos and the metric complete. If any block has B on faces, the mean of a cell and its
// halo gets the wall's normal component, so that no heat crosses a wall that no field line crosses.
// For the flux at vertices, the other components are continued linearly. A vertex on the wall then
// has b and the gradient at one place, and leaks far less across the field.
void complete_field_on_sides(Solver &solver, bool is_on_faces, bool at_vertices);

}  // namespace rklc
