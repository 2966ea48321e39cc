"""What a thousand culverts and 100 km of levees add to a step of a million wet cells."""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from table import print_table

RUNS = 3
SIDE, CELL = 1000, 5  # cells; m
END = 240  # s, which is about 400 steps
MOST = 1.15


def write_grid(path: Path, mean: float, swell: float) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f"ncols {SIDE}\nnrows {SIDE}\nxllcorner 0\nyllcorner 0\ncellsize {CELL}\n")
        for row in range(SIDE):
            height = swell * math.cos(row / 45)
            print(*(f"{mean + height * math.sin(k / 60):.4f}" for k in range(SIDE)), file=file)


def culverts() -> str:
    """Pipes that all differ, and that run part full or full as the water swings."""
    chance = random.Random(1)
    text = ""
    for k in range(1000):
        x, y = (chance.uniform(30, SIDE * CELL - 30) for _ in "xy")
        angle = chance.uniform(0, math.tau)
        text += (
            f"[structure pipe {k}]\ntype = pipe\n"
            f"line = {x} {y}, {x + 25 * math.cos(angle)} {y + 25 * math.sin(angle)}\n"
            f"invert = {chance.uniform(0, 0.2)}\ndiameter = {chance.uniform(0.8, 1.2)}\n"
        )
    return text


def levees() -> str:
    """Twenty oblique lines of 5 km, which the swell overtops in places."""
    return "".join(
        f"[levee {k}]\nline = 50 {100 + 200 * k}, 4950 {1095 + 200 * k}\ncrest = 1.1\n"
        for k in range(20)
    )


def step_time(swe_run: Path, case: Path) -> float:
    out = case.with_suffix("")
    subprocess.run([swe_run, case, "--quiet", "--out", out], check=True)
    totals = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    return float(totals["seconds"] / totals["steps"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("swe_run", type=Path)
    swe_run = parser.parse_args().swe_run
    kinds = {"none": "", "culverts": culverts(), "levees": levees(), "both": culverts() + levees()}
    best = dict.fromkeys(kinds, math.inf)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_grid(folder / "level.asc", 1, 0.4)
        write_grid(folder / "bed.asc", 0, 0)
        for kind, text in list(kinds.items()) * RUNS:
            case = folder / f"{kind}.ini"
            case.write_text(
                "[mesh]\nraster = bed.asc\n[initial]\nlevel = level.asc\n"
                f"[physics]\nroughness = 0.03\n[run]\nend = {END}\nthreads = 1\n"
                f"[output]\nfiles = none\n{text}",
                encoding="utf-8",
            )
            best[kind] = min(best[kind], step_time(swe_run, case))
    rows = [[k, f"{1000 * time:.1f} ms", f"{time / best['none']:.2f}"] for k, time in best.items()]
    print_table(["Structures", "A step", "Ratio"], rows)
    if best["both"] > MOST * best["none"]:
        sys.exit(f"The structures made a step over {MOST} times as long.")


if __name__ == "__main__":
    main()
