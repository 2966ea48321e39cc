"""No misuse crashes the interpreter. Under the sanitizers these also find silent faults."""

import contextlib
import copy
import gc
import inspect
import itertools
import pickle
import weakref

import numpy as np
import pytest
from models import CASES, channel, dam_break, hump, polygons, raster
from numpy.testing import assert_array_equal
from test_plugins import heun, manning, minmod, muscl, rusanov

import swe
from swe import Vector, batches

REFUSALS = (swe.Error, TypeError, ValueError, AttributeError, IndexError)
HUGE = 2**70
NONSENSE = [None, -1, HUGE, np.nan, "depth", "a\0", [], np.ones((2, 2)), raster(), id]
HOOKS = ["flux", "limiter", "reconstruction", "bed", "friction", "source", "integrator"]
HOOKS += ["boundary", "structure", "criterion"]


def hooked(hook, act):
    """A stepper that calls `act` with what one kind of callback is given."""

    def acting(function):
        return lambda given: (act(given), function(given))[1]

    choices = {
        "flux": {"flux": swe.Flux(acting(rusanov))},
        "limiter": {"limiter": swe.Limiter(acting(minmod), traits=swe.Trait.SYMMETRIC)},
        "reconstruction": {
            "reconstruction": swe.Reconstruction(acting(muscl), order=2, radius=1),
            "integrator": "ssp-rk2",
        },
        "bed": {"bed": swe.Bed(acting(swe.Bed.stock("hydrostatic").prepare))},
        "friction": {"friction": swe.Friction(acting(manning))},
        "source": {"sources": [swe.Source(acting(lambda batch: (0, 0)))]},
        "integrator": {"integrator": swe.Integrator(acting(heun), order=2, work_vectors=1)},
    }
    stepper = hump(channel(), swe.Scheme(**choices.get(hook, {})), roughness=0.03)
    stepper.add_gauge("pier", 2)
    stepper.add_inflow("spring", [3])
    stepper.add_structure("lift", "pump", 9, discharge=0.1)
    if hook == "criterion":
        stepper.options["refinement_levels"] = 2
        stepper.set_refinement_criterion(acting(lambda batch: batch.x < 3))
    if hook == "boundary":
        stepper.set_boundary("upstream", "discharge", acting(lambda query: 0.1))
    if hook == "structure":
        stepper.add_structure("leak", acting(lambda query: 0.1), 6)
    return stepper


def edits(stepper):
    return [
        lambda: stepper.advance(9),
        stepper.step,
        stepper.make_steady,
        lambda: stepper.rate(0, stepper.state.vector),
        lambda: swe.Stepper(stepper.state).step(),
        lambda: stepper.state.fields.update(depth=3),
        lambda: setattr(stepper.state, "time", 5),
        lambda: stepper.options.update(threads=2),
        lambda: stepper.set_rain(1e-3),
        lambda: stepper.set_boundary("upstream", "level", lambda query: 1),
        lambda: stepper.set_refinement_criterion(None),
        lambda: stepper.add_gauge("other", 5),
        lambda: stepper.add_inflow("other", [1]),
        lambda: stepper.set_inflow("spring", swe.Series([0, 1], 1)),
        lambda: stepper.add_structure("other", "pump", 2),
        lambda: stepper.structures["lift"].update(discharge=1),
    ]


@pytest.mark.parametrize("hook", HOOKS)
def test_a_callback_may_read_its_stepper_but_not_change_it(hook):
    pending = []

    def meddle(given):
        if pending and pending.pop():
            for edit in edits(stepper):
                with pytest.raises(swe.BusyError):
                    edit()
            assert dict(stepper.fields)
            assert dict(stepper.totals)
            with contextlib.suppress(swe.BusyError):
                assert dict(stepper.finest)
            assert dict(stepper.gauges["pier"])

    stepper, untouched = hooked(hook, meddle), hooked(hook, lambda given: None)
    for target in (0.1, 0.8):
        pending.append(True)
        stepper.advance(target)
        untouched.advance(target)
    assert not pending
    assert_array_equal(stepper.state.vector, untouched.state.vector)


