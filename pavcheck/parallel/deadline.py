"""Run a search in a worker process, under a hard deadline.

Solvers overrun their own timeouts, and compiled loops ignore Ctrl-C; a process can always be killed. The
worker is a fresh interpreter and not a `multiprocessing` child, so it needs no `__main__` guard, and it can
be started from a notebook, a thread, or a daemonic worker of a pool.
"""

import ctypes
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import IO, Any, Generic, TypeVar

from pavcheck.core.errors import PavcheckError

T = TypeVar("T")

_TICK = 0.1
_LONGEST = 10**8  # seconds; what timers accept, and as good as no deadline
_PR_SET_PDEATHSIG = 1
# -P keeps the current folder from shadowing a module before the parent's search path is in place.
_BOOT = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from pavcheck.parallel.deadline import _serve; _serve()"
)


@dataclass(frozen=True)
class Ending(Generic[T]):
    """`last` is the last value yielded, if any. `finished` says that the search ran to its end."""

    last: T | None
    finished: bool
    interrupted: bool


def require_seconds(seconds: Any) -> float:
    """Check a time limit."""
    if isinstance(seconds, bool) or not isinstance(seconds, int | float | Fraction) or not seconds > 0:
        raise PavcheckError(f"the time must be a positive number of seconds, not {seconds!r}")
    return float(min(seconds, _LONGEST))


def run_until(
    seconds: float, search: Callable[[], Iterable[T]], watch: Callable[[T | None], None] = lambda last: None
) -> Ending[T]:
    """Iterate over `search()` in a worker process, until it ends, `seconds` pass, or Ctrl-C is pressed.

    `search` must pickle: a function of an importable module, or a `functools.partial` of one. Its errors are
    raised here. `watch` is called with the last value after each new one, and ten times a second.
    """
    seconds = require_seconds(seconds)
    deadline = time.monotonic() + seconds
    job = pickle.dumps(sys.path) + pickle.dumps(seconds) + pickle.dumps(search)
    messages: queue.Queue[tuple[str, Any]] = queue.Queue()
    last: T | None = None
    kind, interrupted = "value", False
    # In a session of its own, the worker does not see the terminal's Ctrl-C.
    worker = subprocess.Popen(
        [sys.executable, "-P", "-c", _BOOT],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    )
    relay = threading.Thread(target=_relay, args=(job, worker.stdin, worker.stdout, messages), daemon=True)
    try:
        relay.start()
        while kind == "value" and (left := deadline - time.monotonic()) > 0:
            with suppress(queue.Empty):
                kind, content = messages.get(timeout=min(left, _TICK))
                if kind == "error":
                    raise content
                if kind == "value":
                    last = content
            watch(last)
    except KeyboardInterrupt:
        interrupted = True
    finally:
        worker.kill()
        status = worker.wait()
    relay.join(1)
    if kind == "lost":
        warnings.warn(f"the search's process died (status {status}); out of memory?", stacklevel=2)
    while kind == "value" and not messages.empty():  # sent in time, but not yet read
        kind, content = messages.get()
        if kind == "value":
            last = content
    return Ending(last, kind == "done", interrupted)


def _relay(job: bytes, source: IO[bytes], results: IO[bytes], messages: queue.Queue[tuple[str, Any]]) -> None:
    with suppress(OSError, EOFError, pickle.UnpicklingError), source, results:
        source.write(job)
        source.flush()
        while True:
            messages.put(pickle.load(results))
    messages.put(("lost", None))


def _serve() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must not mix with the results

    def send(kind: str, content: object) -> None:
        message = pickle.dumps((kind, content))
        try:
            results.write(message)
            results.flush()
        except OSError:
            os._exit(1)

    try:
        seconds = pickle.load(sys.stdin.buffer)
        search = pickle.load(sys.stdin.buffer)
        _die_with_parent(seconds)
        for value in search():
            send("value", value)
        send("done", None)
    except PavcheckError as error:
        send("error", error)
    except Exception:
        send("error", RuntimeError(f"the search failed in its worker process:\n{traceback.format_exc()}"))
    os._exit(0)


def _die_with_parent(seconds: float) -> None:
    """Leave no orphan. A thread would do, but it cannot run while compiled code holds the interpreter."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(seconds) + 5)

    def wait_for_the_pipe_to_close() -> None:
        os.read(0, 1)
        os._exit(1)

    # This also covers a parent that died before the first of these was in place.
    threading.Thread(target=wait_for_the_pipe_to_close, daemon=True).start()
