"""The commands that run libswe and its peers. A peer that is absent is None."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from speed.timing import Entrant

YARDSTICK_FLAGS = ("-O3", "-mavx2", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math")


@dataclass
class Bench:
    build: Path
    yardstick_source: Path
    data: Path
    size: int
    runs: int
    scratch: Path

    @property
    def slow_runs(self) -> int:
        return (self.runs + 1) // 2

    def program(self, path: str) -> Path:
        return self.build / "release" / path

    def command(self, case: str, size: int = 0, threads: int = 1, isa: str = "auto") -> list[str]:
        return [str(self.program("bench/speed")), case, str(size or self.size), str(threads), isa]

    @cached_property
    def instruction_sets(self) -> list[str]:
        """Those from AVX2 to the widest that the library accepts here, or else the baseline."""
        trials = {isa: self.command("moving", 8, isa=isa) for isa in ("avx2", "avx512")}
        return [
            isa
            for isa, command in trials.items()
            if subprocess.run(command, capture_output=True).returncode == 0
        ] or ["baseline"]

    def yardstick(self) -> Entrant | None:
        program = self.scratch / "yardstick"
        if "avx2" not in self.instruction_sets:
            print("Skipped the yardstick: this processor lacks AVX2")
            return None
        if not self.yardstick_source.is_file():
            print(f"Skipped the yardstick: there is no {self.yardstick_source}")
            return None
        if not program.exists():
            compiler = [*shlex.split(os.environ.get("CC", "cc")), *YARDSTICK_FLAGS]
            subprocess.check_call([*compiler, self.yardstick_source, "-lm", "-o", program])
        return Entrant("yardstick, dam-break, avx2", [program, str(self.size)])

    def peer(self, name: str, package: str, *arguments: str | Path) -> Entrant | None:
        python = self.build / "peers/bin/python"
        if not python.exists() or not any(self.build.glob(f"peers/lib/*/site-packages/{package}")):
            print(f"Skipped {name}: `./run bench peers` installs it in {self.build / 'peers'}")
            return None
        driver = Path(__file__).with_name(f"run_{package}.py")
        return Entrant(name, [python, driver, str(self.size), *arguments])
