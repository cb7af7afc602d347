"""The ABI check fails on each kind of break, and passes what is harmless."""
import sys
import unittest

import abi

SOURCE, LISTING, SYMBOLS = abi.gather(*sys.argv[1:])


class Check(unittest.TestCase):
    def lost(self, old, new):
        edited = (SOURCE.replace(old, new), LISTING.replace(old, new),
                  {symbol.replace(old, new) for symbol in SYMBOLS})
        self.assertTrue(edited != (SOURCE, LISTING, SYMBOLS), f"{old} is not in the interface")
        return "\n".join(abi.lost(abi.facts(*edited), with_mpi=False))

    def test_breaks_fail(self):
        for old, new, blamed in (
            ("RKLC_API int rklc_unbind(rklc_solver *s, int field);", "", "rklc_unbind("),
            ("librklcond.so.0 rklc_advance", "librklcond.so.0 gone", "rklc_advance"),
            ("double time, double tau", "double time, float tau", "rklc_advance("),
            ("RKLC_API void rklc_destroy(", "RKLC_API int rklc_destroy(", "rklc_destroy("),
            ("int operation, int count", "int operation, long count", "rklc_reduce_fn"),
            ("const double *tau", "const float *tau", "rklc_advance_("),
            ("int rank, ranks;", "int ranks, rank;", "struct rklc_transport"),
            ("const int ranks[27]", "const int ranks[9]", "rklc_private_set_neighbourhood("),
            ("RKLC_POLAR 2", "RKLC_POLAR 7", "RKLC_POLAR"),
            ("option gamma", "option adiabatic_index", "option gamma"),
            ("rkc2", "chebyshev", "integrator = rkc2"),
            ("statistic retries", "statistic rejections", "statistic retries"),
            ("librklcond.so.0", "librklcond.so.9", "librklcond.so.0"),
        ):
            with self.subTest(old):
                self.assertIn(blamed, self.lost(old, new))

    def test_additions_and_renamed_parameters_pass(self):
        for old, new in (
            ("#define RKLC_OK 0", "#define RKLC_OK 0\nRKLC_API int rklc_new(void);"),
            ("#define RKLC_OK 0", "#define RKLC_OK 0\n#define RKLC_NEW 10"),
            ("statistic retries", "statistic retries\nstatistic new\noption new any"),
            ("double tau", "double duration"),
        ):
            with self.subTest(new):
                self.assertEqual(self.lost(old, new), "")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
