"""Fails on an include that points the wrong way between the folders of lib/."""

import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# A folder includes only itself and those before it.
INNER = ("physics", "methods", "mesh", "state", "operator", "hydraulics", "time", "records")
OUTER = ("formats", "picture", "cli", "bmi", "mpi", "gdal", "gpu", "python", "julia")
ORDER = ("core", *INNER, "stepper", "exact", *OUTER)
ON_PUBLIC_API = ("formats", "picture", "cli", "bmi", "mpi", "gdal")

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def fault(layer: str, header: Path) -> str | None:
    """Why a folder may not include a header, which is given from lib/."""
    target = header.parts[0]
    if layer not in ORDER or target not in ORDER:
        return "a folder is missing from ORDER in tests/layers.py"
    if target == layer:
        return None
    if layer == "physics":
        return None if header == Path("core/real.h") else "physics/ takes only core/real.h"
    if target == "stepper":
        return "the stepper's headers are its own"
    if ORDER.index(target) > ORDER.index(layer):
        return f"{target}/ comes after {layer}/"
    if layer in ON_PUBLIC_API and target not in ("core", *OUTER):
        return f"{layer}/ stands on the public API"
    return None


def faults(lib: Path) -> Iterator[str]:
    for source in sorted(lib.glob("*/**/*")):
        if source.suffix not in (".c", ".h", ".def", ".cl"):
            continue
        name = source.relative_to(lib)
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            if not (match := INCLUDE.match(line)):
                continue
            places = ((folder / match[1]).resolve() for folder in (source.parent, lib))
            header = next((place for place in places if place.is_file()), ROOT)
            if header.is_relative_to(lib) and (
                why := fault(name.parts[0], header.relative_to(lib))
            ):
                yield f"lib/{name}:{number}: {match[1]}: {why}"


def check_planted_faults() -> None:
    plants = (
        ("mesh", "core/real.h", '"core/real.h"', False),
        ("physics", "core/real.h", '"core/real.h"', False),
        ("picture", "formats/a.h", '"formats/a.h"', False),
        ("mesh", "time/a.h", '"time/a.h"', True),
        ("mesh", "time/a.h", "<time/a.h>", True),
        ("mesh", "time/a.h", '"../../time/a.h"', True),
        ("physics", "core/error.h", '"core/error.h"', True),
        ("formats", "picture/a.h", '"picture/a.h"', True),
        ("formats", "mesh/a.h", '"mesh/a.h"', True),
        ("exact", "stepper/a.h", '"stepper/a.h"', True),
        ("novel", "core/real.h", '"core/real.h"', True),
    )
    for layer, header, spelling, is_wrong in plants:
        with tempfile.TemporaryDirectory() as scratch:
            lib = Path(scratch).resolve()
            for name, text in ((header, ""), (f"{layer}/part/b.c", f"#include {spelling}\n")):
                (lib / name).parent.mkdir(parents=True)
                (lib / name).write_text(text, encoding="utf-8")
            if any(faults(lib)) != is_wrong:
                sys.exit(f"The check misjudges {spelling} in {layer}/.")


def main() -> None:
    check_planted_faults()
    sys.exit("\n".join(faults(ROOT / "lib")) or 0)


if __name__ == "__main__":
    main()
