"""The exceptions. Each carries the library's message, which names the cause."""

from ._abi import StatusCode


class Error(Exception):
    """The base of all the library's exceptions."""


class InvalidError(Error, ValueError):
    """A wrong length or shape, a NaN, or a value out of range."""


class UnknownNameError(Error, KeyError):
    """No field, method, option or boundary has that name."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put it in quotes


class OutOfMemoryError(Error, MemoryError):
    """Memory or threads ran out."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class BadFileError(Error, ValueError):
    """A file's content is wrong."""


class UnsupportedError(Error):
    """The choices are each valid, but do not work together."""


class UnstableError(Error):
    """No step could be taken that leaves a valid state."""


class CallbackError(Error):
    """A callback gave a result that the library cannot use."""


class CancelledError(Error):
    """The run was stopped. A progress callback may raise it, as it may any exception."""


class BusyError(Error):
    """The call is not allowed while a stepper or a solver runs."""


class RetryError(Error):
    """The step is too long. An integrator, or a solver's rate, raises it to get a shorter one."""


class ClosedError(Error, ValueError):
    """The handle was closed, or was lent to a callback that has returned."""


BY_STATUS: dict[int, type[Error]] = {
    StatusCode.INVALID: InvalidError,
    StatusCode.UNKNOWN_NAME: UnknownNameError,
    StatusCode.NO_MEMORY: OutOfMemoryError,
    StatusCode.FILE_ERROR: FileError,
    StatusCode.BAD_FILE: BadFileError,
    StatusCode.UNSUPPORTED: UnsupportedError,
    StatusCode.UNSTABLE: UnstableError,
    StatusCode.HOST_FAILED: CallbackError,
    StatusCode.CANCELLED: CancelledError,
    StatusCode.BUSY: BusyError,
    StatusCode.RETRY: RetryError,
}
