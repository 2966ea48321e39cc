"""Structures, mostly in 2D."""

import math

import numpy as np
import pytest

import swe

DYKE = [(20, -1), (20, 21)]


def polder():
    mesh = swe.Raster(np.zeros((10, 20)), 2)
    return swe.Stepper(swe.State(mesh, level=np.where(mesh.x < 20, 1, 0)), roughness=0.03)


def behind(stepper):
    return 4 * stepper.state.depth[:, 10:].sum()


def test_a_levee_holds_until_the_host_breaches_it():
    stepper = polder()
    line = {"type": "LineString", "coordinates": DYKE}
    stepper.add_structure("dyke", "levee", line=line, crest=[2, 1.5])
    dyke = stepper.structures["dyke"]
    assert (dyke.type, dyke["crest"], dyke["x"], dyke["y"]) == ("levee", 1.5, 20, 10)
    assert np.array_equal(dyke.line, DYKE)
    stepper.advance(5)
    assert behind(stepper) == 0
    assert math.isnan(dyke["breach_start"])
    assert "breach_start" not in dyke
    dyke.update(breach_at=(20, 10), breach_width=4, breach_crest=0.5, breach_time=stepper.time)
    stepper.advance(10)
    assert dyke["breach_start"] == 5
    assert behind(stepper) == pytest.approx(5 * 1.705 * 4 * 0.5**1.5, rel=0.2)


def test_a_law_of_ones_own_joins_two_places_until_it_is_removed():
    stepper = polder()
    stepper.add_structure("dyke", "levee", line=DYKE, crest=2)
    stepper.add_structure("lift", lambda query: 0.25, line=[(9, 9), (31, 9)], site="ends")
    lift = stepper.structures["lift"]
    stepper.advance(8)
    assert lift.type == "law"
    stepper.remove_structure("lift")
    stepper.advance(12)
    assert behind(stepper) == pytest.approx(2)
    with pytest.raises(swe.UnknownNameError, match="lift"):
        lift["flow"]


def test_a_structure_that_is_refused_leaves_nothing_behind():
    stepper = polder()
    with pytest.raises(swe.InvalidError, match="negative"):
        stepper.add_structure("drain", "pipe", line=[(9, 9), (31, 9)], flap=True, diameter=-1)
    with pytest.raises(TypeError, match="either a chainage"):
        stepper.add_structure("drain", "pipe")
    with pytest.raises(TypeError, match="needs a site"):
        stepper.add_structure("drain", lambda query: 0, line=DYKE)
    assert not stepper.structures
    stepper.add_structure("road", "levee", line=DYKE, crest="terrain")
    assert stepper.structures["road"]["on_terrain"] == 1
    stepper.structures["road"]["crest"] = 2
    assert stepper.structures["road"]["on_terrain"] == 0


def test_a_bridge_is_checked_again_when_it_changes():
    state = swe.State(swe.Channel([0, 100], width=5, cells=10), depth=1)
    stepper = swe.Stepper(state)
    stepper.add_structure("road", "bridge", 50, soffit=2, deck=3)
    stepper.step()
    stepper.structures["road"]["blockage"] = 30
    with pytest.raises(swe.InvalidError, match="blockage"):
        stepper.step()
    stepper.structures["road"]["blockage"] = 0.3
    stepper.step()
