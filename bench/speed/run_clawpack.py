"""run_clawpack.py CELLS_ACROSS DEPTHS_FILE: the circular dam break in PyClaw's classic solver.

It has Roe's waves, their transverse propagation and the MC limiter, at its own Courant number.
The output is that of the program `speed`.
"""

import importlib
import json
import os
import sys
import time
from pathlib import Path

import numpy as np


def main(across: int, depths_file: Path) -> None:
    os.chdir(depths_file.parent)  # PyClaw starts a log wherever it is imported.
    pyclaw, riemann = (importlib.import_module(f"clawpack.{n}") for n in ("pyclaw", "riemann"))

    solver = pyclaw.ClawSolver2D(riemann.shallow_roe_with_efix_2D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.dimensional_split = False
    solver.transverse_waves = 2
    solver.all_bcs = pyclaw.BC.wall

    domain = pyclaw.Domain([0, 0], [50, 50], [across, across])
    state = pyclaw.State(domain, solver.num_eqn)
    state.problem_data["grav"] = 9.81
    x, y = state.grid.p_centers
    state.q[:] = 0
    state.q[0] = np.where(np.hypot(x - 25, y - 25) <= 11, 10, 1)
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    # A first step that is too long would be taken again.
    solver.dt = solver.dt_initial = 0.5 * (50 / across) / np.sqrt(9.81 * 10)

    start = time.perf_counter()
    solver.evolve_to_time(solution, 0.69)
    seconds = time.perf_counter() - start
    np.array([x, y, solution.state.q[0]]).tofile(depths_file)
    print(json.dumps({"cells": x.size, "steps": solver.status["numsteps"], "seconds": seconds}))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]).resolve())
