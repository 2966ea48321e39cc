"""Plug-ins written with NumPy, and the stock ones called from Python."""

from dataclasses import replace

import numpy as np
import pytest
from models import G, channel, dam_break, hump, polygons, raster, stoker_error
from numpy.testing import assert_allclose, assert_array_equal

import swe
from swe import Trait, Vector, batches

MESHES = [channel, raster, polygons]
KINDS = {
    "flux": swe.Flux,
    "limiter": swe.Limiter,
    "reconstruction": swe.Reconstruction,
    "bed": swe.Bed,
    "friction": swe.Friction,
}
STOCK = [(kind, name) for kind in KINDS for name in swe.catalogue()[kind] if name != "none"]


def result(mesh, preset="default", **choices):
    stepper = hump(mesh(), swe.Scheme(preset, **choices), roughness=0.03)
    stepper.advance(0.2)
    return stepper.state.vector


def rusanov(batch):
    sides = batch.left, batch.right
    speed = np.maximum(*(abs(side.velocity) + side.celerity for side in sides))
    held = [side.area * np.array([side.area**0, side.velocity, side.tangential]) for side in sides]
    carried = [water * side.velocity for water, side in zip(held, sides, strict=True)]
    flux = (carried[0] + carried[1] - speed * (held[1] - held[0])) / 2
    flux[1] += (batch.left.pressure + batch.right.pressure) / 2
    return flux


def minmod(batch):
    a, b = batch.upwind, batch.downwind
    return np.where(a * b > 0, np.where(abs(a) < abs(b), a, b), 0)


def muscl(batch):
    slope = batch.limiter(batches.LimiterBatch(*batch.differences))
    return slope, slope


def heun(step):
    step.system.euler_step(step.time, step.dt, Vector.START, Vector.WORK)
    step.system.euler_step(step.time + step.dt, step.dt, Vector.WORK, Vector.END)
    step.system.combine({Vector.START: 0.5, Vector.END: 0.5}, Vector.END)


def manning(batch):
    return batch.gravity * batch.roughness**2 / np.cbrt(batch.radius)


def fixed_steps(mesh, scheme):
    stepper = hump(mesh(), scheme, roughness=0.03, dt=0.02)
    stepper.advance(0.1)
    return stepper.state.vector


@pytest.mark.parametrize("mesh", MESHES)
@pytest.mark.parametrize(
    ("kind", "name", "own"),
    [
        ("flux", "rusanov", swe.Flux(rusanov, traits=Trait.DRY_BEDS)),
        ("limiter", "minmod", swe.Limiter(minmod, traits=Trait.TVD | Trait.SYMMETRIC)),
        (
            "reconstruction",
            "muscl",
            swe.Reconstruction(muscl, order=2, radius=1, traits=Trait.LINEAR | Trait.USES_LIMITER),
        ),
        ("friction", "manning", swe.Friction(manning)),
        ("integrator", "ssp-rk2", swe.Integrator(heun, order=2, work_vectors=1)),
    ],
)
def test_a_method_in_numpy_agrees_with_the_stock_one(mesh, kind, name, own):
    ours, stock = (fixed_steps(mesh, swe.Scheme(**{kind: choice})) for choice in (own, name))
    assert_allclose(ours, stock, atol=1e-13)


@pytest.mark.parametrize("mesh", MESHES)
def test_forces_add_up_and_know_their_cells(mesh):
    flat = mesh().with_bed(0)
    push = swe.Source(lambda batch: (flat.x.flat[batch.cell], 0))
    pull = swe.Source(lambda batch: (-batch.depth, 0))
    stepper = swe.Stepper(swe.State(flat, depth=2), swe.Scheme(sources=[push, pull]))
    force = stepper.rate(0, stepper.state.vector).reshape(-1, *flat.shape)[1]
    assert_allclose(force, (flat.x - 2) * (3 if mesh is channel else 1), atol=1e-12)


