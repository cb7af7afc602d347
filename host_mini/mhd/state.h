// The gas and its magnetic field on one block. Magnetic pressure is B^2 / 2.
#pragma once

#include <array>
#include <functional>

#include "mhd/field.h"
#include "mhd/mesh.h"

namespace mini {

struct Primitive {
  double density = 1;
  Vec3 velocity{};
  double pressure = 1;
};

// B is the sum of the three parts; the functions among them may be left empty.
struct InitialCondition {
  std::function<Primitive(const Vec3 &x)> gas;  // sampled at cell centres
  Vec3 uniform_field{};
  // Sampled at the middles of edges and differenced along the used axes, so div B = 0. On a
  // cylindrical grid A_phi = B R / 2 gives B_z = B. Its curl must be periodic where the grid is.
  std::function<Vec3(const Vec3 &x)> vector_potential;
  // Sampled at the middles of faces. Free of divergence only if no component varies along itself.
  std::function<Vec3(const Vec3 &x)> field;
};

// Between steps the state is the interior of density, momentum, energy and face_field. Ghost cells
// mean nothing then, and anyone may change the interior energy.
struct State {
  State(const Mesh &block, double adiabatic_index);

  void initialise(const InitialCondition &initial);

  // Recomputes centre_field from face_field. initialise() and a step do so themselves; call it
  // after writing face_field, as a restart does.
  void update_centre_field();

  // The number of values of face_field[axis] along each axis: one more along a used axis itself.
  // Neighbouring blocks hold the same bits on the face that they share.
  Index3 face_shape(int axis) const;

  // Energies per volume.
  double kinetic_energy(int i, int j, int k) const {
    return half_square(momentum, i, j, k) / density(i, j, k);
  }
  double magnetic_energy(int i, int j, int k) const { return half_square(centre_field, i, j, k); }
  double internal_energy(int i, int j, int k) const {
    return energy(i, j, k) - kinetic_energy(i, j, k) - magnetic_energy(i, j, k);
  }
  double pressure(int i, int j, int k) const { return (gamma - 1) * internal_energy(i, j, k); }

  // The memory that a state takes on this rank.
  static double bytes(const Mesh &block) { return kFields * Field::bytes(block); }
  static constexpr int kFields = 11;

  Mesh mesh;
  double gamma;
  Field density;
  std::array<Field, 3> momentum;
  Field energy;                       // internal + kinetic + magnetic, per volume
  std::array<Field, 3> face_field;    // along an unused axis, the value in the cell
  std::array<Field, 3> centre_field;  // the mean of the two faces

 private:
  static double half_square(const std::array<Field, 3> &v, int i, int j, int k) {
    const double x = v[0](i, j, k), y = v[1](i, j, k), z = v[2](i, j, k);
    return 0.5 * (x * x + y * y + z * z);
  }
};

}  // namespace mini
