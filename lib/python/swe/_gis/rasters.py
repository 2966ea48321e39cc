"""Rasters, read and written by windows through rasterio."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.drivers
import rasterio.io
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.windows import Window

from .._arrays import Array
from ..errors import BadFileError, InvalidError, UnsupportedError
from ..formats import Grid, Part, RasterFile
from . import crs, truncation
from .gdal import RASTER, Gdal, name_for_gdal
from .worker import READER, WRITER, cause_of, listing, local, own

GDAL = Gdal(rasterio.crs)
# GDAL keeps every block, up to a limit that belongs to the user. A file that is quick to seek in is
# opened again after this many pixels, or after a row of blocks if that is more.
MOST_HELD = 1 << 21
SEEKABLE = {"GTiff", "HFA", "EHdr", "ENVI", "AIG", "GPKG", "netCDF", "SAGA", "VRT"}
GEOTIFF = {"compress": "deflate", "zlevel": 1, "predictor": 3, "bigtiff": "if_safer"}
STRIP_ROWS, DEEPEST_VRT = 16, 16
FLOAT_MAX = float(np.finfo(np.float32).max)


@contextmanager
def _gdal() -> Iterator[None]:
    """Off the main thread, rasterio's environment holds for that thread alone."""
    if rasterio not in own.settled:
        own.settled[rasterio] = rasterio.Env(session=rasterio.session.DummySession()).__enter__()
    with GDAL.in_use():
        yield


def _check_bands(dataset: Any) -> None:
    """The first band will do, unless the bands are one picture or one series."""
    if dataset.count == 0:
        names = [v for k, v in dataset.tags(ns="SUBDATASETS").items() if k.endswith("_NAME")]
        if not names:
            raise BadFileError("it holds no raster")
        raise BadFileError(
            f"it holds several rasters: {listing(name.split(':')[-1] for name in names)}. "
            f"Choose one, as with gdal_translate '{names[0]}' one.tif"
        )
    if "complex" in dataset.dtypes[0]:
        raise BadFileError("it holds complex numbers")
    if dataset.count >= 3 and dataset.colorinterp[0] == ColorInterp.red:
        raise BadFileError(
            "it is a picture in colours. Export the data itself, or if a band holds it, choose "
            "that with gdal_translate -b"
        )
    if dataset.count > 1 and dataset.driver in ("netCDF", "GRIB"):
        raise BadFileError(
            f"it has {dataset.count} bands, for times or levels. Choose one with gdal_translate -b"
        )


def _check_length(dataset: Any, depth: int = 0) -> None:
    truncation.check_raster(dataset)
    if dataset.driver != "VRT":
        return
    if depth == DEEPEST_VRT:
        raise BadFileError(f"{Path(dataset.name).name} names itself")
    drivers, complaint = ["VRT", *truncation.RASTER_DRIVERS], own.complaint
    for name in filter(lambda name: Path(name).is_file(), dataset.files[1:]):
        # A source that fails will say so again if it is needed.
        with (
            suppress(rasterio.errors.RasterioIOError),
            rasterio.io.DatasetReader(local(name), drivers, sharing=False) as source,
        ):
            _check_length(source, depth + 1)
    own.complaint = complaint


def _gaps(dataset: Any) -> list[float]:
    """The no-data value, and as a float has it. The end of a float's range is often written to a
    few digits, as in -3.40282e+38."""
    gap, dtype = dataset.nodatavals[0], np.dtype(dataset.dtypes[0])
    if gap is None:
        return []
    gaps = [gap]
    if dtype.kind == "f" and abs(gap) <= FLOAT_MAX:
        gaps.append(float(np.float32(gap)))
    if abs(abs(gap) / FLOAT_MAX - 1) < 1e-3:
        gaps.append(np.copysign(FLOAT_MAX, gap))
    return gaps


def _system(dataset: Any) -> str | None:
    """By the CF conventions a grid of longitudes and latitudes need not name its datum."""
    text = crs.stated(dataset.crs.to_wkt(version="WKT2_2019")) if dataset.crs else None
    if text or dataset.driver != "netCDF" or dataset.tags(ns="GEOLOCATION"):
        return text
    is_in_degrees = any(
        key.endswith("#units") and unit == "degrees_east" for key, unit in dataset.tags().items()
    )
    return crs.stated("EPSG:4326") if is_in_degrees else None


