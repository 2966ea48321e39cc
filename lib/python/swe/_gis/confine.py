"""Seccomp filters, as in lib/gdal/confine.c: see seccomp(2). They hold a library to what its caller
meant, and are no defence against hostile machine code."""

import ctypes as ct
import errno
import os
import platform
import struct

from ..errors import CallbackError

# The numbers of the calls that open a socket or start a program; and of those that open a file,
# each with the place of its flags among its arguments.
GENERIC = (198, 221, 281), {56: 2}
CALLS = {
    "x86_64": ((41, 59, 322), {2: 1, 257: 2}),
    "ppc64le": ((326, 102, 11, 362), {5: 1, 286: 2}),
    **dict.fromkeys(("aarch64", "riscv64", "loongarch64"), GENERIC),
}
LOAD, IF_EQUAL, IF_ANY_BIT, RETURN = 0x20, 0x15, 0x45, 0x06
REFUSAL, CONSENT = (RETURN, 0, 0, 0x50000 | errno.EACCES), (RETURN, 0, 0, 0x7FFF0000)
SET_SECCOMP, SET_NO_NEW_PRIVS, MODE_FILTER = 22, 38, 2


class _Program(ct.Structure):
    _fields_ = (("length", ct.c_ushort), ("steps", ct.c_char_p))


def confine(may_write_files: bool) -> None:
    """Confines the calling thread for good, and any that it starts."""
    lack = "GDAL cannot be kept off the network, since there are no seccomp filters"
    if platform.system() != "Linux" or platform.machine() not in CALLS or ct.sizeof(ct.c_long) < 8:
        raise CallbackError(f"{lack} for {platform.platform()}")
    denied, opening = CALLS[platform.machine()]
    steps = []
    for call in denied:
        steps += [(LOAD, 0, 0, 0), (IF_EQUAL, 0, 1, call), REFUSAL]
    for call, place in () if may_write_files else opening.items():
        steps += [(LOAD, 0, 0, 0), (IF_EQUAL, 0, 3, call), (LOAD, 0, 0, 16 + 8 * place)]
        steps += [(IF_ANY_BIT, 0, 1, os.O_WRONLY | os.O_RDWR | os.O_CREAT), REFUSAL]
    steps.append(CONSENT)
    program = _Program(len(steps), b"".join(struct.pack("HBBI", *step) for step in steps))

    prctl = ct.CDLL(None, use_errno=True).prctl
    prctl.argtypes = (ct.c_int, *[ct.c_ulong] * 4)
    if prctl(SET_NO_NEW_PRIVS, 1, 0, 0, 0) or prctl(
        SET_SECCOMP, MODE_FILTER, ct.addressof(program), 0, 0
    ):
        raise CallbackError(f"{lack}: {os.strerror(ct.get_errno())}")
