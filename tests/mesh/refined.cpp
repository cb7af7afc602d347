#include "refined.h"

#include <cmath>
#include <numeric>
#include <sstream>

namespace support {
namespace {

Field joined(const Refined &problem, const std::function<Field(const Case &)> &of_block) {
  Field all;
  for (const Case &block : problem.blocks) {
    const Field part = of_block(block);
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

}  // namespace

Refined::Refined(Tree its_tree, int geometry, const Mapping &mapping,
                 const std::function<void(Case &)> &describe)
    : tree(std::move(its_tree)) {
  for (const Place &place : tree.places) {
    std::vector<std::vector<double>> axes(tree.ndim);
    for (int d = 0; d < tree.ndim; ++d) {
      for (int i = 0; i <= place.cells[d]; ++i)
        axes[d].push_back(mapping(d, std::ldexp(place.first[d] + i, -place.level) / tree.root[d]));
    }
    describe(blocks.emplace_back(geometry, axes));
  }
}

Field Refined::temperature() const { return joined(*this, &Case::temperature); }

Field Refined::sample(const Profile &profile) const {
  return joined(*this, [&](const Case &block) { return block.sample(profile); });
}

Field Refined::volumes() const {
  return joined(*this, [](const Case &block) {
    Field values(block.size());
    for (size_t n = 0; n < block.size(); ++n) values[n] = block.volume(block.index(n));
    return values;
  });
}

double Refined::energy() const {
  long double sum = 0;
  for (const Case &block : blocks) sum += block.energy();
  return static_cast<double>(sum);
}

std::map<std::pair<int, Index>, double> Refined::pressures() const {
  std::map<std::pair<int, Index>, double> found;
  for (size_t b = 0; b < blocks.size(); ++b) {
    const Place &place = tree.places[b];
    for (size_t n = 0; n < place.size(); ++n)
      found[{place.level, place.cell(n)}] = blocks[b].pressure[n];
  }
  return found;
}

void Refined::set_option(const std::string &name, const std::string &value) {
  for (Case &block : blocks) block.options[name] = value;
}

Mesh::Mesh(Refined &problem, const std::function<bool(size_t)> &holds) : problem_(problem) {
  const Tree &tree = problem.tree;
  const ptrdiff_t root[3] = {tree.root[0], tree.root[1], tree.root[2]};
  rklc_mesh *m = nullptr;
  check(rklc_mesh_create(tree.ndim, root, tree.periodic.data(), &m));
  handle_.reset(m);
  check(rklc_mesh_set_shear(m, problem.shear));
  for (size_t n = 0; n < problem.blocks.size(); ++n) {
    if (holds(n)) add(n);
  }
}

void Mesh::add(size_t n) {
  if (solvers.size() <= n) solvers.resize(n + 1);
  solvers[n] = std::make_unique<Solver>(problem_.blocks[n]);
  if (problem_.configure) problem_.configure(*solvers[n], n);
  const Place &place = problem_.tree.places[n];
  const ptrdiff_t first[3] = {place.first[0], place.first[1], place.first[2]};
  const auto add_block = problem_.tree.overlaps ? rklc_mesh_add_patch : rklc_mesh_add;
  check(add_block(*this, *solvers[n], place.level, first));
}

double Mesh::dt() const {
  double value = 0;
  check(rklc_mesh_compute_dt(*this, &value));
  return value;
}

double Mesh::stat(const char *name) const {
  double value = 0;
  check(rklc_mesh_get_stat(*this, name, &value));
  return value;
}

void Mesh::evolve(double duration, int steps) const {
  for (int step = 0; step < steps; ++step)
    check(rklc_mesh_advance(*this, duration * step / steps, duration / steps));
}

Refined evolved(Refined problem, double duration, int steps) {
  Mesh(problem).evolve(duration, steps);
  return problem;
}

std::string broken_guarantee(const Refined &before, const Refined &after) {
  const Field start = before.temperature(), end = after.temperature();
  const double change = after.energy() / before.energy() - 1;
  std::ostringstream out;
  out.precision(17);
  // The pressure takes the change, so T is rounded as the hottest gas is.
  const double rounding = 1e-15 * highest(start);
  if (!(lowest(end) >= lowest(start) - rounding))
    out << "T fell from " << lowest(start) << " to " << lowest(end) << ". ";
  if (!(highest(end) <= highest(start) + rounding))
    out << "T rose from " << highest(start) << " to " << highest(end) << ". ";
  if (!(std::abs(change) <= 1e-12)) out << "The energy changed by " << change << '.';
  return out.str();
}

double mean_difference(const Refined &problem, const Field &a, const Field &b) {
  const Field volumes = problem.volumes();
  double sum = 0;
  for (size_t n = 0; n < a.size(); ++n) sum += std::abs(a[n] - b[n]) * volumes[n];
  return sum / std::accumulate(volumes.begin(), volumes.end(), 0.0);
}

void set_walls(rklc_solver *s, const Profile &profile) {
  const auto temperature = [](void *context, double /*time*/, const double *x, double *value) {
    *value = (*static_cast<const Profile *>(context))({x[0], x[1], x[2]});
    return 0;
  };
  for (int n = 0; n < 6; ++n)
    check(
        rklc_set_boundary_callback(s, n / 2, n % 2, temperature, const_cast<Profile *>(&profile)));
}

}  // namespace support
