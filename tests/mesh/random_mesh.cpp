#include "random_mesh.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <set>
#include <sstream>

namespace support {

Profile RandomMesh::pattern(int texture) {
  const double scale = texture == 2 ? 1e5 : 8;
  const Point k{between(-scale, scale), between(-scale, scale), between(-scale, scale)};
  return [=, phase = between(0, 6)](const Point &x) {
    const double wave = std::sin(k[0] * x[0] + k[1] * x[1] + k[2] * x[2] + phase);
    return 0.5 + 0.5 * (texture == 1 ? std::copysign(1, wave) : wave);
  };
}

RandomMesh::RandomMesh(unsigned seed, int last_geometry)
    : dice(seed),
      geometry(up_to(last_geometry)),
      ndim(std::min(one_of({1, 2, 2, 3}), geometry == RKLC_CYLINDRICAL ? 2 : 3)) {
  Point low{one_of({0.0, 0.3}), 0, 0}, length{}, bend{};
  const bool stretched = up_to(1) == 1;
  for (int d = 0; d < 3; ++d) {
    length[d] = geometry == RKLC_SPHERICAL && d == 1 && up_to(1) == 1 ? kPi : between(0.4, 3);
    bend[d] = stretched ? between(-0.6, 0.6) : 0;
  }
  mapping = [=](int d, double u) { return low[d] + length[d] * (u + bend[d] * u * (1 - u)); };

  const int texture = up_to(2), field = up_to(3);
  const int density_decades = up_to(6);
  const double temperature_decades = std::max(0.3, 1.0 * up_to(6));
  const Profile rho = pattern(texture), heat = pattern(texture), holes = pattern(1);
  const int field_texture = field == 3 ? 2 : 0;
  const std::array b{pattern(field_texture), pattern(field_texture), pattern(field_texture)};
  const double kappa_perp = one_of({0.0, 0.003}), exponent = one_of({0.0, 2.5, 1.5});
  const char *const saturation = one_of({"on", "off"});
  const char *const scheme = one_of({"centred", "mc", "adaptive", "symmetric"});
  describe = [=](Case &c) {
    c.density = c.sample([&](const Point &x) { return std::pow(10, -density_decades * rho(x)); });
    c.set_temperature([&](const Point &x) { return std::pow(10, -temperature_decades * heat(x)); });
    for (int d = 0; d < 3 && field > 0; ++d) {
      c.b[d] = c.sample([&](const Point &x) {
        return (b[d](field == 1 ? Point{} : x) - 0.5) * (field == 3 ? holes(x) : 1);
      });
    }
    c.kappa_par = 0.1;
    c.kappa_perp = kappa_perp;
    c.exponent = exponent;
    c.options = {{"saturation", saturation}, {"transverse", scheme}};
  };
}

Tree RandomMesh::tree(int refinements, int fewest_cells) {
  Index root{};
  for (int &cells : root) cells = fewest_cells + up_to(ndim == 3 ? 4 : 11);
  Tree made(ndim, root, 100);
  const int first_periodic = geometry == RKLC_CARTESIAN ? 0 : geometry == RKLC_SPHERICAL ? 2 : 1;
  for (int d = first_periodic; d < ndim; ++d) made.periodic[d] = up_to(1);
  constexpr size_t kEnoughCells = 500;
  for (int left = refinements == 0 ? 0 : 1 + up_to(refinements - 1);
       left > 0 && made.cell_count() < kEnoughCells; --left) {
    made.refine_at_random(dice);
    made.cut_at_random(dice, up_to(2));
  }
  made.cut_at_random(dice, up_to(8));
  return made;
}

Tree RandomMesh::as_patches(const Tree &leaves) {
  std::map<int, std::set<Index>> refined;  // the cells of each level that have children
  for (const Place &place : leaves.places) {
    for (size_t n = 0; n < place.size(); ++n) {
      Index cell = place.cell(n);
      for (int level = place.level - 1; level >= 0; --level) {
        for (int &index : cell) index /= 2;
        refined[level].insert(cell);
      }
    }
  }
  Tree patches(ndim, leaves.root, 100);
  patches.periodic = leaves.periodic;
  patches.overlaps = true;
  patches.cut_at_random(dice, up_to(4));
  for (auto &entry : refined) {
    std::set<Index> &cells = entry.second;
    while (!cells.empty()) {
      Place place{entry.first + 1, *cells.begin()};
      const auto is_free = [&] {
        for (size_t n = 0; n < place.size(); ++n) {
          if (!cells.contains(place.cell(n))) return false;
        }
        return true;
      };
      for (int d = 0; d < ndim; ++d) {
        do ++place.cells[d];
        while (is_free() && up_to(7) != 0);
        --place.cells[d];
      }
      for (size_t n = 0; n < place.size(); ++n) cells.erase(place.cell(n));
      for (int d = 0; d < ndim; ++d) {
        place.first[d] *= 2;
        place.cells[d] *= 2;
      }
      patches.places.push_back(place);
    }
  }
  return patches;
}

double RandomMesh::tau(Refined state, int doublings) {
  return std::ldexp(0.937 * std::min(Mesh(state).dt(), 1e3), up_to(doublings));
}

void open_some_sides(RandomMesh &random, Refined &problem) {
  std::array<std::array<Side, 2>, 3> sides;
  for (int n = 0; n < 6; ++n) {
    sides[n / 2][n % 2] = {random.one_of({RKLC_MIRROR, RKLC_OUTFLOW, RKLC_TEMPERATURE}),
                           random.between(0.1, 1)};
    if (problem.tree.periodic[n / 2] != 0) sides[n / 2][n % 2] = {RKLC_PERIODIC};
  }
  for (Case &block : problem.blocks) block.sides = sides;
}

Field add_special_cells(RandomMesh &random, Refined &problem, double dummy) {
  const Profile body = random.pattern(2 * random.up_to(1)),
                factor = random.pattern(random.up_to(2));
  const double held_below = random.one_of({0.0, 0.05});
  const Profile kind = [&](const Point &x) {
    return body(x) > 0.9          ? RKLC_CELL_INSULATING
           : body(x) < held_below ? RKLC_CELL_HELD
                                  : RKLC_CELL_GAS;
  };
  const auto fields = std::make_shared<std::vector<std::array<Field, 2>>>();
  std::vector<std::array<ptrdiff_t, 3>> strides;
  for (Case &block : problem.blocks) {
    fields->push_back({block.sample(kind), block.sample(factor)});
    strides.push_back(block.strides());
    for (double &value : fields->back()[1]) value += 0.01;
    for (size_t n = 0; n < block.size(); ++n) {
      if (fields->back()[0][n] == RKLC_CELL_INSULATING)
        block.pressure[n] = block.density[n] = dummy;
    }
  }
  problem.configure = [fields, strides](rklc_solver *s, size_t n) {
    check(rklc_bind(s, RKLC_CELL_KIND, (*fields)[n][0].data(), strides[n].data()));
    for (const int field : {RKLC_KAPPA_FACTOR, RKLC_PHI_FACTOR})
      check(rklc_bind(s, field, (*fields)[n][1].data(), strides[n].data()));
  };
  return problem.sample(kind);
}

void for_seeds(unsigned count, const std::function<void(unsigned)> &check) {
  unsigned first = 1;
  if (const char *wanted = std::getenv("MESH_SEEDS")) std::istringstream(wanted) >> first >> count;
  for (unsigned seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    try {
      check(seed);
    } catch (const std::exception &error) {
      ADD_FAILURE() << error.what();
    }
  }
}

}  // namespace support
