"""Serves xarrays and GeoDataFrames to the library as files, so that the same rules hold."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _grids
from ._handle import Owner
from ._providers import Formats, providers
from ._shapes import Feature, crs_text
from .errors import Error, InvalidError
from .formats import ArrayFile, Format, Grid, Layer, Part, RasterFile, Variable


def _raster(grid: Any, unit: str | None) -> RasterFile:
    grid = _grids.as_map(grid)
    scale, offset = grid.attrs.get("scale_factor", 1), grid.attrs.get("add_offset", 0)

    def read(part: Part) -> Any:
        values = _grids.without_gaps(grid, np.asarray(grid[part])).astype(float)
        return values if (scale, offset) == (1, 0) else values * scale + offset

    stated = np.ravel(grid.attrs.get("units", ""))[0] or unit
    place = Grid(grid.shape, _grids.transform_of(grid).tolist(), _grids.crs_of(grid), stated)
    return RasterFile(place, read)


def _arrays(dataset: Any) -> ArrayFile:
    def describe(name: str | None) -> Variable:
        if name is None:
            return Variable({}, dataset.attrs)
        found = dataset.variables[name]
        links = {k: found.encoding.get(k) for k in ("coordinates", "grid_mapping")}
        attributes = {k: v for k, v in {**links, **found.attrs}.items() if v is not None}
        return Variable(dict(found.sizes), attributes, found.dtype)

    def read(name: str, part: Part) -> Any:
        return np.asarray(dataset.variables[name][part])

    return ArrayFile(list(map(str, dataset.variables)), describe, read)


def _layer(frame: Any, layer: str | None, where: str | None) -> Layer:
    if layer or where:
        raise InvalidError("'layer' and 'where' are for files; pass only the rows that are wanted")
    rows = frame.__geo_interface__["features"]
    features = [Feature.of(row["geometry"], row["properties"]) for row in rows]
    names = dict.fromkeys(name for row in rows for name in row["properties"] or ())
    return Layer(
        features, [n for n in names if isinstance(n, str)], crs_text(getattr(frame, "crs", None))
    )


def _held(source: Any) -> tuple[str, Any]:
    """Its name for messages, and a DataArray, a Dataset of UGRID or features."""
    if hasattr(type(source), "__geo_interface__"):
        return "features", source
    if hasattr(source, "ugrid") and hasattr(source, "obj"):
        source = source.ugrid.to_dataset()
    if hasattr(source, "data_vars"):
        if any(each.attrs.get("cf_role") == "mesh_topology" for each in source.variables.values()):
            return "xarray.nc", source
        maps = [name for name, each in source.data_vars.items() if each.ndim >= 2]
        if len(maps) != 1:
            raise InvalidError(f"choose one of the Dataset's grids: {', '.join(map(str, maps))}")
        source = source[maps[0]]
    if not hasattr(source, "coords"):
        raise TypeError(f"a path or an xarray is needed, not {type(source).__name__}")
    return "xarray", source


@contextmanager
def served(
    sources: Sequence[Any], formats: Formats, unit: str | None = None
) -> Iterator[tuple[Owner, list[str]]]:
    """Gives the providers, and a path for each source. The library reads only from files that are
    there, so each xarray gets one that stands for it. `unit` is for those that state none."""
    if all(isinstance(each, str | bytes | os.PathLike) for each in sources):
        yield providers(formats), list(map(os.fsdecode, sources))
        return
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        held: dict[str, Any] = {}
        paths = []
        for place, source in enumerate(sources):
            if not isinstance(source, str | bytes | os.PathLike):
                name, array = _held(source)
                source = pathlib.Path(folder, name + f" {place + 1}" * (len(sources) > 1))
                source.write_text("xarray")
                held[str(source)] = array
            paths.append(os.fsdecode(source))

        def open_raster(path: str) -> RasterFile | None:
            if hasattr(held.get(path), "data_vars"):
                raise InvalidError("it has no mesh in 2D, or a mesh where a raster is needed")
            return _raster(held[path], unit) if hasattr(held.get(path), "coords") else None

        def open_features(path: str, layer: str | None, where: str | None) -> Layer | None:
            is_own = hasattr(type(held.get(path)), "__geo_interface__")
            return _layer(held[path], layer, where) if is_own else None

        def open_arrays(path: str, writes: bool) -> ArrayFile | None:
            return _arrays(held[path]) if path in held else None

        own = Format(
            "xarray", open_raster=open_raster, open_features=open_features, open_arrays=open_arrays
        )
        try:
            yield providers([own, *formats]), paths
        except Error as error:
            raise type(error)(str(error).replace(folder + os.sep, "the ")) from None
