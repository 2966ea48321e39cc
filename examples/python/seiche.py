"""Finds the period of a lake's seiche, with SciPy's solver and events on the library's rate."""

from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import swe

LENGTH, DEPTH, GRAVITY = 1000.0, 10.0, 9.81


def main() -> None:
    mesh = swe.Channel([0, LENGTH], bed=-DEPTH, cells=100)
    state = swe.State(mesh, level=0.01 * np.cos(np.pi * mesh.x / LENGTH))
    stepper = swe.Stepper(state, swe.Scheme(integrator="ssp-rk3"))

    def level_at_the_shore(time: float, vector: Any) -> float:
        state.vector = vector
        return float(state.level[0])

    solution = solve_ivp(
        stepper.rate, (0, 500), state.vector, rtol=1e-7, atol=1e-7, events=level_at_the_shore
    )
    period = 2 * np.diff(solution.t_events[0]).mean()
    print(f"Period: {period:.2f} s, from {solution.nfev} rates")
    print(f"Merian's formula: {2 * LENGTH / np.sqrt(GRAVITY * DEPTH):.2f} s")


if __name__ == "__main__":
    main()