@pytest.mark.parametrize(("kind", "name"), STOCK)
def test_a_stock_method_keeps_its_bits_through_python(kind, name):
    preset = {"upwind": "roe-upwind", "eno-pade": "eno-pade", "weno-pade": "weno-pade"}.get(name)
    others = {} if preset else {"integrator": "ssp-rk3"}
    through = replace(KINDS[kind].stock(name))  # a copy calls each slot by way of Python
    assert_array_equal(
        result(channel, preset or "default", **others, **{kind: through}),
        result(channel, preset or "default", **others, **{kind: name}),
    )


@pytest.mark.parametrize("preset", ["high-resolution", "tvd-maccormack"])
def test_a_fluxs_waves_and_halves_keep_their_bits_through_python(preset):
    through = replace(swe.Flux.stock(swe.Scheme(preset).flux))
    assert_array_equal(result(raster, preset, flux=through), result(raster, preset))


@pytest.mark.parametrize("count", [0, 1, 2, 3000])
def test_stock_slots_take_batches_of_any_length(count):
    one = np.ones(count)
    side = batches.FaceState(one, 2 * one, 3 * one, G / 2 * one, G**0.5 * one)
    for name in swe.catalogue()["flux"]:
        flux = swe.Flux.stock(name).evaluate(batches.FluxBatch(G, side, side))
        assert_allclose(flux, np.outer([2, 4 + G / 2, 6], one), err_msg=name)
    for name in swe.catalogue()["reconstruction"]:
        method = swe.Reconstruction.stock(name)
        line = batches.ReconstructionBatch(np.ones((2 * method.radius, count)), minmod)
        assert_allclose(method.reconstruct(line), np.full((2, count), method.order > 1))
        for periodic in (False, True) if method.correct_line and count > 1 else ():
            assert_allclose(method.correct_line(batches.LineBatch(one, periodic)), one)


def test_a_stock_slot_refuses_a_ragged_batch():
    with pytest.raises(swe.InvalidError, match="'downwind' has the shape"):
        swe.Limiter.stock("mc").limit(batches.LimiterBatch(np.ones(9), np.ones(3)))
    with pytest.raises(swe.InvalidError, match="'differences' has the shape"):
        swe.Reconstruction.stock("weno7").reconstruct(
            batches.ReconstructionBatch(np.ones((2, 5)), minmod)
        )


def test_the_checks_name_what_a_method_lacks():
    swe.Flux(rusanov, traits=Trait.DRY_BEDS).check()
    swe.Limiter(minmod, traits=Trait.TVD).check()
    with pytest.raises(swe.InvalidError, match="consistency"):
        swe.Flux(lambda batch: (0, 0, 0)).check()
    with pytest.raises(swe.InvalidError, match="TVD"):
        swe.Limiter(lambda batch: batch.downwind, traits=Trait.TVD).check()


@pytest.mark.parametrize(
    ("preset", "traits", "attempt"),
    [
        ("default", Trait.ONE_STEP, lambda s, *when: s.predicted_step(*when, 0, 1)),
        (
            "high-resolution",
            Trait.ONE_STEP | Trait.USES_WAVES,
            lambda s, *when: s.wave_step(*when, 0, 1),
        ),
        (
            "tvd-maccormack",
            Trait.ONE_STEP | Trait.USES_SPLITTING,
            lambda s, *when: (s.euler_step(*when, 0, 2), s.split_step(*when, 0, 2, 1)),
        ),
        ("first-order", Trait(0), lambda s, *when: s.stage(*when, 0, 0, 1)),
    ],
)
def test_an_integrator_can_take_each_presets_step(preset, traits, attempt):
    own = swe.Integrator(
        lambda step: attempt(step.system, step.time, step.dt),
        order=2,
        work_vectors=1,
        traits=traits,
    )
    ours = fixed_steps(raster, swe.Scheme(preset, integrator=own))
    assert_array_equal(ours, fixed_steps(raster, preset))


def test_an_integrator_gets_a_shorter_step_by_raising():
    def cautious(step):
        if not step.retries:
            raise swe.RetryError
        heun(step)

    stepper = dam_break(swe.Scheme(integrator=swe.Integrator(cautious, order=2, work_vectors=1)))
    stepper.advance(0.2)
    assert stepper.totals["retries"] == stepper.totals["steps"]
    assert stoker_error(stepper) < 0.02
