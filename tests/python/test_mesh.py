"""A mesh of blocks, from Python."""
import gc
import pathlib
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import cosine
import rklcond


def block(x, y, pressure, **options):
    s = rklcond.Solver(x, y, kappa_par=1, saturation=False, **options)
    s.bind(density=cosine.DENSITY, pressure=pressure)
    return s


def centres(faces):
    return (faces[1:] + faces[:-1]) / 2


class Meshes(unittest.TestCase):
    def two_levels(self, **options):
        """An 8 x 4 grid whose right half is refined, with T = 1."""
        self.x = np.arange(5.0), np.arange(8, 17) / 2
        self.p = np.full((4, 4), cosine.DENSITY), np.full((8, 8), cosine.DENSITY)
        mesh = rklcond.Mesh((8, 4), periodic=(False, True))
        mesh.add(block(self.x[0], np.arange(5), self.p[0], **options), 0, (0, 0))
        mesh.add(block(self.x[1], np.arange(9) / 2, self.p[1], **options), 1, (8, 0))
        gc.collect()  # only the mesh holds the blocks
        return mesh

    def test_views_of_one_array_give_the_bits_of_one_block(self):
        x, y = np.arange(13), np.arange(6)
        start = cosine.start((12, 5))
        whole, parts = start.copy(), start.copy()
        s = block(x, y, whole)
        for side in 0, 1:
            s.set_boundary(0, side, "periodic")
        mesh = rklcond.Mesh(np.array([12, 5]), periodic=[True, False])
        for first in 8, 0, 4:
            mesh.add(block(x[first:first + 5], y, parts[first:first + 4]), 0, (first, 0))
        self.assertEqual(mesh.compute_dt(), s.compute_dt())
        s.advance(0, 3)
        mesh.advance(0, 3)
        self.assertGreater(abs(whole - start).max(), 0.1)
        assert_array_equal(parts, whole)
        self.assertEqual(mesh.get_stat("stages"), s.get_stat("stages"))

    def test_two_levels_reach_a_linear_temperature_with_one_flux(self):
        mesh = self.two_levels()
        coarse, fine = mesh.blocks
        coarse.set_boundary_temperature(0, 0, lambda time, x: 3)
        fine.set_boundary_temperature(0, 1, 1)
        for step in range(50):
            mesh.advance(10 * step, 10)
        mesh.compute_heat_flux()
        for s, x, p in zip(mesh.blocks, self.x, self.p):
            assert_allclose(p.T / cosine.DENSITY, [3 - centres(x) / 4] * p.shape[1], rtol=1e-6)
            assert_allclose(s.get_heat_flux(0, at="faces"), 0.25, rtol=1e-5)

    def test_the_example_in_the_manual(self):
        page = pathlib.Path(__file__).resolve().parents[2] / "capi/python/README.md"
        found = {}
        exec(re.search(r"## A refined mesh.*?```python(.*?)```", page.read_text(), re.S)[1], found)
        self.assertGreater(found["cold"][0], 1.3)
        assert_allclose(found["hot"].sum() + found["cold"].sum() / 2, 12)
        self.assertGreater(np.concatenate(found["fluxes"]).min(), 0)

    def test_covered_cells_follow_the_patch_over_them(self):
        coarse, fine = np.full((8, 4), 2.0), np.full((4, 4), 2.0)
        coarse[0] = 6
        mesh = rklcond.Mesh((8, 4))
        mesh.add_patch(block(np.arange(9), np.arange(5), coarse), 0, (0, 0))
        mesh.add_patch(block(np.arange(4, 9) / 2, np.arange(5) / 2, fine), 1, (4, 0))
        gc.collect()
        mesh.advance(0, 5)
        self.assertGreater(fine.min(), 2.1)
        assert_allclose(coarse[2:4, :2], fine.reshape(2, 2, 2, 2).mean((1, 3)), rtol=1e-14)
        assert_allclose(coarse.sum(), 80, rtol=1e-14)

    def test_heat_crosses_a_sheared_side_at_the_offset(self):
        p = np.full((8, 8), 2.0)
        p[-1, 1] = 6
        mesh = rklcond.Mesh((8, 8), periodic=True)
        mesh.add(block(np.arange(9), np.arange(9), p), 0, (0, 0))
        mesh.set_shear(3.25)
        mesh.advance(0, 1)
        self.assertEqual(np.argsort(-p[0])[:2].tolist(), [4, 5])
        assert_allclose(p.sum(), 132, rtol=1e-14)

    def test_a_gap_is_refused_until_it_is_filled(self):
        mesh = self.two_levels()
        coarse, fine = mesh.blocks
        mesh.remove(fine)
        self.assertEqual(mesh.blocks, [coarse])
        with self.assertRaises(rklcond.SetupError):
            mesh.advance(0, 1)
        with self.assertRaises(rklcond.Error):
            mesh.remove(fine)
        hot = np.full((4, 4), 4.0)
        mesh.add(block(np.arange(4, 9), np.arange(5), hot), level=0, first_cell=(4, 0))
        mesh.advance(0, 1)
        self.assertGreater(self.p[0][-1, 0], 2.1)
        assert_allclose(hot.sum() + self.p[0].sum(), 16 * 6)

    def test_what_a_callback_of_one_block_raises_is_raised(self):
        for threads in 1, 2:
            mesh = self.two_levels(threads=threads)
            mesh.blocks[1].set_conductivity_callback(lambda t, j, k: (1 / j, 0))
            with self.assertRaises(ZeroDivisionError):
                mesh.advance(0, 1)
            mesh.blocks[1].set_conductivity(1)
            mesh.advance(0, 1)

    def test_mistakes_name_their_cause(self):
        mesh, s = rklcond.Mesh((8, 4)), cosine.solver((8, 4))
        for error, words, mistake in (
            (rklcond.ArgumentError, "root_cells is 8", lambda: rklcond.Mesh(8)),
            (rklcond.ArgumentError, "root_cells", lambda: rklcond.Mesh((8, 0))),
            (TypeError, "root_cells is 2.5", lambda: rklcond.Mesh((8, 2.5))),
            (rklcond.ArgumentError, "periodic", lambda: rklcond.Mesh((8, 4), [True])),
            (rklcond.ArgumentError, "first_cell", lambda: mesh.add(s, 0, (0,))),
            (rklcond.ArgumentError, "level", lambda: mesh.add(s, -1, (0, 0))),
            (TypeError, "must be a Solver", lambda: mesh.add(mesh, 0, (0, 0))),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                mistake()
        self.assertEqual(mesh.blocks, [])


if __name__ == "__main__":
    unittest.main()
