// The field's direction in the halos of walls, which are the sides with a given temperature.
#pragma once

namespace rklc {

struct Solver;

// A halo cell repeats the cell inside it. But where B is bound on faces, the mean of the two has
// the wall's own normal component, so that no heat crosses a wall that no field line crosses.
void set_field_on_walls(Solver &solver);

}  // namespace rklc
