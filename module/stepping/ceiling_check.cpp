#include "stepping/ceiling_check.h"

#include "physics/heat_capacity.h"
#include "stepping/local_gas.h"

namespace rklc {
namespace {

// A ceiling that falls short is raised by this much at least, and this much more than its error
// asks for, so that one more try is usually enough.
constexpr double kCeilingMargin = 2;

class CappedFaces {
 public:
  CappedFaces(const Grid &grid, const Operator &op, const double *temperature, double specific_heat,
              CeilingAllowance allowed)
      : grid_(grid),
        op_(op),
        t_(temperature),
        tau_per_heat_(allowed.tau / specific_heat),
        allowed_(allowed) {}

  // The factor on the ceiling that a cell needs, or 0.
  double shortfall(const Index &index, double coolest) const {
    const ptrdiff_t cell = op_.layout->at(index);
    if (round(t_, cell).high < coolest || op_.capacity[cell] == kInfinity) return 0;
    const Kappas own = kappas_in(op_, t_, cell);
    double most = 0;
    for (int axis = 0; axis < op_.layout->ndim; ++axis) {
      for (const int sign : {-1, 1}) {
        const ptrdiff_t other = beside(cell, axis, sign);
        if (other == cell) continue;
        const Kappas next = kappas_in(op_, t_, other);
        Face face{index, cell, other, axis, sign, {}, 0};
        face.kappas = {(own.par + next.par) / 2, (own.perp + next.perp) / 2};
        face.capped = op_.ceiling * capping_weight(face) / face.kappas.highest();
        if (face.capped < 1) most = std::max(most, shortfall(face));
      }
    }
    return most;
  }

 private:
  struct Face {
    const Index &index;
    ptrdiff_t cell, other;
    int axis, sign;  // which way the other cell lies
    Kappas kappas;
    double capped;  // the share of the classical flux that the ceiling leaves
  };

  // The centred classical flux, and the range of T that it is taken from.
  struct Classical {
    double inflow, magnitude;
    double conductance;  // the fall of the inflow as the cell's own T rises
    Range stencil;
  };

  // An insulating neighbour counts as the cell itself.
  ptrdiff_t beside(ptrdiff_t cell, int axis, int sign) const {
    const ptrdiff_t other = cell + sign * op_.layout->stride[axis];
    return op_.open == nullptr || op_.open[other] != 0 ? other : cell;
  }

  // Over a cell and its neighbours, but not along the axis `except`.
  Range round(const double *values, ptrdiff_t cell, int except = -1) const {
    Range range{values[cell], values[cell]};
    for (int d = 0; d < op_.layout->ndim; ++d) {
      if (d == except) continue;
      for (const int sign : {-1, 1}) range.include(values[beside(cell, d, sign)]);
    }
    return range;
  }

  double capping_weight(const Face &face) const {
    const double on_face = std::min(op_.q_weight[face.cell], op_.q_weight[face.other]);
    if (!op_.scheme().at_vertices) return on_face;
    Range weights = round(op_.q_weight, face.cell, face.axis);
    weights.merge(round(op_.q_weight, face.other, face.axis));
    return weights.high <= kDensityJump * weights.low ? weights.low : on_face;
  }

  Classical classical_flux(const Face &face) const {
    std::array<double, 3> gradient{}, b{};
    double along = 0, squared = 0;
    for (int d = 0; d < op_.layout->ndim; ++d) {
      const auto across = [&](ptrdiff_t cell) {
        return t_[beside(cell, d, 1)] - t_[beside(cell, d, -1)];
      };
      gradient[d] = per_length(grid_, op_, face.index, d) *
                    (d == face.axis ? face.sign * (t_[face.other] - t_[face.cell])
                                    : (across(face.cell) + across(face.other)) / 4);
      if (op_.anisotropy != Anisotropy::none)
        b[d] = op_.half_b[d][face.cell] + op_.half_b[d][face.other];
      along += b[d] * gradient[d];
      squared += gradient[d] * gradient[d];
    }
    const auto [par, perp] = face.kappas;
    const double normal = b[face.axis];
    Range stencil = round(t_, face.cell, face.axis);
    stencil.merge(round(t_, face.other, face.axis));
    const double parallel = par * along;
    return {face.sign * (perp * gradient[face.axis] + (par - perp) * normal * along),
            std::sqrt(parallel * parallel + perp * (perp * std::max(squared - along * along, 0.0))),
            (perp + (par - perp) * normal * normal) * per_length(grid_, op_, face.index, face.axis),
            stencil};
  }

  double shortfall(const Face &face) const {
    const Classical flux = classical_flux(face);
    const ptrdiff_t giver = flux.inflow > 0 ? face.other : face.cell;
    const double thinner = std::min(op_.q_weight[face.cell], op_.q_weight[face.other]);
    const double q = op_.q_coefficient * std::min(op_.q_weight[giver], kDensityStep * thinner) *
                     t_[giver] * std::sqrt(t_[giver]);
    const double saturated = q / (q + flux.magnitude);
    if (flux.inflow == 0 || !(saturated > face.capped)) return 0;

    const double own = t_[face.cell];
    const double drive =
        std::min(std::abs(flux.inflow) / flux.conductance,
                 flux.inflow > 0 ? flux.stencil.high - own : own - flux.stencil.low);
    const double uncapped_share = face.capped / (1 - face.capped * flux.magnitude / q);
    const double rise_per_flux =
        tau_per_heat_ * per_length(grid_, op_, face.index, face.axis) / op_.capacity[face.cell];
    const double withheld = std::abs(flux.inflow) * (saturated - face.capped) * rise_per_flux;
    const double error =
        std::min(drive * (1 - uncapped_share), withheld) / round(t_, face.cell).high;
    const double excess = error / allowed_.error;
    if (!(excess > 1)) return 0;
    return std::max(kCeilingMargin, std::min(saturated / face.capped, kCeilingMargin * excess));
  }

  const Grid &grid_;
  const Operator &op_;
  const double *t_;
  double tau_per_heat_;
  CeilingAllowance allowed_;
};

// No face between cells below this temperature is capped.
double coolest_capped(const FluxLaw &law, const GlobalState &global) {
  if (law.form == KappaForm::arrays || !(global.exponent > 0)) return 0;
  const double kappa = std::max(law.kappa_par, law.kappa_perp) * global.highest_kappa_factor;
  return std::pow(law.ceiling * global.lowest_q_weight / kappa, 1 / global.exponent);
}

}  // namespace

Routine find_needed_ceiling(Domain &domain, const Slot &temperature, CeilingAllowance allowance,
                            double &needed) {
  const FluxLaw &law = domain.law;
  // A face is seen from its thinner side, and denser cells than this lie on no such side.
  const double densest = highest_kappa(law, domain.global) / law.ceiling *
                         (law.scheme().at_vertices ? kDensityJump : 1);
  const double coolest = coolest_capped(law, domain.global);
  const double factor = domain.team.highest_over_slabs(0, [&](const Block &block, const Box &slab) {
    const Operator op = block.make_operator(law);
    const CappedFaces faces(block.patch.grid, op, block.arrays[temperature],
                            specific_heat(domain.options), allowance);
    double most = 0;
    slab.overlap(block.active).for_each_cell([&](const Index &index) {
      if (op.q_weight[op.layout->at(index)] <= densest)
        most = std::max(most, faces.shortfall(index, coolest));
    });
    return most;
  });
  needed = factor * law.ceiling;
  co_await domain.all.highest(needed).reduce();
}

}  // namespace rklc
