"""A sweep's folder: one file for each cell.

The file is the cell's witness, an ordinary document, so it is replaced in one step and `verify`
takes it as it is. The rest of the record is a JSON object in its note.
"""

import json
import os
from contextlib import suppress
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from pavcheck.core.document import Document, verify
from pavcheck.core.errors import PavcheckError
from pavcheck.core.files import PathLike
from pavcheck.formats.decoding import read_source
from pavcheck.formats.native import parse_document, write_document
from pavcheck.parallel.store import Store
from pavcheck.search.sweep.cells import Cell, GainCell, PathCell
from pavcheck.search.sweep.records import Attempt, Record, merged

FORMAT = "pavcheck-sweep/1"
LATER_FORMAT = "pavcheck-sweep/2"  # only for a cell that needs one of its keys
_LATER_KEYS = {"thiele", "start"}
_KINDS: dict[str, type[Cell]] = {PathCell.kind: PathCell, GainCell.kind: GainCell}


class CellStore(Store[Cell, Record]):
    """Replays each witness that it reads or takes in, and never replaces a record by a worse one."""

    def name(self, task: Cell) -> str:
        return task.name

    def read(self, path: Path, task: Cell) -> Record:
        return _read(path)

    def write(self, path: Path, task: Cell, result: Record) -> None:
        write_document(replace(result.witness, note=_note(result)), path)

    def combine(self, old: Record, new: Record) -> Record:
        return merged(old, new)

    def save(self, task: Cell, result: Record) -> Record:
        if flaw := _flaw(result):
            raise AssertionError(f"pavcheck proposed a bad record for {task.name}: {flaw}")
        kept = super().save(task, replace(result, witness=replace(result.witness, note=None)))
        return replace(kept, deaths=result.deaths, died=result.died and not kept.optimal)


def record_path(folder: PathLike, cell: Cell) -> Path:
    return CellStore(folder).path(cell)


def load_record(folder: PathLike, cell: Cell) -> Record | None:
    """The cell's record, with its witness replayed, or None if it has none yet."""
    return CellStore(folder).load(cell)


def load_records(folder: PathLike) -> list[Record]:
    """All records, each with its witness replayed, by kind and then by parameters."""
    if not os.path.isdir(folder):
        raise PavcheckError(f"{folder}: no such folder")
    records = [_read(path) for kind in _KINDS for path in Path(folder).glob(f"{kind}-[mk][0-9]*.json")]
    return sorted(records, key=_position)


def save_record(folder: PathLike, record: Record) -> Record:
    """Combine the record with the stored one, and return what is stored then."""
    return CellStore(folder).save(record.cell, record)


def _position(record: Record) -> list[Any]:
    values = asdict(record.cell).values()
    return [record.cell.kind, *(float("inf") if value is None else value for value in values)]


def _cell_data(cell: Cell) -> dict[str, Any]:
    unused = {f.name for f in fields(cell) if f.name in _LATER_KEYS and getattr(cell, f.name) == f.default}
    return {key: value for key, value in asdict(cell).items() if key not in unused}


def _format(cell_data: object) -> str:
    return LATER_FORMAT if isinstance(cell_data, dict) and _LATER_KEYS & cell_data.keys() else FORMAT


def _note(record: Record) -> str:
    cell = _cell_data(record.cell)
    data = {
        "format": _format(cell),
        "kind": record.cell.kind,
        "cell": cell,
        "optimal": record.optimal,
        "upper_bound": record.upper_bound,
        "method": record.method,
        "attempts": record.attempts,
    }
    return json.dumps(data, separators=(",", ":"))


def _read(path: Path) -> Record:
    try:
        document = parse_document(read_source(path))
        record = _from_note(document, path)
        if record.cell.name != path.stem:
            raise PavcheckError(f"{path}: holds the record of {record.cell.name}")
        if flaw := _flaw(record):
            raise PavcheckError(f"{path}: {flaw}")
    except PavcheckError as error:
        raise PavcheckError(f"{error}; move the file away to have its cell searched again") from None
    return record


def _from_note(document: Document, path: Path) -> Record:
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        match json.loads(document.note or ""):
            case {"format": str(version), **rest} if version != _format(rest.get("cell")):
                raise PavcheckError(
                    f"{path}: is in the format {version}, and this pavcheck reads {FORMAT}, "
                    f"or {LATER_FORMAT} for a cell with its own weights or start"
                )
            case {
                "format": _,
                "kind": kind,
                "cell": {"k": int(), "n": int() | None} as cell,
                "optimal": bool(optimal),
                "upper_bound": int() | None as bound,
                "method": str(method),
                "attempts": list(attempts),
            } if all(isinstance(cell.get(key, ""), str) for key in ("epsilon", *_LATER_KEYS)):
                made = tuple(Attempt(str(engine), int(seed), float(time)) for engine, seed, time in attempts)
                return Record(
                    _KINDS[kind](**cell), replace(document, note=None), optimal, method, bound, made
                )
    raise PavcheckError(f"{path}: its note is not a {FORMAT} record")


def _flaw(record: Record) -> str | None:
    if not record.cell.admits(record.witness):
        return "the witness does not fit its cell"
    bound = record.upper_bound
    if isinstance(record.cell, PathCell) and (
        bound is None or bound < record.length or (record.optimal and bound != record.length)
    ):
        return "the upper bound does not fit the witness"
    return verify(record.witness, limit=False).reason
