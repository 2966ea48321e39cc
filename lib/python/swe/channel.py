"""Meshes of rivers and canals."""

from __future__ import annotations

from collections.abc import Mapping

from numpy.typing import ArrayLike

from ._arrays import Array, alike, flags
from ._library import OUT, c, names
from .errors import InvalidError
from .mesh import Mesh


def _cut(cells: int | None, faces: ArrayLike | None) -> tuple[Array | None, int | None]:
    if (cells is None) == (faces is None):
        raise TypeError("give either 'cells' or 'faces'")
    if faces is None:
        return None, cells
    (chainages,) = alike(1, faces=faces)
    if chainages.size < 2:
        raise InvalidError("'faces' needs two or more chainages")
    return chainages, chainages.size - 1


class Channel(Mesh, kind="channel"):
    """A reach, or a network of them. A lone reach has the boundaries "upstream" and "downstream".

    The reach is linear between the rows of `x`, `bed`, bottom `width` and `side_slope` (run over
    rise), and a repeated `x` marks a jump. Without a width it is one metre of a wide channel. It is
    cut into equal `cells`, or at the chainages in `faces`.
    """

    __slots__ = ()

    def __init__(
        self,
        x: ArrayLike,
        bed: ArrayLike = 0,
        *,
        width: ArrayLike | None = None,
        side_slope: ArrayLike | None = None,
        cells: int | None = None,
        faces: ArrayLike | None = None,
    ) -> None:
        rows = alike(1, x=x, bed=bed, width=width, side_slope=side_slope)
        self._adopt(c.swe_mesh_create_channel(*rows, rows[0].size, *_cut(cells, faces), OUT))

    @classmethod
    def surveyed(
        cls,
        chainage: ArrayLike,
        station: ArrayLike,
        elevation: ArrayLike,
        *,
        manning: ArrayLike | None = None,
        floodplain: ArrayLike | None = None,
        conveyance: str = "divided",
        cells: int | None = None,
        faces: ArrayLike | None = None,
    ) -> Channel:
        """A reach from the points of cross-sections. Those of one section share a chainage.

        A point's `manning` and `floodplain` hold as far as the next point. A `manning` of zero
        marks a wall as artificial: it has no friction. The `conveyance` is "divided", or "debord"
        to let the channel and its floodplains exchange momentum.
        """
        *points, zones = alike(
            1,
            chainage=chainage,
            station=station,
            elevation=elevation,
            manning=manning,
            floodplain=floodplain,
        )
        zones = None if zones is None else flags(zones)
        pointer = c.swe_mesh_create_sections(
            *points, zones, points[0].size, conveyance, *_cut(cells, faces), OUT
        )
        return cls._blank()._adopt(pointer)

    @classmethod
    def network(cls, reaches: Mapping[str, tuple[Channel, str, str]]) -> Channel:
        """Joins reaches, each given as `name: (channel, first node, last node)`.

        A node that two or more ends share is a junction. Any other is a boundary of that name.
        """
        rows = [(mesh, name, first, last) for name, (mesh, first, last) in reaches.items()]
        columns = ([row[k] for row in rows] for k in range(4))
        return cls._blank()._adopt(c.swe_mesh_create_network(*columns, len(rows), OUT))

    @property
    def reaches(self) -> tuple[str, ...]:
        """The reaches' names. A cell's `y` is an index into them."""
        return names(c.swe_mesh_reach_name, self)

    def section(self, cell: int, depth: float, quantity: str = "area") -> float:
        """What a cell's section holds at a depth: "area", "width" of the surface, or "conveyance"
        times the main channel's Manning value."""
        return float(c.swe_mesh_get_section(self, cell, depth, quantity, OUT))
