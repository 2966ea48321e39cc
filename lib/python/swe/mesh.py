"""What all meshes share, and rasters."""

from __future__ import annotations

import ctypes as ct
import math
import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _datasets, _pixels
from ._abi import Geometry, swe_land_cover, swe_terrain
from ._arrays import Array, Indices, alike, doubles, flags, frozen
from ._grids import as_map, has_place, is_grid, refuse_gap_codes, south_first
from ._handle import Handle, Owner
from ._library import OUT, c, counted, names, point_at, raw
from ._library import Path as Path
from ._pixels import PixelField
from ._providers import Formats, providers
from ._served import served
from ._shapes import crs_text
from .errors import InvalidError, UnsupportedError
from .features import Shape, flatten, is_shape
from .named import Field, Named

if TYPE_CHECKING:
    from xarray import DataArray, Dataset

# `write_field` takes any other name for that of an ESRI ASCII grid.
RASTER_SUFFIXES = (".tif", ".tiff", ".img", ".nc", ".gpkg", ".bil", ".flt", ".sdat")
# A system that starts so can go into a .prj file as it is.
PRJ_WORDS = ("PROJCS", "GEOGCS", "LOCAL_CS", "COMPD_CS", "Projection")
# The fields that the library knows how to bring from another grid.
QUANTITIES = (
    "bed",
    "level",
    "depth",
    "velocity_x",
    "velocity_y",
    "roughness",
    "rain",
    "infiltration",
    "initial_loss",
    "curve_number",
    "suction",
    "moisture_deficit",
)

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
    def read(
        path: Path | DataArray | Dataset,
        *overlays: Path | DataArray,
        crs: object = None,
        height_unit: str | None = None,
        domain: Shape = None,
        cell_size: float | None = None,
        subgrid: bool = True,
        bed: PixelField | None = None,
        roughness: PixelField | None = None,
        formats: Formats = (),
    ) -> Mesh:
        """Reads a `Raster` from any raster or georeferenced xarray, with any others laid over it;
        or `Polygons` from .msh, .2dm or UGRID, in a file or a Dataset.

        The keywords are those of a case's [mesh]. Without `crs`, a terrain in degrees, feet or
        Mercator goes into its UTM zone. Cells outside the polygon `domain` are inactive. With a
        `cell_size` it is as `Raster.with_cell_size`, but the pixels are never all in memory.
        """
        if cell_size is None and not (subgrid and bed is None and roughness is None):
            raise InvalidError("'subgrid', 'bed' and 'roughness' need a 'cell_size'")
        terrain = swe_terrain(size=ct.sizeof(swe_terrain), path_count=1 + len(overlays))
        if domain is not None:
            outline, system = flatten(domain, Geometry.POLYGONS, None)
            point_at(terrain, domain=outline, domain_count=outline.size, domain_crs=system)
        with served((path, *overlays), formats) as (asked, paths):
            point_at(terrain, paths=paths, crs=crs_text(crs), height_unit=height_unit)
            if cell_size is not None:
                terrain.subgrid = ct.pointer(_pixels.cells_of(cell_size, subgrid, bed, roughness))
            return Mesh._of_its_kind(c.swe_terrain_read(asked, terrain, OUT))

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
    def has_pixels(self) -> bool:
        """Whether it was made with a cell size, over a terrain's pixels."""
        return "pixel_rows" in self.properties

    @property
    def boundaries(self) -> tuple[str, ...]:
        """The names of the mesh's boundaries."""
        return names(c.swe_mesh_boundary_name, self)

    @property
    def crs(self) -> str | None:
        """The coordinate system, from `with_crs` or from the terrain that was read."""
        text: str | None = c.swe_mesh_crs(self)
        return text

    def with_bed(self: M, bed: ArrayLike) -> M:
        """A mesh with the same cells and another bed, as for a levee."""
        values = self._whole("bed", bed)
        return self._blank()._adopt(c.swe_mesh_copy_with_bed(self, values, values.size, OUT))

    def with_crs(self: M, crs: object) -> M:
        """The same mesh, labelled with a coordinate system for the writers. Nothing moves."""
        return self._blank()._adopt(c.swe_mesh_copy_with_crs(self, crs_text(crs), OUT))

    def boundary_field(self, name: str, field: str) -> Array:
        """The "bed", "position" or "cell" of each face of a boundary; or in 2D its two ends, as
        "x0", "y0", "x1" and "y1"."""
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

    def select(self, shape: str | Shape, numbers: ArrayLike | Shape = None) -> Indices:
        """The indices of the active cells whose centres lie in a "circle" (x, y, radius), a
        "polygon" (the x and y of each corner) or a "range" (from x, to x, and perhaps a reach).
        A "point" (x, y) gives the cell that holds it, if there is one.

        Polygons may be given alone: shapely's, a GeoDataFrame, `Features` or a vector file."""
        if numbers is None:
            shape, numbers = "polygon", self._shape_here(shape, Geometry.POLYGONS)
        elif is_shape(numbers):
            kind = Geometry.POINTS if shape == "point" else Geometry.POLYGONS
            numbers = self._shape_here(numbers, kind)
        given = doubles("numbers", numbers)
        cells = np.empty(self.shape, np.uintp).ravel()
        count = c.swe_mesh_select(self, shape, given, given.size, cells, cells.size, OUT)
        return cells[:count].astype(np.intp)

    def _shape_here(self, shape: Shape, kind: Geometry) -> Array:
        return flatten(shape, kind, self.crs)[0]

    def read_field(
        self, path: Path | DataArray, quantity: str | None = None, *, formats: Formats = ()
    ) -> Array:
        """Reads a field in SI units from a raster or an xarray, or for a channel from a CSV file.

        With a `quantity`, such as "level" or "roughness", it is read as that key of a case is, from
        any grid. Without one, a raster mesh needs its own grid.
        """
        units = {"rain": "m/s", "infiltration": "m/s", "initial_loss": "m", "suction": "m"}
        unit = units.get(quantity or "")
        with served([path], formats, unit) as (asked, (name,)):
            return np.array(self._fetch(c.swe_field_sample, asked, name, self, quantity))

    def sample(
        self, path: Path | DataArray, sampling: str = "mean", *, formats: Formats = ()
    ) -> Array:
        """Any raster or xarray on the cells, in its own unit: the "mean" over each, the "class"
        that covers most of it, or the value at its "centre". A cell that it misses gets NaN."""
        with served([path], formats) as (asked, (name,)):
            return np.array(self._fetch(c.swe_raster_sample, asked, name, self, sampling))

    def read_land_cover(
        self,
        path: Path | DataArray,
        materials: Path,
        column: str = "roughness",
        *,
        attribute: str | None = None,
        layer: str | None = None,
        where: str | None = None,
        default_class: str | int | None = None,
        formats: Formats = (),
    ) -> Array:
        """A field from a column of a CSV file of materials, by each cell's class of land cover.
        That is a raster or an xarray; or polygons in a file or a GeoDataFrame, with an `attribute`.
        """
        cover = swe_land_cover(size=ct.sizeof(swe_land_cover))
        gaps = None if default_class is None else str(default_class)
        point_at(cover, attribute=attribute, layer=layer, where=where, default_class=gaps)
        with served([path], formats) as (asked, (name,)):
            point_at(cover, path=name, materials=os.fsdecode(materials))
            return np.array(self._fetch(c.swe_land_cover_read, asked, cover, self, column))

    def write_field(
        self, path: Path, values: ArrayLike, unit: str | None = None, *, formats: Formats = ()
    ) -> None:
        """Writes a field of a raster with its coordinate system: as a GeoTIFF for .tif, or as an
        ESRI ASCII grid. NaN becomes no-data."""
        array = self._whole("values", values)
        name = os.fsdecode(path).lower()
        rewords_crs = name.endswith(".asc") and self.crs and not self.crs.startswith(PRJ_WORDS)
        if formats or rewords_crs or name.endswith(RASTER_SUFFIXES):
            c.swe_raster_write(providers(formats), path, self, array, array.size, unit)
        else:
            c.swe_field_write(path, self, array, array.size)

    def to_xarray(self, **fields: ArrayLike) -> Dataset:
        """The bed and any fields, on the map. A raster is north up, as rioxarray has it. Polygons
        follow UGRID, for `xugrid.UgridDataset`."""
        wanted = {"bed": self.bed, **fields}
        return self._dataset({k: self._whole(k, v).reshape(self.shape) for k, v in wanted.items()})

    def _dataset(self, fields: Mapping[str, Array]) -> Dataset:
        raise UnsupportedError("a channel has no place on a map")

    def _fetch(self, function: Callable[..., Any], *arguments: object) -> Array:
        values = np.empty(self.shape)
        function(*arguments, values, values.size)
        return frozen(values)

    def _field(self, name: str, values: ArrayLike) -> Array:
        """One number, or a field that is in shape or flat. A transposed one is refused. An xarray
        that says where it lies is brought on to the cells."""
        if is_grid(values) and has_place(values) and self._resamples(values):
            grid: Any = values
            if name in QUANTITIES:
                return self.read_field(grid, name)
            return self.sample(grid, "mean" if grid.dtype.kind == "f" else "class")
        array = doubles(name, south_first(values))
        if array.shape not in ((), self.shape, (c.swe_mesh_cell_count(self),)):
            raise InvalidError(f"'{name}' has the shape {array.shape}; the mesh's is {self.shape}")
        return array

    def _resamples(self, grid: ArrayLike) -> bool:
        return True

    def _whole(self, name: str, values: ArrayLike) -> Array:
        array = self._field(name, values)
        return array if array.ndim else np.full(self.shape, array)

    def _describe(self) -> str:
        return f"{c.swe_mesh_cell_count(self)} cells"


