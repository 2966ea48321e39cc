"""Runs rasters on one, two and three MPI ranks, and compares their files, times and memory."""

import argparse
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from table import print_table

REAL_CASES = ("malpasset/raster.ini", "monai/case.ini")
COLUMNS, ROWS = 1000, 2000

# Three ranks may be more than the cores, and in a container the user may be root.
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


def mpirun(ranks: int, *command: str | Path) -> str:
    return subprocess.check_output(
        ["mpirun", "-n", str(ranks), *command], env=os.environ | OPEN_MPI, text=True
    )


def weigh(command: list[str]) -> int:
    """As one rank: runs the command, and prints the rank and its peak resident bytes."""
    status = subprocess.call(command, close_fds=False)
    rank = os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK", "0"))
    sys.stdout.write(f"{rank} {1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}\n")
    return status


def write_basin(folder: Path) -> Path:
    """A large raster in which all the water moves."""
    with (folder / "bed.asc").open("w", encoding="ascii") as grid:
        grid.write(f"ncols {COLUMNS}\nnrows {ROWS}\nxllcorner 0\nyllcorner 0\ncellsize 1\n")
        for row in range(ROWS):
            beds = (math.sin(0.05 * column) * math.cos(0.03 * row) for column in range(COLUMNS))
            grid.write(" ".join(f"{bed:.3f}" for bed in beds) + "\n")
    case = folder / "basin.ini"
    case.write_text(
        "[mesh]\nraster = bed.asc\n[physics]\nroughness = 0.03\n"
        "[initial]\nlevel = 8\nvelocity_x = 1\n[run]\nend = 4\n",
        encoding="ascii",
    )
    return case


def read_results(folder: Path) -> tuple[float, dict[str, object]]:
    """The time spent stepping, and all else that a run wrote."""
    files: dict[str, object] = {path.name: path.read_bytes() for path in folder.iterdir()}
    summary = files["summary.json"] = json.loads((folder / "summary.json").read_bytes())
    return summary.pop("seconds"), files


def compare(program: Path, case: Path, scratch: Path) -> list[list[str]]:
    rows, alone = [], None
    for ranks in (1, 2, 3):
        out = scratch / f"{case.parent.name}-{ranks}"
        command = [str(program), str(case), "--quiet", "--set", "run.threads=1", "--out", str(out)]
        lines = mpirun(ranks, sys.executable, __file__, "--weigh", *command).splitlines()
        peaks = [peak for _, peak in sorted(tuple(map(int, line.split())) for line in lines)]
        seconds, files = read_results(out)
        alone = alone or files
        memory = ", ".join(f"{peak / 1e6:.0f}" for peak in peaks)
        verdict = "" if files is alone else "the same" if files == alone else "DIFFERENT"
        rows.append([case.parent.name, str(ranks), f"{seconds:.1f}", memory, verdict])
    return rows


def main() -> int:
    if sys.argv[1:2] == ["--weigh"]:
        return weigh(sys.argv[2:])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="Meson's build folder")
    parser.add_argument("data", type=Path, help="the folder that holds a folder for each case")
    options = parser.parse_args()
    program = options.build / "lib" / "cli" / "swe-run-mpi"
    cases = [options.data / name for name in REAL_CASES if (options.data / name).is_file()]
    if not cases:
        print(f"Skipped the real floods: they are not in {options.data}")

    with tempfile.TemporaryDirectory() as scratch:
        basin = Path(scratch) / "basin"
        basin.mkdir()
        cases.append(write_basin(basin))
        rows = [row for case in cases for row in compare(program, case, Path(scratch))]
    print_table(["Case", "Ranks", "Stepping (s)", "Peak memory of each (MB)", "Files"], rows)
    print(f"The basin has {COLUMNS * ROWS:,} cells. Each rank has one thread.")

    costs = json.loads(mpirun(2, options.build / "bench" / "mpi_costs"))
    print(
        f"Between two ranks, a reduction takes {1e6 * costs['meeting']:.2f} µs. The halos of "
        f"{costs['columns']:,} columns, {costs['bytes'] / 1e6:.1f} MB out and as much in, take "
        f"{1e3 * costs['halo']:.2f} ms."
    )
    return 1 if any(row[-1] == "DIFFERENT" for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
