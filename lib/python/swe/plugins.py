"""Plug-ins: methods of your own, written with NumPy, and the stock ones in the same form.

A slot is a function that takes a batch and returns its results, each an array of the batch's length
or a number. The rules are those of the C headers.
"""

from __future__ import annotations

import ctypes as ct
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, ClassVar, TypeVar

from numpy.typing import ArrayLike

from . import _abi, batches
from ._abi import Trait
from ._library import c, decoded, found, number, text
from ._slots import LIMIT, Foreign, Slot, expose

Results = Sequence[ArrayLike]
P = TypeVar("P", bound="BatchPlugin")


@dataclass(frozen=True, eq=False)
class Plugin:
    """What all plug-ins have. The `name` is by default that of the first function.

    Python's plug-ins always run on the calling thread, so `Trait.THREAD_SAFE` has no effect.
    """

    _: KW_ONLY
    name: str = ""
    summary: str = ""
    traits: Trait = Trait(0)  # noqa: RUF009
    _stock: Any = field(default=None, init=False, repr=False)
    _layout: ClassVar[Any]

    def __post_init__(self) -> None:
        first = getattr(self, next(each.name for each in fields(self) if not each.kw_only))
        if not callable(first):
            raise TypeError(f"a {type(self).__name__} needs a function, not {first!r}")
        if not self.name:
            object.__setattr__(self, "name", getattr(first, "__name__", type(first).__name__))

    def _expose(self, name: str, prototype: Any) -> Any:
        raise NotImplementedError

    def _vtable(self) -> Any:
        """The C struct, which keeps its functions alive."""
        if self._stock:
            return self._stock
        vtable = self._layout(size=ct.sizeof(self._layout))
        for name, kind in self._layout._fields_[1:]:
            value = getattr(self, name)
            if kind is ct.c_char_p:
                setattr(vtable, name, text(name, value))
            elif issubclass(kind, ct._SimpleCData):
                setattr(vtable, name, number(name, value, kind))
            elif value is not None:
                setattr(vtable, name, self._expose(name, kind))
        vtable.traits &= ~int(Trait.THREAD_SAFE)
        return vtable


@dataclass(frozen=True, eq=False)
class BatchPlugin(Plugin):
    """A plug-in whose slots work on batches: any but an integrator."""

    _slots: ClassVar[dict[str, Slot]]
    _find: ClassVar[Any]

    @classmethod
    def stock(cls: type[P], name: str) -> P:
        """The stock method of that name. Call its slots from your own, or vary it with
        `dataclasses.replace`; used so, it has its default parameters."""
        pointer = found(cls._find(name))
        vtable = pointer.contents
        values: dict[str, Any] = {}
        for member, kind in cls._layout._fields_[1:]:
            value = getattr(vtable, member)
            if member in cls._slots:
                value = Foreign(cls._slot(member, vtable), value) if value else None
            values[member] = decoded(value) if kind is ct.c_char_p else value
        values["traits"] = Trait(vtable.traits)
        plugin = cls(**values)
        object.__setattr__(plugin, "_stock", pointer)
        return plugin

    @classmethod
    def _slot(cls, name: str, described: Any) -> Slot:
        return cls._slots[name]

    def _expose(self, name: str, prototype: Any) -> Any:
        return expose(self._slot(name, self), prototype, getattr(self, name))


@dataclass(frozen=True, eq=False)
class Flux(BatchPlugin):
    """What crosses a face.

    `evaluate` returns the fluxes of water, normal momentum and tangential momentum. `waves` returns
    the slow and the fast speed, and then those waves' strengths. `split` returns F⁺ of the left
    side and F⁻ of the right, each as three fluxes. A `courant_limit` under 1 shortens the step.
    """

    evaluate: Callable[[batches.FluxBatch], Results]
    _: KW_ONLY
    waves: Callable[[batches.FluxBatch], Results] | None = None
    split: Callable[[batches.FluxBatch], Results] | None = None
    courant_limit: float = 0

    _layout = _abi.swe_flux
    _find = c.swe_flux_find
    _slots: ClassVar = {
        "evaluate": Slot(batches.FluxBatch, ("mass", "momentum", "tangential")),
        "waves": Slot(
            batches.FluxBatch, ("slow_speed", "fast_speed", "slow_strength", "fast_strength")
        ),
        "split": Slot(batches.FluxBatch, ("forward", "backward"), rows=3),
    }

    def check(self) -> None:
        """Raises `InvalidError`, with each property that is lacking, unless the flux is consistent,
        symmetric and true to its traits."""
        c.swe_flux_check(self._vtable(), None)


