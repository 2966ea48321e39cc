"""The programs in examples/python."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from models import DEMO, RIVER, ROOT, G

import swe


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(name, *arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("sys.argv", [name, *map(str, arguments)])
        runpy.run_path(str(ROOT / "examples" / "python" / name), run_name="__main__")
        return capsys.readouterr().out

    return run


def numbers(pattern, text):
    return [float(found) for found in re.findall(pattern, text)]


def test_calibration_finds_the_roughness_that_made_the_observations(run, tmp_path):
    truth = {"region a.range": "0 2520", "region a.roughness": 0.04, "run.end": 3600}
    truth |= {"region b.range": "2520 4000", "region b.roughness": 0.025}
    swe.Case(RIVER, truth).run().write_gauges(tmp_path / "observed.csv")
    said = run("calibrate.py", RIVER, "observed.csv", "--zones", 0, 2520, 4000)
    assert numbers(r"n = (\S+)", said) == pytest.approx([0.04, 0.025], abs=1e-4)


def test_a_rougher_valley_floods_more_slowly(run):
    areas = numbers(r"(\S+) km²", run("ensemble.py", DEMO, "--members", 3, "--end", 300))
    assert areas[0] > areas[1] > areas[2]
    chance = swe.Case(DEMO).build().mesh.read_field("chance.asc")
    assert np.unique(chance).tolist() == [0, 1 / 3, 2 / 3, 1]
    assert Path("chance.png").stat().st_size


def test_ospre_lies_between_minmod_and_superbee(run):
    rows = [line.split() for line in run("limiter.py").splitlines()[1:]]
    finest = {row[0]: float(row[-1]) for row in rows}
    assert finest["superbee"] < finest["ospre"] < finest["minmod"]
    assert Path("limiters.png").stat().st_size


def test_scipy_finds_merians_period(run):
    (period,) = numbers(r"Period: (\S+)", run("seiche.py"))
    assert period == pytest.approx(2 * 1000 / np.sqrt(G * 10), rel=1e-3)