def test_progress_may_change_the_run_but_not_step_it():
    stepper = dam_break()

    def meddle(report):
        stepper.state.depth = 3
        for edit in edits(stepper)[:2]:
            with pytest.raises(swe.BusyError):
                edit()

    stepper.advance(0.05, meddle)
    assert_array_equal(stepper.state.depth, 3)


@pytest.mark.parametrize("hook", [*HOOKS, "progress"])
@pytest.mark.parametrize("kind", [LookupError, KeyboardInterrupt, SystemExit])
def test_a_callbacks_exception_comes_back_and_the_run_can_go_on(hook, kind):
    fuse, raised = [], kind("mine")

    def fail(given):
        if fuse and stepper.time > 0.1:
            raise fuse.pop()

    stepper, untouched = hooked(hook, fail), hooked(hook, lambda given: None)
    fuse.append(raised)
    with pytest.raises(kind) as caught:
        stepper.advance(0.5, fail if hook == "progress" else None)
    assert caught.value is raised
    assert 0.1 < stepper.time < 0.5
    stepper.advance(0.5)
    untouched.advance(0.5)
    assert_array_equal(stepper.state.vector, untouched.state.vector)


@pytest.mark.parametrize("hook", [*HOOKS, "progress"])
def test_a_stepper_may_be_closed_by_its_own_callback(hook):
    def close(given):
        if stepper:
            stepper.close()

    stepper = None  # friction is first called while the stepper is made
    stepper = hooked(hook, close)
    with pytest.raises(swe.ClosedError):
        stepper.advance(0.1, close if hook == "progress" else None)


@pytest.mark.parametrize(
    "returned",
    [
        None,
        "abc",
        (1, 2),
        (1, 2, 3, 4),
        ([1, 2], 0, 0),
        (np.ones((1, 1)), 0, 0),
        (1j, 0, 0),
        {1: 2},
    ],
)
def test_a_plug_ins_wrong_result_is_refused(returned):
    stepper = dam_break(swe.Scheme(flux=swe.Flux(lambda batch: returned)))
    with pytest.raises((swe.InvalidError, TypeError)):
        stepper.step()
    assert stepper.time == 0


def test_arrays_that_a_plug_in_keeps_outlive_the_stepper():
    kept = []
    stepper = hooked("flux", lambda batch: kept.append((batch.left.area, batch.left.area.copy())))
    stepper.advance(0.2)
    stepper.close()
    assert len(kept) > 1
    for array, snapshot in kept:
        assert_array_equal(array, snapshot)


def test_what_was_lent_to_a_callback_is_closed_afterwards():
    kept = []
    hooked("integrator", kept.append).step()
    with pytest.raises(swe.ClosedError, match="has returned"):
        kept[0].system.rate(0, Vector.START, Vector.END)
    hooked("reconstruction", kept.append).step()
    with pytest.raises(swe.ClosedError, match="has returned"):
        kept[-1].limiter(batches.LimiterBatch(np.ones(2), np.ones(2)))


@pytest.mark.parametrize(
    "ask",
    [
        lambda system: system.rate(0, 0, 99),
        lambda system: system.rate(0, -1, 1),
        lambda system: system.rate(0, 0, 2**32 + 1),
        lambda system: system.euler_step(0, 0.1, 1, 0),
        lambda system: system.combine(dict.fromkeys(range(40), 1), 1),
        lambda system: system.wave_step(0, 0.1, 0, 1),
        lambda system: system.split_step(0, 0.1, 0, 2, 1),
        lambda system: system.solve(0.1, 0, 1),
    ],
)
def test_an_integrators_wrong_request_is_refused(ask):
    with pytest.raises((swe.InvalidError, swe.UnsupportedError)):
        hooked("integrator", lambda step: ask(step.system)).step()


