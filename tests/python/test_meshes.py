"""Meshes and states, and arrays in and out of them."""

import numpy as np
import pytest
from models import raster
from numpy.testing import assert_allclose, assert_array_equal

import swe

BED = np.arange(6.0).reshape(2, 3)


def test_a_raster_is_indexed_by_row_and_column_from_the_south_west():
    mesh = swe.Raster(BED, 10, 20, west=100, south=200)
    assert mesh.shape == (2, 3)
    assert mesh.extent == (100, 130, 200, 240)
    assert_array_equal(mesh.x, [[105, 115, 125]] * 2)
    assert_array_equal(mesh.y, [[210] * 3, [230] * 3])
    assert_array_equal(mesh.size, 200)
    assert mesh.bed.flat[mesh.locate(116, 231)] == BED[1, 1]
    assert mesh.boundaries == ("west", "east", "south", "north")
    assert mesh.select("circle", [105, 210, 11]).tolist() == [0, 1]
    assert {"columns", "rows", "dx"} <= set(mesh.properties)


@pytest.mark.parametrize(
    "given",
    [
        {"bed": np.where(BED == 4, np.nan, BED)},
        {"bed": np.ma.masked_equal(BED, 4)},
        {"bed": BED, "active": BED != 4},
    ],
)
def test_cells_are_made_inactive_in_three_ways(given):
    mesh = swe.Raster(dx=1, **given)
    assert_array_equal(mesh.active, BED != 4)
    assert_array_equal(swe.State(mesh, depth=1).level, np.where(BED == 4, np.nan, BED + 1))


@pytest.mark.parametrize(
    "values",
    [
        BED.tolist(),
        BED.ravel(),
        BED.astype(np.float32),
        BED.astype(">f8"),
        BED.astype(np.uint8),
        np.asfortranarray(BED),
        np.repeat(BED, 2, axis=1)[:, ::2],
        BED[::-1].copy()[::-1],
        np.frombuffer(b"\0" + BED.tobytes(), offset=1),
    ],
)
def test_any_type_order_stride_or_alignment_of_real_numbers_is_taken(values):
    assert_array_equal(swe.State(swe.Raster(BED, 1), depth=values).depth, BED)


@pytest.mark.parametrize("values", [BED.T, BED[0], BED[:1], np.zeros(7), [], np.zeros((1, 2, 3))])
def test_a_wrong_shape_is_refused(values):
    with pytest.raises(swe.InvalidError, match=r"the mesh's is \(2, 3\)"):
        swe.State(swe.Raster(BED, 1), depth=values)


@pytest.mark.parametrize("values", [BED * 1j, BED.astype(str), None, {}, BED.astype(object)])
def test_what_is_not_real_numbers_is_refused(values):
    with pytest.raises(TypeError, match="'depth' must hold real numbers"):
        swe.State(swe.Raster(BED, 1), depth=values)


def test_a_write_that_would_be_lost_is_refused():
    state = swe.State(raster())
    with pytest.raises(ValueError, match="read-only"):
        state.depth[0, 0] = 1
    with pytest.raises(AttributeError):
        state.dpeth = 1
    with pytest.raises(AttributeError, match="cannot be changed"):
        state.mesh.bed = 1


def test_keywords_set_the_water_before_its_velocity():
    state = swe.State(raster(), velocity_x=3, velocity_y=4, depth=2, time=7)
    assert_allclose(state.speed, 5)
    assert_allclose(state.discharge_y, 8)
    assert state.time == 7


def test_a_grid_is_written_from_the_north_and_read_back(tmp_path):
    mesh, path = swe.Raster(BED, 2, west=5), tmp_path / "grille é.asc"
    mesh.write_field(path, BED / 3)
    assert path.read_text().splitlines()[-1].split()[0] == "0"
    assert_array_equal(mesh.read_field(path), BED / 3)
    again = swe.Mesh.read(path)
    assert isinstance(again, swe.Raster)
    assert again.extent == mesh.extent
    assert_array_equal(again.with_bed(BED).bed, BED)


