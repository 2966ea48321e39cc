"""Values that change with time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, alike, frozen
from ._library import OUT, c
from .mesh import Path


@dataclass(frozen=True, eq=False, init=False)
class Series:
    """Values against time (s): linear between rows, and held before the first and after the last.

    A repeated time marks a jump. Steps end on every row, so a short pulse is never missed.
    """

    times: Array
    values: Array

    def __init__(self, times: ArrayLike, values: ArrayLike) -> None:
        for name, column in zip(
            ("times", "values"), alike(1, times=times, values=values), strict=True
        ):
            object.__setattr__(self, name, frozen(np.array(column, np.float64)))

    @classmethod
    def read(cls, path: Path, quantity: str) -> Series:
        """Reads a CSV file with a `time` column, and converts it to SI. The `quantity` is "level",
        "depth", "head", "discharge", "inflow", "rain", "wind_x" or "wind_y". Depths of rain become
        rates."""
        times, values = np.empty((2, c.swe_series_read(path, quantity, None, None, 0, OUT)))
        count = c.swe_series_read(path, quantity, times, values, times.size, OUT)
        return cls(times[:count], values[:count])

    def _columns(self) -> tuple[Array, Array, int]:
        times, values = alike(1, times=self.times, values=self.values)
        return times, values, times.size
