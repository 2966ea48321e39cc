"""Snapshots on their way between Python's paths or bytes and the library."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._handle import Owner
from ._library import OUT, c
from .mesh import Mesh, Path

Bytes = bytes | bytearray | memoryview
Snapshot = Path | Bytes


def save_to_bytes(stepper: Owner) -> bytes:
    """The caller keeps other threads out, so that the length holds."""
    held = np.empty(c.swe_stepper_save_to_memory(stepper, None, 0, OUT), np.uint8)
    c.swe_stepper_save_to_memory(stepper, held, held.size, OUT)
    return held.tobytes()


def load(snapshot: Snapshot, mesh: Mesh) -> Any:
    if not isinstance(snapshot, Bytes):
        return c.swe_stepper_load(snapshot, mesh, OUT)
    held = np.frombuffer(bytes(snapshot), np.uint8)
    return c.swe_stepper_load_from_memory(held, held.size, mesh, OUT)


def resume(stepper: Owner, snapshot: Snapshot) -> None:
    if isinstance(snapshot, Bytes):
        held = np.frombuffer(bytes(snapshot), np.uint8)
        c.swe_stepper_resume_from_memory(stepper, held, held.size)
    else:
        c.swe_stepper_resume(stepper, snapshot)
