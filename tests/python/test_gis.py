"""Georeferenced xarrays, shapes, and what a case file does with GIS files."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import rasterio
import rioxarray
import shapely
import xarray as xr
import xugrid
from installed import study
from installed.study import SOUTH, UTM, WEST
from numpy.testing import assert_allclose, assert_array_equal

import swe

NORTH_UP = rasterio.Affine(5, 0, WEST, 0, -5, SOUTH + 100)
TURNED = NORTH_UP @ rasterio.Affine.rotation(30)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def plane(x, y):
    return 20 + 0.02 * (x - WEST) + 0.01 * (y - SOUTH)


def write(place=NORTH_UP, crs=UTM, unit=None, **profile):
    """A GeoTIFF of 20 by 40 packed pixels with one gap, as rioxarray opens it."""
    values = np.add.outer(np.arange(20), 2 * np.arange(40)).astype("i2")
    values[3, 4] = -1
    with rasterio.open("a.tif", "w", "GTiff", 40, 20, 1, crs, place, "int16", -1) as file:
        file.scales, file.offsets, file.units = [0.25], [10], [unit]
        file.write(values, 1)
    with rioxarray.open_rasterio("a.tif", **profile) as grid:
        return grid.load()


def flat(rows=20, columns=40, dx=5):
    return swe.Raster(np.zeros((rows, columns)), dx, west=WEST, south=SOUTH).with_crs(UTM)


def box(west, south, east, north):
    return shapely.box(WEST + west, SOUTH + south, WEST + east, SOUTH + north)


@pytest.mark.parametrize("opened", [{}, {"mask_and_scale": True}, {"parse_coordinates": False}])
@pytest.mark.parametrize(
    "stored",
    [
        (NORTH_UP, UTM),
        (TURNED, UTM),
        (rasterio.Affine(1e-4, 0, 15, 0, -1e-4, 36), "EPSG:4326"),
        (rasterio.Affine(15, 0, 4e5, 0, -15, 1.8e6), "EPSG:2965", "US survey foot"),
    ],
)
def test_an_xarray_is_the_terrain_that_its_file_is(stored, opened):
    mesh, expected = swe.Mesh.read(write(*stored, **opened)), swe.Mesh.read("a.tif")
    assert not mesh.active.all()
    assert_allclose(mesh.bed, expected.bed, rtol=1e-12)
    assert_allclose(mesh.transform, expected.transform, rtol=1e-12)
    assert rasterio.CRS.from_wkt(mesh.crs) == rasterio.CRS.from_wkt(expected.crs)


@pytest.mark.parametrize("place", [NORTH_UP, TURNED])
def test_a_selection_keeps_its_place(place):
    grid = write(place, mask_and_scale=True)
    whole, part = swe.Mesh.read(grid), swe.Mesh.read((grid + 1)[0, 10:, 6::2].transpose())
    for name, rise in ("x", 0), ("y", 0), ("bed", 1):
        assert_allclose(part.fields[name], whole.fields[name][:10, 6::2] + rise, rtol=1e-13)


def test_xarrays_are_laid_over_files_within_a_domain():
    grid = write(mask_and_scale=True)
    domain = gpd.GeoSeries([box(0, 0, 100, 50)], crs=UTM).to_crs(4326)
    mesh = swe.Mesh.read("a.tif", 0 * grid[0, 15:, :3], domain=domain)
    assert mesh.active.sum() == 200
    assert_array_equal(mesh.bed == 0, (mesh.x < WEST + 15) & (mesh.y < SOUTH + 25) & mesh.active)


def test_an_xarray_that_has_no_sure_place_is_refused():
    grid = write(mask_and_scale=True)
    for wrong, words in [
        (grid.isel(x=[0, 1, 5]), "the xarray: its coordinates must be evenly spaced"),
        (xr.concat([grid, grid], "band"), "only rows and columns"),
        (xr.DataArray(np.ones((2, 2))), "no coordinates"),
    ]:
        with pytest.raises(swe.InvalidError, match=words):
            swe.Mesh.read(wrong)
    with pytest.raises(swe.BadFileError, match="the xarray"):
        swe.State(flat(), depth=grid.assign_coords(x=grid.x + 1e4))


@pytest.mark.parametrize(
    "mesh", [flat(), swe.Polygons.polar(40, 3, 8, centre=(WEST + 99, SOUTH + 50)).with_crs(UTM)]
)
def test_a_field_comes_from_another_grid_system_and_unit(mesh):
    lon, lat = 15 + np.arange(-20, 250) * 1e-5, 36.1447 + np.arange(-20, 120) * 1e-5
    x, y = pyproj.Transformer.from_crs(4326, UTM, always_xy=True).transform(*np.meshgrid(lon, lat))
    feet = xr.DataArray(plane(x, y) / 0.3048, {"lat": lat, "lon": lon}, attrs={"units": "ft"})
    assert_allclose(swe.State(mesh, depth=feet).depth, plane(mesh.x, mesh.y), atol=0.02)
    assert_allclose(mesh.sample(feet) * 0.3048, plane(mesh.x, mesh.y), atol=0.02)


def test_a_field_of_the_meshs_shape_goes_by_its_place():
    mesh = flat()
    grid = mesh.to_xarray(a=np.add.outer(np.zeros(20), np.arange(40.0)))["a"]
    moved = grid.assign_coords(x=grid.x + 10)
    assert_array_equal(mesh.sample(moved)[0], [np.nan, np.nan, *range(38)])
    with pytest.raises(swe.BadFileError, match="does not cover the mesh's cell 0"):
        swe.State(mesh, depth=moved)


def test_rates_are_in_si_unless_they_say_otherwise():
    grid = xr.ones_like(flat(5, 10, 20).to_xarray().bed).drop_attrs(deep=False)
    stepper = swe.Stepper(
        swe.State(flat()), rain=grid * 1e-5, infiltration=grid.assign_attrs(units="mm/h")
    )
    assert_allclose(stepper.rain, 1e-5, rtol=1e-15)
    assert_allclose(stepper.infiltration, 1e-3 / 3600, rtol=1e-15)


@pytest.mark.parametrize("degrees", [0, 30])
def test_rioxarray_places_a_rasters_results(degrees):
    mesh = swe.Raster(np.where(np.eye(4, 6), np.nan, 1), 5, 2, west=WEST, south=SOUTH)
    mesh = mesh.rotated(degrees).with_crs(UTM)
    stepper = swe.Stepper(swe.State(mesh, depth=plane(mesh.x, mesh.y)), peak_flow=1)
    results = stepper.to_xarray()
    assert (results.peak_hazard.units, results.peak_time.units) == ("m2/s", "s")
    stepper.write_map("hazard.png", "peak_hazard")
    assert Path("hazard.png").read_bytes()[1:4] == b"PNG"
    results.depth.rio.to_raster("a.tif")
    with rasterio.open("a.tif") as file:
        assert file.crs.to_epsg() == 32633
        found = np.ravel(list(file.sample(zip(mesh.x.flat, mesh.y.flat, strict=True))))
    assert_array_equal(found, np.where(mesh.active, stepper.state.depth, np.nan).flat)

    results.to_netcdf("a.nc")
    with xr.open_dataset("a.nc", decode_coords="all") as stored:
        again = swe.Mesh.read(stored.bed)
        assert_array_equal(again.bed, mesh.bed)
        assert_allclose(again.x, mesh.x, rtol=1e-14)
        assert_array_equal(swe.State(mesh, depth=stored.depth).depth, stepper.state.depth)


def test_xugrid_places_the_results_of_polygons():
    mesh = swe.Polygons.polar(40, 3, 8, centre=(WEST, SOUTH)).with_crs(UTM)
    mesh = mesh.with_bed(plane(mesh.x, mesh.y))
    results = swe.Stepper(swe.State(mesh, level=22)).to_xarray("depth")
    wrapped = xugrid.UgridDataset(results)
    assert wrapped.ugrid.grid.crs.to_epsg() == 32633
    assert_allclose(wrapped["depth"], 22 - plane(*wrapped.ugrid.grid.centroids.T), atol=1e-3)
    assert_allclose(wrapped.ugrid.grid.area, mesh.size)
    assert_array_equal(swe.State(mesh, depth=wrapped["depth"]).depth, 22 - mesh.bed)
    for held in results, wrapped:
        again = swe.Mesh.read(held)
        assert_array_equal(again.bed, mesh.bed)
        assert rasterio.CRS.from_wkt(again.crs).to_epsg() == 32633


def test_a_shape_may_come_in_any_form():
    mesh, ring = flat(), box(10, 10, 60, 60) - box(20, 20, 30, 30)
    both = gpd.GeoDataFrame(geometry=[ring, None, box(50, 50, 70, 70)], crs=UTM)
    both.to_crs(3857).to_file("a.gpkg")
    expected = np.flatnonzero(shapely.contains_xy(both.union_all(), mesh.x, mesh.y))
    assert expected.size == 100 - 4 + 16 - 4
    for shape in (
        both,
        both.to_crs(4326),
        both.geometry.to_crs(4326),
        list(both.geometry),
        both.__geo_interface__,
        both.union_all(),
        "a.gpkg",
        swe.Features("a.gpkg"),
        swe.Features("a.gpkg")[:],
    ):
        assert_array_equal(mesh.select(shape), expected)
    assert_array_equal(mesh.select("polygon", both), expected)
    with pytest.raises(swe.InvalidError, match="polygons are needed, not lines"):
        mesh.select(ring.exterior)
    with pytest.raises(swe.InvalidError, match="cannot be brought"):
        mesh.select(both.set_crs(4326, allow_override=True))


def test_land_cover_may_be_in_memory(tmp_path):
    mesh = flat()
    (tmp_path / "materials.csv").write_text("class,roughness\n1,0.03\n2,0.1\n")
    wood = gpd.GeoDataFrame({"kind": [2]}, geometry=[box(0, 0, 50, 100)], crs=UTM).to_crs(4326)
    expected = np.where(mesh.x < WEST + 50, 0.1, 0.03)
    found = mesh.read_land_cover(wood, "materials.csv", attribute="kind", default_class=1)
    assert_array_equal(found, expected)
    classes = mesh.to_xarray(kind=1 + (expected > 0.05))["kind"]
    assert_array_equal(mesh.read_land_cover(classes, "materials.csv"), expected)


def test_python_does_what_the_case_file_does(tmp_path):
    case = swe.Case(study.make_study(tmp_path))
    mesh = swe.Mesh.read("bed.tif", domain="domain.gpkg")
    cover = mesh.read_land_cover("cover.shp", "materials.csv", attribute="KIND", default_class=1)
    stepper = swe.Stepper(swe.State(mesh), roughness=cover, gauge_every=60)
    stepper.add_boundary_line("creek", swe.Features("edges.shp", where="Type = 'in'"))
    stepper.add_boundary_line("outlet", gpd.read_file("edges.shp")[1:])
    stepper.set_boundary("creek", "discharge", 3)
    stepper.set_boundary("outlet", "normal-depth", 0.01)
    for line in swe.Features("lines.geojson"):
        stepper.add_flow_line(line.attributes["Name"], line)
    stepper.advance(case.end)

    assert_array_equal(stepper.peak_depth, case.run().peak_depth)
    assert list(stepper.flows) == ["Middle", "boundary creek", "boundary outlet"]
    assert stepper.flows["boundary creek"]["volume"][-1] == pytest.approx(900)
    above = (stepper.state.depth * mesh.size)[mesh.x < WEST + 101].sum()
    assert stepper.flows["Middle"]["volume"][-1] == pytest.approx(900 - above)
    assert_allclose(stepper.flow_lines["Middle"] - (WEST, SOUTH), [[101, 20], [101, 80]], atol=1e-3)
    stepper.write_flows("flows.csv")
    stepper.write_flow_hydrographs("own.png")
    stepper.write_flow_hydrographs("table.png", table="flows.csv")
    assert Path("own.png").read_bytes() == Path("table.png").read_bytes()
    assert len(swe.plot.flows(stepper).lines) == 3

    model = swe.bmi.Model()
    model.initialize("case.ini")
    assert model.get_grid_size(0) == mesh.bed.size


def test_the_rest_is_the_edge_that_no_line_has():
    stepper = swe.Stepper(swe.State(swe.Raster([[np.nan, 0, 0], [0, 0, 0]], 1)))
    stepper.add_boundary_line("outlet", [(3, 0), (3, 2)])
    stepper.add_boundary_rest()
    stepper.set_boundary("rest", "open")
    assert (stepper.boundaries["outlet"], stepper.boundaries["rest"]) == ("wall", "open")
    assert_array_equal(stepper.boundary_field("outlet", "x0"), [3, 3])
    assert stepper.boundary_field("rest", "cell").size == 8
    with pytest.raises(swe.UnknownNameError, match="nowhere"):
        stepper.boundaries["nowhere"]


def test_a_rotated_raster_is_drawn_where_it_lies():
    mesh = flat(2, 4).rotated(90)
    ax = swe.plot.map(swe.State(mesh, depth=1))
    assert_allclose([*ax.get_xlim(), *ax.get_ylim()], [WEST - 10, WEST, SOUTH, SOUTH + 20])
