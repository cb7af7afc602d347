// The field's direction in the halos of walls, which are the sides with a given temperature.
#pragma once

namespace rklc {

struct Solver;

bool has_field_on_faces(const Solver *solver);

// A halo cell repeats the cell inside it. But where B is bound on faces, the mean of the two has
// the wall's own normal component, so that no heat crosses a wall that no field line crosses.
void set_field_on_walls(Solver &solver);

// For the flux at vertices, with the halos and the metric complete: continues b linearly up to the
// walls. A vertex there then has b and the gradient at one place, and leaks far less across the
// field. If any block has B on faces, the normal component stays as it is.
void continue_field_to_walls(Solver &solver, bool is_on_faces);

}  // namespace rklc
