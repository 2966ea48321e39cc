"""Sets up and runs a terrain of 100 million pixels, at 10 pixels a cell, and weighs the run."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from table import print_table

Array = np.ndarray[Any, Any]
MOST_SECONDS = 60
MOST_MEMORY = 2000  # MB
ROWS_AT_ONCE = 100


class Cost(NamedTuple):
    seconds: float
    processor: float
    memory: float  # MB


def ground(x: Array, y: Array, random: np.random.Generator) -> Array:
    """Rolling land with rivers, roads on banks, drains, towns, and the noise of a survey."""
    bed = 50 + 0.002 * x + 4 * np.sin(x / 310) * np.cos(y / 270) + np.sin(x / 41) * np.sin(y / 53)
    bed -= np.clip(4 - np.abs((y + 60 * np.sin(x / 90)) % 900 - 450) / 3, 0, 2)
    road = np.abs((0.8 * x + 0.6 * y) % 400 - 200)
    bed += np.clip(2.5 - road / 2, 0, 1.5) - 0.8 * (np.abs(road - 7) < 1)
    bed += 6 * ((x % 1000 < 300) & (x % 23 < 12)) * ((y % 1000 < 300) & (y % 31 < 14))
    return np.asarray(np.round(bed + 0.03 * random.standard_normal(bed.shape), 2), np.float32)


def write_terrain(path: Path, side: int) -> None:
    raw, random = path.with_suffix(".flt"), np.random.default_rng(1)
    raw.with_suffix(".hdr").write_text(
        f"ncols {side}\nnrows {side}\nxllcorner 400000\nyllcorner 5000000\ncellsize 1\n"
        "byteorder LSBFIRST\n",
        encoding="utf-8",
    )
    places = np.arange(side, dtype=np.float32)
    with raw.open("wb") as file:
        for first in range(0, side, ROWS_AT_ONCE):
            ground(places, places[first : first + ROWS_AT_ONCE, None], random).tofile(file)
    options = ["-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", "-co", "ZLEVEL=1"]
    subprocess.run(
        ["gdal_translate", "-q", "-a_srs", "EPSG:32632", *options, raw, path], check=True
    )
    raw.unlink()


def measure(swe_run: Path, case: Path, *settings: str) -> Cost:
    options = ["--quiet", "--out", str(case.with_suffix("")), *(f"--set={s}" for s in settings)]
    start = time.monotonic()
    with subprocess.Popen([swe_run, case, *options]) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{case} failed with {settings}")
    return Cost(time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("swe_run", type=Path)
    parser.add_argument("--side", type=int, default=10_000, help="the pixels along each side")
    options = parser.parse_args()
    swe_run = options.swe_run.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        write_terrain(Path(scratch, "lidar.tif"), options.side)
        case = Path(scratch, "storm.ini")
        case.write_text(
            "[mesh]\nraster = lidar.tif\ncell_size = 10\n[physics]\nroughness = 0.04\n"
            "[initial]\nlevel = 54\n[boundary west]\ntype = level\nvalue = 55\n"
            "[run]\nend = 10\nthreads = 2\n",
            encoding="utf-8",
        )
        set_up = measure(swe_run, case, "run.end=0", "output.files=none")
        whole = measure(swe_run, case)
    print(f"{options.side**2:,} pixels in a compressed GeoTIFF\n")
    print_table(
        ["", "Time (s)", "Processor (s)", "Memory (MB)"],
        [
            [name, *(f"{figure:.1f}" for figure in cost)]
            for name, cost in (("Set-up", set_up), ("A short run, with all its maps", whole))
        ],
    )
    print(f"\nThe targets are {MOST_SECONDS} s for the set-up, and {MOST_MEMORY} MB for the run.")
    if set_up.seconds > MOST_SECONDS or whole.memory > MOST_MEMORY:
        sys.exit("A target is missed.")


if __name__ == "__main__":
    main()
