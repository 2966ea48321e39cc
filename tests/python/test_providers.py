"""The package's provider and libswe-gdal, through the same tests."""

import ctypes as ct
import json
import multiprocessing
import os
import socket
import subprocess
import sys
import threading
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import netCDF4
import numpy as np
import pyogrio.raw
import pyproj
import pytest
import rasterio
import shapely
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import swe
from swe import _abi, _providers

UTM = "EPSG:32633"
PLACE = rasterio.Affine(2, 0, 500_000, 0, -2, 4_000_000)
BED = np.arange(1.0, 7).reshape(2, 3)
NAN = np.nan


@pytest.fixture(autouse=True, params=["python", "gdal"])
def provider(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if request.param == "gdal":
        if not os.environ["SWE_GDAL"]:
            pytest.skip("libswe-gdal was not built")
        get = ct.CDLL(os.environ["SWE_GDAL"]).swe_gdal_format
        get.restype = ct.POINTER(_abi.swe_format)
        monkeypatch.setattr(_providers, "STOCK", get().contents)
    return request.param


def write_raster(path, values=BED, edit=lambda file: None, **profile):
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    profile = {"crs": UTM, "transform": PLACE, "dtype": values.dtype, **profile}
    with rasterio.open(path, "w", count=count, height=height, width=width, **profile) as file:
        edit(file)
        file.write(bands)
    return path


def write_lines(path, names=("n1", "n2", "n3"), **options):
    lines = [shapely.LineString([(k, 0), (k, 10)]) for k in range(len(names))]
    columns = [np.array(names, object), np.arange(len(names)) + 1.5]
    options |= {"crs": UTM, "geometry_type": "LineString"}
    pyogrio.raw.write(path, shapely.to_wkb(lines), columns, ["Name", "Width"], **options)
    return path


def write_text(path, text):
    Path(path).write_text(text, encoding="utf-8")
    return path


def bed_of(path):
    return swe.Mesh.read(path).bed[::-1]


def names_in(*asked):
    return [each.attributes["Name"] for each in swe.Features(*asked)]


def test_values_are_scaled_and_gaps_are_not():
    def pack(file):
        file.scales, file.offsets = [0.5], [100]

    mesh = swe.Mesh.read(write_raster("höhe ü!;.tif", BED.astype("i2"), pack, nodata=2))
    assert_array_equal(mesh.bed[::-1], [[100.5, NAN, 101.5], [102, 102.5, 103]])
    assert mesh.transform == PLACE.to_gdal()
    assert pyproj.CRS(mesh.crs).to_epsg() == 32633


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize(
    ("stated", "stored"), [(-9999.9, -9999.9), (-3.40282e38, -3.4028234e38), (-3.4e38, -3.4e38)]
)
def test_no_data_matches_as_a_float_stores_it(stated, stored, dtype):
    values = np.where(BED == 2, np.float32(stored), BED).astype(dtype)
    assert_array_equal(np.isnan(bed_of(write_raster("a.tif", values, nodata=stated))), BED == 2)


def test_masks_and_alpha_bands_make_gaps():
    def add_alpha(file):
        file.colorinterp = [rasterio.enums.ColorInterp.gray, rasterio.enums.ColorInterp.alpha]

    write_raster("masked.tif", edit=lambda file: file.write_mask(BED != 1), nodata=3)
    write_raster("alpha.tif", np.array([BED, 255 * ~np.isin(BED, (1, 3))]), add_alpha)
    for path in "masked.tif", "alpha.tif":
        assert_array_equal(bed_of(path), [[NAN, 2, NAN], [4, 5, 6]])


def test_a_large_raster_is_read_by_windows():
    bed = np.add.outer(np.arange(1200), np.arange(2048)).astype("i2")
    assert_array_equal(bed_of(write_raster("a.tif", bed, tiled=True)), bed)


def test_the_unit_of_height_is_read():
    assert_allclose(bed_of(write_raster("a.tif", crs="EPSG:26916+6360")), BED * 1200 / 3937)


def test_arcinfos_older_system_is_read():
    swe.Raster(np.ones((9, 9)), 1e-4, west=15, south=36).write_field("a.asc", 1)
    write_text("a.prj", "Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\nParameters\n")
    assert pyproj.CRS(swe.Mesh.read("a.asc").crs).utm_zone == "33N"


def test_what_is_no_terrain_gets_a_plain_answer():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        write_raster("nowhere.tif", crs=None, transform=None)
    two = dict.fromkeys(("a", "b"), (("y", "x"), BED))
    xr.Dataset(two, {"x": [1, 2, 3], "y": [1, 2]}).to_netcdf("two.nc")
    for path, kind, words in [
        ("nowhere.tif", swe.BadFileError, "does not say where it lies"),
        ("two.nc", swe.BadFileError, "several rasters: 'a', 'b'"),
        (write_raster("photo.tif", np.ones((3, 2, 2), "u1")), swe.BadFileError, "picture"),
        (write_text("notes.txt", "words"), swe.UnsupportedError, "no raster"),
        (write_lines("a.geojson"), swe.UnsupportedError, "no raster"),
    ]:
        with pytest.raises(kind, match=f"{path}.*{words}"):
            swe.Mesh.read(path)
    with pytest.raises(swe.InvalidError, match="no coordinate system"):
        swe.Mesh.read(write_raster("a.tif"), crs="utm")


def truncations(path):
    whole = Path(path).read_bytes()
    for length in len(whole) // 20, len(whole) // 2, len(whole) - 20:
        Path(path).write_bytes(whole[:length])
        yield


@pytest.mark.parametrize(
    "form", ["plain", "deflate", "tags last", "EHdr", "ENVI", "classic", "nc4", "VRT"]
)
def test_a_truncated_raster_is_an_error(form):
    bed = np.random.default_rng(1).random((60, 50))
    if form in ("classic", "nc4"):
        axes = {
            name: (name, 2.0 * np.arange(n), {"axis": name.upper()})
            for name, n in zip("yx", bed.shape, strict=True)
        }
        path, grid = "a.nc", xr.Dataset(coords=axes).assign(z=(("y", "x"), bed[::-1]))
        grid.to_netcdf(path, format="NETCDF4" if form == "nc4" else "NETCDF3_CLASSIC")
    elif form in ("EHdr", "ENVI", "VRT"):
        path = write_raster("a.bil", bed.astype("f4"), driver=form.replace("VRT", "ENVI"))
    else:
        path = write_raster("a.tif", bed, compress="deflate" if form == "deflate" else "none")
    if form == "tags last":
        with rasterio.open(path, "r+") as file:
            file.nodata = -1
    asked = mosaic_of(path, bed.shape) if form == "VRT" else path
    assert_allclose(bed_of(asked), bed, rtol=1e-6)
    for _ in truncations(path):
        with pytest.raises((swe.BadFileError, swe.UnsupportedError), match=path):
            swe.Mesh.read(asked)


def test_a_truncated_sidecar_is_an_error():
    write_raster("a.tif")
    write_text("a.tif.aux.xml", '<PAMDataset><PAMRasterBand band="1"><NoDataValue>2</NoD')
    with pytest.raises(swe.BadFileError, match=r"a\.tif"):
        swe.Mesh.read("a.tif")


@pytest.mark.parametrize(
    "part", ["a.shp", "a.shx", "a.dbf", "a.prj", "a.gpkg", "a.geojson", "a.fgb", "a.mid"]
)
def test_a_truncated_layer_is_an_error(part):
    path = {"m": "a.mif", "g": part, "f": part}.get(part[2], "a.shp")
    write_lines(path, [f"n{k}" for k in range(300)])
    assert len(swe.Features(path)) == 300
    for _ in truncations(part):
        with pytest.raises((swe.BadFileError, swe.UnsupportedError), match=path):
            swe.Features(path)


@pytest.mark.parametrize(
    ("text", "kind", "points"),
    [
        ("MULTIPOINT (1 2, 3 4)", 1, [1, 2, NAN, NAN, 3, 4]),
        ("LINESTRING M (0 0 5, 1 1 6)", 2, [0, 0, 1, 1]),
        ("MULTICURVE ((0 0, 1 1))", 2, [0, 0, 1, 1]),
        ("POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))", 3,
         [0, 0, 9, 0, 0, 9, 0, 0, NAN, NAN, 1, 1, 2, 1, 1, 2, 1, 1]),
        ("GEOMETRYCOLLECTION (POINT (5 5), MULTILINESTRING ((0 0, 1 0)))", 2, [0, 0, 1, 0]),
        ("TIN (((0 0, 1 0, 0 1, 0 0)))", 3, [0, 0, 1, 0, 0, 1, 0, 0]),
        ("LINESTRING (1 1)", 0, []),
        ("POLYGON EMPTY", 0, []),
        ("", 0, []),
    ],
)  # fmt: skip
def test_every_geometry_becomes_a_shape(text, kind, points):
    table = f'id,WKT\n1,"LINESTRING Z (0 0 5, 1 1 6)"\n2,"{text}"\n3,POINT (7 8)\n'
    first, feature, last = swe.Features(write_text("a.csv", table))
    assert (feature.geometry, feature.heights, feature.crs) == (kind, None, None)
    assert_array_equal(feature.points.ravel(), points)
    assert_array_equal(first.heights, [5, 6])
    assert_array_equal(last.points, [[7, 8]])


def test_a_curve_comes_as_straight_pieces():
    circle = 'id,WKT\n1,"CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0))"'
    (feature,) = swe.Features(write_text("a.csv", circle))
    assert shapely.Polygon(feature.points).area == pytest.approx(25 * np.pi, abs=0.01)


def test_attributes_keep_their_values():
    given = {
        "a": 3.0,
        "b": 0.1 + 0.2,
        "c": None,
        "d": 2**53 + 1,
        "e": "007",
        "f": "2024-01-31",
        "g": True,
        "h": [1, 2],
    }
    point = {"type": "Point", "coordinates": [7, 50]}
    text = json.dumps({"type": "Feature", "geometry": point, "properties": given})
    (feature,) = swe.Features(write_text("a.geojson", text))
    expected = [
        "3",
        "0.30000000000000004",
        None,
        "9007199254740993",
        "007",
        "2024-01-31",
        "1",
        "(2:1,2)",
    ]
    assert list(feature.attributes.values()) == expected

    days = [np.array(["2024-01-31", "NaT"], f"datetime64[{unit}]") for unit in "Ds"]
    points = shapely.to_wkb(shapely.points([[0, 0], [1, 1]]))
    pyogrio.raw.write("a.gpkg", points, days, ["a", "b"], crs=UTM, geometry_type="Point")
    found = [list(each.attributes.values()) for each in swe.Features("a.gpkg")]
    assert found == [["2024/01/31", "2024/01/31 00:00:00"], [None, None]]


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson", "zip"])
def test_conditions_pick_features_in_any_format(suffix):
    write_lines("a.shp" if suffix == "zip" else f"a.{suffix}")
    if suffix == "zip":
        with zipfile.ZipFile("a.zip", "w") as archive:
            for part in "shp", "shx", "dbf", "prj":
                archive.write(f"a.{part}")
    Path("Flood!").mkdir()
    for part in Path().glob("a.*"):
        part.rename(f"Flood!/voie é;1{part.suffix}")
    path = f"Flood!/voie é;1.{suffix}"
    assert names_in(path, None, "\"Name\" = 'n2'") == ["n2"]
    assert names_in(path, None, "width < 2") == ["n1"]
    assert "UTM zone 33N" in swe.Features(path).crs
    for slip, words in ("Nmae = 'n2'", "'Name', 'Width'"), ("\"Nmae\" <> 'n2'", "Nmae"):
        with pytest.raises(swe.InvalidError, match=words):
            swe.Features(path, where=slip)


def test_one_of_several_layers_must_be_chosen():
    write_lines("a.gpkg", ["road"], layer="roads")
    pyogrio.raw.write("a.gpkg", None, [np.array([1])], ["style"], layer="styles")
    assert names_in("a.gpkg") == ["road"]
    write_lines("a.gpkg", ["river"], layer="rivers")
    assert names_in("a.gpkg", "Rivers") == ["river"]
    for layer, kind in (None, swe.InvalidError), ("lakes", swe.UnknownNameError):
        with pytest.raises(kind, match="'roads', 'rivers'"):
            swe.Features("a.gpkg", layer)


@pytest.mark.parametrize("part", ["a.dbf", "a.shx"])
def test_a_shapefile_needs_its_parts(part):
    write_lines("a.shp")
    Path(part).unlink()
    with pytest.raises(swe.BadFileError, match=part):
        swe.Features("a.shp")


@pytest.mark.parametrize(
    ("name", "encoding", "is_stated"),
    [
        ("Cœur", "UTF-8", True),
        ("Cœur", "UTF-8", False),
        ("Cœur", "CP1252", False),
        ("Река", "CP1251", True),
    ],
)
def test_a_table_is_read_in_its_encoding(name, encoding, is_stated):
    write_lines("a.shp", [name, "b"], encoding=encoding)
    if not is_stated:
        Path("a.cpg").unlink()
    assert names_in("a.shp", None, f"Name = '{name}'") == [name]


def test_reading_leaves_no_file_behind():
    write_lines("a.gml", dataset_options={"XSISCHEMA": "OFF"})
    assert names_in("a.gml") == ["n1", "n2", "n3"]
    assert list(Path().iterdir()) == [Path("a.gml")]


def test_points_move_between_systems():
    """UTM's central meridian has the easting 500 km, and its scale there is 0.9996."""
    point = {"type": "MultiPoint", "coordinates": [[15, 0], [15, 1]]}
    (feature,) = swe.Features(write_text("a.geojson", json.dumps(point)), crs=32633)
    assert_allclose(feature.points[::2], [[500_000, 0], [500_000, 0.9996 * 110_574.389]], atol=0.01)


def test_a_geotiff_keeps_every_bit_and_its_place():
    values = np.where(np.arange(2100) % 9, np.sqrt(np.arange(2100) % 20), NAN).reshape(42, 50)
    mesh = swe.Raster(np.zeros((42, 50)), 5, west=318_650, south=5e6).rotated(27).with_crs(32633)
    mesh.write_field("crue é.tif", values, "m/s")
    with rasterio.open("crue é.tif") as file:
        assert_array_equal(file.read(1)[::-1], values)
        assert_allclose(file.xy(0, 0), (mesh.x[-1, 0], mesh.y[-1, 0]), rtol=1e-15)
        assert (file.crs.to_epsg(), file.units, file.compression.name) == (
            32633,
            ("m/s",),
            "deflate",
        )
        assert np.isnan(file.nodata)
    assert list(Path().iterdir()) == [Path("crue é.tif")]


def test_a_text_grid_gets_a_prj_file_that_gdal_reads():
    swe.Raster(BED, 2, west=500_000).with_crs(32633).write_field("a.asc", BED)
    with rasterio.open("a.asc") as file:
        assert file.crs.to_epsg() == 32633


def test_netcdf_holds_a_run_and_reads_back_as_its_mesh():
    mesh = swe.Polygons.polar(60, 3, 8, centre=(500_000, 4e6)).with_crs(UTM)
    stepper = swe.Stepper(swe.State(mesh.with_bed(np.sin(mesh.x)), level=2), rain=0.01)
    stepper.create_netcdf("a.nc", [0, 5]).write_water()
    stepper.advance(10)
    file = stepper.create_netcdf("a.nc", [10], earlier="a.nc")
    file.write_water()
    file.write_peaks()
    with netCDF4.Dataset("a.nc") as results:
        assert_array_equal(results["time"][:], [0, 5, 10])
        assert_allclose(results["level"][:].filled(NAN)[:, 0], [2, NAN, 2.1], rtol=1e-6)
        assert_allclose(results["peak_depth"][:], stepper.peak_depth, rtol=1e-6)
        assert results["depth"].filters()["zlib"]
    again = swe.Mesh.read("a.nc")
    assert_array_equal(again.bed, stepper.mesh.bed)
    assert pyproj.CRS(again.crs).to_epsg() == 32633


def test_threads_and_forked_children_read_too():
    write_raster("a.tif")
    with ThreadPoolExecutor(3) as pool:
        assert_array_equal(list(pool.map(bed_of, ["a.tif"] * 6)), [BED] * 6)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a fork beside threads
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert_array_equal(pool.apply_async(bed_of, ["a.tif"]).get(60), BED)


@pytest.fixture
def server():
    """Gives the address of a listener on loopback, and the calls that it has had."""
    calls = []

    def listen():
        while True:
            with listener.accept()[0] as connection:
                if (words := connection.recv(99)) == b"end":
                    return
                calls.append(words)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=listen, daemon=True)
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}", calls
        with socket.create_connection(listener.getsockname()) as connection:
            connection.sendall(b"end")
        thread.join()


