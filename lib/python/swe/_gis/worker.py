"""No setting keeps GDAL off the network. A file may name others, which any driver may then open,
and several drivers have their own clients. So the packages run on threads that the kernel forbids
to open a socket or to start a program. Settings and error handlers belong to a thread too, so the
user's are never touched."""

from __future__ import annotations

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from functools import wraps
from pathlib import Path
from queue import SimpleQueue
from typing import Any, ParamSpec, TypeVar

from ..errors import BadFileError, Error, FileError, OutOfMemoryError
from .confine import confine

P = ParamSpec("P")
R = TypeVar("R")

OFFLINE = " (libswe never reaches a network)"


class _Own(threading.local):
    is_worker = False
    complaint = ""  # GDAL's first error in this job, or its first warning that data was lost

    def __init__(self) -> None:
        self.settled: dict[object, object] = {}


own = _Own()


class Worker:
    """A confined thread, which starts with its first job. The jobs of all workers run one at a
    time, since the NetCDF library is not safe on threads."""

    _turn: threading.Lock

    def __init__(self, may_write_files: bool, failure: type[Error], action: str) -> None:
        self._may_write_files, self._failure, self._action = may_write_files, failure, action
        self._forget_thread()
        os.register_at_fork(after_in_child=self._forget_thread)

    def _forget_thread(self) -> None:
        self._jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._unstarted = [threading.Thread(target=self._serve, name="libswe-gis", daemon=True)]
        Worker._turn = threading.Lock()

    def _serve(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals() - {signal.SIGSEGV})
        while True:
            self._answer(*self._jobs.get())

    def _answer(self, job: Callable[[], Any], answer: Future[Any]) -> None:
        try:
            with Worker._turn, warnings.catch_warnings():
                warnings.simplefilter("ignore")
                if not own.is_worker:
                    confine(self._may_write_files)
                    own.is_worker = True
                result = self._checked(job)
            answer.set_result(result)
        except BaseException as error:
            answer.set_exception(error)

    def _checked(self, job: Callable[[], Any]) -> Any:
        own.complaint = ""
        try:
            result = job()
        except Error:
            raise
        except MemoryError:
            raise OutOfMemoryError("out of memory") from None
        except Exception as error:
            own.complaint = own.complaint or cause_of(error)
        if own.complaint:
            is_remote = "://" in own.complaint or "socket" in own.complaint
            raise self._failure(f"{self._action}: {own.complaint}{OFFLINE if is_remote else ''}")
        return result

    def job(self, function: Callable[P, R]) -> Callable[P, R]:
        """Makes a function run on this worker. It fails if GDAL has a complaint."""

        @wraps(function)
        def run(*arguments: P.args, **keywords: P.kwargs) -> R:
            if own.is_worker:
                return function(*arguments, **keywords)
            if sys.is_finalizing():  # as when a mesh closes its files; the thread has stopped
                raise self._failure(f"{self._action}: Python is shutting down")
            answer: Future[R] = Future()
            self._jobs.put((lambda: function(*arguments, **keywords), answer))
            unstarted, self._unstarted = self._unstarted, []
            for thread in unstarted:
                thread.start()
            return answer.result()

        return run


READER = Worker(False, BadFileError, "cannot read it")
WRITER = Worker(True, FileError, "cannot write it")


def cause_of(error: BaseException) -> str:
    """The first of a chain of errors, on one line."""
    while error.__cause__:
        error = error.__cause__
    return " ".join(str(error).split()) or type(error).__name__


def local(path: str) -> str:
    """A name that no package can take for a URL, a connection or a virtual file."""
    whole = str(Path(path).absolute())
    return "/." + whole if whole.startswith(("/vsi", "//")) else whole


def readable(path: str) -> str:
    """The local name of a file or folder that is there."""
    file = Path(path)
    try:
        size = file.stat().st_size
        if file.is_file():
            file.open("rb").close()
    except OSError as error:
        hint = OFFLINE if ":/" in path or "/vsi" in path else ""
        raise FileError(f"cannot open it: {error.strerror}{hint}") from None
    if not file.is_dir() and not file.is_file():
        raise FileError("it is not an ordinary file")
    if file.is_file() and size == 0:
        raise BadFileError("it is empty")
    return local(path)


def listing(names: Any) -> str:
    """For a message: the first few names, in quotes."""
    quoted = [f"'{name}'" for name in names]
    return ", ".join(quoted[:20] + ["..."] * (len(quoted) > 20))
