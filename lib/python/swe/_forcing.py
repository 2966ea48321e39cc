"""The part of a stepper that says what acts on the water."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, doubles
from ._library import OUT, c, counted, names, require_name
from ._rain import Rain, chosen_cells
from .errors import InvalidError
from .features import Shape
from .named import Field, Named, Settings, Table
from .queries import BoundaryQuery, StructureQuery, _answering
from .series import Series


def boundary_types() -> tuple[str, ...]:
    """The types that `Stepper.set_boundary` takes."""
    return names(c.swe_boundary_type_name)


def structure_types() -> dict[str, tuple[str, ...]]:
    """The types that `Stepper.add_structure` takes, each with the names of its settings."""
    kinds = names(c.swe_structure_type_name)
    return {kind: names(c.swe_structure_setting_name, kind) for kind in kinds}


class Forcing(Rain):
    """Boundaries, fields, inflows and structures. All may be changed between any two steps."""

    __slots__ = ()

    roughness = Field("The roughness, in the friction law's unit.")

    @property
    def fields(self) -> Settings[Array, ArrayLike]:
        """Every field of the forcing and of the run's records, by name."""

        def write(name: str, values: ArrayLike) -> None:
            array = self.mesh._field(name, values)
            if name == "roughness":
                self._refuse_doubtful_roughness(array)
            c.swe_stepper_set_field(self, name, array, array.size)

        return Settings(
            lambda: names(c.swe_stepper_field_name, self),
            lambda name: self.mesh._fetch(c.swe_stepper_get_field, self, name),
            write,
        )

    @property
    def channel_roughness(self) -> Array:
        """The roughness of the main channel. The rest of a surveyed section keeps its ratio."""
        return self.roughness

    @channel_roughness.setter
    def channel_roughness(self, values: ArrayLike) -> None:
        array = self.mesh._field("channel_roughness", values)
        c.swe_stepper_set_field(self, "roughness", array, array.size)

    def _refuse_doubtful_roughness(self, values: Array) -> None:
        """A case's `roughness` replaces the sections' own values, which a stepper cannot. Only a
        multiple of the present field clearly means to keep them."""
        if not self.mesh.properties.get("varied_roughness"):
            return
        with np.errstate(all="ignore"):
            factors = values / self.roughness
            if values.ndim and np.allclose(factors, factors[0], rtol=1e-9, atol=0):
                return
        raise InvalidError(
            "Manning's value varies across the sections, so 'roughness' is ambiguous; set "
            "'channel_roughness' for the main channel, to which the floodplains keep their ratio, "
            "or make the mesh without 'manning' for one value right across"
        )

    def add_boundary(self, name: str, side: str, start: float, end: float) -> None:
        """Names the part of a boundary in 2D that lies between two values of x, or of y if it runs
        more from south to north. The part starts as a wall."""
        c.swe_stepper_add_boundary(self, name, side, start, end)

    def add_boundary_line(self, name: str, line: Shape) -> None:
        """Names the faces of the model's edge that lie along a line, within one cell of it. They
        may be beside no-data cells, and start as a wall."""
        points = self.mesh._shape_here(line, _abi.Geometry.LINES)
        c.swe_stepper_add_boundary_line(self, name, points, points.size)

    def add_boundary_rest(self, name: str = "rest") -> None:
        """Names every face of the edge that no other boundary has. On a raster, those are the faces
        beside no-data cells and those of any side that is never set. They start as a wall."""
        c.swe_stepper_add_boundary_rest(self, name)

    @property
    def boundaries(self) -> Named[str]:
        """The type of each boundary, by name."""

        def read(name: str) -> str:
            require_name("boundary", name, tuple(self.boundaries))
            return str(c.swe_stepper_boundary_type(self, name))

        return Table(lambda: names(c.swe_stepper_boundary_name, self), read)

    def boundary_field(self, name: str, field: str) -> Array:
        """A field of the faces that a boundary has now, as in `Mesh.boundary_field`."""
        return counted(c.swe_stepper_get_boundary, self, name, field)

    def set_boundary(
        self,
        name: str,
        type: str,
        value: ArrayLike | Series | Callable[[BoundaryQuery], float] = (),
    ) -> None:
        """Sets a boundary's type, which is one of `boundary_types()`, and its number or numbers.

        A "level", "depth", "head" or "discharge" may also follow a series, or ask a function.
        """
        if isinstance(value, Series):
            c.swe_stepper_set_boundary_series(self, name, type, *value._columns())
        elif callable(value):
            owner = self._live()
            ask = _answering(_abi.swe_boundary_callback, BoundaryQuery, value, "value")
            with owner.replacing(("boundary", name), ask):
                c.swe_stepper_set_boundary_callback(owner, name, type, ask, None)
        else:
            numbers = doubles("value", value)
            c.swe_stepper_set_boundary(self, name, type, numbers, numbers.size)

    def add_inflow(self, name: str, cells: ArrayLike | Shape) -> None:
        """Names cells over which `set_inflow` adds water evenly: by index, as a mask, or by a
        polygon that `Mesh.select` takes alone."""
        c.swe_stepper_add_inflow(self, name, *chosen_cells(self.mesh, cells))

    def set_inflow(self, name: str, discharge: float | Series) -> None:
        """Sets an inflow (m³/s in all). A negative one takes water, but no more than there is."""
        if isinstance(discharge, Series):
            c.swe_stepper_set_inflow_series(self, name, *discharge._columns())
        else:
            c.swe_stepper_set_inflow(self, name, discharge)

    def add_structure(
        self,
        name: str,
        type: str | Callable[[StructureQuery], float],
        x: float,
        reach: int = 0,
        **settings: float | Series,
    ) -> None:
        """Puts a structure at the face of a channel that is nearest to the chainage `x`.

        Its type is one of `structure_types()`, or a function that returns the discharge towards
        rising chainage. That must not fall as the difference between the levels grows. A culvert's
        or pipe's `inlet` is a member of `Inlet`.
        """
        if callable(type):
            if settings:
                raise TypeError("a structure with a law of its own takes no settings")
            owner = self._live()
            law = _answering(_abi.swe_structure_law, StructureQuery, type, "discharge")
            owner.keep("structures", law)
            c.swe_stepper_add_structure_law(owner, name, law, None, x, reach)
            return
        # A structure cannot be taken out again, so a misspelt setting is refused beforehand.
        if known := names(c.swe_structure_setting_name, type):
            for setting in settings:
                require_name("setting", setting, known)
        c.swe_stepper_add_structure(self, name, type, x, reach)
        self.structures[name].update(settings)

    @property
    def structures(self) -> Named[Structure]:
        """The structures, by name."""

        def read(name: str) -> Structure:
            c.swe_stepper_get_structure(self, name, "x", OUT)
            return Structure(self, name)

        return Named(lambda: names(c.swe_stepper_structure_name, self), read)


class Structure(Settings[float, "float | Series"]):
    """A structure's settings, its place "x" and "y", and the "flow" of the last step (m³/s)."""

    def __init__(self, stepper: Forcing, name: str) -> None:
        def read(quantity: str) -> float:
            return float(c.swe_stepper_get_structure(stepper, name, quantity, OUT))

        def write(setting: str, value: float | Series) -> None:
            if isinstance(value, Series):
                c.swe_stepper_set_structure_series(stepper, name, setting, *value._columns())
            else:
                c.swe_stepper_set_structure(stepper, name, setting, value)

        def quantities() -> tuple[str, ...]:
            every = dict.fromkeys(key for keys in structure_types().values() for key in keys)
            return tuple(key for key in (*every, "flow", "x", "y") if self.get(key) is not None)

        super().__init__(quantities, read, write)
