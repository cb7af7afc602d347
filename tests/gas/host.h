// A host code's own arrays, with any kind of energy, precision and order in memory.
#pragma once

#include <map>
#include <ostream>
#include <vector>

#include "support/solver.h"

namespace support {

// A case with optional fields, such as RKLC_MEAN_MASS. Its pressure is gamma - 1 times the internal
// energy, whatever the equation of state.
struct Gas : Case {
  explicit Gas(Case plain) : Case(std::move(plain)) {}

  // The cell's value of an optional field, or `otherwise` if the gas does not have it.
  double value(int field, size_t n, double otherwise) const;

  std::map<int, Field> fields;
};

enum class Order {
  first_fastest,   // v[k][j][i]
  last_fastest,    // v[i][j][k]
  middle_fastest,  // v[k][i][j]
  spread,          // v[k][j][i][3]
  backwards        // v[-i][-j][-k]
};

struct Storage {
  int energy = RKLC_PRESSURE;
  bool single = false;
  Order order = Order::first_fastest;
  int motion = RKLC_MOMENTUM1;  // or RKLC_VELOCITY1, for a total energy
  int second_energy = -1;       // a total one beside an internal one
};
std::ostream &operator<<(std::ostream &out, const Storage &storage);

// Each kind of energy in each precision, and a pair of energies, with the orders taking turns.
std::vector<Storage> all_storages();

// The arrays have a layer of NaN for ghost cells. With total energy, a gas that has no momentum
// among its fields is given a uniform velocity.
class Host {
 public:
  explicit Host(Gas start, const Storage &storage = {});
  Host(const Host &) = delete;

  // A solver of the whole gas, or blocks of it, bound to these arrays.
  Solver solver();
  Blocks blocks(const Cuts &cuts);
  // Binds a solver of the cells from its cell offsets on.
  void bind(rklc_solver *s);

  // What the arrays hold now.
  Field get(int field) const;
  void set(int field, size_t n, double value);
  void restore();  // the energy that the gas started with
  Field energy() const { return get(storage_.energy); }
  Field internal_energy() const;  // per volume
  Field temperature() const;

  // The internal energy that the gas has gained since the start. Cells of NaN are passed over.
  double gain() const;

  Gas gas;  // as it started

 private:
  ptrdiff_t position(const Index &cell) const;
  Field mechanical_energy(int energy_field) const;  // per volume
  void store(int field, const Field &values);

  Storage storage_;
  std::array<ptrdiff_t, 3> stride_{};
  ptrdiff_t origin_ = 0, length_ = 1;
  std::vector<ptrdiff_t> positions_;  // of the cells
  std::map<int, std::vector<double>> doubles_;
  std::map<int, std::vector<float>> floats_;
  std::vector<double> first_doubles_;
  std::vector<float> first_floats_;
  Field start_;  // the internal energy, as rounded
};

// Whether two fields have the same bits, those of NaN included.
bool same_bits(const Field &a, const Field &b);

}  // namespace support
