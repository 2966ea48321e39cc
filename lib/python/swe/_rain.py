"""The part of a stepper that sets its rain and its losses to the soil."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import indices
from ._callback import callback
from ._handle import Handle
from ._library import OUT, c, number
from ._providers import Formats, providers
from .errors import InvalidError
from .features import Shape, is_shape
from .mesh import Mesh, Path
from .named import Field
from .series import Series

RainFunction = Callable[[float], tuple[ArrayLike, float]]


def chosen_cells(mesh: Mesh, cells: ArrayLike | Shape) -> tuple[Any, int]:
    """Cells by index, as a mask, or by a polygon that `Mesh.select` takes; and their count."""
    if is_shape(cells):
        cells = mesh.select(cells)
    chosen = np.asarray(cells)
    if chosen.dtype == np.bool_:
        cells = chosen = np.flatnonzero(mesh._whole("cells", cells) == 1)
    if chosen.ndim > 1:
        raise InvalidError("'cells' must be a mask, or indices into `field.flat`")
    return indices("cells", cells), chosen.size


class Rain(Handle):
    """Rain and losses. All may be changed between any two steps."""

    __slots__ = ()

    rain = Field("The rain (m/s). `set_rain` also takes a series or a function.")
    losses = Field("Each cell's member of `Losses`. By default, the one whose fields are set.")
    infiltration = Field("The constant or continuing loss, or the saturated conductivity (m/s).")
    initial_loss = Field("The depth that soaks away before the continuing loss starts (m).")
    curve_number = Field("The SCS curve number, above 0 and at most 100.")
    suction = Field("Green and Ampt's suction head at the wetting front (m).")
    moisture_deficit = Field("Green and Ampt's deficit of moisture, from 0 to 1.")
    soil_loss = Field("The depth that a soil with more than a constant loss has taken so far (m).")

    @property
    def mesh(self) -> Mesh:
        raise NotImplementedError

    def set_rain(self, rain: ArrayLike | Series | RainFunction) -> None:
        """Sets the rain (m/s): a number, a field, or a series for even rain. A function is given a
        time, and returns a number or a field, and the later time up to which that holds."""
        if isinstance(rain, Series):
            c.swe_stepper_set_rain_series(self, *rain._columns())
        elif callable(rain):
            owner, mesh = self._live(), self.mesh

            def serve(query: Any) -> None:
                rates, until = rain(query.time)
                frame = np.ctypeslib.as_array(query.rates, (query.count,))
                frame[:] = mesh._whole("rain", rates).ravel()
                query.until = number("until", until)

            ask = callback(_abi.swe_rain_callback, serve)
            with owner.replacing("rain", ask):
                c.swe_stepper_set_rain_callback(owner, ask, None, _abi.swe_rain_release())
        else:
            self.rain = rain

    def set_region_rain(
        self, name: str, rain: float | Series, cells: ArrayLike | Shape | None = None
    ) -> None:
        """Gives some cells their own rain (m/s), in place of any other. They are chosen as for
        `add_inflow`. Without them, the region of that name keeps those that it has."""
        chosen = (None, 0) if cells is None else chosen_cells(self.mesh, cells)
        series = rain if isinstance(rain, Series) else Series([0], [rain])
        c.swe_stepper_set_region_rain(self, name, *chosen, *series._columns())

    def set_rain_file(
        self,
        path: Path,
        variable: str | None = None,
        unit: str | None = None,
        *,
        formats: Formats = (),
    ) -> None:
        """Takes the rain from a NetCDF file, on any grid, as the run goes. A `unit`, such as
        "mm/h", "mm" or "cumulative mm", replaces the file's. Its dates count from the option
        "start_date", which by default becomes that at which its rain begins."""
        owner, asked = self._live(), providers(formats)
        with owner.replacing("rain", asked):
            c.swe_stepper_set_rain_file(owner, asked, path, variable, unit)

    @contextmanager
    def _warning_of_gaps(self) -> Iterator[None]:
        """Warns when the run first steps through a time for which the rain has no data."""
        owner = self._live()
        before = c.swe_stepper_get_total(owner, "rain_gap", OUT)
        yield
        if before == 0 and (gap := c.swe_stepper_get_total(owner, "rain_gap", OUT)) > 0:
            text = f"for {gap:g} s of the run the rain's file has no data, so no rain fell from it"
            warnings.warn(text, stacklevel=4)
