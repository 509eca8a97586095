import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from pavcheck import PavcheckError
from pavcheck.parallel.deadline import Ending, run_until
from tests.parallel import searches
from tests.processes import at_start_up

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = f"""
import sys
sys.path.append({str(ROOT)!r})
from pavcheck.parallel.deadline import run_until
from tests.parallel import searches
ending = run_until(120, searches.hang, lambda last: last and print(last, flush=True))
print(ending)
"""


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture
def script(tmp_path):
    """A script with no `__main__` guard, and the id of its worker."""
    if sys.platform != "linux":
        pytest.skip("looks for processes in /proc")
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE, text=True
    ) as parent:
        yield parent, int(parent.stdout.readline())
        parent.kill()


def test_a_search_that_ends_is_finished():
    seen = []
    assert run_until(60, partial(searches.count, 3), seen.append) == Ending(3, True, False)
    assert {1, 2, 3} <= set(seen)


def test_the_deadline_stops_a_search_that_ignores_it():
    ending = run_until(3, searches.hang)
    assert not ending.finished and not ending.interrupted
    with pytest.raises(ProcessLookupError):
        os.kill(ending.last, 0)


def test_a_deadline_before_the_first_value():
    assert run_until(0.001, searches.hang) == Ending(None, False, False)


def test_ctrl_c_keeps_the_last_value(script):
    parent, worker = script
    parent.send_signal(signal.SIGINT)
    assert f"Ending(last={worker}, finished=False, interrupted=True," in parent.stdout.read()
    assert not running(worker)


def test_a_killed_parent_leaves_no_orphan(script):
    parent, worker = script
    time.sleep(0.5)
    assert running(worker)
    parent.kill()
    for _ in range(200):
        if running(worker):
            time.sleep(0.05)
    assert not running(worker)


def test_it_runs_inside_a_daemonic_pool_worker():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(run_until, (60, partial(searches.count, 2))) == Ending(2, True, False)


def test_errors_cross_over():
    with pytest.raises(PavcheckError, match="too large"):
        run_until(60, searches.refuse)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run_until(60, searches.fail)


@pytest.mark.parametrize("search", [searches.crash, searches.exhaust_memory])
def test_a_search_that_keeps_dying_says_so_and_keeps_its_value(search):
    assert run_until(60, search) == Ending(1, False, False, deaths=3, died=True)


def test_a_dead_search_is_started_again(tmp_path):
    ending = run_until(60, partial(searches.die_once, tmp_path / "died", 5, 7))
    assert ending == Ending(7, True, False, deaths=1, died=False)


def test_a_later_try_that_is_cut_short_loses_nothing_and_is_no_timeout(tmp_path):
    def stop_the_second_try(last):
        if (tmp_path / "died.again").exists():
            raise KeyboardInterrupt

    search = partial(searches.die_once, tmp_path / "died", 5, 2, linger=600)
    ending = run_until(60, search, stop_the_second_try, merit=abs)
    assert ending == Ending(5, False, True, deaths=1, died=True)


@pytest.mark.parametrize(
    "code",
    [
        "print('Welcome to the cluster', flush=True)",
        "print('Welcome to the cluster')",
        "import sys; sys.stdin.buffer.read(1)",
        "import sys; sys.stdout = sys.stdin = None",
    ],
)
def test_what_the_interpreter_does_at_start_up_spoils_nothing(code, tmp_path, monkeypatch, capfd):
    at_start_up(monkeypatch, tmp_path, code)
    assert run_until(60, partial(searches.count, 3)) == Ending(3, True, False)
    out, err = capfd.readouterr()
    assert out == "" and "Welcome" not in err


def test_it_runs_with_the_standard_streams_closed():
    script = """
import os, functools
from pavcheck.parallel.deadline import run_until
os.closerange(0, 3)
os._exit(run_until(60, functools.partial(range, 43)).last)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 42


def test_no_thread_of_the_worker_waits_on_standard_input():
    assert run_until(60, searches.standard_input).last == b""


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), "3", True, None])
def test_a_bad_time_is_refused(seconds):
    with pytest.raises(PavcheckError, match="positive number of seconds"):
        run_until(seconds, searches.hang)
