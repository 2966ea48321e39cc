"""Programs that take turns to run, and the figures that follow from their times."""

import json
import os
import statistics
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from table import print_table

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


@dataclass
class Entrant:
    """A command whose last line of output is JSON, and what each of its runs has printed.

    Several `copies` run at once, and their time is the mean of theirs.
    """

    name: str
    command: Sequence[str | Path]
    copies: int = 1
    results: list[dict[str, Any]] = field(default_factory=list)

    def run(self) -> None:
        processes = [
            subprocess.Popen(self.command, stdout=subprocess.PIPE, env=os.environ | ONE_THREAD)
            for _ in range(self.copies)
        ]
        outputs = [process.communicate()[0] for process in processes]
        if any(process.returncode for process in processes):
            raise ChildProcessError(f"this failed: {' '.join(map(str, self.command))}")
        results = [json.loads(output.splitlines()[-1]) for output in outputs]
        if self.copies > 1:
            results[0]["seconds"] = statistics.fmean(result["seconds"] for result in results)
        self.results.append(results[0])

    def each(self, key: str) -> list[float]:
        return [result[key] for result in self.results]

    @property
    def seconds(self) -> list[float]:
        return self.each("seconds")

    @property
    def rates(self) -> list[float]:
        """Cell updates a second, of all the copies together."""
        return [self.copies * r["cells"] * r["steps"] / r["seconds"] for r in self.results]

    def row(self) -> list[str]:
        median = statistics.median(self.seconds)
        return [
            self.name,
            f"{self.results[0]['cells']:,}",
            f"{self.results[0]['steps']:,}",
            f"{median:.3f}",
            f"{(max(self.seconds) - min(self.seconds)) / median:.0%}",
            f"{statistics.median(self.rates) / 1e6:.1f}",
        ]


def take_turns(entrants: Iterable[Entrant | None], rounds: int) -> None:
    """Taking turns shares any drift of the machine's speed among all that are present."""
    present = [entrant for entrant in entrants if entrant]
    for _ in range(rounds):
        for entrant in present:
            entrant.run()
    print_table(
        ["Run", "Cells", "Steps", f"Seconds, median of {rounds}", "Spread", "M updates/s"],
        [entrant.row() for entrant in present],
    )


def ratios(above: Sequence[float], below: Sequence[float]) -> list[float]:
    """One for each round."""
    return [a / b for a, b in zip(above, below, strict=True)]


@dataclass
class Figure:
    """A value from each round, and the bound on their median if there is a target."""

    name: str
    values: Sequence[float]
    at_least: float | None = None
    at_most: float | None = None

    def row(self) -> list[str]:
        median = statistics.median(self.values)
        low, high = min(self.values), max(self.values)
        row = [self.name, f"{median:.3g}", f"{low:.3g} to {high:.3g}" if low < high else ""]
        if self.at_least is not None:
            return [*row, f"≥ {self.at_least:g}", "ok" if median >= self.at_least else "MISSED"]
        if self.at_most is not None:
            return [*row, f"≤ {self.at_most:g}", "ok" if median <= self.at_most else "MISSED"]
        return [*row, "", ""]
