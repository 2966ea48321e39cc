"""What plug-ins are given: a strip of cells or faces, as arrays of one length.

The arrays are read-only copies, so they may be kept. Each result must depend only on the inputs at
its own index, since batches overlap, come in any order and may end in padding.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ._arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class FaceState:
    """The water on one side of the faces, in their own frame. A dry side has no area, pressure or
    celerity."""

    area: Array  # A; in 2D, the depth
    velocity: Array  # u, along the normal from left to right
    tangential: Array  # v, along the face
    pressure: Array  # the force over density; in 2D, g h² / 2
    celerity: Array  # in 2D, √(g h)


@dataclass(frozen=True, eq=False)
class FluxBatch:
    """Faces, for each slot of a flux."""

    gravity: float
    left: FaceState
    right: FaceState


@dataclass(frozen=True, eq=False)
class WaveBatch(FluxBatch):
    """Faces, with what the flux's `waves` found."""

    slow_speed: Array
    fast_speed: Array
    slow_strength: Array
    fast_strength: Array


@dataclass(frozen=True, eq=False)
class LimiterBatch:
    """Two differences for each cell."""

    upwind: Array  # across the cell's other face
    downwind: Array  # across the face that the slope is for


@dataclass(frozen=True, eq=False)
class ReconstructionBatch:
    """One variable q along a line through each cell. With a radius r, `differences[k]` is
    q(k - r + 1) - q(k - r), for k from 0 to 2r - 1."""

    differences: Array
    limiter: Callable[[LimiterBatch], ArrayLike]  # the scheme's, lent until the slot returns
    scale: Array | None = None  # the variable's natural size, or None for 1


@dataclass(frozen=True, eq=False)
class LineBatch:
    """One flux at all the faces of a line. Here a result may depend on the whole line."""

    flux: Array
    periodic: bool = False  # whether the first face and the last are one
    share: Array | None = None  # of its correction that each face may take, or None for all


@dataclass(frozen=True, eq=False)
class BedBatch:
    """Faces where the bed may step."""

    depth_left: Array
    depth_right: Array
    step: Array  # the bed on the right less that on the left
    left_share: Array | None = None  # of the way between the centres, or None for a half


@dataclass(frozen=True, eq=False)
class BedCorrection:
    """Faces of a channel, after the flux."""

    bed: BedBatch
    waves: WaveBatch
    friction_left: Array  # the force against the normal, from the left centre to the face
    friction_right: Array  # from the face to the right centre


@dataclass(frozen=True, eq=False)
class BedShaping:
    """Cells after the reconstruction. All but `depth` have a row for the face behind, and one for
    the face ahead."""

    depth: Array
    depth_differences: Array
    level_differences: Array
    depth_slopes: Array
    level_slopes: Array


@dataclass(frozen=True, eq=False)
class BedStepBatch:
    """Faces at which subcritical water lies below a large step. Velocities count from the low side
    towards the top."""

    gravity: float
    height: Array
    depth_low: Array
    velocity_low: Array
    depth_top: Array
    velocity_top: Array
    along_bank: Array  # the share of `velocity_low` that only runs along an oblique bank
    over: Array  # the low side's depth for the flux, from `prepare`
    velocity: Array  # and its velocity


@dataclass(frozen=True, eq=False)
class FrictionBatch:
    """Cells with friction."""

    gravity: float
    radius: Array  # the hydraulic radius; in 2D, the depth
    roughness: Array  # the stepper's field, in the law's own unit


@dataclass(frozen=True, eq=False)
class SourceBatch:
    """Cells on which a force acts. Dry cells are among them, and ignore it."""

    gravity: float
    time: float
    cell: Indices  # into `field.flat`
    depth: Array
    velocity_x: Array
    velocity_y: Array


@dataclass(frozen=True, eq=False)
class RefinementBatch:
    """Cells of one level, of which a criterion chooses those to refine."""

    time: float
    refinement: int  # how many times their base cells were halved
    base_cell: Indices  # the mesh's own cell in which each lies
    x: Array
    y: Array
    cell_size: Array
    bed: Array
    depth: Array
    velocity_x: Array
    velocity_y: Array
    level_jump: Array  # the greatest difference from a neighbour's level
