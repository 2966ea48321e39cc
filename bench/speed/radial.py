"""The circular dam break solved along a radius, as a reference that owes nothing to libswe.

    h_t + (h u)_r = -h u / r,    (h u)_t + (h u² + g h² / 2)_r = -h u² / r

The method is MUSCL-Hancock with van Leer's limiter and Rusanov's flux, on rings of 2 mm.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY, SIDE, END = 9.81, 50, 0.69
REACH = 20  # m, which the bore has not come to by the end
SAMPLES = 6  # across a cell, for the mean over it


def flux(water: Array) -> Array:
    h, q = water
    return np.array([q, q * q / h + GRAVITY / 2 * h * h])


def spreading(water: Array, radius: Array) -> Array:
    return np.asarray(-water * (water[1] / (water[0] * radius)))


def wave_speed(water: Array) -> Array:
    return np.asarray(np.abs(water[1] / water[0]) + np.sqrt(GRAVITY * water[0]))


def advance(water: Array, radius: Array, dr: float, dt: float) -> Array:
    """The water is at rest near both ends, so it is copied beyond them."""
    jumps = np.diff(np.pad(water, ((0, 0), (1, 1)), "edge"))
    behind, ahead = jumps[:, :-1], jumps[:, 1:]
    rise = np.maximum(behind * ahead, 0) / np.where(behind * ahead > 0, behind + ahead, 1)
    net = (flux(water + rise) - flux(water - rise)) / dr
    midway = water + dt / 2 * (spreading(water, radius) - net)
    left = np.hstack([midway[:, :1], midway + rise])
    right = np.hstack([midway - rise, midway[:, -1:]])
    fastest = np.maximum(wave_speed(left), wave_speed(right))
    through = (flux(left) + flux(right) - fastest * (right - left)) / 2
    return np.asarray(water + dt * (spreading(midway, radius) - np.diff(through) / dr))


@cache
def profile(rings: int = 10_000) -> tuple[Array, Array]:
    """Radii, and the depth at each in the end."""
    dr = REACH / rings
    radius = (np.arange(rings, dtype=np.float64) + 0.5) * dr
    water = np.array([np.where(radius < 11, 10.0, 1.0), np.zeros(rings)])
    remaining = END
    while remaining > 0:
        dt = min(remaining, 0.8 * dr / wave_speed(water).max())
        water = advance(water, radius, dr, dt)
        remaining -= dt
    return radius, water[0]


def depth_at(radius: Array | float) -> Array:
    return np.asarray(np.interp(radius, *profile()))


def mean_error(depths_file: Path, on_triangles: bool) -> float:
    """The mean absolute error of a solver's depths, against the reference's mean over each cell.

    The cells are squares, or the quarters into which their diagonals cut squares.
    """
    x, y, depth = np.fromfile(depths_file).reshape(3, -1)
    centre = x + 1j * y
    along = (np.arange(SAMPLES) + 0.5) / SAMPLES - 0.5
    size = SIDE / np.sqrt(len(depth))
    if on_triangles:
        apex = 2 * size * (x // (2 * size) + 1j * (y // (2 * size)) + 0.5 + 0.5j)
        height = 1.5 * (centre - apex)
        # Half of a triangle's area lies within the root of a half of its height from the apex.
        points = (apex + height * np.sqrt(a + 0.5) * (1 + 2j * b) for a in along for b in along)
    else:
        points = (centre + size * (a + 1j * b) for a in along for b in along)
    exact = sum(depth_at(np.abs(point - SIDE / 2 * (1 + 1j))) for point in points) / SAMPLES**2
    return float(np.abs(depth - exact).mean())
