"""Format providers of your own. A provider only moves numbers and text: mosaics, resampling, units
and the conventions of NetCDF are the library's.

Whatever takes `formats` asks the library's provider of text files, then yours in their order, and
then the one on rasterio, pyogrio, pyproj and netCDF4.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from numpy.typing import ArrayLike, DTypeLike

from ._arrays import Array
from ._shapes import Feature

__all__ = ["ArrayFile", "Crs", "Format", "Grid", "Layer", "RasterFile", "Variable"]

Part = tuple[slice, ...]


class Grid(NamedTuple):
    """A raster's rows and columns, and where they lie.

    The `transform` is GDAL's: a pixel's outer corner is at x = t[0] + column t[1] + row t[2] and
    y = t[3] + column t[4] + row t[5]. `crs` is well-known text, and `unit` is that of the values.
    """

    shape: tuple[int, int]
    transform: Sequence[float] | None
    crs: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class RasterFile:
    """An open raster. `read` and `write` take a pair of slices, of the rows and the columns. What
    is NaN or masked is no-data. The file stores `block_rows` rows together."""

    grid: Grid
    read: Callable[[Part], ArrayLike] | None = None
    _: KW_ONLY
    write: Callable[[Part, Array], object] | None = None
    block_rows: int = 1
    close: Callable[[], object] | None = None


@dataclass(frozen=True)
class Layer:
    """An open layer of features, with the names of their attributes and its well-known text."""

    features: Iterable[Feature]
    names: Sequence[str] = ()
    crs: str | None = None
    _: KW_ONLY
    close: Callable[[], object] | None = None


class Crs(NamedTuple):
    """A coordinate system: its horizontal part as well-known text, and as a .prj file has it;
    whether it is in angles; and the metres in its unit of length, and in any unit of height."""

    text: str
    esri_text: str
    is_geographic: bool
    unit: float
    height_unit: float = 0


@dataclass(frozen=True)
class Variable:
    """A variable in a file of arrays: the length of each dimension, by name, and its attributes."""

    dimensions: Mapping[str, int] = field(default_factory=dict)
    attributes: Mapping[str, Any] = field(default_factory=dict)
    dtype: DTypeLike = float


@dataclass(frozen=True)
class ArrayFile:
    """An open file of named arrays, as in NetCDF. Values pass as they are stored, and a part is a
    slice for each dimension. To `describe` and `define`, the name None is the whole file."""

    names: Sequence[str]
    describe: Callable[[str | None], Variable]
    read: Callable[[str, Part], ArrayLike]
    _: KW_ONLY
    define: Callable[[str | None, Variable], object] | None = None
    write: Callable[[str, Part, Array], object] | None = None
    close: Callable[[], object] | None = None


@dataclass(frozen=True, eq=False)
class Format:
    """A provider. Each function returns None for what is not its own, and the next one is asked.

    `open_features` takes a path, a layer and a condition. `transform` takes the points' system, the
    one that is wanted, and their x and y. `open_arrays` is told whether the file is to be written.

    A kind of `swe.Error` comes out with the file's name before its message, and any other exception
    comes out as itself. Each file that was opened is closed once, even after a failure.
    """

    name: str
    _: KW_ONLY
    open_raster: Callable[[str], RasterFile | None] | None = None
    create_raster: Callable[[str, Grid], RasterFile | None] | None = None
    open_features: Callable[[str, str | None, str | None], Layer | None] | None = None
    describe_crs: Callable[[str], Crs | None] | None = None
    transform: Callable[[str, str, Array, Array], tuple[ArrayLike, ArrayLike] | None] | None = None
    open_arrays: Callable[[str, bool], ArrayFile | None] | None = None
    create_arrays: Callable[[str], ArrayFile | None] | None = None
