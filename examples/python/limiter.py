"""Compares a new limiter with the stock ones on Stoker's dam break, and draws limiters.png."""

import numpy as np
from matplotlib import pyplot
from numpy.typing import ArrayLike

import swe

LEFT, RIGHT, END = (2.0, 0.0), (0.5, 0.0), 0.7
CELLS = (50, 100, 200, 400)


def ospre(batch: swe.batches.LimiterBatch) -> ArrayLike:
    """φ(r) = 1.5 (r² + r) / (r² + r + 1) for r > 0, times the downwind difference."""
    a, b = batch.upwind, batch.downwind
    slope = np.zeros_like(a)
    np.divide(1.5 * a * b * (a + b), a * a + a * b + b * b, out=slope, where=a * b > 0)
    return slope


def dam_break(limiter: str | swe.Limiter, cells: int) -> swe.State:
    mesh = swe.Channel([-5, 5], cells=cells)
    state = swe.State(mesh, depth=np.where(mesh.x < 0, LEFT[0], RIGHT[0]))
    swe.Stepper(state, swe.Scheme(limiter=limiter)).advance(END)
    return state


def error(state: swe.State) -> float:
    exact, _ = swe.exact.riemann(state.mesh.x, END, LEFT, RIGHT)
    return float(np.abs(state.depth - exact).mean())


def main() -> None:
    mine = swe.Limiter(ospre, traits=swe.Trait.TVD | swe.Trait.SYMMETRIC)
    mine.check()
    limiters: dict[str, str | swe.Limiter] = {"ospre": mine}
    limiters |= {name: name for name in ("minmod", "van-leer", "mc", "superbee")}

    figure, (profile, errors) = pyplot.subplots(1, 2, figsize=(11, 4.5), layout="constrained")
    x = np.linspace(-5, 5, 2000)
    profile.plot(x, swe.exact.riemann(x, END, LEFT, RIGHT)[0], "k", linewidth=0.8, label="exact")
    print("Mean error in depth (m) on", *CELLS, "cells")
    for name, limiter in limiters.items():
        states = [dam_break(limiter, cells) for cells in CELLS]
        print(f"{name:10}", *(f"{error(state):.2e}" for state in states))
        profile.plot(states[0].mesh.x, states[0].depth, ".-", linewidth=0.8, label=name)
        errors.loglog(CELLS, [error(state) for state in states], ".-")

    profile.set(xlabel="x (m)", ylabel="Depth (m)", title=f"On {CELLS[0]} cells")
    profile.legend(frameon=False)
    errors.set(xlabel="Cells", ylabel="Mean error in depth (m)", title="Convergence")
    errors.set_xticks(CELLS, map(str, CELLS))
    errors.set_xticks([], minor=True)
    figure.savefig("limiters.png", dpi=150)


if __name__ == "__main__":
    main()
