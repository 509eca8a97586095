"""Search many cells, and store each as it finishes."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from pavcheck.core.errors import Interrupted, PavcheckError, require_choice, require_int
from pavcheck.core.files import PathLike
from pavcheck.core.progress import Progress, silent
from pavcheck.parallel.deadline import require_seconds
from pavcheck.parallel.store import run_stored
from pavcheck.search.gain import search as gain
from pavcheck.search.gain.problem import gain_problem
from pavcheck.search.path import search as path
from pavcheck.search.path.problem import checked_problem
from pavcheck.search.sweep.cells import Cell, PathCell
from pavcheck.search.sweep.records import Attempt, Record
from pavcheck.search.sweep.store import CellStore


@dataclass(frozen=True)
class Sweep:
    """`records` are in the order of the cells. `reused` cells needed no search."""

    records: tuple[Record, ...]
    searched: int
    reused: int


def sweep(
    cells: Iterable[Cell],
    folder: PathLike,
    *,
    engine: str = "auto",
    time: float = 60,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Sweep:
    """Give each cell `time` seconds, unless it is proved or has had as long with this engine and seed."""
    attempt = Attempt(engine, require_int("seed", seed, 0), require_seconds(time))
    records: dict[Cell, Record | None] = dict.fromkeys(cells)
    for cell in records:
        _require_searchable(cell, engine)
    store, searched, reused = CellStore(folder), 0, 0

    def settled(stored: Record) -> bool:
        records[stored.cell] = stored
        return stored.answers(attempt)

    def result() -> Sweep:
        return Sweep(tuple(filter(None, records.values())), searched, reused)

    where: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "progress": progress}
    tasks = run_stored(partial(_search, attempt), records, store, settled=settled, label="cells", **where)
    try:
        with closing(tasks):
            for cell, record, stored in tasks:
                records[cell] = record
                reused += stored
                searched += not stored
    except KeyboardInterrupt as stop:
        for cell, found in stop.partial if isinstance(stop, Interrupted) else ():
            records[cell] = store.save(cell, found)
            searched += bool(found.attempts)
        raise Interrupted(result()) from None
    return result()


def _require_searchable(cell: Cell, engine: str) -> None:
    try:
        if isinstance(cell, PathCell):
            path.require_engine(checked_problem(cell.m, cell.k, cell.n, cell.rule, cell.epsilon), engine)
        else:
            require_choice("engine", engine, gain.ENGINES)
            gain_problem(cell.k, cell.n)
    except PavcheckError as error:
        raise PavcheckError(f"{cell.name}: {error}") from None


def _search(attempt: Attempt, cell: Cell) -> Record:
    shared: dict[str, Any] = {"engine": attempt.engine, "time": attempt.time}
    found: Any
    try:
        if isinstance(cell, PathCell):
            shared |= {"rule": cell.rule, "epsilon": cell.epsilon, "seed": attempt.seed}
            found = path.search_path(cell.m, cell.k, cell.n, **shared)
        else:
            found = gain.search_gain(cell.k, cell.n, **shared)
    except Interrupted as stop:  # with no attempt on record, the cell is searched again next time
        raise Interrupted(_record(cell, stop.partial, ())) from None
    return _record(cell, found, (attempt,))


def _record(cell: Cell, found: Any, attempts: tuple[Attempt, ...]) -> Record:
    bound = found.upper_bound if isinstance(cell, PathCell) else None
    return Record(cell, found.witness, found.optimal, found.method, bound, attempts)
