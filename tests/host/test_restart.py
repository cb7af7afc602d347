"""Stopping, being killed, running out of space, damage, and going on."""
import resource
import shutil
import signal
import struct
import subprocess
import time
import unittest
import zlib

from harness import DATA, INSTABILITY, NO_PICTURES, HostTest, command, header_size

ENDLESS = ["run", "tangle", "grid.cells=24,24", "time.dt=1e-5", "time.end=1e3", NO_PICTURES,
           "output.history_interval=1e-3"]


class Restart(HostTest):
    def test_a_broken_run_equals_an_unbroken_one_without_its_input_files(self):
        table = shutil.copy(DATA / "wide_table.cie", self.here)
        run = ["run", *INSTABILITY, f"cooling.table={table}", NO_PICTURES]
        self.succeed(*run, "--out", "whole")
        self.assertIn("rklcond-mini restart 'in parts'",
                      self.succeed(*run, "time.max_steps=4", "--out", "in parts"))
        (self.here / "wide_table.cie").unlink()
        self.succeed("restart", "in parts")
        self.assertIn("Finished", self.succeed("restart", "in parts", "time.max_steps=0"))
        self.assert_same_run("whole", "in parts")

        self.refuse(["restart", "whole"], "already reached", "time.end")
        self.refuse(["restart", "whole", "time.end=1", "grid.cells=8,8"], "cannot change")
        self.refuse(["restart", "whole", "time.end=1", "--out", "in parts"], "already holds")

    def start(self, awaited, *overrides):
        process = subprocess.Popen(command(*ENDLESS, *overrides, "--out", "out"), cwd=self.here,
                                   stdout=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        self.wait_for(process, awaited)
        return process

    def wait_for(self, process, name):
        while not (self.here / "out" / name).exists():
            self.assertIsNone(process.poll())
            time.sleep(0.001)

    def assert_continues(self):
        restart = (self.here / "out/restart.rst").read_bytes()
        steps = int(restart.split(b"\nsteps ")[1].split()[0])
        self.succeed("restart", "out", "time.max_steps=1", "time.wall_limit=0")
        self.succeed(*ENDLESS, f"time.max_steps={steps + 1}", "--out", "whole")
        self.assert_same_run("whole", "out")

    def test_sigterm_writes_a_restart_file(self):
        process = self.start("snapshot_0000.xdmf")
        process.send_signal(signal.SIGTERM)
        self.assertIn("Stopped by a signal", process.stdout.read())
        self.assertEqual(process.wait(), 0)
        self.assert_continues()

    def test_the_wall_limit_writes_a_restart_file(self):
        self.assertIn("Stopped by time.wall_limit",
                      self.succeed(*ENDLESS, "time.wall_limit=0:00:0.2", "--out", "out"))
        self.assert_continues()

    def test_a_live_run_is_locked_and_a_kill_during_a_write_loses_nothing(self):
        process = self.start("restart.rst", "output.restart_wall_interval=1e-9")
        self.assert_one_message(self.launch(command("restart", "out")), "another run")
        self.wait_for(process, "restart.rst.part")
        process.kill()
        process.wait()
        self.assert_continues()

    def test_a_full_disk_leaves_the_last_good_file(self):
        self.succeed("run", "orszag_tang", "grid.cells=384,384", "time.max_steps=1", NO_PICTURES,
                     "output.snapshots=off", "--out", "out")
        good = (self.here / "out/restart.rst").read_bytes()

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (len(good) - 4096, len(good) - 4096))

        for overrides, name in (([], "restart.rst"),
                                (["output.snapshots=on"], "snapshot_0001.h5")):
            result = self.launch(command("restart", "out", "time.end=1e-3", "time.max_steps=0",
                                         *overrides), preexec_fn=limit)
            self.assert_one_message(result, f"cannot write out/{name}", "too large")
            self.assertTrue((self.here / "out/restart.rst").read_bytes() == good)
            self.assertEqual(list(self.here.glob("out/*.part")), [])

    def test_damage_is_named(self):
        good = (DATA / "version1.rst").read_bytes()
        size = header_size(good)

        def flipped(at):
            return good[:at] + bytes([good[at] ^ 1]) + good[at + 1:]

        swapped = good[:size] + good[size + 8:size + 16] + good[size:size + 8] + good[size + 16:]
        for damaged in (b"", good[:100], good[:-8], good + b"\0", flipped(3), flipped(31),
                        flipped(32), flipped(size // 2), flipped(len(good) - 8), swapped):
            (self.here / "bad.rst").write_bytes(damaged)
            self.refuse(["restart", "bad.rst"], "bad.rst", "damaged")

        body = good[24:32] + struct.pack("<Q", 2) + good[40:size]
        newer = good[:16] + struct.pack("<Q", zlib.crc32(body)) + body + good[size:]
        (self.here / "newer.rst").write_bytes(newer)
        self.refuse(["restart", "newer.rst"], "format version 2")

    def test_a_version_1_file_still_opens(self):
        self.succeed("restart", DATA / "version1.rst", "time.max_steps=1", "--out", "out")
        lines = (self.here / "out/history.txt").read_text().splitlines()
        rows = [[float(word) for word in line.split()] for line in lines if line[0] != "#"]
        self.assertEqual([row[0] for row in rows], [0, 1, 2, 3])
        self.assertAlmostEqual(rows[-1][4] / rows[0][4], 1, delta=1e-13)  # mass
        self.assertAlmostEqual(rows[-1][5] / rows[0][5], 1, delta=1e-13)  # energy


if __name__ == "__main__":
    unittest.main()
