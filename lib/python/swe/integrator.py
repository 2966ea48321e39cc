"""Integrators of your own: one attempt at one step, on a system whose vectors go by number."""

from __future__ import annotations

import ctypes as ct
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from . import _abi
from ._arrays import Array, shaped
from ._callback import Loan, callback
from ._library import OUT, c, number
from .plugins import Plugin

MEMORY = int(_abi.AttemptLimit.ATTEMPT_MEMORY)


class System:
    """Equations dy/dt = f(t, y), lent to an integrator for one attempt.

    Its vectors are `Vector.START`, `Vector.END`, and the work vectors from `Vector.WORK` on. Each
    method writes the vector `to`. Let a `RetryError` pass, and the step is tried again shorter.
    """

    def __init__(self, loan: Loan) -> None:
        self._loan = loan

    def _ask(self, function: Callable[..., Any], *arguments: object) -> Any:
        with self._loan as system:
            return function(system, *arguments)

    def rate(self, time: float, of: int, to: int) -> None:
        """f(time, of), with no guard against negative depths."""
        self._ask(c.swe_system_rate, time, of, to)

    def euler_step(self, time: float, dt: float, of: int, to: int) -> None:
        """of + dt f(time, of), in such a way that no depth turns negative."""
        self._ask(c.swe_system_euler_step, time, dt, of, to)

    def stage(self, time: float, dt: float, base: int, of: int, to: int) -> None:
        """base + dt f(time, of), guarded as `euler_step` is."""
        self._ask(c.swe_system_stage, time, dt, base, of, to)

    def predicted_step(self, time: float, dt: float, of: int, to: int) -> None:
        """An Euler step with the fluxes of values carried half a step on, as in Hancock's."""
        self._ask(c.swe_system_predicted_step, time, dt, of, to)

    def wave_step(self, time: float, dt: float, of: int, to: int) -> None:
        """An Euler step corrected by each face's limited waves. It needs `Trait.USES_WAVES`."""
        self._ask(c.swe_system_wave_step, time, dt, of, to)

    def split_step(self, time: float, dt: float, of: int, predicted: int, to: int) -> None:
        """An Euler step with MacCormack's correction from `predicted`, the plain step's result. It
        needs `Trait.USES_SPLITTING`."""
        self._ask(c.swe_system_split_step, time, dt, of, predicted, to)

    def combine(self, weights: Mapping[int, float], to: int) -> None:
        """The sum of up to 16 vectors, given as `{vector: weight}`. `to` may be one of them."""
        terms = list(weights.items())
        vectors, factors = [term[0] for term in terms], [term[1] for term in terms]
        self._ask(c.swe_system_combine, factors, vectors, len(terms), to)

    def norm(self, error: int, reference: int) -> float:
        """The size of `error` beside `reference`, which is what a tolerance bounds."""
        return float(self._ask(c.swe_system_norm, error, reference, OUT))

    def linearise(self, time: float, at: int) -> None:
        """Finds the Jacobian J of f. This and the next two need `Trait.IMPLICIT`."""
        self._ask(c.swe_system_linearise, time, at)

    def solve(self, gamma: float, of: int, to: int) -> None:
        """Solves (I - gamma J) to = of."""
        self._ask(c.swe_system_solve, gamma, of, to)

    def implicit_stage(self, time: float, gamma: float, known: int, to: int) -> None:
        """Solves to = known + gamma f(time, to), from the guess that `to` holds."""
        self._ask(c.swe_system_implicit_stage, time, gamma, known, to)


@dataclass(eq=False, slots=True)
class Attempt:
    """One attempt at a step. An integrator may change `memory` and what follows it."""

    system: System
    time: float
    dt: float
    retries: int  # how many attempts at this step came before
    tolerance: float  # for `Trait.ADAPTIVE`: the greatest norm of the error, or 0 for a fixed step
    memory: Array  # for `Trait.ADAPTIVE`: numbers that last from one attempt to the next
    next_dt: float = 0  # the length of the next attempt, or 0 to leave it to the library
    first_bend: int = 0  # the work vectors of the interpolant, as in <swe/integrator.h>
    bend_count: int = 0


@dataclass(frozen=True, eq=False)
class Integrator(Plugin):
    """A time integrator of some `order`, stable up to `courant_limit`.

    `attempt` fills in `Vector.END` with the help of its `work_vectors`, or raises `RetryError`.
    """

    attempt: Callable[[Attempt], None]
    _: KW_ONLY
    order: int
    work_vectors: int = 0
    courant_limit: float = 1

    _layout = _abi.swe_integrator

    def _expose(self, name: str, prototype: Any) -> Any:
        def serve(struct: Any) -> None:
            loan, memory = Loan("the system", struct.system), np.array(struct.memory[:MEMORY])
            step = Attempt(
                System(loan), struct.time, struct.dt, struct.retries, struct.tolerance, memory
            )
            try:
                self.attempt(step)
            finally:  # a retry has results too
                loan.end()
                memory = shaped("memory", step.memory, (MEMORY,))
                ct.memmove(struct.memory, memory.tobytes(), memory.nbytes)
                struct.next_dt = number("next_dt", step.next_dt)
                struct.first_bend = number("first_bend", step.first_bend, ct.c_int32)
                struct.bend_count = number("bend_count", step.bend_count, ct.c_int32)

        return callback(prototype, serve, may_retry=True)
