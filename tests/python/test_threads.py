"""Threads, Ctrl-C, forks and the interpreter's exit."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from models import ROOT, dam_break, hump, raster
from numpy.testing import assert_array_equal

import swe

NEVER = 1e12
PATIENCE = 120  # s
START = f"""
import os, signal, sys, threading, time
sys.path[:0] = {[str(ROOT / "lib" / "python"), str(ROOT / "tests" / "python")]}
import swe
from models import *
"""


def python(script):
    command = [sys.executable, "-c", START + script]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def test_an_advance_keeps_other_threads_out_until_it_is_closed():
    stepper = dam_break()
    state = stepper.state
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(stepper.advance, NEVER)
        try:
            with pytest.raises(swe.BusyError, match="another thread"):
                while not run.done():
                    state.depth = 1
            assert repr(stepper) == "<swe.Stepper: running>"
        finally:
            stepper.close()
        assert isinstance(run.exception(PATIENCE), swe.ClosedError)
    assert state.depth.min() > 0


def test_the_library_is_called_without_the_gil():
    assert not swe._library.raw.swe_stepper_advance._flags_ & swe._abi.ct._FUNCFLAG_PYTHONAPI


def test_steppers_on_threads_share_a_mesh_and_a_scheme():
    mesh = raster(20, 30)
    scheme = swe.Scheme(sources=[swe.Source(lambda batch: (0.1 * batch.depth, 0))])

    def flood(roughness):
        stepper = hump(mesh, scheme, roughness=roughness)
        stepper.advance(0.3)
        return stepper.state.vector

    values = [0.01, 0.02, 0.03, 0.04]
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(flood, values)), list(map(flood, values)))


def test_threads_that_fight_over_a_stepper_keep_its_ledger():
    stepper = hump(raster(), rain=1e-3)

    def fight(seat):
        for turn in range(25):
            with suppress(swe.BusyError, swe.ClosedError):
                stepper.step()
                stepper.add_gauge(f"{seat} {turn}", 1, 1)
                stepper.state.depth = 1 + seat
                stepper.set_boundary("west", "level", lambda query: 1.5)
                stepper.state.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fight, range(4)))
    assert stepper.totals["steps"] > 0
    assert abs(stepper.totals["volume_error"]) < 1e-9


def test_a_system_is_not_for_another_thread():
    def delegate(step):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(step.system.rate, 0, 0, 1).result()

    with pytest.raises(swe.BusyError, match="only for the callback"):
        dam_break(swe.Scheme(integrator=swe.Integrator(delegate, order=1))).step()


def test_a_plug_in_runs_on_the_calling_thread_whatever_it_declares():
    seen = set()

    def note(batch):
        seen.add(threading.get_ident())
        return 0, 0

    scheme = swe.Scheme(sources=[swe.Source(note, traits=swe.Trait.THREAD_SAFE)])
    hump(raster(70, 140), scheme, threads=2).step()
    assert seen == {threading.get_ident()}


@pytest.mark.parametrize("scheme", ["default", swe.Scheme(source=swe.Source(lambda b: (0, 0)))])
@pytest.mark.parametrize("progress", [None, id])
def test_ctrl_c_stops_an_advance_and_the_run_can_go_on(scheme, progress):
    stepper = dam_break(scheme, progress_every=1000)
    handlers = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        # The timer counts only this process's work, so the signal comes within the advance.
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            stepper.advance(NEVER, progress)
    finally:
        signal.signal(signal.SIGVTALRM, handlers)
    assert stepper.time > 0
    stepper.advance(stepper.time + 0.1)
    assert stepper.options["progress_every"] == 1000


def test_sigint_ends_a_script_with_the_usual_traceback():
    done = python(f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
stepper = hump(raster(70, 140), threads=2)
threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
stepper.advance({NEVER})
""")
    assert done.returncode == -signal.SIGINT
    assert done.stderr.rstrip().endswith("KeyboardInterrupt")
    assert "ignored" not in done.stderr


def test_the_interpreter_exits_while_a_daemon_runs_and_handles_live():
    done = python(f"""
idle = hump(raster(70, 140), threads=2)
idle.step()
started = threading.Event()
arguments = {NEVER}, lambda report: started.set()
threading.Thread(target=dam_break().advance, args=arguments, daemon=True).start()
started.wait()
""")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_forked_child_goes_on_with_a_stepper():
    done = python("""
stepper = hump(raster(70, 140), threads=2)
stepper.step()
if os.fork():
    sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
stepper.advance(1)
print(stepper.time)
""")
    assert (done.returncode, done.stdout) == (0, "1.0\n")
