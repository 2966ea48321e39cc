"""Features, through pyogrio. A layer is read whole when it is opened."""

from __future__ import annotations

import re
import struct
import warnings
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw

from .._abi import Geometry
from .._arrays import Array
from .._shapes import Feature, from_parts
from ..errors import BadFileError, InvalidError, UnknownNameError
from ..formats import Layer
from . import crs
from .gdal import VECTOR, WARNING, Gdal, name_for_gdal, note
from .truncation import check_layer
from .worker import READER, cause_of, listing, own

GDAL = Gdal(pyogrio._io)
POINT, LINE, POLYGON, TRIANGLE = 1, 2, 3, 17
LATIN = "ISO-8859-1"


def _choose_layer(name: str, wanted: str | None) -> str:
    try:
        layers = pyogrio.list_layers(name)
    except pyogrio.errors.DataSourceError as error:
        if "://" in own.complaint or ".shx" in str(error):
            raise
        raise GDAL.explain_refusal(name, VECTOR, cause_of(error)) from None
    names = [str(layer) for layer, geometry in layers if geometry]
    if not names:
        raise BadFileError("it has no layer with geometry")
    if wanted is None and len(names) > 1:
        raise InvalidError(
            f"it has {len(names)} layers, so choose one with 'layer': {listing(names)}"
        )
    if wanted in names:
        return wanted
    for layer in names:
        if wanted is None or layer.lower() == wanted.lower():
            return layer
    raise UnknownNameError(f"it has no layer '{wanted}', but only {listing(names)}")


def _check_shapefile(path: str, layer: str, facts: dict[str, Any]) -> None:
    """GDAL passes over a table or a coordinate system that it cannot read."""
    file = Path(path) / f"{layer}.shp" if Path(path).is_dir() else Path(path)
    if file.suffix.lower() not in (".shp", ".shx", ".dbf"):
        return
    table, system = (
        [part for part in map(file.with_suffix, (suffix, suffix.upper())) if part.exists()]
        for suffix in (".dbf", ".prj")
    )
    if not len(facts["fields"]) and not (table and table[0].read_bytes()[32:33] == b"\r"):
        state = "damaged" if table else "missing"
        raise BadFileError(f"{layer}.dbf, which holds its attributes, is {state}")
    if system and not facts["crs"]:
        raise BadFileError(f"{layer}.prj holds no coordinate system that GDAL knows")


def _all_text(name: str, layer: str, encoding: str | None) -> str:
    facts, _, _, columns = pyogrio.raw.read(name, layer, encoding, read_geometry=False)
    texts = (value for column in columns if column.dtype == object for value in column)
    return "\n".join(text for text in (*facts["fields"], *texts) if isinstance(text, str))


def _shapefile_encoding(name: str, layer: str) -> str | None:
    """A table that states no code page, or only "ANSI", is in UTF-8 or Windows-1252. GDAL must be
    told which, to compare its text with that of a condition."""
    text = _all_text(name, layer, None)
    if text.isascii() or text != _all_text(name, layer, LATIN):
        return None
    try:
        text.encode(LATIN).decode()
    except UnicodeError:
        return "CP1252"
    return "UTF-8"


def _check_quoted_names(where: str, facts: dict[str, Any]) -> None:
    """SQLite takes an unknown name in double quotes for text, so a slip could pick them all."""
    known = (*facts["fields"], "fid", facts["fid_column"], facts["geometry_name"])
    for name in re.findall(r"'[^']*'|\"([^\"]*)\"", where):
        if name and name.lower() not in map(str.lower, known):
            raise InvalidError(
                f"'where' names \"{name}\", which is no attribute. Text takes single quotes"
            )


def _read(name: str, layer: str, where: str | None, facts: dict[str, Any]) -> Any:
    def read(encoding: str | None) -> Any:
        return pyogrio.raw.read(name, layer, encoding, where=where, datetime_as_string=True)

    is_shapefile = facts["driver"] == "ESRI Shapefile"
    try:
        return read(_shapefile_encoding(name, layer) if is_shapefile else None)
    except UnicodeDecodeError:
        return read("CP1252")
    except (ValueError, pyogrio.errors.DataLayerError) as error:
        cause = own.complaint or cause_of(error)
        if not where or where not in f"{cause} {error}":
            raise
        raise InvalidError(
            f"'where' fails on the attributes {listing(facts['fields'])}: {cause}"
        ) from None


def _as_gdal_has_it(value: Any, kind: str) -> Any:
    """The text of what is neither text nor a number."""
    if value is None or (kind == "OFTDate" and str(value) == "NaT"):
        return None
    if kind in ("OFTDate", "OFTDateTime"):
        day, _, time = str(value).partition("T")
        return f"{day.replace('-', '/')} {re.sub(r'Z$', '+00', time)}".strip()
    if kind.endswith("List"):
        return f"({len(value)}:{','.join(map(str, value))})"
    return value.hex().upper() if isinstance(value, bytes) else value


def _parts(binary: BytesIO) -> Iterator[tuple[Geometry, Array]]:
    """The points, lines and rings in GDAL's well-known binary, which has no curves or measures
    here. shapely would refuse a whole feature for one line of a single point, and any TIN."""
    order = "<" if binary.read(1) == b"\1" else ">"

    def integer() -> int:
        return int(struct.unpack(order + "I", binary.read(4))[0])

    code = integer()
    extra, kind = divmod(code & 0xFFFF, 1000)
    width = 3 if extra or code >> 31 else 2

    def points(count: int) -> Array:
        return np.frombuffer(binary.read(8 * width * count), order + "f8").reshape(-1, width)

    if kind == POINT:
        point = points(1)
        yield Geometry.POINTS, point[~np.isnan(point[:, 0])]
    elif kind == LINE:
        yield Geometry.LINES, points(integer())
    elif kind in (POLYGON, TRIANGLE):
        yield from [(Geometry.POLYGONS, points(integer())) for _ in range(integer())]
    else:
        for _ in range(integer()):
            yield from _parts(binary)


@READER.job
@GDAL.in_use()
def open_features(path: str, wanted: str | None, where: str | None) -> Layer:
    name = name_for_gdal(path)
    if pyogrio.util.vsi_path(name) != name:  # it takes "!" and ";" for parts of a URL
        name = f"/vsisubfile/0,{name}"
    with warnings.catch_warnings(record=True) as heard:  # GDAL's, while pyogrio opens a file
        warnings.simplefilter("always")
        layer = _choose_layer(name, wanted)
        facts = pyogrio.read_info(name, layer)
        if facts["driver"] == "ESRI Shapefile":
            _check_shapefile(path, layer, facts)

        def count() -> tuple[int, int]:
            return facts["features"], len(pyogrio.raw.read(name, layer, columns=[])[2])

        check_layer(Path(path), facts["driver"], count)
        _check_quoted_names(where or "", facts)
        facts, _, binary, columns = _read(name, layer, where, facts)
    for warning in heard:
        note(WARNING, 0, str(warning.message).encode(errors="replace"))

    names, kinds = list(map(str, facts["fields"])), facts["ogr_types"]

    def feature(shape: bytes | None, *row: Any) -> Feature:
        values = dict(zip(names, map(_as_gdal_has_it, row, kinds), strict=True))
        return from_parts(_parts(BytesIO(shape)) if shape else (), values)

    features = map(feature, binary, *columns)
    return Layer(features, names, crs.stated(facts["crs"]))
