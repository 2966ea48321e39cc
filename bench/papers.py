"""Runs a program's cases, prints our figures beside the papers' and the targets, and draws them."""

import argparse
import math
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from charts import draw
from table import print_table


@dataclass(frozen=True)
class Figure:
    measure: str
    method: str
    ours: str
    paper: str
    target: str
    is_met: bool


def read_figure(measure: str, method: str, *numbers: str) -> Figure:
    ours, paper, least, most, is_met = map(float, numbers)
    digits = 3
    if math.isfinite(least) and math.isfinite(most):
        middle, margin = (least + most) / 2, (most - least) / 2
        target = f"{middle:g} ± {margin:.3g}"
        digits = 5 if middle else 2
    elif math.isfinite(least):
        target = f"≥ {least:g}"
    else:
        target = f"≤ {most:g}" if math.isfinite(most) else ""
    shown = f"{ours:.0f}" if 999.5 <= abs(ours) < 1e7 and digits < 5 else f"{ours:.{digits}g}"
    theirs = "" if math.isnan(paper) else f"{paper:g}"
    return Figure(measure, method, shown, theirs, target, bool(is_met))


def listed(texts: Iterable[str]) -> str:
    """One text for each method, or just one if all agree."""
    given = list(texts)
    if len(set(given)) == 1:
        return given[0]
    return ", ".join(text or "none" for text in given)


def verdict(row: list[Figure]) -> str:
    if missed := [figure.method for figure in row if not figure.is_met]:
        return "MISSED: " + "; ".join(missed)
    return "ok" if any(figure.target for figure in row) else ""


def print_figures(figures: list[Figure]) -> None:
    methods = list(dict.fromkeys(figure.method for figure in figures))
    rows = []
    for measure in dict.fromkeys(figure.measure for figure in figures):
        row = [figure for figure in figures if figure.measure == measure]
        ours = {figure.method: figure.ours for figure in row}
        cells = [ours.get(method, "") for method in methods]
        theirs, target = listed(f.paper for f in row), listed(f.target for f in row)
        rows.append([measure, *cells, theirs, target, verdict(row)])
    columns = zip(["Measure", *methods, "Paper", "Target", "Verdict"], *rows, strict=True)
    heading, *body = zip(*(column for column in columns if any(column[1:])), strict=True)
    print_table(heading, body)


def records(*command: str | Path) -> list[list[str]]:
    output = subprocess.check_output(command, encoding="utf-8")
    return [line.split("\t") for line in output.splitlines()]


def count_misses(program: Path, name: str, title: str, folder: Path) -> int:
    print(f"\n### {title}\n", flush=True)
    picture = folder / f"{name}.png"
    picture.unlink(missing_ok=True)
    try:
        found = records(program, name)
    except subprocess.CalledProcessError:
        print("MISSED: the case did not finish")
        return 1
    figures = [read_figure(*fields) for kind, *fields in found if kind == "figure"]
    print_figures(figures)
    if drawings := [record for record in found if record[0] != "figure"]:
        draw(title, drawings, picture)
    return sum(not figure.is_met for figure in figures)


def main() -> int:
    parser = argparse.ArgumentParser(usage="./run bench papers [NAME]", description=__doc__)
    parser.add_argument("program", type=Path, help="the program that holds the cases")
    parser.add_argument("folder", type=Path, help="where the charts go")
    parser.add_argument("only", nargs="?", default="", help="a paper, or the start of a case")
    options = parser.parse_args()
    titles = dict(records(options.program))
    names = [name for name in titles if name.startswith(options.only.lower())]
    if not names:
        parser.error(f"no case starts with '{options.only}'. They are: {', '.join(titles)}")

    options.folder.mkdir(parents=True, exist_ok=True)
    misses = sum(count_misses(options.program, n, titles[n], options.folder) for n in names)
    print(f"\nThe charts are in {options.folder}")
    print(f"Targets missed: {misses}" if misses else "Every target is met")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
