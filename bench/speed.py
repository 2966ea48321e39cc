"""Times the speed cases, in turn with the yardstick, and compares their cell updates a second."""

import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from table import print_table

CASES = ("dam-break", "moving", "moving-manning", "moving-unfused", "moving-host-flux")
YARDSTICK_FLAGS = ("-O3", "-mavx2", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math")


@dataclass
class Entrant:
    """A command that prints one timed run as JSON, and what its runs have shown."""

    solver: str
    case: str
    command: list[str]
    seconds: list[float] = field(default_factory=list)
    result: dict[str, float] = field(default_factory=dict)

    def run(self) -> None:
        self.result = json.loads(subprocess.check_output(self.command))
        self.seconds.append(self.result["seconds"])

    def rate(self) -> float:
        return self.result["cells"] * self.result["steps"] / statistics.median(self.seconds)

    def row(self, yardstick: "Entrant | None") -> list[str]:
        median = statistics.median(self.seconds)
        return [
            self.solver,
            self.case,
            f"{self.result['steps']:.0f}",
            f"{median:.3f}",
            f"{(max(self.seconds) - min(self.seconds)) / median:.0%}",
            f"{self.rate() / 1e6:.1f}",
            f"{self.rate() / yardstick.rate():.2f}" if yardstick else "",
            f"{self.result['depth_at_14m']:.3f}" if self.case == "dam-break" else "",
        ]


def instruction_set(program: str, asked: str) -> str | None:
    """The set that the library uses when asked for this one, or None if it refuses."""
    trial = subprocess.run([program, "dam-break", "16", "1", asked], capture_output=True)
    return str(json.loads(trial.stdout)["isa"]) if trial.returncode == 0 else None


def our_entrants(program: str, size: int, threads: int, has_avx2: bool) -> list[Entrant]:
    names = {"avx2": "libswe avx2"} if has_avx2 else {}
    names["auto"] = f"libswe auto ({instruction_set(program, 'auto')})"
    return [
        Entrant(name, case, [program, case, str(size), str(threads), isa])
        for isa, name in names.items()
        for case in CASES
    ]


def build_yardstick(source: Path, folder: Path, size: int) -> Entrant:
    program = str(folder / "yardstick")
    compiler = shlex.split(os.environ.get("CC", "cc"))
    subprocess.check_call([*compiler, *YARDSTICK_FLAGS, source, "-lm", "-o", program])
    return Entrant("yardstick avx2", "dam-break", [program, str(size)])


def print_host_ratios(entrants: list[Entrant]) -> None:
    unfused = {e.solver: e.rate() for e in entrants if e.case == "moving-unfused"}
    for entrant in entrants:
        if entrant.case == "moving-host-flux":
            ratio = entrant.rate() / unfused[entrant.solver]
            print(f"{entrant.solver}: a host's flux over the unfused one, {ratio:.2f} (target 0.8)")


def compare(options: argparse.Namespace, scratch: Path) -> None:
    has_avx2 = instruction_set(options.program, "avx2") == "avx2"
    entrants = our_entrants(options.program, options.size, options.threads, has_avx2)
    source = options.peers / "yardstick.c"
    yardstick = None
    if not has_avx2:
        print("Skipped avx2 and the yardstick: this processor lacks AVX2")
    elif not source.is_file():
        print(f"Skipped the yardstick: there is no {source}")
    else:
        yardstick = build_yardstick(source, scratch, options.size)
        entrants.insert(0, yardstick)

    print(f"{options.size}² cells, {options.threads} thread(s), medians of {options.runs} runs")
    # Taking turns shares any drift of the machine's speed among all.
    for _ in range(options.runs):
        for entrant in entrants:
            entrant.run()
    print_table(
        ["Solver", "Case", "Steps", "Seconds", "Spread", "M updates/s", "Ratio", "Depth at 14 m"],
        [entrant.row(yardstick) for entrant in entrants],
    )
    print("Spread is the slowest run less the fastest. Ratio is of updates/s to the yardstick's,")
    print("which has one thread; the target is 0.8 for 'moving'. The right depth is 3.20 m.")
    print_host_ratios(entrants)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the program built from speed.c")
    parser.add_argument("peers", type=Path, help="the folder of yardstick.c")
    parser.add_argument("--size", type=int, default=512, help="cells along each side")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            compare(options, Path(scratch))
        except subprocess.CalledProcessError as failure:
            sys.exit(str(failure))


if __name__ == "__main__":
    main()
