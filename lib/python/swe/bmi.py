"""The Basic Model Interface 2.0, by which frameworks couple models. The C library does the work."""

from __future__ import annotations

import ctypes as ct
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._arrays import Array, doubles, indices
from ._handle import Owner, Turns
from ._library import c, failure, number, text
from ._providers import providers
from .errors import InvalidError
from .mesh import Path

__all__ = ["Model"]

_LONGEST_TEXT = max(_abi.BmiConstant)
_Buffer = NDArray[Any]


class _Run:
    """The C model, from one `initialize` until `finalize` and the last array that it lent."""

    def __init__(self) -> None:
        bmi = _abi.Bmi()
        c.swe_bmi_register(bmi)
        self._turns = Turns()
        self._owner = Owner(bmi, bmi.finalize, self._turns)

    def initialize(self, path: Path) -> None:
        asked = providers()
        self._owner.keep("providers", asked)
        with self._turns.running():
            if c.swe_bmi_initialize(self._owner, asked, path) != _abi.BmiConstant.SUCCESS:
                raise failure()

    def call(self, function: str, *arguments: Any) -> None:
        bmi = self._owner.pointer
        if bmi is None:
            raise InvalidError("the model is not initialised")
        slot = getattr(bmi, function)
        converted = [
            value.ctypes.data_as(kind) if isinstance(value, np.ndarray) else value
            for value, kind in zip(arguments, slot.argtypes[1:], strict=True)
        ]
        with self._turns:
            if slot(bmi, *converted) != _abi.BmiConstant.SUCCESS:
                raise failure()

    def advance(self, function: str, *arguments: Any) -> None:
        with self._turns.running():
            self.call(function, *arguments)

    def read(self, kind: Any, function: str, *arguments: Any) -> Any:
        answer = kind()
        self.call(function, *arguments, answer)
        return answer.value

    def count(self, function: str, *arguments: Any) -> int:
        return int(self.read(ct.c_int, function, *arguments))

    def word(self, function: str, *arguments: Any) -> str:
        return str(self.read(ct.c_char * _LONGEST_TEXT, function, *arguments).decode())

    def names(self, direction: str) -> tuple[str, ...]:
        count = self.count(f"get_{direction}_item_count")
        buffers = [ct.create_string_buffer(_LONGEST_TEXT) for _ in range(count)]
        pointers = (ct.c_char_p * count)(*(ct.cast(buffer, ct.c_char_p) for buffer in buffers))
        self.call(f"get_{direction}_var_names", pointers)
        return tuple(buffer.value.decode() for buffer in buffers)

    def length(self, name: bytes) -> int:
        return self.count("get_var_nbytes", name) // ct.sizeof(ct.c_double)

    def array(self, dtype: Any, length: int, function: str, *arguments: Any) -> _Buffer:
        """C writes only to arrays that are made here, to the length that it has named."""
        values = np.empty(length, dtype)
        self.call(function, *arguments, values)
        return values

    def coordinates(self, axis: str, grid: int) -> _Buffer:
        length = self.count("get_grid_size", grid)
        if axis != "z" and self.word("get_grid_type", grid) == "uniform_rectilinear":
            length = self.array(np.intc, 2, "get_grid_shape", grid)["yx".index(axis)]
        return self.array(np.float64, length, f"get_grid_{axis}", grid)

    def links(self, what: str, grid: int) -> _Buffer:
        if what == "edge_nodes":
            length = 2 * self.count("get_grid_edge_count", grid)
        elif what == "nodes_per_face":
            length = self.count("get_grid_face_count", grid)
        else:
            length = self.links("nodes_per_face", grid).sum()
        return self.array(np.intc, length, f"get_grid_{what}", grid)


def _grid(grid: int) -> int:
    return int(number("grid", grid, ct.c_int))


def _places(inds: ArrayLike) -> _Buffer:
    places = indices("inds", inds).ravel()
    number("inds", places.max(initial=0), ct.c_int)
    return places.astype(np.intc)


def _source(src: ArrayLike, length: int) -> Array:
    values = doubles("src", src)
    if values.size != length:
        raise InvalidError(f"'src' has {values.size} values, but needs {length}")
    return values


