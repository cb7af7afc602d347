"""rklcond-mini validate, as a user runs it. MINI and MPIEXEC name the programs."""

import base64
import json
import os
import re
import subprocess
import tempfile
import unittest
from html import unescape
from pathlib import Path

MINI = os.environ["MINI"]


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def validate(self, *arguments, status=0, ranks=None, **environment):
        launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks else []
        result = subprocess.run([*launcher, MINI, "validate", *arguments], cwd=self.folder,
                                env={**os.environ, **environment}, capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def report(self, out="runs/validation"):
        return (self.folder / out / "report.html").read_text()

    def matplotlib_that(self, code):
        """The environment in which every Python finds this in place of matplotlib."""
        (self.folder / "matplotlib.py").write_text(code)
        (self.folder / "numpy.py").write_text("")
        return {"PYTHONPATH": str(self.folder)}

    def no_matplotlib(self):
        return self.matplotlib_that("raise ImportError('not installed')")


class Command(InFolder):
    def test_a_wrong_name_gets_the_choices_and_changes_nothing(self):
        error = self.validate("gaussian", "rign", status=1).stderr
        self.assertIn("'rign'", error)
        self.assertIn("Did you mean 'ring'?", error)
        for line in self.validate("--list").stdout.splitlines():
            self.assertIn(line.split()[0], error)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_two_sizes_are_refused(self):
        self.assertIn("--quick", self.validate("--full", "--quick", status=2).stderr)

    def test_without_matplotlib_the_verdicts_print_and_the_report_says_so(self):
        out = self.validate("gaussian", **self.no_matplotlib()).stdout
        self.assertRegex(out, r"pass +largest error at t = 0.45")
        for text in (out, self.report()):
            self.assertIn("All 6 verdicts pass", text)
            self.assertIn("has matplotlib", text)
        self.assertNotIn("<img", self.report())

    def test_a_broken_matplotlib_costs_only_the_plots(self):
        self.validate("polynomial", **self.matplotlib_that("raise RuntimeError('broken')"))
        self.assertIn("plot.log", self.report())
        self.assertIn("broken", (self.folder / "runs/validation/plot.log").read_text())

    def test_an_old_report_is_never_overwritten(self):
        self.validate("polynomial", "--full", **self.no_matplotlib())
        first = self.report()
        self.validate("gaussian", **self.no_matplotlib())
        self.assertIn('id="gaussian"', self.report("runs/validation_2"))
        error = self.validate("gaussian", "--out", "runs/validation", status=1).stderr
        self.assertIn("is not empty", error)
        self.assertEqual(self.report(), first)

    def test_a_folders_name_stays_text(self):
        out = "-<b> $(touch x) & 'q'"
        self.validate("polynomial", "--out=" + out, **self.no_matplotlib())
        self.assertNotIn("<b> $", self.report(out))
        self.assertIn("<b> $(touch x) &", unescape(self.report(out)))
        self.assertEqual(list(self.folder.rglob("x")), [])


class Ranks(InFolder):
    def test_three_ranks_speak_once_and_find_what_one_does(self):
        def findings(out, ranks):
            text = self.validate("gaussian", "tangle", "--out", out, ranks=ranks,
                                 **self.no_matplotlib()).stdout
            return (re.findall(r"^ +pass .*|^All .*", text, re.MULTILINE),
                    (self.folder / out / "plots.json").read_text())

        one = findings("one", 1)
        self.assertEqual(len(one[0]), 11)
        self.assertEqual(findings("three", 3), one)

    def test_an_error_is_reported_once(self):
        error = self.validate("rign", ranks=2, status=1).stderr
        self.assertEqual(error.count("there is no experiment"), 1)


class Quick(InFolder):
    def test_every_experiment_passes_and_is_drawn(self):
        out = self.validate("--quick").stdout
        html = self.report()
        for line in self.validate("--list").stdout.splitlines():
            self.assertRegex(out, rf"== {line.split()[0]}: .*\nVerdicts\n")
        self.assertNotRegex(html, r'(src|href)="(?!data:|#)')
        if "has matplotlib" in out:
            self.skipTest("the verdicts pass, but there is no matplotlib to draw with")
        folder = self.folder / "runs/validation"
        plots = json.loads((folder / "plots.json").read_text())
        embedded = re.findall(r'src="data:image/png;base64,([^"]*)"', html)
        self.assertEqual([base64.b64decode(text, validate=True) for text in embedded],
                         [(folder / f"{plot['name']}.png").read_bytes() for plot in plots])


if __name__ == "__main__":
    unittest.main()
