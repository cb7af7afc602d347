#include "gas/host.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>

namespace support {
namespace {

bool is_total(int energy) {
  return energy == RKLC_TOTAL_ENERGY || energy == RKLC_SPECIFIC_TOTAL_ENERGY;
}

bool is_per_mass(int energy) {
  return energy == RKLC_SPECIFIC_ENERGY || energy == RKLC_SPECIFIC_TOTAL_ENERGY;
}

}  // namespace

double Gas::value(int field, size_t n, double otherwise) const {
  const auto found = fields.find(field);
  return found == fields.end() ? otherwise : found->second[n];
}

std::ostream &operator<<(std::ostream &out, const Storage &storage) {
  const std::map<int, const char *> kinds{{RKLC_PRESSURE, "pressure"},
                                          {RKLC_INTERNAL_ENERGY, "internal"},
                                          {RKLC_SPECIFIC_ENERGY, "specific"},
                                          {RKLC_TOTAL_ENERGY, "total"},
                                          {RKLC_SPECIFIC_TOTAL_ENERGY, "specific_total"}};
  out << kinds.at(storage.energy) << (storage.motion == RKLC_VELOCITY1 ? "_velocity" : "");
  if (storage.second_energy >= 0) out << "_and_" << kinds.at(storage.second_energy);
  return out << (storage.single ? "_float" : "_double") << "_order"
             << static_cast<int>(storage.order);
}

std::vector<Storage> all_storages() {
  std::vector<Storage> storages(8);
  for (int n = 0; n < 8; ++n)
    storages[n] = {RKLC_PRESSURE + n % 4, n >= 4, static_cast<Order>((n + 2) % 5)};
  storages.push_back({RKLC_SPECIFIC_TOTAL_ENERGY, false, Order::first_fastest, RKLC_VELOCITY1});
  storages.push_back({RKLC_SPECIFIC_TOTAL_ENERGY, true, Order::last_fastest});
  storages.push_back({.energy = RKLC_SPECIFIC_ENERGY, .second_energy = RKLC_TOTAL_ENERGY});
  return storages;
}

Host::Host(Gas start, const Storage &storage) : gas(std::move(start)), storage_(storage) {
  const Order order = storage.order;
  const Index axes = order == Order::middle_fastest                              ? Index{1, 0, 2}
                     : order == Order::last_fastest || order == Order::backwards ? Index{2, 1, 0}
                                                                                 : Index{0, 1, 2};
  length_ = order == Order::spread ? 3 : 1;
  for (const int axis : axes) {
    if (axis >= gas.ndim()) continue;
    stride_[axis] = order == Order::backwards ? -length_ : length_;
    origin_ += length_ * (order == Order::backwards ? gas.cells()[axis] : 1);
    length_ *= gas.cells()[axis] + 2;
  }
  for (size_t n = 0; n < gas.size(); ++n) positions_.push_back(position(gas.index(n)));

  store(RKLC_DENSITY, gas.density);
  for (int d = 0; d < 3; ++d) {
    if (!gas.b[d].empty()) store(RKLC_B1 + d, gas.b[d]);
    Field motion = storage.motion == RKLC_VELOCITY1 ? Field(gas.size(), 1) : gas.density;
    for (double &m : motion) m *= 0.3 * (d + 1);
    if (is_total(storage.energy)) store(storage.motion + d, motion);
  }
  for (const auto &[field, values] : gas.fields) store(field, values);

  for (const int field : {storage.energy, storage.second_energy}) {
    if (field < 0) continue;
    Field energy = mechanical_energy(field);
    for (size_t n = 0; n < gas.size(); ++n) {
      energy[n] += gas.pressure[n] / (field == RKLC_PRESSURE ? 1 : gas.gamma - 1);
      if (is_per_mass(field)) energy[n] /= gas.density[n];
    }
    store(field, energy);
  }
  start_ = internal_energy();
  if (storage.single) {
    first_floats_ = floats_[storage.energy];
  } else {
    first_doubles_ = doubles_[storage.energy];
  }
}

void Host::restore() {
  if (storage_.single) {
    std::copy(first_floats_.begin(), first_floats_.end(), floats_[storage_.energy].begin());
  } else {
    std::copy(first_doubles_.begin(), first_doubles_.end(), doubles_[storage_.energy].begin());
  }
}

ptrdiff_t Host::position(const Index &cell) const {
  return origin_ + cell[0] * stride_[0] + cell[1] * stride_[1] + cell[2] * stride_[2];
}

void Host::store(int field, const Field &values) {
  if (storage_.single) {
    floats_[field].assign(length_, NAN);
  } else {
    doubles_[field].assign(length_, NAN);
  }
  for (size_t n = 0; n < gas.size(); ++n) set(field, n, values[n]);
}

void Host::set(int field, size_t n, double value) {
  if (storage_.single) {
    floats_.at(field)[positions_[n]] = static_cast<float>(value);
  } else {
    doubles_.at(field)[positions_[n]] = value;
  }
}

Field Host::get(int field) const {
  Field values(gas.size());
  if (floats_.count(field) + doubles_.count(field) == 0) return values;
  for (size_t n = 0; n < gas.size(); ++n) {
    const ptrdiff_t at = positions_[n];
    values[n] = storage_.single ? floats_.at(field)[at] : doubles_.at(field)[at];
  }
  return values;
}

Field Host::mechanical_energy(int energy_field) const {
  Field sum(gas.size());
  const Field density = get(RKLC_DENSITY);
  for (int d = 0; d < 3 && is_total(energy_field); ++d) {
    const Field motion = get(storage_.motion + d), b = get(RKLC_B1 + d);
    for (size_t n = 0; n < gas.size(); ++n) {
      const double m = motion[n] * (storage_.motion == RKLC_VELOCITY1 ? density[n] : 1);
      sum[n] += (m * m / density[n] + b[n] * b[n]) / 2;
    }
  }
  return sum;
}

Field Host::internal_energy() const {
  Field values = energy();
  const Field density = get(RKLC_DENSITY), mechanical = mechanical_energy(storage_.energy);
  for (size_t n = 0; n < gas.size(); ++n) {
    if (is_per_mass(storage_.energy)) values[n] *= density[n];
    values[n] -= mechanical[n];
    if (storage_.energy == RKLC_PRESSURE) values[n] /= gas.gamma - 1;
  }
  return values;
}

Field Host::temperature() const {
  Field values = internal_energy();
  const Field density = get(RKLC_DENSITY);
  for (size_t n = 0; n < gas.size(); ++n) {
    if (gas.fields.count(RKLC_GAS_TEMPERATURE) != 0) {
      values[n] = gas.fields.at(RKLC_GAS_TEMPERATURE)[n] +
                  (values[n] - start_[n]) / gas.fields.at(RKLC_HEAT_CAPACITY)[n];
    } else {
      values[n] *= (gas.gamma - 1) * gas.value(RKLC_MEAN_MASS, n, 1) / density[n];
    }
  }
  return values;
}

double Host::gain() const {
  const Field now = internal_energy();
  long double sum = 0;
  for (size_t n = 0; n < gas.size(); ++n) {
    if (std::isfinite(start_[n])) sum += (now[n] - start_[n]) * gas.volume(gas.index(n));
  }
  return static_cast<double>(sum);
}

void Host::bind(rklc_solver *s) {
  Index first{};
  for (int d = 0; d < 3; ++d) {
    double offset = 0;
    check(rklc_get_real(s, ("cell_offset" + std::to_string(d + 1)).c_str(), &offset));
    first[d] = static_cast<int>(offset);
  }
  check(rklc_unbind(s, RKLC_PRESSURE));
  for (auto &[field, values] : doubles_)
    check(rklc_bind(s, field, &values[position(first)], stride_.data()));
  for (auto &[field, values] : floats_)
    check(rklc_bind_float(s, field, &values[position(first)], stride_.data()));
}

Solver Host::solver() {
  Solver s(gas);
  bind(s);
  return s;
}

Blocks Host::blocks(const Cuts &cuts) {
  Blocks all(gas, cuts);
  for (const Solver &s : all.solvers) bind(s);
  return all;
}

bool same_bits(const Field &a, const Field &b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

}  // namespace support
