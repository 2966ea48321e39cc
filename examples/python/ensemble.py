"""Maps the chance of flooding when the roughness is uncertain, with a run on each core.

    python ensemble.py ../demo/dam-break.ini --members 16 --end 3600

It writes chance.asc and chance.png. An advance releases the GIL, so plain threads will do.
"""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import NormalDist

import numpy as np
from matplotlib import pyplot
from numpy.typing import NDArray

import swe


def main() -> None:
    parser = argparse.ArgumentParser(description="Maps the chance of flooding.")
    parser.add_argument("case", type=Path, help="a case file of a raster, with a roughness")
    parser.add_argument("--members", type=int, default=16)
    parser.add_argument("--spread", type=float, default=0.3, help="of the roughness's logarithm")
    parser.add_argument("--depth", type=float, default=0.1, help="that counts as a flood (m)")
    parser.add_argument("--end", type=float, help="in place of the case's (s)")
    options = parser.parse_args()

    case = swe.Case(options.case, {} if options.end is None else {"run.end": options.end})
    start = case.build()

    def flood(factor: float) -> NDArray[np.bool_]:
        with case.build() as stepper:
            stepper.options["threads"] = 1
            stepper.roughness = factor * stepper.roughness
            stepper.advance(case.end)
            return stepper.peak_depth > float(options.depth)

    # Members that are equally likely cover the range better than random ones.
    shares = (np.arange(options.members) + 0.5) / options.members
    factors = np.exp([options.spread * NormalDist().inv_cdf(share) for share in shares])
    count = np.zeros(start.mesh.shape)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for factor, flooded in zip(factors, pool.map(flood, factors), strict=True):
            print(f"Roughness times {factor:.2f}: {start.mesh.size[flooded].sum() / 1e6:.2f} km²")
            count += flooded

    chance = count / options.members
    start.mesh.write_field("chance.asc", chance)
    ax = swe.plot.map(start, np.where(count > 0, chance, np.nan), label="Chance", vmin=0, vmax=1)
    ax.set_title(f"Deeper than {options.depth:g} m by t = {case.end:g} s")
    pyplot.savefig("chance.png", dpi=150)


if __name__ == "__main__":
    main()
