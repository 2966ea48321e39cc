"""The parts of the benchmark. Each prints its runs, and yields its figures."""

import json
import math
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cases import CASES

from speed.entrants import Bench
from speed.radial import depth_at, mean_error
from speed.timing import Entrant, Figure, ratios, take_turns


def raster(bench: Bench) -> Iterator[Figure]:
    """Every cell wet and moving, against plain C; with friction; with other methods."""
    cases = ("moving", "moving-manning", "moving-minmod-hll", "moving-unfused", "moving-host-flux")
    yardstick = bench.yardstick()
    ours = {
        isa: [Entrant(f"{case}, {isa}", bench.command(case, isa=isa)) for case in cases]
        for isa in bench.instruction_sets
    }
    one_pass = {isa: bench.plain_c("onepass", isa) for isa in ours}
    everyone = [entrant for isa, row in ours.items() for entrant in (one_pass[isa], *row)]
    take_turns([yardstick, *everyone], bench.runs)
    for isa, (plain, manning, other, unfused, hosts) in ours.items():
        if peer := one_pass[isa]:
            kept = ratios(plain.rates, peer.rates)
            yield Figure(f"Rate over the bare one-pass solver's, {isa}", kept, at_least=0.8)
        cost = ratios(plain.rates, other.rates)
        yield Figure(f"A step with minmod and hll over the default's, {isa}", cost, at_most=1.25)
        if yardstick:
            gain = ratios(plain.rates, yardstick.rates)
            yield Figure(f"Rate over the yardstick's, {isa}", gain, at_least=1.4)
        cost = ratios(plain.rates, manning.rates)
        yield Figure(f"A step with Manning friction over one without, {isa}", cost, at_most=1.25)
        kept = ratios(hosts.rates, unfused.rates)
        yield Figure(f"Rate with a host's flux over the unfused one's, {isa}", kept, at_least=0.8)


def dam_break(bench: Bench) -> Iterator[Figure]:
    """The circular dam break: time to the answer and error, against Clawpack and ANUGA."""
    files = {name: bench.scratch / name for name in ("raster", "triangles", "claw", "anuga")}
    ours = Entrant("dam-break", [*bench.command("dam-break"), files["raster"]])
    on_triangles = Entrant(
        "triangles-dam-break", [*bench.command("triangles-dam-break"), files["triangles"]]
    )
    clawpack = bench.peer("Clawpack", "clawpack", files["claw"])
    anuga = bench.peer("ANUGA DE0", "anuga", files["anuga"])
    take_turns([ours, clawpack, on_triangles, anuga], bench.slow_runs)

    error = mean_error(files["raster"], on_triangles=False)
    triangles_error = mean_error(files["triangles"], on_triangles=True)
    yield Figure("Dam break: the reference's depth at 14 m (m)", [float(depth_at(14))])
    yield Figure("Dam break: mean error of depth (mm)", [1000 * error])
    yield Figure("The same on triangles", [1000 * triangles_error])
    for peer, file, target in ((clawpack, files["claw"], 15), (anuga, files["anuga"], 40)):
        if peer:
            theirs = mean_error(file, on_triangles=peer is anuga)
            lead = ratios(peer.seconds, ours.seconds)
            yield Figure(f"Dam break: {peer.name}'s time over ours", lead, at_least=target)
            yield Figure(f"Dam break: our error over {peer.name}'s", [error / theirs], at_most=1.2)
    if anuga:
        gain = ratios(on_triangles.rates, anuga.rates)
        yield Figure("Triangles, dam break: rate over that of ANUGA DE0", gain, at_least=5)


def triangles(bench: Bench) -> Iterator[Figure]:
    """Triangles with every cell wet and moving, against ANUGA."""
    ours = Entrant("triangles-moving", bench.command("triangles-moving"))
    anuga = bench.peer("ANUGA DE0", "anuga")
    take_turns([ours, anuga], bench.slow_runs)
    if anuga:
        gain = ratios(ours.rates, anuga.rates)
        yield Figure("Triangles, all moving: rate over that of ANUGA DE0", gain, at_least=5)


