#!/usr/bin/env python3
"""Runs a built rklcond on many simulated ranks, under SimGrid's SMPI, and prints a table.

module/scaling.md gives the method. The figures are a simulation, not a measurement.
"""

import argparse
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
NODES, CORES = 128, 32  # as in cluster.xml

# Blocks of the paper's 512^3 grid on 256 to 16,384 ranks. Each grid of ranks gives a node the same
# slab of blocks, and so the same traffic, as the whole run would.
CASES = ["smooth:4x8x2:128x64x64", "smooth:8x8x2:64x64x32", "smooth:16x4x3:32x32x32",
         "smooth:16x8x4:32x16x16", "rough:16x4x3:32x16x16"]
HEADINGS = ["gas", "ranks", "block", "stages", "rounds", "messages", "reductions", "work (ms)",
            "in messages (ms)", "in reductions (ms)", "share in work", "efficiency"]


def output_of(command: list[str | Path], expected: str = "") -> str:
    result = subprocess.run(command, capture_output=True, text=True)
    # smpirun reports success after MPI_Abort, so its output has to be looked at too.
    if result.returncode != 0 or expected not in result.stdout:
        sys.exit(f"{command[0]} failed:\n{result.stdout[-2000:]}{result.stderr[:4000]}")
    return result.stdout


def source_of(build: Path) -> Path:
    if not (build / "capi/librklcond.so").exists():
        sys.exit(f"{build} has no capi/librklcond.so; name the folder in which rklcond was built")
    cache = (build / "CMakeCache.txt").read_text()
    found = re.search(r"^rklcond_SOURCE_DIR:\w+=(.*)$", cache, re.M)
    assert found
    return Path(found[1])


def compile_driver(build: Path, program: Path) -> None:
    """The MPI adapter is compiled again, for the simulator. The library is used as it was built."""
    capi = source_of(build) / "capi"
    adapter = [file for file in capi.glob("mpi/*.c") if file.name != "f77.c"]
    has_mesh = "rklc_mpi_attach_mesh" in (capi / "include/rklcond_mpi.h").read_text()
    output_of(["smpicc", "-O2", *([] if has_mesh else ["-DWITHOUT_MESH"]), f"-I{capi}/include",
               *HERE.glob("*.c"), *adapter, f"-L{build}/capi", f"-Wl,-rpath,{build}/capi",
               "-lrklcond", "-lm", "-o", program])


def volume(shape: str) -> int:
    return math.prod(int(n) for n in shape.split("x"))


def case(text: str) -> list[str]:
    if not re.fullmatch(r"(smooth|rough)(:\d+x\d+x\d+){2}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not like {CASES[-1]}")
    if not 1 <= volume(text.split(":")[1]) <= NODES * CORES:
        raise argparse.ArgumentTypeError(f"the cluster has room for 1 to {NODES * CORES} ranks")
    return text.split(":")


def node_shape(text: str) -> str:
    if not re.fullmatch(r"\d+x\d+x\d+", text) or volume(text) != CORES:
        raise argparse.ArgumentTypeError(f"'{text}' is not a box of {CORES} ranks, like 4x4x2")
    return text


def nodes_of(ranks: str, node: str | None) -> list[int]:
    """The node of each rank. A node holds consecutive ranks, or else a box of them."""
    if node is None:
        return [rank // CORES for rank in range(volume(ranks))]
    grid, box = ([int(n) for n in shape.split("x")] for shape in (ranks, node))
    numbers: dict[tuple[int, int, int], int] = {}
    nodes = [numbers.setdefault((i // box[0], j // box[1], k // box[2]), len(numbers))
             for k in range(grid[2]) for j in range(grid[1]) for i in range(grid[0])]
    if len(numbers) > NODES:
        sys.exit(f"{ranks} ranks in boxes of {node} need more than the cluster's {NODES} nodes")
    return nodes


def simulate(program: Path, ranks: str, node: str | None, arguments: list[str]) -> dict[str, float]:
    hosts = program.with_name("hosts")
    hosts.write_text("".join(f"node{n}\n" for n in nodes_of(ranks, node)))
    text = output_of(["smpirun", "-np", str(volume(ranks)), "-platform", HERE / "cluster.xml",
                      "-hostfile", hosts, "--log=root.thres:warning", program, *arguments],
                     expected="work_s=")
    return {name: float(value) for name, value in re.findall(r"(\w+)=(\S+)", text)}


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder of this or an earlier release")
    parser.add_argument("interface", choices=["mesh", "attach"],
                        help="rklc_mpi_attach_mesh or rklc_mpi_attach")
    parser.add_argument("cases", nargs="*", type=case, default=[case(text) for text in CASES],
                        help=f"each like {CASES[-1]}: the gas, the grid of ranks and the block. "
                             "Efficiency is relative to the first case with the same gas")
    parser.add_argument("--seconds", type=float, default=2, help="for timing each case's work")
    parser.add_argument("--node", type=node_shape,
                        help="give each node a box of ranks, like 4x4x2, not consecutive ones")
    options = parser.parse_intermixed_args()
    if not shutil.which("smpirun"):
        sys.exit("smpirun was not found; install SimGrid (on Debian, libsimgrid-dev)")

    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "scaling"
        compile_driver(options.build.resolve(), program)
        print_row(HEADINGS)
        print_row(["---"] * len(HEADINGS))
        first: dict[str, float] = {}
        for gas, ranks, block in options.cases:
            run = simulate(program, ranks, options.node,
                           [options.interface, gas, ranks, block, str(options.seconds)])
            times = [run["work_s"], run["messages_s"], run["reductions_s"]]
            per_cell = sum(times) / volume(block)
            efficiency = f"{first[gas] / per_cell:.0%}" if gas in first else ""
            first.setdefault(gas, per_cell)
            print_row([gas, str(volume(ranks)), block,
                       *(f"{run[name]:g}" for name in HEADINGS[3:7]),
                       *(f"{1e3 * time:.3g}" for time in times),
                       f"{times[0] / sum(times):.0%}", efficiency])


if __name__ == "__main__":
    main()
