"""The part of a stepper that tells what has happened."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, frozen
from ._handle import Handle
from ._library import OUT, c, counted, names
from .errors import InvalidError
from .mesh import Path
from .named import Field, Named, Table
from .state import State


class Account(NamedTuple):
    """The water that has come in and gone out by one way (m³)."""

    volume_in: float
    volume_out: float


class GaugeCopy(dict[str, Array]):
    """What a `Gauge` becomes when it is pickled or copied."""

    cell: int


class Gauge(Table[Array]):
    """A gauge's record: "time", and each field of the state at those times."""

    cell: int

    def __init__(self, stepper: Records, name: str) -> None:
        def read(field: str) -> Array:
            return counted(c.swe_stepper_get_gauge, stepper, name, field)

        self.cell = c.swe_stepper_get_gauge_cell(stepper, name, OUT)
        super().__init__(lambda: ("time", *stepper.state.fields), read)

    def __reduce__(self) -> tuple[Any, ...]:
        return GaugeCopy, (dict(self.items()),), {"cell": self.cell}


class Records(Handle):
    """Maxima, gauges, the ledger, and files of results."""

    __slots__ = ()

    start_depth = Field("The depth at the first step (m).")
    peak_depth = Field("The greatest depth so far (m).")
    peak_level = Field("The highest level so far (m); the bed where it stayed dry.")
    arrival = Field('When the depth first rose by the option "arrival_depth" (s), or NaN.')

    @property
    def state(self) -> State:
        raise NotImplementedError

    def sample(self, time: float, field: str, cells: slice | None = None) -> Array:
        """A field of the state as it was at a time within the step just taken.

        `cells` takes only a run of the flat field, which may then be the mesh's or the stepper's.
        """
        if cells is None:
            return self.state.mesh._fetch(c.swe_stepper_sample, self, time, field)
        run = range(math.prod(self.state.mesh.shape))[cells]
        if run.step != 1:
            raise InvalidError(f"'cells' must have a step of 1, not {run.step}")
        values = np.empty(len(run))
        c.swe_stepper_sample_range(self, time, field, run.start, values, values.size)
        return frozen(values)

    def add_gauge(self, name: str, x: float, y: float = 0) -> None:
        """Records the cell that holds a point: now, and at each multiple of "gauge_every"."""
        c.swe_stepper_add_gauge(self, name, x, y)

    @property
    def gauges(self) -> Named[Gauge]:
        """The gauges, by name: `stepper.gauges["Mill"]["level"]`."""
        return Table(lambda: names(c.swe_stepper_gauge_name, self), lambda name: Gauge(self, name))

    @property
    def totals(self) -> Named[float]:
        """The totals of the run, such as "steps" and "volume_error"."""
        return Table(
            lambda: names(c.swe_stepper_total_name, self),
            lambda name: c.swe_stepper_get_total(self, name, OUT),
        )

    @property
    def accounts(self) -> Named[Account]:
        """The ledger: "host", "rain", "infiltration", "boundary NAME" and "inflow NAME"."""
        return Table(
            lambda: names(c.swe_stepper_account_name, self),
            lambda name: Account(*c.swe_stepper_get_account(self, name, OUT, OUT)),
        )

    def discard_gauge_records(self, before: float = math.inf) -> None:
        """Forgets the gauges' records from before a time. Each gauge keeps its latest."""
        c.swe_stepper_discard_gauge_records(self, before)

    def write_summary(self, path: Path) -> None:
        """Writes the totals, the accounts and the structures' flows as JSON."""
        c.swe_stepper_write_summary(self, path)

    def write_cells(self, path: Path) -> None:
        """Writes a CSV row for each active cell."""
        c.swe_stepper_write_cells(self, path)

    def write_gauges(self, path: Path) -> None:
        """Writes a CSV row for each gauge and time."""
        c.swe_stepper_write_gauges(self, path)

    def write_vtk(self, path: Path, time: float | None = None) -> None:
        """Writes a 2D mesh and its water as .vtu: now, or at a time within the last step."""
        c.swe_stepper_write_vtk(self, self.state.time if time is None else time, path)

    def write_hydrographs(self, path: Path, title: str | None = None) -> None:
        """Draws each gauge's level and discharge as a PNG. It does not need Matplotlib."""
        c.swe_stepper_write_hydrographs(self, path, title)

    def write_hydrographs_from(self, table: Path, path: Path, title: str | None = None) -> None:
        """The same, from a CSV file with the columns of `write_gauges`."""
        c.swe_stepper_write_hydrographs_from(self, table, path, title)

    def write_picture(self, path: Path, title: str | None = None) -> None:
        """Draws the peak depth, or a channel's profile, as a PNG. It does not need Matplotlib."""
        c.swe_stepper_write_picture(self, path, title)


def write_vtk_series(path: Path, files: Mapping[float, Path]) -> None:
    """Writes the .pvd by which ParaView opens `{time: file}`, named as from the index's folder."""
    frames = list(files.items())
    times, paths = [frame[0] for frame in frames], [frame[1] for frame in frames]
    c.swe_vtk_series_write(path, paths, times, len(frames))
