"""The real floods, and the figures that the default preset must reach in each."""

from dataclasses import dataclass

from measures import (
    Measure,
    final_level_rms,
    flooded_by_one,
    gauge_mean_error,
    gauge_peak_error,
    ledger_error,
    outflow_error,
    peak_level_difference,
    peak_level_rms,
    travel_time_error,
)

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
    """A case file within the data folder, and the time that it should take on two threads."""

    file: str
    targets: list[Target]
    seconds: float = 30
    overrides: tuple[str, ...] = ()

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

ORIEGE = [
    Target("staff gauges, RMS of peaks", 0.18, "m", peak_level_rms("measured_levels.csv", 0.1)),
    Target("staff gauges, RMS at the end", 0.18, "m", final_level_rms("measured_levels.csv", 0.1)),
    Target("outflow", 1, "%", outflow_error(12.36 + 0.85)),
]

MALPASSET_1D = [Target("gauges, RMS", 4.0, "m", peak_level_rms("measured_levels.csv", 0.1))]

RHONE = [
    Target("MASCARET, RMS", 0.10, "m", peak_level_rms("reference_levels.csv", 0.1, "steady_level"))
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
    Case("oriege/case.ini", ORIEGE, seconds=10),
    Case("oriege/case.ini", ORIEGE, seconds=10, overrides=("initial.steady=yes",)),
    Case("malpasset-1d/case.ini", MALPASSET_1D),
    Case("rhone/case.ini", RHONE),
]
