"""run_anuga.py CELLS_ACROSS [DEPTHS_FILE]: a speed case in ANUGA's default scheme, DE0.

With a file it is `triangles-dam-break`, and without one about as many steps of `triangles-moving`
as the program `speed` takes. The meshes, the water and the output are that program's.
"""

import importlib
import json
import sys
import time

import numpy as np


def main(across: int, depths_file: str | None = None) -> None:
    anuga = importlib.import_module("anuga")
    model = anuga.Domain(*anuga.rectangular_cross(across // 2, across // 2, 50, 50))
    model.set_flow_algorithm("DE0")
    model.set_store(False)
    model.g = 9.81
    model.set_boundary({tag: anuga.Reflective_boundary(model) for tag in model.get_boundary_tags()})

    x, y = model.get_centroid_coordinates().T
    if depths_file:
        end = 0.69
        fields = {"elevation": 0 * x, "stage": np.where(np.hypot(x - 25, y - 25) <= 11, 10.0, 1.0)}
    else:
        end = 75 / across
        bed, level = 0.5 * np.sin(0.7 * x) * np.cos(0.5 * y), 8 + 0.5 * np.cos(0.3 * x + 0.2 * y)
        fields = {
            "elevation": bed,
            "stage": level,
            "xmomentum": (level - bed) * (1 + 0.5 * np.sin(0.4 * y)),
            "ymomentum": (level - bed) * (-1 + 0.5 * np.cos(0.6 * x)),
        }
    for name, values in {**fields, "friction": 0 * x}.items():
        model.set_quantity(name, values, location="centroids")

    # It yields once when it is ready to start, and once at the end.
    (start, _), (stop, steps) = [
        (time.perf_counter(), int(model.number_of_steps))
        for _ in model.evolve(yieldstep=end, finaltime=end)
    ]
    if depths_file:
        np.array([x, y, model.get_quantity("stage").centroid_values]).tofile(depths_file)
    print(json.dumps({"cells": len(x), "steps": steps, "seconds": stop - start}))


if __name__ == "__main__":
    main(int(sys.argv[1]), *sys.argv[2:])
