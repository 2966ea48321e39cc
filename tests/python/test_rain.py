"""Rain by region, from a function and from NetCDF files in the forms that programs write."""

import gc
import json
import os
import subprocess
from pathlib import Path

import netCDF4
import numpy as np
import pyproj
import pytest

import swe

UTM, WEST, SOUTH, HOUR = "EPSG:32630", 700_000.0, 5_700_000.0, 3600
DATA = Path(os.environ.get("SWE_DATA", "missing")) / "gis"
X, Y = WEST + 1000 * np.arange(-2.5, 9), SOUTH + 1000 * np.arange(-1.5, 7)
DEPTHS = np.random.default_rng(1).uniform(0, 5, (3, Y.size, X.size))  # mm
WKT = {"crs_wkt": pyproj.CRS(UTM).to_wkt()}
HOURS = {"units": "hours since 2024-01-31 00:00:00"}
MIDNIGHT = 1706659200


def write(path, variables):
    """Each variable has its dimensions, its values as stored, and its attributes."""
    with netCDF4.Dataset(path, "w") as file:
        for name, (dimensions, values, attributes) in variables.items():
            values, rest = np.asarray(values), dict(attributes)
            for dimension, length in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            fill = rest.pop("_FillValue", None)
            made = file.createVariable(name, values.dtype, dimensions.split(), fill_value=fill)
            made.set_auto_maskandscale(False)
            made.setncatts(rest)
            made[...] = values
    return path


def rain(values=DEPTHS, units="mm", dimensions="time y x", **attributes):
    return {"rain": (dimensions, values, {"units": units, "grid_mapping": "crs", **attributes})}


def storm(**changes):
    usual = {"time": ("time", [1.0, 2, 3], HOURS), "y": ("y", Y, {}), "x": ("x", X, {})}
    return usual | {"crs": ("", np.int32(0), WKT)} | rain() | changes


def plain(size=250.0):
    """Six by five pixels of that storm."""
    return swe.Raster(
        np.zeros((int(5000 / size), int(6000 / size))), size, west=WEST, south=SOUTH
    ).with_crs(UTM)


def sponge(mesh):
    """Its soil takes all the rain where it falls."""
    return swe.Stepper(swe.State(mesh), initial_loss=10.0, threads=1)


def fallen(path, mesh, end=3 * HOUR, start=np.nan, **keywords):
    stepper = sponge(mesh)
    stepper.options["start_date"], stepper.options["dt"] = start, HOUR
    stepper.set_rain_file(path, **keywords)
    stepper.advance(end)
    return 1000 * stepper.soil_loss


def on_plain(depths):
    return np.kron(depths[2:7, 3:9], np.ones((4, 4)))


