// What can be asked of a Simulation's state.
#include <algorithm>
#include <cmath>
#include <limits>

#include "driver/parallel.h"
#include "driver/simulation.h"
#include "input/error.h"
#include "input/text.h"
#include "mhd/exact_sum.h"

namespace mini {

Vec3 Simulation::centre(int i, int j, int k) const {
  const Index3 &o = mesh_.offset();
  return {grid_.centre(0, o[0] + i), grid_.centre(1, o[1] + j), grid_.centre(2, o[2] + k)};
}

Cell Simulation::cell(int i, int j, int k) const {
  const State &s = *state_;
  const Index3 &o = mesh_.offset();
  const double density = s.density(i, j, k), pressure = s.pressure(i, j, k);
  Cell c{centre(i, j, k),
         grid_.volume(o[0] + i, o[1] + j, o[2] + k),
         density,
         pressure,
         temperature(pressure / density),
         {},
         {}};
  for (int d = 0; d < 3; ++d) {
    c.velocity[d] = s.momentum[d](i, j, k) / density;
    c.field[d] = s.centre_field[d](i, j, k);
  }
  return c;
}

Diagnostics Simulation::measure() const {
  Diagnostics d = diagnose(*state_);
  if (has_mhd()) return d;
  d.max_div_b = 0;  // there is no field on the faces
  const bool mesh_is_true = !grid_.stretched() && grid_.geometry() <= RKLC_CYLINDRICAL;
  if (mesh_is_true) return d;
  d.mass = integral([](const Cell &c) { return c.density; });
  d.internal_energy = integral([&](const Cell &c) { return c.pressure / (state_->gamma - 1); });
  d.magnetic_energy = integral([](const Cell &c) {
    return (c.field[0] * c.field[0] + c.field[1] * c.field[1] + c.field[2] * c.field[2]) / 2;
  });
  d.total_energy = d.internal_energy + d.magnetic_energy;
  return d;
}

double Simulation::integral(const CellValue &value) const {
  ExactSum sum;
  mesh_.for_each_cell([&](int i, int j, int k) {
    const Cell c = cell(i, j, k);
    sum.add(value(c) * c.volume);
  });
  return sum.total(comm());
}

double Simulation::mean(const CellValue &value) const {
  return integral(value) / grid_.total_volume();
}

double Simulation::maximum(const CellValue &value) const {
  double most = -std::numeric_limits<double>::infinity();
  mesh_.for_each_cell([&](int i, int j, int k) { most = std::max(most, value(cell(i, j, k))); });
  return reduce(comm(), most, MPI_MAX);
}

std::vector<double> Simulation::gather(const CellValue &value) const {
  if (mesh_.global_count() > std::numeric_limits<int>::max()) {
    fail("the grid is too large to gather on one rank");
  }
  std::vector<double> all(mesh_.global_count());
  const Index3 &o = mesh_.offset(), &n = mesh_.spec().cells;
  mesh_.for_each_cell([&](int i, int j, int k) {
    all[o[0] + i + n[0] * (o[1] + j + n[1] * (o[2] + k))] = value(cell(i, j, k));
  });
  MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(all.size()), MPI_UINT64_T, MPI_BOR,
                comm());
  return all;
}

double Simulation::boundary_heat() const { return reduce(comm(), own_boundary_heat_, MPI_SUM); }

Figures Simulation::figures() const {
  Figures figures;
  if (setup_.exact_temperature) {
    const auto error = [&](const Cell &c) {
      return std::abs(c.temperature - setup_.exact_temperature(c.x, record_.time * time_unit_));
    };
    figures = {{"mean_error", mean(error), "mean |T - exact|, by volume"},
               {"max_error", maximum(error), "largest |T - exact|"}};
  }
  if (!setup_.figures) return figures;
  for (const Figure &own : setup_.figures(*this)) figures.push_back(own);
  return figures;
}

double Simulation::figure(const std::string &name) const {
  std::vector<std::string> names;
  for (const Figure &figure : figures()) {
    if (figure.name == name) return figure.value;
    names.push_back(figure.name);
  }
  fail("there is no figure {}; the figures are {}", quote(name), join(names, ", "));
}

}  // namespace mini
