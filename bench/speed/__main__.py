"""Times libswe with the default preset, in turn with its peers, and sets ratios beside targets.

Every time is the wall time of the stepping alone, on one thread unless it says otherwise. A rate
is cells times steps in a second. The targets are for the usual size.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from table import print_table

from speed.entrants import Bench
from speed.parts import PARTS
from speed.timing import Figure


def read_options() -> argparse.Namespace:
    shared = Path(__file__).parents[3] / "shared"
    parser = argparse.ArgumentParser(
        prog="./run bench speed",
        description=__doc__,
        epilog="parts:\n" + "\n".join(f"  {name:10} {run.__doc__}" for name, run in PARTS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all, if none is named")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--size", type=int, default=512, help="cells along each side (512)")
    parser.add_argument("--runs", type=int, default=5, help="rounds (5); slow parts take half")
    for name, path in (("yardstick", "peers/yardstick.c"), ("data", "data")):
        parser.add_argument(f"--{name}", type=Path, default=shared / path, help=f"../shared/{path}")
    options = parser.parse_intermixed_args()
    if unknown := [name for name in options.parts if name not in PARTS]:
        parser.error(f"there is no part '{unknown[0]}'; choose from {', '.join(PARTS)}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if options.size < 8 or options.size % 2:
        parser.error("--size must be even, and at least 8")
    return options


def main() -> None:
    options = read_options()
    figures: list[Figure] = []
    with tempfile.TemporaryDirectory() as tmp:
        bench = Bench(
            options.build, options.yardstick, options.data, options.size, options.runs, Path(tmp)
        )
        try:
            for name in options.parts or PARTS:
                print(f"\n{name}: {PARTS[name].__doc__}", flush=True)
                figures += PARTS[name](bench)
        except (OSError, subprocess.CalledProcessError) as failure:
            sys.exit(f"speed: {failure}")
        finally:
            if figures:
                print("\nRatios are taken within each round. A spread is a range over its median.")
                rows = [figure.row() for figure in figures]
                print_table(["Figure", "Median", "Range", "Target", "Verdict"], rows)


if __name__ == "__main__":
    main()
