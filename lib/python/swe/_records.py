"""The part of a stepper that tells what has happened."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _pixels
from ._abi import Geometry
from ._arrays import Array, doubles, frozen
from ._handle import Handle
from ._library import OUT, c, counted, names
from ._providers import Formats, providers
from .errors import InvalidError
from .features import Shape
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


class NetCDF:
    """A stepper's file of results, from `create_netcdf`. It is closed between the calls."""

    def __init__(self, stepper: Records, path: Path, formats: Formats = ()) -> None:
        self._stepper = stepper
        self._arguments = providers(formats), path, stepper

    def write_water(self, time: float | None = None) -> None:
        """Writes the water at one of the file's times: now, or within the step just taken."""
        c.swe_netcdf_write_water(
            *self._arguments, self._stepper.state.time if time is None else time
        )

    def write_peaks(self) -> None:
        """Writes the peaks and arrival times so far."""
        c.swe_netcdf_write_peaks(*self._arguments)


class Records(Handle):
    """Maxima, gauges, flows, the ledger, and files of results."""

    __slots__ = ()

    start_depth = Field("The depth at the first step (m).")
    peak_depth = Field("The greatest depth so far (m).")
    peak_level = Field("The highest level so far (m); the bed where it stayed dry.")
    arrival = Field('When the depth first rose by the option "arrival_depth" (s), or NaN.')
    peak_speed = Field('The greatest speed (m/s), with the option "peak_flow".')
    peak_hazard = Field('The greatest depth times speed (m²/s), with the option "peak_flow".')
    peak_time = Field('When the depth peaked (s), or NaN; with the option "peak_flow".')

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

    def set_pixels(
        self, *, level: _pixels.PixelField | None = None, depth: _pixels.PixelField | None = None
    ) -> None:
        """As `State.set_pixels`, but water that is given on one side of a levee stays there."""
        c.swe_stepper_set_pixels(self, _pixels.water_callback(level, depth), None)

    def sample_pixels(
        self, field: str, time: float | None = None, rows: slice = _pixels.ROWS_OF_ALL
    ) -> Array:
        """On the pixels under coarse cells: a record such as "peak_depth", or a field of the state,
        now or at a time within the step just taken. It is NaN where there is no data."""
        when = self.state.time if time is None else time
        return _pixels.fetch(self.state.mesh, rows, c.swe_stepper_sample_pixels, self, when, field)

    def write_pixels(
        self, path: Path, field: str, time: float | None = None, *, formats: Formats = ()
    ) -> None:
        """Writes such a field, window by window, as a GeoTIFF or an ESRI ASCII grid."""
        when = self.state.time if time is None else time
        c.swe_stepper_write_pixels(self, providers(formats), when, field, path)

    def add_gauge(self, name: str, x: float, y: float = 0) -> None:
        """Records the cell that holds a point: now, and at each multiple of "gauge_every"."""
        c.swe_stepper_add_gauge(self, name, x, y)

    @property
    def gauges(self) -> Named[Gauge]:
        """The gauges, by name: `stepper.gauges["Mill"]["level"]`."""
        return Table(lambda: names(c.swe_stepper_gauge_name, self), lambda name: Gauge(self, name))

    def add_flow_line(self, name: str, line: Shape) -> None:
        """Records the flow across a line in 2D. Looking from its first point to its last, flow from
        left to right is positive."""
        points = self.state.mesh._shape_here(line, Geometry.LINES)
        c.swe_stepper_add_flow_line(self, name, points, points.size)

    @property
    def flow_lines(self) -> Named[Array]:
        """Each flow line's points, with a row of NaN between two parts."""
        return Named(
            lambda: tuple(name for name in self.flows if not name.startswith("boundary ")),
            lambda name: counted(c.swe_stepper_get_flow_line, self, name).reshape(-1, 2),
        )

    @property
    def flows(self) -> Named[Named[Array]]:
        """The "time", "discharge" (m³/s) and "volume" (m³) of each flow line, and as
        "boundary NAME" of each boundary that is no wall. They are kept at the times of the gauges,
        if there is a gauge or a line, or with the option "record_flows"."""

        def record(name: str) -> Named[Array]:
            c.swe_stepper_get_flow(self, name, "time", None, 0, OUT)
            return Table(
                lambda: ("time", "discharge", "volume"),
                lambda field: counted(c.swe_stepper_get_flow, self, name, field),
            )

        return Table(lambda: names(c.swe_stepper_flow_name, self), record)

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
        """Forgets the records of gauges and flows from before a time. Each keeps its latest."""
        c.swe_stepper_discard_gauge_records(self, before)

    def reset_records(self) -> None:
        """Starts the peaks, arrival times, gauges and flows afresh from the present water."""
        c.swe_stepper_reset_records(self)

    def write_summary(self, path: Path) -> None:
        """Writes the totals, the accounts and the structures' flows as JSON."""
        c.swe_stepper_write_summary(self, path)

    def write_cells(self, path: Path) -> None:
        """Writes a CSV row for each active cell."""
        c.swe_stepper_write_cells(self, path)

    def write_gauges(self, path: Path) -> None:
        """Writes a CSV row for each gauge and time."""
        c.swe_stepper_write_gauges(self, path)

    def write_flows(self, path: Path) -> None:
        """Writes a CSV row for each flow and time."""
        c.swe_stepper_write_flows(self, path)

    def create_netcdf(
        self, path: Path, times: ArrayLike, *, earlier: Path | None = None, formats: Formats = ()
    ) -> NetCDF:
        """Starts a NetCDF file in 2D with the mesh, and with room for the water at rising `times`.
        For a run that goes on, it first takes the water so far from the file `earlier`."""
        file, rising = NetCDF(self, path, formats), doubles("times", times)
        if earlier is None:
            c.swe_netcdf_create(*file._arguments, rising, rising.size)
        else:
            c.swe_netcdf_continue(*file._arguments[:2], earlier, self, rising, rising.size)
        return file

    def write_vtk(self, path: Path, time: float | None = None) -> None:
        """Writes a 2D mesh and its water as .vtu: now, or at a time within the last step."""
        c.swe_stepper_write_vtk(self, self.state.time if time is None else time, path)

    def write_hydrographs(self, path: Path, title: str | None = None) -> None:
        """Draws each gauge's level and discharge as a PNG. It does not need Matplotlib."""
        c.swe_stepper_write_hydrographs(self, path, title)

    def write_hydrographs_from(self, table: Path, path: Path, title: str | None = None) -> None:
        """The same, from a CSV file with the columns of `write_gauges`."""
        c.swe_stepper_write_hydrographs_from(self, table, path, title)

    def write_flow_hydrographs(
        self, path: Path, title: str | None = None, *, table: Path | None = None
    ) -> None:
        """Draws each flow's discharge and volume as a PNG: from the records, or from a CSV file
        with the columns of `write_flows`."""
        c.swe_stepper_write_flow_hydrographs(self, table, path, title)

    def write_map(self, path: Path, field: str = "peak_depth", title: str | None = None) -> None:
        """Draws "peak_depth", "peak_speed" or "peak_hazard" in 2D as a PNG, without Matplotlib."""
        c.swe_stepper_write_map(self, field, path, title)

    def write_picture(self, path: Path, title: str | None = None) -> None:
        """Draws the peak depth, or a channel's profile, as a PNG. It does not need Matplotlib."""
        c.swe_stepper_write_picture(self, path, title)


def write_vtk_series(path: Path, files: Mapping[float, Path]) -> None:
    """Writes the .pvd by which ParaView opens `{time: file}`, named as from the index's folder."""
    frames = list(files.items())
    times, paths = [frame[0] for frame in frames], [frame[1] for frame in frames]
    c.swe_vtk_series_write(path, paths, times, len(frames))
