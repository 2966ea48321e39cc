"""The part of a stepper that says what acts on the water."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, doubles
from ._library import c, counted, names, require_name
from ._rain import Rain, chosen_cells
from .errors import InvalidError
from .features import Shape
from .named import Field, Named, Settings, Table
from .queries import BoundaryQuery, _answering
from .series import Series


def boundary_types() -> tuple[str, ...]:
    """The types that `Stepper.set_boundary` takes."""
    return names(c.swe_boundary_type_name)


class Forcing(Rain):
    """Boundaries, fields and inflows. All may be changed between any two steps."""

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
