"""Runs, forcing, records and files."""

import json
import os
import subprocess

import numpy as np
import pytest
from models import DEMO, RIVER, G, channel, dam_break, hump, raster, stoker_error
from numpy.testing import assert_allclose, assert_array_equal

import swe


def basin(scheme="default", **settings):
    """10 by 10 m, and 1 m deep."""
    return swe.Stepper(swe.State(swe.Raster(np.zeros((5, 5)), 2), depth=1), scheme, **settings)


def test_a_dam_break_converges_on_stokers_solution():
    coarse, fine = dam_break(cells=100), dam_break(cells=400)
    coarse.advance(0.5)
    fine.advance(0.5)
    assert stoker_error(fine) < stoker_error(coarse) / 3
    assert fine.time == 0.5


def test_the_demo_has_the_bits_of_swe_run(tmp_path):
    command = [os.environ["SWE_RUN"], DEMO, "--set", "run.end=120", "--out", tmp_path, "--quiet"]
    subprocess.run(command, check=True)
    stepper = swe.Case(DEMO, {"run.end": 120}).run()
    assert_array_equal(stepper.peak_depth, stepper.mesh.read_field(tmp_path / "peak_depth.asc"))
    for write, name in ((stepper.write_cells, "final.csv"), (stepper.write_gauges, "gauges.csv")):
        write(tmp_path / "ours")
        assert (tmp_path / "ours").read_bytes() == (tmp_path / name).read_bytes()


def test_a_case_is_read_and_overridden(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "q.csv").write_text("time,discharge\n0,5\n60,5\n")
    overrides = {"initial.steady": False, "boundary upstream.value": type(tmp_path)("q.csv")}
    case = swe.Case(RIVER, overrides)
    assert (case.end, case["initial.steady"]) == (21600, "no")
    case["run.end"] = 100 / 3
    assert case.end == 100 / 3
    assert "run.dt" not in case
    with pytest.raises(KeyError, match=r"no key 'run\.dt'"):
        case["run.dt"]
    assert case.run().accounts["boundary upstream"].volume_in == pytest.approx(500 / 3)


@pytest.mark.parametrize(
    ("act", "kinds", "message"),
    [
        (lambda: swe.Mesh.read("missing.asc"), (swe.FileError, OSError), "missing.asc"),
        (lambda: swe.Case(__file__), (swe.BadFileError, ValueError), "line 1"),
        (lambda: swe.Scheme(flux="reo"), (swe.UnknownNameError, KeyError), "roe"),
        (lambda: swe.Flux.stock("reo"), (swe.UnknownNameError,), "roe"),
        (lambda: basin(ruffness=1), (swe.UnknownNameError,), "roughness"),
        (lambda: basin(rain=-1), (swe.InvalidError, ValueError), "rain"),
        (lambda: basin(swe.Scheme(bed="upwind")), (swe.UnsupportedError,), "upwind"),
        (lambda: basin(rain=1e-3).make_steady(), (swe.UnstableError,), "steady"),
    ],
)
def test_a_failure_raises_the_librarys_message(act, kinds, message):
    with pytest.raises(swe.Error, match=message) as caught:
        act()
    assert all(isinstance(caught.value, kind) for kind in kinds)


def test_the_ledger_books_each_way_in_and_out():
    stepper = basin(infiltration=1e-4)
    stepper.set_rain(swe.Series([0, 10], [0, 2e-3]))
    stepper.add_inflow("spring", stepper.mesh.x < 2)
    stepper.set_inflow("spring", 0.5)
    stepper.add_inflow("pump", [24])
    stepper.set_inflow("pump", swe.Series([0, 4, 4], [-0.1, -0.1, 0]))
    stepper.add_boundary("door", "east", 2, 6)
    stepper.set_boundary("door", "discharge", 0.2)
    stepper.set_boundary("north", "discharge", swe.Series([0, 10], [0, 0.6]))
    stepper.set_boundary("south", "discharge", lambda query: 0.02 * query.time)
    stepper.advance(10)
    expected = {
        "rain": (1, 0),
        "infiltration": (0, 0.1),
        "inflow spring": (5, 0),
        "inflow pump": (0, 0.4),
        "boundary door": (2, 0),
        "boundary north": (3, 0),
        "boundary south": (1, 0),
    }
    assert set(expected) <= set(stepper.accounts)
    for name, volumes in expected.items():
        assert stepper.accounts[name] == pytest.approx(volumes), name
    assert (stepper.state.depth * stepper.mesh.size).sum() == pytest.approx(111.5)


