"""The optional fields and the flux boundary, from Python."""
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import cosine

SHAPE = (8, 5)


class Fields(unittest.TestCase):
    def test_those_that_scale_the_rate_of_decay(self):
        for rate, fields in (
            (3, {"kappa_factor": np.full(SHAPE, 3, np.float32)}),
            (0.5, {"mean_mass": 0.5}),
            (0.25, {"gas_temperature": cosine.start(SHAPE) / 8, "heat_capacity": 12}),
        ):
            with self.subTest(list(fields)):
                s, p = cosine.solver(SHAPE), cosine.start(SHAPE)
                s.bind(density=cosine.DENSITY, pressure=p, **fields)
                s.advance(0, cosine.TAU)
                cosine.assert_decayed(p, kappa=rate)

    def test_a_background_field_turns_the_flux(self):
        s = cosine.solver(SHAPE)
        s.bind(density=1, pressure=10 + np.indices(SHAPE, float)[0], b1=3, background_b2=4)
        fx, fy = s.heat_flux()
        assert_allclose(fx[1:-1, 1:-1], -0.6 * 0.6)
        assert_allclose(fy[1:-1, 1:-1], -0.6 * 0.8)

    def test_held_and_insulating_cells(self):
        s, p = cosine.solver((6,)), np.array([4, 1, 1, np.nan, 1, 3])
        s.bind(density=1, pressure=p, cell_kind=np.array([1.0, 0, 0, 2, 0, 0]))
        for step in range(20):
            s.advance(5 * step, 5)
        assert_allclose(p, [4, 4, 4, np.nan, 2, 2], rtol=1e-6)


class Energies(unittest.TestCase):
    def test_total_energy_per_mass_with_velocities(self):
        s, energy = cosine.solver(SHAPE), 1.5 * cosine.start(SHAPE) / cosine.DENSITY + 12.5
        s.bind(density=cosine.DENSITY, specific_total_energy=energy, velocity1=3, velocity2=4)
        s.advance(0, cosine.TAU)
        cosine.assert_decayed((energy - 12.5) * cosine.DENSITY / 1.5)

    def test_two_energies_gain_the_same(self):
        s, p, total = cosine.solver(SHAPE), cosine.start(SHAPE), np.full(SHAPE, 100.0)
        s.bind(density=cosine.DENSITY, pressure=p, total_energy=total)
        s.advance(0, cosine.TAU)
        cosine.assert_decayed(p)
        assert_allclose(total - 100, 1.5 * (p - cosine.start(SHAPE)), rtol=0, atol=1e-13)

    def test_a_diffusing_energy(self):
        s, energy = cosine.solver(SHAPE, saturation=True), cosine.start(SHAPE)
        s.bind(diffusing_energy=energy)
        s.advance(0, cosine.TAU)
        cosine.assert_decayed(energy, kappa=1.5 * cosine.DENSITY)

    def test_a_written_field_cannot_be_one_number(self):
        for name in "specific_total_energy", "diffusing_energy":
            with self.subTest(name), self.assertRaises(TypeError):
                cosine.solver(SHAPE).bind(**{name: 1.0})


class FluxBoundary(unittest.TestCase):
    def setUp(self):
        self.s, self.energy = cosine.solver(SHAPE), np.full(SHAPE, 10.0)
        self.s.bind(density=1, internal_energy=self.energy)

    def test_the_gas_gains_what_comes_in(self):
        self.s.set_boundary_flux(0, 0, 0.25)
        self.s.set_boundary_flux(1, 1, lambda time, x: x[0] / 100)
        self.s.advance(0, 2)
        assert_allclose((self.energy - 10).sum(), 2 * (0.25 * 5 + 0.32))

    def test_what_its_function_raises_is_raised(self):
        self.s.set_boundary_flux(0, 0, lambda time, x: x[3])
        with self.assertRaises(IndexError):
            self.s.advance(0, 2)
        assert_array_equal(self.energy, 10)


if __name__ == "__main__":
    unittest.main()