@pytest.mark.parametrize("order", list(itertools.permutations(range(4))))
@pytest.mark.parametrize("by_closing", [False, True])
def test_handles_go_in_any_order(order, by_closing):
    mesh, scheme = raster(), swe.Scheme(source=swe.Source(lambda batch: (0, 0)))
    state = swe.State(mesh, depth=1)
    handles = {0: mesh, 1: scheme, 2: state, 3: swe.Stepper(state, scheme)}
    del mesh, scheme, state
    for index in order:
        handles.pop(index).close() if by_closing else handles.pop(index)
        if 3 in handles:
            handles[3].step()
            assert handles[3].mesh.shape == (6, 8)
        if 2 in handles:
            assert handles[2].depth.sum() == pytest.approx(48)


def test_a_stepper_whose_callback_refers_to_it_is_collected():
    def knotted():
        stepper = hooked("flux", lambda batch: stepper)
        stepper.set_boundary("upstream", "level", lambda query: stepper.time + 1)
        stepper.advance(0.01, lambda report: stepper)
        return weakref.ref(stepper._owner)

    owner = knotted()
    gc.collect()
    assert owner() is None


def test_a_boundarys_function_is_kept_until_another_is_taken():
    def level(query):
        return 1

    stepper, first = dam_break(), weakref.ref(level)
    stepper.set_boundary("upstream", "level", level)
    del level
    with pytest.raises(swe.Error):
        stepper.set_boundary("upstream", "wall", lambda query: 2)
    stepper.step()
    assert first() is not None
    stepper.set_boundary("upstream", "level", lambda query: 2)
    gc.collect()
    assert first() is None


HANDLES = [raster, channel, polygons, swe.Scheme, lambda: swe.State(raster())]
HANDLES += [lambda: hooked("boundary", id), lambda: swe.Case(CASES / "raster.ini")]
HANDLES += [lambda: swe.Solver(lambda time, values: -values, [1, 2])]


@pytest.mark.parametrize("make", HANDLES)
def test_a_handle_cannot_be_copied_and_closes_once(make):
    with make() as handle:
        assert "closed" not in repr(handle)
        for duplicate in (copy.copy, copy.deepcopy, pickle.dumps):
            with pytest.raises(TypeError, match="cannot be pickled or copied"):
                duplicate(handle)
    handle.close()
    assert repr(handle).endswith("closed>")
    with pytest.raises(swe.ClosedError), handle:
        pass


def test_a_view_of_a_closed_handle_raises():
    stepper = hooked("boundary", id)
    views = stepper.options, stepper.fields, stepper.gauges["pier"], stepper.structures["lift"]
    stepper.close()
    for view in views:
        with pytest.raises(swe.ClosedError):
            dict(view)


@pytest.mark.parametrize("make", HANDLES)
@pytest.mark.parametrize("is_closed", [False, True])
def test_every_method_survives_nonsense(make, is_closed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    handle, refused = make(), 0
    if is_closed:
        handle.close()
    spared = ("close", "write_picture", "write_hydrographs")  # drawing is slow
    names = [name for name in dir(handle) if name[0] != "_" and name not in spared]
    for name, value in itertools.product(names, NONSENSE):
        with contextlib.suppress(*REFUSALS):
            setattr(handle, name, value)
        for count in range(5):
            try:
                if not (name in ("advance", "step") and value is HUGE):  # it would not end
                    getattr(handle, name)(*[value] * count)
            except REFUSALS:
                refused += 1
    assert refused > len(names)


def test_every_constructor_and_function_survives_nonsense(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ours = [getattr(swe, name) for name in swe.__all__]
    ours += [each for each in vars(swe.exact).values() if inspect.getmodule(each) is swe.exact]
    assert swe.exact.steady in ours
    for function, first, rest, count in itertools.product(ours, NONSENSE, NONSENSE, range(4)):
        with contextlib.suppress(*REFUSALS):
            function(first, *[rest] * count)


def test_a_handle_of_the_wrong_kind_is_refused():
    state = swe.State(raster())
    for act in (
        lambda: swe.State(state),
        lambda: swe.State(np.zeros(3)),
        lambda: swe.State([]),
        lambda: swe.State(None),
        lambda: swe.Stepper(raster()),
        lambda: swe.Scheme(flux=swe.Limiter(minmod)),
        lambda: swe.Channel.network({"one": (state, "a", "b")}),
    ):
        with pytest.raises(TypeError, match=r"must be a|needs a"):
            act()