class Raster(Mesh, kind="raster"):
    """Rectangular cells. A field is indexed `[row, column]`, and **row 0 is the southern one**.
    An xarray is turned that way by its coordinates; `Mesh.read` also takes its place from them.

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

    def _resamples(self, grid: ArrayLike) -> bool:
        """A raster that was given no place takes a grid of its own shape cell for cell."""
        is_placed = self.crs or self.properties["west"] or self.properties["south"]
        return bool(is_placed) or as_map(grid).shape != self.shape

    def _dataset(self, fields: Mapping[str, Array]) -> Dataset:
        return _datasets.of_raster(self, fields)

    def with_cell_size(
        self,
        cell_size: float,
        *,
        subgrid: bool = True,
        bed: PixelField | None = None,
        roughness: PixelField | None = None,
    ) -> Raster:
        """Coarse cells over these, which stay under them as the pixels of sub-grid terrain. Without
        `subgrid` each has only its mean bed.

        A new `bed`, and Manning's `roughness`, are laid on the pixels. Each is a number, an array
        of their shape, a raster file, an xarray, or a function that is given each window of the
        pixels as a `Raster`. It must give the same values for as long as the mesh lives."""
        self._live()
        cells = _pixels.cells_of(cell_size, subgrid, bed, roughness)
        return self._blank()._adopt(c.swe_mesh_create_subgrid(self, cells, OUT))

    @classmethod
    def over_pixels(
        cls,
        terrain: Any,
        dx: float,
        dy: float | None = None,
        *,
        cell_size: float,
        west: float = 0,
        south: float = 0,
        subgrid: bool = True,
        roughness: PixelField | None = None,
    ) -> Raster:
        """As `with_cell_size`, over a terrain that need not fit in memory: anything with a `shape`
        that gives slices of its rows, such as a `numpy.memmap`. Row 0 is the southern one."""
        source = _pixels.source_of(terrain, dx, dx if dy is None else dy, west, south)
        cells = _pixels.cells_of(cell_size, subgrid, None, roughness)
        return cls._blank()._adopt(c.swe_mesh_create_subgrid_from_source(source, cells, OUT))

    def pixels(self) -> Raster:
        """The pixels under the cells, as a raster of their own."""
        bed, at = self.sample_pixels("bed"), self.properties
        made = Raster(bed, at["pixel_dx"], at["pixel_dy"], west=at["west"], south=at["south"])
        made = made.rotated(at["rotation"]) if at["rotation"] else made
        return made.with_crs(self.crs) if self.crs else made

    def sample_pixels(self, field: str, rows: slice = _pixels.ROWS_OF_ALL) -> Array:
        """The pixels' "bed" or "roughness"; the "cell" that holds each one's water; or the "crest"
        of the embankments that were found."""
        return _pixels.fetch(self, rows, c.swe_mesh_sample_pixels, self, field)

    def rotated(self, degrees: float) -> Raster:
        """The same cells, turned anticlockwise about the south-west corner. Places and velocities
        stay in the map's x and y, and the sides keep their names."""
        return self._blank()._adopt(c.swe_mesh_copy_rotated(self, degrees, OUT))

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """West, east, south and north, before any rotation: for Matplotlib's `imshow`, with
        `origin="lower"`."""
        west, south, dx, dy = (self.properties[name] for name in ("west", "south", "dx", "dy"))
        return west, west + self.shape[1] * dx, south, south + self.shape[0] * dy

    @property
    def transform(self) -> tuple[float, ...]:
        """GDAL's six numbers, for a field that is flipped to have its northern row first."""
        west, south, dx, dy = (self.properties[name] for name in ("west", "south", "dx", "dy"))
        turn, height = math.radians(self.properties["rotation"]), self.shape[0] * dy
        cos, sin = math.cos(turn), math.sin(turn)
        return west - height * sin, dx * cos, dy * sin, south + height * cos, dx * sin, -dy * cos

    def _describe(self) -> str:
        dx, dy = self.properties["dx"], self.properties["dy"]
        return f"{self.shape[0]} rows of {self.shape[1]} cells, each {dx:g} by {dy:g} m"
