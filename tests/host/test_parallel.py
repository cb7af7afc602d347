"""The same bits on any number of ranks, and one message when any of them fails."""
import os
import signal
import subprocess
import unittest

from harness import BLAST, BLAST3D, INSTABILITY, NO_PICTURES, PROGRAM, HostTest, command


class Parallel(HostTest):
    def compare(self, run, rank_counts):
        self.succeed("run", *run, "--out", run[0])
        for ranks in rank_counts:
            with self.subTest(ranks=ranks):
                self.succeed("run", *run, "--out", f"{run[0]}{ranks}", ranks=ranks)
                self.assert_same_run(run[0], f"{run[0]}{ranks}")

    def test_instability_with_heating(self):
        self.compare([*INSTABILITY, NO_PICTURES], (2, 3, 4, 8))

    def test_blast(self):
        self.compare([*BLAST, NO_PICTURES], (2, 3, 4, 8))

    def test_blast3d_and_its_pictures(self):
        self.compare(BLAST3D, (2, 3, 4, 8))

    def test_conduction_alone(self):
        self.compare(["gaussian", "grid.cells=37", NO_PICTURES], (3,))
        self.compare(["front", "grid.cells=11,6,5", "grid.stretch=3,2", "problem.offset=0.1",
                      "time.end=0.005", NO_PICTURES], (4,))

    def test_restart_on_other_ranks(self):
        run = ["run", *BLAST3D, NO_PICTURES]
        self.succeed(*run, "--out", "whole")
        self.succeed(*run, "time.max_steps=2", "grid.ranks=2,1,2", "--out", "parts", ranks=4)
        self.succeed("restart", "parts", "time.max_steps=0", ranks=3)
        self.assert_same_run("whole", "parts")

    def test_a_signal_through_the_launcher_stops_all_ranks(self):
        words = command("run", *BLAST, "time.end=1e6", "time.wall_limit=60", NO_PICTURES,
                        "--out", "out", ranks=2)
        with subprocess.Popen(words, cwd=self.here, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run:
            self.assertIn("blast", run.stdout.readline())
            run.send_signal(signal.SIGUSR1)
            self.assertIn("Stopped by a signal", run.stdout.read())
        self.succeed("restart", "out", "time.max_steps=1")

    def test_an_error_on_one_rank_ends_all(self):
        (self.here / "in.ini").write_text("[problem]\nname = gaussian\n")
        (self.here / "empty").mkdir()
        run = [PROGRAM, "run", "in.ini"]
        result = self.launch([os.environ["MPIEXEC"], "-n", "2", *run, ":",
                              "-n", "1", "-wdir", str(self.here / "empty"), *run])
        self.assert_one_message(result, "no input file in.ini", "on rank 2")
        self.assertFalse((self.here / "runs").exists())

    def test_an_error_in_a_step_is_told_once(self):
        result = self.launch(command("run", *BLAST, "conduction.work_limit=2", ranks=3))
        self.assert_one_message(result, "step 1", "work_limit")


if __name__ == "__main__":
    unittest.main()
