"""Scores sub-grid cells against runs on the pixels themselves, and against plain coarse cells."""

import argparse
import csv
import math
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import swe
from table import print_table

Array = np.ndarray[Any, Any]
Row = tuple[str, float, float]  # a measure, its value, and the most that it may be
WET = 0.1
HOUR = 3600


@dataclass
class Result:
    bed: Array
    peak_depth: Array
    times: Array
    flow: Array
    steps: float
    seconds: float


@dataclass
class Study:
    """A terrain, and what happens on it. `flow` names the hydrograph that is kept."""

    name: str
    pixels: swe.Raster
    roughness: Any
    set_up: Callable[[swe.Stepper], None]
    end: float
    flow: str = "boundary east"
    every: float = 12
    level: Any = None

    def start(self, size: float, subgrid: bool = True) -> swe.Stepper:
        """With a `size` of zero, the cells are the pixels."""
        mesh, options = self.pixels, {"threads": 1, "gauge_every": self.every}
        if size:
            mesh = mesh.with_cell_size(size, subgrid=subgrid, roughness=self.roughness)
        else:
            options["roughness"] = self.roughness
        state = swe.State(mesh)
        if self.level is not None and size:
            state.set_pixels(level=self.level)
        elif self.level is not None:
            state.level = np.where(mesh.active, self.level, 0)
        stepper = swe.Stepper(state, **options)
        self.set_up(stepper)
        return stepper

    def run(self, size: float, subgrid: bool = True) -> Result:
        stepper = self.start(size, subgrid)
        stepper.prepare()
        before = time.process_time()
        stepper.advance(self.end)
        seconds = time.process_time() - before
        peak = stepper.sample_pixels("peak_depth") if size else stepper.peak_depth
        flow = stepper.flows[self.flow]
        means = np.abs(np.diff(flow["volume"])) / np.diff(flow["time"])
        steps = stepper.totals["steps"]
        return Result(self.pixels.bed, peak, flow["time"][1:], means, steps, seconds)

    def fine(self) -> Result:
        kept = ARGUMENTS.keep / f"{self.name}.pickle" if ARGUMENTS.keep else None
        if kept and kept.exists():
            return Result(**pickle.loads(kept.read_bytes()))
        result = self.run(0)
        if kept:
            kept.write_bytes(pickle.dumps(vars(result)))
        return result


def centres(columns: int, rows: int, size: float) -> list[Array]:
    return list(np.meshgrid((np.arange(columns) + 0.5) * size, (np.arange(rows) + 0.5) * size))


def level_rms(run: Result, fine: Result, scored: Any = True) -> float:
    both = (run.peak_depth > WET) & (fine.peak_depth > WET) & scored
    error = run.bed + run.peak_depth - fine.bed - fine.peak_depth
    return math.sqrt(np.mean(error[both] ** 2))


def missed_area(run: Result, fine: Result, scored: Any = True) -> float:
    """One less the critical success index."""
    own, true = (run.peak_depth > WET) & scored, (fine.peak_depth > WET) & scored
    return float(1 - np.sum(own & true) / np.sum(own | true))


def peak_error(run: Result, fine: Result) -> float:
    return float(run.flow.max() / fine.flow.max() - 1)


def half_peak_time(run: Result) -> float:
    half = run.flow.max() / 2
    k = int(np.argmax(run.flow >= half))
    return float(np.interp(half, run.flow[max(k - 1, 0) : k + 1], run.times[max(k - 1, 0) : k + 1]))


def cost(run: Result, fine: Result, k: int) -> Iterator[Row]:
    yield f"k = {k}: steps over the fine run's / k", run.steps * k / fine.steps, 1.15
    yield f"k = {k}: time over the fine run's (%)", 100 * run.seconds / fine.seconds, {4: 12.5, 8: 2.5}[k]


def section(r: Array) -> Array:
    return 2 * np.clip((np.abs(r) - 4) / 2, 0, 1)


def meander_on(size: float) -> Study:
    x, y = centres(round(640 / size), round(120 / size), size)
    along = np.arange(-40, 680, 0.25)
    axis = 60 - 25 * np.cos(2 * np.pi * along / 160)
    r = np.array([np.hypot(i[:, None] - along, j[0] - axis).min(axis=1) for i, j in zip(x, y, strict=True)])
    bed = 10 - 0.001 * x + section(r) + 1.5 * ((y - 60) / 60) ** 2 * np.clip((r - 4) / 2, 0, 1)

    def set_up(stepper: swe.Stepper) -> None:
        stepper.set_boundary("west", "discharge", swe.Series([0, 300, 1200, 2400], [5, 5, 60, 5]))
        stepper.set_boundary("east", "normal-depth", 0.001)

    mesh = swe.Raster(bed, dx=size)
    return Study(f"meander {size}", mesh, np.where(r < 6, 0.03, 0.05), set_up, 3000, level=10.8 - 0.001 * x)


def meander() -> Iterator[Row]:
    """The truth is a run on pixels a quarter of the size."""
    study, finest = meander_on(2.5), meander_on(0.625).fine()

    def coarsened(field: Array) -> Array:
        return np.asarray(field.reshape(48, 4, 256, 4).mean(axis=(1, 3)))

    share = coarsened(finest.peak_depth > 0)
    level = coarsened((finest.bed + finest.peak_depth) * (finest.peak_depth > 0)) / np.fmax(share, 1e-9)
    truth = replace(finest, bed=study.pixels.bed, peak_depth=np.fmax(level - study.pixels.bed, 0))
    for k in 4, 8:
        run = study.run(2.5 * k)
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, truth, abs(study.pixels.x - 320) < 240), 0.25
        yield f"k = {k}: peak outflow (%)", 100 * peak_error(run, truth), 5
        yield next(cost(run, study.fine(), k))


