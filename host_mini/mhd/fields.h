// The solver's view of one time level: the state, the half step or the next state.
#pragma once

#include <array>

namespace mini {

// A cell's variables. The conserved and the primitive ones share their places.
constexpr int kDensity = 0;
constexpr int kMomentum = 1, kVelocity = 1;  // three components
constexpr int kEnergy = 4, kPressure = 4;
constexpr int kField = 5;  // three components
constexpr int kVariables = 8;

// Pointers to cell (0, 0, 0) of fields that all have the mesh's strides.
struct Fields {
  std::array<double *, kVariables> cell{};
  std::array<double *, 3> face{};  // the normal field, along used axes only
};

// Below this share of the total energy, the internal energy is mostly rounding error.
constexpr double kLeastInternalShare = 0x1p-40;

}  // namespace mini