def mosaic_of(source, shape=BED.shape):
    return write_text(
        "a.vrt",
        f'<VRTDataset rasterXSize="{shape[1]}" rasterYSize="{shape[0]}">'
        "<GeoTransform>0,1,0,2,0,-1</GeoTransform>"
        '<VRTRasterBand dataType="Float64" band="1"><SimpleSource>'
        f"<SourceFilename>{source}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>",
    )


def layer_of(source):
    inside = f'<OGRVRTLayer name="a"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return write_text("a.vrt", f"<OGRVRTDataSource>{inside}</OGRVRTDataSource>")


def test_no_file_makes_it_reach_a_network(server, monkeypatch):
    url, calls = server
    monkeypatch.setenv("no_proxy", "*")
    assert_array_equal(bed_of(mosaic_of(write_raster("a.tif"))), BED)
    assert len(swe.Features(layer_of(write_lines("a.shp")))) == 3

    def refused(read, *arguments, **keywords):
        with pytest.raises(swe.Error):
            read(*arguments, **keywords)
        assert not calls, arguments

    forms = (
        "{}/a.tif",
        "/vsicurl/{}/a.tif",
        "/vsicurl_streaming/{}/a.tif",
        "/vsizip//vsicurl/{}/a.zip",
    )
    for source in (
        form.format(url) for form in (*forms, 'NETCDF:"{}/a.nc":z', "{}/a.nc", "WFS:{}")
    ):
        refused(swe.Mesh.read, source)
        refused(swe.Features, source)
        refused(swe.Mesh.read, mosaic_of(source))
        refused(swe.Features, layer_of(source))
    refused(
        swe.Mesh.read,
        write_text(
            "a.xml",
            f"<WCS_GDAL><ServiceURL>{url}?</ServiceURL><CoverageName>a</CoverageName></WCS_GDAL>",
        ),
    )
    refused(swe.Mesh.read, "a.tif", crs=f"{url}/crs")
    link = {"type": "link", "properties": {"href": f"{url}/crs", "type": "proj4"}}
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}}
    linked = {"type": "FeatureCollection", "crs": link, "features": [point]}
    refused(swe.Features, write_text("a.geojson", json.dumps(linked)))
    refused(swe.Raster(BED, 1).write_field, f"/vsicurl/{url}/a.tif", 0)

    # The user's own GDAL still reaches the listener, for the very same file.
    with pytest.raises(rasterio.errors.RasterioIOError):
        rasterio.open(f"/vsicurl/{url}/a.tif")
    assert calls