def structures(bench: Bench) -> Iterator[Figure]:
    """A wet plain with 100 km of levees, and with a thousand culverts through them too."""
    cases = ("plain", "plain-levees", "plain-levees-culverts")
    plain, levees, both = (Entrant(case, bench.command(case)) for case in cases)
    take_turns([plain, levees, both], bench.runs)
    yield Figure("A step with levees over one without", ratios(plain.rates, levees.rates))
    yield Figure("The same with culverts too", ratios(plain.rates, both.rates), at_most=1.15)


def threads(bench: Bench) -> Iterator[Figure]:
    """The gain from two threads, against that from two separate processes."""
    one = Entrant("moving, one thread", bench.command("moving"))
    two = Entrant("moving, two threads", bench.command("moving", threads=2))
    apart = Entrant("moving, two processes", bench.command("moving"), copies=2)
    take_turns([one, two, apart], bench.runs)
    yield Figure("Gain from two threads", ratios(two.rates, one.rates))
    yield Figure("That over the gain from two processes", ratios(two.rates, apart.rates), 0.9)


def size(bench: Bench) -> Iterator[Figure]:
    """The rate at ten times the cells, and the memory of a cell."""
    across = round(bench.size * math.sqrt(10))
    usual = Entrant("moving-brief", bench.command("moving-brief"))
    large = Entrant("moving-brief", bench.command("moving-brief", across))
    rough = Entrant("moving-manning-brief", bench.command("moving-manning-brief", across))
    take_turns([usual, large, rough], bench.slow_runs)
    yield Figure("Rate kept at ten times the cells", ratios(large.rates, usual.rates), 0.85)
    if all(rough.each("bytes")):
        per_cell = ratios(rough.each("bytes"), rough.each("cells"))
        yield Figure("Peak resident bytes a cell, with maps and friction", per_cell, at_most=140)
    else:
        print("Skipped the memory: only Linux tells its peak")


@dataclass
class Flood(Entrant):
    """A run of swe-run, whose command ends with the folder of its outputs."""

    def run(self) -> None:
        subprocess.check_call(self.command)
        self.results.append(json.loads(Path(self.command[-1], "summary.json").read_bytes()))


def real(bench: Bench) -> Iterator[Figure]:
    """The real floods on two threads: Malpasset's raster against the yardstick, the rest once."""
    if not bench.data.is_dir():
        print(f"Skipped the real floods: there is no {bench.data}")
        return
    floods = {}
    for case in CASES:
        settings = [word for text in ("run.threads=2", *case.overrides) for word in ("--set", text)]
        arguments = [str(bench.data / case.file), *settings, "--quiet", "--out", str(bench.scratch)]
        floods[case.name] = Flood(case.name, [bench.program("lib/cli/swe-run"), *arguments])
    malpasset, yardstick = floods.pop("malpasset/raster.ini"), bench.yardstick()
    take_turns([yardstick, malpasset], bench.slow_runs)
    take_turns(floods.values(), 1)
    if yardstick:
        cost = ratios(malpasset.seconds, yardstick.seconds)
        yield Figure("Time of Malpasset's raster over the yardstick's", cost, at_most=6)


def channel(bench: Bench) -> Iterator[Figure]:
    """A step of a trapezoidal river of 100 cells, with friction and an inflow."""
    river = Entrant("channel", bench.command("channel", 100))
    take_turns([river], bench.runs)
    each = ratios(river.seconds, river.each("steps"))
    yield Figure("A step of a channel of 100 cells (µs)", [1e6 * seconds for seconds in each])


def limits(bench: Bench) -> Iterator[Figure]:
    """What one core of this processor can do at most."""
    probe = Entrant("limits", [bench.program("bench/limits")])
    for _ in range(bench.runs):
        probe.run()
    print(f"Vectors of {probe.results[0]['lanes']} doubles, without fused multiply-add")
    for key, name in (
        ("arithmetic", "adds and multiplies (10⁹/s)"),
        ("divisions", "divisions (10⁹/s)"),
        ("roots", "square roots (10⁹/s)"),
        ("memory", "memory read and written (GB/s)"),
    ):
        yield Figure(f"One core: {name}", [value / 1e9 for value in probe.each(key)])


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (raster, dam_break, triangles, structures, threads, size, real, channel, limits)
}
