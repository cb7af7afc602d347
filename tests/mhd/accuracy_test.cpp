// The solver against exact solutions.
#include <gtest/gtest.h>

#include <tuple>

#include "flows.h"

namespace mini {
namespace {

// An eigenmode of gas with rho = 1, p = 3/5 and B = (1, sqrt 2, 1/2), in the frame of its wave
// vector. The fast, Alfven and slow speeds are then 2, 1 and 1/2.
struct Mode {
  double speed, density, pressure;
  Vec3 velocity, field;
};
constexpr Vec3 kMeanField{1, std::numbers::sqrt2, 0.5};

Mode eigenmode(double speed) {
  const double by = kMeanField[1], bz = kMeanField[2];
  if (speed == 1) return {1, 0, 0, {0, bz, -by}, {0, -bz, by}};
  const double b = speed * speed / (speed * speed - 1);
  return {speed, 1, 1, {speed, -b * by / speed, -b * bz / speed}, {0, b * by, b * bz}};
}

// The mean error in momentum after a quarter period, over the amplitude. The wave crosses the
// unit box diagonally, on cells that are not square.
double wave_error(int ndim, int cells, const Mode &mode) {
  constexpr double kAmplitude = 1e-6;
  const double a = 1 / std::sqrt(ndim), h = std::sqrt(0.5), k = kTwoPi / a;
  const Vec3 along{a, ndim > 1 ? a : 0, ndim > 2 ? a : 0};
  const Vec3 across = ndim > 1 ? Vec3{-h, h, 0} : Vec3{0, 1, 0};
  const Vec3 third{-along[2] * across[1], along[2] * across[0],
                   along[0] * across[1] - along[1] * across[0]};
  const auto turn = [&](const Vec3 &v, double scale) {
    Vec3 w;
    for (int d = 0; d < 3; ++d)
      w[d] = scale * (v[0] * along[d] + v[1] * across[d] + v[2] * third[d]);
    return w;
  };
  const auto phase = [&](const Vec3 &x) {
    return k * (along[0] * x[0] + along[1] * x[1] + along[2] * x[2]);
  };
  Flow flow = unit_box(ndim, {cells * 5 / 4, cells, cells * 3 / 4});
  flow.initial.gas = [&](const Vec3 &x) {
    const double s = kAmplitude * std::sin(phase(x));
    return Primitive{1 + s * mode.density, turn(mode.velocity, s), 0.6 + s * mode.pressure};
  };
  flow.initial.uniform_field = turn(kMeanField, 1);
  flow.initial.vector_potential = [&](const Vec3 &x) {
    return turn({0, -mode.field[2], mode.field[1]}, kAmplitude * std::cos(phase(x)) / k);
  };
  Simulation run(flow);
  run.run_for(0.25 * a / mode.speed);
  const Mesh &mesh = run.state.mesh;
  double error = 0;
  mesh.for_each_cell([&](int i, int j, int l) {
    const Vec3 exact = turn(mode.velocity, -std::cos(phase(mesh.centre(i, j, l))));
    for (int d = 0; d < 3; ++d) {
      error += std::abs(run.state.momentum[d](i, j, l) / kAmplitude - exact[d]);
    }
  });
  return error / static_cast<double>(mesh.global_count());
}

// Below about 20 cells a wavelength the limiter, clipping the crests, hides the order.
TEST(Accuracy, LinearWavesConvergeAtSecondOrder) {
  for (const auto &[ndim, cells] : {std::pair{1, 128}, {2, 32}, {3, 24}}) {
    for (const double speed : {2.0, 1.0, 0.5}) {
      const Mode mode = eigenmode(speed);
      const double order =
          std::log2(wave_error(ndim, cells, mode) / wave_error(ndim, 2 * cells, mode));
      EXPECT_GT(order, 1.85) << ndim << "-D, speed " << speed;
    }
  }
}

// The plateaus of Brio & Wu (1988), J. Comput. Phys. 75, 400, at t = 0.1, along each axis.
TEST(Accuracy, BrioWuPlateaus) {
  for (int axis = 0; axis < 3; ++axis) {
    Index3 cells{2, 2, 2};
    cells[axis] = 400;
    Flow flow = unit_box(axis + 1, cells, Boundary::kOutflow);
    const int across = (axis + 1) % 3;
    flow.gamma = 2;
    flow.initial.gas = [&](const Vec3 &x) {
      return x[axis] < 0.5 ? Primitive{1, {}, 1} : Primitive{0.125, {}, 0.1};
    };
    flow.initial.field = [&](const Vec3 &x) {
      Vec3 b{};
      b[axis] = 0.75;
      b[across] = x[axis] < 0.5 ? 1 : -1;
      return b;
    };
    Simulation run(flow);
    run.run_for(0.1);
    for (const auto &[x, density, velocity, field] : {std::tuple{0.525, 0.697, 0.599, -0.534},
                                                      {0.605, 0.235, 0.599, -0.534},
                                                      {0.73, 0.117, -0.240, -0.903}}) {
      Index3 cell{};
      cell[axis] = static_cast<int>(x * cells[axis]);
      const auto [i, j, k] = cell;
      const State &s = run.state;
      EXPECT_NEAR(s.density(i, j, k), density, 0.015 * density) << axis << " " << x;
      EXPECT_NEAR(s.momentum[axis](i, j, k) / s.density(i, j, k), velocity, 0.015);
      EXPECT_NEAR(s.centre_field[across](i, j, k), field, 0.01);
    }
  }
}

// R = 1.1517 (E t^2 / rho)^(1/5) for gamma = 5/3. In cgs, at Mach numbers of thousands.
TEST(Accuracy, SedovRadiusOnTheAxisThePlaneAndTheDiagonal) {
  constexpr int kCells = 64;
  constexpr double kSize = 1.5e20, kRho = 1e-24, kTime = 3e12;
  Flow flow = half_cylinder(2, {kCells, kCells, 1});
  flow.mesh.upper = {kSize, kSize, 1};
  flow.initial.gas = [](const Vec3 &x) {
    return Primitive{kRho, {}, std::hypot(x[0], x[1]) < kSize / 16 ? 2e-7 : 1e-16};
  };
  Simulation run(flow);
  const double energy = 2 * diagnose(run.state).total_energy;
  run.run_for(kTime);
  const double exact = 1.1517 * std::pow(energy * kTime * kTime / kRho, 0.2);
  for (const auto &[di, dj] : {std::pair{1, 0}, {0, 1}, {1, 1}}) {
    int n = kCells - 1;
    while (n > 0 && run.state.density(n * di, n * dj, 0) < 2 * kRho) --n;
    // The shock lies between this cell's centre and the next one's.
    EXPECT_NEAR((n + 1) * std::hypot(di, dj) * kSize / kCells, exact, 0.03 * exact) << di << dj;
  }
  EXPECT_EQ(run.solver.counters().pressure_floors, 0);
}

// Rigid rotation and B_phi = R are held by dp/dR = (Omega^2 - 2) R, so nothing should move.
TEST(Accuracy, RotatingPinchStaysInBalanceAtSecondOrder) {
  const auto drift = [](int ndim, int cells) {
    Flow flow = half_cylinder(ndim, {cells, 2, 1});
    flow.mesh.boundary[1] = {Boundary::kPeriodic, Boundary::kPeriodic};
    flow.initial.gas = [](const Vec3 &x) {
      return Primitive{1, {0, 0, 2 * x[0]}, 1 + x[0] * x[0]};
    };
    flow.initial.vector_potential = [](const Vec3 &x) {
      return Vec3{0, -x[0] * x[0] / 2, 0.3 * x[0] / 2};
    };
    Simulation run(flow);
    EXPECT_NEAR(run.state.centre_field[1](3, 0, 0), 0.3, 1e-14);
    EXPECT_NEAR(run.state.centre_field[2](3, 0, 0), run.state.mesh.centre(0, 3), 1e-14);
    run.run_for(0.1);
    double sum = 0;  // over the part that has not heard from the outer boundary
    for (int i = 0; i < cells / 2; ++i) sum += std::abs(run.state.momentum[0](i, 0, 0)) / cells;
    return sum;
  };
  for (const int ndim : {1, 2}) EXPECT_GT(std::log2(drift(ndim, 64) / drift(ndim, 128)), 1.85);
}

}  // namespace
}  // namespace mini