@dataclass(frozen=True, eq=False)
class Limiter(BatchPlugin):
    """One slope from two differences: `limit` returns φ(r) times `downwind`."""

    limit: Callable[[batches.LimiterBatch], ArrayLike]

    _layout = _abi.swe_limiter
    _find = c.swe_limiter_find
    _slots: ClassVar = {"limit": LIMIT}

    def check(self) -> None:
        """Raises `InvalidError`, with each property that is lacking, unless the limiter is
        consistent, symmetric and true to its traits."""
        c.swe_limiter_check(self._vtable(), None)


@dataclass(frozen=True, eq=False)
class Reconstruction(BatchPlugin):
    """Values at faces from those in cells, of some `order`, reading `radius` cells on each side.

    `reconstruct` returns the slopes `lower` and `upper`: the faces get q - lower / 2 and
    q + upper / 2. `correct_line` returns a compact scheme's corrected fluxes.
    """

    reconstruct: Callable[[batches.ReconstructionBatch], Results]
    _: KW_ONLY
    order: int
    radius: int
    correct_line: Callable[[batches.LineBatch], ArrayLike] | None = None

    _layout = _abi.swe_reconstruction
    _find = c.swe_reconstruction_find
    _slots: ClassVar = {
        "reconstruct": Slot(batches.ReconstructionBatch, ("lower", "upper")),
        "correct_line": Slot(batches.LineBatch, ("corrected",)),
    }

    @classmethod
    def _slot(cls, name: str, described: Any) -> Slot:
        slot = cls._slots[name]
        return Slot(
            slot.batch, slot.results, rows=2 * number("radius", described.radius, ct.c_int32)
        )


@dataclass(frozen=True, eq=False)
class Bed(BatchPlugin):
    """A treatment of the bed's slope, which wraps any flux.

    `prepare` returns the left and right depths for the flux, and then the rise of the level from
    each side to the face. `correct` returns what to add to the fluxes of water and of the left and
    right momentum, and the whole force. `shape` returns new `depth_slopes` and `level_slopes`.
    `climb` returns a new `over` and `velocity`, and the weight of the low side's own wave.
    """

    prepare: Callable[[batches.BedBatch], Results]
    _: KW_ONLY
    correct: Callable[[batches.BedCorrection], Results] | None = None
    shape: Callable[[batches.BedShaping], Results] | None = None
    climb: Callable[[batches.BedStepBatch], Results] | None = None

    _layout = _abi.swe_bed
    _find = c.swe_bed_find
    _slots: ClassVar = {
        "prepare": Slot(batches.BedBatch, ("over_left", "over_right", "rise_left", "rise_right")),
        "correct": Slot(
            batches.BedCorrection,
            ("mass", "momentum_left", "momentum_right", "source"),
            added=("mass", "momentum_left", "momentum_right"),
        ),
        "shape": Slot(batches.BedShaping, ("depth_slopes", "level_slopes")),
        "climb": Slot(batches.BedStepBatch, ("over", "velocity", "weight")),
    }


@dataclass(frozen=True, eq=False)
class Friction(BatchPlugin):
    """A friction law: the bed's stress over density is what `drag` returns, times u |u|."""

    drag: Callable[[batches.FrictionBatch], ArrayLike]

    _layout = _abi.swe_friction
    _find = c.swe_friction_find
    _slots: ClassVar = {"drag": Slot(batches.FrictionBatch, ("drag",))}


@dataclass(frozen=True, eq=False)
class Source(BatchPlugin):
    """A force on the water: `add` returns its x and y parts, per bed area over density (m²/s²)."""

    add: Callable[[batches.SourceBatch], Results]

    _layout = _abi.swe_source
    _find = c.swe_source_find
    _slots: ClassVar = {
        "add": Slot(batches.SourceBatch, ("force_x", "force_y"), added=("force_x", "force_y"))
    }
