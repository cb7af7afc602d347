// The standard problems.
#pragma once

#include "support/case.h"

namespace support {

// Smooth, saturated Spitzer conduction along a tangled field in the periodic unit box.
Case tangle(int cells, int ndim = 2);

// The step of the benchmarks: the same tau / dt_p, and so the same stages, at every size.
double tangle_step(int cells, int ndim);

// The 2-D tangle with 10% noise in every cell.
Case noisy_tangle(int cells);

// A small disc ten times hotter than the uniform gas round it, in the tangle's field.
Case hot_spot(int cells);
inline constexpr double kHotSpotStep = 1e-5;  // for 512^2 cells

// The mean distance of a 2-D tangle from the converged solution at kTangleTime, on the 32^2
// reference points. They are cell centres if the cells are an odd multiple of 32.
inline constexpr double kTangleTime = 0.02;
double tangle_error(const Case &c);

// A hot patch on circular field lines (Parrish & Stone 2005), without saturation.
Case ring(int cells, double hot = 12, double cold = 10);
double ring_solution(const Point &x, double time);  // for the default temperatures
inline constexpr double kRingStep = 0.2 / 45;       // 21 stages of RKL2 on 200^2 cells

// rho = 1 and T = 1 + amplitude sin(2 pi x) in the periodic unit box, without saturation.
Case sine_wave(int ndim, int cells, double amplitude = 0.1);
double sine_amplitude(const Case &c);

// Crests and troughs that lie along an oblique field, so that they are steady, without saturation.
Case oblique_ridges(int cells, const char *transverse);

// A closed, stretched grid that reaches the axis and the poles where the geometry has them, with
// smooth density, temperature and field that vary along every axis.
Case curved(int geometry, int ndim, int cells);

// A dense hot disc in thin cold gas, in the tangle's field.
Case disc(int cells);

// Reproducible noise between -1 and 1.
Field noise(size_t count, unsigned seed);

}  // namespace support
