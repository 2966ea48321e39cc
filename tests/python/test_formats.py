"""Providers of a user's own, which need no GIS package."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import swe
from swe.formats import ArrayFile, Crs, Grid, Layer, RasterFile, Variable

BED = np.array([[4.0, 5, 6], [1, 2, 3]])
PLACE = (100, 10, 0, 220, 0, -10)


@pytest.fixture(autouse=True)
def without_the_extra(tmp_path, monkeypatch):
    for name in "arrays", "crs", "features", "rasters":
        monkeypatch.setitem(sys.modules, f"swe._gis.{name}", None)
    monkeypatch.chdir(tmp_path)
    for name in "a.own", "a.nc":
        (tmp_path / name).write_text("own")


def rasters(read=BED.__getitem__, close=None, grid=Grid(BED.shape, PLACE)):  # noqa: B008
    def open_raster(path):
        return RasterFile(grid, read, close=close) if path.endswith(".own") else None

    return [swe.Format("mine", open_raster=open_raster)]


def test_a_case_reads_through_the_first_provider_that_agrees(tmp_path):
    (tmp_path / "case.ini").write_text("[mesh]\nraster=a.own\n[initial]\ndepth=a.own\n[run]\nend=1")
    shy = swe.Format("shy", open_raster=lambda path: None)
    stepper = swe.Case("case.ini", formats=[shy, *rasters()]).build()
    assert stepper.mesh.extent == (100, 130, 200, 220)
    assert_array_equal(stepper.mesh.bed, BED[::-1])
    assert_array_equal(stepper.state.depth, BED[::-1])


def test_without_the_extra_the_message_says_what_to_install(tmp_path):
    hint = r"pip install 'libswe\[gis\]'"
    with pytest.raises(swe.UnsupportedError, match=f"a.own: .*{hint}"):
        swe.Mesh.read("a.own")
    with pytest.raises(swe.UnsupportedError, match=f"a.tif: .*{hint}"):
        swe.Raster(BED, 1).write_field("a.tif", 0)
    swe.Raster(BED, 1).with_crs('GEOGCS["WGS 84",UNIT["degree",0.0174533]]').write_field("a.asc", 0)
    with pytest.raises(swe.BadFileError, match=f"degrees.*{hint}"):
        swe.Mesh.read("a.asc")


@pytest.mark.parametrize(
    ("raised", "message"),
    [(swe.BadFileError("it is torn"), "a.own: it is torn"), (ZeroDivisionError("mine"), "^mine$")],
)
def test_a_failure_comes_out_and_the_file_is_closed(raised, message):
    def read(part):
        raise raised

    closed = []
    with pytest.raises(type(raised), match=message):
        swe.Mesh.read("a.own", formats=rasters(read, lambda: closed.append(1)))
    assert closed == [1]


def test_wrong_answers_are_refused():
    with pytest.raises(swe.InvalidError, match=r"a\.own: 'window' has the shape"):
        swe.Mesh.read("a.own", formats=rasters(lambda part: BED.T))
    closed = []
    with pytest.raises(swe.InvalidError, match="'transform' has the shape"):
        swe.Mesh.read(
            "a.own", formats=rasters(close=lambda: closed.append(1), grid=Grid((2, 3), (1, 2)))
        )
    assert closed == [1]
    with pytest.raises(TypeError, match=r"swe\.Format"):
        swe.Mesh.read("a.own", formats=["mine"])


def test_a_raster_is_written_north_up():
    stored, grids = np.zeros((2, 3)), []

    def create(path, grid):
        grids.append(grid)
        return RasterFile(grid, write=stored.__setitem__)

    own = swe.Format(
        "mine", create_raster=create, describe_crs=lambda text: Crs("W", "E", False, 1)
    )
    mesh = swe.Raster(BED[::-1], 10, west=100, south=200).with_crs("site")
    mesh.write_field("b.own", mesh.bed, "m", formats=[own])
    assert_array_equal(stored, BED)
    assert grids == [Grid((2, 3), list(PLACE), "W", "m")]


def test_features_are_moved_and_their_attributes_become_text():
    line = {
        "type": "MultiLineString",
        "coordinates": [[(0, 0, 5), (1, 1, 6)], [(2, 2, 7), (3, 3, 8)]],
    }
    layer = Layer([swe.Feature.of(line, {"a": 3.0, "b": 0.1, "c": "é"})], "abcd", "here")
    own = swe.Format(
        "mine", open_features=lambda *asked: layer, transform=lambda a, b, x, y: (x + 10, y)
    )
    (feature,) = swe.Features("a.own", crs="there", formats=[own])
    assert (feature.geometry, feature.crs) == (swe.Geometry.LINES, "there")
    assert_array_equal(feature.points, [[10, 0], [11, 1], [np.nan] * 2, [12, 2], [13, 3]])
    assert_array_equal(feature.heights, [5, 6, np.nan, 7, 8])
    assert feature.attributes == {"a": "3", "b": "0.1", "c": "é", "d": None}


def test_results_in_arrays_read_back_as_the_mesh():
    variables, values = {None: Variable()}, {}

    def define(name, variable):
        variables[name] = variable
        values[name] = np.zeros(tuple(variable.dimensions.values()), variable.dtype)

    def open_arrays(*asked):
        return ArrayFile(
            [name for name in variables if name],
            variables.get,
            lambda name, part: values[name][part],
            define=define,
            write=lambda name, part, given: values[name].__setitem__(part, given),
        )

    own = [swe.Format("mine", open_arrays=open_arrays, create_arrays=open_arrays)]
    mesh = swe.Polygons(
        [0, 9, 9, 0, 18], [0, 0, 9, 9, 0], [1, 2, 3, 4, 5], [[0, 1, 2, 3], [1, 4, 2]]
    )
    stepper = swe.Stepper(swe.State(mesh, depth=[0.5, 0.25]))
    stepper.create_netcdf("b.nc", [0, 1], formats=own).write_water()
    assert_array_equal(values["depth"][0], [0.5, 0.25])
    assert_array_equal(swe.Mesh.read("a.nc", formats=own).bed, mesh.bed)