def malpasset_study() -> Study:
    start = swe.Case(ARGUMENTS.data / "malpasset/raster.ini").build().state
    assert isinstance(start.mesh, swe.Raster)

    def set_up(stepper: swe.Stepper) -> None:
        stepper.add_flow_line("valley", [(9160, -3000), (9160, 7000)])

    return Study("malpasset", start.mesh, 0.0333, set_up, 2500, "valley", 10, start.level)


def malpasset() -> Iterator[Row]:
    study = malpasset_study()
    fine, is_land = study.fine(), study.level <= study.pixels.bed
    for k, rms, missed in (4, 1.05, 0.08), (8, 1.4, 0.15):
        run = study.run(20 * k)
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, fine, is_land), rms
        yield f"k = {k}: 1 - CSI", missed_area(run, fine, is_land), missed
        yield f"k = {k}: peak flow (%)", 100 * peak_error(run, fine), 6
        yield f"k = {k}: time of half the peak (s)", half_peak_time(run) - half_peak_time(fine), 90
        yield from cost(run, fine, k)


def merewether_study() -> Study:
    whole = swe.Case(ARGUMENTS.data / "merewether/case.ini").build()
    at = whole.mesh.properties
    mesh = swe.Raster(whole.mesh.bed[:, :320], dx=at["dx"], west=at["west"], south=at["south"])

    def set_up(stepper: swe.Stepper) -> None:
        stepper.add_inflow("source", stepper.mesh.select("circle", [382265, 6354280, 10]))
        stepper.set_inflow("source", 19.7)
        for side in "north", "east":
            stepper.set_boundary(side, "normal-depth", 0.02)

    return Study("merewether", mesh, np.nan_to_num(whole.roughness[:, :320]), set_up, 1000)


def merewether() -> Iterator[Row]:
    study = merewether_study()
    fine = study.fine()
    for k, rms, missed in (4, 0.07, 0.07), (8, 0.12, 0.15):
        run = study.run(k * study.pixels.properties["dx"])
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, fine), rms
        yield f"k = {k}: 1 - CSI", missed_area(run, fine), missed
        yield from cost(run, fine, k)


def runoff(study: Study) -> Iterator[Row]:
    """Sub-grid cells may be a tenth further from the fine run than plain ones."""
    fine = study.fine()
    for k in 4, 8:
        size = k * max(study.pixels.properties[name] for name in ("dx", "dy"))
        runs = study.run(size), study.run(size, subgrid=False)
        peak = [100 * peak_error(run, fine) for run in runs]
        late = [100 * (half_peak_time(run) / half_peak_time(fine) - 1) for run in runs]
        yield f"k = {k}: peak outflow (%)", peak[0], abs(peak[1]) + 10
        yield f"k = {k}: time of half the peak (%)", late[0], abs(late[1]) + 10


def storm(sides: list[str], slope: float, rate: float, length: float) -> Callable[[swe.Stepper], None]:
    def set_up(stepper: swe.Stepper) -> None:
        stepper.add_boundary_rest("out") if len(sides) > 1 else None
        stepper.set_boundary(sides[0], "normal-depth", slope)
        stepper.set_rain(swe.Series([0, length, length + 1], np.array([rate, rate, 0]) / 1000 / HOUR))

    return set_up


def plane() -> Iterator[Row]:
    x, _ = centres(160, 32, 2.5)
    yield from runoff(Study("plane", swe.Raster(30 - 0.05 * x, dx=2.5), 0.03, storm(["east"], 0.05, 50, 1800), 1800))


def valley_study() -> Study:
    mesh = swe.Mesh.read(Path(__file__).parents[1] / "examples/demo/valley.asc")
    assert isinstance(mesh, swe.Raster)
    return Study("valley", mesh, 0.05, storm(["out", "all"], 0.02, 50, 2 * HOUR), 6 * HOUR, "boundary out", 120)


def valley() -> Iterator[Row]:
    yield from runoff(valley_study())


def hollows() -> Iterator[Row]:
    folder = ARGUMENTS.data / "hollows"
    with (folder / "ranges.csv").open(encoding="utf-8") as file:
        ranges = [row for row in csv.DictReader(file) if row["quantity"] == "level"]
    for size in 20, 50:
        settings = {"mesh.raster": folder / "bed_2m.tif", "mesh.cell_size": size, "run.threads": 1}
        gauges = swe.Case(folder / "case.ini", settings).run().gauges
        for row in ranges:
            level = gauges[row["point"]]["level"][-1]
            beyond = level - np.clip(level, float(row["low"]), float(row["high"]))
            yield f"{size} m: {row['point']} outside its range (m)", beyond, 0.02


STUDIES = {each.__name__: each for each in (meander, malpasset, merewether, plane, valley, hollows)}
PARSER = argparse.ArgumentParser(description=__doc__)
PARSER.add_argument("data", type=Path, help="the folder of the real cases")
PARSER.add_argument("names", nargs="*", help=f"some of: {', '.join(STUDIES)}")
PARSER.add_argument("--keep", type=Path, help="a folder in which fine runs are kept for next time")
ARGUMENTS = PARSER.parse_args()


def main() -> int:
    rows = [
        [name, measure, f"{value:.3g}", f"{most:.3g}", "ok" if abs(value) <= most else "MISSED"]
        for name in ARGUMENTS.names or STUDIES
        for measure, value, most in STUDIES[name]()
    ]
    print_table(["case", "measure", "value", "limit", ""], rows)
    return any(row[-1] != "ok" for row in rows)


if __name__ == "__main__":
    sys.exit(main())
