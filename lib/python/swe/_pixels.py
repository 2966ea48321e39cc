"""The pixels under coarse cells: fields for them by windows, and fields from them."""

from __future__ import annotations

import ctypes as ct
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, doubles, frozen
from ._callback import callback
from ._grids import has_place, is_grid, south_first
from ._handle import lend, take_back
from ._library import Path, c
from .errors import InvalidError

if TYPE_CHECKING:
    from .mesh import Mesh, Raster

# A number; an array of all the pixels; a raster file or an xarray, on any grid; or a function that
# is given a window of the pixels as a Raster, and returns the field on that.
PixelField = ArrayLike | Path | Callable[["Raster"], ArrayLike]

ROWS_OF_ALL = slice(None)
PIXELS_AT_ONCE = 1 << 22


def on_window(name: str, field: Any, window: Raster) -> Array:
    """A `PixelField` on a window."""
    if callable(field):
        return window._whole(name, field(window))
    if isinstance(field, str | os.PathLike) or (is_grid(field) and has_place(field)):
        return window.read_field(field, name)
    array = doubles(name, south_first(field))
    if not array.ndim:
        return window._whole(name, array)
    first, whole = (int(window.properties[each]) for each in ("first_row", "whole_rows"))
    if array.shape != (whole, window.shape[1]):
        pixels = (whole, window.shape[1])
        raise InvalidError(f"'{name}' has the shape {array.shape}; that of the pixels is {pixels}")
    return array[first : first + window.shape[0]]


def window_callback(edit: Callable[[Raster, Callable[[str], Array | None]], None]) -> Any:
    """`edit` gets the window, and a function that lends each of its arrays, or None."""
    from .mesh import Raster

    def serve(struct: Any) -> None:
        window = Raster._blank()._adopt(c.swe_mesh_hold(struct.pixels))

        def array(name: str) -> Array | None:
            pointer = getattr(struct, name)
            return np.ctypeslib.as_array(pointer, window.shape) if pointer else None

        edit(window, array)

    return callback(_abi.swe_pixel_callback, serve)


def water_callback(level: PixelField | None, depth: PixelField | None) -> Any:
    if (level is None) == (depth is None):
        raise InvalidError("give either a 'level' or a 'depth'")

    def fill(window: Raster, array: Callable[[str], Array | None]) -> None:
        name, field = ("depth", depth) if level is None else ("level", level)
        given = on_window(name, field, window).reshape(window.shape)
        if (values := array("depth")) is not None:
            values[...] = given if level is None else np.fmax(given - window.bed, 0)

    return window_callback(fill)


def _kept(field: Any) -> Any:
    """The mesh reads it again for each map, so it must not see the caller's later changes."""
    return field.copy() if isinstance(field, np.ndarray) else field


def cells_of(
    cell_size: float, subgrid: bool, bed: PixelField | None, roughness: PixelField | None
) -> _abi.swe_subgrid:
    """The library must be given it, since that releases what it points to."""
    cells = _abi.swe_subgrid(ct.sizeof(_abi.swe_subgrid), cell_size, not subgrid)
    fields = {"bed": _kept(bed), "roughness": _kept(roughness)}

    def edit(window: Raster, array: Callable[[str], Array | None]) -> None:
        for name, field in fields.items():
            if field is not None and (values := array(name)) is not None:
                given = on_window(name, field, window).reshape(window.shape)
                values[...] = np.where(window.active, given, np.nan)

    if bed is not None or roughness is not None:
        cells.has_roughness = roughness is not None
        cells.edit = function = window_callback(edit)
        cells.data, cells.release = lend(function), ct.cast(take_back, type(cells.release))
    return cells


def source_of(terrain: Any, dx: float, dy: float, west: float, south: float) -> Any:
    """The library must be given it, as for `cells_of`."""
    if len(terrain.shape) != 2:
        raise InvalidError(f"the terrain has the shape {terrain.shape}; it needs rows and columns")
    rows, columns = terrain.shape

    def read(window: Any) -> None:
        band = doubles("terrain", terrain[window.first_row : window.first_row + window.rows])
        np.ctypeslib.as_array(window.bed, (window.rows, columns))[...] = band

    size = ct.sizeof(_abi.swe_pixel_source)
    source = _abi.swe_pixel_source(size, columns, rows, dx, dy, west, south)
    source.read = function = callback(_abi.swe_pixel_callback, read)
    source.data, source.release = lend(function), ct.cast(take_back, type(source.release))
    return source


def fetch(mesh: Mesh, rows: slice, function: Callable[..., Any], *arguments: object) -> Array:
    """Some rows of a field, from a function that ends in `first_row`, `rows`, `values`, `count`."""
    function(*arguments, 0, 0, None, 0)
    height, width = (int(mesh.properties[name]) for name in ("pixel_rows", "pixel_columns"))
    run = range(height)[rows]
    if run.step != 1:
        raise InvalidError(f"'rows' must have a step of 1, not {run.step}")
    values, at_once = np.empty((len(run), width)), PIXELS_AT_ONCE // width + 1
    for first in reversed(range(0, len(run), at_once)):
        part = values[first : first + at_once]
        function(*arguments, run.start + first, len(part), part, part.size)
    return frozen(values)
