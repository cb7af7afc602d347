// Insulating sides and cells keep any state that is constant along the field, and a wall that the
// field does not cross passes no heat.
#include <algorithm>

#include "common.h"

namespace support {
namespace {

constexpr double kRoundOffDrift = 1e-9;

// T is linear, and constant along a field that is oblique to every side.
void set_level_along_the_field(Case &c) {
  const Point field = c.ndim() == 2 ? at_degrees(30) : Point{0.8, 0.48, 0.36};
  const Point slope = c.ndim() == 2 ? at_degrees(120) : Point{0.3, -0.8, 0.4};
  c.gamma = 2;
  c.options["saturation"] = "off";
  c.set_field(field);
  c.set_temperature([&](const Point &x) { return 3 + dot(slope, x); });
}

double drift_in_a_crossing_time(const Case &c) { return drift(c.pressure, evolved(c, 1).pressure); }

TEST(InsulatingSides, KeepALinearStateUnderAnObliqueField) {
  for (const auto &[ndim, cells] : {std::pair{2, 16}, {2, 32}, {2, 64}, {3, 12}}) {
    for (const int kind : {RKLC_MIRROR, RKLC_FLUX}) {
      Case c = closed_box(ndim, cells);
      set_level_along_the_field(c);
      const Field start = c.pressure;
      const Solver s(c);
      for (int side = 0; side < 6 && kind == RKLC_FLUX; ++side)
        check(rklc_set_boundary_flux(s, side / 2, side % 2, 0));
      s.evolve(1);
      at_most(label(cells, '^', ndim, kind == RKLC_FLUX ? ", a flux of 0" : ", mirrors", ": drift"),
              drift(start, c.pressure), kRoundOffDrift);
    }
  }
}

TEST(InsulatingSides, KeepItOnStretchedCellsWithSaturatedSpitzerConduction) {
  for (const int ndim : {2, 3}) {
    std::vector axes{axis(12, 0, 1, 3), axis(10, 0, 2, 0.4), axis(8, 0, 0.5, 2)};
    axes.resize(ndim);
    Case c(RKLC_CARTESIAN, axes);
    set_level_along_the_field(c);
    c.options["saturation"] = "on";
    c.kappa_par = 0.1;
    c.exponent = 2.5;
    at_most(label(ndim, "-D: drift"), drift_in_a_crossing_time(c), kRoundOffDrift);
  }
}

TEST(InsulatingSides, KeepItOnAMesh) {
  for (const auto &[ndim, cells] : {std::pair{2, 16}, {3, 8}}) {
    const Refined start(refined_corner(ndim, cells), RKLC_CARTESIAN, unit_mapping,
                        set_level_along_the_field);
    at_most(label(ndim, "-D: drift"), drift(start.temperature(), evolved(start, 1).temperature()),
            kRoundOffDrift);
  }
}

// T is linear in the coordinates, and the field spirals along its contours. That is not exact on a
// curved grid, so the drift need only be small.
TEST(InsulatingSides, KeepAStateThatIsConstantAlongTheFieldInEveryGeometry) {
  for (const auto &[geometry, ndim] : {std::pair{RKLC_CYLINDRICAL, 2},
                                       {RKLC_POLAR, 2},
                                       {RKLC_SPHERICAL, 2},
                                       {RKLC_POLAR, 3},
                                       {RKLC_SPHERICAL, 3}}) {
    Case c(geometry, std::vector(ndim, axis(ndim == 2 ? 32 : 16, 1, 2)));
    set_level_along_the_field(c);
    for (size_t n = 0; n < c.size(); ++n) {
      const Point x = c.centre(c.index(n));
      if (geometry != RKLC_CYLINDRICAL) c.b[1][n] *= x[0];
      if (geometry == RKLC_SPHERICAL) c.b[2][n] *= x[0] * std::sin(x[1]);
    }
    at_most(label("geometry ", geometry, ", ", ndim, "-D: drift"), drift_in_a_crossing_time(c),
            0.002);
  }
}

// A frame round the box, and a ball whose surface is a staircase.
Field insulating_shapes(const Case &c, double frame, double radius) {
  return c.sample([&](const Point &x) {
    double farthest = 0, square = 0;
    for (int d = 0; d < c.ndim(); ++d) {
      farthest = std::max(farthest, std::abs(x[d] - 0.5));
      square += std::pow(x[d] - 0.45, 2);
    }
    return farthest > 0.5 - frame || square < radius * radius ? RKLC_CELL_INSULATING
                                                              : RKLC_CELL_GAS;
  });
}

TEST(InsulatingCells, KeepALinearStateUnderAnObliqueField) {
  for (const auto &[ndim, cells] : {std::pair{2, 16}, {2, 32}, {3, 12}}) {
    for (const double radius : {0.0, 0.2}) {
      Case c = closed_box(ndim, cells);
      set_level_along_the_field(c);
      Field kinds = insulating_shapes(c, 1.0 / cells, radius);
      const Field start = c.pressure;
      const Solver s(c);
      bind_cells(s, RKLC_CELL_KIND, kinds, c);
      s.evolve(1);
      at_most(label(cells, '^', ndim, radius > 0 ? ", a frame and a ball" : ", a frame", ": drift"),
              drift(start, c.pressure), kRoundOffDrift);
    }
  }
}

// The frame is one coarse cell thick, and crosses the change of level.
// There is gas between the frame and each change of level that runs along it.
TEST(InsulatingCells, KeepItOnAMesh) {
  for (const auto &[ndim, cells] : {std::pair{2, 16}, {3, 12}}) {
    Refined start(refined_corner(ndim, cells), RKLC_CARTESIAN, unit_mapping,
                  set_level_along_the_field);
    std::vector<Field> kinds;
    kinds.reserve(start.blocks.size());
    for (const Case &block : start.blocks)
      kinds.push_back(insulating_shapes(block, 1.0 / cells, 0));
    start.configure = [&](rklc_solver *s, size_t n) {
      bind_cells(s, RKLC_CELL_KIND, kinds[n], start.blocks[n]);
    };
    at_most(label(ndim, "-D: drift"), drift(start.temperature(), evolved(start, 1).temperature()),
            kRoundOffDrift);
  }
}

// Heat does move beside the sides: each line ends at the mean that it had between its two ends.
TEST(InsulatingSides, LetEachFieldLineComeToItsOwnMean) {
  Case c = unsaturated(closed_box(2, 32));
  c.set_field({2, 1, 0});
  c.set_temperature([](const Point &x) { return 1 + x[0]; });
  const Field exact = c.sample([](const Point &x) {
    return 1 + (std::max(0.0, x[0] - 2 * x[1]) + std::min(1.0, x[0] + 2 * (1 - x[1]))) / 2;
  });
  at_most("mean error over the range", mean_difference(evolved(c, 2, 20).pressure, exact), 0.0024);
}

// The orders of the mean error and of the worst cell's, for a solution that is symmetric about the
// sides. The diffusivity is 1.
void expect_second_order_at_mirrors(const char *name,
                                    const std::function<Point(const Point &)> &field,
                                    const std::function<double(const Point &, double)> &solution) {
  Field mean, worst;
  for (const int cells : {32, 64}) {
    Case c = unsaturated(closed_box(2, cells));
    c.gamma = 2;
    c.set_field(field);
    c.set_temperature([&](const Point &x) { return solution(x, 0); });
    const Field exact = c.sample([&](const Point &x) { return solution(x, 0.02); });
    const Field found = evolved(c, 0.02, cells).pressure;
    mean.push_back(mean_difference(found, exact));
    worst.push_back(max_difference(found, exact));
  }
  at_least(label(name, ": order of the mean error"), std::log2(mean[0] / mean[1]), 1.85);
  at_least(label(name, ": order of the worst cell's"), std::log2(worst[0] / worst[1]), 1.7);
}

TEST(SymmetryPlanes, AreOfSecondOrder) {
  expect_second_order_at_mirrors(
      "a straight field", [](const Point &) { return at_degrees(0); },
      [](const Point &x, double t) {
        return 2 + std::cos(kPi * x[0]) * std::cos(kPi * x[1]) * std::exp(-kPi * kPi * t);
      });
  expect_second_order_at_mirrors(
      "a circular field", round_the_origin, [](const Point &x, double t) {
        const double r = std::hypot(x[0], x[1]), ring = std::exp(-std::pow((r - 0.5) / 0.15, 2));
        return 2 + ring * std::cos(2 * std::atan2(x[1], x[0])) * std::exp(-4 * t / (r * r));
      });
}

// Closed loops of field, with no normal part on the sides at whole and half coordinates.
double loops_of_field(const Point &x) {
  return std::sin(4 * kPi * x[0]) * std::sin(4 * kPi * x[1]) * (1 + x[2]);
}

void set_hot_walls(Case &c, int normal) {
  c.options["saturation"] = "off";
  c.sides[normal] = {Side{RKLC_TEMPERATURE, 2}, Side{RKLC_TEMPERATURE, 2}};
}

// The gas starts at 1 and the walls are at 2, so the rise of its energy is the share of the way.
TEST(HotWalls, PassNoHeatWhereTheFieldOnTheirFacesIsAlongThem) {
  const auto judge = [](int geometry, int ndim, int cells, int normal) {
    const double low = geometry == RKLC_CARTESIAN ? 0 : 1;
    Case c(geometry, std::vector(ndim, axis(cells, low, low + 1)));
    if (geometry == RKLC_CARTESIAN) c.set_periodic();
    set_hot_walls(c, normal);
    FaceField field(c, loops_of_field);
    const double start = c.energy();
    const Solver s(c);
    field.bind(s);
    s.evolve(0.3);
    at_most(
        label("geometry ", geometry, ", ", cells, '^', ndim, ", axis ", normal, ": heat let in"),
        std::abs(c.energy() / start - 1), kRoundOffDrift);
  };
  for (const int cells : {32, 64}) judge(RKLC_CARTESIAN, 2, cells, 1);
  judge(RKLC_CARTESIAN, 2, 30, 0);
  judge(RKLC_CARTESIAN, 3, 16, 1);
  for (const int geometry : {RKLC_CYLINDRICAL, RKLC_POLAR, RKLC_SPHERICAL}) {
    for (const int normal : {0, 1}) judge(geometry, 2, 24, normal);
  }
}

TEST(HotWalls, PassNoneOnAMesh) {
  for (const auto &[ndim, cells] : {std::pair{2, 32}, {3, 8}}) {
    Refined start(refined_corner(ndim, cells), RKLC_CARTESIAN, unit_mapping,
                  [](Case &c) { set_hot_walls(c, 1); });
    std::vector<FaceField> fields;
    fields.reserve(start.blocks.size());
    for (const Case &block : start.blocks) fields.emplace_back(block, loops_of_field);
    start.configure = [&](rklc_solver *s, size_t n) { fields[n].bind(s); };
    at_most(label(ndim, "-D: heat let in"),
            std::abs(evolved(start, 0.3).energy() / start.energy() - 1), kRoundOffDrift);
  }
}

// Between two walls a mode decays at the rate chi (pi b_n)^2, where b_n is the field's normal part.
TEST(HotWalls, PassHeatWhereTheFieldOnTheirFacesCrossesThem) {
  for (const double degrees : {10, 30, 90}) {
    const Point b = at_degrees(degrees);
    Case c = unit_box(2, 32);
    set_hot_walls(c, 1);
    const auto mode = [&](double amplitude) {
      return c.sample([&](const Point &x) { return 2 - amplitude * std::sin(kPi * x[1]); });
    };
    c.set_temperature(mode(1));
    FaceField field(c, [&](const Point &x) { return b[0] * x[1] - b[1] * x[0]; });
    const Solver s(c);
    field.bind(s);
    s.evolve(1.5 / std::pow(kPi * b[1], 2), 20);
    at_most(label("at ", degrees, " degrees: mean error"),
            mean_difference(c.pressure, mode(std::exp(-1))), 0.001);
  }
}

}  // namespace
}  // namespace support
