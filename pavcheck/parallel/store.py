"""The one resumable store: a folder with a file for each finished task.

Sweeps, experiments and the shards of an enumeration differ only in what such a file holds.
"""

import hashlib
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from pavcheck.core.errors import Interrupted, PavcheckError
from pavcheck.core.files import PathLike, require_writable, write_text
from pavcheck.core.progress import Progress, silent
from pavcheck.parallel.tasks import run_tasks

Task = TypeVar("Task")
Result = TypeVar("Result")


class Store(ABC, Generic[Task, Result]):
    """A subclass says what a task's file is called, and how it is read and written."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder)

    @abstractmethod
    def name(self, task: Task) -> str:
        """The file's name, without its suffix. Different tasks have different names."""

    @abstractmethod
    def read(self, path: Path, task: Task) -> Result | None:
        """None has the task run again."""

    @abstractmethod
    def write(self, path: Path, task: Task, result: Result) -> None:
        """Must replace the file in one step."""

    def combine(self, old: Result, new: Result) -> Result:
        """What to keep of two results of one task."""
        return new

    def path(self, task: Task) -> Path:
        return self.folder / f"{self.name(task)}.json"

    def load(self, task: Task) -> Result | None:
        path = self.path(task)
        return self.read(path, task) if os.path.exists(path) else None

    def save(self, task: Task, result: Result) -> Result:
        """Combine the result with the stored one, and return what is stored then."""
        with _locked(self.folder):
            old = self.load(task)
            kept = result if old is None else self.combine(old, result)
            if kept != old:
                self.write(self.path(task), task, kept)
        return kept


class JsonStore(Store[Task, Any]):
    """Results that are JSON data, each filed with its task's identity and a checksum.

    `identity(task)` is JSON data that holds everything on which the result depends. A file that is cut,
    altered or another task's counts as absent, so its task is run again. `keys` are what the file calls the
    identity and the result.
    """

    def __init__(
        self,
        folder: PathLike,
        format: str,
        identity: Callable[[Task], object],
        keys: tuple[str, str] = ("task", "result"),
    ) -> None:
        super().__init__(folder)
        self.format, self.identity, self.keys = format, identity, keys

    def name(self, task: Task) -> str:
        return digest(self.identity(task))

    def read(self, path: Path, task: Task) -> Any:
        try:
            data = json.loads(path.read_bytes())
            stated, checksum, identity, result = (data.get(key) for key in ("format", "checksum", *self.keys))
            found = stated, digest(identity), digest(result)
        except (OSError, ValueError, AttributeError, RecursionError):
            return None
        if stated != self.format and str(stated).startswith(f"{self.format.partition('/')[0]}/"):
            raise PavcheckError(f"{path}: written by a newer pavcheck; upgrade, or choose another folder")
        return result if found == (self.format, self.name(task), checksum) else None

    def write(self, path: Path, task: Task, result: Any) -> None:
        if not os.listdir(self.folder):  # a folder of the user's own stays in version control
            write_text(self.folder / ".gitignore", "*\n")
        data = {
            "format": self.format,
            self.keys[0]: self.identity(task),
            "checksum": digest(result),
            self.keys[1]: result,
        }
        write_text(path, json.dumps(data, separators=(",", ":")) + "\n")


class Finished(NamedTuple, Generic[Task, Result]):
    task: Task
    result: Result
    reused: bool


def run_stored(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    store: Store[Task, Result] | None,
    *,
    settled: Callable[[Result], bool] = lambda stored: True,
    workers: int | None = None,
    scheduler: str | None = None,
    label: str = "tasks",
    progress: Progress = silent,
) -> Generator[Finished[Task, Result], None, None]:
    """As `run_tasks`, but a task with a `settled` result in the store is not run, and each other is stored.

    Stored results come first. If the loop ends without an error, every task has been yielded exactly once.
    The partial results that an `Interrupted` holds are not stored. With no store, all tasks are run.
    """
    tasks, waiting = list(tasks), []
    for done, task in enumerate(tasks):
        stored = None
        if store is not None:
            progress(f"stored {label} checked", done, len(tasks))
            stored = store.load(task)
        if stored is not None and settled(stored):
            yield Finished(task, stored, True)
        else:
            waiting.append(task)
    if store is not None and waiting:
        require_writable(store.path(waiting[0]))

    def report(doing: str, done: int, total: int | None) -> None:
        progress(doing, done + len(tasks) - len(waiting), len(tasks))

    running = run_tasks(function, waiting, workers=workers, scheduler=scheduler, label=label, progress=report)
    with closing(running):
        for task, result in running:
            try:
                kept = result if store is None else store.save(task, result)
            except KeyboardInterrupt:
                raise Interrupted([(task, result)]) from None
            yield Finished(task, kept, False)


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keep two processes from merging into one file at once, wherever the system can lock a folder."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PavcheckError(f"{folder}: cannot write: {error.strerror}") from error
    handle = None
    with suppress(ImportError, OSError):
        import fcntl

        handle = os.open(folder, os.O_RDONLY)
        fcntl.flock(handle, fcntl.LOCK_EX)
    try:
        yield
    finally:
        if handle is not None:
            os.close(handle)
