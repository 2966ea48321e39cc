"""A `Format` as the C library calls it."""

from __future__ import annotations

import ctypes as ct
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from . import _abi, _gis
from ._abi import StatusCode, Storage
from ._arrays import Array, doubles, shaped
from ._callback import callback
from ._handle import Owner, lend, take_back
from ._library import OUT, c, decoded, number, point_at, raw, text
from ._shapes import Feature
from .errors import BY_STATUS, Error, InvalidError, UnsupportedError
from .formats import Format, Grid, Part, Variable

Formats = Sequence[Format]

STATUSES = {kind: status for status, kind in BY_STATUS.items()}
DTYPES = {Storage.FLOAT64: np.float64, Storage.FLOAT32: np.float32, Storage.INT32: np.int32}


@dataclass
class _Open:
    file: Any
    features: Iterator[Feature] | None = None
    lent: object = None  # what the latest request points to


def _view(pointer: Any, shape: tuple[int, ...]) -> Array:
    size = int(np.prod(shape))
    return (np.ctypeslib.as_array(pointer, (size,)) if size else np.empty(0)).reshape(shape)


def _part(first: Sequence[int], counts: Sequence[int]) -> tuple[Part, tuple[int, ...]]:
    return tuple(slice(k, k + n) for k, n in zip(first, counts, strict=True)), tuple(counts)


def _window(request: Any) -> tuple[Part, tuple[int, ...]]:
    first = request.first_row, request.first_column
    return _part(first, (request.window_rows, request.window_columns))


def _ask(function: Callable[..., Any] | None, *arguments: object) -> Any:
    answer = None if function is None else function(*arguments)
    if answer is None:
        raise UnsupportedError
    return answer


