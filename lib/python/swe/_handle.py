"""Who frees a C object, and which thread may use it."""

from __future__ import annotations

import ctypes as ct
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, NoReturn, TypeVar

from .errors import BusyError, ClosedError

H = TypeVar("H", bound="Handle")


def lend(thing: object) -> int:
    """Keeps something alive, even while Python shuts down, until the library gives the address that
    this returns to `take_back`."""
    ct.pythonapi.Py_IncRef(ct.py_object(thing))
    return id(thing)


take_back = ct.CFUNCTYPE(None, ct.c_void_p)(
    ct.PYFUNCTYPE(None, ct.c_void_p)(("Py_DecRef", ct.pythonapi))
)
lend(take_back)


class Turns:
    """Lets one thread at a time into a C object.

    A thread waits for another's short call. It does not wait for a run, whose callbacks might be
    waiting for it.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._runs = 0

    def __enter__(self) -> None:
        while not self._lock.acquire(timeout=0.01):
            if self._runs:
                raise BusyError("another thread is running this stepper, its state or this solver")

    def __exit__(self, *exception: object) -> None:
        self._lock.release()

    @contextmanager
    def running(self) -> Iterator[None]:
        with self:
            runs = self._runs
            try:
                self._runs = runs + 1
                yield
            finally:
                self._runs = runs


class Owner:
    """One hold on a C object, given up when the last reference to this goes.

    Every call refers to the owners of its handles, so nothing is freed under it.
    """

    def __init__(self, pointer: Any, release: Callable[[Any], None], turns: Turns | None) -> None:
        self.pointer = pointer
        self.turns = turns
        self.kept: dict[object, list[object]] = {}  # the callbacks to which it may point, by role
        self._release = release

    def keep(self, role: object, callback: object) -> None:
        self.kept.setdefault(role, []).append(callback)

    @contextmanager
    def replacing(self, role: object, callback: object) -> Iterator[None]:
        """Keeps a callback, and lets go of those before it once the library has taken it."""
        with self.turns or nullcontext():
            self.keep(role, callback)
            yield
            del self.kept[role][:-1]

    def __del__(self) -> None:
        # Another finaliser in the same cycle of garbage may yet try to use it.
        pointer, self.pointer = self.pointer, None
        self._release(pointer)


class Handle:
    """A C object. It is freed by `close`, at the end of a `with` block, or as garbage."""

    __slots__ = ("__weakref__", "_owner")
    _owner: Owner | None

    @classmethod
    def _blank(cls: type[H]) -> H:
        return cls.__new__(cls)

    def _live(self) -> Owner:
        owner = getattr(self, "_owner", None)
        if owner is None or owner.pointer is None:
            raise ClosedError(f"the {type(self).__name__} is closed")
        return owner  # type: ignore[no-any-return]

    def _describe(self) -> str:
        raise NotImplementedError

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return getattr(self, "_owner", None) is None

    def close(self) -> None:
        """Gives up this handle. What was made from it lives on, and so does a call in progress."""
        self._owner = None

    def __enter__(self: H) -> H:
        self._live()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce_ex__(self, protocol: object) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be pickled or copied; pass on its arrays")

    def __repr__(self) -> str:
        try:
            description = self._describe()
        except ClosedError:
            description = "closed"
        except BusyError:
            description = "running"
        return f"<swe.{type(self).__name__}: {description}>"
