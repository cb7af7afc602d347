// Conductivities that the kernels cannot work out from T on the fly are kept in arrays: those
// from a callback, and those that differ between blocks.
#pragma once

#include "grid/patch.h"
#include "kernel/operator.h"
#include "physics/conductivity.h"

namespace rklc {

class CellKappas {
 public:
  void reserve(const Layout &layout);

  // Takes T clamped to a range. It covers the walls, and leaves the rest of the halo to the
  // neighbours. open is Medium::open.
  void set_conductivities(const Patch &patch, const double *temperature, const double *open,
                          const Range &valid) const;

  double *par() const { return par_.data(); }
  double *perp() const { return perp_.data(); }
  size_t bytes() const { return par_.bytes() + perp_.bytes() + row_.bytes(); }

  ConductivityLaw law;

 private:
  void ask_callback(const Patch &patch, const double *open, int j, int k, double *par,
                    double *perp) const;
  void set_row(const Patch &patch, const double *temperature, const double *open,
               const Range &valid, int j, int k) const;

  Buffer par_, perp_;
  Buffer
      row_;  // the temperatures that the callback sees, then two rows for answers that are not kept
};

}  // namespace rklc
