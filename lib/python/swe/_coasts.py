"""The part of a stepper that gives levels along a boundary, and reads any boundary's values."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, doubles
from ._handle import Handle
from ._library import c, counted
from .errors import InvalidError
from .series import Series


class Coasts(Handle):
    """Stations, and the present values of boundaries."""

    __slots__ = ()

    def set_boundary_stations(
        self, name: str, type: str, places: ArrayLike, levels: Sequence[float | Series] | Array
    ) -> None:
        """Makes a "level", "absorbing" or "head" vary along a boundary in 2D, linearly between
        stations. Each has its x and y in `places`, and a number or a series in `levels`. The series
        must have the same times."""
        points = doubles("places", places)
        if points.shape != (len(levels), 2):
            raise InvalidError(
                f"'places' must have an x and a y for each of the {len(levels)} levels, but its "
                f"shape is {points.shape}"
            )
        clocks = [level.times for level in levels if isinstance(level, Series)] or [np.zeros(1)]
        if not all(np.array_equal(times, clocks[0], equal_nan=True) for times in clocks):
            raise InvalidError("the stations' series must all have the same times")
        rows = np.empty((clocks[0].size, len(levels)))
        for station, level in enumerate(levels):
            rows[:, station] = level.values if isinstance(level, Series) else level
        c.swe_stepper_set_boundary_stations(
            self, name, type, points, len(levels), clocks[0], rows, len(rows)
        )

    def boundary_values(self, name: str) -> Array:
        """A boundary's present values as `set_boundary` takes them, or one for each station."""
        return counted(c.swe_stepper_get_boundary_values, self, name)
