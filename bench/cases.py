"""The real floods, and the figures that the default preset must reach in each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measures import (
    Measure,
    final_level_rms,
    flooded_by_one,
    gauge_mean_error,
    gauge_peak_error,
    ledger_error,
    level_history_rms,
    level_history_worst,
    outflow_error,
    outside_ranges,
    peak_level_difference,
    peak_level_rms,
    travel_time_error,
)
from reaches import drowned_bridge_error, write_bridge, write_side_weirs

PER_SI_UNIT = {"m": 1, "mm": 1000, "%": 100, "": 1}


@dataclass(frozen=True)
class Target:
    """A measure, and the greatest size that it should have.

    A target that is known to be missed has a `bound`, which guards it from getting worse.
    """

    name: str
    limit: float
    unit: str
    measure: Measure
    bound: float | None = None


@dataclass(frozen=True)
class Case:
    """A case file within the data folder, and the time that it should take on two threads.

    A case with `write` has no file there. That makes one, from its data, in an empty folder.
    """

    file: str
    targets: list[Target]
    seconds: float = 30
    overrides: tuple[str, ...] = ()
    write: Callable[[Path, Path], Path] | None = None

    @property
    def name(self) -> str:
        return " ".join((self.file, *self.overrides))


LEDGER = Target("ledger", 1e-11, "", ledger_error)


POLICE = peak_level_rms("police_survey.csv", 0.1)
MODEL_GAUGES = peak_level_rms("model_gauges.csv", 0.1)
TRAVEL_TIMES = [
    Target("travel time A to B", 8, "%", travel_time_error("transformers.csv", "A", "B")),
    Target("travel time A to C", 15, "%", travel_time_error("transformers.csv", "A", "C")),
]

MALPASSET_RASTER = [
    Target("police marks, RMS", 3.4, "m", POLICE),
    Target("gauges, RMS", 4.0, "m", MODEL_GAUGES),
    *TRAVEL_TIMES,
]

# Cells of 6 m resolve a surge below the dam that the marks do not show: see docs/figures.md.
MALPASSET_TRIANGLES = [
    Target("police marks, RMS", 3.6, "m", POLICE, bound=4.2),
    Target("gauges, RMS", 4.0, "m", MODEL_GAUGES, bound=4.9),
    *TRAVEL_TIMES,
]

MONAI = [
    target
    for gauge in ("ch5", "ch7", "ch9")
    for target in (
        Target(f"{gauge}, mean error", 3.5, "mm", gauge_mean_error("measured.csv", gauge)),
        Target(f"{gauge}, peak", 10, "%", gauge_peak_error("measured.csv", gauge)),
    )
]

MEREWETHER = [Target("marks, RMS", 0.20, "m", peak_level_rms("observations.csv", 0.01))]

TUFLOW = ("tuflow_peak_level.tif", "bed.tif")
FLOODPLAIN = [
    Target("TUFLOW's peak levels, RMS", 0.12, "m", peak_level_difference(*TUFLOW)),
    Target("cells that only one floods", 15, "%", flooded_by_one(*TUFLOW)),
]

HOLLOWS = [
    Target("final levels, outside other models' range", 20, "mm", outside_ranges("ranges.csv"))
]

ORIEGE = [
    Target("staff gauges, RMS of peaks", 0.18, "m", peak_level_rms("measured_levels.csv", 0.1)),
    Target("staff gauges, RMS at the end", 0.18, "m", final_level_rms("measured_levels.csv", 0.1)),
    Target("outflow", 1, "%", outflow_error(12.36 + 0.85)),
]

MALPASSET_1D = [Target("gauges, RMS", 4.0, "m", peak_level_rms("measured_levels.csv", 0.1))]

RHONE = [
    Target("MASCARET, RMS", 0.10, "m", peak_level_rms("reference_levels.csv", 0.1, "steady_level"))
]

# Our runs start dry, so each is compared once its base flow has arrived. HEC-RAS's water reaches
# the soffit after 9,600 s.
HEC_RAS = "hecras_levels.csv"
SIDE_WEIRS = [Target("HEC-RAS, RMS", 0.05, "m", level_history_rms(HEC_RAS, 3600, 86400))]
BRIDGE = [
    Target("HEC-RAS below the soffit, worst", 0.12, "m", level_history_worst(HEC_RAS, 1800, 9600)),
    Target("pressure and weir flow", 10, "%", drowned_bridge_error),
]

CASES = [
    Case("malpasset/raster.ini", MALPASSET_RASTER),
    Case("malpasset/triangles.ini", MALPASSET_TRIANGLES, seconds=60),
    Case(
        "malpasset/triangles.ini",
        MALPASSET_TRIANGLES,
        overrides=("scheme.local_stepping=levels",),
    ),
    Case("monai/case.ini", MONAI),
    Case("merewether/case.ini", MEREWETHER),
    Case("floodplain/case.ini", FLOODPLAIN),
    *(
        Case(
            "hollows/case.ini",
            HOLLOWS,
            seconds=60,
            overrides=("mesh.raster=bed_2m.tif", f"mesh.cell_size={size}"),
        )
        for size in (20, 50)
    ),
    Case("oriege/case.ini", ORIEGE, seconds=10),
    Case("oriege/case.ini", ORIEGE, seconds=10, overrides=("initial.steady=yes",)),
    Case("malpasset-1d/case.ini", MALPASSET_1D),
    Case("rhone/case.ini", RHONE),
    Case("side-weirs/along the grid", SIDE_WEIRS, write=partial(write_side_weirs, 0)),
    Case("side-weirs/at 30°", SIDE_WEIRS, 60, ("run.end=28800",), partial(write_side_weirs, 30)),
    Case("bridge/along the grid", BRIDGE, write=partial(write_bridge, 0)),
    Case("bridge/at 30°", BRIDGE, seconds=60, write=partial(write_bridge, 30)),
]
