"""Ctrl-C that is never lost.

Python drops an exception that is raised in a finaliser, or in a callback from C. The compiler runs thousands
of both, and so does an import.
"""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_AGAIN_SECONDS = 0.01


@contextmanager
def interrupts_held() -> Iterator[Callable[[], None]]:
    """Keep Ctrl-C from its handler until the block ends, or calls the function that it is given."""
    handler, thread = signal.getsignal(signal.SIGINT), threading.current_thread()
    if not callable(handler) or thread is not threading.main_thread():
        yield lambda: None
        return
    held: list[tuple[int, Any]] = []

    def deliver() -> None:
        while held and threading.current_thread() is thread:
            handler(*held.pop())

    signal.signal(signal.SIGINT, lambda *press: held.append(press))  # type: ignore[arg-type]
    try:
        yield deliver
    finally:
        signal.signal(signal.SIGINT, handler)
        deliver()


@contextmanager
def dropped_interrupts_repeated() -> Iterator[None]:
    """Press Ctrl-C again whenever Python drops it. The hook is global, so this is for a whole program."""
    previous = sys.unraisablehook

    def hook(dropped: Any) -> None:
        if issubclass(dropped.exc_type, KeyboardInterrupt):
            # Later, since at once it would be raised in this hook, and dropped again.
            _thread.start_new_thread(_press_again, ())
        else:
            previous(dropped)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = previous


def _press_again() -> None:
    threading.Event().wait(_AGAIN_SECONDS)
    _thread.interrupt_main()
