"""Grids as other packages hold them: xarray's, which know their axes, and those with gaps."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from .errors import InvalidError

AXES = dict.fromkeys(("x", "lon", "longitude", "easting"), "X")
AXES |= dict.fromkeys(("y", "lat", "latitude", "northing"), "Y")
GAP_CODES = (-999, -9999, -32767, -32768, -99999)


def _axis(grid: Any, dimension: Any) -> str | None:
    stated = grid.coords[dimension].attrs.get("axis") if dimension in grid.coords else None
    return stated or AXES.get(str(dimension).lower())


def south_first(values: ArrayLike) -> ArrayLike:
    """Turns an xarray so that its rows run from the south and its columns from the west, and
    masks the gaps that it declares. Any other array stays as it is."""
    grid: Any = values
    if not hasattr(grid, "coords") or len(getattr(grid, "dims", ())) != 2:
        return values
    if _axis(grid, grid.dims[0]) == "X" or _axis(grid, grid.dims[1]) == "Y":
        grid = grid.transpose()
    array = np.asarray(grid)
    for axis, dimension in enumerate(grid.dims):
        places = np.asarray(grid[dimension])
        if places.size > 1 and places[0] > places[-1]:
            array = np.flip(array, axis)
    marks = [grid.attrs.get(key) for key in ("_FillValue", "missing_value", "nodata")]
    gaps = [np.isin(array, mark) for mark in marks if mark is not None]
    return np.ma.masked_array(array, np.any(gaps, axis=0)) if gaps else array


def refuse_gap_codes(bed: Array) -> None:
    """Such a number is a true bed only beside others that are at least half as deep."""
    is_code = np.isin(bed, GAP_CODES) | (bed < -1e30)
    if not is_code.any():
        return
    code, others = bed[is_code].min(), bed[~is_code]
    if (others.min() > code / 2) if others.size else code < -9900:
        raise InvalidError(
            f"'bed' holds {code:g}, which looks like a code for missing data; mask it, as with "
            "numpy.ma.masked_values. If that is its value, change it by 0.01"
        )
