"""The features of vector files, and shapes in any form that users hold them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, overload

import numpy as np

from . import _gis
from ._abi import Geometry
from ._arrays import Array, doubles, frozen
from ._handle import Owner
from ._library import OUT, Path, c, decoded, names, raw
from ._providers import Formats, providers
from ._shapes import Feature, crs_text, joined
from .errors import InvalidError

#: Pairs of x and y; a `Feature`; shapely's geometry, a GeoDataFrame or anything else that has
#: `__geo_interface__`; the path of a vector file; or a sequence of those.
Shape = Any


class Features(Sequence[Feature]):
    """The features of one layer of a vector file, with their attributes as text.

    `where` is a condition in SQL, such as "Type = 'QT'". `crs` is a system to bring them into.
    Where a shape is wanted they are brought into the mesh's by themselves.
    """

    crs: str | None
    names: tuple[str, ...]

    def __init__(
        self,
        path: Path,
        layer: str | None = None,
        where: str | None = None,
        *,
        crs: object = None,
        formats: Formats = (),
    ) -> None:
        pointer = c.swe_features_read(providers(formats), path, layer, where, crs_text(crs), OUT)
        self._owner = Owner(pointer, raw.swe_features_release, None)
        self.crs = c.swe_features_crs(self._owner)
        self.names = names(c.swe_features_attribute_name, self._owner)

    def __len__(self) -> int:
        return int(c.swe_features_count(self._owner))

    @overload
    def __getitem__(self, index: int) -> Feature: ...
    @overload
    def __getitem__(self, index: slice) -> list[Feature]: ...
    def __getitem__(self, index: int | slice) -> Feature | list[Feature]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        kind, shape, count, heights = c.swe_features_get_shape(self._owner, chosen, *[OUT] * 4)
        attributes = {
            name: decoded(c.swe_features_get_attribute(self._owner, chosen, name, OUT))
            for name in self.names
        }
        points = np.ctypeslib.as_array(shape, (count,)).copy() if count else np.empty(0)
        z = frozen(np.ctypeslib.as_array(heights, (count // 2,)).copy()) if heights else None
        return Feature(Geometry(kind), frozen(points.reshape(-1, 2)), z, attributes, self.crs)

    def __repr__(self) -> str:
        return f"<swe.Features: {len(self)}, with {', '.join(self.names) or 'no attributes'}>"


def is_shape(given: object) -> bool:
    """Whether it is any form of shape but plain numbers."""
    if isinstance(given, list | tuple):
        return bool(given) and is_shape(given[0])
    if isinstance(given, np.ndarray):
        return given.dtype == object and given.size > 0 and is_shape(given.flat[0])
    is_known = isinstance(given, Feature | Features | Mapping | str | os.PathLike)
    return (
        is_known or hasattr(type(given), "__geo_interface__") or hasattr(given, "__geo_interface__")
    )


def _features(shape: Shape, kind: Geometry, crs: str | None = None) -> Iterator[Feature]:
    if isinstance(shape, str | os.PathLike):
        shape = Features(shape)
    if isinstance(shape, Feature):
        yield shape
    elif not is_shape(shape):
        numbers = doubles("shape", shape)
        if numbers.size % 2 or numbers.shape[1:] not in ((), (2,)):
            raise InvalidError(f"a shape needs pairs of x and y, but has the shape {numbers.shape}")
        yield Feature(kind, numbers.reshape(-1, 2), crs=crs)
    elif isinstance(shape, Features | list | tuple | np.ndarray):
        for each in shape:
            yield from () if each is None else _features(each, kind, crs)
    else:
        crs = crs_text(getattr(shape, "crs", None))
        whole: Any = getattr(shape, "__geo_interface__", shape)
        for each in whole.get("features", [whole]):
            geometry = each["geometry"] if each.get("type") == "Feature" else each
            found = Feature.of(geometry)
            yield Feature(found.geometry, found.points, crs=crs)


def _is_on_earth(crs: str | None) -> bool:
    return bool(crs) and not str(crs).lstrip().upper().startswith(("LOCAL_CS", "ENGCRS"))


def _moved(points: Array, source: str | None, target: str | None) -> Array:
    if source == target or not _is_on_earth(source) or not _is_on_earth(target):
        return points
    moved = np.column_stack(_gis.need(".crs").transform(source, target, *points.T.copy()))
    for x, y in points[np.isnan(moved[:, 0]) & ~np.isnan(points[:, 0])][:1]:
        raise InvalidError(
            f"({x:.10g}, {y:.10g}) cannot be brought into the model's coordinate system; "
            "check the one that the shape states"
        )
    return moved


def flatten(shape: Shape, kind: Geometry, crs: str | None) -> tuple[Array, str | None]:
    """A shape as the library takes it, and its system: `crs`, or else its own. Several polygons
    make their union, and a polygon's rings serve as lines."""
    found = [each for each in _features(shape, kind) if each.geometry != Geometry.NO_GEOMETRY]
    if not found:
        raise InvalidError("the shape is empty")
    for each in found:
        if each.geometry < kind:
            raise InvalidError(f"{kind.name.lower()} are needed, not {each.geometry.name.lower()}")
    crs = crs or found[0].crs
    breaks = 2 if kind == Geometry.POLYGONS else 1
    runs = [list(run) for _, run in groupby(found, lambda each: each.crs)]
    parts = [_moved(joined([each.points for each in run], breaks), run[0].crs, crs) for run in runs]
    return joined(parts, breaks), crs