class _Reader:
    def __init__(self, path: str) -> None:
        self._name = name_for_gdal(path)
        self.dataset = dataset = self._open()
        _check_bands(dataset)
        _check_length(dataset)
        self.block_rows, self._block_columns = dataset.block_shapes[0]
        self._gaps, self._held = _gaps(dataset), 0
        self._scale, self._offset = dataset.scales[0], dataset.offsets[0]
        # GDAL's mask leaves out an alpha band of real numbers, such as gdalwarp adds to a terrain.
        self._has_alpha = dataset.count > 1 and dataset.colorinterp[-1] == ColorInterp.alpha
        self._has_mask = dataset.mask_flag_enums[0] not in (
            [MaskFlags.all_valid],
            [MaskFlags.nodata],
        )

    def _open(self) -> Any:
        """rasterio.open() would put its own error handler in the place of ours. The option asks for
        Vertical Mapper's heights without their colours."""
        try:
            return rasterio.io.DatasetReader(self._name, sharing=False, band_count=1)
        except rasterio.errors.RasterioIOError as error:
            if "://" in own.complaint:
                raise
            raise GDAL.explain_refusal(self._name, RASTER, cause_of(error)) from None

    def _read_window(self, window: Any, values: Array) -> None:
        self.dataset.read(1, window=window, out=values)
        is_gap = np.isin(values, self._gaps)
        if self._has_alpha:
            is_gap |= self.dataset.read(self.dataset.count, window=window) < 0.5
        elif self._has_mask:
            is_gap |= self.dataset.read_masks(1, window=window) == 0
        if (self._scale, self._offset) != (1, 0):
            values[:] = values * self._scale + self._offset
        values[is_gap] = np.nan

    @READER.job
    @_gdal()
    def read(self, part: Part) -> Array:
        rows, columns = part
        values = np.empty((rows.stop - rows.start, columns.stop - columns.start))
        width = max(values.shape[1], self._block_columns)
        stride = (MOST_HELD // width // self.block_rows + 1) * self.block_rows
        for band in range(rows.start - rows.start % stride, rows.stop, stride):
            first, end = max(band, rows.start), min(band + stride, rows.stop)
            window = Window.from_slices((first, end), columns)
            self._read_window(window, values[first - rows.start : end - rows.start])
            self._held += (end - first) * width
            has_blocks = self.dataset.driver in SEEKABLE and self.block_rows < self.dataset.height
            if has_blocks and self._held >= stride * width:
                self.dataset.close()
                self.dataset, self._held = self._open(), 0
        return values

    @READER.job
    @_gdal()
    def close(self) -> None:
        self.dataset.close()


@READER.job
@_gdal()
def open_raster(path: str) -> RasterFile:
    reader = _Reader(path)
    dataset, (rows, columns) = reader.dataset, reader.dataset.shape
    place = dataset.transform.to_gdal()
    is_default = (place[0], place[1], place[3], place[5]) == (0, 1, 0, 1)
    grid = Grid(dataset.shape, None if is_default else place, _system(dataset), dataset.units[0])
    # A truncated file is refused even if the model lies in the part that is left. A VRT's last
    # pixel may be in a source that is never needed.
    for row in () if dataset.driver == "VRT" else (0, rows - 1):
        reader.read((slice(row, row + 1), slice(columns - 1, columns)))
    return RasterFile(grid, reader.read, block_rows=reader.block_rows, close=reader.close)


def _find_writer(path: str) -> str:
    suffix = Path(path).suffix[1:].lower()
    driver = rasterio.drivers.raster_driver_extensions().get(suffix, "VRT")
    if (
        driver == "VRT"
        or rasterio.io.get_writer_for_driver(driver) is not rasterio.io.DatasetWriter
    ):
        raise UnsupportedError(
            "GDAL writes no raster of doubles with this extension; .tif is one that it does"
        )
    return str(driver)


@WRITER.job
@_gdal()
def create_raster(path: str, grid: Grid) -> RasterFile:
    driver = _find_writer(path)
    dataset = rasterio.io.DatasetWriter(
        local(path),
        "w",
        driver=driver,
        height=grid.shape[0],
        width=grid.shape[1],
        count=1,
        dtype="float64",
        crs=grid.crs,
        transform=grid.transform and rasterio.Affine.from_gdal(*grid.transform),
        nodata=np.nan,
        **({**GEOTIFF, "blockysize": STRIP_ROWS} if driver == "GTiff" else {}),
    )
    own.complaint = ""  # GDAL first deletes any old file, and may complain of a damaged one
    if grid.unit:
        dataset.units = (grid.unit,)

    @WRITER.job
    @_gdal()
    def write(part: Part, values: Array) -> None:
        dataset.write(values, 1, window=Window.from_slices(*part))

    return RasterFile(grid, write=write, close=WRITER.job(_gdal()(lambda: dataset.close())))


@READER.job
@_gdal()
def from_arcinfo(text: str) -> str:
    """ArcInfo's older form of a coordinate system, which GDAL reads only beside a grid."""
    cell = b"ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0\n"
    with (
        rasterio.MemoryFile(text.encode(), dirname="libswe", filename="cell.prj"),
        rasterio.MemoryFile(cell, dirname="libswe", filename="cell.asc") as file,
        rasterio.io.DatasetReader(file.name, sharing=False) as dataset,
    ):
        if not dataset.crs:
            raise InvalidError("it is no coordinate system that GDAL knows")
        return str(dataset.crs.to_wkt(version="WKT2_2019"))
