"""The part of a stepper that holds its levees, weirs, gates, bridges, culverts and pumps."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import Geometry
from ._arrays import Array, doubles
from ._handle import Handle
from ._library import OUT, c, counted, names
from .errors import InvalidError
from .features import Shape
from .mesh import Mesh
from .named import Named, Settings
from .queries import StructureQuery, _answering
from .series import Series

Law = Callable[[StructureQuery], float]


def structure_types() -> dict[str, tuple[str, ...]]:
    """The types that `Stepper.add_structure` takes, each with the names of its settings."""
    kinds = names(c.swe_structure_type_name)
    return {kind: names(c.swe_structure_setting_name, kind) for kind in kinds}


class Structures(Handle):
    """Structures may be added, changed and removed between any two steps."""

    __slots__ = ()

    @property
    def mesh(self) -> Mesh:
        raise NotImplementedError

    def add_structure(
        self,
        name: str,
        type: str | Law,
        x: float | None = None,
        reach: int = 0,
        *,
        line: Shape | None = None,
        site: str | None = None,
        **settings: ArrayLike | Series,
    ) -> None:
        """Puts a structure at the chainage `x` of a channel, or in 2D on a `line`.

        Its type is one of `structure_types()`, and `Structure` tells what its settings may be. A
        culvert, pipe or pump runs from the line's first point to its last. The others stand along
        the line, and their flow is positive from its left to its right.

        The type may also be a function that returns the discharge, which must not fall as the
        difference between the levels grows. In 2D its `site` is "ends" or "along".
        """
        if (x is None) == (line is None):
            raise TypeError("a structure needs either a chainage x, or in 2D a line")
        if (site is not None) != (callable(type) and line is not None):
            raise TypeError(
                "a law of your own in 2D, and no other, needs a site: 'ends' or 'along'"
            )
        points = None if line is None else self.mesh._shape_here(line, Geometry.LINES)
        if callable(type):
            if settings:
                raise TypeError("a structure with a law of its own takes no settings")
            owner = self._live()
            law = _answering(_abi.swe_structure_law, StructureQuery, type, "discharge")
            owner.keep("structures", law)
            if points is None:
                c.swe_stepper_add_structure_law(owner, name, law, None, x, reach)
            else:
                add = c.swe_stepper_add_structure_law_line
                add(owner, name, law, None, site, points, points.size)
        elif points is None:
            c.swe_stepper_add_structure(self, name, type, x, reach)
        else:
            c.swe_stepper_add_structure_line(self, name, type, points, points.size)
        try:
            self.structures[name].update(settings)
        except BaseException:
            self.remove_structure(name)
            raise

    def remove_structure(self, name: str) -> None:
        """Takes a structure away. Water then flows as if it had never been built."""
        c.swe_stepper_remove_structure(self, name)

    @property
    def structures(self) -> Named[Structure]:
        """The structures, by name."""

        def read(name: str) -> Structure:
            c.swe_stepper_get_structure(self, name, "flow", OUT)
            return Structure(self, name)

        return Named(lambda: names(c.swe_stepper_structure_name, self), read)


class Structure(Settings[float, "ArrayLike | Series"]):
    """A structure's settings, its place "x" and "y", and the "flow" of the last step (m³/s). A
    levee also has its "breach_start", and a pump "running". What has no value reads as NaN, and is
    not among the keys.

    A setting takes a number or a `Series`, and "inlet" a member of `Inlet`. In 2D a "crest" also
    takes a level for each row of `line`. A levee takes "terrain" as its "crest", and a pair of x
    and y as "breach_at".
    """

    def __init__(self, stepper: Structures, name: str) -> None:
        def read(quantity: str) -> float:
            return float(c.swe_stepper_get_structure(stepper, name, quantity, OUT))

        def quantities() -> tuple[str, ...]:
            keys = (*structure_types().get(self.type, ()), "flow", "x", "y", "breach_start")
            known = tuple(key for key in keys if not math.isnan(self.get(key, math.nan)))
            return (*known, "running") if "start_level" in known else known

        super().__init__(quantities, read, self._set)
        self._stepper, self._name = stepper, name

    @property
    def type(self) -> str:
        """One of `structure_types()`, or "law"."""
        self["flow"]  # which raises if it has been removed
        return str(c.swe_stepper_structure_type(self._stepper, self._name))

    @property
    def line(self) -> Array:
        """Its points, with a row of NaN between two parts. In a channel it has none."""
        return counted(c.swe_stepper_get_structure_line, self._stepper, self._name).reshape(-1, 2)

    def _set(self, setting: str, value: ArrayLike | Series) -> None:
        stepper, name = self._stepper, self._name
        if setting == "crest" and isinstance(value, str) and value == "terrain":
            self["on_terrain"] = 1
            return
        is_profile = setting == "crest" and not isinstance(value, Series) and np.ndim(value) == 1
        if isinstance(value, Series):
            c.swe_stepper_set_structure_series(stepper, name, setting, *value._columns())
        elif is_profile:
            crests = doubles("crest", value)
            c.swe_stepper_set_crest_profile(stepper, name, crests, crests.size)
        elif setting == "breach_at":
            place = doubles("breach_at", value).ravel()
            if place.size != 2 or not np.isfinite(place).all():
                raise InvalidError(f"structure '{name}': breach_at needs an x and a y")
            self.update(breach_x=place[0], breach_y=place[1])
        else:
            c.swe_stepper_set_structure(stepper, name, setting, value)
        if setting == "crest" and self.get("on_terrain"):
            self["on_terrain"] = 0