def test_gauges_and_samples_follow_a_steady_rise():
    stepper = basin(gauge_every=1, arrival_depth=0.015)
    stepper.set_rain(0.01)
    stepper.add_gauge("Pier", 3, 5)
    stepper.advance(3)
    gauge = stepper.gauges["Pier"]
    assert gauge.cell == 11
    assert_allclose(gauge["time"], [0, 1, 2, 3])
    assert_allclose(gauge["depth"], [1, 1.01, 1.02, 1.03])
    assert_allclose(stepper.peak_level - stepper.start_depth, 0.03)
    stepper.step(3.01)
    assert_allclose(stepper.sample(3.005, "depth"), 1.03005)
    assert list(stepper.gauges) == ["Pier"]


def test_a_steady_river_has_mannings_depth():
    stepper = swe.Stepper(swe.State(swe.Channel([0, 1000], [1, 0], cells=20)), roughness=0.03)
    stepper.set_boundary("upstream", "discharge", 2)
    stepper.set_boundary("downstream", "normal-depth", 0.001)
    stepper.prepare()
    stepper.make_steady()
    assert_allclose(stepper.state.depth, (2 * 0.03 / 0.001**0.5) ** 0.6, rtol=1e-3)
    assert "normal-depth" in swe.boundary_types()


def test_structures_follow_settings_series_and_laws():
    stepper = hump(channel())
    stepper.add_structure("lift", "pump", 3, discharge=0.1)
    stepper.add_structure("leak", lambda query: 0.01 * query.gravity, 8)
    stepper.advance(1)
    pump = stepper.structures["lift"]
    assert dict(pump) == pytest.approx({"discharge": 0.1, "flow": 0.1, "x": 3, "y": 0})
    pump["discharge"] = swe.Series([1, 3], [0.1, 0.3])
    stepper.advance(2)
    assert pump["discharge"] == pytest.approx(0.2)
    assert stepper.structures["leak"]["flow"] == pytest.approx(0.01 * G)

    with pytest.raises(swe.UnknownNameError, match="crest"):
        stepper.add_structure("mill", "weir", 5, crset=1)
    assert list(stepper.structures) == ["lift", "leak"]
    assert swe.structure_types()["pump"] == ("discharge", "start_level", "stop_level")


def test_a_law_is_told_the_levels_on_both_sides():
    mesh, asked = swe.Channel([0, 10], cells=10), []
    stepper = swe.Stepper(swe.State(mesh, level=np.where(mesh.x < 5, 2, 1)))
    stepper.add_structure("dam", lambda query: asked.append(query) or 0, 5)
    stepper.step()
    assert (asked[-1].level_upstream, asked[-1].level_downstream) == pytest.approx((2, 1))


def test_the_wind_is_a_parameter_of_the_scheme_and_then_of_the_stepper():
    scheme = swe.Scheme(sources=["wind"], wind_x=10, wind_drag=0.002, flux="hll")
    assert (scheme.flux, dict(scheme.parameters)["wind_x"]) == ("hll", 10)
    east, west = basin(scheme), basin(scheme)
    west.set_parameters(wind_x=-10)
    east.advance(0.1)
    west.advance(0.1)
    assert east.state.velocity_x[2, 2] > 0
    assert_allclose(west.state.velocity_x[:, ::-1], -east.state.velocity_x)


def test_a_criterion_chooses_the_finest_cells():
    stepper = dam_break(refinement_levels=3)
    stepper.set_refinement_criterion(lambda batch: abs(batch.x - 3) < 0.5)
    stepper.advance(0.1)
    finest = dict(stepper.finest)
    assert_array_equal(finest["refinement"][abs(finest["x"] - 3) < 0.4], 2)
    assert_array_equal(finest["refinement"][finest["x"] < 1], 0)
    assert_allclose(finest["size"], 0.1 / 2 ** finest["refinement"])
    assert finest["size"] @ finest["depth"] == pytest.approx(15)

    stepper.set_refinement_criterion(None)
    stepper.advance(0.3)
    bore = 0.3 * swe.exact.riemann_waves((2, 0), (1, 0)).right_head
    assert stepper.finest["refinement"][abs(stepper.finest["x"] - bore).argmin()] == 2


def test_local_steps_save_fluxes_on_unequal_cells():
    mesh, fluxes = swe.Channel([0, 99], faces=np.geomspace(1, 100, 200) - 1), []
    for scheme in (swe.Scheme(), swe.Scheme(local_stepping="levels")):
        stepper = hump(mesh, scheme)
        stepper.advance(1)
        fluxes.append(stepper.totals["face_fluxes"])
    assert fluxes[1] < fluxes[0] / 2


