#include "parallel/mesh/interpolation.h"

#include <algorithm>
#include <cmath>

namespace rklc::amr {
namespace {

// A child may differ from its parent by no more than the parent does from the stencil's nearer
// extreme. At a jump that is nothing, so a child never mixes the temperature of one gas with the
// density of another, and no heat is drawn from the coldest cell. A smooth extremum would lose its
// order to this rule, so there a child has a margin: at most this share of its parent's value,
// which a resolved profile does not use up.
constexpr double kSmoothShare = 2e-3;

// The margin is gone once the stencil's values spread over this share of the parent's. The local
// bounds take a halo for real gas, so at a jump any margin would deepen a cold spot at every step.
constexpr double kSpreadOfJump = 0.04;

// No child of a positive quantity differs from its parent by more than this share. No positive
// linear profile asks for it.
constexpr double kLargestStep = 0.9;

enum class Rule { mean, greatest, strongest };

Rule rule_for(Quantity quantity) {
  if (quantity == Quantity::cut) return Rule::strongest;
  return quantity == Quantity::openness ? Rule::greatest : Rule::mean;
}

// Two values as one, where the second has this share of their volume.
inline double join_pair(Rule rule, double a, double b, double share) {
  if (rule == Rule::mean) return a + share * (b - a);
  if (rule == Rule::strongest) return std::abs(b) > std::abs(a) ? b : a;
  return std::max(a, b);
}

// Calls coarse(the offsets of the first and the last children along each axis, their shares).
template <class Coarse>
void for_each_coarse_cell(const Operands &operands,
                          const std::array<std::span<const Children>, 3> &axes, Coarse &&coarse) {
  const View &from = operands.from;
  for (size_t k = 0; k < axes[2].size(); ++k) {
    for (size_t j = 0; j < axes[1].size(); ++j) {
      const Children &y = axes[1][j];
      const Children &z = axes[2][k];
      const std::array<int, 4> rows{
          from.from({0, y.low, z.low}).offset, from.from({0, y.high, z.low}).offset,
          from.from({0, y.low, z.high}).offset, from.from({0, y.high, z.high}).offset};
      double *out =
          operands.target + operands.to.from({0, static_cast<int>(j), static_cast<int>(k)}).offset;
      for (const Children &x : axes[0]) *out++ = coarse(rows, x, y.high_share, z.high_share);
    }
  }
}

// The analyser infers a null source from a null openness, as one scratch array may hold both.
// NOLINTBEGIN(clang-analyzer-core.NullDereference)
template <Rule kRule>
void restrict_by(const Operands &operands, const std::array<std::span<const Children>, 3> &axes) {
  const double *const fine = operands.source;
  for_each_coarse_cell(
      operands, axes, [&](const std::array<int, 4> &rows, Children x, double y, double z) {
        const auto row = [&](int n) {
          return join_pair(kRule, fine[rows[n] + x.low], fine[rows[n] + x.high], x.high_share);
        };
        const double plane = join_pair(kRule, row(0), row(1), y);
        return z == 0 ? plane : join_pair(kRule, plane, join_pair(kRule, row(2), row(3), y), z);
      });
}

// The slower way. Dummies are left out, and so is the infinite heat capacity of a held cell, unless
// a coarse cell has no other children.
double join_children(Rule rule, const Operands &operands, const std::array<int, 4> &rows,
                     const Children &x, double y, double z) {
  double result = operands.source[rows[0] + x.low];
  // NOLINTEND(clang-analyzer-core.NullDereference)
  double total = 0;
  for (int n = 0; n < 8; ++n) {
    const int cell = rows[n / 2] + (n % 2 == 0 ? x.low : x.high);
    const double share = (n % 2 == 0 ? 1 - x.high_share : x.high_share) *
                         (n / 2 % 2 == 0 ? 1 - y : y) * (n / 4 == 0 ? 1 - z : z);
    if (share == 0 || (operands.openness != nullptr && operands.openness[cell] == 0)) continue;
    const double value = operands.source[cell];
    if (rule == Rule::mean && std::isinf(value)) continue;
    result = total == 0 ? value : join_pair(rule, result, value, share / (total + share));
    total += share;
  }
  return result;
}

// The cells round a parent, first axis fastest.
template <int kDim>
class Stencil {
 public:
  static constexpr int kCells = kDim == 1 ? 3 : kDim == 2 ? 9 : 27;