PACKED = np.round((DEPTHS - 2) / 1e-4).astype(np.int16)
RUNNING = np.concatenate([0 * DEPTHS[:1], DEPTHS.cumsum(0)])
FOUR = ("time", [0.0, 1, 2, 3], HOURS)
BOUNDED = ("time", [0.5, 1.5, 2.5], HOURS | {"bounds": "edges"})
LON, LAT = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform(*np.meshgrid(X, Y))
FORMS = {
    "plain": storm(),
    "north first": storm(y=("y", Y[::-1], {}), **rain(DEPTHS[:, ::-1])),
    "time last": storm(**rain(DEPTHS.T, dimensions="x y time")),
    "one height": storm(**rain(DEPTHS[:, None], dimensions="time height y x")),
    "kilometres": storm(x=("x", X / 1000, {"units": "km"}), y=("y", Y / 1000, {"units": "km"})),
    "no system": storm(crs=("", np.int32(0), {})),
    "packed": storm(**rain(PACKED, scale_factor=1e-4, add_offset=2.0, _FillValue=-32767)),
    "metres": storm(**rain(DEPTHS / 1000, "m")),
    "five minutes": storm(**rain(DEPTHS / 12, "mm/5min")),
    "mean flux": storm(**rain(DEPTHS / HOUR, "kg m**-2 s**-1", cell_methods="time: mean")),
    "bounds": storm(
        time=BOUNDED, edges=("time two", [[0.0, 1], [1, 2], [2, 3]], {}), **rain(units="mm hr-1")
    ),
    "forecast": storm(
        time=BOUNDED, edges=("time two", [[0.0, 1], [0, 2], [0, 3]], {}), **rain(RUNNING[1:])
    ),
    "cumulative": storm(time=FOUR, **rain(RUNNING + 7, long_name="Cumulative rain")),
    "accumulated": storm(time=FOUR, **rain(RUNNING, description="ACCUMULATED TOTAL PRECIPITATION")),
    "hourly sums": storm(**rain(long_name="1 hour accumulation")),
    "among others": storm(snow=("time y x", DEPTHS + 1, {"units": "mm"})),
    "curvilinear": storm(
        crs=("", np.int32(0), {"grid_mapping_name": "lambert_conformal_conic"}),
        lon=("y x", LON % 360, {"units": "degrees_east"}),
        lat=("y x", LAT, {}),
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_plain_file_s_rain(tmp_path, form):
    path = write(tmp_path / "rain.nc", FORMS[form])
    found = fallen(path, plain(), 2.5 * HOUR, MIDNIGHT)
    assert found == pytest.approx(on_plain(DEPTHS.sum(0) - DEPTHS[2] / 2), abs=0.005)


@pytest.mark.parametrize(
    ("units", "calendar", "first", "step"),
    [
        ("Hour since 2024-01-30T23:00:00Z", "proleptic_gregorian", 2, 1),
        ("hours since 1-1-1 00:00:0.0", "standard", 17734009, 1),
        ("days since 1900-01-01", "gregorian", 45320 + 1 / 24, 1 / 24),
        ("minutes since 2024-1-30 18:00:00 -6:00", "Standard", 60, 60),
        ("seconds since 1970-01-01 00:00:00.0 +0000", "", MIDNIGHT + HOUR, HOUR),
        ("ms since 2024-01-31 00 UTC", "", 1000 * HOUR, 1000 * HOUR),
        ("days since 2000-01-01", "noleap", 24 * 365 + 30 + 1 / 24, 1 / 24),
    ],
)
def test_times_as_files_spell_them(tmp_path, units, calendar, first, step):
    time = ("time", first + step * np.arange(3.0), {"units": units, "calendar": calendar})
    stepper = sponge(plain(1000))
    stepper.set_rain_file(write(tmp_path / "rain.nc", storm(time=time)))
    assert stepper.options["start_date"] == MIDNIGHT


def test_momentary_rates_at_uneven_times_bring_their_integral(tmp_path):
    path = write(
        tmp_path / "rain.nc", storm(time=("time", [0.0, 1, 3], HOURS), **rain(units="mm/h"))
    )
    assert fallen(path, plain()) == pytest.approx(on_plain(np.tensordot([0.5, 1.5, 1], DEPTHS, 1)))


def test_any_cells_keep_the_volume(tmp_path):
    path, volume = write(tmp_path / "rain.nc", storm()), 1e6 * DEPTHS[:, 2:7, 3:9].sum()
    x, y = np.meshgrid(np.linspace(0, 1, 8) ** 1.3, np.linspace(0, 1, 4))
    quads = swe.Polygons.body_fitted(WEST + 6000 * x, SOUTH + 5000 * y ** (1 + x)).with_crs(UTM)
    coarse = swe.Raster(np.zeros((2, 4)), 1500, 2500, west=WEST, south=SOUTH)
    for mesh in quads, coarse:
        assert (fallen(path, mesh) * mesh.fields["size"]).sum() == pytest.approx(volume, rel=1e-9)
    turned = plain(100).rotated(10)
    x, y = turned.fields["x"], turned.fields["y"]
    under = DEPTHS.sum(0)[
        ((y - Y[0]) / 1000).round().astype(int), ((x - X[0]) / 1000).round().astype(int)
    ]
    assert np.median(abs(fallen(path, turned) - under)) < 1e-12


@pytest.mark.parametrize("first", [0.0, -180.0, 0.25])
def test_a_global_grid_under_a_model_across_greenwich(tmp_path, first):
    lon, lat = first + np.arange(0, 360, 0.5), np.arange(53, 50, -0.5)
    east = (lon + 180) % 360 - 180
    depths = np.broadcast_to(np.clip(5 + east, 0, 9), (3, lat.size, lon.size))
    variables = {"time": storm()["time"], "lat": ("lat", lat, {}), "lon": ("lon", lon, {})}
    mesh = swe.Raster(np.zeros((2, 70)), 2000, west=640_000, south=SOUTH).with_crs(UTM)
    found = fallen(
        write(tmp_path / "rain.nc", variables | rain(depths, dimensions="time lat lon")), mesh
    )
    at, _ = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform(
        mesh.fields["x"], mesh.fields["y"]
    )
    nearest = np.round((at - first) / 0.5) * 0.5 + first
    whole = abs(at - nearest) < 0.23
    assert found[whole] == pytest.approx(3 * (5 + nearest[whole]))


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        (storm(**rain(units="m")), "world's record"),
        (storm(**rain(units="")), "rain_unit"),
        (storm(**rain(DEPTHS.cumsum(0), long_name="accumulated rain")), "running total"),
        (storm(precipitation=("time y x", DEPTHS, {"units": "mm"})), "rain, precipitation"),
        (storm(x=("x", X + 4000, {})), "does not cover"),
        (storm(x=("x", X + 1e5, {})), "does not reach"),
        (storm(time=("time", [1.0, 1, 2], HOURS)), "no later"),
        (storm(time=("time", [-9.0, -8, -7], HOURS)), "misses the whole run"),
        (storm(time=("time", [1.0, 2, 3], {"units": "months since 2024-01-01"})), "hours or days"),
        (storm(crs=("", np.int32(0), {"grid_mapping_name": "mercator"})), "crs_wkt"),
    ],
)
def test_what_is_in_doubt_is_refused(tmp_path, variables, words):
    with pytest.raises(swe.BadFileError, match=words):
        fallen(write(tmp_path / "rain.nc", variables), plain(), start=MIDNIGHT)


