"""Every call that Fortran has is made by each of the three programs that are compared.

usage: test_coverage.py GENERATED_FOLDER
"""
import pathlib
import re
import sys
import unittest

HERE = pathlib.Path(__file__).resolve().parent
MODULE = pathlib.Path(sys.argv[1], "rklcond.f90").read_text()
CALLS = re.findall(r"name='(rklc_(?!private)\w+[a-z])'", MODULE)


class Coverage(unittest.TestCase):
    def test_every_call_is_made_from_each_language(self):
        self.assertGreater(len(CALLS), 30)
        for suffix in ("[ch]", "f90", "f"):
            paths = [*HERE.glob(f"every_*.{suffix}"), *HERE.glob(f"notes.{suffix}")]
            text = "".join(path.read_text() for path in paths).lower()
            missing = [name for name in CALLS if f"{name}(" not in text]
            self.assertEqual(missing, [], f"missing from tests/fortran/every_*.{suffix}")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
