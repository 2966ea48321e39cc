"""What all meshes share, and rasters."""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Indices, alike, doubles, flags, frozen
from ._grids import refuse_gap_codes, south_first
from ._handle import Handle, Owner
from ._library import OUT, c, counted, names, raw
from .errors import InvalidError
from .named import Field, Named

Path = str | PathLike[str]
M = TypeVar("M", bound="Mesh")


class Mesh(Handle):
    """Geometry and bed: a `Raster`, a `Channel` or `Polygons`. It never changes, so any number of
    states and threads may share it.

    A field is an array of the mesh's `shape`. A cell's index is its place in `field.flat`.
    """

    __slots__ = ("_shape",)
    _kinds: ClassVar[dict[str, type[Mesh]]] = {}
    _shape: tuple[int, ...]

    x = Field("The x of each cell's centre, or in a channel its chainage (m).")
    y = Field("The y of each cell's centre (m), or in a channel the index of its reach.")
    bed = Field("The bed's elevation (m); NaN where a cell is inactive.")
    size = Field("Each cell's area (m²), or in a channel its length (m).")

    def __init__(self) -> None:
        raise TypeError("make a Raster, a Channel or Polygons, or call Mesh.read")

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind:
            Mesh._kinds[kind] = cls

    def _adopt(self: M, pointer: Any) -> M:
        self._owner = Owner(pointer, raw.swe_mesh_release, None)
        self._shape = self._find_shape()
        return self

    def _find_shape(self) -> tuple[int, ...]:
        return (c.swe_mesh_cell_count(self),)

    @staticmethod
    def _of_its_kind(pointer: Any) -> Mesh:
        return Mesh._kinds[c.swe_mesh_kind(pointer)]._blank()._adopt(pointer)

    @staticmethod
    def read(path: Path) -> Mesh:
        """Reads a `Raster` from an ESRI ASCII grid (.asc), or `Polygons` from .msh or .2dm."""
        return Mesh._of_its_kind(c.swe_mesh_read(path, OUT))

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of a field: (rows, columns) on a raster, and otherwise (cells,)."""
        return self._shape

    @property
    def fields(self) -> Named[Array]:
        """Every field of the mesh, by name."""
        return Named(
            lambda: names(c.swe_mesh_field_name, self),
            lambda name: self._fetch(c.swe_mesh_get, self, name),
        )

    @property
    def properties(self) -> Named[float]:
        """Counts and sizes, such as "active_cells" and "dx"."""
        return Named(
            lambda: names(c.swe_mesh_property_name, self),
            lambda name: c.swe_mesh_get_property(self, name, OUT),
        )

    @property
    def active(self) -> NDArray[np.bool_]:
        """Whether each cell is within the walls."""
        return np.not_equal(self.fields["active"], 0)

    @property
    def boundaries(self) -> tuple[str, ...]:
        """The names of the mesh's boundaries."""
        return names(c.swe_mesh_boundary_name, self)

    @property
    def crs(self) -> str | None:
        """The coordinate system, from `with_crs` or the .prj file beside the mesh's own."""
        text: str | None = c.swe_mesh_crs(self)
        return text

    def with_bed(self: M, bed: ArrayLike) -> M:
        """A mesh with the same cells and another bed, as for a levee."""
        values = self._whole("bed", bed)
        return self._blank()._adopt(c.swe_mesh_copy_with_bed(self, values, values.size, OUT))

    def with_crs(self: M, crs: str | None) -> M:
        """The same mesh, labelled with a coordinate system for the writers. Nothing moves."""
        return self._blank()._adopt(c.swe_mesh_copy_with_crs(self, crs, OUT))

    def boundary_field(self, name: str, field: str) -> Array:
        """The "bed", "position" or "cell" of each face of a boundary."""
        return counted(c.swe_mesh_get_boundary, self, name, field)

    def sides(self, cell: int) -> tuple[Indices, Array, Array]:
        """Round a cell in 2D, anticlockwise: the active cell beyond each side, or -1 if there is
        none, and the x and y of the corner at which that side starts."""
        beyond, (x, y) = np.empty(4, np.uintp), np.empty((2, 4))
        count = c.swe_mesh_get_sides(self, cell, beyond, x, y, beyond.size, OUT)
        return beyond[:count].view(np.intp), x[:count], y[:count]

    def locate(self, x: float, y: float = 0) -> int:
        """The index of the active cell that holds a point."""
        return int(c.swe_mesh_locate(self, x, y, OUT))

    def select(self, shape: str, numbers: ArrayLike) -> Indices:
        """The indices of the active cells whose centres lie in a "circle" (x, y, radius), a
        "polygon" (the x and y of each corner) or a "range" (from x, to x, and perhaps a reach).
        A "point" (x, y) gives the cell that holds it, if there is one."""
        given = doubles("numbers", numbers)
        cells = np.empty(self.shape, np.uintp).ravel()
        count = c.swe_mesh_select(self, shape, given, given.size, cells, cells.size, OUT)
        return cells[:count].astype(np.intp)

    def read_field(self, path: Path) -> Array:
        """Reads a field from an ESRI ASCII grid, or for a channel from a CSV file."""
        return np.array(self._fetch(c.swe_field_read, path, self))

    def write_field(self, path: Path, values: ArrayLike) -> None:
        """Writes a field of a raster as an ESRI ASCII grid, with any .prj. NaN becomes no-data."""
        array = self._whole("values", values)
        c.swe_field_write(path, self, array, array.size)

    def _fetch(self, function: Callable[..., Any], *arguments: object) -> Array:
        values = np.empty(self.shape)
        function(*arguments, values, values.size)
        return frozen(values)

    def _field(self, name: str, values: ArrayLike) -> Array:
        """One number, or a field that is in shape or flat. A transposed one is refused."""
        array = doubles(name, values)
        if array.shape not in ((), self.shape, (c.swe_mesh_cell_count(self),)):
            raise InvalidError(f"'{name}' has the shape {array.shape}; the mesh's is {self.shape}")
        return array

    def _whole(self, name: str, values: ArrayLike) -> Array:
        array = self._field(name, values)
        return array if array.ndim else np.full(self.shape, array)

    def _describe(self) -> str:
        return f"{c.swe_mesh_cell_count(self)} cells"


