// The parts of a halo that a block can fill by itself.
//
// Halos are filled axis by axis, each layer with the halos of the other axes included, which fills
// edges and corners too. Values on walls are written first, so that they are carried along.
#pragma once

#include "grid/boundary.h"

namespace rklc {

// What an array holds. That decides how it continues past a boundary and a change of level.
enum class Quantity {
  b1,  // the components of the field's direction; a mirror reverses the one along its axis
  b2,
  b3,
  coefficient,   // a positive property of the gas, such as its heat capacity
  openness,      // 1 in a cell that conducts, 0 in an insulating one
  temperature,   // given on walls
  conductivity,  // a kappa of each cell, given on walls
  cut            // the share of its flows that a repair takes from a cell; 0 outside the domain
};

// Whether the walls' halos already hold their values when the rest of the halo is filled.
constexpr bool given_on_walls(Quantity quantity) {
  return quantity <= Quantity::b3 || quantity == Quantity::temperature ||
         quantity == Quantity::conductivity;
}

// Fills an axis's halo on the sides that have no neighbour, over a box's range of the other axes.
void fill_own_halo(const Layout &layout, const Boundaries &boundaries, const Box &part, int axis,
                   Quantity quantity, double *array);

// The same for every axis in turn.
void fill_own_halos(const Layout &layout, const Boundaries &boundaries, const Box &part,
                    Quantity quantity, double *array);

}  // namespace rklc
