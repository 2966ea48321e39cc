"""Stations, wind series and a host's control."""

import signal

import numpy as np
import pytest

import swe


def basin(cells=8):
    state = swe.State(swe.Raster(np.zeros((cells, cells)), 10))
    state.level = 1
    return swe.Stepper(state, swe.Scheme("default", sources=["wind"]), threads=1)


def test_stations_take_numbers_and_series():
    stepper = basin()
    tide = swe.Series([0, 10], [1, 1.2])
    stepper.set_boundary_stations("south", "absorbing", [(0, 0), (80, 0)], [tide, 1.05])
    stepper.advance(5)
    assert stepper.boundary_values("south") == pytest.approx([1.1, 1.05])
    with pytest.raises(swe.InvalidError, match="each of the 1 levels"):
        stepper.set_boundary_stations("south", "level", [(0, 0), (80, 0)], [tide])
    with pytest.raises(swe.InvalidError, match="same times"):
        stepper.set_boundary_stations(
            "south", "level", [(0, 0), (80, 0)], [tide, swe.Series([0], [1])]
        )


def test_wind_follows_a_series_and_a_reset_forgets_its_peaks():
    stepper = basin()
    stepper.set_parameters(wind_x=swe.Series([5, 5], [0, 30]))
    stepper.advance(5)
    assert np.all(stepper.state.level == 1)
    stepper.advance(20)
    assert stepper.state.level[0, 0] < stepper.peak_depth[0, 0]
    stepper.reset_records()
    assert np.array_equal(stepper.peak_depth, stepper.state.depth)


@pytest.mark.parametrize("in_case", [False, True])
def test_ctrl_c_ends_a_steady_search(in_case, tmp_path):
    stepper = basin(300)
    stepper.set_boundary("west", "level", 2)
    (tmp_path / "river.csv").write_text("x,bed,width\n0,9,10\n9000,0,10\n")
    (tmp_path / "case.ini").write_text(
        "[mesh]\nchannel = river.csv\ncells = 50000\n[initial]\ndepth = 1\nsteady = yes\n"
        "[run]\nend = 0\nthreads = 1\n"
    )
    search = swe.Case(tmp_path / "case.ini").build if in_case else stepper.make_steady
    handler = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
            search()
    finally:
        signal.signal(signal.SIGVTALRM, handler)
    assert np.all(stepper.state.level == 1)
