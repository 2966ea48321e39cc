"""The terrains and floods on which sub-grid cells are scored."""

import math
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import swe

Array = np.ndarray[Any, Any]
SetUp = Callable[[swe.Stepper], None]
HOUR = 3600


@dataclass
class Result:
    bed: Array
    depth: Array
    peak_depth: Array
    times: Array
    flow: Array  # the mean since the time before
    steps: float
    seconds: float
    imbalance: float  # of the ledger, over all the water


@dataclass
class Study:
    """`flow` names the hydrograph that is kept. `build` takes a cell size, which is zero for the
    pixels themselves, and whether the cells are sub-grid ones."""

    name: str
    pixels: swe.Raster
    build: Callable[[float, bool], swe.Stepper]
    end: float
    flow: str | None = "boundary east"
    every: float = 12

    def start(self, k: float, subgrid: bool = True) -> swe.Stepper:
        """On cells of k pixels, or on the pixels themselves if it is zero."""
        size = k * max(self.pixels.properties[name] for name in ("dx", "dy"))
        stepper = self.build(size, subgrid)
        stepper.options["threads"] = 1
        stepper.options["gauge_every"] = self.every
        stepper.options["record_flows"] = 1
        stepper.prepare()
        return stepper

    def run(self, k: float, subgrid: bool = True) -> Result:
        stepper = self.start(k, subgrid)
        before = time.process_time()
        stepper.advance(self.end)
        seconds = time.process_time() - before
        if k:
            depth, peak = stepper.sample_pixels("depth"), stepper.sample_pixels("peak_depth")
        else:
            depth, peak = np.array(stepper.state.depth), np.array(stepper.peak_depth)
        times = means = np.zeros(0)
        if self.flow:
            flow = stepper.flows[self.flow]
            times, means = flow["time"][1:], np.abs(np.diff(flow["volume"])) / np.diff(flow["time"])
        totals = stepper.totals
        steps = totals["steps"]
        imbalance = totals["volume_error"] / (totals["volume_start"] + totals["volume_in"])
        return Result(self.pixels.bed, depth, peak, times, means, steps, seconds, imbalance)

    def fine(self, keep: Path | None) -> Result:
        """The run on the pixels, which is kept in a folder if one is given."""
        kept = keep / f"{self.name}.pickle" if keep else None
        if kept and kept.exists():
            return Result(**pickle.loads(kept.read_bytes()))
        result = self.run(0)
        if kept:
            kept.write_bytes(pickle.dumps(vars(result)))
        return result


def study_of(
    name: str,
    pixels: swe.Raster,
    roughness: Any,
    set_up: SetUp,
    level: Any = None,
    **rest: Any,
) -> Study:
    def build(size: float, subgrid: bool) -> swe.Stepper:
        if size:
            state = swe.State(pixels.with_cell_size(size, subgrid=subgrid, roughness=roughness))
            if level is not None:
                state.set_pixels(level=level)
            stepper = swe.Stepper(state)
        else:
            state = swe.State(pixels)
            if level is not None:
                state.level = np.where(pixels.active, level, 0)
            stepper = swe.Stepper(state, roughness=roughness)
        set_up(stepper)
        return stepper

    return Study(name, pixels, build, **rest)


def study_of_case(name: str, path: Path, flow: str | None, every: float) -> Study:
    def build(size: float, subgrid: bool) -> swe.Stepper:
        coarse = {"mesh.cell_size": size, "mesh.subgrid": subgrid}
        return swe.Case(path, coarse if size else None).build()

    pixels = build(0, False).mesh
    assert isinstance(pixels, swe.Raster)
    return Study(name, pixels, build, swe.Case(path).end, flow, every)


def centres(columns: int, rows: int, size: float) -> list[Array]:
    return list(np.meshgrid((np.arange(columns) + 0.5) * size, (np.arange(rows) + 0.5) * size))


def section(r: Array) -> Array:
    """A channel 8 m wide at the bottom, 12 m at the top and 2 m deep."""
    return np.asarray(2 * np.clip((np.abs(r) - 4) / 2, 0, 1))


