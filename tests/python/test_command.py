"""The wheel's swe-run: the C program as a library, with the Python package's provider."""

import os
import signal
import subprocess
import sys
import time

import pytest
from installed import study
from models import CASES, DEMO, ROOT

NATIVE = os.environ["SWE_RUN"]


def command(before="pass", after="pass"):
    start = f"import sys; sys.path.insert(0, {str(ROOT / 'lib' / 'python')!r}); {before}"
    run = f"import _swe_run; status = _swe_run.main({os.environ['SWE_RUN_LIBRARY']!r})"
    return [sys.executable, "-c", f"{start}; {run}; {after}; sys.exit(status)"]


def run(words, *arguments):
    return subprocess.run([*words, *arguments], capture_output=True, text=True, check=False)


def test_text_files_do_not_wait_for_numpy(tmp_path):
    light = command(after="assert 'numpy' not in sys.modules")
    for name, words in ("wheel", light), ("native", [NATIVE]):
        done = run(
            words, DEMO, "--set=run.end=1", "--set=output.files=grids", "--out", tmp_path / name
        )
        assert (done.returncode, done.stderr) == (0, "")
    for path in (tmp_path / "native").glob("depth.*"):
        assert (tmp_path / "wheel" / path.name).read_bytes() == path.read_bytes()
    assert (tmp_path / "wheel" / "depth.asc").exists()


def test_bad_input_has_its_status():
    done = run(command(), "no such café.ini")
    assert done.returncode == 2
    assert "no such café.ini" in done.stderr


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGPIPE])
def test_a_signal_stops_it_with_a_checkpoint(sent, tmp_path):
    words = [*command(), CASES / "raster.ini", "--out", tmp_path, "--set=output.files=none"]
    endless = [*words, "--set=run.end=1e9", "--set=run.dt=1e-3", "--set=output.gauge_every=1e6"]
    default = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(endless, stderr=subprocess.PIPE, preexec_fn=default) as process:
        while not any(tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(sent)
        said = process.communicate()[1].decode()
    assert process.returncode == 1
    assert "--resume" in said
    reached = float(said.split("t = ")[1].split()[0])
    resumed = run(words, f"--set=run.end={reached + 1}", "--resume", tmp_path / "checkpoint.swe")
    assert resumed.returncode == 0, resumed.stderr


def test_without_the_extra_it_says_what_to_install(tmp_path):
    bare = command("sys.modules.update(rasterio=None, pyogrio=None, pyproj=None)")
    done = run(bare, study.make_study(tmp_path), "--out", tmp_path / "out")
    assert done.returncode == 2
    assert (
        "domain.gpkg: this needs the packages for GIS files: pip install 'libswe[gis]'"
        in done.stderr
    )


@pytest.mark.skipif(not os.environ["SWE_GDAL"], reason="libswe-gdal was not built")
def test_a_study_has_the_bits_of_the_c_build(tmp_path):
    study.compare(tmp_path, NATIVE, command())
