"""Failing disks, awkward folders and tight limits: the run works, or says why and harms nothing."""
import itertools
import os
import resource
import shutil
import unittest

from harness import NO_PICTURES, HostTest, command

SMALL = ["tangle", "grid.cells=12,10", "time.dt=1e-4", "time.end=2e-4", NO_PICTURES]
EVERY_CALL = "EVERY_CALL" in os.environ  # fail at each call in turn, which takes minutes


class FailingDisk(HostTest):
    def setUp(self):
        super().setUp()
        self.succeed("run", *SMALL, "time.max_steps=1", "--out", "start")
        self.before = self.content("start")
        self.assertEqual(self.go_on("none 1 x")[0].returncode, 0)
        self.after = self.content("out")

    def content(self, folder):
        return {path.name: path.read_bytes() for path in (self.here / folder).iterdir()}

    def go_on(self, plan, ranks=1):
        """Continues a copy of the run. Returns the result, and whether the disk failed."""
        shutil.rmtree(self.here / "out", ignore_errors=True)
        shutil.copytree(self.here / "start", self.here / "out")
        mark = self.here / "mark"
        mark.unlink(missing_ok=True)
        words = command("restart", "out", "time.max_steps=0", ranks=ranks)
        words[-4:-4] = ["env", f"LD_PRELOAD={os.environ['FAILING_DISK_LIBRARY']}",
                        f"FAILING_DISK={plan}", f"FAILING_DISK_MARK={mark}"]
        return self.launch(words), mark.exists()

    def fail_in_turn(self, kind, name, stride, ranks=1):
        """Returns how many failures there were, before a run met none."""
        for count, first in enumerate(itertools.count(1, 1 if EVERY_CALL else stride)):
            result, failed = self.go_on(f"{kind} {first} {name}", ranks)
            if not failed:
                self.assertEqual(result.returncode, 0, result.stderr)
                return count
            with self.subTest(kind=kind, name=name, call=first, ranks=ranks):
                self.assert_one_message(result, "cannot write out/" + name.removesuffix(".part"))
                now = self.content("out")
                self.assertLessEqual(set(now), set(self.after))
                for file in ("restart.rst", "snapshot_0001.h5"):
                    self.assertTrue(now[file] in (self.before[file], self.after[file]), file)

    def test_a_snapshot_is_published_whole_or_not_at_all(self):
        for kind, stride in (("write", 5), ("close", 3), ("sync", 2)):
            self.assertGreater(self.fail_in_turn(kind, "snapshot_0001.h5.part", stride), 1)

    def test_a_restart_file_is_published_whole_or_not_at_all(self):
        for kind, stride in (("write", 1), ("close", 4), ("sync", 2)):
            self.assertGreater(self.fail_in_turn(kind, "restart.rst.part", stride), 1)

    def test_a_write_that_is_lost_in_silence_is_found(self):
        self.assertGreater(self.fail_in_turn("lose", "restart.rst.part", 3), 1)

    def test_small_files_are_checked_too(self):
        for kind, name in (("close", "snapshot_0001.xdmf.part"), ("sync", "summary.txt.part"),
                           ("close", "history.txt"), ("sync", "history.txt")):
            self.assertGreater(self.fail_in_turn(kind, name, 100), 0)

    def test_all_ranks_end_together(self):
        self.assertGreater(self.fail_in_turn("write", "restart.rst.part", 3, ranks=2), 1)


class Folders(HostTest):
    def test_awkward_names_work_with_either_mpi_io(self):
        for number, component in enumerate(("^none", "^ompio")):  # Open MPI's own, and its ROMIO
            os.environ["OMPI_MCA_io"] = component
            self.addCleanup(os.environ.pop, "OMPI_MCA_io", None)
            out = f"run_04:4{number}/{'x' * 240}/it's é"
            self.succeed("run", *SMALL, "time.max_steps=1", "--out", out, ranks=2)
            self.assertIn("Finished", self.succeed("restart", out))

    def test_a_folder_that_cannot_take_the_files_is_refused_before_a_step(self):
        deep = "/".join(["d" * 203] * 20)
        result = self.launch(command("run", *SMALL, "--out", deep))
        self.assert_one_message(result, "too long")
        self.assertEqual(os.listdir(self.here), [])

        # The restart file alone is too large, and the first is due only after a long time.
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8 << 20, 8 << 20))

        result = self.launch(command("run", "orszag_tang", "grid.cells=384,384", "time.end=1e6",
                                     "output.snapshots=off"), preexec_fn=limit)
        self.assert_one_message(result, "restart.rst", "too large")
        self.assertEqual(os.listdir(self.here), [])

        self.succeed("run", *SMALL, "--out", "out")
        (self.here / "out/snapshot_0007.h5").mkdir()
        self.refuse(["restart", "out", "time.end=1e6"], "snapshot_0007.h5", "is a folder")

    def test_a_tilde_that_the_shell_left_is_the_home_folder(self):
        home = self.here / "home"
        home.mkdir()
        (home / "table.txt").write_text("1e4 1e-22\n1e8 1e-23\n")
        result = self.launch(command("run", "thermal_instability", "grid.cells=16,16",
                                     "time.max_steps=1", "cooling.table=~/table.txt",
                                     "--out=~/run"), env={**os.environ, "HOME": str(home)})
        self.assertIn(str(home / "table.txt"), result.stdout, result.stderr)
        self.assertTrue((home / "run/restart.rst").exists())

    def test_a_missing_name_is_not_made_up(self):
        for words in (["--out=", "time.end=0"], ["--out", ""], ["--out", "time.end=0"],
                      ["--out", "--quiet"]):
            self.refuse(["run", "gaussian", *words], "--out", "name of a folder")
        self.refuse(["validate", "--out=", "gaussian"], "--out", "name of a folder")

    def test_a_full_standard_output_is_an_error(self):
        result = self.launch(["sh", "-c", '"$@" > /dev/full', "sh", *command("list")])
        self.assert_one_message(result, "cannot write")


class Memory(HostTest):
    def test_a_limit_is_met_or_the_run_is_refused_before_it_starts(self):
        """Bisects to within 8 MiB of the least limit that is accepted."""
        run = command("run", "blast", "grid.cells=500,500", "time.max_steps=1", "--quiet")
        for kind, flag in ((resource.RLIMIT_AS, "ulimit -v"), (resource.RLIMIT_DATA, "ulimit -d")):
            low, high, outcomes = 96 << 20, 608 << 20, set()
            while high - low > 8 << 20:
                limit = (low + high) // 2
                result = self.launch(run, preexec_fn=lambda: resource.setrlimit(kind, (limit,) * 2))
                outcomes.add(result.returncode)
                if result.returncode == 0:
                    shutil.rmtree(self.here / "runs")
                    high = limit
                else:
                    self.assert_one_message(result, flag)
                    self.assertEqual(os.listdir(self.here), [])
                    low = limit
            self.assertEqual(outcomes, {0, 1})

    def test_threads_do_not_take_their_stacks_from_the_limit_on_the_main_one(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_STACK, (1 << 30,) * 2)
            resource.setrlimit(resource.RLIMIT_AS, (8 << 30,) * 2)
        run = command("run", "ring", "grid.cells=32,32", "conduction.threads=16",
                      "time.max_steps=1", "--quiet")
        result = self.launch(run, preexec_fn=limit)
        self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()
