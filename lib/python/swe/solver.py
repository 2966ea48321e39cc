"""The library's integrators, on equations of your own."""

from __future__ import annotations

import ctypes as ct
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, doubles, frozen, shaped
from ._callback import callback
from ._handle import Handle, Owner, Turns
from ._library import OUT, c, found, number, raw
from .errors import InvalidError
from .integrator import Integrator
from .named import Named, Settings


def _equations(rate: Callable[[float, Array], ArrayLike], shape: tuple[int, ...]) -> Any:
    def serve(batch: Any) -> None:
        size = batch.count * ct.sizeof(ct.c_double)
        values = np.frombuffer(ct.string_at(batch.values, size)).reshape(shape)
        ct.memmove(batch.rates, shaped("rate", rate(batch.time, values), shape).tobytes(), size)

    if not 1 <= len(shape) <= 3:
        raise InvalidError(f"'values' must have from 1 to 3 dimensions, but its shape is {shape}")
    equations = _abi.swe_equations(size=ct.sizeof(_abi.swe_equations), columns=shape[-1])
    equations.fields = shape[0] if len(shape) > 1 else 1
    equations.rows = shape[1] if len(shape) > 2 else 1
    equations.rate = callback(type(equations.rate), serve, may_retry=True)
    return equations


class Solver(Handle):
    """Advances dy/dt = rate(t, y) from `values` at `time`. Each further keyword sets an option.

    The shape of y is (cells,), (fields, cells) or (fields, rows, columns), with up to three fields.
    Implicit integrators want to know the `reach` of a cell's rate, and if its grid is periodic.
    `rate` may raise `RetryError` to get a shorter step.
    """

    __slots__ = ("_time", "_turns", "_values")

    def __init__(
        self,
        rate: Callable[[float, Array], ArrayLike],
        values: ArrayLike,
        integrator: str | Integrator = "dormand-prince",
        *,
        time: float = 0,
        reach: int = 1,
        periodic_x: bool = False,
        periodic_y: bool = False,
        **options: float,
    ) -> None:
        self._values, self._time = frozen(doubles("values", values).copy()), 0.0
        equations = _equations(rate, self._values.shape)
        equations.reach = number("reach", reach, ct.c_size_t)
        equations.periodic_x, equations.periodic_y = bool(periodic_x), bool(periodic_y)
        if isinstance(integrator, Integrator):
            vtable = integrator._vtable()
        else:
            vtable = found(c.swe_integrator_find(integrator))
        self._turns = Turns()
        pointer = c.swe_solver_create(equations, None, vtable, None, OUT)
        owner = Owner(pointer, raw.swe_solver_release, self._turns)
        owner.keep("equations", (equations, vtable))
        self._owner, self.time = owner, time
        self.options.update(options)

    @property
    def time(self) -> float:
        """The time that has been reached."""
        return self._time

    @time.setter
    def time(self, time: float) -> None:
        self._time = float(number("time", time))

    @property
    def values(self) -> Array:
        """y at that time."""
        return self._values

    @values.setter
    def values(self, values: ArrayLike) -> None:
        self._values = frozen(shaped("values", values, self._values.shape).copy())

    def advance(self, time: float) -> Array:
        """Steps to exactly `time`, and returns y. An exception leaves the last good step's."""
        with self._turns.running():
            values, reached = self._values.copy(), ct.c_double(self._time)
            try:
                c.swe_solver_advance(self, reached, time, values, values.size)
            finally:
                self._values, self._time = frozen(values), reached.value
        return self._values

    def _read(self, name: str) -> float:
        return float(c.swe_solver_get(self, name, OUT))

    @property
    def options(self) -> Settings[float, float]:
        """A fixed step "dt", or the "tolerance" of an adaptive one."""
        return Settings(
            lambda: ("dt", "tolerance"),
            self._read,
            lambda name, value: c.swe_solver_set_option(self, name, value),
        )

    @property
    def totals(self) -> Named[float]:
        """How many "steps", "retries" and "rates" there have been."""
        return Named(lambda: ("steps", "retries", "rates"), self._read)

    def _describe(self) -> str:
        return f"{self._values.size} values at t = {self.time:g}, {self._read('steps'):.0f} steps"
