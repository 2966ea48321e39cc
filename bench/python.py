"""Times case files from Python, in turn with swe-run, on one thread.

C's time is that of its stepping alone, and Python's is that of the whole call.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from table import print_table

import swe

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
DEMO, RIVER = EXAMPLES / "demo" / "dam-break.ini", EXAMPLES / "river" / "flood.ini"
Drive = Callable[[swe.Stepper, float], None]


def with_progress(stepper: swe.Stepper, end: float) -> None:
    stepper.advance(end, lambda progress: None)


def step_by_step(stepper: swe.Stepper, end: float) -> None:
    while stepper.time < end:
        stepper.step(end)


@dataclass(frozen=True)
class Trial:
    title: str
    path: Path
    end: float
    drive: Drive = swe.Stepper.advance
    c_seconds: list[float] = field(default_factory=list, init=False)
    python_seconds: list[float] = field(default_factory=list, init=False)
    overheads: list[float] = field(default_factory=list, init=False)

    def run(self, swe_run: str, folder: Path) -> None:
        overrides = {"run.end": self.end, "run.threads": 1}
        settings = [
            part for key, value in overrides.items() for part in ("--set", f"{key}={value}")
        ]
        subprocess.check_call([swe_run, self.path, "--out", folder, "--quiet", *settings])
        self.c_seconds.append(json.loads((folder / "summary.json").read_bytes())["seconds"])

        stepper = swe.Case(self.path, overrides).build()
        stepper.prepare()
        start = time.perf_counter()
        self.drive(stepper, self.end)
        self.python_seconds.append(time.perf_counter() - start)
        self.overheads.append(self.python_seconds[-1] / stepper.totals["seconds"] - 1)

    def row(self) -> list[str]:
        c, python = min(self.c_seconds), min(self.python_seconds)
        overhead = sorted(self.overheads)[len(self.overheads) // 2]
        return [self.title, f"{c:.3f}", f"{python:.3f}", f"{python / c:.3f}", f"{overhead:.2%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("swe_run")
    parser.add_argument("--runs", type=int, default=9)
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    river = Trial("River, 100 cells", RIVER, 86400)
    trials = [
        Trial("Demo, 64,288 cells", DEMO, 1200),
        river,
        replace(river, title="River, told of each step", drive=with_progress),
        replace(river, title="River, by a loop of step()", drive=step_by_step),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for trial in trials * options.runs:
            trial.run(options.swe_run, Path(folder))
    print_table(["Case", "C (s)", "Python (s)", "Ratio", "Overhead"], [t.row() for t in trials])
    print(
        f"Times are the least of {options.runs} runs; the target for the first two ratios is 1.03."
    )
    print("Overhead is the time outside the library's steps over that within them, in one run.")


if __name__ == "__main__":
    main()
