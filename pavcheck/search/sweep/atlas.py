"""The stored cells of sweeps, each tightened by what the others imply."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf

from pavcheck.core.errors import PavcheckError
from pavcheck.search.path.problem import ANY_START
from pavcheck.search.sweep.cells import GainCell, PathCell
from pavcheck.search.sweep.records import Record


@dataclass(frozen=True)
class Entry:
    """The longest path of `cell` has `length` to `upper_bound` steps. `source` holds the witness."""

    cell: PathCell
    length: int
    upper_bound: int
    source: PathCell

    @property
    def proved(self) -> bool:
        return self.length == self.upper_bound


@dataclass(frozen=True)
class Atlas:
    paths: dict[PathCell, Entry]
    gains: dict[GainCell, Record]


def build_atlas(records: Iterable[Record]) -> Atlas:
    gains = {}
    groups: dict[tuple[int, int, str, str], dict[PathCell, Record]] = defaultdict(dict)
    for record in records:
        if isinstance(cell := record.cell, GainCell):
            gains[cell] = record
        else:
            groups[cell.m, cell.k, cell.epsilon, cell.thiele][cell] = record
    return Atlas({cell: _entry(cell, group) for group in groups.values() for cell in group}, gains)


def voter_order(n: int | None) -> float:
    return inf if n is None else n


def _within(inner: PathCell, outer: PathCell) -> bool:
    """Whether every path of the one cell is a path of the other."""
    freer = outer.rule in (inner.rule, "adversarial") or (inner.rule, outer.rule) == ("best", "best-any")
    return freer and outer.start in (inner.start, ANY_START) and voter_order(inner.n) <= voter_order(outer.n)


def _entry(cell: PathCell, group: dict[PathCell, Record]) -> Entry:
    source = max((c for c in group if _within(c, cell)), key=lambda c: (group[c].length, c == cell))
    bound = min(b for c in group if _within(cell, c) and (b := group[c].upper_bound) is not None)
    if group[source].length > bound:
        raise PavcheckError(f"the witness of {source.name} contradicts a stored bound on {cell.name}")
    return Entry(cell, group[source].length, bound, source)
