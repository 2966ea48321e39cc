"""The Basic Model Interface. `./run package` also runs the public bmi-tester."""

import gc

import numpy as np
import pytest
from models import CASES, RIVER
from numpy.testing import assert_allclose, assert_array_equal

import swe

DEPTH, RAIN = "land_surface_water__depth", "atmosphere_water__rainfall_volume_flux"


def started(path):
    model = swe.bmi.Model()
    model.initialize(path)
    return model


@pytest.fixture
def pond():
    return started(CASES / "raster.ini")


def test_it_has_every_function_of_the_c_struct():
    functions = {name for name, _ in swe._abi.Bmi._fields_} - {"data"}
    assert {name for name in vars(swe.bmi.Model) if name[0] != "_"} == functions


def test_a_run_has_the_bits_of_a_stepper():
    model, stepper = started(RIVER), swe.Case(RIVER).build()
    model.update()
    model.update_until(300)
    stepper.advance(120)
    stepper.advance(300)
    assert_array_equal(model.get_value(DEPTH, np.empty(stepper.mesh.shape)), stepper.state.depth)
    times = model.get_start_time(), model.get_current_time(), model.get_end_time()
    assert (*times, model.get_time_step(), model.get_time_units()) == (0, 300, 21600, 120, "s")


def test_a_variable_describes_itself(pond):
    assert pond.get_component_name() == "libswe"
    assert RAIN in pond.get_input_var_names()
    assert DEPTH in pond.get_output_var_names()
    assert pond.get_input_item_count() == len(pond.get_input_var_names())
    assert pond.get_output_item_count() == len(pond.get_output_var_names())
    facts = ("grid", "type", "units", "itemsize", "nbytes", "location")
    answers = [getattr(pond, f"get_var_{fact}")(DEPTH) for fact in facts]
    assert answers == [0, "float64", "m", 8, 48, "node"]


def test_rain_that_is_set_fills_the_pond(pond):
    pond.set_value(RAIN, np.full((2, 3), 1e-3))
    pond.update_until(10)
    assert_allclose(pond.get_value(DEPTH, np.empty(12, np.float32)[::2]), 1.01, rtol=1e-6)
    pond.set_value_at_indices(DEPTH, [4, 1], [2, 3])
    assert_allclose(pond.get_value_at_indices(DEPTH, np.empty(3), [0, 1, 4]), [1.01, 3, 2])


def test_a_lent_array_follows_the_run_and_outlives_it(pond):
    depth, rain = pond.get_value_ptr(DEPTH)[1:], pond.get_value_ptr(RAIN)
    rain[:] = 1e-3
    pond.update_until(10)
    del rain
    pond.finalize()
    pond.initialize(RIVER)
    gc.collect()
    assert_allclose(depth, 1.01)


def test_a_raster_is_uniform_and_rectilinear(pond):
    assert (pond.get_grid_type(0), pond.get_grid_type(1)) == ("uniform_rectilinear", "scalar")
    assert (pond.get_grid_rank(0), pond.get_grid_size(0)) == (2, 6)
    assert pond.get_grid_shape(0, np.empty(2, np.int64)).tolist() == [2, 3]
    assert pond.get_grid_spacing(0, np.empty(2)).tolist() == [10, 10]
    assert pond.get_grid_origin(0, np.empty(2)).tolist() == [205, 105]
    assert pond.get_grid_x(0, np.empty(3)).tolist() == [105, 115, 125]
    assert pond.get_grid_y(0, np.empty(2)).tolist() == [205, 215]


def test_polygons_are_unstructured():
    model = started(CASES / "polygons.ini")
    counts = [getattr(model, f"get_grid_{part}_count")(0) for part in ("node", "edge", "face")]
    assert counts == [5, 6, 2]
    assert model.get_grid_x(0, np.empty(5)).tolist() == [0, 2, 2, 0, 4]
    assert model.get_grid_z(0, np.empty(5)).tolist() == [0, 0, 0, 0, 0.5]
    assert model.get_grid_nodes_per_face(0, np.empty(2, int)).tolist() == [4, 3]
    assert model.get_grid_face_nodes(0, np.empty(7, int)).tolist() == [0, 1, 2, 3, 1, 4, 2]
    edges = model.get_grid_edge_nodes(0, np.empty((6, 2), int))
    sides = edges[model.get_grid_face_edges(0, np.empty(7, int))]
    assert np.sort(sides[4:]).tolist() == [[1, 4], [2, 4], [1, 2]]


@pytest.mark.parametrize(
    ("act", "kind", "message"),
    [
        (lambda m: m.get_value(DEPTH, np.empty(5)), swe.InvalidError, "needs 6"),
        (lambda m: m.get_value(DEPTH, np.empty(6, int)), TypeError, "cast"),
        (lambda m: m.get_value(DEPTH, [0] * 6), TypeError, "NumPy array"),
        (lambda m: m.get_value("depth", np.empty(6)), swe.Error, DEPTH),
        (lambda m: m.set_value(RAIN, [1]), swe.InvalidError, "needs 6"),
        (lambda m: m.set_value_at_indices(RAIN, [0, 1], [1]), swe.InvalidError, "needs 2"),
        (lambda m: m.set_value_at_indices(RAIN, [6], [1]), swe.Error, "index 6"),
        (lambda m: m.set_value_at_indices(RAIN, [2**32], [1]), swe.InvalidError, "cannot be"),
        (lambda m: m.get_grid_rank(2**32), swe.InvalidError, "cannot be"),
        (lambda m: m.get_grid_z(0, np.empty(6)), swe.Error, "has no z"),
        (lambda m: m.initialize(RIVER), swe.Error, "already initialised"),
        (lambda m: (m.finalize(), m.finalize(), m.update()), swe.Error, "not initialised"),
    ],
)
def test_misuse_is_refused(pond, act, kind, message):
    with pytest.raises(kind, match=message):
        act(pond)
