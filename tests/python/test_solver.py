"""The library's integrators, and Python's, on equations written in Python."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import swe
from swe import Trait, Vector


def decay(time, values):
    return -values


@pytest.mark.parametrize("shape", [(4,), (2, 4), (3, 2, 4)])
def test_values_of_each_shape_decay_exponentially(shape):
    start = np.arange(np.prod(shape)).reshape(shape)
    solver = swe.Solver(decay, start, time=1, tolerance=1e-10)
    assert_allclose(solver.advance(3), start * np.exp(-2), rtol=1e-8)
    assert (solver.time, solver.options["tolerance"]) == (3, 1e-10)
    assert solver.totals["rates"] > solver.totals["steps"] > 0


def test_an_implicit_integrator_takes_long_steps_of_diffusion():
    count = 200
    wave = np.sin(2 * np.pi * np.arange(count) / count)

    def diffuse(time, u):
        return (np.roll(u, 1) - 2 * u + np.roll(u, -1)) * count**2

    solver = swe.Solver(diffuse, wave, "bdf", periodic_x=True, tolerance=1e-6)
    assert_allclose(solver.advance(0.02), wave * np.exp(-4 * np.pi**2 * 0.02), atol=1e-3)
    assert solver.totals["steps"] < 0.02 * 2 * count**2 / 10  # a tenth of forward Euler's


def by_newton(step):
    step.system.combine({Vector.START: 1}, Vector.END)
    step.system.implicit_stage(step.time + step.dt, step.dt, Vector.START, Vector.END)


def by_one_solve(step):
    step.system.linearise(step.time, Vector.START)
    step.system.solve(step.dt, Vector.START, Vector.END)


@pytest.mark.parametrize("attempt", [by_newton, by_one_solve])
def test_backward_euler_in_python_has_its_factor(attempt):
    method = swe.Integrator(attempt, order=1, traits=Trait.IMPLICIT, courant_limit=np.inf)
    assert_allclose(swe.Solver(decay, [1, 2], method, dt=1).advance(3), [1 / 8, 2 / 8], rtol=1e-4)


def test_an_adaptive_integrator_keeps_its_memory_and_chooses_its_steps():
    seen = []

    def euler(step):
        step.system.rate(step.time, Vector.START, Vector.WORK)
        step.system.combine({Vector.START: 1, Vector.WORK: step.dt}, Vector.END)
        seen.append((step.memory[0], step.dt, step.system.norm(Vector.WORK, Vector.START)))
        step.memory[0] += 1
        step.next_dt = 1e-3

    method = swe.Integrator(euler, order=1, work_vectors=1, traits=Trait.ADAPTIVE)
    swe.Solver(decay, [3], method).advance(1)
    assert seen[0][2] == pytest.approx(3 / 4)
    assert seen[5][:2] == pytest.approx((5, 1e-3))


def test_an_exception_leaves_the_last_good_step():
    def fragile(time, values):
        return -values * (1 / int(time < 0.55))

    solver = swe.Solver(fragile, [1], "rk4", dt=0.1)
    with pytest.raises(ZeroDivisionError):
        solver.advance(1)
    assert solver.time == pytest.approx(0.5)
    assert_allclose(solver.values, np.exp(-0.5), rtol=1e-5)
