"""Carries batches between C and Python, for Python's plug-ins and for the stock ones.

Values are always copied, so no array that a plug-in keeps can outlive its memory. A batch's class
has the same names as its struct, and the struct's types say how each is carried.
"""

from __future__ import annotations

import ctypes as ct
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from . import _abi, batches
from ._arrays import doubles, indices, shaped
from ._callback import Loan, call_with_relay, callback
from ._library import number
from .errors import CallbackError, InvalidError

DOUBLES = ct.POINTER(ct.c_double)
ROWS = ct.POINTER(DOUBLES)
CELLS = ct.POINTER(ct.c_size_t)
FLAGS = ct.POINTER(ct.c_int32)
LIMITER = ct.POINTER(_abi.swe_limiter)
NESTED = {
    ct.POINTER(_abi.swe_face_state): batches.FaceState,
    ct.POINTER(_abi.swe_bed_batch): batches.BedBatch,
    ct.POINTER(_abi.swe_wave_batch): batches.WaveBatch,
}


@dataclass(frozen=True)
class Slot:
    """A function of a vtable."""

    batch: type[Any]
    results: tuple[str, ...]
    added: tuple[str, ...] = ()  # the results that add to what is there
    rows: int = 2  # in each array of arrays


LIMIT = Slot(batches.LimiterBatch, ("slope",))
REFINE = Slot(batches.RefinementBatch, ("refine",))


def _copy(pointer: Any, count: int, dtype: Any = np.float64) -> Any:
    return np.frombuffer(ct.string_at(pointer, count * np.dtype(dtype).itemsize), dtype)


def _read(kind: type[Any], struct: Any, count: int, rows: int, loans: list[Loan]) -> Any:
    values = {}
    for field in fields(kind):
        value = getattr(struct, field.name)
        if isinstance(value, DOUBLES | CELLS):
            dtype = np.float64 if isinstance(value, DOUBLES) else np.intp
            value = _copy(value, count, dtype) if value else None
        elif isinstance(value, ROWS):
            value = np.array([_copy(value[row], count) for row in range(rows)]).reshape(rows, count)
            value.flags.writeable = False
        elif isinstance(value, LIMITER):
            loans.append(Loan("the scheme's limiter", (value.contents.limit, struct.limiter_data)))
            value = Foreign(LIMIT, loans[-1])
        elif type(value) in NESTED:
            value = _read(NESTED[type(value)], value.contents, count, rows, loans)
        values[field.name] = bool(value) if field.name == "periodic" else value
    return kind(**values)


def _several(title: str, given: Any, count: int) -> Any:
    if not hasattr(given, "__len__") or len(given) != count:
        raise InvalidError(f"{title} must be {count} arrays")
    return given


def _write(slot: Slot, struct: Any, returned: Any) -> None:
    title, count = f"the results ({', '.join(slot.results)})", struct.count
    results = [returned] if len(slot.results) == 1 else _several(title, returned, len(slot.results))
    for name, result in zip(slot.results, results, strict=True):
        target = getattr(struct, name)
        has_rows = isinstance(target, ROWS)
        for row, given in enumerate(_several(name, result, slot.rows) if has_rows else [result]):
            pointer, values = target[row] if has_rows else target, shaped(name, given, (count,))
            if name in slot.added:
                values = _copy(pointer, count) + values
            data = (values != 0).astype(np.int32) if isinstance(pointer, FLAGS) else values
            ct.memmove(pointer, data.tobytes(), data.nbytes)


def expose(slot: Slot, prototype: Any, function: Callable[[Any], Any]) -> Any:
    """The C function for a slot that is written in Python."""

    def serve(struct: Any) -> None:
        loans: list[Loan] = []
        try:
            _write(
                slot, struct, function(_read(slot.batch, struct, struct.count, slot.rows, loans))
            )
        finally:
            for loan in loans:
                loan.end()

    return callback(prototype, serve)


class _Packer:
    """Makes the structs of one call to C, and owns the memory to which they point."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.count: int | None = None
        self.arrays: dict[str, Any] = {}
        self._kept: list[object] = []

    def point(self, name: str, kind: Any, values: Any) -> Any:
        array = indices(name, values) if kind is CELLS else doubles(name, values).copy()
        if self.count is None:
            self.count = array.shape[-1] if array.ndim else 1
        shape = (self.rows, self.count) if kind is ROWS else (self.count,)
        if array.shape != shape:
            raise InvalidError(f"'{name}' has the shape {array.shape}, but needs {shape}")
        self.arrays[name] = array
        self._kept.append(array)
        if kind is ROWS:
            return (DOUBLES * self.rows)(*(row.ctypes.data_as(DOUBLES) for row in array))
        return array.ctypes.data_as(kind)

    def pack(self, kind: type[Any], layout: Any, batch: Any) -> Any:
        if not isinstance(batch, kind):
            raise TypeError(f"expected a {kind.__name__}, not {type(batch).__name__}")
        struct, types = layout(size=ct.sizeof(layout)), dict(layout._fields_)
        for field in fields(kind):
            name, value, member = field.name, getattr(batch, field.name), types[field.name]
            if member in NESTED:
                value = ct.pointer(self.pack(NESTED[member], member._type_, value))
            elif member is LIMITER:
                value = ct.pointer(_abi.swe_limiter(size=ct.sizeof(_abi.swe_limiter), name=b"host"))
                value.contents.limit = expose(LIMIT, type(value.contents.limit), batch.limiter)
            elif member not in (DOUBLES, ROWS, CELLS):
                value = number(name, value, member)
            elif value is not None or field.default is not None:
                value = self.point(name, member, value)
            setattr(struct, name, value)
        if "count" in types:
            struct.count, struct.status = self.count, _abi.StatusCode.UNFINISHED
        return struct


class Foreign:
    """A slot that is written in C, called as one that is written in Python."""

    def __init__(self, slot: Slot, target: Any) -> None:
        self._slot = slot
        self._target = target if isinstance(target, Loan) else nullcontext((target, None))

    def __call__(self, batch: Any) -> Any:
        slot, packer = self._slot, _Packer(self._slot.rows)
        with self._target as (function, data):
            struct = packer.pack(slot.batch, function.argtypes[1]._type_, batch)
            count, types = struct.count, dict(struct._fields_)
            if isinstance(batch, batches.LineBatch):
                if count < 2:
                    raise InvalidError("a line needs two or more faces")
                struct.work = (ct.c_double * (4 * count))()
            for name in slot.results:
                if not getattr(struct, name):
                    shape = (slot.rows, count) if types[name] is ROWS else count
                    setattr(struct, name, packer.point(name, types[name], np.zeros(shape)))
            call_with_relay(function, [data, struct])
        if struct.status != _abi.StatusCode.OK:
            raise CallbackError(f"the slot failed with status {struct.status}")
        results = tuple(packer.arrays[name] for name in slot.results)
        return results[0] if len(results) == 1 else results

    def __repr__(self) -> str:
        return f"<the library's function of a {self._slot.batch.__name__}>"
