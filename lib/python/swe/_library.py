"""Loads the library, and makes each of its functions safe to call.

`c.swe_mesh_locate(mesh, x, y, OUT)` checks and converts each argument by its C type, keeps the
handles alive and other threads out of them, raises if the call fails, and returns what `OUT` got.
It cannot know an array's length: the caller must pass the true one.
"""

import ctypes as ct
import operator
import os
from collections.abc import Callable
from importlib import resources
from itertools import count, takewhile
from typing import Any

import numpy as np

from . import _abi
from ._arrays import Array
from ._callback import call_with_relay
from ._handle import Handle, Owner, Turns
from .errors import BY_STATUS, Error, InvalidError, UnknownNameError

Path = str | os.PathLike[str]

OUT = object()
PATHS = ("path", "paths", "files", "table", "earlier", "materials", "config_file")
# Found once, since NumPy swallows a KeyboardInterrupt that comes while it reads a ctypes type.
DTYPES = {kind: np.dtype(kind) for kind in (ct.c_double, ct.c_size_t, ct.c_uint8)}


def _load() -> ct.CDLL:
    path = os.environ.get("SWE_LIBRARY") or str(resources.files("swe") / "libswe.so")
    try:
        library = ct.CDLL(path)
        for name, (result, parameters) in _abi.FUNCTIONS.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, list(parameters.values())
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"{error}; install libswe with pip, or set SWE_LIBRARY to a build of the same version"
        ) from None
    return library


raw = _load()


def text(name: str, value: Any) -> bytes:
    if name in PATHS:
        encoded = os.fsencode(value)
    elif isinstance(value, str):
        encoded = value.encode(errors="surrogateescape")
    else:
        raise TypeError(f"'{name}' must be a str, not {type(value).__name__}")
    if b"\0" in encoded:
        raise InvalidError(f"'{name}' holds a NUL character")
    return encoded


def decoded(value: bytes | None) -> str | None:
    return None if value is None else value.decode(errors="surrogateescape")


def number(name: str, value: Any, kind: Any = ct.c_double) -> Any:
    """The value as a C number of that kind holds it. ctypes alone would let an integer wrap."""
    is_real = kind is ct.c_double
    try:
        held = kind(value).value if is_real else operator.index(value)
    except TypeError:
        wanted = "a real number" if is_real else "an integer"
        raise TypeError(f"'{name}' must be {wanted}, not {type(value).__name__}") from None
    except OverflowError:
        raise InvalidError(f"'{name}' is too large") from None
    if not is_real and kind(held).value != held:
        raise InvalidError(f"'{name}' cannot be {held}")
    return held


def point_at(struct: Any, **members: Any) -> list[Any]:
    """Sets members to numbers, text, lists of text and arrays. Text lasts as long as a struct that
    Python made, or else as long as the result, and so must arrays."""
    lent = []
    for name, value in members.items():
        if isinstance(value, np.ndarray):
            value = value.ctypes.data_as(type(getattr(struct, name)))
        elif isinstance(value, list):
            texts = [None if item is None else text(name, item) for item in value]
            value = (ct.c_char_p * len(texts))(*texts)
        elif isinstance(value, str):
            value = text(name, value)
        setattr(struct, name, value)
        lent.append(value)
    return lent


def _struct(name: str, kind: Any, value: Any, owners: list[Owner]) -> Any:
    if isinstance(value, Handle | Owner):
        owners.append(value._live() if isinstance(value, Handle) else value)
        value = owners[-1].pointer
    if not isinstance(value, (kind, kind._type_)):
        raise TypeError(f"'{name}' must be a {kind._type_.__name__.removeprefix('swe_').title()}")
    return value


def _convert(name: str, kind: Any, value: Any, owners: list[Owner]) -> Any:
    if kind is ct.c_char_p:
        return None if value is None else text(name, value)
    if kind is ct.c_void_p:
        return value
    if issubclass(kind, ct._SimpleCData):
        return number(name, value, kind)
    if issubclass(getattr(kind, "_type_", object), ct.Structure):
        return _struct(name, kind, value, owners)
    if isinstance(value, np.ndarray):
        if value.dtype != DTYPES[kind._type_] or not value.flags.c_contiguous:
            raise TypeError(f"'{name}' is not a contiguous array of {kind._type_.__name__}")
        return value.ctypes.data_as(kind)
    if isinstance(value, list):
        is_text = kind._type_ is ct.c_char_p
        items = [
            text(name, v) if is_text else _convert(name, kind._type_, v, owners) for v in value
        ]
        return (kind._type_ * len(items))(*items)
    return value


def failure(status: int = -1) -> Error:
    """The exception for this thread's latest failure."""
    return BY_STATUS.get(status, Error)(raw.swe_error_message().decode(errors="replace"))


def _call_in_turn(function: Any, arguments: list[Any], turns: list[Turns]) -> Any:
    if turns:
        with turns[0]:
            return _call_in_turn(function, arguments, turns[1:])
    result = call_with_relay(function, arguments)
    if isinstance(result, _abi.Status) and result.value:
        raise failure(result.value)
    return result


def _bind(name: str) -> Callable[..., Any]:
    function, parameters = getattr(raw, name), _abi.FUNCTIONS[name][1].items()

    def call(*given: Any) -> Any:
        owners: list[Owner] = []
        arguments, outputs = [], []
        for (parameter, kind), value in zip(parameters, given, strict=True):
            if value is OUT:
                outputs.append(kind._type_())
                arguments.append(outputs[-1])
            else:
                arguments.append(_convert(parameter, kind, value, owners))
        result = _call_in_turn(function, arguments, [o.turns for o in owners if o.turns])
        if outputs:
            values = tuple(getattr(output, "value", output) for output in outputs)
            return values[0] if len(values) == 1 else values
        return decoded(result) if function.restype is ct.c_char_p else result

    return call


class _Functions:
    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _abi.FUNCTIONS:
            raise AttributeError(name)
        call = vars(self)[name] = _bind(name)
        return call


c = _Functions()


def names(function: Callable[..., Any], *arguments: object) -> tuple[str, ...]:
    """All that a function lists, by its last argument."""
    listed = (function(*arguments, index) for index in count())
    return tuple(takewhile(lambda name: name is not None, listed))


def counted(function: Callable[..., Any], *arguments: object) -> Array:
    """The values of a function that ends in `values`, `capacity` and `found`."""
    while True:  # another thread may take a step between the two calls
        values = np.empty(function(*arguments, None, 0, OUT))
        if function(*arguments, values, values.size, OUT) == values.size:
            return values


def found(result: Any) -> Any:
    """The result of a function that gives NULL, with a message, for an unknown name."""
    if result is None or (isinstance(result, ct._Pointer) and not result):
        raise failure(_abi.StatusCode.UNKNOWN_NAME)
    return result


def require_name(title: str, name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise UnknownNameError(f"there is no {title} {name!r}; there are: {', '.join(known)}")