@pytest.mark.parametrize("code", [np.nan, -9999.0, -3.0])
def test_a_gap_stops_the_run_only_if_it_is_over_the_model(tmp_path, code):
    depths = DEPTHS.copy()
    depths[:, 1] = depths[1, 4, 5] = code
    stepper = sponge(plain())
    stepper.set_rain_file(write(tmp_path / "rain.nc", storm(**rain(depths, _FillValue=-9999.0))))
    with pytest.raises(swe.BadFileError, match="02:00:00, where y is 4 and x is 5"):
        stepper.advance(3 * HOUR)
    assert stepper.time == HOUR
    write(tmp_path / "rain.nc", storm(time=("time", [2.0, 3, 4], HOURS)))
    with pytest.raises(swe.BadFileError, match="has changed"):
        stepper.advance(3 * HOUR)
    write(tmp_path / "rain.nc", storm())
    stepper.advance(3 * HOUR)
    assert 1000 * stepper.soil_loss == pytest.approx(on_plain(DEPTHS.sum(0)))


def write_case(folder, run=""):
    plain(500).write_field(folder / "bed.asc", np.add.outer(np.arange(10.0), np.arange(12.0)))
    (folder / "case.ini").write_text(
        "[mesh]\nraster = bed.asc\n[physics]\nroughness = 0.05\nrain = rain.nc\n"
        f"curve_number = 95\n[output]\nfiles = cells\n[run]\nend = {5 * HOUR}\n{run}\n"
    )
    return folder / "case.ini"


def test_a_case_finds_a_gap_within_its_run_before_it_starts(tmp_path):
    depths = DEPTHS.copy()
    depths[2, 4, 5] = np.nan
    write(tmp_path / "rain.nc", storm(**rain(depths)))
    case = write_case(tmp_path)
    with pytest.raises(swe.BadFileError, match="03:00:00, where y is 4 and x is 5"):
        swe.Case(case).build()
    case.write_text(case.read_text().replace(f"end = {5 * HOUR}", f"end = {2 * HOUR}"))
    assert swe.Case(case).build().time == 0


def test_times_without_data_are_reported_and_a_clone_outlives_its_case(tmp_path):
    write(tmp_path / "rain.nc", storm())
    stepper = swe.Case(write_case(tmp_path, "start = 2024-01-31 00:30+01:00")).build().clone()
    gc.collect()
    with pytest.warns(UserWarning, match="7200 s"):
        stepper.advance(5 * HOUR)
    assert stepper.accounts["rain"][0] == pytest.approx(1e3 * DEPTHS[:, 2:7, 3:9].sum())


@pytest.mark.skipif(not os.environ.get("SWE_GDAL"), reason="swe-run was built without GDAL")
@pytest.mark.parametrize("form", ["packed", "forecast", "curvilinear", "time last"])
def test_swe_run_reads_by_gdal_and_resumes_to_the_bit(tmp_path, form):
    def run(*arguments):
        command = [os.environ["SWE_RUN"], write_case(tmp_path), *arguments]
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True)

    write(tmp_path / "rain.nc", FORMS[form])
    every = ["--set", "output.checkpoint_every=5000"]
    assert "for 7200 s" in run("--out", "whole", *every).stderr
    run("--out", "part", *every, "--set", "run.end=7200")
    run("--out", "part", *every, "--resume", "part/checkpoint.swe")
    assert (tmp_path / "part/final.csv").read_text() == (tmp_path / "whole/final.csv").read_text()
    summary = json.loads((tmp_path / "part/summary.json").read_text())
    assert summary["accounts"]["rain"]["in"] == pytest.approx(
        1e3 * DEPTHS[:, 2:7, 3:9].sum(), rel=1e-4
    )
    assert abs(summary["volume_error"]) < 1e-12 * summary["volume_in"]


