"""What a thousand culverts and 100 km of levees add to a step of a million wet cells."""

import argparse
import math
import random
import time

import numpy as np
from table import print_table

import swe

SIDE = 1000  # cells
CELL_SIZES = (10, 5)  # m
MOST = 1.15


def add_culverts(stepper: swe.Stepper, width: float) -> None:
    """Pipes that all differ, and that run part full or full as the water swings."""
    chance = random.Random(1)
    for k in range(1000):
        x, y = (chance.uniform(30, width - 30) for _ in "xy")
        angle = chance.uniform(0, math.tau)
        line = [(x, y), (x + 25 * math.cos(angle), y + 25 * math.sin(angle))]
        invert, diameter = chance.uniform(0, 0.2), chance.uniform(0.8, 1.2)
        stepper.add_structure(f"pipe {k}", "pipe", line=line, invert=invert, diameter=diameter)


def add_levees(stepper: swe.Stepper, width: float) -> None:
    """Oblique lines, each as long as the mesh is wide, which the swell overtops in places."""
    count = round(100_000 / width)
    for k in range(count):
        y = 0.02 + 0.8 * k / count
        line = width * np.array([(0.01, y), (0.99, y + 0.199)])
        stepper.add_structure(f"levee {k}", "levee", line=line, crest=1.1)


def step_times(cell_size: float, steps: int) -> list[float]:
    """With no structures, culverts, levees and both. The four take their steps in turn."""
    mesh = swe.Raster(np.zeros((SIDE, SIDE)), cell_size)
    level = 1 + 0.4 * np.sin(mesh.x / (60 * cell_size)) * np.cos(mesh.y / (45 * cell_size))
    steppers = []
    for additions in ((), (add_culverts,), (add_levees,), (add_culverts, add_levees)):
        stepper = swe.Stepper(swe.State(mesh, level=level), roughness=0.03, threads=1)
        for add in additions:
            add(stepper, SIDE * cell_size)
        stepper.step()
        steppers.append(stepper)
    spent = [0.0] * len(steppers)
    for _ in range(steps):
        for k, stepper in enumerate(steppers):
            start = time.process_time()
            stepper.step()
            spent[k] += (time.process_time() - start) / steps
    return spent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=300)
    steps = parser.parse_args().steps
    rows = []
    for size in CELL_SIZES:
        bare, *others = step_times(size, steps)
        verdict = "met" if others[-1] <= MOST * bare else "MISSED"
        ratios = (f"{spent / bare:.3f}" for spent in others)
        rows.append([f"{size} m", f"{1000 * bare:.1f} ms", *ratios, verdict])
    print_table(["Cells", "A bare step", "Culverts", "Levees", "Both", f"Target of {MOST}"], rows)


if __name__ == "__main__":
    main()
