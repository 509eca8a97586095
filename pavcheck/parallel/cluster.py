"""A Dask cluster as a pool."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from pavcheck.core.errors import PavcheckError
from pavcheck.core.progress import Progress
from pavcheck.parallel.local import WorkerDied

CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


class ClusterPool:
    """Applies one function to tasks."""

    def __init__(self, function: Callable[[Any], Any], client: Any) -> None:
        self._function, self._client = function, client
        self._executor = client.get_executor(pure=False)
        self._threads, self._recount = 0, 0.0

    def submit(self, task: Any) -> "Future[Any]":
        try:
            return self._executor.submit(self._function, task)
        except Exception:
            if self._client.status != "running":
                raise CancelledError from None
            raise

    def threads(self) -> int:
        """How many tasks can run at once. Workers join and leave, so it is counted anew now and then."""
        if not self._threads or time.monotonic() >= self._recount:
            self._recount = time.monotonic() + _RECOUNT_SECONDS
            try:
                self._threads = sum(self._client.nthreads().values())
            except (OSError, RuntimeError, AttributeError):  # the last, from a client that has closed
                raise CancelledError from None
        return self._threads


@contextmanager
def cluster_pool(function: Callable[[Any], Any], address: str, report: Progress) -> Iterator[ClusterPool]:
    """Leaving withdraws the tasks that have not begun. The cluster stays up."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise PavcheckError(
            "--scheduler needs Dask: install pavcheck with its extra, pavcheck[dask]"
        ) from None
    if not address.strip():  # Dask would start a cluster of its own
        raise PavcheckError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise PavcheckError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with _closed_quietly(client):
        try:
            pool = ClusterPool(function, client)
            while not pool.threads():
                report("waiting for a Dask worker", 0, None)
                time.sleep(0.2)
            yield pool
        except KilledWorker:
            raise WorkerDied("one task keeps killing Dask workers, perhaps for lack of memory") from None
        except CancelledError:
            raise PavcheckError(f"lost the Dask scheduler at {address}") from None


@contextmanager
def _closed_quietly(client: Any) -> Iterator[None]:
    """Dask logs a traceback for each result that is on its way when its client closes."""
    try:
        yield
    finally:
        before = logging.root.manager.disable
        logging.disable(logging.ERROR)
        try:
            client.close()
        finally:
            logging.disable(before)
