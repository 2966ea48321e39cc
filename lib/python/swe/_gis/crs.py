"""Coordinate systems, through pyproj. The easting or longitude is first, whatever their axes."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj

from .._arrays import Array
from ..errors import InvalidError
from ..formats import Crs
from . import need
from .worker import READER

NICKNAMES = {"wgs84": "EPSG:4326", "wgs72": "EPSG:4322", "crs84": "OGC:CRS84"}


@READER.job
def _forgo_grids() -> bool:
    """PROJ would choose grids that it then could not fetch. Returns whether it was going to."""
    was_online: bool = pyproj.network.is_network_enabled()
    if was_online:
        pyproj.network.set_network_enabled(False)
    return was_online


def _prepare(*texts: str) -> list[str]:
    """pyproj's switch is also the default of later threads, so the caller sets that back."""
    wanted = pyproj.network.is_network_enabled()
    if _forgo_grids():
        pyproj.network.set_network_enabled(wanted)
    return [
        need(".rasters").from_arcinfo(text) if text[:10].lower() == "projection" else text
        for text in map(str.strip, texts)
    ]


@lru_cache(32)
def _parse(text: str) -> Any:
    text = NICKNAMES.get(text.lower(), text)
    try:
        system = pyproj.CRS.from_user_input(text)
    except pyproj.exceptions.CRSError:
        system = None
    # PROJ takes any other word for the nearest name in its database.
    if system is None or not (re.search(r"[\[({:=]", text) or system.name.lower() == text.lower()):
        raise InvalidError("it is no coordinate system that PROJ knows")
    return system


@lru_cache(32)
def _horizontal(text: str) -> Any:
    system = _parse(text)
    flat = system.sub_crs_list[0] if system.is_compound and system.sub_crs_list else system
    if not (flat.is_geographic or flat.is_projected or flat.is_engineering):
        raise InvalidError("it is not the coordinate system of a map")
    return flat.to_2d() if len(flat.axis_info) > 2 else flat


def _unit(system: Any) -> float:
    return 1.0 if system.is_geographic else float(system.axis_info[0].unit_conversion_factor)


@READER.job
def _describe(text: str) -> Crs:
    whole, flat = _parse(text), _horizontal(text)
    heights = whole.axis_info[2:] if whole.is_compound else []
    try:
        esri_text = flat.to_wkt("WKT1_ESRI")
    except pyproj.exceptions.CRSError:  # it lacks a few methods
        esri_text = flat.to_wkt()
    height_unit = heights[0].unit_conversion_factor if heights else 0
    return Crs(flat.to_wkt(), esri_text, flat.is_geographic, _unit(flat), height_unit)


def describe_crs(text: str) -> Crs:
    return _describe(*_prepare(text))


@lru_cache(32)
def _way(source: str, target: str) -> Any:
    """None between two systems that are alike."""
    start, end = _horizontal(source), _horizontal(target)
    are_local = start.is_engineering and end.is_engineering and _unit(start) == _unit(end)
    if are_local or start.equals(end, ignore_axis_order=True):
        return None
    try:
        return pyproj.Transformer.from_crs(start, end, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InvalidError(f"PROJ knows no way from '{start.name}' to '{end.name}'") from None


@READER.job
def _move(source: str, target: str, x: Array, y: Array) -> tuple[Array, Array]:
    way = _way(source, target)
    if way is None:
        return x, y
    x, y = way.transform(x, y)
    has_moved = np.isfinite(x) & np.isfinite(y)
    return np.where(has_moved, x, np.nan), np.where(has_moved, y, np.nan)


def transform(source: str, target: str, x: Array, y: Array) -> tuple[Array, Array]:
    source, target = _prepare(source, target)
    return _move(source, target, x, y)


def stated(text: str | None) -> str | None:
    """For a job: a file's system as well-known text. A GeoPackage and a GeoTIFF have placeholders
    where they have none."""
    if not text:
        return None
    system = _parse(text)
    name = system.name.lower()
    is_blank = system.is_engineering and name in ("", "unnamed", "unknown", "nonearth")
    if name.startswith("undefined ") or (is_blank and _unit(system) == 1):
        return None
    return str(system.to_wkt())
