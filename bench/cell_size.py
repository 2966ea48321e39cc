"""Draws error against run time on real floods, for sub-grid cells and for plain ones."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import subgrid_studies as studies
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from subgrid import level_rms, missed_area
from subgrid_studies import Result, Study
from table import print_table

PIXELS_IN_CELL = 2, 3, 4, 6, 8, 12
KINDS = {"Sub-grid cells": True, "Plain cells": False}


@dataclass
class Score:
    size: float
    seconds: float
    rms: float
    missed: float  # (%)


def score(study: Study, k: int, subgrid: bool, fine: Result, scored: Any) -> Score:
    run, size = study.run(k, subgrid), k * study.pixels.properties["dx"]
    errors = level_rms(run, fine, scored), 100 * missed_area(run, fine, scored)
    return Score(size, run.seconds, *errors)


def draw(axes: Axes, measure: str, scores: dict[str, list[Score]], fine: Result) -> None:
    for kind, row in scores.items():
        points = [(each.seconds, getattr(each, measure)) for each in row]
        (line,) = axes.loglog(*zip(*points, strict=True), "o-", markersize=4, label=kind)
        offset, side = ((-3, -9), "right") if KINDS[kind] else ((3, 4), "left")
        style: dict[str, Any] = {"fontsize": 7, "ha": side, "color": line.get_color()}
        for each, point in zip(row, points, strict=True):
            axes.annotate(f"{each.size:.3g} m", point, offset, textcoords="offset points", **style)
    axes.axvline(fine.seconds, color="grey", linestyle=":", label="The run on the pixels")
    axes.margins(0.1)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path, help="the PNG to write")
    parser.add_argument("data", type=Path, help="the folder of the real cases")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the runs on the pixels")
    arguments = parser.parse_args()
    cases = [
        (studies.merewether(arguments.data), True),
        (studies.floodplain(arguments.data), True),
        studies.malpasset(arguments.data),
    ]
    picture, rows = Figure(figsize=(10, 6), layout="constrained"), []
    charts = picture.subplots(2, len(cases), sharex="col", squeeze=False)
    for (study, scored), (upper, lower) in zip(cases, charts.T, strict=True):
        fine, name = study.fine(arguments.keep), study.name.capitalize()
        scores = {
            kind: [score(study, k, subgrid, fine, scored) for k in PIXELS_IN_CELL]
            for kind, subgrid in KINDS.items()
        }
        draw(upper, "rms", scores, fine)
        draw(lower, "missed", scores, fine)
        upper.set_title(f"{name}, on pixels of {study.pixels.properties['dx']:.3g} m")
        lower.set_xlabel("CPU time of the steps (s)")
        for k, own, plain in zip(PIXELS_IN_CELL, *scores.values(), strict=True):
            rows.append(
                [
                    f"{name}, {own.size:.3g} m",
                    str(k),
                    f"{fine.seconds / own.seconds:.1f} ({fine.seconds / plain.seconds:.0f})",
                    f"{own.rms:.3f} ({plain.rms:.3f})",
                    f"{own.missed:.0f} ({plain.missed:.0f})",
                ]
            )
    charts[0, 0].set_ylabel("RMS error of peak level (m)")
    charts[1, 0].set_ylabel("Error of flooded area (%)")
    picture.legend(*charts[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    picture.savefig(arguments.picture)
    heading = ["Case and cell size", "Pixels across", "Speed-up", "Level (m)", "Area (%)"]
    print_table(heading, rows)
    print(f"Plain cells are in brackets. The picture is {arguments.picture}")


if __name__ == "__main__":
    main()
