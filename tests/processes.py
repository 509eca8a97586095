"""Real processes for tests: waiting on them, and a Dask cluster on loopback."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[1]
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def eventually(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def running(pid):
    psutil = pytest.importorskip("psutil")
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def descendants(pid):
    return [child.pid for child in pytest.importorskip("psutil").Process(pid).children(recursive=True)]


@contextmanager
def python(*arguments, output=subprocess.PIPE):
    """A Python process in a session of its own, which is killed on leaving."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=output, stderr=output, text=True, start_new_session=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def at_start_up(monkeypatch, folder, code):
    """Have every Python process that starts from now on run `code` first, as a cluster's site may."""
    (folder / "site").mkdir(exist_ok=True)
    (folder / "site" / "sitecustomize.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder / "site"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")


def sabotage(monkeypatch, folder, deaths):
    """Have the next so many Python processes die as they start."""
    (folder / "deaths").mkdir(exist_ok=True)
    for number in range(deaths):
        (folder / "deaths" / str(number)).touch()
    code = f"""
import os
for name in os.listdir({str(folder / "deaths")!r})[:1]:
    os.remove(os.path.join({str(folder / "deaths")!r}, name))
    os._exit(9)
"""
    at_start_up(monkeypatch, folder, code)


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def dask_cluster(folder, workers):
    distributed = pytest.importorskip("distributed")
    contact = folder / "scheduler.json"

    def address():
        with suppress(OSError, ValueError):
            return json.loads(contact.read_text())["address"]

    with ExitStack() as stack:

        def start(role, *arguments):
            return stack.enter_context(
                python("-m", "dask", role, *_LOOPBACK, *arguments, output=subprocess.DEVNULL)
            )

        scheduler = start("scheduler", "--port", 0, "--scheduler-file", contact)
        options = eventually(address), "--nthreads", 1, "--no-nanny", "--local-directory", folder
        cluster = Cluster(address(), scheduler, [start("worker", *options) for _ in range(workers)])
        with distributed.Client(cluster.address, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=120)
        yield cluster
