"""A pool of local worker processes, each with its own channel, so that a death costs one task."""

import _thread
import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

from pavcheck.core.errors import Interrupted, PavcheckError
from pavcheck.parallel.channel import Channel
from pavcheck.parallel.worker import Worker, end_this_worker, flush_output, unpickled

_INTERRUPT = b""  # no pickle is empty


class WorkerDied(PavcheckError):
    """The process that ran a task ended without an answer."""


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """Applies one function to tasks. Closing it ends its processes, whatever they are doing.

    One thread drives each process. Nothing waits on many handles at once, which is what limits the standard
    library's pool to 61 workers on Windows.
    """

    def __init__(self, function: Callable[[Any], Any], workers: int) -> None:
        self._function = pickle.dumps(function)
        self._jobs: SimpleQueue[tuple[Future[Any], bytes] | None] = SimpleQueue()
        self._workers: set[Worker] = set()
        self._lock = threading.Lock()
        self._stopped = False
        self._drivers = [threading.Thread(target=self._drive, daemon=True) for _ in range(workers)]
        for driver in self._drivers:
            driver.start()

    def submit(self, task: Any) -> "Future[Any]":
        future: Future[Any] = Future()
        self._jobs.put((future, pickle.dumps(task)))
        return future

    def interrupt(self) -> None:
        """Begin no further task, and pass Ctrl-C on to those that run."""
        for worker in self._stop():
            # A worker that is still loading may keep a sender waiting.
            threading.Thread(target=worker.channel.send, args=(_INTERRUPT,), daemon=True).start()

    def close(self) -> None:
        for worker in self._stop():
            worker.kill()
        for _ in self._drivers:
            self._jobs.put(None)
        for driver in self._drivers:
            driver.join(1)

    def _stop(self) -> list[Worker]:
        with self._lock:
            self._stopped = True
            return list(self._workers)

    def _drive(self) -> None:
        worker = None
        while (job := self._jobs.get()) and not self._stopped:
            future, task = job
            future.set_running_or_notify_cancel()
            try:
                worker = worker or self._start()
                worker.channel.send(task)
                if (answer := worker.channel.receive()) is None:
                    self._retire(worker)
                    worker = None
                    raise WorkerDied(
                        "worker processes keep dying, perhaps for lack of memory; try --workers 1"
                    )
                succeeded, outcome = unpickled(answer)
                (future.set_result if succeeded else future.set_exception)(outcome)
            except BaseException as error:
                future.set_exception(error)
        if worker is not None:
            self._retire(worker)

    def _start(self) -> Worker:
        with self._lock:
            if self._stopped:
                raise KeyboardInterrupt
            self._workers.add(worker := Worker(_serve))
        worker.begin(self._function)
        return worker

    def _retire(self, worker: Worker) -> None:
        worker.kill()
        worker.channel.close()
        with self._lock:
            self._workers.discard(worker)


def _serve(channel: Channel, pickled: bytes) -> None:
    inbox: SimpleQueue[bytes] = SimpleQueue()
    interrupted = threading.Event()

    def listen() -> None:
        while (message := channel.receive()) is not None:
            if message == _INTERRUPT:
                interrupted.set()
                _thread.interrupt_main()
            else:
                inbox.put(message)
        end_this_worker()

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=listen, daemon=True).start()
    function = None
    while True:
        task = inbox.get()
        try:
            try:  # Ctrl-C is heeded only while a task runs
                signal.signal(signal.SIGINT, signal.default_int_handler)
                if interrupted.is_set():
                    raise KeyboardInterrupt
                function = function or unpickled(pickled)
                result = function(unpickled(task))
            finally:
                signal.signal(signal.SIGINT, signal.SIG_IGN)
            answer = pickle.dumps((True, result))
        except MemoryError:
            return
        except BaseException as error:
            answer = _failure(error)
        flush_output()
        channel.send(answer)


def _failure(error: BaseException) -> bytes:
    """The error itself if it survives pickling, and else its text."""
    where = f"in a worker process:\n{''.join(traceback.format_exception(error))}"
    if isinstance(error, Interrupted):
        error.args = (error.partial,)  # an exception is pickled as its arguments
    elif not isinstance(error, PavcheckError):
        error.add_note(where)
    try:
        answer = pickle.dumps((False, error))
        pickle.loads(answer)
    except Exception:
        return pickle.dumps((False, RuntimeError(f"a task failed {where}")))
    return answer
