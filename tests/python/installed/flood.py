"""flood.py CASE FOLDER: runs a case with an installed package, and writes what swe-run would."""

import sys
from importlib import metadata
from pathlib import Path

import swe

package, folder = Path(swe.__file__).parent, Path(sys.argv[2])
assert package.is_relative_to(sys.prefix), f"{package} is not the installed package"
assert Path(swe._library.raw._name).parent == package, "the library is not the bundled one"
assert (package / "py.typed").exists()
assert {each.name for each in metadata.distributions()} == {"libswe", "numpy"}

stepper = swe.Case(sys.argv[1]).run()
stepper.write_cells(folder / "final.csv")
stepper.write_gauges(folder / "gauges.csv")
stepper.mesh.write_field(folder / "peak_depth.asc", stepper.peak_depth)
