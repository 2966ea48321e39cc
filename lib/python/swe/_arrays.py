"""Checks and converts what a user gives as an array."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InvalidError

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def doubles(name: str, values: ArrayLike) -> Array:
    """Real numbers of any type and stride, laid out as C wants them. What is masked becomes NaN."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"'{name}' must hold real numbers, not {array.dtype}")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    return np.require(array, np.float64, ["C", "A"])


def indices(name: str, values: ArrayLike) -> NDArray[np.uintp]:
    """A copy, which no other thread can change after the library has checked it."""
    if np.ma.is_masked(values):
        raise InvalidError(f"'{name}' holds a masked index")
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"'{name}' must hold integers, not {array.dtype}")
    if (array < 0).any():
        raise InvalidError(f"'{name}' holds the negative index {array.min()}")
    return array.astype(np.uintp, order="C")


def flags(values: NDArray[Any]) -> NDArray[np.uint8]:
    return np.asarray(values != 0, np.uint8)


def alike(dimensions: int | None, **given: ArrayLike | None) -> list[Any]:
    """Arrays of the first one's shape. A later number is repeated, and a later None stays None."""
    (first, leader), *others = given.items()
    arrays: list[Array | None] = [doubles(first, leader)]  # type: ignore[arg-type]
    shape = np.shape(arrays[0])  # type: ignore[arg-type]
    if dimensions is not None and len(shape) != dimensions:
        raise InvalidError(f"'{first}' must be {dimensions}D, but its shape is {shape}")
    arrays += [None if values is None else shaped(name, values, shape) for name, values in others]
    return arrays


def shaped(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """An array of exactly that shape, or a number repeated to fill it."""
    array = doubles(name, values)
    if array.shape == shape:
        return array
    if array.ndim == 0:
        return np.full(shape, array)
    raise InvalidError(f"'{name}' has the shape {array.shape}, but needs {shape}")


def frozen(array: Array) -> Array:
    """A copy of the library's values is read-only, since writing to it would change nothing."""
    array.flags.writeable = False
    return array
