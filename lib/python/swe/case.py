"""Case files: a whole model described in text."""

from __future__ import annotations

import os
from collections.abc import Mapping

from . import _abi
from ._callback import callback
from ._handle import Handle, Owner, Turns
from ._library import OUT, c, raw
from ._providers import Formats, providers
from .errors import UnknownNameError
from .mesh import Path
from .stepper import Stepper

Value = str | float | bool | os.PathLike[str]


class Case(Handle):
    """The settings of a case file, with any `overrides`. A key is "SECTION.KEY", such as "run.end"
    or "boundary west.type"; `case[key]` reads its text, and may be assigned. `formats` are
    providers of your own."""

    __slots__ = ("_path",)
    __iter__ = None  # the library does not list a case's keys

    def __init__(
        self, path: Path, overrides: Mapping[str, Value] | None = None, *, formats: Formats = ()
    ) -> None:
        self._owner = Owner(c.swe_case_read(path, OUT), raw.swe_case_release, Turns())
        asked = providers(formats)
        self._owner.keep("providers", asked)
        c.swe_case_set_formats(self, asked)
        # Python handles Ctrl-C only while it runs, so a steady search calls it now and then.
        breathe = callback(_abi.swe_progress_callback, lambda _: None)
        self._owner.keep("progress", breathe)
        c.swe_case_set_progress(self, breathe, None)
        self._path = os.fspath(path)
        for key, value in (overrides or {}).items():
            self[key] = value

    def __contains__(self, key: str) -> bool:
        return c.swe_case_get(self, key) is not None

    def __getitem__(self, key: str) -> str:
        value: str | None = c.swe_case_get(self, key)
        if value is None:
            raise UnknownNameError(f"{self._path} has no key {key!r}")
        return value

    def __setitem__(self, key: str, value: Value) -> None:
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, os.PathLike):
            value = os.path.abspath(value)  # noqa: PTH100
        c.swe_case_set(self, key, value if isinstance(value, str) else f"{float(value):.17g}")

    def number(self, key: str) -> float:
        """A key's value as a number."""
        return float(c.swe_case_get_number(self, key, OUT))

    @property
    def end(self) -> float:
        """The time at which the run ends (s)."""
        return self.number("run.end")

    @property
    def inputs(self) -> tuple[str, ...]:
        """The files that the case reads: itself, those that it names, and their .prj files."""
        paths: list[str] = []
        while path := c.swe_case_input_path(self, len(paths), OUT):
            paths.append(os.fsdecode(path))
        return tuple(paths)

    def build(self) -> Stepper:
        """Reads the files that the case names, and makes a new stepper that is ready to advance."""
        owner = self._live()
        stepper = Stepper._blank()._adopt(c.swe_case_build(owner, OUT))
        stepper._live().keep("rain", owner.kept["providers"])  # which read it as the run goes
        return stepper

    def run(self) -> Stepper:
        """Builds a stepper, and advances it to the case's end."""
        stepper = self.build()
        stepper.advance(self.end)
        return stepper

    def _describe(self) -> str:
        self._live()
        return self._path