class Raster(Mesh, kind="raster"):
    """Rectangular cells. A field is indexed `[row, column]`, and **row 0 is the southern one**.
    An xarray is turned that way by its coordinates, here and wherever a field is assigned.

    `west` and `south` place the outer corner. Cells are inactive, behind walls, where `active` is
    false, NaN or masked; or without it, where `bed` is NaN or masked.
    """

    __slots__ = ()

    def __init__(
        self,
        bed: ArrayLike,
        dx: float,
        dy: float | None = None,
        *,
        west: float = 0,
        south: float = 0,
        active: ArrayLike | None = None,
    ) -> None:
        given = None if active is None else south_first(active)
        levels, inside = alike(2, bed=south_first(bed), active=given)
        mask = flags(~np.isnan(levels) if inside is None else np.nan_to_num(inside))
        refuse_gap_codes(levels[mask != 0])
        rows, columns = levels.shape
        place = (dx, dx if dy is None else dy, west, south)
        self._adopt(c.swe_mesh_create_raster(columns, rows, *place, levels, mask, mask.size, OUT))

    def _find_shape(self) -> tuple[int, ...]:
        return int(self.properties["rows"]), int(self.properties["columns"])

    def _field(self, name: str, values: ArrayLike) -> Array:
        return super()._field(name, south_first(values))

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """West, east, south and north: for Matplotlib's `imshow`, with `origin="lower"`."""
        west, south, dx, dy = (self.properties[name] for name in ("west", "south", "dx", "dy"))
        return west, west + self.shape[1] * dx, south, south + self.shape[0] * dy

    def _describe(self) -> str:
        dx, dy = self.properties["dx"], self.properties["dy"]
        return f"{self.shape[0]} rows of {self.shape[1]} cells, each {dx:g} by {dy:g} m"