def test_threads_and_instruction_sets_change_no_bit():
    plain, wide = hump(raster(70, 140), threads=1), hump(raster(70, 140), threads=2)
    plain.isa = "baseline"
    plain.advance(1)
    wide.advance(1)
    assert (plain.isa, wide.options["threads"]) == ("baseline", 2)
    assert_array_equal(plain.state.vector, wide.state.vector)


def test_the_rate_on_a_slope_is_gravitys():
    mesh = swe.Channel([0, 10], [1, 0], cells=10)
    stepper = swe.Stepper(swe.State(mesh, depth=2))
    vector = stepper.state.vector
    area, discharge = stepper.rate(0, vector).reshape(2, -1)
    assert_allclose(area[3:-3], 0, atol=1e-12)
    assert_allclose(discharge[3:-3], G * 2 * 0.1)
    stepper.state.vector = vector + 1
    assert_allclose(stepper.state.velocity_x, 1 / 3)
    with pytest.raises(swe.InvalidError, match="shape"):
        stepper.rate(0, vector[1:])


def test_progress_is_told_of_each_step_or_as_seldom_as_asked():
    stepper, reports = dam_break(), []
    stepper.advance(0.2, reports.append)
    assert [report.steps for report in reports] == list(range(1, int(stepper.totals["steps"]) + 1))
    assert sum(report.dt for report in reports) == pytest.approx(0.2)

    reports.clear()
    stepper.options["progress_every"] = 1000
    stepper.advance(0.4, reports.append)
    stepper.advance(0.5)
    assert [(report.time, report.target) for report in reports] == [(0.4, 0.4)]
    assert stepper.options["progress_every"] == 1000


def test_results_are_written(tmp_path):
    stepper = basin()
    stepper.add_gauge("Pier", 3, 5)
    stepper.advance(1)
    stepper.write_summary(tmp_path / "summary.json")
    stepper.write_vtk(tmp_path / "one.vtu")
    swe.write_vtk_series(tmp_path / "all.pvd", {1.0: "one.vtu"})
    stepper.write_picture(tmp_path / "map.png", "A basin")
    stepper.write_hydrographs(tmp_path / "gauges.png")
    assert json.loads((tmp_path / "summary.json").read_text())["volume_end"] == 100
    assert b"UnstructuredGrid" in (tmp_path / "one.vtu").read_bytes()
    assert 'file="one.vtu"' in (tmp_path / "all.pvd").read_text()
    assert [path.read_bytes()[1:4] for path in tmp_path.glob("*.png")] == [b"PNG"] * 2


def test_a_series_is_read_in_si_units():
    series = swe.Series.read(RIVER.parent / "inflow.csv", "discharge")
    assert (series.times[1], series.values[1], series.times.size) == (1800, 12, 9)


def test_a_case_lists_its_inputs_and_its_grids_get_the_terrains_prj(tmp_path):
    crs = 'LOCAL_CS["Site grid",UNIT["metre",1]]'
    swe.Raster(np.zeros((2, 3)), 5).write_field(tmp_path / "bed.asc", np.zeros((2, 3)))
    (tmp_path / "bed.prj").write_text(crs)
    (tmp_path / "a.ini").write_text("[mesh]\nraster = bed.asc\n[run]\nend = 1\n")
    case = swe.Case(tmp_path / "a.ini")
    assert case.inputs == tuple(str(tmp_path / name) for name in ("a.ini", "bed.asc", "bed.prj"))
    mesh = case.build().state.mesh
    mesh.write_field(tmp_path / "copy.asc", mesh.bed)
    assert mesh.crs == (tmp_path / "copy.prj").read_text() == crs
    assert basin().state.mesh.crs is None


def test_gauge_records_can_be_discarded_and_drawn_from_their_table(tmp_path):
    stepper = basin(gauge_every=1, rain=1e-3)
    stepper.add_gauge("Mill", 5, 5)
    stepper.advance(5)
    stepper.write_gauges(tmp_path / "gauges.csv")
    stepper.write_hydrographs(tmp_path / "kept.png")
    stepper.discard_gauge_records(3)
    assert_array_equal(stepper.gauges["Mill"]["time"], [3, 4, 5])
    stepper.discard_gauge_records()
    assert_array_equal(stepper.gauges["Mill"]["time"], [5])
    stepper.write_hydrographs_from(tmp_path / "gauges.csv", tmp_path / "read.png")
    assert (tmp_path / "read.png").read_bytes() == (tmp_path / "kept.png").read_bytes()
