"""Two straight reaches for which HEC-RAS's levels are known, as rasters at any angle.

A place is given by its station, which falls from 1000 upstream to 0, and its offset to the left
of the middle.
"""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measures import Run, read_rows

LENGTH = 1000
NO_DATA = -9999
POLENI = 2 / 3 * math.sqrt(2 * 9.81)  # the C of Q = C b H^1.5, over our coefficient


@dataclass(frozen=True)
class Reach:
    degrees: float
    cell: float
    half_width: float

    def place(self, station: float, offset: float) -> tuple[float, float]:
        cos, sin = math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))
        return (LENGTH - station) * cos - offset * sin, (LENGTH - station) * sin + offset * cos

    def line(self, *places: tuple[float, float]) -> str:
        return ", ".join("{} {}".format(*self.place(*place)) for place in places)

    def write_bed(self, folder: Path, bed: Callable[[float, float], float]) -> None:
        cos, sin = math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))
        west, south = -self.half_width * sin, -self.half_width * cos
        columns = math.ceil((LENGTH * cos - 2 * west) / self.cell)
        rows = math.ceil((LENGTH * sin - 2 * south) / self.cell)

        def height(column: int, row: int) -> float:
            x, y = west + (column + 0.5) * self.cell, south + (row + 0.5) * self.cell
            station, offset = LENGTH - x * cos - y * sin, y * cos - x * sin
            inside = 0 < station < LENGTH and abs(offset) < self.half_width
            return bed(station, offset) if inside else NO_DATA

        with (folder / "bed.asc").open("w", encoding="utf-8") as file:
            file.write(f"ncols {columns}\nnrows {rows}\nxllcorner {west}\nyllcorner {south}\n")
            file.write(f"cellsize {self.cell}\n")
            for row in reversed(range(rows)):
                print(*(height(column, row) for column in range(columns)), file=file)

    def write_gauges(self, data: Path, folder: Path, offsets: dict[str, float]) -> None:
        """One for each of HEC-RAS's columns, but for those on the reach's two ends."""
        text = "name,x,y\n"
        for name in list(read_rows(data / "hecras_levels.csv")[0])[1:]:
            channel, station = name.split("_")
            if 0 < int(station) < LENGTH:
                text += "{},{},{}\n".format(name, *self.place(int(station), offsets[channel]))
        (folder / "gauges.csv").write_text(text, encoding="utf-8")

    def boundary(self, name: str, station: float, offsets: tuple[float, float], kind: str) -> str:
        line = self.line(*((station, offset) for offset in offsets))
        return f"[boundary {name}]\nline = {line}\n{kind}\n"

    def case(self, folder: Path, roughness: float, end: float, every: float, rest: str) -> Path:
        """It starts dry."""
        path = folder / "case.ini"
        path.write_text(
            f"[mesh]\nraster = bed.asc\n[physics]\nroughness = {roughness}\n[run]\nend = {end}\n"
            f"[output]\ngauges = gauges.csv\ngauge_every = {every}\nfiles = none\n{rest}",
            encoding="utf-8",
        )
        return path


def write_side_weirs(degrees: float, data: Path, folder: Path) -> Path:
    """Walls have no friction in 2D, so n is that which gives the same depth of 0.5 m in 10 m."""
    reach, slope, wall = Reach(degrees, 5 if degrees == 0 else 10 / 3, 20), 0.003, 9.0
    reach.write_bed(folder, lambda station, _: slope * (station - LENGTH))
    reach.write_gauges(data, folder, {"left": 15, "middle": 0, "right": -15})
    text = ""
    for name, offsets, flow in (
        ("left", (10, 20), 0.1),
        ("middle", (-10, 10), data.resolve() / "inflow_middle.csv"),
        ("right", (-20, -10), 0.1),
    ):
        text += reach.boundary(f"{name} in", LENGTH, offsets, f"type = discharge\nvalue = {flow}")
        text += reach.boundary(f"{name} out", 0, offsets, f"type = normal-depth\nvalue = {slope}")
    for name, offset, first, crest in (("right", -10, 799, -0.1), ("left", 10, 699, -0.4)):
        last = first - 198
        stations = (LENGTH + 10, first + 0.01, first, last, last - 0.01, -10)
        crests = (wall, wall, crest, crest - 0.6, wall, wall)
        points = [[*reach.place(at, offset), z] for at, z in zip(stations, crests, strict=True)]
        line = json.dumps({"type": "LineString", "coordinates": points})
        (folder / f"{name}.geojson").write_text(line, encoding="utf-8")
        text += f"[levee {name}]\nline = {name}.geojson\ncrest = z\ncoefficient = {1.1 / POLENI}\n"
    return reach.case(folder, 0.03 * 1.066, 86400, 300, text)


def write_bridge(degrees: float, data: Path, folder: Path) -> Path:
    reach, slope = Reach(degrees, 5 if degrees == 0 else 2.5, 15), 0.005
    reach.write_bed(folder, lambda station, offset: slope * (station - LENGTH) - (abs(offset) < 5))
    reach.write_gauges(data, folder, {"station": 0})
    inflow = f"type = discharge\nvalue = {data.resolve() / 'inflow.csv'}"
    text = (
        reach.boundary("in", LENGTH, (-15, 15), inflow)
        + reach.boundary("out", 0, (-15, 15), f"type = normal-depth\nvalue = {slope}")
        + f"[structure bridge]\ntype = bridge\nline = {reach.line((500, -16), (500, 16))}\n"
        + f"width = 10\nsoffit = -2.2\ndeck = -1\ncoefficient = {1.4 / POLENI}\n"
    )
    return reach.case(folder, 0.045, 18000, 60, text)


def drowned_bridge_error(run: Run) -> float:
    """The last flow, of 70 m³/s, against a full orifice and a weir at our levels 25 m to each side.

    The equations are those of HEC-RAS's Hydraulic Reference Manual. Its tailwater is at the
    bridge, which is higher by the slope of the uniform flow.
    """
    levels = {row["name"]: float(row["level"]) for row in read_rows(run.outputs / "gauges.csv")}
    head, tail = levels["station_525"], levels["station_475"] + 25 * 0.005
    energy = head + (70 / (10 + 30 * (head + 2.375))) ** 2 / (2 * 9.81)
    under = 0.8 * 10 * 1.3 * math.sqrt(2 * 9.81 * (energy - tail))
    return float(70 / (under + 1.4 * 30 * (energy + 1) ** 1.5) - 1)
