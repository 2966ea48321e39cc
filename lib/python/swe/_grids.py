"""Grids as other packages hold them: xarray's, which know their axes, and those with gaps."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from ._gis import need
from ._shapes import crs_text
from .errors import InvalidError

AXES = dict.fromkeys(("x", "lon", "longitude", "easting"), "X")
AXES |= dict.fromkeys(("y", "lat", "latitude", "northing"), "Y")
IN_DEGREES = ("lon", "longitude")
GAP_CODES = (-999, -9999, -32767, -32768, -99999)


def _axis(grid: Any, dimension: Any) -> str | None:
    stated = grid.coords[dimension].attrs.get("axis") if dimension in grid.coords else None
    return stated or AXES.get(str(dimension).lower())


def is_grid(values: object) -> bool:
    """Whether it is an xarray of rows and columns, with perhaps one band or one time."""
    shape = getattr(values, "shape", ()) if hasattr(values, "coords") else ()
    return len(shape) >= 2 and sum(length > 1 for length in shape) <= 2


def as_map(grid: Any) -> Any:
    """An xarray with only its rows and its columns, in that order."""
    for dimension in sorted(grid.dims, key=lambda each: _axis(grid, each) in ("X", "Y")):
        if grid.ndim > 2 and grid.sizes[dimension] == 1:
            grid = grid.squeeze(dimension)
    if grid.ndim != 2:
        raise InvalidError(f"it must have only rows and columns, but has {dict(grid.sizes)}")
    is_turned = _axis(grid, grid.dims[0]) == "X" or _axis(grid, grid.dims[1]) == "Y"
    return grid.transpose() if is_turned else grid


def without_gaps(grid: Any, array: Any) -> Any:
    """Masks the gaps that an xarray declares, in an array of its values."""
    marks = [grid.attrs.get(key) for key in ("_FillValue", "missing_value", "nodata")]
    if array.dtype.kind == "f":  # a mark may be stated more exactly than a float stores it
        with np.errstate(over="ignore"):
            marks += [np.asarray(mark, array.dtype) for mark in marks if mark is not None]
    gaps = [np.isin(array, mark) for mark in marks if mark is not None]
    return np.ma.masked_array(array, np.any(gaps, axis=0)) if gaps else array


def south_first(values: ArrayLike) -> ArrayLike:
    """Turns an xarray so that its rows run from the south and its columns from the west, and
    masks the gaps that it declares. Any other array stays as it is."""
    if not is_grid(values):
        return values
    grid = as_map(values)
    array, place = np.asarray(grid), _stated_transform(grid)
    for axis, dimension in enumerate(grid.dims):
        places = np.asarray(grid[dimension])
        if dimension not in grid.coords and place is not None:
            falls = place[1] < 0 if axis else place[5] < 0
        else:
            falls = places.size > 1 and places[0] > places[-1]
        array = np.flip(array, axis) if falls else array
    return without_gaps(grid, array)  # type: ignore[no-any-return]


def _mapping(grid: Any) -> Any:
    """The attributes of CF's grid mapping. Arithmetic drops its name, but keeps the coordinate."""
    name = grid.attrs.get("grid_mapping") or grid.encoding.get("grid_mapping")
    if name in grid.coords:
        return grid.coords[name].attrs
    marks = {"crs_wkt", "spatial_ref", "GeoTransform", "grid_mapping_name"}
    for coordinate in grid.coords.values():
        if marks & coordinate.attrs.keys():
            return coordinate.attrs
    if name:
        raise InvalidError(
            f"the xarray lacks its grid mapping '{name}'; open its file with decode_coords=\"all\""
        )
    return {}


def crs_of(grid: Any) -> str | None:
    """By the CF conventions a grid of longitudes and latitudes need not name its datum."""
    mapping = _mapping(grid)
    stated = crs_text(mapping.get("crs_wkt") or mapping.get("spatial_ref") or grid.attrs.get("crs"))
    if not stated and "grid_mapping_name" in mapping:
        stated = need("pyproj").CRS.from_cf(mapping).to_wkt()
    across = grid.dims[1]
    if not stated and across in grid.coords:
        is_in_degrees = str(grid[across].attrs.get("units")).startswith("degree")
        stated = "EPSG:4326" if is_in_degrees or str(across).lower() in IN_DEGREES else None
    return need(".crs").describe_crs(stated).text if stated and "[" not in stated else stated


def _stated_transform(grid: Any) -> Array | None:
    text = next(
        (c.attrs["GeoTransform"] for c in grid.coords.values() if "GeoTransform" in c.attrs), ""
    )
    return np.array(text.split(), float) if text else None


def _centres(grid: Any) -> list[Any] | None:
    """x and y, by row and column. A rotated grid has them for each cell, as rioxarray opens it."""
    if "xc" in grid.coords and "yc" in grid.coords:
        return [grid[name].variable.set_dims(grid.dims).values for name in ("xc", "yc")]
    if all(each in grid.coords and grid[each].dtype.kind in "iuf" for each in grid.dims):
        return [grid[grid.dims[1]].values[None, :], grid[grid.dims[0]].values[:, None]]
    return None


def has_place(grid: Any) -> bool:
    return _centres(as_map(grid)) is not None or _stated_transform(grid) is not None


def _misfit(centres: list[Any], transform: Array) -> float:
    """In pixels, but for the rounding of the coordinates."""
    worst, pixel = 0.0, min(np.hypot(transform[1:3], transform[4:6]))
    for places, (corner, across, down) in zip(centres, transform.reshape(2, 3), strict=True):
        row, column = (index + 0.5 for index in np.indices(places.shape, sparse=True))
        error = abs(corner + column * across + row * down - places).max()
        worst = max(worst, error - 2 * float(np.spacing(abs(places).max())))
    return float(worst / pixel) if pixel > 0 else np.inf


def transform_of(grid: Any) -> Array:
    """GDAL's six numbers. The stated ones have all their bits, but are stale after a selection."""
    stated, centres = _stated_transform(grid), _centres(grid)
    if stated is not None and (centres is None or _misfit(centres, stated) < 1e-6):
        return stated
    if centres is None:
        raise InvalidError("it has no coordinates; give its values to Raster(bed, dx) instead")
    steps = np.zeros((2, 3)) if stated is None else stated.reshape(2, 3).copy()
    for step, places in zip(steps, centres, strict=True):
        first, (rows, columns) = float(places[0, 0]), places.shape
        if columns > 1:
            step[1] = (float(places[0, -1]) - first) / (columns - 1)
        if rows > 1:
            step[2] = (float(places[-1, 0]) - first) / (rows - 1)
        step[0] = first - (step[1] + step[2]) / 2
    if not _misfit(centres, steps.ravel()) < 0.01:
        raise InvalidError("its coordinates must be evenly spaced, with two or more on each axis")
    return steps.ravel()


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
