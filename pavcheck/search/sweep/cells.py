"""The questions that a sweep asks. `n` is the most voters allowed, or None for any number."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import ClassVar

from pavcheck.core.document import Document
from pavcheck.core.errors import PavcheckError
from pavcheck.core.exact import Exact
from pavcheck.core.thiele import PAV, ThieleRule, thiele_text
from pavcheck.core.threshold import ANY_GAIN, Epsilon, epsilon_text
from pavcheck.engine.starts import start_committee
from pavcheck.search.path.problem import ANY_START

MAX_CELLS = 100_000
_MAX_SPELLED = 40
# Only what every file system and shell takes as it is.
_IN_A_NAME = str.maketrans({"/": "_", "*": "x", ",": "-", "^": None, ":": None})


@dataclass(frozen=True)
class PathCell:
    """How long can the rule run?"""

    kind: ClassVar[str] = "path"
    m: int
    k: int
    n: int | None
    rule: str
    epsilon: str = ANY_GAIN
    thiele: str = PAV
    start: str = ANY_START

    @property
    def name(self) -> str:
        settings = _setting("e", self.epsilon, ANY_GAIN) + _setting("t", self.thiele, PAV)
        start = _setting("from-", self.start, ANY_START)
        return f"path-m{self.m}-k{self.k}-n{_spelled(self.n)}-{self.rule}{settings}{start}"

    def admits(self, witness: Document) -> bool:
        asked = self.m, self.k, self.rule, self.epsilon, self.thiele
        given = (
            len(witness.election.candidates),
            witness.election.k,
            witness.rule,
            witness.epsilon or ANY_GAIN,
            witness.election.thiele,
        )
        return (
            asked == given
            and _has_voters(witness, self.n)
            and (self.start == ANY_START or witness.start == start_committee(witness.election, self.start))
        )

    def merit(self, witness: Document) -> tuple[Exact, ...]:
        """What the search maximises."""
        return (len(witness.swaps),)


@dataclass(frozen=True)
class GainCell:
    """How small can a gain be? With any number of voters: how few of them reach the smallest?"""

    kind: ClassVar[str] = "gain"
    k: int
    n: int | None
    thiele: str = PAV

    @property
    def name(self) -> str:
        return f"gain-k{self.k}-n{_spelled(self.n)}{_setting('t', self.thiele, PAV)}"

    def admits(self, witness: Document) -> bool:
        one_gain = len(witness.swaps) == 1 and witness.swaps[0].gain > 0
        asked, given = (self.k, self.thiele), (witness.election.k, witness.election.thiele)
        return one_gain and asked == given and _has_voters(witness, self.n)

    def merit(self, witness: Document) -> tuple[Exact, ...]:
        """What the search maximises."""
        return -witness.swaps[0].gain, -witness.election.voters if self.n is None else 0


Cell = PathCell | GainCell


def _spelled(n: int | None) -> str:
    return "any" if n is None else str(n)


def _setting(mark: str, text: str, default: str) -> str:
    """The part of a file's name for a setting: none for its default, and a digest for a long one."""
    if text == default:
        return ""
    if len(text) > _MAX_SPELLED:
        return f"-{mark}x{hashlib.sha256(text.encode()).hexdigest()[:32]}"
    return f"-{mark}{text.translate(_IN_A_NAME)}"


def _has_voters(witness: Document, n: int | None) -> bool:
    whole = all(ballot.voters.denominator == 1 for ballot in witness.election.ballots)
    return whole and (n is None or witness.election.voters <= n)


def path_cells(
    ms: Sequence[int],
    ks: Sequence[int],
    ns: Sequence[int | None],
    rules: Iterable[str],
    epsilon: Epsilon = ANY_GAIN,
    thiele: ThieleRule = PAV,
    start: str = ANY_START,
) -> list[PathCell]:
    """Every combination in which there is a swap to make, that is, with k < m."""
    rules, settings = list(rules), (epsilon_text(epsilon), thiele_text(thiele), start)
    _require_few(len(ms) * len(ks) * len(ns) * len(rules))
    cells = [PathCell(m, k, n, rule, *settings) for m, k, n, rule in product(ms, ks, ns, rules) if k < m]
    if not cells:
        raise PavcheckError("the sweep has no cells: some k must be less than some m")
    return cells


def gain_cells(ks: Sequence[int], ns: Sequence[int | None], thiele: ThieleRule = PAV) -> list[GainCell]:
    weights = thiele_text(thiele)
    _require_few(len(ks) * len(ns))
    return [GainCell(k, n, weights) for k, n in product(ks, ns)]


def _require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise PavcheckError(f"the ranges give {cells:,} cells, past the limit of {MAX_CELLS:,}; narrow them")
