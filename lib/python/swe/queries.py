"""What a stepper's callbacks are told."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, TypeVar

from ._callback import callback
from ._library import number

Q = TypeVar("Q", "Progress", "BoundaryQuery", "StructureQuery")


@dataclass(frozen=True)
class Progress:
    """How far an advance has come."""

    time: float
    target: float
    dt: float  # the length of the step just taken
    steps: int  # since the stepper was made


@dataclass(frozen=True)
class BoundaryQuery:
    """What a boundary's function is asked: several times in a step, not always in order of time."""

    time: float
    level: float  # the mean in the boundary's cells; the lowest bed if they are dry
    discharge: float  # the flow in those cells, positive into the domain (m³/s)


@dataclass(frozen=True)
class StructureQuery:
    """What a discharge law is asked, with trial levels."""

    gravity: float
    time: float
    level_upstream: float  # that a positive flow leaves; the bed if it is dry
    level_downstream: float


def _query(kind: type[Q], struct: Any) -> Q:
    return kind(*(getattr(struct, field.name) for field in fields(kind)))


def _answering(prototype: Any, kind: type[Q], function: Callable[[Q], float], result: str) -> Any:
    """The C callback that puts the function's answer in the struct's member `result`."""

    def serve(struct: Any) -> None:
        setattr(struct, result, number(result, function(_query(kind, struct))))

    return callback(prototype, serve)
