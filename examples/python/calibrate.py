"""Fits the roughness of a river's main channel, zone by zone, to the levels at its gauges.

    python calibrate.py ../river/flood.ini observed/gauges.csv --zones 0 2520 4000

The observations are a CSV file with the columns `time` (s), `name` and `level` (m), as in the
gauges.csv that swe-run writes. To try it, make one with a roughness that you know:

    swe-run ../river/flood.ini --out observed \\
        --set 'region all.range=0 4000' --set 'region all.roughness=0.04'
"""

import argparse
import csv
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

import swe

Array = NDArray[np.float64]


def read_levels(path: Path) -> dict[str, Array]:
    """Each gauge's times and levels."""
    rows: dict[str, list[tuple[float, float]]] = {}
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rows.setdefault(row["name"], []).append((float(row["time"]), float(row["level"])))
    return {name: np.transpose(pairs) for name, pairs in rows.items()}


def misfit(roughness: Array, case: swe.Case, observed: dict[str, Array]) -> Array:
    # Set in the case, the roughness also shapes the steady flow from which the run starts.
    for zone, value in enumerate(roughness):
        case[f"region zone {zone}.roughness"] = value
    gauges = case.run().gauges
    return np.concatenate(
        [
            np.interp(times, gauges[name]["time"], gauges[name]["level"]) - levels
            for name, (times, levels) in observed.items()
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Fits a river's roughness to its gauges.")
    parser.add_argument("case", type=Path, help="a case file of one reach, with gauges")
    parser.add_argument("observed", type=Path, help="a CSV file of time, name and level")
    parser.add_argument("--zones", type=float, nargs="+", default=[-1e9, 1e9], help="their ends")
    options = parser.parse_args()

    observed, zones = read_levels(options.observed), list(pairwise(options.zones))
    case = swe.Case(options.case, {"run.end": max(times.max() for times, _ in observed.values())})
    for zone, (start, end) in enumerate(zones):
        case[f"region zone {zone}.range"] = f"{start} {end}"

    # Differences of 0.1% stand clear of the noise that comes from the choice of steps.
    guess = np.full(len(zones), 0.03)
    fit = least_squares(
        misfit, guess, bounds=(0.008, 0.3), diff_step=1e-3, xtol=1e-4, args=(case, observed)
    )
    for (start, end), roughness in zip(zones, fit.x, strict=True):
        print(f"From {start:g} to {end:g} m: n = {roughness:.4f}")
    print(f"RMS error: {np.sqrt(np.mean(fit.fun**2)):.4f} m")


if __name__ == "__main__":
    main()