  Stencil(const Operands &operands, const Parent &x, const Parent &y, const Parent &z) {
    std::array<int, kCells> cells{};
    for (int row = 0; row < kCells / 3; ++row) {
      const int first = operands.from.from({0, y.stencil[row % 3], z.stencil[row / 3]}).offset;
      for (int i = 0; i < 3; ++i) cells[3 * row + i] = first + x.stencil[i];
    }
    for (int n = 0; n < kCells; ++n) values[n] = operands.source[cells[n]];
    own_ = {x.own, kDim > 1 ? y.own : 0, kDim > 2 ? z.own : 0};
    const int own = own_[0] + 3 * own_[1] + 9 * own_[2];
    parent = values[own];
    for (int n = 0; n < kCells && operands.openness != nullptr; ++n) {
      if (operands.openness[cells[n]] != 0 && operands.openness[cells[own]] != 0) continue;
      values[n] = parent;
      closed_ |= 1U << n;
    }
  }

  // Gives the insulating cells the values of the plane through the parent and its open neighbours.
  void continue_into_insulators() {
    if (closed_ == 0) return;
    const int own = own_[0] + 3 * own_[1] + 9 * own_[2];
    for (int d = 0, stride = 1; d < kDim; ++d, stride *= 3) {
      double rise = 0, count = 0;
      for (const int by : {-1, 1}) {
        if (own_[d] + by < 0 || own_[d] + by > 2 || is_closed(own + by * stride)) continue;
        rise += by * (values[own + by * stride] - parent);
        ++count;
      }
      for (int n = 0; n < kCells && count > 0; ++n) {
        if (is_closed(n)) values[n] += rise / count * (n / stride % 3 - own_[d]);
      }
    }
  }

  // For the heat capacity, which is infinite in a held cell.
  void leave_out_infinities() {
    for (double &value : values) value = std::isinf(value) ? parent : value;
  }

  // How far a child may lie from its parent. Beside a boundary the parent of a linear profile is
  // itself an extreme, so if that profile is to be continued, the middle cell stands in for it. An
  // axis of two cells gives the stencil no middle.
  double allowance(bool continued, bool has_middle) const {
    std::array<double, 3> lows{values[0], values[1], values[2]};
    std::array<double, 3> highs = lows;
    for (int n = 3; n < kCells; ++n) {
      lows[n % 3] = std::min(lows[n % 3], values[n]);
      highs[n % 3] = std::max(highs[n % 3], values[n]);
    }
    const double low = std::min({lows[0], lows[1], lows[2]});
    const double high = std::max({highs[0], highs[1], highs[2]});
    const double judged = continued ? values[kCells / 2] : parent;
    const double margin =
        kSmoothShare * std::max(std::abs(parent) - (high - low) * (1 / kSpreadOfJump), 0.0);
    return margin + (continued && !has_middle ? high - low : std::min(high - judged, judged - low));
  }

  std::array<double, kCells> values;
  double parent;

 private:
  bool is_closed(int n) const { return (closed_ >> n & 1) != 0; }

