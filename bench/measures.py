"""How far a run of swe-run is from what was measured in the field or the laboratory."""

import csv
import json
import math
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean

Row = dict[str, str]


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass
class Run:
    """A finished run: the folder of its case and measurements, and that of its outputs."""

    data: Path
    outputs: Path
    seconds: float

    @cached_property
    def cells(self) -> list[Row]:
        return read_rows(self.outputs / "final.csv")


Measure = Callable[[Run], float]


def nearest(cells: Sequence[Row], place: Row) -> Row:
    """A place along a river has a chainage, and any other has x and y."""
    x, y = (place["chainage"], "0") if "chainage" in place else (place["x"], place["y"])
    if not cells:
        raise ValueError(f"no water came to score at ({x}, {y})")
    point = float(x), float(y)
    return min(cells, key=lambda cell: math.dist((float(cell["x"]), float(cell["y"])), point))


def level_rms(run: Run, survey: str, column: str, depth: str, wetter_than: float) -> float:
    """The RMS error at surveyed marks. Each takes the nearest cell that is wet, since some lie
    below the model's bed."""
    wet = [cell for cell in run.cells if float(cell[depth]) > wetter_than]

    def error(mark: Row) -> float:
        cell = nearest(wet, mark)
        return float(cell["bed"]) + float(cell[depth]) - float(mark[column])

    marks = [mark for mark in read_rows(run.data / survey) if mark[column]]
    return math.sqrt(fmean(error(mark) ** 2 for mark in marks))


def peak_level_rms(survey: str, wetter_than: float, column: str = "level") -> Measure:
    """The RMS error of the highest levels."""
    return lambda run: level_rms(run, survey, column, "peak_depth", wetter_than)


def final_level_rms(survey: str, wetter_than: float) -> Measure:
    """The RMS error of the levels at the end."""
    return lambda run: level_rms(run, survey, "level", "depth", wetter_than)


def outflow_error(inflow: float) -> Measure:
    """The relative error of the discharge in a river's last cell, once the flow is steady."""
    return lambda run: float(run.cells[-1]["discharge"]) / inflow - 1


def travel_time_error(arrivals: str, start: str, end: str) -> Measure:
    """The relative error of the flood's time between two places."""

    def measure(run: Run) -> float:
        places = {place["name"]: place for place in read_rows(run.data / arrivals)}
        reached = [cell for cell in run.cells if cell["arrival"]]
        first, last = nearest(reached, places[start]), nearest(reached, places[end])
        ours = float(last["arrival"]) - float(first["arrival"])
        return ours / (float(places[end]["arrival"]) - float(places[start]["arrival"])) - 1

    return measure


def paired_levels(run: Run, record: str, gauge: str) -> tuple[list[float], list[float]]:
    """Our levels at a gauge, and the measured ones at the same times."""

    def microseconds(row: Row) -> int:
        return round(float(row["time"]) * 1e6)

    measured = {microseconds(row): float(row[gauge]) for row in read_rows(run.data / record)}
    ours = [row for row in read_rows(run.outputs / "gauges.csv") if row["name"] == gauge]
    return [float(row["level"]) for row in ours], [measured[microseconds(row)] for row in ours]


def gauge_mean_error(record: str, gauge: str) -> Measure:
    """The mean absolute error of a gauge's level."""

    def measure(run: Run) -> float:
        ours, measured = paired_levels(run, record, gauge)
        return fmean(abs(a - b) for a, b in zip(ours, measured, strict=True))

    return measure


def gauge_peak_error(record: str, gauge: str) -> Measure:
    """The relative error of a gauge's highest level."""

    def measure(run: Run) -> float:
        ours, measured = paired_levels(run, record, gauge)
        return max(ours) / max(measured) - 1

    return measure


def level_history_errors(run: Run, record: str, start: float, end: float) -> list[float]:
    """The errors of all the gauges' levels, between two times."""
    theirs = {round(float(row["time"])): row for row in read_rows(run.data / record)}
    return [
        float(row["level"]) - float(theirs[round(float(row["time"]))][row["name"]])
        for row in read_rows(run.outputs / "gauges.csv")
        if start <= float(row["time"]) <= end
    ]


def level_history_rms(record: str, start: float, end: float) -> Measure:
    return lambda run: math.sqrt(fmean(e**2 for e in level_history_errors(run, record, start, end)))


def level_history_worst(record: str, start: float, end: float) -> Measure:
    return lambda run: max(map(abs, level_history_errors(run, record, start, end)))


def outside_ranges(table: str) -> Measure:
    """The furthest that a gauge's last level lies outside its range."""

    def measure(run: Run) -> float:
        last = {row["name"]: float(row["level"]) for row in read_rows(run.outputs / "gauges.csv")}
        return max(
            max(0, float(row["low"]) - last[row["point"]], last[row["point"]] - float(row["high"]))
            for row in read_rows(run.data / table)
            if row["quantity"] == "level"
        )

    return measure


def read_raster(path: Path) -> dict[tuple[float, float], float]:
    """The values above -9999 by the places of their pixels, as GDAL's own program reads them."""
    command = ["gdal_translate", "-q", "-of", "XYZ", str(path), "/vsistdout/"]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    pixels = ([float(word) for word in line.split()] for line in lines)
    return {(x, y): value for x, y, value in pixels if value > -9999}


def flooded_levels(run: Run, levels: Path, terrain: str) -> dict[tuple[float, float], float]:
    """The peak levels that stand over 1 mm above the terrain."""
    bed = read_raster(run.data / terrain)
    peaks = read_raster(levels)
    return {at: level for at, level in peaks.items() if level > bed.get(at, math.inf) + 1e-3}


def peak_level_difference(theirs: str, terrain: str) -> Measure:
    """The RMS difference from another model's peak levels, where both flood."""

    def measure(run: Run) -> float:
        ours = flooded_levels(run, run.outputs / "peak_level.tif", terrain)
        other = flooded_levels(run, run.data / theirs, terrain)
        return math.sqrt(fmean((ours[at] - other[at]) ** 2 for at in ours.keys() & other.keys()))

    return measure


def flooded_by_one(theirs: str, terrain: str) -> Measure:
    """Of the cells that we or another model flood, the share that only one does."""

    def measure(run: Run) -> float:
        ours = flooded_levels(run, run.outputs / "peak_level.tif", terrain).keys()
        other = flooded_levels(run, run.data / theirs, terrain).keys()
        return len(ours ^ other) / len(ours | other)

    return measure


def ledger_error(run: Run) -> float:
    """The water that is not accounted for, as a part of all that there ever was."""
    summary = json.loads((run.outputs / "summary.json").read_text(encoding="utf-8"))
    return float(summary["volume_error"] / (summary["volume_start"] + summary["volume_in"]))
