"""Small models that several files of tests use."""

from pathlib import Path

import numpy as np

import swe

ROOT = Path(__file__).resolve().parents[2]
DEMO = ROOT / "examples" / "demo" / "dam-break.ini"
RIVER = ROOT / "examples" / "river" / "flood.ini"
CASES = ROOT / "tests" / "python" / "cases"
G = 9.81


def dam_break(scheme="default", cells=100, **settings):
    """Stoker's dam break in a channel from -5 to 5 m."""
    mesh = swe.Channel([-5, 5], cells=cells)
    return swe.Stepper(swe.State(mesh, depth=np.where(mesh.x < 0, 2, 1)), scheme, **settings)


def stoker_error(stepper):
    exact, _ = swe.exact.riemann(stepper.mesh.x, stepper.time, (2, 0), (1, 0))
    return np.abs(stepper.state.depth - exact).mean()


def hump(mesh, scheme="default", **settings):
    """A hump of water near the origin."""
    state = swe.State(mesh, level=1 + 0.3 * np.exp(-(mesh.x**2 + mesh.y**2) / 9))
    return swe.Stepper(state, scheme, **settings)


def raster(rows=6, columns=8):
    return swe.Raster(0.1 * np.sin(np.arange(rows * columns)).reshape(rows, columns), 1)


def channel():
    return swe.Channel([0, 4, 12], [0.2, 0, 0.1], width=3, cells=24)


def polygons():
    mesh = swe.Polygons.polar(6, 4, 8)
    return mesh.with_bed(0.02 * mesh.x)
