"""Lists what a build offers to programs, a line for each thing: python3 promises.py BUILD-FOLDER

A compiler finds the offsets and constants, and the library lists its own names.
"""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from headers import INCLUDE, Api, Signature, Type, read_api

ROOT = INCLUDE.parent.parent


def spelt(kind: Type | Signature) -> str:
    if isinstance(kind, Signature):
        return f"{spelt(kind.result)}({', '.join(map(spelt, kind.parameters.values()))})"
    return kind.name + "*" * kind.pointers


def layout_probe(api: Api) -> Iterator[str]:
    yield "#include <swe/swe.h>\n#include <swe/bmi.h>\n#include <stdio.h>\nint main(void) {"
    for struct, members in api.structs.items():
        for member, kind in members.items():
            line = f"member {struct}.{member} {spelt(kind)} at %zu"
            yield f'printf("{line}\\n", offsetof({struct}, {member}));'
        # A slot that was added in such padding would not change the struct's size.
        last = list(members)[-1]
        end = f"offsetof({struct}, {last}) + sizeof((({struct} *)0)->{last})"
        yield f'_Static_assert({end} == sizeof({struct}), "{struct} ends in padding");'
    for constants in api.enums.values():
        for name in constants:
            yield f'printf("constant {name} %d\\n", (int){name});'
    yield "}"


def output_of(source: Path, build: Path) -> list[str]:
    program = build / source.stem
    includes = [f"-I{ROOT / folder}" for folder in ("include", "lib")]
    libraries = [str(build / "lib" / "libswe.a"), "-lm", "-pthread"]
    compiler = shlex.split(os.environ.get("CC", "cc"))
    subprocess.run([*compiler, *includes, source, *libraries, "-o", program], check=True)
    return subprocess.check_output([program], text=True).splitlines()


def promises(build: Path) -> Iterator[str]:
    api = read_api()
    yield from (f"function {name} {spelt(kind)}" for name, kind in api.functions.items())
    yield from (f"callback {name} {spelt(kind)}" for name, kind in api.callbacks.items())
    yield from (f"alias {name} {spelt(kind)}" for name, kind in api.aliases.items())
    probe = build / "layout.c"
    probe.write_text("\n".join(layout_probe(api)), encoding="utf-8")
    yield from output_of(probe, build)
    yield from output_of(ROOT / "tests" / "abi" / "names.c", build)
    usage = subprocess.check_output([build / "lib" / "cli" / "swe-run", "--help"], text=True)
    yield from (f"flag {flag}" for flag in re.findall(r"--[a-z-]+", usage))


if __name__ == "__main__":
    print(*sorted(set(promises(Path(sys.argv[1])))), sep="\n")
