"""Makes the terrain and the layers of an imaginary river town, in this folder.

Usage: python3 make_layers.py    (it needs NumPy and rasterio)
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

FOLDER = Path(__file__).parent
EPSG, WEST, SOUTH = 32631, 450_000, 6_100_000  # in the North Sea, so that it is nobody's town
WIDTH, HEIGHT, CELL = 2700, 1600, 10
X, Y = np.meshgrid(np.arange(CELL / 2, WIDTH, CELL), np.arange(CELL / 2, HEIGHT, CELL))
RANDOM = np.random.RandomState(7)  # whose numbers never change

# Metres from the south-west corner.
RIVER = [(-200, 760), (0, 700), (250, 560), (520, 690), (800, 640), (1000, 400), (1280, 380)]
RIVER += [(1480, 560), (1750, 590), (1980, 400), (2250, 440), (2420, 700), (2700, 800), (2900, 760)]
LEVEE = [(330, 1330), (380, 960), (560, 810), (860, 770), (1120, 620), (1420, 690), (1750, 720)]
LEVEE += [(2080, 680), (2280, 860), (2340, 1330)]
OLD_CHANNEL = [(760, 880), (700, 1020), (850, 1110), (1050, 990), (1230, 850), (1420, 900)]
OLD_CHANNEL += [(1580, 935), (1760, 1050), (1980, 1020), (2060, 880), (2170, 860)]
OXBOW = [(1420, 310), (1560, 370), (1700, 380), (1770, 290), (1690, 210)]
ROAD = [(1560, 706), (1575, 935), (1540, 1120), (1500, 1340)]


def smooth(points: ArrayLike, rounds: int = 4) -> Array:
    """Chaikin's corner cutting."""
    line = np.array(points, dtype=float)
    for _ in range(rounds):
        cut = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
        line = np.vstack([line[0], cut.reshape(-1, 2), line[-1]])
    return line


def distance_to(line: Array) -> Array:
    nearest = np.full(X.shape, np.inf)
    for (x, y), (dx, dy) in zip(line, np.diff(line, axis=0), strict=False):
        share = np.clip(((X - x) * dx + (Y - y) * dy) / (dx * dx + dy * dy), 0, 1)
        nearest = np.minimum(nearest, np.hypot(X - x - share * dx, Y - y - share * dy))
    return nearest


def noise(size: float) -> Array:
    """Bumps of about this size (m), with a standard deviation of 1."""
    waves = np.hypot(*np.meshgrid(*(np.fft.fftfreq(n, CELL) for n in X.shape[::-1])))
    bumps = np.fft.ifft2(np.fft.fft2(RANDOM.normal(size=X.shape)) * np.exp(-((waves * size) ** 2)))
    return np.array(bumps.real / bumps.real.std())


def neighbours(z: Array) -> Array:
    padded, (rows, columns) = np.pad(z, 1, mode="edge"), z.shape
    return np.array([padded[j : j + rows, i : i + columns] for j in range(3) for i in range(3)])


def eroded(z: Array) -> Array:
    """Cuts valleys into hills by the stream-power law, with a little creep."""
    cells = neighbours(np.arange(z.size, dtype=float).reshape(z.shape)).astype(int)
    lengths = np.hypot(*np.meshgrid([1, 0, 1], [1, 0, 1])).reshape(9, 1, 1) + 1e-9
    for _ in range(25):
        steepest = ((z - neighbours(z)) / lengths * RANDOM.uniform(0.6, 1, cells.shape)).argmax(0)
        below = np.take_along_axis(cells, steepest[None], 0).ravel()
        drained, targets = [1.0] * z.size, below.tolist()
        for cell in np.argsort(-z.ravel()).tolist():
            drained[targets[cell]] += drained[cell] * (targets[cell] != cell)
        power = 0.07 * np.sqrt(drained).reshape(z.shape)
        z = (z + power * z.ravel()[below].reshape(z.shape)) / (1 + power)
        z += 0.2 * (neighbours(z).mean(0) - z)
    return z


def plain(x: Any) -> Any:
    """The floodplain's level, which falls to the east."""
    return 22 - x / 1000


def trough(distance: Array, half_width: float) -> Array:
    return np.array(np.exp(-((distance / half_width) ** 4)))


