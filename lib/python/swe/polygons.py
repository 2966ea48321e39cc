"""Meshes of triangles and quadrilaterals."""

from __future__ import annotations

import ctypes as ct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _datasets
from ._abi import swe_polygon_import
from ._arrays import Array, Indices, alike, indices, shaped
from ._library import OUT, c, text
from .errors import InvalidError
from .mesh import Mesh

Cells = Sequence[Sequence[int] | Indices] | NDArray[np.integer[Any]]


def _corners(cells: Cells) -> tuple[NDArray[np.uintp], NDArray[np.uint8]]:
    """All the cells' nodes in a row, and how many each cell has."""
    if isinstance(cells, np.ma.MaskedArray):  # as in UGRID, where a triangle has no fourth node
        cells = [cell.compressed() for cell in cells]
    counts = np.array([len(cell) for cell in cells], np.intp)
    for cell in np.flatnonzero((counts < 3) | (counts > 4))[:1]:
        raise InvalidError(f"cell {cell} has {counts[cell]} corners, but needs 3 or 4")
    in_a_row = cells if isinstance(cells, np.ndarray) else [n for cell in cells for n in cell]
    corners = indices("cells", in_a_row)
    if corners.size != counts.sum():
        raise InvalidError("each cell must be a flat list of nodes")
    return corners, counts.astype(np.uint8)


def _named_edges(boundaries: Mapping[str, ArrayLike]) -> tuple[NDArray[np.uintp], list[str]]:
    pairs, titles = [np.empty((0, 2), np.uintp)], []
    for name, edges in boundaries.items():
        pairs.append(indices(name, edges))
        if pairs[-1].shape[1:] != (2,):
            raise InvalidError(f"the boundary '{name}' must be a list of pairs of nodes")
        titles += [name] * len(pairs[-1])
    return np.concatenate(pairs), titles


class Polygons(Mesh, kind="polygons"):
    """Triangles and quadrilaterals, from nodes at `x` and `y` with the bed at `z`.

    Each of the `cells` lists its three or four nodes. `boundaries` gives names to outer edges,
    as lists of pairs of nodes; the other edges form the boundary "rest".
    """

    __slots__ = ()

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        cells: Cells,
        boundaries: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        nodes = alike(1, x=x, y=y, z=z)
        corners, counts = _corners(cells)
        edges, titles = _named_edges(boundaries or {})
        pointer = c.swe_mesh_create_polygons(
            *nodes, nodes[0].size, corners, counts, counts.size, edges, titles, len(titles), OUT
        )
        self._adopt(pointer)

    @classmethod
    def imported(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        cells: Cells,
        boundaries: Mapping[str, ArrayLike] | None = None,
        *,
        bed: ArrayLike | None = None,
        node_numbers: ArrayLike | None = None,
        cell_numbers: ArrayLike | None = None,
        surfaces: ArrayLike | None = None,
    ) -> Polygons:
        """A mesh as a file gives it, with the file's own numbers for messages, and perhaps each
        cell's `bed` and the part of the geometry that it fills. Named edges within the mesh are
        passed over, and an edge with several names goes to the boundary with the fewest edges."""
        arrays = dict(zip("xyz", alike(1, x=x, y=y, z=z), strict=True))
        arrays["corners"], arrays["corner_counts"] = _corners(cells)
        arrays["edge_nodes"], titles = _named_edges(boundaries or {})
        nodes, count = arrays["x"].size, arrays["corner_counts"].size
        if bed is not None:
            arrays["bed"] = shaped("bed", bed, (count,))
        for name, values, length in (
            ("node_numbers", node_numbers, nodes),
            ("cell_numbers", cell_numbers, count),
            ("surfaces", surfaces, count),
        ):
            if values is not None:
                arrays[name] = indices(name, shaped(name, values, (length,)).astype(np.intp))
        source = swe_polygon_import(
            size=ct.sizeof(swe_polygon_import),
            node_count=nodes,
            cell_count=count,
            edge_names=(ct.c_char_p * len(titles))(*(text("boundaries", t) for t in titles)),
            edge_count=len(titles),
            is_lenient=1,
        )
        for name, array in arrays.items():
            setattr(source, name, array.ctypes.data_as(type(getattr(source, name))))
        return cls._blank()._adopt(c.swe_mesh_import_polygons(source, OUT))

    @classmethod
    def body_fitted(cls, x: ArrayLike, y: ArrayLike, z: ArrayLike = 0) -> Polygons:
        """Quadrilaterals between nodes that are indexed `[row, column]`. The boundaries are "west"
        and "east" at the first and last column, and "south" and "north" likewise for the rows."""
        nodes = alike(2, x=x, y=y, z=z)
        rows, columns = (max(length - 1, 0) for length in nodes[0].shape)
        pointer = c.swe_mesh_create_body_fitted(columns, rows, *nodes, nodes[0].size, OUT)
        return cls._blank()._adopt(pointer)

    @classmethod
    def polar(
        cls,
        radius: float,
        rings: int,
        sectors: int,
        *,
        inner_radius: float = 0,
        centre: tuple[float, float] = (0, 0),
    ) -> Polygons:
        """A polar grid on a bed of zero, ring after ring outwards. Its boundaries are "outer" and,
        if there is a hole, "inner"."""
        x, y = centre
        pointer = c.swe_mesh_create_polar(x, y, inner_radius, radius, rings, sectors, OUT)
        return cls._blank()._adopt(pointer)

    @property
    def nodes(self) -> tuple[Array, Array, Array]:
        """The nodes' x, y and z."""
        x, y, z = np.empty((3, int(self.properties["nodes"])))
        c.swe_mesh_get_nodes(self, x, y, z, x.size)
        return x, y, z

    @property
    def cells(self) -> list[Indices]:
        """The nodes round each cell, anticlockwise."""
        corners, counts = self._corners()
        return np.split(corners, np.cumsum(counts[:-1], dtype=np.intp))

    def _corners(self) -> tuple[Indices, NDArray[np.uint8]]:
        counts = np.empty(self.shape, np.uint8)
        corners = np.empty(4 * counts.size, np.uintp)
        total = c.swe_mesh_get_corners(self, corners, corners.size, OUT, counts, counts.size)
        return corners[:total].astype(np.intp), counts

    def _dataset(self, fields: Mapping[str, Array]) -> Any:
        return _datasets.of_polygons(self, fields)
