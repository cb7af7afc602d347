#!/usr/bin/env python3
"""Times the steps of `rklcond-mini run blast3d` on one rank and on two, and prints the efficiency.

Two cores also share caches and memory. So each round times two separate runs at once as well, which
send no message: no split of one run can be more efficient than they are. Use an idle machine.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path


def seconds_in_steps(commands: list[list[str]]) -> float:
    """Runs the commands at once. Returns the longest time that one spent in MHD and conduction."""
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for number, command in enumerate(commands):
            place = Path(folder, str(number))
            place.mkdir()
            runs.append(subprocess.Popen(command, cwd=place, text=True, stdout=subprocess.PIPE,
                                         stderr=subprocess.STDOUT))
        outputs = [run.communicate()[0] for run in runs]
    times = [re.findall(r"^  (?:MHD|conduction) +([\d.]+) s ", text, re.M) for text in outputs]
    if any(run.returncode != 0 for run in runs) or any(len(found) != 2 for found in times):
        sys.exit(f"{' '.join(commands[0])} failed:\n" + "\n".join(outputs))
    return max(sum(map(float, found)) for found in times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the rklcond-mini to time")
    parser.add_argument("settings", nargs="*", help="such as grid.cells=64,64,64")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_intermixed_args()
    run = [str(options.program.resolve()), "run", "blast3d", "output.snapshots=off",
           "output.pictures=off", *options.settings]

    split, separate = [], []
    print("one rank (s)  two ranks (s)  two separate runs (s)")
    for _ in range(options.rounds):
        one, two, both = map(seconds_in_steps, ([run], [["mpirun", "-n", "2", *run]], [run, run]))
        print(f"{one:12.2f}  {two:13.2f}  {both:21.2f}", flush=True)
        split.append(one / (2 * two))
        separate.append(one / both)
    for name, shares in (("two ranks", split), ("two separate runs", separate)):
        print(f"efficiency of {name}: {statistics.median(shares):.0%} "
              f"({min(shares):.0%} to {max(shares):.0%})")


if __name__ == "__main__":
    main()
