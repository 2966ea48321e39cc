"""Draws the curves and maps that a paper's case reports, as one picture."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation


def draw_curve(axes: Axes, x_label: str, y_label: str, label: str, *points: str) -> None:
    x, y = (list(map(float, points[k::2])) for k in range(2))
    if axes.lines:
        axes.plot(x, y, ".-" if len(x) <= 200 else "-", label=label, linewidth=0.8, markersize=3)
    else:
        axes.plot(x, y, label=label, color="black", linewidth=1)
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.legend(fontsize="small")


def draw_map(axes: Axes, *points: str) -> None:
    x, y, values = (list(map(float, points[k::3])) for k in range(3))
    mesh = Triangulation(x, y)
    mesh.set_mask([any(math.isnan(values[k]) for k in corners) for corners in mesh.triangles])
    axes.figure.colorbar(axes.tripcolor(mesh, values, shading="gouraud"), label="Depth (m)")
    axes.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")


def draw(title: str, records: list[list[str]], path: Path) -> None:
    """Each record is a kind, the title of its chart, and the arguments of that kind."""
    charts = list(dict.fromkeys(record[1] for record in records))
    columns = 2 if len(charts) == 4 else min(3, len(charts))
    rows = math.ceil(len(charts) / columns)
    picture = Figure(figsize=(5.5 * columns, 4.2 * rows), layout="constrained")
    picture.suptitle(title)
    axes = {
        chart: picture.add_subplot(rows, columns, k + 1, title=chart)
        for k, chart in enumerate(charts)
    }
    for kind, chart, *fields in records:
        if kind == "map":
            draw_map(axes[chart], *fields)
        else:
            draw_curve(axes[chart], *fields)
        if kind == "log-curve":
            axes[chart].set(xscale="log", yscale="log")
    picture.savefig(path)
