"""Plots, for which Matplotlib must be installed. Each draws on `ax`, or in a new figure, and
returns the axes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from ._datasets import unit_of
from .channel import Channel
from .errors import UnsupportedError
from .mesh import Mesh, Raster
from .polygons import Polygons
from .state import State
from .stepper import Stepper

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WATER, EARTH = "#1f6fb4", "#8a7560"


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need Matplotlib: pip install matplotlib") from error
    return pyplot.subplots(figsize=(8, 5), layout="constrained")[1]


def _label(field: str, mesh: Mesh) -> str:
    unit = "m3/s" if "discharge" in field and isinstance(mesh, Channel) else unit_of(field)
    suffix = f" ({unit})".replace("2", "²").replace("3", "³") if unit else ""
    return field.replace("_", " ").capitalize() + suffix


def _paint(ax: Axes, mesh: Mesh, values: Array, **style: Any) -> Any:
    from matplotlib.collections import PolyCollection
    from matplotlib.transforms import Affine2D

    if isinstance(mesh, Raster):
        image = ax.imshow(values, origin="lower", extent=mesh.extent, **style)
        if degrees := mesh.properties["rotation"]:
            west, east, south, north = mesh.extent
            turn = Affine2D().rotate_deg_around(west, south, degrees)
            image.set_transform(turn + ax.transData)
            x, y = turn.transform([(x, y) for x in (west, east) for y in (south, north)]).T
            ax.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
        return image
    if not isinstance(mesh, Polygons):
        raise UnsupportedError("a map needs a mesh in 2D; use plot.profile for a channel")
    places = np.column_stack(mesh.nodes[:2])
    limits = style.pop("vmin", None), style.pop("vmax", None)
    cells = PolyCollection([places[cell] for cell in mesh.cells], antialiased=False, **style)
    cells.set(array=np.ma.masked_invalid(values), clim=limits)
    ax.add_collection(cells)
    ax.set(aspect="equal", xmargin=0, ymargin=0)
    ax.autoscale_view()
    return cells


def _shade(ax: Axes, mesh: Mesh) -> None:
    """The terrain in light greys: lit from the north-west on a raster, and otherwise by height."""
    if isinstance(mesh, Raster) and min(mesh.shape) > 1:
        north, east = np.gradient(mesh.bed, mesh.properties["dy"], mesh.properties["dx"])
        slope = (east + 1j * north) * np.exp(1j * np.radians(mesh.properties["rotation"]))
        east, north = slope.real, slope.imag
        light = (1 + (east - north) / np.sqrt(2)) / np.sqrt(2 * (1 + east**2 + north**2))
        _paint(ax, mesh, light, cmap="gray", vmin=-0.6, vmax=1.05)
    else:
        low, high = np.nanmin(mesh.bed), np.nanmax(mesh.bed)
        _paint(ax, mesh, (mesh.bed - low) / (high - low or 1), cmap="gray", vmin=-3, vmax=1.3)


def _is_on_pixels(mesh: Raster, field: object) -> bool:
    return mesh.has_pixels and isinstance(field, str) and field not in ("rain", "infiltration")


def map(
    source: State | Stepper,
    field: str | ArrayLike = "depth",
    *,
    dry: float = 0.01,
    label: str | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draws a field over the terrain: one of the state's or the stepper's, or an array.

    NaN is left out, and so is a named field where the water is no deeper than `dry`; for a
    stepper's field, where it never has been. The `style`, such as `cmap`, goes to Matplotlib. A
    stepper's named fields are drawn on the mesh's pixels, if it has any.
    """
    ax, mesh = _axes(ax), source.mesh
    state = source.state if isinstance(source, Stepper) else source
    if isinstance(source, Stepper) and isinstance(mesh, Raster) and _is_on_pixels(mesh, field):
        mesh, wet = mesh.pixels(), "depth" if field in state.fields else "peak_depth"
        values = np.where(source.sample_pixels(wet) > dry, source.sample_pixels(str(field)), np.nan)
    elif not isinstance(field, str):
        values = mesh._whole("field", field).reshape(mesh.shape)
    elif isinstance(source, Stepper) and field in source.fields:
        values = np.where(source.peak_depth > dry, source.fields[field], np.nan)
    else:
        values = np.where(state.depth > dry, state.fields[field], np.nan)

    _shade(ax, mesh)
    painted = _paint(ax, mesh, values, **{"cmap": "viridis_r", **style})
    if label is None:
        label = _label(field, mesh) if isinstance(field, str) else ""
    ax.figure.colorbar(painted, cax=ax.inset_axes((1.03, 0, 0.035, 1)), label=label)
    ax.set(xlabel="x (m)", ylabel="y (m)", title=f"t = {state.time:g} s")
    return ax


def profile(source: State | Stepper, *, reach: int = 0, ax: Axes | None = None) -> Axes:
    """Draws the bed and the water along a reach, and for a stepper the peak level."""
    mesh = source.mesh
    if not isinstance(mesh, Channel):
        raise UnsupportedError("a profile needs a channel; use plot.map for a mesh in 2D")
    ax, title = _axes(ax), mesh.reaches[reach]
    state = source.state if isinstance(source, Stepper) else source
    cells = mesh.y == mesh.reaches.index(title)
    x, bed, level = mesh.x[cells], mesh.bed[cells], state.level[cells]

    floor = bed.min() - 0.08 * (level.max() - bed.min() or 1)
    ax.fill_between(x, bed, level, color=WATER, alpha=0.25, linewidth=0)
    ax.plot(x, np.where(level > bed, level, np.nan), color=WATER, label="Level")
    if isinstance(source, Stepper):
        ax.plot(x, source.peak_level[cells], "--", color=WATER, linewidth=1, label="Peak level")
    ax.fill_between(x, floor, bed, color=EARTH, linewidth=0, label="Bed", zorder=3)
    ax.margins(x=0)
    ax.set_ylim(bottom=floor)
    ax.set(xlabel="Chainage (m)", ylabel="Elevation (m)", title=f"{title}, t = {state.time:g} s")
    ax.legend(frameon=False)
    return ax


def _against_time(
    records: Mapping[str, Mapping[str, Array]], field: str, label: str, ax: Axes | None
) -> Axes:
    ax = _axes(ax)
    for name, record in records.items():
        ax.plot(record["time"], record[field], label=name)
    ax.margins(x=0)
    ax.grid(alpha=0.3)
    ax.set(xlabel="Time (s)", ylabel=label)
    ax.legend(frameon=False)
    return ax


def hydrographs(stepper: Stepper, field: str = "level", *, ax: Axes | None = None) -> Axes:
    """Draws a field against time at each gauge."""
    if not stepper.gauges:
        raise UnsupportedError("the stepper has no gauges; add some before the run")
    return _against_time(stepper.gauges, field, _label(field, stepper.mesh), ax)


def flows(stepper: Stepper, *, ax: Axes | None = None) -> Axes:
    """Draws the discharge against time across each flow line, and in by each boundary."""
    if not stepper.flows:
        raise UnsupportedError("the stepper has no flow line, and only walls")
    return _against_time(stepper.flows, "discharge", "Discharge (m³/s)", ax)
