"""Exact solutions, against which to verify a method. Where it is dry, depth and velocity are zero.

A side of a Riemann problem is given as (depth, velocity).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, alike
from ._library import OUT, c, names

GRAVITY = 9.81
Side = tuple[float, float]


class RiemannWaves(NamedTuple):
    """The middle state, and the speeds of the waves' edges. A bore's head and tail are the same."""

    middle_depth: float
    middle_velocity: float
    left_head: float
    left_tail: float
    right_tail: float
    right_head: float


class ObliqueJump(NamedTuple):
    """A jump's angle to the incoming flow (radians), and the water behind it."""

    angle: float
    depth: float
    speed: float


class MacdonaldChannel(NamedTuple):
    """What defines one of MacDonald's channels, apart from its bed."""

    length: float
    width: float
    side_slope: float
    roughness: float
    discharge: float


def riemann(
    x: ArrayLike, time: float, left: Side, right: Side, *, gravity: float = GRAVITY
) -> tuple[Array, Array]:
    """Depth and velocity on a flat, frictionless bed, after a jump at x = 0 and t = 0. Still water
    gives Stoker's dam break, and beside a dry bed Ritter's."""
    (places,) = alike(None, x=x)
    depth, velocity = np.empty_like(places), np.empty_like(places)
    c.swe_exact_riemann(gravity, *_sides(left, right), time, places, places.size, depth, velocity)
    return depth, velocity


def riemann_waves(left: Side, right: Side, *, gravity: float = GRAVITY) -> RiemannWaves:
    """The structure of that solution."""
    problem = (gravity, *_sides(left, right))
    return RiemannWaves(*(c.swe_exact_riemann_get(*problem, q, OUT) for q in RiemannWaves._fields))


def _sides(left: Side, right: Side) -> tuple[float, float, float, float]:
    (depth_left, velocity_left), (depth_right, velocity_right) = left, right
    return depth_left, velocity_left, depth_right, velocity_right


def small_time(
    x: ArrayLike, z: ArrayLike, time: float, depth: float, *, gravity: float = GRAVITY
) -> tuple[Array, Array]:
    """Where the particles that started at (x, z) are, just after a dam at x = 0 has gone (Pohle).
    The water stood `depth` deep at x > 0."""
    start = alike(None, x=x, z=z)
    new_x, new_z = np.empty_like(start[0]), np.empty_like(start[0])
    c.swe_exact_small_time(gravity, depth, time, *start, new_x.size, new_x, new_z)
    return new_x, new_z


def oblique_jump(
    depth: float, speed: float, deflection: float, *, gravity: float = GRAVITY
) -> ObliqueJump:
    """The weak jump where a wall turns a supercritical flow by `deflection` (radians)."""
    return ObliqueJump(*c.swe_exact_oblique_jump(gravity, depth, speed, deflection, OUT, OUT, OUT))


def steady(
    bed: ArrayLike,
    discharge: float,
    level_downstream: float,
    *,
    width: ArrayLike | None = None,
    gravity: float = GRAVITY,
) -> Array:
    """The depths of frictionless flow over a bump or through a contraction, in the flow's order."""
    places = alike(1, bed=bed, width=width)
    depth = np.empty(places[0].size)
    c.swe_exact_steady(gravity, discharge, level_downstream, *places, depth.size, depth)
    return depth


def macdonald(name: str, x: ArrayLike, *, gravity: float = GRAVITY) -> tuple[Array, Array]:
    """Bed and depth of one of MacDonald's steady flows with friction."""
    (places,) = alike(None, x=x)
    bed, depth = np.empty_like(places), np.empty_like(places)
    c.swe_exact_macdonald(gravity, name, places, places.size, bed, depth)
    return bed, depth


def macdonald_channels() -> dict[str, MacdonaldChannel]:
    """Those flows, by name."""
    quantities = MacdonaldChannel._fields
    return {
        name: MacdonaldChannel(*(c.swe_exact_macdonald_get(name, q, OUT) for q in quantities))
        for name in names(c.swe_exact_macdonald_name)
    }


def thacker(
    motion: str,
    x: ArrayLike,
    y: ArrayLike,
    time: float,
    *,
    radius: float,
    depth: float,
    amplitude: float,
    gravity: float = GRAVITY,
) -> tuple[Array, Array, Array]:
    """Depth and both velocities of Thacker's oscillations in the bowl z = depth (r² / radius² - 1).

    The `amplitude` of "sloshing" and "circling" is the shore's shift, and that of "breathing" is
    the centre's rise.
    """
    places = alike(None, x=x, y=y)
    h, u, v = (np.empty_like(places[0]) for _ in range(3))
    c.swe_exact_thacker(gravity, motion, radius, depth, amplitude, time, *places, h.size, h, u, v)
    return h, u, v
