"""The time and the water."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, doubles
from ._handle import Handle, Owner, Turns
from ._library import OUT, c, names, raw
from ._pixels import PixelField, water_callback
from .channel import Channel
from .errors import InvalidError
from .mesh import Mesh
from .named import Field, Settings

WATER = ("depth", "level", "area")


class State(Handle):
    """The time, and the water on a mesh. It starts dry, but for the fields given as keywords.

    Reading a field gives a read-only copy, and assigning a number or an array sets it. A new depth
    or level keeps the velocity. A dry cell takes no velocity, so assign the water first.
    """

    __slots__ = ("_mesh",)
    _mesh: Mesh | None

    depth = Field("The depth (m).")
    level = Field("Bed plus depth (m). A level below the bed leaves a cell dry.")
    velocity_x = Field("The velocity along x, or along a channel (m/s).")
    velocity_y = Field("The velocity along y (m/s).")
    discharge_x = Field("Depth times velocity (m²/s), or in a channel area times velocity (m³/s).")
    discharge_y = Field("Depth times the velocity along y (m²/s).")
    speed = Field("The velocity's magnitude (m/s).")
    discharge = Field("The discharge's magnitude, or in a channel the flow through a cell's faces.")

    def __init__(self, mesh: Mesh, *, time: float = 0, **fields: ArrayLike) -> None:
        self._adopt(c.swe_state_create(mesh, OUT), Turns())
        self._mesh = mesh
        self.time = time
        for name in sorted(fields, key=lambda name: name not in WATER):
            self.fields[name] = fields[name]

    def _adopt(self, pointer: Any, turns: Turns | None) -> State:
        self._owner = Owner(pointer, raw.swe_state_release, turns)
        self._mesh = None
        return self

    def close(self) -> None:
        super().close()
        self._mesh = None

    @property
    def mesh(self) -> Mesh:
        """The mesh, which the state holds even if it was closed elsewhere."""
        owner, mesh = self._live(), self._mesh
        if mesh is None or mesh.closed:
            mesh = self._mesh = Mesh._of_its_kind(c.swe_mesh_hold(c.swe_state_mesh(owner)))
        return mesh

    @property
    def time(self) -> float:
        """The time (s)."""
        return float(c.swe_state_time(self))

    @time.setter
    def time(self, time: float) -> None:
        c.swe_state_set_time(self, time)

    @property
    def fields(self) -> Settings[Array, ArrayLike]:
        """Every field, by name. A channel also has "area" (m²)."""

        def write(name: str, values: ArrayLike) -> None:
            array = self.mesh._field(name, values)
            c.swe_state_set(self, name, array, array.size)

        return Settings(
            lambda: names(c.swe_state_field_name, self),
            lambda name: self.mesh._fetch(c.swe_state_get, self, name),
            write,
        )

    def set_pixels(
        self, *, level: PixelField | None = None, depth: PixelField | None = None
    ) -> None:
        """Gives coarse cells the water of a `level` or a `depth` on their pixels, in any form that
        `Raster.with_cell_size` takes. A lake keeps its level, and other water its volume."""
        c.swe_state_set_pixels(self, water_callback(level, depth), None)

    @property
    def vector(self) -> Array:
        """The conserved fields in one flat array, as `Stepper.rate` and ODE solvers take them:
        depth, discharge_x and discharge_y, or in a channel area and discharge_x."""
        return np.concatenate([self.fields[name].ravel() for name in self._conserved()])

    @vector.setter
    def vector(self, values: ArrayLike) -> None:
        fields = self._unstack(values)
        if not np.isfinite(fields).all():
            raise InvalidError("the vector holds a value that is not finite")
        self.fields.update(dict(zip(self._conserved(), fields, strict=True)))

    def _conserved(self) -> tuple[str, ...]:
        is_1d = isinstance(self.mesh, Channel)
        return ("area", "discharge_x") if is_1d else ("depth", "discharge_x", "discharge_y")

    def _unstack(self, values: ArrayLike) -> Array:
        array, shape = doubles("vector", values), (len(self._conserved()), *self.mesh.shape)
        if array.shape not in (shape, (np.prod(shape),)):
            raise InvalidError(f"the vector has the shape {array.shape}; it needs {shape}, or flat")
        return array.reshape(shape)

    def _describe(self) -> str:
        return f"{np.count_nonzero(self.depth)} wet cells at t = {self.time:g} s"