  Index own_{};  // the parent's place
  unsigned closed_ = 0;
};

// Takes the slowest axis out of a stencil, for one child.
template <size_t kCount>
auto at_child(const std::array<double, kCount> &values, const std::array<double, 2> &weights) {
  constexpr size_t kLayer = kCount / 3;
  std::array<double, kLayer> result;
  for (size_t n = 0; n < kLayer; ++n) {
    const double middle = values[n + kLayer];
    result[n] = middle + (weights[0] * (values[n] - middle) +
                          weights[1] * (values[n + 2 * kLayer] - middle));
  }
  return result;
}

template <size_t kCount>
void write_children(const std::array<double, kCount> &values,
                    const std::array<const Parent *, 3> &parents, double low, double high,
                    double *target, const Index &stride) {
  if constexpr (kCount == 1) {
    *target = std::min(std::max(values[0], low), high);
  } else {
    constexpr int kAxis = kCount == 27 ? 2 : kCount == 9 ? 1 : 0;
    for (int child = 0; child < parents[kAxis]->children; ++child) {
      write_children(at_child(values, parents[kAxis]->weights[child]), parents, low, high,
                     target + child * stride[kAxis], stride);
    }
  }
}

void set_children(double value, const std::array<const Parent *, 3> &parents, double *target,
                  const Index &stride) {
  for (int k = 0; k < parents[2]->children; ++k) {
    for (int j = 0; j < parents[1]->children; ++j) {
      double *const row = target + j * stride[1] + k * stride[2];
      row[0] = row[parents[0]->children - 1] = value;
    }
  }
}

// Calls visit(the parent along each axis, where its first child goes).
template <class Visit>
void for_each_parent(const Operands &operands, const std::array<std::span<const Parent>, 3> &axes,
                     Visit &&visit) {
  Index child{};
  for (const Parent &z : axes[2]) {
    child[1] = 0;
    for (const Parent &y : axes[1]) {
      double *target = operands.target + operands.to.from(child).offset;
      for (const Parent &x : axes[0]) {
        visit(x, y, z, target);
        target += x.children;
      }
      child[1] += y.children;
    }
    child[2] += z.children;
  }
}

template <int kDim>
void interpolate(const Filling &filling, const Operands &operands,
                 const std::array<std::span<const Parent>, 3> &axes) {
  const Quantity quantity = filling.quantity;
  const bool direction =
      quantity == Quantity::b1 || quantity == Quantity::b2 || quantity == Quantity::b3;
  const auto has_middle = [](const Parent &parent) {
    return (parent.stencil[0] == parent.stencil[1]) == (parent.stencil[1] == parent.stencil[2]);
  };
  for_each_parent(
      operands, axes, [&](const Parent &x, const Parent &y, const Parent &z, double *target) {
        Stencil<kDim> stencil(operands, x, y, z);
        const double parent = stencil.parent;
        // A parent with no field, or no conductivity, has children with none.
        if (parent == 0 || std::isinf(parent))
          return set_children(parent, {&x, &y, &z}, target, operands.to.stride);
        if (quantity == Quantity::coefficient) stencil.leave_out_infinities();
        // T keeps its slope up to a boundary only if heat is driven through it.
        const unsigned sides =
            x.boundary_sides() | y.boundary_sides() << 2 | z.boundary_sides() << 4;
        const unsigned continued =
            quantity == Quantity::temperature ? sides & filling.prescribed_sides : sides;
        double step =
            stencil.allowance(continued != 0, has_middle(x) && has_middle(y) && has_middle(z));
        if (!direction) step = std::min(step, kLargestStep * std::abs(parent));
        if (!direction) stencil.continue_into_insulators();
        write_children(stencil.values, {&x, &y, &z}, parent - step, parent + step, target,
                       operands.to.stride);
      });
}

}  // namespace

// With x counted from the middle cell's centre in units of its width, the profile is middle + slope
// x + curvature (x^2 - 1/12), whose mean over the middle cell is right.
void Parent::weigh_child(int child, const std::array<double, 3> &widths, double width, bool high) {
  const double unit = 1 / widths[1];
  const std::array<double, 3> centre{-0.5 * (1 + widths[0] * unit), 0,
                                     0.5 * (1 + widths[2] * unit)};
  const auto mean_square = [&](double x, double w) {
    return x * x + (w * unit * w * unit - 1) / 12;
  };
  const double x = centre[own] + (high ? 0.5 : -0.5) * (widths[own] - width) * unit;
  if (stencil[0] == stencil[1] || stencil[1] == stencil[2]) {
    weights[child] = {stencil[0] == stencil[1] ? 0 : x / centre[0],
                      stencil[1] == stencil[2] ? 0 : x / centre[2]};
    return;
  }
  const double square = mean_square(x, width);
  const double low_square = mean_square(centre[0], widths[0]);
  const double high_square = mean_square(centre[2], widths[2]);
  const double scale = 1 / (centre[0] * high_square - centre[2] * low_square);
  weights[child] = {(x * high_square - square * centre[2]) * scale,
                    (square * centre[0] - x * low_square) * scale};
}

void restrict_box(Quantity quantity, const Operands &operands,
                  const std::array<std::span<const Children>, 3> &axes) {
  const Rule rule = rule_for(quantity);
  if (operands.openness != nullptr || quantity == Quantity::coefficient) {
    for_each_coarse_cell(operands, axes,
                         [&](const std::array<int, 4> &rows, Children x, double y, double z) {
                           return join_children(rule, operands, rows, x, y, z);
                         });
  } else if (rule == Rule::mean) {
    restrict_by<Rule::mean>(operands, axes);
  } else if (rule == Rule::greatest) {
    restrict_by<Rule::greatest>(operands, axes);
  } else {
    restrict_by<Rule::strongest>(operands, axes);
  }
}

void prolong_box(const Filling &filling, int ndim, const Operands &operands,
                 const std::array<std::span<const Parent>, 3> &axes) {
  if (rule_for(filling.quantity) == Rule::mean) {
    constexpr std::array kByDimension{interpolate<1>, interpolate<2>, interpolate<3>};
    kByDimension[ndim - 1](filling, operands, axes);
    return;
  }
  for_each_parent(operands, axes,
                  [&](const Parent &x, const Parent &y, const Parent &z, double *target) {
                    const Index own{x.stencil[x.own], y.stencil[y.own], z.stencil[z.own]};
                    set_children(operands.source[operands.from.from(own).offset], {&x, &y, &z},
                                 target, operands.to.stride);
                  });
}

}  // namespace rklc::amr
