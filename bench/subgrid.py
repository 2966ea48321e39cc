"""Scores sub-grid cells of k by k pixels against exact flows, against runs on the pixels
themselves, and against plain coarse cells."""

import argparse
import csv
import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import subgrid_studies as studies
from subgrid_studies import Array, Result, Study
from table import print_table

import swe

Rows = Iterator[tuple[str, float, float]]  # a measure, its value, and the most that it may be
Folders = argparse.Namespace
WET = 0.1


def level_rms(run: Result, fine: Result, scored: Any = True, wet: float = WET) -> float:
    both = (run.peak_depth > wet) & (fine.peak_depth > wet) & scored
    return math.sqrt(np.mean((run.peak_depth - fine.peak_depth)[both] ** 2))


def missed_area(run: Result, fine: Result, scored: Any = True, wet: float = WET) -> float:
    """One less the critical success index."""
    own, true = (run.peak_depth > wet) & scored, (fine.peak_depth > wet) & scored
    return float(1 - np.sum(own & true) / np.sum(own | true))


def peak_error(run: Result, fine: Result) -> float:
    return float(100 * (run.flow.max() / fine.flow.max() - 1))


def half_peak_time(run: Result) -> float:
    half = run.flow.max() / 2
    k = int(np.argmax(run.flow >= half))
    around = slice(max(k - 1, 0), k + 1)
    return float(np.interp(half, run.flow[around], run.times[around]))


def steps(run: Result, fine: Result, k: int) -> Rows:
    yield f"k = {k}: k times the steps, over the pixels'", run.steps * k / fine.steps, 1.15


def cost(run: Result, fine: Result, k: int) -> Rows:
    yield f"k = {k}: share of the volume that is lost", run.imbalance, 1e-10
    yield from steps(run, fine, k)
    share = 100 * run.seconds / fine.seconds
    yield f"k = {k}: CPU time, of the pixels' (%)", share, {4: 100 / 8, 8: 100 / 40}[k]


def rest(folders: Folders) -> Rows:
    pixels, roughness = studies.merewether_ground(folders.data)
    study = studies.study_of("rest", pixels, roughness, lambda _: None, 22, end=60)
    for k in 2, 4, 8:
        stepper = study.start(k)
        stepper.advance(study.end)
        yield f"k = {k}: greatest speed (m/s)", np.nanmax(stepper.state.speed), 1e-10


def settle(study: Study, level: Array, k: float) -> tuple[float, float]:
    """The mean error of a channel's level, and the greatest change in any of its last steps."""
    stepper, jump = study.start(k), 0.0
    stepper.advance(study.end - 240)
    while stepper.time < study.end:
        before = np.array(stepper.state.depth)
        stepper.step(study.end)
        jump = max(jump, np.abs(stepper.state.depth - before)[before > WET].max())
    scored = (abs(study.pixels.x - 350) < 150) & (level - study.pixels.bed > WET)
    return float(np.mean((study.pixels.bed + stepper.sample_pixels("depth") - level)[scored])), jump


def channel(folders: Folders) -> Rows:
    """The depths and their changes are the worst of six angles to the grid."""
    for name, depth, most in ("in bank", 1.5, 10), ("overbank", 2.5, 6):
        angles = [studies.channel(degrees, depth) for degrees in (0, 10, 20, 30, 37, 45)]
        for k in 4, 8, 16:
            errors, jumps = zip(*(settle(*each, k) for each in angles), strict=True)
            yield f"k = {k}: depth {name} (%)", 100 * max(errors, key=abs) / depth, most
            if k > 4:
                yield f"k = {k}: change of level in a step (m)", max(jumps), 0.01
    study, _ = studies.channel(30, 1.5)
    fine = study.fine(folders.keep)
    for k in 4, 8, 16:
        yield from steps(study.run(k), fine, k)


def meander(folders: Folders) -> Rows:
    """The truth is a run on pixels a quarter of the size."""
    study, finest = studies.meander(2.5), studies.meander(0.625).fine(folders.keep)

    def coarsened(field: Array) -> Array:
        return np.asarray(field.reshape(48, 4, 256, 4).sum(axis=(1, 3)))

    is_wet = finest.peak_depth > 0
    level = coarsened((finest.bed + finest.peak_depth) * is_wet) / np.fmax(coarsened(is_wet), 1)
    truth = replace(finest, peak_depth=np.fmax(level - study.pixels.bed, 0))
    fine, scored = study.fine(folders.keep), abs(study.pixels.x - 320) < 240
    for k in 4, 8:
        run = study.run(k)
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, truth, scored), 0.25
        yield f"k = {k}: peak outflow (%)", peak_error(run, truth), 5
        yield from steps(run, fine, k)


def bore(folders: Folders) -> Rows:
    study = studies.bore()
    fine = study.fine(folders.keep)
    for k in 2, 4, 8:
        own, plain = (np.std(study.run(k, each).depth - fine.depth) for each in (True, False))
        yield f"k = {k}: RMS of level, over plain cells'", own / plain, 1.1


