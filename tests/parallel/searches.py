"""Small searches for the tests of the deadline. A worker process imports them by name."""

import ctypes
import os
import time

from pavcheck import PavcheckError


def count(to):
    print("noise on standard output")
    yield from range(1, to + 1)


def hang():
    """Yield the worker's process id, then block without letting any other thread run."""
    yield os.getpid()
    time.sleep(0.1)
    ctypes.PyDLL(None).sleep(600)


def refuse():
    yield 1
    raise PavcheckError("too large")


def fail():
    yield 1 // 0


def crash():
    yield 1
    os._exit(9)


def exhaust_memory():
    yield 1
    raise MemoryError


def die_once(marker, first, second, linger=0):
    if not marker.exists():
        marker.touch()
        yield first
        os._exit(9)
    yield second
    marker.with_suffix(".again").touch()
    time.sleep(linger)


def standard_input():
    yield os.read(0, 1)