def _fill(dest: _Buffer, values: _Buffer) -> _Buffer:
    if not isinstance(dest, np.ndarray):
        raise TypeError(f"the destination must be a NumPy array, not {type(dest).__name__}")
    if dest.size != values.size:
        raise InvalidError(f"the destination has {dest.size} values, but needs {values.size}")
    np.copyto(dest, values.reshape(dest.shape))
    return dest


class Model:
    """A case file as a BMI model. A failure raises `swe.Error`, with the library's message.

    Grid 0 is the mesh, and grid 1 is for single numbers. A method that is given an array to fill
    returns that array.
    """

    def __init__(self) -> None:
        self._run = _Run()

    def initialize(self, config_file: Path) -> None:
        """Builds the model from a case file."""
        self._run.initialize(config_file)

    def update(self) -> None:
        """Advances by the time step, with the GIL released."""
        self._run.advance("update")

    def update_until(self, time: float) -> None:
        """Advances to exactly that time (s). Ctrl-C takes effect when it returns."""
        self._run.advance("update_until", number("time", time))

    def finalize(self) -> None:
        """Ends the run. Arrays from `get_value_ptr` keep their last values."""
        self._run = _Run()

    def get_component_name(self) -> str:
        """The name "libswe"."""
        return self._run.word("get_component_name")

    def get_input_item_count(self) -> int:
        """How many inputs the case has."""
        return self._run.count("get_input_item_count")

    def get_output_item_count(self) -> int:
        """How many outputs it has."""
        return self._run.count("get_output_item_count")

    def get_input_var_names(self) -> tuple[str, ...]:
        """The inputs' standard names."""
        return self._run.names("input")

    def get_output_var_names(self) -> tuple[str, ...]:
        """The outputs' standard names."""
        return self._run.names("output")

    def get_var_grid(self, name: str) -> int:
        """0 for a field on the mesh, or 1 for a single number."""
        return self._run.count("get_var_grid", text("name", name))

    def get_var_type(self, name: str) -> str:
        """NumPy's name for the type: "float64"."""
        return str(np.dtype(self._run.word("get_var_type", text("name", name))))

    def get_var_units(self, name: str) -> str:
        """An SI unit, as UDUNITS writes it."""
        return self._run.word("get_var_units", text("name", name))

    def get_var_itemsize(self, name: str) -> int:
        """The bytes of one value."""
        return self._run.count("get_var_itemsize", text("name", name))

    def get_var_nbytes(self, name: str) -> int:
        """The bytes of all its values."""
        return self._run.count("get_var_nbytes", text("name", name))

    def get_var_location(self, name: str) -> str:
        """Where on its grid it lies: "face" for a field on polygons, and otherwise "node"."""
        return self._run.word("get_var_location", text("name", name))

    def get_current_time(self) -> float:
        """The time reached."""
        return float(self._run.read(ct.c_double, "get_current_time"))

    def get_start_time(self) -> float:
        """Zero."""
        return float(self._run.read(ct.c_double, "get_start_time"))

    def get_end_time(self) -> float:
        """The case's `run.end`."""
        return float(self._run.read(ct.c_double, "get_end_time"))

    def get_time_units(self) -> str:
        """Seconds: "s"."""
        return self._run.word("get_time_units")

    def get_time_step(self) -> float:
        """How far `update` goes."""
        return float(self._run.read(ct.c_double, "get_time_step"))

    def get_value(self, name: str, dest: _Buffer) -> _Buffer:
        """Copies out a variable."""
        run, key = self._run, text("name", name)
        return _fill(dest, run.array(np.float64, run.length(key), "get_value", key))

    def get_value_ptr(self, name: str) -> Array:
        """A flat array that follows the run. Writing to it sets the variable."""
        run, key = self._run, text("name", name)
        address = run.read(ct.c_void_p, "get_value_ptr", key)
        memory: Any = (ct.c_double * run.length(key)).from_address(address)
        memory.lender = run
        return np.frombuffer(memory)

    def get_value_at_indices(self, name: str, dest: _Buffer, inds: ArrayLike) -> _Buffer:
        """Copies out some of a variable's values."""
        places = _places(inds)
        values = np.empty(places.size)
        self._run.call("get_value_at_indices", text("name", name), values, places, places.size)
        return _fill(dest, values)

    def set_value(self, name: str, src: ArrayLike) -> None:
        """Sets a variable."""
        run, key = self._run, text("name", name)
        run.call("set_value", key, _source(src, run.length(key)))

    def set_value_at_indices(self, name: str, inds: ArrayLike, src: ArrayLike) -> None:
        """Sets some of a variable's values."""
        places = _places(inds)
        values = _source(src, places.size)
        self._run.call("set_value_at_indices", text("name", name), places, places.size, values)

    def get_grid_rank(self, grid: int) -> int:
        """2 for the mesh, and 0 for the scalar grid."""
        return self._run.count("get_grid_rank", _grid(grid))

    def get_grid_size(self, grid: int) -> int:
        """The number of nodes."""
        return self._run.count("get_grid_size", _grid(grid))

    def get_grid_type(self, grid: int) -> str:
        """One of "uniform_rectilinear" for a raster, "unstructured" and "scalar"."""
        return self._run.word("get_grid_type", _grid(grid))

    def get_grid_shape(self, grid: int, shape: _Buffer) -> _Buffer:
        """A raster's rows and columns."""
        return _fill(shape, self._run.array(np.intc, 2, "get_grid_shape", _grid(grid)))

    def get_grid_spacing(self, grid: int, spacing: _Buffer) -> _Buffer:
        """A raster's dy and dx."""
        return _fill(spacing, self._run.array(np.float64, 2, "get_grid_spacing", _grid(grid)))

    def get_grid_origin(self, grid: int, origin: _Buffer) -> _Buffer:
        """The y and x of the centre of a raster's south-west cell."""
        return _fill(origin, self._run.array(np.float64, 2, "get_grid_origin", _grid(grid)))

    def get_grid_x(self, grid: int, x: _Buffer) -> _Buffer:
        """The x of each node, or of each of a raster's columns."""
        return _fill(x, self._run.coordinates("x", _grid(grid)))

    def get_grid_y(self, grid: int, y: _Buffer) -> _Buffer:
        """The y of each node, or of each of a raster's rows."""
        return _fill(y, self._run.coordinates("y", _grid(grid)))

    def get_grid_z(self, grid: int, z: _Buffer) -> _Buffer:
        """The bed at each node of an unstructured grid."""
        return _fill(z, self._run.coordinates("z", _grid(grid)))

    def get_grid_node_count(self, grid: int) -> int:
        """The number of nodes."""
        return self._run.count("get_grid_node_count", _grid(grid))

    def get_grid_edge_count(self, grid: int) -> int:
        """The number of an unstructured grid's edges."""
        return self._run.count("get_grid_edge_count", _grid(grid))

    def get_grid_face_count(self, grid: int) -> int:
        """The number of its faces: the polygons."""
        return self._run.count("get_grid_face_count", _grid(grid))

    def get_grid_edge_nodes(self, grid: int, edge_nodes: _Buffer) -> _Buffer:
        """The two nodes of each edge."""
        return _fill(edge_nodes, self._run.links("edge_nodes", _grid(grid)))

    def get_grid_face_edges(self, grid: int, face_edges: _Buffer) -> _Buffer:
        """The edges round each face, from its first node on."""
        return _fill(face_edges, self._run.links("face_edges", _grid(grid)))

    def get_grid_face_nodes(self, grid: int, face_nodes: _Buffer) -> _Buffer:
        """The nodes round each face, anticlockwise."""
        return _fill(face_nodes, self._run.links("face_nodes", _grid(grid)))

    def get_grid_nodes_per_face(self, grid: int, nodes_per_face: _Buffer) -> _Buffer:
        """How many nodes each face has."""
        return _fill(nodes_per_face, self._run.links("nodes_per_face", _grid(grid)))


# Some frameworks ask whether a model is a `bmipy.Bmi`. The package does not depend on bmipy.
with suppress(ImportError):
    import_module("bmipy").Bmi.register(Model)
