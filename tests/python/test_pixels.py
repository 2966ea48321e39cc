"""Coarse cells over a terrain's pixels: in arrays, and in GIS files."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio
import xarray as xr
from installed.study import SOUTH, UTM, WEST
from models import ROOT
from numpy.testing import assert_allclose, assert_array_equal
from test_command import command, run

import swe

X, Y = np.meshgrid(np.arange(48) + 0.5, np.arange(32) + 0.5)
BOWL = ((X - 24) ** 2 + 2 * (Y - 16) ** 2) / 400
NORTH_UP = rasterio.Affine(2, 0, WEST, 0, -2, SOUTH + 64)
CASE = """
[mesh]
raster = bed.tif
cell_size = 10
[physics]
roughness = 0.03
[initial]
level = 1
[run]
end = 4
[output]
files = grids, pictures, netcdf
fields_every = 2
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(bed, place=NORTH_UP, crs=UTM, unit=None):
    rows, columns = bed.shape
    with rasterio.open("bed.tif", "w", "GTiff", columns, rows, 1, crs, place, "float64") as file:
        file.units = [unit]
        file.write(bed[::-1], 1)
    Path("case.ini").write_text(CASE, encoding="utf-8")


def lake(**cells):
    state = swe.State(swe.Raster(BOWL, dx=2).with_cell_size(10, **cells))
    state.set_pixels(level=1)
    return swe.Stepper(state, roughness=0.03)


def test_a_lake_is_mapped_in_arrays_and_plots():
    stepper, exact = lake(), np.fmax(1 - BOWL, 0)
    stepper.advance(3)
    assert stepper.state.depth.shape == (7, 10)
    assert_allclose(stepper.sample_pixels("depth"), exact, atol=1e-9)
    assert_allclose(stepper.sample_pixels("peak_depth", rows=slice(9, 20)), exact[9:20], atol=1e-9)
    assert_allclose(stepper.to_xarray("depth").depth.sortby("y"), exact, atol=1e-9)
    assert stepper.to_xarray("depth", cells=True).depth.shape == (7, 10)
    assert swe.plot.map(stepper, "peak_depth").images[-1].get_array().shape == BOWL.shape


@pytest.mark.parametrize("given", [0.02 + X / 1000, lambda window: 0.02 + window.x / 2000])
def test_roughness_and_bed_are_laid_on_the_pixels(given):
    mesh = swe.Raster(BOWL, dx=2).with_cell_size(8, roughness=given, bed=lambda w: w.bed + 1)
    assert_allclose(mesh.sample_pixels("roughness"), 0.02 + X / 1000)
    assert_array_equal(mesh.pixels().bed, BOWL + 1)
    assert_allclose(swe.Stepper(swe.State(mesh)).roughness[:, 0], 0.022)


def test_a_terrain_on_the_disk_is_read_by_rows():
    np.save("bed.npy", np.where(X < 5, np.nan, BOWL))
    stored = np.load("bed.npy", mmap_mode="r")
    mesh = swe.Raster.over_pixels(stored, 2, cell_size=10, west=100, roughness=0.04)
    expected = swe.Raster(stored, 2, west=100).with_cell_size(10)
    assert_array_equal(mesh.bed, expected.bed)
    assert_array_equal(mesh.x, expected.x)
    assert_array_equal(mesh.sample_pixels("bed"), stored)


def test_first_water_stays_on_its_side_of_a_levee():
    stepper = swe.Stepper(swe.State(swe.Raster(0 * X, dx=1).with_cell_size(8)))
    stepper.add_structure("wall", "levee", line=[(10.1, 0), (42.1, 32)], crest=2)
    stepper.set_pixels(depth=1.0 * (X - Y < 10.1))
    stepper.advance(5)
    assert_allclose(stepper.sample_pixels("peak_depth"), X - Y < 10.1, atol=1e-9)


def test_misuse_is_refused():
    fine = swe.Raster(BOWL, dx=2)
    with pytest.raises(swe.InvalidError, match="below that of the pixels"):
        fine.with_cell_size(1)
    with pytest.raises(swe.InvalidError, match="shape"):
        fine.with_cell_size(8, roughness=np.ones((3, 3)))
    with pytest.raises(ZeroDivisionError):
        fine.with_cell_size(8, bed=lambda _: 1 / 0)
    with pytest.raises(swe.InvalidError, match="no pixels"):
        fine.pixels()
    with pytest.raises(swe.InvalidError, match="either"):
        lake().set_pixels()


@pytest.mark.parametrize(
    "stored",
    [
        (BOWL, NORTH_UP),
        (BOWL, NORTH_UP @ rasterio.Affine.rotation(30)),
        (
            BOWL * 3937 / 1200,
            rasterio.Affine(6, 0, 4e5, 0, -6, 1.8e6),
            "EPSG:2965",
            "US survey foot",
        ),
    ],
)
def test_the_command_writes_maps_on_the_grid_of_the_fine_run(stored):
    write(*stored)
    done = run(command(), "case.ini", "--out", "out")
    assert (done.returncode, done.stderr) == (0, "")
    fine = swe.Mesh.read("bed.tif")
    exact = np.where(fine.active, np.fmax(1 - fine.bed, 0), np.nan)[::-1]
    with rasterio.open("out/peak_depth.tif") as file:
        assert_allclose(file.transform.to_gdal(), fine.transform, atol=1e-6)
        assert file.crs == rasterio.CRS.from_wkt(fine.crs)
        assert_allclose(file.read(1, masked=True).filled(np.nan), exact, atol=1e-6)
    with rasterio.open("out/level.tif") as file:
        assert_array_equal(np.isfinite(file.read(1, masked=True).filled(np.nan)), exact > 0)
    with xr.open_dataset("out/results.nc") as results:
        assert_allclose(results.depth, [exact] * 3, atol=1e-9)
        assert_allclose(results.peak_level, np.where(exact > 0, 1, np.nan))
    pixels = swe.Case("case.ini").build().mesh.pixels()
    assert_allclose(pixels.transform, fine.transform, atol=1e-6)


def test_a_terrain_may_be_overwritten_during_the_run():
    write(BOWL)
    stepper = swe.Case("case.ini").build()
    Path("bed.tif").write_bytes(b"gone")
    stepper.advance(4)
    stepper.write_pixels("peak.tif", "peak_depth")
    assert_allclose(swe.Mesh.read("peak.tif").bed, np.fmax(1 - BOWL, 0), atol=1e-6)


def test_python_exits_while_a_mesh_has_its_terrain_open():
    write(BOWL)
    start = f"import sys; sys.path.insert(0, {str(ROOT / 'lib' / 'python')!r}); import swe"
    words = [sys.executable, "-c", f"{start}; stepper = swe.Case('case.ini').build()"]
    done = subprocess.run(words, capture_output=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_bmi_has_a_grid_of_pixels():
    write(BOWL)
    model, name = swe.bmi.Model(), "land_surface_water~pixel__depth"
    model.initialize("case.ini")
    model.update_until(2)
    grid = model.get_var_grid(name)
    assert tuple(model.get_grid_shape(grid, np.zeros(2, int))) == BOWL.shape
    assert_allclose(model.get_grid_spacing(grid, np.zeros(2)), 2)
    depth = model.get_value(name, np.zeros(BOWL.size))
    assert_allclose(depth, np.fmax(1 - BOWL, 0).ravel(), atol=1e-9)
    model.finalize()
