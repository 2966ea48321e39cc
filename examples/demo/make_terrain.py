"""Makes valley.asc from the USGS elevation sample that Matplotlib ships.

Usage: python3 make_terrain.py [SAMPLE.npz] > valley.asc
"""

import ast
import math
import struct
import sys
from pathlib import Path
from zipfile import ZipFile

DEBIAN_SAMPLE = Path("/usr/share/matplotlib/mpl-data/sample_data/jacksboro_fault_dem.npz")

# The crop. The sample's rows run from north to south.
ROWS = range(12, 208)
COLUMNS = range(75, 403)

# The WGS 84 ellipsoid.
EQUATORIAL_RADIUS = 6378137.0
ECCENTRICITY_SQUARED = 0.00669437999014


def metres_per_degree(latitude: float) -> tuple[float, float]:
    """The lengths of a degree of longitude and of latitude."""
    angle = math.radians(latitude)
    w_squared = 1 - ECCENTRICITY_SQUARED * math.sin(angle) ** 2
    parallel_radius = EQUATORIAL_RADIUS * math.cos(angle) / math.sqrt(w_squared)
    meridian_radius = EQUATORIAL_RADIUS * (1 - ECCENTRICITY_SQUARED) / w_squared**1.5
    return math.radians(parallel_radius), math.radians(meridian_radius)


def read_array(sample: ZipFile, name: str) -> tuple[list[float], tuple[int, ...]]:
    """The values and the shape of a NumPy array, without the need for NumPy."""
    data = sample.read(f"{name}.npy")
    start = 10 + int.from_bytes(data[8:10], "little")
    header = ast.literal_eval(data[10:start].decode())
    layout = {"<i2": "<h", "<f8": "<d"}[header["descr"]]
    return [value for (value,) in struct.iter_unpack(layout, data[start:])], header["shape"]


def main() -> None:
    with ZipFile(sys.argv[1] if len(sys.argv) > 1 else DEBIAN_SAMPLE) as sample:
        elevation, (_, width) = read_array(sample, "elevation")
        # The sample's ymin is its northern edge.
        dx, dy, north = (read_array(sample, name)[0][0] for name in ("dx", "dy", "ymin"))
    east_scale, north_scale = metres_per_degree(north - dy * (ROWS.start + ROWS.stop) / 2)

    print(f"ncols {len(COLUMNS)}")
    print(f"nrows {len(ROWS)}")
    print("xllcorner 0")
    print("yllcorner 0")
    print(f"dx {dx * east_scale:.1f}")
    print(f"dy {dy * north_scale:.1f}")
    for row in ROWS:
        print(*(elevation[row * width + column] for column in COLUMNS))


if __name__ == "__main__":
    main()
