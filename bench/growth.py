"""Times the reading and set-up of cases at a usual size, and at ten times that size."""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from table import print_table

RUNS = 3
MOST_MEMORY = 1.3  # of a terrain while it is read, over that of its model


def write(path: Path, *parts: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8") as file:
        for lines in parts:
            file.writelines(f"{line}\n" for line in lines)


def raster(folder: Path, cells: int) -> str:
    """Like each case below, writes its files and returns the case file's text."""
    side = math.isqrt(cells)
    row = " ".join(f"{100 + math.sin(column / 9):.3f}" for column in range(side))
    header = f"ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize 1"
    write(folder / "bed.asc", [header], [row] * side)
    return "[mesh]\nraster = bed.asc\n"


def binary_terrain(folder: Path, pixels: int, corner: tuple[float, float], size: float) -> str:
    """An ESRI grid of floats, which GDAL reads."""
    side = math.isqrt(pixels)
    row = array("f", (100 + math.sin(column / 9) for column in range(side))).tobytes()
    with (folder / "bed.flt").open("wb") as file:
        file.writelines([row] * side)
    order = "LSBFIRST" if sys.byteorder == "little" else "MSBFIRST"
    header = f"ncols {side}\nnrows {side}\nxllcorner {corner[0]}\nyllcorner {corner[1]}"
    write(folder / "bed.hdr", [header, f"cellsize {size}", f"byteorder {order}"])
    return "[mesh]\nraster = bed.flt\n"


def terrain(folder: Path, pixels: int) -> str:
    return binary_terrain(folder, pixels, (500_000, 5_000_000), 1) + "crs = EPSG:32633\n"


def degrees(folder: Path, pixels: int) -> str:
    """A terrain that is warped, and clipped to a domain."""
    globe = 'DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0]'
    write(folder / "bed.prj", [f'GEOGCS["GCS_WGS_1984",{globe},UNIT["Degree",0.0174532925199433]]'])
    domain = "domain = 578000 4980000, 590000 4980000, 590000 4995000, 579200 4995000\n"
    return binary_terrain(folder, pixels, (16, 45), 1e-5) + domain


def places(count: int, side: int) -> Iterator[tuple[int, int, int]]:
    """Numbered points, spread evenly over a square."""
    across = math.isqrt(count - 1) + 1
    for k in range(count):
        yield k, k % across * side // across, k // across * side // across


def regions(folder: Path, count: int) -> str:
    cells = 400 * count
    return (
        raster(folder, cells)
        + "".join(
            f"[region house {k}]\npolygon = {x} {y}, {x + 8} {y}, {x + 8} {y + 6}, {x} {y + 6}\n"
            f"raise = 3\nroughness = 0.1\n{'depth = 0' if k % 2 else 'level = 104'}\n"
            for k, x, y in places(count, math.isqrt(cells))
        )
        + "[physics]\nroughness = 0.03\n"
    )


def levee(folder: Path, cells: int) -> str:
    """A narrow wall from corner to corner, which is searched for gaps."""
    side = math.isqrt(cells)
    outline = f"0 0, 3 0, {side + 3} {side}, {side} {side}"
    return raster(folder, cells) + f"[region levee]\npolygon = {outline}\nraise = 3\n"


def gauges(folder: Path, count: int) -> str:
    cells = 400 * count
    rows = (f"gauge {k},{x + 0.5},{y + 0.5}" for k, x, y in places(count, math.isqrt(cells)))
    write(folder / "gauges.csv", ["name,x,y"], rows)
    return raster(folder, cells) + "[output]\ngauges = gauges.csv\n"


def triangles(count: int) -> tuple[list[str], list[str]]:
    """The places of the nodes, and the corners of the triangles, which count nodes from one."""
    side = math.isqrt(count // 2)
    nodes = [f"{i * 5} {j * 5} {(i + j) % 7}" for j in range(side + 1) for i in range(side + 1)]
    firsts = (j * (side + 1) + i + 1 for j in range(side) for i in range(side))
    halves = ((1, side + 2), (side + 2, side + 1))
    return nodes, [f"{a} {a + b} {a + c}" for a in firsts for b, c in halves]


def gmsh(folder: Path, count: int) -> str:
    nodes, cells = triangles(count)
    write(
        folder / "mesh.msh",
        [f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(nodes)}"],
        (f"{k} {node}" for k, node in enumerate(nodes, 1)),
        [f"$EndNodes\n$Elements\n{len(cells)}"],
        (f"{k} 2 2 1 1 {cell}" for k, cell in enumerate(cells, 1)),
        ["$EndElements"],
    )
    return "[mesh]\npolygons = mesh.msh\n"


def sms(folder: Path, count: int) -> str:
    nodes, cells = triangles(count)
    write(
        folder / "mesh.2dm",
        ["MESH2D"],
        (f"E3T {k} {cell} 1" for k, cell in enumerate(cells, 1)),
        (f"ND {k} {node}" for k, node in enumerate(nodes, 1)),
    )
    return "[mesh]\npolygons = mesh.2dm\n"


def islands(folder: Path, count: int) -> str:
    """Triangles that meet only at their corners, so that every edge is searched for overlaps."""
    nodes, cells = triangles(2 * count)
    write(
        folder / "mesh.2dm",
        (f"E3T {k} {cell} 1" for k, cell in enumerate(cells[::2], 1)),
        (f"ND {k} {node}" for k, node in enumerate(nodes, 1)),
    )
    return "[mesh]\npolygons = mesh.2dm\n"


def series(folder: Path, count: int) -> str:
    rows = (f"{60 * k},{k % 17 / 4}" for k in range(count))
    write(folder / "rain.csv", ["time (s),rain"], rows)
    return raster(folder, 100) + "[physics]\nrain = rain.csv\nroughness = 0.03\n"


def sections(folder: Path, count: int) -> str:
    rows = (
        f"{50 * k},{4 * point},{(point - 15) ** 2 / 40 - k / 50:.4f},0.03"
        for k in range(count)
        for point in range(30)
    )
    write(folder / "sections.csv", ["chainage,station,elevation,manning"], rows)
    return "[mesh]\nsections = sections.csv\ncell_length = 25\n"


def network(folder: Path, count: int) -> str:
    """A tree of reaches, with a table of roughness along them all."""
    write(folder / "reach.csv", ["x,bed,width", "0,1,10", "1000,0,10"])
    rows = (f"r{k},{50 * step},0.03" for k in range(1, count + 1) for step in range(21))
    write(folder / "roughness.csv", ["reach,x,roughness"], rows)
    return "[mesh]\ncell_length = 20\n[physics]\nroughness = roughness.csv\n" + "".join(
        f"[reach r{k}]\nchannel = reach.csv\nfrom = node {k}\nto = node {k // 2}\n"
        for k in range(1, count + 1)
    )


def structures(folder: Path, count: int) -> str:
    write(folder / "reach.csv", ["x,bed,width", "0,0,10", f"{1000 * count},0,10"])
    return "[mesh]\nchannel = reach.csv\ncell_length = 20\n" + "".join(
        f"[structure w{k}]\ntype = weir\nx = {1000 * k + 500}\ncrest = 1\nwidth = 5\n"
        for k in range(count)
    )


def culverts(folder: Path, count: int) -> str:
    cells = 100 * count
    features = [
        {
            "type": "Feature",
            "properties": {"ID": f"c{k}"},
            "geometry": {"type": "LineString", "coordinates": [[x + 0.5, y], [x + 0.5, y + 3]]},
        }
        for k, x, y in places(count, math.isqrt(cells))
    ]
    write(folder / "pipes.json", [json.dumps({"type": "FeatureCollection", "features": features})])
    layer = "[structure @ID]\nline = pipes.json\ntype = pipe\ninvert = 101\ndiameter = 0.6\n"
    return raster(folder, cells) + layer


Case = Callable[[Path, int], str]
CASES: list[tuple[Case, int, str]] = [
    (raster, 500_000, "cells of a grid"),
    (terrain, 2_500_000, "pixels through GDAL"),
    (degrees, 2_500_000, "pixels in degrees, with a domain"),
    (gmsh, 100_000, "triangles from Gmsh"),
    (sms, 100_000, "triangles from SMS"),
    (islands, 30_000, "triangles, with every edge on the rim"),
    (series, 100_000, "rows of a series"),
    (sections, 500, "sections of 30 points"),
    (network, 300, "reaches, with a table of roughness"),
    (structures, 300, "weirs, with 50 cells to each"),
    (culverts, 1000, "pipes from a layer, with 100 cells to each"),
    (regions, 300, "regions, with 400 cells to each"),
    (levee, 500_000, "cells, crossed by a raised polygon"),
    (gauges, 300, "gauges, with 400 cells to each"),
]


def open_case(program: str, path: Path) -> tuple[float, float]:
    """The time, and the most memory that was resident over that of the finished model."""
    pipe = subprocess.PIPE
    with subprocess.Popen([program, path], stdin=pipe, stdout=pipe, text=True) as process:
        if not process.stdout or not (time := process.stdout.readline()):
            sys.exit(f"{program} failed")
        status = Path(f"/proc/{process.pid}/status").read_text(encoding="utf-8")
    kilobytes = dict(re.findall(r"(Vm\w+):\s*(\d+)", status))
    return float(time), int(kilobytes["VmHWM"]) / int(kilobytes["VmRSS"])


def measure(program: str, case: Case, size: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.ini")
        write(path, [case(Path(folder), size), "[run]\nend = 1\nthreads = 1"])
        return min(open_case(program, path) for _ in range(RUNS if size < 10_000_000 else 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the built open_case")
    parser.add_argument("names", nargs="*", help="the cases to time; by default all")
    options = parser.parse_args()
    if unknown := set(options.names) - {case.__name__ for case, _, _ in CASES}:
        parser.error(f"unknown cases: {', '.join(sorted(unknown))}")
    rows = []
    is_heavy = False
    for case, size, things in CASES:
        if options.names and case.__name__ not in options.names:
            continue
        usual, _ = measure(options.program, case, size)
        large, memory = measure(options.program, case, 10 * size)
        is_heavy |= case in (terrain, degrees) and memory > MOST_MEMORY
        figures = [f"{usual * 1000:.0f} ms", f"{large / usual:.1f}", f"{memory:.2f}"]
        rows.append([case.__name__, f"{size:,} {things}", *figures])
    print_table(["Case", "Usual size", "Time", "Ratio at ten times the size", "Peak memory"], rows)
    if is_heavy:
        sys.exit(f"Reading a terrain took over {MOST_MEMORY} times its model's memory.")


if __name__ == "__main__":
    main()
