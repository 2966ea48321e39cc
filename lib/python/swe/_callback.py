"""Python functions that C can call, and the way back for their exceptions.

Callbacks run on the thread that called the library. One that raises leaves its status unfinished,
so the library abandons the step; the exception waits here until that call returns.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import Any

from ._abi import StatusCode
from .errors import BusyError, ClosedError, RetryError


class _Relay(threading.local):
    exception: BaseException | None = None


relay = _Relay()


def callback(
    prototype: Any,
    serve: Callable[[Any], object],
    *,
    may_retry: bool = False,
    gives_status: bool = False,
    tidies: bool = False,
) -> Any:
    """A C function of that prototype, which gives its struct to `serve` and sets the status. Once
    a callback has raised, only those run that tidy up."""

    def enter_python(data: object, pointer: Any) -> None:
        earlier, relay.exception = (relay.exception, None) if tidies else (None, relay.exception)
        if relay.exception is not None:
            return
        try:
            struct = pointer.contents
            status = serve(struct)
            struct.status = status if gives_status else StatusCode.OK
        except BaseException as exception:
            if may_retry and isinstance(exception, RetryError):
                pointer.contents.status = StatusCode.RETRY
            else:
                relay.exception = exception
        if earlier is not None:
            relay.exception = earlier

    return prototype(enter_python)


def call_with_relay(function: Any, arguments: list[Any]) -> Any:
    """Calls a C function, and raises whatever its callbacks raised.

    A signal that comes while C runs is handled at the very start of the next callback, before any
    `try`. ctypes would print that KeyboardInterrupt and drop it, so it is taken from the hook.
    """
    previous = sys.unraisablehook
    gets_signals = threading.get_ident() == threading.main_thread().ident

    def rescue(lost: sys.UnraisableHookArgs) -> None:
        frame = lost.exc_traceback.tb_frame if lost.exc_traceback else None
        if frame and frame.f_globals is globals():
            relay.exception = lost.exc_value
        else:
            previous(lost)

    try:
        if gets_signals:
            sys.unraisablehook = rescue
        result = function(*arguments)
    finally:
        exception, relay.exception = relay.exception, None
        if gets_signals and sys.unraisablehook is rescue:
            sys.unraisablehook = previous
    if exception is None:
        return result
    try:
        raise exception
    finally:
        del exception  # or the traceback and this frame would keep each other


class Loan:
    """Something of the library's that one callback may use, on its thread, until it returns."""

    def __init__(self, title: str, lent: Any) -> None:
        self._title = title
        self._lent = lent
        self._thread = threading.get_ident()
        self._in_use = False

    def end(self) -> None:
        self._lent = None

    def __enter__(self) -> Any:
        if self._lent is None:
            raise ClosedError(f"{self._title} was lent to a callback that has returned")
        if self._in_use or threading.get_ident() != self._thread:
            raise BusyError(f"{self._title} is only for the callback to which it was lent")
        self._in_use = True
        return self._lent

    def __exit__(self, *exception: object) -> None:
        self._in_use = False

    def __reduce_ex__(self, protocol: object) -> Any:
        raise TypeError(f"{self._title} cannot be pickled or copied")