def make_terrain() -> Array:
    river, old = distance_to(smooth(RIVER)), distance_to(smooth(OLD_CHANNEL))
    north = 1270 - 330 * np.abs(X / 1350 - 1) ** 5
    south = 170 + 300 * np.abs(X / 1350 - 1) ** 4
    inland = np.maximum(0, np.maximum(Y - north, south - Y) + 30 * noise(300))
    hills = eroded(55 * np.tanh(inland / 330) * (1 + 0.12 * noise(260) + 0.03 * noise(50)))
    scrolls = 0.13 * np.sin(river / 11 + noise(300)) * np.exp(-river / 200)
    ground = plain(X) + hills + scrolls + 0.13 * noise(260) + 0.03 * noise(50)
    ground += 1.3 * np.clip((Y - 850) / 420, 0, 1) ** 2 - 1.1 * trough(old, 24)
    ground -= 2.2 * trough(distance_to(smooth(OXBOW)), 24)
    return np.array(ground + trough(river, 32) * (plain(X) - 3 - ground))


def write_raster(name: str, values: Array, cell: int) -> None:
    grid = rasterio.Affine(cell, 0, WEST, 0, -cell, SOUTH + HEIGHT)
    form = {"dtype": "float32", "compress": "deflate", "crs": f"EPSG:{EPSG}", "transform": grid}
    with rasterio.open(FOLDER / name, "w", "GTiff", *values.shape[::-1], 1, **form) as file:
        file.write(np.round(values[::-1] * 64) / 64, 1)


def write_layer(name: str, kind: str, *features: tuple[ArrayLike, dict[str, Any]]) -> None:
    rows = []
    for shape, attributes in features:
        points = np.array(shape, dtype=float)
        points[..., :2] = np.round(points[..., :2]) + np.array([WEST, SOUTH])
        geometry = {"type": kind, "coordinates": np.round(points, 2).tolist()}
        rows.append(json.dumps({"type": "Feature", "properties": attributes, "geometry": geometry}))
    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{EPSG}"}})
    head = f'{{"type": "FeatureCollection", "crs": {crs}, "features": [\n'
    (FOLDER / f"{name}.geojson").write_text(head + ",\n".join(rows) + "\n]}\n")


def with_crest(line: Array, height: float) -> Array:
    return np.column_stack([line, plain(line[:, 0]) + height])


def make_buildings() -> list[Array]:
    """Blocks on a grid of streets, which thin out from the town's middle."""
    is_free = (distance_to(smooth(OLD_CHANNEL)) > 50) & (distance_to(smooth(ROAD)) > 30)
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    return [
        np.array([corners * (RANDOM.choice([20, 30]), 20) + (x, y)])
        for x in range(1000, 1900, 50)
        for y in range(960, 1250, 40)
        if is_free[y // CELL + 1, x // CELL + 1]
        and np.hypot((x - 1400) / 420, (y - 1100) / 170) < RANDOM.uniform(0.6, 1.2)
    ]


def main() -> None:
    write_raster("terrain.tif", make_terrain(), CELL)
    write_raster("low_water.tif", plain(X[5::10, 5::10]) - 1.7, 10 * CELL)
    lines: dict[str, list[tuple[ArrayLike, dict[str, Any]]]] = {
        "levees": [
            (with_crest(smooth(LEVEE[::-1], 2), 2.6), {"Name": "Town levee"}),
            (with_crest(smooth(ROAD, 1), 2.4), {"Name": "Mill Road"}),
        ],
        "culverts": [
            (
                [(1545, 928), (1598, 948)],
                {"ID": "Road culvert", "Type": "box", "Invert": 19.6, "Width": 3, "Height": 1.5},
            ),
            (
                [(2150, 860), (2290, 770)],
                {"ID": "Outfall", "Type": "pipe", "Invert": 19.9, "Dia_mm": 900, "Flap": "yes"},
            ),
        ],
        "flow_lines": [([(2480, 230), (2480, 1170)], {"Name": "Valley"})],
    }
    for name, features in lines.items():
        write_layer(name, "LineString", *features)
    places = {"River": (1130, 385), "Market": (1290, 1030), "Meadow": (1900, 1035)}
    write_layer("gauges", "Point", *((at, {"name": name}) for name, at in places.items()))
    write_layer("buildings", "MultiPolygon", (make_buildings(), {}))
    banks = smooth(RIVER, 2)
    across = np.gradient(banks, axis=0)[:, ::-1] * (1, -1)
    across *= 35 / np.hypot(*across.T)[:, None]
    outline = np.vstack([banks + across, (banks - across)[::-1], banks[0] + across[0]])
    write_layer("river", "Polygon", ([outline], {}))


if __name__ == "__main__":
    main()
