#pragma once

namespace mini::cgs {

constexpr double kBoltzmann = 1.380649e-16;        // erg/K
constexpr double kAtomicMass = 1.66053906660e-24;  // g
constexpr double kKelvinPerKev = 1.602176634e-9 / kBoltzmann;
constexpr double kParsec = 3.0856775814913673e18;  // cm
constexpr double kYear = 3.15576e7;                // s
// B in gauss is this times B in the code's units, where the magnetic pressure is B^2/2.
constexpr double kSqrtFourPi = 3.5449077018110318;

}  // namespace mini::cgs