def malpasset(folders: Folders) -> Rows:
    study, is_land = studies.malpasset(folders.data)
    fine = study.fine(folders.keep)
    for k, rms, missed in (4, 1.05, 0.08), (8, 1.4, 0.15):
        run = study.run(k)
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, fine, is_land), rms
        yield f"k = {k}: 1 - CSI", missed_area(run, fine, is_land), missed
        yield f"k = {k}: peak flow (%)", peak_error(run, fine), 6
        yield f"k = {k}: time of half the peak (s)", half_peak_time(run) - half_peak_time(fine), 90
        yield from cost(run, fine, k)


def merewether(folders: Folders) -> Rows:
    study = studies.merewether(folders.data)
    fine = study.fine(folders.keep)
    for k, rms, missed in (4, 0.07, 0.07), (8, 0.12, 0.15):
        run = study.run(k)
        yield f"k = {k}: RMS of peak level (m)", level_rms(run, fine), rms
        yield f"k = {k}: 1 - CSI", missed_area(run, fine), missed
        yield from cost(run, fine, k)


def against_plain(study: Study, folders: Folders, wet: float) -> Rows:
    """The limits are the plain cells' errors."""
    fine = study.fine(folders.keep)
    for k in 2.5, 4, 8:
        runs = study.run(k), study.run(k, subgrid=False)
        for name, measure in ("RMS of peak level (m)", level_rms), ("1 - CSI", missed_area):
            own, plain = (measure(run, fine, wet=wet) for run in runs)
            yield f"k = {k}: {name}", own, plain


def floodplain(folders: Folders) -> Rows:
    return against_plain(studies.floodplain(folders.data), folders, WET)


def monai(folders: Folders) -> Rows:
    return against_plain(studies.monai(folders.data), folders, 0.001)


def runoff(study: Study, folders: Folders) -> Rows:
    """Sub-grid cells may be a tenth further from the fine run than plain ones."""
    fine = study.fine(folders.keep)
    for k in 4, 8:
        runs = study.run(k), study.run(k, subgrid=False)
        peak = [peak_error(run, fine) for run in runs]
        late = [100 * (half_peak_time(run) / half_peak_time(fine) - 1) for run in runs]
        yield f"k = {k}: peak outflow (%)", peak[0], abs(peak[1]) + 10
        yield f"k = {k}: time of half the peak (%)", late[0], abs(late[1]) + 10


def rain_on_plane(folders: Folders) -> Rows:
    study = studies.rain_on_plane(0.05, 0)
    yield from runoff(study, folders)
    rain = 0.05 / studies.HOUR * 400 * 80
    for k in 2, 4, 8:
        excess = max(0, study.run(k).flow.max() / rain - 1)
        yield f"k = {k}: outflow above the rain (%)", 100 * excess, 5


def rain_on_oblique_plane(folders: Folders) -> Rows:
    return runoff(studies.rain_on_plane(0.05, 30), folders)


def rain_on_gentle_plane(folders: Folders) -> Rows:
    return runoff(studies.rain_on_plane(0.003, 0), folders)


def rain_on_valley(folders: Folders) -> Rows:
    return runoff(studies.rain_on_valley(), folders)


def rain_on_merewether(folders: Folders) -> Rows:
    return runoff(studies.rain_on_merewether(folders.data), folders)


def hollows(folders: Folders) -> Rows:
    folder = folders.data / "hollows"
    with (folder / "ranges.csv").open(encoding="utf-8") as file:
        ranges = [row for row in csv.DictReader(file) if row["quantity"] == "level"]
    for size in 20, 50:
        settings = {"mesh.raster": folder / "bed_2m.tif", "mesh.cell_size": size, "run.threads": 1}
        gauges = swe.Case(folder / "case.ini", settings).run().gauges
        beyond = [
            level - np.clip(level, float(row["low"]), float(row["high"]))
            for row in ranges
            for level in gauges[row["point"]]["level"][-1:]
        ]
        yield f"{size} m: final levels outside other models' range (m)", max(beyond, key=abs), 0.02


FLOODS = rest, channel, meander, bore, malpasset, merewether, floodplain, monai, hollows
STORMS = rain_on_plane, rain_on_oblique_plane, rain_on_gentle_plane
REAL_STORMS = rain_on_valley, rain_on_merewether
CASES: dict[str, Callable[[Folders], Rows]] = {
    each.__name__.replace("_", "-"): each for each in (*FLOODS, *STORMS, *REAL_STORMS)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the real cases")
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(CASES)}")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the runs on the pixels")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.names if name not in CASES]:
        parser.error(f"there is no case '{unknown[0]}'")
    rows = [
        [name, measure, f"{value:.3g}", f"{most:.3g}", "ok" if abs(value) <= most else "MISSED"]
        for name in arguments.names or CASES
        for measure, value, most in CASES[name](arguments)
    ]
    print_table(["case", "measure", "value", "limit", ""], rows)
    return any(row[-1] != "ok" for row in rows)


if __name__ == "__main__":
    sys.exit(main())
