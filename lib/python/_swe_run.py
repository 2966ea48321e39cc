"""The wheel's command swe-run: the C program, with the Python package's provider of formats.

It is outside that package, so that a run of text files does not wait for NumPy.
"""

import ctypes as ct
import os
import signal
import sys

LIBRARY = ".libswe.mesonpy.libs/libswe-command.so"  # where meson-python puts it


def _load_provider() -> int:
    try:
        from swe._providers import STOCK
    except ImportError as error:
        print(f"swe-run: {error}", file=sys.stderr)
        return 0
    return ct.addressof(STOCK)


def _find_library() -> str:
    for folder in sys.path:
        if os.path.isfile(path := f"{folder}/{LIBRARY}"):  # noqa: PTH113
            return path
    sys.exit(f"swe-run: {LIBRARY} is missing; install libswe again")


def main(library: str = "") -> int:
    """Runs the program on `sys.argv`, and returns its exit status."""
    # The program sees to the signals itself, so Python's own choices are undone.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)

    words = [ct.create_string_buffer(os.fsencode(word)) for word in sys.argv]
    pointers = (ct.c_void_p * (len(words) + 1))(*map(ct.addressof, words))
    program = ct.CDLL(library or _find_library())
    return int(program.swe_run(len(words), pointers, ct.CFUNCTYPE(ct.c_void_p)(_load_provider)))
