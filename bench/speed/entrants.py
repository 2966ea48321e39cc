"""The commands that run libswe and its peers. A peer that is absent is None."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from speed.timing import Entrant

PEER_FLAGS = ("-O3", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math")
ISA_FLAGS = {"avx2": ["-mavx2"], "avx512": ["-march=native"]}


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

    def plain_c(self, name: str, isa: str) -> Entrant | None:
        """A solver that lies beside the yardstick's source, or the yardstick itself."""
        source, program = self.yardstick_source.with_stem(name), self.scratch / f"{name}-{isa}"
        if isa not in ISA_FLAGS or isa not in self.instruction_sets:
            print(f"Skipped {name}: it needs a processor with AVX2")
            return None
        if not source.is_file():
            print(f"Skipped {name}: there is no {source}")
            return None
        if not program.exists():
            compiler = [*shlex.split(os.environ.get("CC", "cc")), *PEER_FLAGS, *ISA_FLAGS[isa]]
            subprocess.check_call([*compiler, source, "-lm", "-o", program])
        return Entrant(f"{name}, dam-break, {isa}", [program, str(self.size)])

    def yardstick(self) -> Entrant | None:
        return self.plain_c(self.yardstick_source.stem, "avx2")

    def peer(self, name: str, package: str, *arguments: str | Path) -> Entrant | None:
        python = self.build / "peers/bin/python"
        if not python.exists() or not any(self.build.glob(f"peers/lib/*/site-packages/{package}")):
            print(f"Skipped {name}: `./run bench peers` installs it in {self.build / 'peers'}")
            return None
        driver = Path(__file__).with_name(f"run_{package}.py")
        return Entrant(name, [python, driver, str(self.size), *arguments])