def channel(degrees: float, depth: float, slope: float = 0.002) -> tuple[Study, Array]:
    """A straight channel with Manning's discharge for a depth, and the exact level."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    x, y = centres(320, 16 * math.ceil((800 * sin / cos + 160) / 40 - 1e-9), 2.5)
    bottom, r = 10 - slope * (x * cos + (y - 73) * sin), (y - 73) * cos - x * sin
    depths = np.fmax(depth - section(np.arange(-39.995, 40, 0.01)), 0)
    discharge = math.sqrt(slope) / 0.03 * 0.01 * float(np.sum(depths ** (5 / 3)))

    def set_up(stepper: swe.Stepper) -> None:
        stepper.set_boundary("west", "discharge", discharge)
        stepper.set_boundary("east", "normal-depth", slope * cos**2)

    pixels = swe.Raster(np.where(np.abs(r) > 40, np.nan, bottom + section(r)), dx=2.5)
    name, level = f"channel {degrees} {depth} {slope}", bottom + depth
    return study_of(name, pixels, 0.03, set_up, level, end=2400), level


def meander(size: float) -> Study:
    x, y = centres(round(640 / size), round(120 / size), size)
    along = np.arange(-40, 680, 0.25)
    axis = 60 - 25 * np.cos(2 * np.pi * along / 160)
    r = np.array([np.hypot(x[0, :, None] - along, at - axis).min(axis=1) for at in y[:, 0]])
    bed = 10 - 0.001 * x + section(r) + 1.5 * ((y - 60) / 60) ** 2 * np.clip((r - 4) / 2, 0, 1)

    def set_up(stepper: swe.Stepper) -> None:
        stepper.set_boundary("west", "discharge", swe.Series([0, 300, 1200, 2400], [5, 5, 60, 5]))
        stepper.set_boundary("east", "normal-depth", 0.001)

    pixels, roughness = swe.Raster(bed, dx=size), np.where(r < 6, 0.03, 0.05)
    return study_of(f"meander {size}", pixels, roughness, set_up, 10.8 - 0.001 * x, end=3000)


def bore() -> Study:
    x, _ = centres(800, 16, 1)
    pixels, level = swe.Raster(0 * x, dx=1), np.where(x < 400, 4.0, 1.0)
    return study_of("bore", pixels, 0, lambda _: None, level, end=40, flow=None)


def malpasset(data: Path) -> tuple[Study, Array]:
    """With the land that starts dry."""
    start = swe.Case(data / "malpasset/raster.ini").build().state
    pixels, level = start.mesh, np.array(start.level)
    assert isinstance(pixels, swe.Raster)

    def set_up(stepper: swe.Stepper) -> None:
        stepper.add_flow_line("valley", [(9160, -3000), (9160, 7000)])

    study = study_of("malpasset", pixels, 0.0333, set_up, level, end=2500, flow="valley", every=10)
    return study, level <= pixels.bed


def merewether_ground(data: Path) -> tuple[swe.Raster, Array]:
    """The first 320 columns, which whole cells cover."""
    whole = swe.Case(data / "merewether/case.ini").build()
    at = whole.mesh.properties
    pixels = swe.Raster(whole.mesh.bed[:, :320], dx=at["dx"], west=at["west"], south=at["south"])
    return pixels, np.nan_to_num(whole.roughness[:, :320])


def merewether(data: Path) -> Study:
    def set_up(stepper: swe.Stepper) -> None:
        stepper.add_inflow("source", stepper.mesh.select("circle", [382265, 6354280, 10]))
        stepper.set_inflow("source", 19.7)
        for side in "north", "east":
            stepper.set_boundary(side, "normal-depth", 0.02)

    return study_of("merewether", *merewether_ground(data), set_up, end=1000, flow=None)


def floodplain(data: Path) -> Study:
    return study_of_case("floodplain", data / "floodplain/case.ini", "boundary outlet", 60)


def monai(data: Path) -> Study:
    return study_of_case("monai", data / "monai/case.ini", None, 0.05)


def storm(slope: float, length: float, sides: tuple[str, ...] = ()) -> SetUp:
    """50 mm/h for a time. The water leaves by the boundary "out", which is all that is no wall."""

    def set_up(stepper: swe.Stepper) -> None:
        for side in ("west", "east", "south", "north") if sides else ():
            if side not in sides:
                stepper.set_boundary(side, "wall")
        stepper.add_boundary_rest("out")
        stepper.set_boundary("out", "normal-depth", slope)
        stepper.set_rain(swe.Series([0, length, length + 1], np.array([0.05, 0.05, 0]) / HOUR))

    return set_up


def rain_on_plane(slope: float, degrees: float) -> Study:
    x, y = centres(160, 96 if degrees else 32, 2.5)
    along = x * math.cos(math.radians(degrees)) + y * math.sin(math.radians(degrees))
    set_up = storm(slope, 1800, ("east", "north") if degrees else ("east",))
    pixels, name = swe.Raster(30 - slope * along, dx=2.5), f"plane {slope} {degrees}"
    return study_of(name, pixels, 0.03, set_up, end=2400, flow="boundary out")


def rain_on_valley() -> Study:
    pixels = swe.Mesh.read(Path(__file__).parents[1] / "examples/demo/valley.asc")
    assert isinstance(pixels, swe.Raster)
    set_up = storm(0.02, 2 * HOUR)
    return study_of("valley", pixels, 0.05, set_up, end=5 * HOUR, flow="boundary out", every=120)


def rain_on_merewether(data: Path) -> Study:
    set_up = storm(0.02, 600, ("north", "east"))
    return study_of("streets", *merewether_ground(data), set_up, end=1200, flow="boundary out")
