"""Python functions serve as callbacks, and what they raise comes out of the call."""
import gc
import signal
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import cosine
import rklcond

SHAPE = (8, 5)


class Callbacks(unittest.TestCase):
    def setUp(self):
        self.s, self.p = cosine.solver(SHAPE), cosine.start(SHAPE)
        self.s.bind(density=cosine.DENSITY, pressure=self.p)

    def test_conductivity_gets_each_row_and_sets_the_rate(self):
        rows = {}

        def conductivity(temperature, j, k):
            rows.setdefault((j, k), temperature)
            return np.full_like(temperature, 3), 0
        self.s.set_conductivity_callback(conductivity)
        del conductivity
        gc.collect()
        self.s.advance(0, cosine.TAU)
        cosine.assert_decayed(self.p, kappa=3)
        assert_allclose(np.transpose([rows[j, 0] for j in range(5)]),
                        cosine.start(SHAPE) / cosine.DENSITY)

    def test_a_boundary_gets_its_time_and_place(self):
        self.p[...] = 2 * cosine.DENSITY
        self.s.set_boundary_temperature(1, 1, lambda time, x: time + x[0] + x[1])
        self.s.compute_heat_flux(time=7)
        wall = 7 + np.arange(0.5, 8) + 5
        assert_allclose(self.s.get_heat_flux(1, at="faces")[:, -1], -(wall - 2) / 0.5)

    def test_what_a_callback_raises_is_raised_and_nothing_changes(self):
        def melting(time, x):
            if time > 0:
                raise LookupError("the wall has melted")
            return 1
        self.s.set_boundary_temperature(0, 0, melting)
        with self.assertRaisesRegex(LookupError, "melted"):
            self.s.advance(0, 10)
        self.s.set_boundary(0, 0, "mirror")
        for error, conductivity in (
            (ZeroDivisionError, lambda t, j, k: (1 / j, 0)),
            (TypeError, lambda t, j, k: t),
            (ValueError, lambda t, j, k: (t[1:], 0)),
            (rklcond.CallbackError, lambda t, j, k: (-t, 0)),
        ):
            self.s.set_conductivity_callback(conductivity)
            with self.subTest(error), self.assertRaises(error):
                self.s.advance(0, cosine.TAU)
        assert_array_equal(self.p, cosine.start(SHAPE))
        self.s.set_conductivity(1)
        self.s.advance(0, cosine.TAU)
        cosine.assert_decayed(self.p)

    def test_an_interrupt_ends_the_advance_wherever_it_arrives(self):
        shape = (40000,)  # one long row, so that most of the time goes by in C
        s, p = cosine.solver(shape, integrator="subcycle", work_limit=1e9), cosine.start(shape)
        s.bind(density=1, pressure=p)

        def wall(time, x):
            if time > 0 and not armed:
                armed.append(signal.setitimer(signal.ITIMER_REAL, 0.002))
            return 4
        s.set_boundary_temperature(0, 0, wall)
        self.addCleanup(signal.signal, signal.SIGALRM,
                        signal.signal(signal.SIGALRM, signal.default_int_handler))
        for _ in range(10):
            armed = []
            with self.assertRaises(KeyboardInterrupt):
                s.advance(0, 1e4)
            assert_array_equal(p, cosine.start(shape))
        self.assertIs(signal.getsignal(signal.SIGALRM), signal.default_int_handler)

    def test_a_handler_that_is_set_during_an_advance_stays(self):
        def first(number, frame):
            signal.signal(signal.SIGUSR1, signal.default_int_handler)

        def wall(time, x):
            if not done:
                done.append(signal.signal(signal.SIGUSR2, signal.SIG_IGN))
                signal.raise_signal(signal.SIGUSR1)
            return 4
        done = []
        for number in signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM:
            self.addCleanup(signal.signal, number, signal.signal(number, first))
        self.s.set_boundary_temperature(0, 0, wall)
        self.s.advance(0, cosine.TAU)
        self.assertIs(signal.getsignal(signal.SIGUSR1), signal.default_int_handler)
        self.assertIs(signal.getsignal(signal.SIGUSR2), signal.SIG_IGN)
        self.assertIs(signal.getsignal(signal.SIGALRM), first)

    def test_a_callback_cannot_run_its_own_solver(self):
        self.s.set_boundary_temperature(0, 0, lambda time, x: self.s.compute_dt())
        with self.assertRaisesRegex(rklcond.SetupError, "under way"):
            self.s.advance(0, cosine.TAU)
        assert_array_equal(self.p, cosine.start(SHAPE))


if __name__ == "__main__":
    unittest.main()