def test_the_users_settings_stay():
    write_raster("a.tif"), write_lines("a.shp")
    filters = list(warnings.filters)
    with rasterio.Env(GDAL_NUM_THREADS=2, GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR"):
        before = rasterio.env.getenv()
        bed_of("a.tif"), names_in("a.shp")
        assert rasterio.env.getenv() == before
        assert rasterio.env.get_gdal_config("GDAL_NUM_THREADS") == 2
    assert rasterio.env.get_gdal_config("CPL_VSIL_CURL_ALLOWED_FILENAME") is None
    assert pyogrio.get_gdal_config_option("OGR_ARC_STEPSIZE") is None
    assert warnings.filters == filters


def test_proj_fetches_no_grid(server, provider):
    """In a process of its own, since PROJ reads its settings once."""
    url, calls = server
    write_text("a.geojson", json.dumps({"type": "Point", "coordinates": [-1, 52]}))
    script = f"""
import ctypes as ct, os, pyproj, swe
if {provider == "gdal"}:
    get = ct.CDLL(os.environ["SWE_GDAL"]).swe_gdal_format
    get.restype = ct.POINTER(swe._abi.swe_format)
    swe._providers.STOCK = get().contents
print(*swe.Features("a.geojson", crs=27700)[0].points[0], pyproj.network.is_network_enabled())
"""
    online = {
        "PROJ_NETWORK": "ON",
        "PROJ_NETWORK_ENDPOINT": url,
        "PROJ_USER_WRITABLE_DIRECTORY": ".",
    }
    package = {"PYTHONPATH": str(Path(swe.__file__).parents[1]), "no_proxy": "*"}
    said = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | online | package
    )
    x, y, is_online = said.split()
    expected = pyproj.Transformer.from_crs(4326, 27700, always_xy=True).transform(-1, 52)
    assert_allclose([float(x), float(y)], expected, atol=3)
    assert (is_online, calls) == (b"True", [])