@pytest.mark.skipif(not DATA.is_dir(), reason="needs SWE_DATA")
def test_the_radar_brings_the_volume_that_its_file_holds():
    """The model's cells are the file's pixels, by twenties, in an equal-area projection."""
    albers = "EPSG:5070"
    with netCDF4.Dataset(DATA / "stage4_rain.nc") as file:
        depths = np.asarray(next(iter(file.variables.values()))[:], float).sum(0)
        x, y = pyproj.Transformer.from_crs(4326, albers, always_xy=True).transform(
            file["lon"][:].astype(float), file["lat"][:].astype(float)
        )
    x, y = (np.asarray(c[1:, 1:] + c[1:, :-1] + c[:-1, 1:] + c[:-1, :-1]) / 4 for c in (x, y))
    mesh = swe.Polygons.body_fitted(x[::4, ::5], y[::4, ::5]).with_crs(albers)
    areas = swe.Polygons.body_fitted(x, y).fields["size"].reshape(116, 85)
    found = (fallen(DATA / "stage4_rain.nc", mesh, 23 * HOUR) * mesh.fields["size"]).sum()
    assert found == pytest.approx((depths[1:-1, 1:-1] * areas).sum(), rel=1e-4)


@pytest.mark.skipif(not DATA.is_dir(), reason="needs SWE_DATA")
def test_a_unit_that_cannot_be_right_needs_the_true_one():
    mesh = swe.Raster(np.zeros((2, 2)), 100, west=310_000, south=5_052_000).with_crs("EPSG:32633")
    with pytest.raises(swe.BadFileError, match="rain_unit"):
        sponge(mesh).set_rain_file(DATA / "sfincs_rain.nc")
    with netCDF4.Dataset(DATA / "sfincs_rain.nc") as file:
        rates = np.maximum(0, file["Precipitation"][:, 2, 1].astype(float))
    found = fallen(DATA / "sfincs_rain.nc", mesh, 48 * HOUR, unit="mm/h")
    assert found == pytest.approx(rates.sum() - (rates[0] + rates[-1]) / 2)


def test_a_function_and_regions_give_rain():
    stepper = sponge(plain(1000))
    stepper.set_rain(lambda time: (1e-5 * (1 + time // 60), 60 * (time // 60 + 1)))
    east = stepper.mesh.fields["x"] > WEST + 3000
    stepper.set_region_rain("east", swe.Series([0, 120], [0, 1e-4]), east)
    stepper.advance(120)
    stepper.set_region_rain("east", 0)
    stepper.advance(180)
    assert stepper.soil_loss == pytest.approx(np.where(east, 0.006, 0.0036))
    assert (stepper.losses == swe.Losses.INITIAL_CONTINUING).all()
    stepper.set_rain(lambda time: (1 / 0, time))
    with pytest.raises(ZeroDivisionError):
        stepper.advance(240)


RATE = 6.5e-3 / HOUR
SOILS = {
    "initial-continuing": {"initial_loss": 0.02, "infiltration": RATE},
    "curve-number": {"curve_number": 75},
    "green-ampt": {"infiltration": RATE, "suction": 0.167, "moisture_deficit": 0.34},
}


@pytest.mark.parametrize("rain", [0, 50e-3 / HOUR])
@pytest.mark.parametrize("losses", SOILS)
def test_coarse_cells_lose_what_their_pixels_do(losses, rain):
    """A full ditch covers a fifth of its cells, and the terrain ends within the next."""
    y = np.tile(np.arange(2.5, 150, 5)[:, None], 20)
    bed = np.where(abs(y - 75) < 5, 0, np.where(y > 110, np.nan, 2 + 0.01 * abs(y - 75)))
    lost = []
    for mesh in swe.Raster(bed, 5), swe.Raster(bed, 5).with_cell_size(50):
        stepper = swe.Stepper(swe.State(mesh, level=1), roughness=0.05, rain=rain, **SOILS[losses])
        stepper.advance(HOUR / 2)
        copy = swe.Stepper.load(stepper.snapshot(), mesh)
        stepper.advance(HOUR)
        copy.advance(HOUR)
        np.testing.assert_array_equal(copy.soil_loss, stepper.soil_loss)
        lost.append(stepper.accounts[f"infiltration {losses}"].volume_out)
    assert lost[1] == pytest.approx(lost[0], rel=0.01)


@pytest.mark.parametrize("times, side", [(2**31, 2), (2, 2**31)])
def test_dimensions_past_the_limits_are_refused(tmp_path, times, side):
    """Nothing is written, so the file is small."""
    with netCDF4.Dataset(tmp_path / "vast.nc", "w") as file:
        for name, length in {"time": times, "j": side, "i": side}.items():
            file.createDimension(name, length)
        file.createVariable("time", "f4", ["time"], chunksizes=[2]).setncatts(HOURS)
        file.createVariable("rain", "i1", ["time", "j", "i"], chunksizes=[2, 2, 2]).units = "mm"
        for name in "xy":
            file.createVariable(name, "i1", ["j", "i"], chunksizes=[2, 2])
    with pytest.raises(swe.Error, match="the limit"):
        sponge(plain()).set_rain_file(tmp_path / "vast.nc")
