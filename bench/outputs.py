"""What swe-run's results cost: each kind against none, and the memory of a long run's gauges."""

import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from table import print_table

RUNS = 3
SIDE = 1000
KINDS = {
    "none": ("output.files=none",),
    "grids": ("output.files=grids",),
    "cells": ("output.files=cells",),
    "vtk": ("output.files=vtk",),
    "pictures": ("output.files=pictures",),
    "grids, cells, vtk, pictures": (),
    "grids, as tif": ("output.files=grids", "output.format=tif"),
    "netcdf": ("output.files=netcdf",),
}
MOST_FOR_GRIDS = 4


class Cost(NamedTuple):
    seconds: float  # of the processor, in the program and in the kernel
    memory: float  # MB
    disk: float  # MB


def measure(swe_run: Path, case: Path, *settings: str) -> Cost:
    out = case.with_suffix("")
    command: list[str | Path] = [
        swe_run,
        case,
        "--quiet",
        "--out",
        out,
        *(f"--set={s}" for s in settings),
    ]
    with subprocess.Popen(command) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{case} failed with {settings}")
    disk = sum(file.stat().st_size for file in out.iterdir())
    shutil.rmtree(out)
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3, disk / 1e6)


def write_terrain(path: Path, side: int, cell: float) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f"ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize {cell}\n")
        for row in range(side):
            beds = (100 + k / 97 + math.sin(k / 9) * math.cos(row / 13) for k in range(side))
            file.write(" ".join(f"{bed:.3f}" for bed in beds) + "\n")


def compare_kinds(swe_run: Path, folder: Path) -> bool:
    """The dearest case to write: water moves in every cell, so that no number is short."""
    write_terrain(folder / "hills.asc", SIDE, 5)
    case = folder / "hills.ini"
    case.write_text(
        "[mesh]\nraster = hills.asc\n[physics]\nroughness = 0.03\nrain = 50\n"
        "[initial]\ndepth = 0.5\n[run]\nend = 2\ndt = 0.2\nthreads = 1\n",
        encoding="utf-8",
    )
    turns = [{k: measure(swe_run, case, *KINDS[k]) for k in KINDS} for _ in range(RUNS)]
    best = {kind: min(turn[kind] for turn in turns) for kind in KINDS}
    ratio = {kind: cost.seconds / best["none"].seconds for kind, cost in best.items()}
    print(f"{SIDE * SIDE:,} wet cells for 10 steps; the least of {RUNS} runs\n")
    print_table(
        ["files", "Processor (s)", "Against none", "Disk (MB)"],
        [[k, f"{c.seconds:.2f}", f"{ratio[k]:.1f}", f"{c.disk:.0f}"] for k, c in best.items()],
    )
    print(f"\nThe target for grids is at most {MOST_FOR_GRIDS} times none.\n")
    return ratio["grids"] <= MOST_FOR_GRIDS


def weigh_gauges(swe_run: Path, folder: Path) -> None:
    write_terrain(folder / "pond.asc", 5, 200)
    places = "".join(f"G{k},{100 + k % 5 * 200},{100 + k // 5 * 200}\n" for k in range(20))
    (folder / "places.csv").write_text("name,x,y\n" + places, encoding="utf-8")
    case = folder / "pond.ini"
    case.write_text(
        "[mesh]\nraster = pond.asc\n[physics]\nroughness = 0.03\n"
        "[output]\ngauges = places.csv\ngauge_every = 10\n",
        encoding="utf-8",
    )
    rows = []
    for ground, depth, days in (("Wet", 1, 3), ("Wet", 1, 30), ("Dry, in one step", 0, 30)):
        for files in ("none", "pictures"):
            settings = f"run.end={days * 86400}", f"initial.depth={depth}", f"output.files={files}"
            cost = measure(swe_run, case, *settings)
            figures = f"{cost.memory:.0f}", f"{cost.seconds:.1f}", f"{cost.disk:.0f}"
            rows.append([ground, str(days), files, *figures])
    print("20 gauges, every 10 s\n")
    print_table(["Ground", "Days", "files", "Memory (MB)", "Processor (s)", "Disk (MB)"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("swe_run", type=Path)
    swe_run = parser.parse_args().swe_run.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        meets_target = compare_kinds(swe_run, Path(scratch))
        weigh_gauges(swe_run, Path(scratch))
    sys.exit(0 if meets_target else "Grids miss their target.")


if __name__ == "__main__":
    main()
