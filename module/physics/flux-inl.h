// The heat flux, as functions of one vertex or one face. After Vaidya et al. (2017), eqs. 2-5:
//
//   F_class = -kappa_perp grad T - (kappa_par - kappa_perp) b (b . grad T)
//   F       = q / (q + |F_class|) F_class,          q = 5 phi rho (p / rho)^1.5
//
// They serve numbers and vectors of numbers alike. So this file has no guard and no namespace: it
// is included where Vec, splat, Min, Max, Abs, Sqrt, MulAdd and RKLC_FLUX_FUNCTION, the functions'
// attributes, have been given a meaning. A "slope" is minus a gradient of T.

// A stage may pass through T <= 0, and a flux may vanish.
RKLC_FLUX_FUNCTION Vec at_least_tiny(Vec x) {
  return Max(x, splat(std::numeric_limits<double>::min()));
}

// F / F_class, given |F_class| and kappa over its ceiling. q is upwinded (Mignone et al. 2012):
//
//   q = q_mean + w excess,     w = min(1, 2 |excess| (q_mean + |F_class|) / q_mean^2),
//
// where excess = q_upwind - q_mean. The weight w follows the cell Peclet number of the saturated
// flux. It is 1 at a jump, where the upwind value keeps the front monotone, and O(dx) in smooth
// gas, which keeps second order with a halo of one cell. All is multiplied through by q_mean^2,
// to leave one division.
RKLC_FLUX_FUNCTION Vec saturated_share(Vec classical, Vec q_mean, Vec excess, Vec over_ceiling) {
  const Vec square = q_mean * q_mean;
  const Vec weight = Min(square, (Abs(excess) + Abs(excess)) * (q_mean + classical));
  const Vec q = at_least_tiny(MulAdd(excess, weight, q_mean * square));
  return q / Max(MulAdd(classical, square, q), q * over_ceiling);
}

// |F_class|, from the slope along the field and the square of the whole slope.
RKLC_FLUX_FUNCTION Vec classical_magnitude(Vec kappa_par, Vec kappa_perp, Vec along, Vec squared) {
  const Vec parallel = kappa_par * along, not_across = kappa_perp * along;
  const Vec difference = parallel * parallel - not_across * not_across;
  return Sqrt(Max(MulAdd(kappa_perp, kappa_perp * squared, difference), splat(0)));
}

// The gas at a vertex: the means over the cells round it.
template <int kDim>
struct VertexGas {
  Vec b[kDim], slope[kDim];
  Vec kappa_par, kappa_perp;
  Vec q;             // for a unit density
  Vec q_drop[kDim];  // the excess of that q on the low side, along each axis
  Vec thinness;      // one over the density that q counts with
};

// The flux at a vertex is kappa along b. It lies along the field however it saturates.
struct VertexFlux {
  Vec kappa;   // kappa_par - kappa_perp, after saturation
  Vec along;   // the slope along the field
  Vec past_q;  // positive where the flux is mostly saturated
};

template <int kDim>
RKLC_FLUX_FUNCTION Vec dot(const Vec (&u)[kDim], const Vec (&v)[kDim]) {
  Vec sum = u[0] * v[0];
  if constexpr (kDim > 1) sum = MulAdd(u[1], v[1], sum);
  if constexpr (kDim > 2) sum = MulAdd(u[2], v[2], sum);
  return sum;
}

// All the physics is at the vertices (Guenter et al. 2005).
template <int kDim>
RKLC_FLUX_FUNCTION VertexFlux vertex_flux(const VertexGas<kDim> &gas, bool saturates, bool has_perp,
                                          Vec over_ceiling) {
  const Vec along = dot(gas.b, gas.slope);
  const Vec kappa = has_perp ? gas.kappa_par - gas.kappa_perp : gas.kappa_par;
  if (!saturates) return {kappa, along, splat(0)};
  const Vec parallel = gas.kappa_par * gas.thinness;
  const Vec classical = has_perp ? classical_magnitude(parallel, gas.kappa_perp * gas.thinness,
                                                       along, dot(gas.slope, gas.slope))
                                 : parallel * Abs(along);
  const Vec excess = Abs(dot(gas.b, gas.q_drop));
  return {kappa * saturated_share(classical, gas.q, excess, over_ceiling), along,
          classical - gas.q};
}

// A face's flux, from its vertices' means of the flux and of kappa b^2 along its normal, and from a
// share of what its own slope has beyond theirs. That share is as a rule kOwnGradient.
RKLC_FLUX_FUNCTION Vec flux_from_vertices(Vec flux, Vec own, Vec extra_slope, Vec share) {
  return MulAdd(own * share, extra_slope, flux);
}

// The limiter. Along an oblique field a flux draws heat from the cold side of a jump in proportion
// to the jump, which can be many times what that gas holds. So a face carries no more than
// isotropic conduction would from the giving cell to the coldest of its stencil, or from the
// hottest to the receiving cell. A local minimum then loses no heat, and a local maximum gains
// none. With the conductance taken over the cell's shortest side, a linear T passes untouched.
RKLC_FLUX_FUNCTION Vec limited_flux(Vec flux, Vec conductance, Vec low, Vec high, Vec coldest,
                                    Vec hottest) {
  const Vec upwards = conductance * Min(low - coldest, hottest - high);
  const Vec downwards = conductance * Max(coldest - high, low - hottest);
  return Min(Max(flux, downwards), upwards);
}

// The monotonised-central limiter (Sharma & Hammett 2007), halved: minmod(a, b, (a + b) / 4).
RKLC_FLUX_FUNCTION Vec half_mc(Vec a, Vec b) {
  const Vec quarter = (a + b) * splat(0.25);
  return Max(Min(Min(a, b), quarter), Min(Max(Max(a, b), quarter), splat(0)));
}

#undef RKLC_FLUX_FUNCTION
