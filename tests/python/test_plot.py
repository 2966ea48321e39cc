"""Plots show the values that they are given."""

import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from models import channel, hump, polygons, raster
from numpy.testing import assert_array_equal

import swe


@pytest.fixture
def ax():
    return Figure().subplots()


def test_a_map_of_a_raster_has_north_at_the_top_and_leaves_out_dry_land(ax):
    state = swe.State(raster(), level=0)
    image = swe.plot.map(state, ax=ax).images[-1]
    assert (image.origin, tuple(image.get_extent())) == ("lower", (0, 8, 0, 6))
    shown = image.get_array().filled(np.nan)
    assert_array_equal(shown, np.where(state.depth > 0.01, state.depth, np.nan))


def test_a_map_of_polygons_has_a_patch_for_each(ax):
    stepper = hump(polygons())
    cells = swe.plot.map(stepper, "peak_level", ax=ax, vmax=2).collections[-1]
    assert_array_equal(cells.get_array(), stepper.peak_level)
    assert (len(cells.get_paths()), cells.get_clim()[1]) == (32, 2)


def test_a_profile_shows_the_level_and_its_peak(ax):
    stepper = hump(channel())
    stepper.advance(1)
    lines = swe.plot.profile(stepper, ax=ax).lines
    assert_array_equal(
        [line.get_ydata() for line in lines], [stepper.state.level, stepper.peak_level]
    )


def test_hydrographs_show_each_gauge(ax):
    stepper = hump(channel())
    stepper.add_gauge("pier", 2)
    stepper.advance(1)
    (line,) = swe.plot.hydrographs(stepper, "discharge", ax=ax).lines
    assert (line.get_label(), ax.get_ylabel()) == ("pier", "Discharge (m³/s)")
    assert_array_equal(line.get_ydata(), stepper.gauges["pier"]["discharge"])


def test_a_plot_that_does_not_suit_the_mesh_names_another(ax):
    with pytest.raises(swe.UnsupportedError, match=r"plot\.profile"):
        swe.plot.map(hump(channel()), ax=ax)
    with pytest.raises(swe.UnsupportedError, match=r"plot\.map"):
        swe.plot.profile(hump(raster()), ax=ax)


def test_without_matplotlib_a_plot_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        swe.plot.map(hump(raster()))
