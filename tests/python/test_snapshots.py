import gc
import struct
import zlib

import numpy as np
import pytest
from models import ROOT, channel, dam_break, hump, polygons, raster

import swe

STORED = sorted((ROOT / "tests" / "stepper" / "snapshot").glob("version_1/*.swe"))


@pytest.mark.parametrize("mesh", [raster, polygons, channel])
def test_every_way_back_gives_the_unbroken_run(mesh, tmp_path):
    stepper = hump(mesh(), roughness=0.03, rain=1e-4)
    stepper.advance(0.5)
    path = tmp_path / "état 1.swe"
    stepper.save(path)
    held = stepper.snapshot()
    assert held == path.read_bytes()

    others = [stepper.clone(), swe.Stepper.load(path, mesh()), swe.Stepper.load(held, mesh())]
    for snapshot in (str(path), bytearray(held)):
        others.append(hump(mesh(), roughness=0.03, rain=1e-4))
        others[-1].resume(snapshot)
    stepper.advance(1)
    for other in others:
        assert other.time == 0.5
        other.advance(1)
        assert np.array_equal(other.state.depth, stepper.state.depth)
        assert other.accounts["rain"] == stepper.accounts["rain"]


def test_a_clone_keeps_the_functions_that_its_donor_lets_go():
    stepper = dam_break(swe.Scheme(sources=[swe.Source(lambda b: (-b.velocity_x, 0 * b.depth))]))
    stepper.set_boundary("downstream", "level", lambda query: 1.5)
    with pytest.raises(swe.UnsupportedError, match="host's own"):
        swe.Stepper.load(stepper.snapshot(), stepper.mesh)
    clone = stepper.clone()
    stepper.advance(0.3)
    expected = stepper.state.depth
    stepper.set_boundary("downstream", "level", lambda query: 9.0)
    del stepper
    gc.collect()
    times = []
    clone.advance(0.3, lambda progress: times.append(progress.time))
    assert np.array_equal(clone.state.depth, expected)
    assert times[-1] == 0.3


def test_bad_snapshots_raise():
    stepper = dam_break()
    for cut in (b"", stepper.snapshot()[:-1]):
        with pytest.raises(swe.BadFileError, match="truncated"):
            stepper.resume(cut)
    with pytest.raises(swe.InvalidError, match="another mesh"):
        swe.Stepper.load(stepper.snapshot(), raster())
    with pytest.raises(TypeError):
        stepper.resume(3)


def sections_of(held, version):
    """Reads a snapshot as the manual describes it."""
    assert struct.unpack_from("<8sQQ", held) == (b"\x89SWE\r\n\x1a\n", version, len(held))
    assert struct.unpack("<Q", held[-8:])[0] == zlib.crc32(held[:-8])
    sections, at = {}, 24
    while at < len(held) - 8:
        name, words = struct.unpack_from("<8sQ", held, at)
        sections[name.rstrip(b"\0").decode()] = held[at + 16 : at + 16 + 8 * words]
        at += 16 + 8 * words
    return sections


def test_the_format_is_the_one_in_the_manual():
    stepper = hump(polygons())
    stepper.advance(0.25)
    sections = sections_of(stepper.snapshot(), 2)
    page = (ROOT / "docs" / "snapshots.md").read_text(encoding="utf-8")
    places = [page.index(f"| `{name}` |") for name in sections]
    assert places == sorted(places)
    assert struct.unpack_from("<dQ", sections["water"]) == (0.25, stepper.totals["steps"])
    depth = np.frombuffer(sections["water"], "<f8", stepper.state.depth.size, 8 * 8)
    assert np.array_equal(depth, stepper.state.depth)
    assert STORED
    older = [name for name in sections if name not in ("flows", "forcing")]
    assert all(list(sections_of(path.read_bytes(), 1)) == older for path in STORED)
