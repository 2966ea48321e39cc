"""Shapes as the library takes them: pairs of x and y, with a pair of NaN between two parts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._abi import Geometry
from ._arrays import Array, doubles
from .errors import InvalidError

# The kind of each of GeoJSON's types, and how deep its lines and rings lie in its coordinates.
TYPES = {
    "Point": (Geometry.POINTS, 0),
    "MultiPoint": (Geometry.POINTS, 1),
    "LineString": (Geometry.LINES, 0),
    "LinearRing": (Geometry.LINES, 0),
    "MultiLineString": (Geometry.LINES, 1),
    "Polygon": (Geometry.POLYGONS, 1),
    "MultiPolygon": (Geometry.POLYGONS, 2),
}


@dataclass(frozen=True, eq=False)
class Feature:
    """A shape and its attributes. `points` has a row of x and y for each point, and a row of NaN
    between two lines or rings. A place is in a polygon if it is in an odd number of its rings."""

    geometry: Geometry
    points: Array
    heights: Array | None = None
    attributes: Mapping[str, Any] = field(default_factory=dict)
    crs: str | None = None

    @staticmethod
    def of(shape: Any, attributes: Mapping[str, Any] | None = None) -> Feature:
        """From shapely's geometry, a geometry of GeoJSON, or anything with `__geo_interface__`."""
        return from_parts(_parts(getattr(shape, "__geo_interface__", shape)), attributes or {})


def from_parts(found: Iterable[tuple[Geometry, Array]], attributes: Mapping[str, Any]) -> Feature:
    """Leaves out the crumbs of lower dimension that a collection may have, as from an overlay."""
    found = [(kind, part) for kind, part in found if part.size]
    kind = max((kind for kind, _ in found), default=Geometry.NO_GEOMETRY)
    parts = [part for each, part in found if each == kind]
    has_heights = bool(parts) and all(part.shape[1] > 2 for part in parts)
    rows = joined([part[:, : 2 + has_heights] for part in parts])
    return Feature(kind, rows[:, :2], rows[:, 2] if has_heights else None, attributes)


def _parts(geometry: Any) -> Iterator[tuple[Geometry, Array]]:
    if geometry is None:
        return
    if not isinstance(geometry, Mapping):
        raise TypeError(f"a shape needs __geo_interface__, which a {type(geometry).__name__} lacks")
    if geometry.get("type") == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _parts(member)
        return
    if geometry.get("type") not in TYPES:
        raise InvalidError(f"{geometry.get('type')!r} is not a type of geometry")
    kind, depth = TYPES[geometry["type"]]
    parts = [geometry["coordinates"]]
    for _ in range(depth):
        parts = [part for group in parts for part in group]
    yield from ((kind, np.atleast_2d(doubles("coordinates", p))) for p in parts)


def joined(parts: Sequence[Array], breaks: int = 1) -> Array:
    """The parts' rows, with so many rows of NaN between two parts."""
    if not parts:
        return np.empty((0, 2))
    gap = np.full((breaks, parts[0].shape[1]), np.nan)
    return np.concatenate([rows for part in parts for rows in (gap, part)][1:])


def crs_text(crs: Any) -> str | None:
    """From text, an EPSG code, or the CRS of pyproj or rasterio."""
    if isinstance(crs, int | np.integer):
        return f"EPSG:{crs}"
    text: str | None = crs.to_wkt() if hasattr(crs, "to_wkt") else crs
    return text
