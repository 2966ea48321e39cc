"""Runs the real floods with swe-run on two threads, and scores them against their targets."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cases import CASES, LEDGER, PER_SI_UNIT, Case, Target
from measures import Run
from table import print_table

MISSED = "MISSED"
KNOWN_MISS = "missed, as known"


def simulate(program: Path, data: Path, case: Case, outputs: Path) -> Run:
    folder = (data / case.file).parent
    case_file = case.write(folder, outputs) if case.write else data / case.file
    results = outputs / "results"
    options = ["--out", str(results), "--quiet"]
    for override in ("run.threads=2", *case.overrides):
        options += ["--set", override]
    start = time.monotonic()
    if status := subprocess.call([program, case_file, *options]):
        raise ChildProcessError(f"swe-run ended with status {status}")
    return Run(folder, results, time.monotonic() - start)


def judge(target: Target, run: Run) -> list[str]:
    value = target.measure(run) * PER_SI_UNIT[target.unit]
    verdict = "ok" if abs(value) <= target.limit else MISSED
    if verdict == MISSED and target.bound is not None and abs(value) <= target.bound:
        verdict = KNOWN_MISS
    return [target.name, f"{value:.3g} {target.unit}", f"{target.limit:g} {target.unit}", verdict]


def score(program: Path, data: Path, case: Case) -> list[list[str]]:
    print(f"Running {case.name}", flush=True)
    with tempfile.TemporaryDirectory() as outputs:
        try:
            run = simulate(program, data, case, Path(outputs))
            rows = [judge(target, run) for target in (*case.targets, LEDGER)]
        except (OSError, ValueError) as failure:
            print(f"{case.name}: {failure}", file=sys.stderr)
            return [["run", "failed", "", MISSED]]
    # A time depends on the machine and its load, so it is shown but never counts as a miss.
    pace = "ok" if run.seconds <= case.seconds else "slow"
    return [*rows, ["time", f"{run.seconds:.1f} s", f"{case.seconds:g} s", pace]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="swe-run")
    parser.add_argument("data", type=Path, help="the folder that holds a folder for each case")
    parser.add_argument("only", nargs="?", default="", help="the start of a case's name")
    parser.add_argument("--quick", action="store_true", help="leave out the cases of over 30 s")
    options = parser.parse_args()
    cases = [case for case in CASES if case.file.startswith(options.only)]
    if options.quick:
        cases = [case for case in cases if case.seconds <= 30]
    if not options.data.is_dir():
        parser.error(f"there is no folder {options.data}")
    if not cases:
        parser.error(f"no case starts with '{options.only}'")

    rows = [
        [case.name, *row] for case in cases for row in score(options.program, options.data, case)
    ]
    print_table(["Case", "Measure", "Ours", "Within", "Verdict"], rows)
    misses = sum(row[-1] == MISSED for row in rows)
    known = sum(row[-1] == KNOWN_MISS for row in rows)
    if misses or known:
        print(f"Targets missed: {misses + known}, of which known: {known}")
    else:
        print("Every target of accuracy is met")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
