"""study.py FOLDER REFERENCE COMMAND...: makes a small study of GIS files, and compares what two
builds of swe-run and the package make of it."""

import json
import subprocess
import sys
from pathlib import Path

import netCDF4
import numpy as np
import pyogrio.raw
import pyproj
import rasterio
import shapely

import swe

UTM, WEST, SOUTH = "EPSG:32633", 500_000, 4_000_000
CASE = """
[mesh]
raster = bed.tif
domain = domain.gpkg

[physics]
land_cover = cover.shp
land_cover_attribute = KIND
default_class = 1
materials = materials.csv

[boundary creek]
line = edges.shp
where = Type = 'in'
type = discharge
value = 3

[boundary outlet]
line = edges.shp
where = Type = 'out'
type = normal-depth
value = 0.01

[flow @Name]
line = lines.geojson

[run]
end = 300

[output]
gauge_every = 60
fields_every = 150
files = grids, netcdf
"""


def write_layer(path, shapes, crs=UTM, **columns):
    """The shapes are in metres from the study's corner."""
    way = pyproj.Transformer.from_crs(UTM, crs, always_xy=True)
    placed = shapely.transform(
        shapes, lambda p: np.stack(way.transform(*np.add(p, (WEST, SOUTH)).T), 1)
    )
    values = [np.array(column) for column in columns.values()]
    kind = shapes[0].geom_type
    pyogrio.raw.write(
        path, shapely.to_wkb(placed), values, list(columns), crs=crs, geometry_type=kind
    )


def make_study(folder):
    """A creek in a valley of 200 by 100 m, with a wood in it. Returns the case file."""
    folder.mkdir(exist_ok=True)
    x, y = np.meshgrid(np.arange(2.5, 200, 5), np.arange(97.5, 0, -5))
    bed = 20 - 0.01 * x + 0.05 * abs(y - 50) + 0.02 * np.sin(x * y)
    place = {"crs": UTM, "transform": rasterio.Affine(5, 0, WEST, 0, -5, SOUTH + 100)}
    with rasterio.open(
        folder / "bed.tif", "w", "GTiff", 40, 20, 1, dtype="float32", **place
    ) as file:
        file.write(bed, 1)
    across = [shapely.LineString([(at, 20), (at, 80)]) for at in (10, 190, 101)]
    write_layer(folder / "domain.gpkg", [shapely.box(10, 10, 190, 90)])
    write_layer(folder / "cover.shp", [shapely.Point(120, 50).buffer(21)], KIND=[2])
    write_layer(folder / "edges.shp", across[:2], Type=["in", "out"])
    write_layer(folder / "lines.geojson", across[2:], "EPSG:4326", Name=["Middle"])
    (folder / "materials.csv").write_text("class,roughness\n1,0.03\n2,0.1\n")
    (folder / "case.ini").write_text(CASE)
    return folder / "case.ini"


def read_results(folder):
    summary = json.loads((folder / "summary.json").read_text())
    results = {"steps": summary["steps"], "flows": (folder / "flows.csv").read_text()}
    for path in folder.glob("*.tif"):
        with rasterio.open(path) as file:
            results[path.name] = file.read(1)
            results[f"place of {path.name}"] = (
                file.crs.to_epsg(),
                file.transform.to_gdal(),
                file.units,
            )
    with netCDF4.Dataset(folder / "results.nc") as file:
        file.set_auto_mask(False)
        results |= {name: each[:] for name, each in file.variables.items() if each.ndim}
    return results


def compare(folder, reference, command):
    case = make_study(folder)
    for name, words in ("expected", [reference]), ("found", command):
        subprocess.run([*words, case, "--out", folder / name, "--quiet"], check=True)
    expected, found = read_results(folder / "expected"), read_results(folder / "found")
    np.testing.assert_equal(found, expected)
    assert found["place of peak_depth.tif"][0] == 32633
    assert np.nanmax(found["peak_depth.tif"]) > 0.3

    stepper = swe.Case(case).run()
    peaks = np.where(stepper.mesh.active, stepper.peak_depth, np.nan)
    np.testing.assert_array_equal(peaks[::-1], expected["peak_depth.tif"])


if __name__ == "__main__":
    compare(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
    print("package: gis: a study of GIS files has the same bits as with libswe-gdal")
