"""Advancing a state through time."""

from __future__ import annotations

import math
from collections.abc import Callable
from time import monotonic
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _snapshots
from ._arrays import Array
from ._callback import callback
from ._coasts import Coasts
from ._forcing import Forcing
from ._handle import Owner, Turns
from ._library import OUT, c, counted, names, raw, require_name
from ._records import Records
from ._slots import REFINE, expose
from ._structures import Structures
from .batches import RefinementBatch
from .mesh import Mesh, Path, Raster
from .named import Named, Settings, Table
from .queries import Progress, _query
from .scheme import Scheme
from .series import Series
from .state import State

if TYPE_CHECKING:
    from xarray import Dataset

# Python handles signals only while it runs, so an advance comes up for air this often (s).
BREATH = 0.1
RECORDS = (
    "start_depth",
    "arrival",
    "peak_depth",
    "peak_level",
    "peak_speed",
    "peak_hazard",
    "peak_time",
)

Listener = Callable[[Progress], object]


class Stepper(Forcing, Structures, Coasts, Records):
    """Advances a state with a scheme, or with the preset of that name. It starts with walls all
    round. Each keyword sets an option or a field:

        Stepper(state, "default", roughness=0.03, threads=1)

    One thread at a time may use a stepper and its state. While one runs it, another gets
    `BusyError`. Separate steppers on separate states run in parallel.
    """

    __slots__ = ("_listeners", "_state", "_turns")
    _state: State | None

    def __init__(
        self, state: State, scheme: Scheme | str = "default", **settings: ArrayLike
    ) -> None:
        if not isinstance(state, State) or not isinstance(scheme, Scheme | str):
            raise TypeError("a Stepper needs a State, and then a Scheme or a preset's name")
        methods = (Scheme(scheme) if isinstance(scheme, str) else scheme)._live()
        water = state._live()
        self._adopt(c.swe_stepper_create(methods, water, OUT), water.turns, methods.kept)
        self._state = state
        for name, value in settings.items():
            if name == "channel_roughness":
                self.channel_roughness = value
                continue
            require_name("option or field", name, (*self.options, *self.fields))
            target: Settings[Any, Any] = self.options if name in self.options else self.fields
            target[name] = value

    def _adopt(self, pointer: Any, turns: Turns | None = None, kept: object = None) -> Stepper:
        listeners: list[Listener] = []  # that of the advance in progress is the last
        report = callback(
            _abi.swe_progress_callback, lambda struct: listeners[-1](_query(Progress, struct))
        )
        self._turns, self._listeners, self._state = turns or Turns(), listeners, None
        owner = Owner(pointer, raw.swe_stepper_release, self._turns)
        owner.keep("scheme", kept)
        owner.keep("progress", report)
        c.swe_stepper_set_progress(owner, report, None)
        self._owner = owner
        return self

    def close(self) -> None:
        """Frees the stepper. An advance in progress stops after a step, with `ClosedError`."""
        super().close()
        self._state = None

    @property
    def state(self) -> State:
        """The state, which the stepper holds even if it was closed elsewhere."""
        owner, state = self._live(), self._state
        if state is None or state.closed:
            pointer = c.swe_state_hold(c.swe_stepper_state(owner))
            state = self._state = State._blank()._adopt(pointer, owner.turns)
        return state

    @property
    def mesh(self) -> Mesh:
        """The state's mesh."""
        return self.state.mesh

    @property
    def time(self) -> float:
        """The state's time (s)."""
        return self.state.time

    def advance(self, time: float, progress: Listener | None = None) -> None:
        """Steps until the time is exactly `time` (s), with the GIL released. Ctrl-C stops it.

        `progress` is called after each step, or as the option "progress_every" allows, and may do
        anything but step. After any exception the state is that of the last good step, and the run
        can go on.
        """
        owner = self._live()
        with self._turns.running(), self._warning_of_gaps():
            every = c.swe_stepper_get_option(owner, "progress_every", OUT)
            pace = BREATH if progress is None else min(every, BREATH)
            told = monotonic()

            def listen(report: Progress) -> None:
                nonlocal told
                is_due = pace == every or monotonic() - told >= every or report.time == time
                if progress is not None and is_due:
                    told = monotonic()
                    progress(report)
                self._live()

            depth = len(self._listeners)
            try:
                self._listeners.append(listen)
                c.swe_stepper_set_option(owner, "progress_every", pace)
                c.swe_stepper_advance(owner, time)
            finally:
                del self._listeners[depth:]
                # The listener may have chosen a pace of its own.
                if c.swe_stepper_get_option(owner, "progress_every", OUT) == pace != every:
                    c.swe_stepper_set_option(owner, "progress_every", every)

    def step(self, limit: float = math.inf) -> None:
        """Takes one step, which ends at the time `limit` at the latest."""
        with self._turns.running(), self._warning_of_gaps():
            c.swe_stepper_step(self, limit)

    def prepare(self) -> None:
        """Checks that the settings agree. Stepping does so too: this tells bad input apart."""
        with self._turns.running():
            c.swe_stepper_prepare(self)

    def make_steady(self, progress: Listener | None = None) -> None:
        """Replaces the water by the steady flow for the present boundaries and forcing.

        `progress` is called now and then, and may not change the stepper. Ctrl-C or an exception
        ends the search, and leaves the water as it was.
        """

        def listen(struct: Any) -> None:
            if progress is not None:
                progress(_query(Progress, struct))
            self._live()

        report = callback(_abi.swe_progress_callback, listen)
        with self._turns.running():
            c.swe_stepper_make_steady_with_progress(self, report, None)

    def rate(self, time: float, vector: ArrayLike) -> Array:
        """dy/dt for a y like `State.vector`, as `scipy.integrate.solve_ivp` wants it. The state and
        the ledger stay as they are."""
        values = self.state._unstack(vector)
        rates = np.empty(np.shape(vector))
        with self._turns.running():
            c.swe_stepper_rate(self, time, values, rates, min(values.size, rates.size))
        return rates

    def save(self, path: Path) -> None:
        """Writes a snapshot of the whole run, but for its mesh."""
        with self._turns.running():
            c.swe_stepper_save(self, path)

    def snapshot(self) -> bytes:
        """What `save` would write."""
        with self._turns.running():
            return _snapshots.save_to_bytes(self._live())

    @classmethod
    def load(cls, snapshot: _snapshots.Snapshot, mesh: Mesh) -> Stepper:
        """A stepper with the set-up and the progress of a snapshot: a path, or bytes. A run with
        functions of your own needs `resume`."""
        return cls._blank()._adopt(_snapshots.load(snapshot, mesh))

    def resume(self, snapshot: _snapshots.Snapshot) -> None:
        """Replaces the progress by a snapshot's, and keeps this stepper's own set-up."""
        with self._turns.running():
            _snapshots.resume(self._live(), snapshot)

    def clone(self) -> Stepper:
        """A copy on a new state, which goes on by itself. It calls the same functions."""
        owner = self._live()
        with self._turns.running():
            made = self._blank()._adopt(c.swe_stepper_clone(owner, OUT))
            for role in owner.kept.keys() - {"progress"}:
                made._live().kept[role] = list(owner.kept[role])
        return made

    def set_refinement_criterion(
        self, criterion: Callable[[RefinementBatch], ArrayLike] | None
    ) -> None:
        """Refines the cells for which a function returns true, or with None those whose estimated
        error is large. The option "refinement_levels" turns refinement on."""
        owner, prototype = self._live(), _abi.swe_refinement_criterion
        if not (criterion is None or callable(criterion)):
            raise TypeError(f"the criterion must be a function or None, not {criterion!r}")
        ask = prototype() if criterion is None else expose(REFINE, prototype, criterion)
        with owner.replacing("criterion", ask):
            c.swe_stepper_set_refinement_criterion(owner, ask, None)

    @property
    def finest(self) -> Named[Array]:
        """The fields of the finest cells everywhere, as flat arrays whose length changes from step
        to step. "base_cell" is the mesh's cell in which each lies, and "refinement" is how many
        times that was halved."""

        def listed() -> tuple[str, ...]:
            every = (*self.mesh.fields, *self.state.fields, *self.fields, "base_cell", "refinement")
            return tuple(dict.fromkeys(every))

        return Table(listed, lambda name: counted(c.swe_stepper_get_finest_field, self, name))

    def to_xarray(self, *fields: str, cells: bool = False) -> Dataset:
        """The bed and fields of the state or the stepper, by default all, as `Mesh.to_xarray`. They
        are on the mesh's pixels if it has any, unless its `cells` are asked for."""
        every = {name: held for held in (self.state.fields, self.fields) for name in held}
        mesh = self.mesh
        if isinstance(mesh, Raster) and mesh.has_pixels and not cells:
            mapped = [*self.state.fields, *(name for name in self.fields if name in RECORDS)]
            values = {name: self.sample_pixels(name) for name in fields or mapped}
            return mesh.pixels().to_xarray(**values).assign_attrs(time=self.time)
        for name in fields:
            require_name("field", name, tuple(every))
        dataset = mesh.to_xarray(**{name: every[name][name] for name in fields or every})
        return dataset.assign_attrs(time=self.time)

    @property
    def options(self) -> Settings[float, float]:
        """The options, such as "cfl", "dt", "threads" and "gauge_every"."""
        return Settings(
            lambda: names(c.swe_stepper_option_name, self),
            lambda name: c.swe_stepper_get_option(self, name, OUT),
            lambda name, value: c.swe_stepper_set_option(self, name, value),
        )

    def set_parameters(self, **parameters: float | Series) -> None:
        """Changes parameters in the stepper's own copy of the scheme. "wind_x" and "wind_y" may
        follow a series."""
        for name, value in parameters.items():
            if isinstance(value, Series):
                c.swe_stepper_set_parameter_series(self, name, *value._columns())
            else:
                c.swe_stepper_set_parameter(self, name, value)

    @property
    def isa(self) -> str:
        """The instruction set in use. It takes "auto", "baseline", "avx2" or "avx512"."""
        return str(c.swe_stepper_isa(self))

    @isa.setter
    def isa(self, isa: str) -> None:
        c.swe_stepper_set_isa(self, isa)

    def _describe(self) -> str:
        totals = self.totals
        return f"{totals['cells']:.0f} cells at t = {self.time:g} s, {totals['steps']:.0f} steps"