def _as_text(value: Any) -> str | None:
    """A number reads back to the same bits, and a whole one has no decimal point."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int | np.integer | np.bool_):
        return str(int(value))
    if isinstance(value, float | np.floating):
        real = float(value)
        return None if np.isnan(real) else f"{real:.0f}" if real.is_integer() else repr(real)
    return str(value)


def _attribute(name: str, value: Any) -> _abi.swe_attribute:
    first = np.ravel(value)[0] if np.size(value) else np.nan
    if isinstance(first, np.number | np.bool_ | float):
        return _abi.swe_attribute(text("name", name), None, float(first))
    words = first if isinstance(first, bytes) else text("attribute", str(first))
    return _abi.swe_attribute(text("name", name), words, np.nan)


class _Slots:
    """Each method serves the slot of `swe_format` that has its name."""

    def __init__(self, provider: Format) -> None:
        self._provider = provider
        self._files: dict[int, _Open] = {}
        self._numbers = count(1)
        self._thread = threading.local()

    def serve(self, slot: str, request: Any) -> StatusCode:
        try:
            getattr(self, slot)(request)
        except Error as error:
            self._thread.message = point_at(request, message=str(error).replace("\0", "") or None)
            return StatusCode(STATUSES.get(type(error), StatusCode.HOST_FAILED))
        return StatusCode.OK

    def _keep(self, request: Any, file: Any, describe: Callable[[], object]) -> None:
        request.file = next(self._numbers)
        opened = self._files[request.file] = _Open(file)
        try:
            opened.lent = describe()
        except BaseException:
            self._close(request)
            raise

    def _close(self, request: Any) -> None:
        opened, request.file = self._files.pop(request.file, None), None
        if opened and opened.file.close:
            opened.file.close()

    close_raster = close_features = close_arrays = _close

    def _function(self, request: Any, name: str) -> Any:
        function = getattr(self._files[request.file].file, name)
        if function is None:
            raise InvalidError(f"the provider '{self._provider.name}' cannot {name} this file")
        return function

    def open_raster(self, request: Any) -> None:
        file = _ask(self._provider.open_raster, os.fsdecode(request.path))

        def describe() -> object:
            request.rows, request.columns = (
                number("shape", n, ct.c_size_t) for n in file.grid.shape
            )
            request.block_rows = number("block_rows", file.block_rows, ct.c_size_t)
            if file.grid.transform is not None and request.transform:
                _view(request.transform, (6,))[:] = shaped("transform", file.grid.transform, (6,))
            return point_at(request, crs=file.grid.crs, unit=file.grid.unit)

        self._keep(request, file, describe)

    def create_raster(self, request: Any) -> None:
        place = request.transform[:6] if request.transform else None
        shape = request.rows, request.columns
        grid = Grid(shape, place, decoded(request.crs), decoded(request.unit))
        file = _ask(self._provider.create_raster, os.fsdecode(request.path), grid)
        self._keep(request, file, lambda: None)

    def read_raster(self, request: Any) -> None:
        part, shape = _window(request)
        values = self._function(request, "read")(part)
        _view(request.values, shape)[:] = shaped("window", values, shape)

    def write_raster(self, request: Any) -> None:
        part, shape = _window(request)
        self._function(request, "write")(part, _view(request.values, shape).copy())

    def open_features(self, request: Any) -> None:
        choice = decoded(request.layer), decoded(request.where)
        layer = _ask(self._provider.open_features, os.fsdecode(request.path), *choice)

        def describe() -> object:
            self._files[request.file].features = iter(layer.features)
            request.attribute_count = len(layer.names)
            return point_at(request, crs=layer.crs, names=list(layer.names))

        self._keep(request, layer, describe)

    def read_feature(self, request: Any) -> None:
        opened = self._files[request.file]
        feature = next(opened.features or iter(()), None)
        request.has_ended = feature is None
        if feature is None:
            return
        points, heights = doubles("points", feature.points), feature.heights
        if points.shape[1:] != (2,):
            raise InvalidError(
                f"a feature's points must be pairs, but have the shape {points.shape}"
            )
        request.geometry, request.shape_count = feature.geometry, points.size
        opened.lent = point_at(
            request,
            shape=points,
            heights=None if heights is None else shaped("heights", heights, points.shape[:1]),
            attributes=[_as_text(feature.attributes.get(name)) for name in opened.file.names],
        )

    def describe_crs(self, request: Any) -> None:
        crs = _ask(self._provider.describe_crs, decoded(request.crs))
        request.is_geographic = bool(crs.is_geographic)
        request.unit, request.height_unit = crs.unit, crs.height_unit
        self._thread.lent = point_at(request, text=crs.text, esri_text=crs.esri_text)

    def transform(self, request: Any) -> None:
        x, y = (_view(axis, (request.count,)) for axis in (request.x, request.y))
        systems = decoded(request.source), decoded(request.crs)
        new_x, new_y = _ask(self._provider.transform, *systems, x.copy(), y.copy())
        x[:], y[:] = shaped("x", new_x, x.shape), shaped("y", new_y, y.shape)

    def _keep_arrays(self, request: Any, file: Any) -> None:
        def describe() -> object:
            request.variable_count = len(file.names)
            return point_at(request, names=list(file.names))

        self._keep(request, file, describe)

    def open_arrays(self, request: Any) -> None:
        path, writes = os.fsdecode(request.path), bool(request.writes)
        self._keep_arrays(request, _ask(self._provider.open_arrays, path, writes))

    def create_arrays(self, request: Any) -> None:
        self._keep_arrays(request, _ask(self._provider.create_arrays, os.fsdecode(request.path)))

    def describe_array(self, request: Any) -> None:
        variable = self._function(request, "describe")(decoded(request.variable))
        attributes = [_attribute(*item) for item in variable.attributes.items()]
        request.rank, request.attribute_count = len(variable.dimensions), len(attributes)
        self._files[request.file].lent = point_at(
            request,
            dimensions=list(variable.dimensions),
            lengths=np.array(list(variable.dimensions.values()), np.uintp),
            attributes=(_abi.swe_attribute * len(attributes))(*attributes),
        )

    def define_array(self, request: Any) -> None:
        name = decoded(request.variable)
        dtype = DTYPES[request.storage] if name else np.float64
        names = [each.decode() for each in request.dimensions[: request.rank]]
        dimensions = dict(zip(names, request.lengths[: request.rank], strict=True))
        attributes = {
            each.name.decode(): dtype(each.number) if each.text is None else decoded(each.text)
            for each in request.attributes[: request.attribute_count]
        }
        self._function(request, "define")(name, Variable(dimensions, attributes, dtype))

    def _array_part(self, request: Any) -> tuple[str | None, Part, Array]:
        name = decoded(request.variable)
        rank = len(self._function(request, "describe")(name).dimensions)
        part, shape = _part(request.first[:rank], request.counts[:rank])
        return name, part, _view(request.values, shape)

    def read_array(self, request: Any) -> None:
        name, part, values = self._array_part(request)
        values[...] = shaped("part", self._function(request, "read")(name, part), values.shape)

    def write_array(self, request: Any) -> None:
        name, part, values = self._array_part(request)
        self._function(request, "write")(name, part, values.copy())


def vtable(provider: Format) -> _abi.swe_format:
    """The C struct, which keeps its functions alive. Its data is to be `lend(struct)`."""
    if not isinstance(provider, Format):
        raise TypeError(f"'formats' must hold only swe.Format, not {type(provider).__name__}")
    slots = _Slots(provider)

    def expose(slot: str, prototype: Any) -> Any:
        def serve(request: Any) -> StatusCode:
            return slots.serve(slot, request)

        return callback(prototype, serve, gives_status=True, tidies=slot.startswith("close_"))

    layout = _abi.swe_format
    functions = [expose(*member[:2]) for member in layout._fields_[2:-1]]
    release: Any = layout._fields_[-1][1]
    functions.append(ct.cast(take_back, release))
    return layout(ct.sizeof(layout), text("name", provider.name), *functions)


STOCK = vtable(_gis.FORMAT)


def providers(formats: Formats = ()) -> Owner:
    """The library's list of a user's providers, and then the stock one."""
    owner = Owner(c.swe_formats_create(OUT), raw.swe_formats_release, None)
    for table in [*map(vtable, formats), STOCK]:
        c.swe_formats_add(owner, table, lend(table))
    return owner
