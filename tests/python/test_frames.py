"""What comes from and goes to other packages: xarray, masked arrays, pandas and pickle."""

import copy
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import swe

BED = np.array([[1.0, 2, 3], [4, 5, 6]])
GRID = xr.DataArray(BED, {"y": [205.0, 215], "x": [105.0, 115, 125]}, ("y", "x"))


@pytest.mark.parametrize(
    "grid",
    [
        GRID,
        GRID[::-1],
        GRID[::-1, ::-1],
        GRID[::-1].transpose(),
        GRID[::-1].rename(y="lat", x="lon").transpose(),
        xr.DataArray(BED),
    ],
)
def test_an_xarray_is_laid_out_by_its_coordinates(grid):
    mesh = swe.Raster(grid, 10, active=grid != 2)
    assert_array_equal(mesh.bed, np.where(BED == 2, np.nan, BED))

    mesh = swe.Raster(np.zeros((2, 3)), 10)
    stepper = swe.Stepper(swe.State(mesh, depth=grid), roughness=grid / 100)
    assert_array_equal(stepper.state.depth, BED)
    assert_array_equal(stepper.roughness, BED / 100)
    assert_array_equal(mesh.with_bed(grid).bed, BED)

    stepper = swe.Stepper(swe.State(mesh))
    stepper.add_inflow("spring", grid == 1)
    stepper.set_inflow("spring", 1)
    stepper.step(1e-3)
    assert stepper.state.depth.argmax() == 0


def test_the_gaps_that_an_xarray_declares_are_outside():
    grid = GRID.where(GRID != 4, -9999).assign_attrs(_FillValue=-9999)[::-1]
    assert_array_equal(swe.Raster(grid, 10).active, BED != 4)


@pytest.mark.parametrize(
    "active", [np.where(BED == 2, np.nan, 1), np.ma.masked_array(BED > 0, BED == 2)]
)
def test_a_cell_is_inactive_where_active_is_unknown(active):
    assert_array_equal(swe.Raster(BED, 10, active=active).active, BED != 2)


@pytest.mark.parametrize("code", [-999, -9999, -32768, np.finfo(np.float32).min])
def test_a_gap_code_in_a_bed_is_refused_unless_it_is_outside(code):
    bed = np.where(BED == 2, code, BED)
    with pytest.raises(swe.InvalidError, match="code for missing data; mask it"):
        swe.Raster(bed, 10)
    assert swe.Raster(bed, 10, active=BED != 2).active.sum() == 5


@pytest.mark.parametrize("bed", [BED - 1002, np.full((2, 3), -999)])
def test_a_sea_bed_may_have_the_depth_of_a_gap_code(bed):
    assert_array_equal(swe.Raster(bed, 10).bed, bed)


def test_a_masked_corner_makes_a_triangle():
    cells = np.ma.masked_array([[0, 1, 2, 3], [1, 4, 2, 0]], [[0, 0, 0, 0], [0, 0, 0, 1]])
    mesh = swe.Polygons([0, 1, 1, 0, 2], [0, 0, 1, 1, 0], 0, cells)
    assert_allclose(mesh.size, [1, 0.5])
    with pytest.raises(swe.InvalidError, match="masked index"):
        swe.Stepper(swe.State(mesh)).add_inflow("a", np.ma.masked_equal([0, 1], 1))


def surveyed(manning):
    points = [0] * 4 + [100] * 4, [0, 10, 10, 30] * 2, [0, 0, 1, 1] * 2
    return swe.State(swe.Channel.surveyed(*points, manning=manning, cells=4))


def test_a_roughness_over_surveyed_ones_must_say_what_it_means():
    state = surveyed([0.02, 0.02, 0.06, 0.06] * 2)
    for doubtful in (0.03, [0.03, 0.03, 0.04, 0.04]):
        with pytest.raises(swe.InvalidError, match="'channel_roughness'"):
            swe.Stepper(state, roughness=doubtful)
    stepper = swe.Stepper(state, channel_roughness=0.03)
    stepper.roughness = 2 * stepper.roughness
    assert_array_equal(stepper.channel_roughness, 0.06)
    assert_array_equal(swe.Stepper(surveyed(None), roughness=0.03).roughness, 0.03)
    assert_array_equal(swe.Stepper(surveyed([0.02] * 8), roughness=0.03).roughness, 0.03)


@pytest.fixture
def stepper():
    """Rain of 1 mm/s for 10 s, on a pond of 6 m² with a gauge."""
    stepper = swe.Stepper(swe.State(swe.Raster(0 * BED, 1), depth=1), rain=1e-3, gauge_every=5)
    stepper.add_gauge("Mill", 1.5, 0.5)
    stepper.advance(10)
    return stepper


@pytest.mark.parametrize("duplicate", [lambda it: pickle.loads(pickle.dumps(it)), copy.deepcopy])
def test_a_copy_of_the_records_outlives_the_stepper(stepper, duplicate):
    totals, gauges, accounts = duplicate((stepper.totals, stepper.gauges, stepper.accounts))
    stepper.close()
    assert totals["volume_in"] == pytest.approx(0.06)
    assert accounts["rain"].volume_in == pytest.approx(0.06)
    assert_allclose(gauges["Mill"]["depth"], [1, 1.005, 1.01])
    assert gauges["Mill"].cell == 1


def test_the_records_go_into_data_frames(stepper):
    frame = pd.DataFrame(stepper.gauges["Mill"]).set_index("time")
    assert_array_equal(frame.index, [0, 5, 10])
    assert_allclose(frame["depth"], [1, 1.005, 1.01])
    assert_array_equal(pd.DataFrame(stepper.gauges).loc["time", "Mill"], [0, 5, 10])
    for frame in pd.DataFrame([stepper.totals]), pd.DataFrame(stepper.totals, index=[0]):
        assert frame.loc[0, "volume_in"] == pytest.approx(0.06)
    assert pd.Series(stepper.totals)["volume_in"] == pytest.approx(0.06)
    assert_allclose(pd.DataFrame(stepper.accounts, index=["in", "out"])["rain"], [0.06, 0])


def test_the_records_stay_live_and_read_only(stepper):
    totals, gauge = stepper.totals, stepper.gauges["Mill"]
    before = dict(totals)
    stepper.advance(20)
    assert gauge["time"][-1] == 20
    assert totals != before
    for now in dict(totals), {**totals}, totals | {}, totals.copy(), json.loads(json.dumps(totals)):
        assert now["volume_in"] == pytest.approx(0.12)
    with pytest.raises(TypeError, match="read only"):
        totals["steps"] = 0