def test_polygons_keep_their_nodes_cells_and_names():
    x, y, cells = [0, 2, 2, 0, 4], [0, 0, 1, 1, 0], [[0, 1, 2, 3], [1, 4, 2]]
    mesh = swe.Polygons(x, y, 3, cells, {"inlet": [[3, 0]]})
    assert_allclose(mesh.size, [2, 1])
    assert_array_equal(mesh.nodes, [x, y, [3] * 5])
    assert [cell.tolist() for cell in mesh.cells] == cells
    assert set(mesh.boundaries) == {"inlet", "rest"}


@pytest.mark.parametrize(
    "cells", [[[0, 1]], [[0, 1, 9]], [[0, 1, -2]], [[0, 1, 2] * 86 + [0]], np.zeros((1, 3, 2), int)]
)
def test_bad_polygons_are_refused(cells):
    with pytest.raises(swe.InvalidError):
        swe.Polygons([0, 1, 0], [0, 0, 1], 0, cells)


def test_fitted_and_polar_grids_have_their_areas():
    x, y = np.meshgrid([0, 1, 3], [0, 2])
    assert_allclose(swe.Polygons.body_fitted(x + y, y).size, [2, 4])
    ring = swe.Polygons.polar(2, 3, 4, inner_radius=1, centre=(5, 6))
    assert ring.size.sum() == pytest.approx(8 - 2)  # two squares
    assert (ring.x.mean(), ring.y.mean()) == pytest.approx((5, 6))


def test_a_trapezoid_has_its_section():
    mesh = swe.Channel([0, 10], [1, 0], width=4, side_slope=2, faces=[0, 2, 10])
    assert_allclose(mesh.x, [1, 6])
    assert mesh.section(0, 1.5) == pytest.approx((4 + 2 * 1.5) * 1.5)
    assert mesh.section(1, 1.5, "width") == pytest.approx(10)
    assert_allclose(swe.State(mesh, depth=1).fields["area"], 6)


def test_surveyed_reaches_join_into_a_network():
    chainage, station, elevation = np.repeat([0, 50], 3), [0, 2, 4] * 2, [2, 0, 2] * 2
    vee = swe.Channel.surveyed(chainage, station, elevation, manning=0.03, floodplain=0, cells=5)
    assert vee.section(2, 1) == pytest.approx(1)
    assert_allclose(vee.fields["roughness"], 0.03)
    network = swe.Channel.network({"upper": (vee, "spring", "fork"), "lower": (vee, "fork", "sea")})
    assert network.reaches == ("upper", "lower")
    assert set(network.boundaries) == {"spring", "sea"}
    assert network.y.tolist() == [0] * 5 + [1] * 5


def test_a_mesh_tells_its_sides_and_boundaries_and_takes_a_coordinate_system() -> None:
    mesh = swe.Raster([[1, 2], [3, np.nan]], 10).with_crs("EPSG:2154")
    assert mesh.crs == "EPSG:2154"
    assert mesh.with_crs(None).crs is None
    beyond, x, y = mesh.sides(1)
    assert beyond.tolist() == [-1, -1, 0, -1]
    assert (x.tolist(), y.tolist()) == ([20, 20, 10, 10], [0, 10, 10, 0])
    assert mesh.boundary_field("west", "bed").tolist() == [1, 3]


def test_imported_polygons_have_the_file_s_beds_and_numbers() -> None:
    x, y, edges = [0, 1, 1, 0], [0, 0, 1, 1], {"sea": [(0, 1), (0, 2)]}
    mesh = swe.Polygons.imported(x, y, 0, [(0, 1, 2), (0, 2, 3)], edges, bed=[4, 5])
    assert mesh.boundary_field("sea", "cell").tolist() == [0]
    assert swe.Stepper(swe.State(mesh)).sample(0, "bed", slice(1, None)).tolist() == [5]
    with pytest.raises(swe.InvalidError, match="element 8 "):
        swe.Polygons.imported(x, y, 0, [(0, 1, 2), (0, 2, 2)], cell_numbers=[7, 8])
