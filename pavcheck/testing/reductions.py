"""The ways in which a document can be made smaller."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from math import gcd, lcm

from pavcheck.core.document import Document, verify
from pavcheck.core.election import bits, from_masks, mask_ballots
from pavcheck.core.errors import PavcheckError
from pavcheck.core.exact import Exact
from pavcheck.core.pav import with_gains

MAX_PAIRED = 24  # two ballots or candidates are changed at once only when there are no more than this
FINEST_CUT = 8  # a cut takes at least 2^-8 of a count, so that a count of 10^30 cannot creep down for ever


@dataclass(frozen=True)
class Change:
    """Ballots are named by position. `swaps` is the part of the path to keep."""

    voters: Mapping[int, Exact] = field(default_factory=dict)
    approves: Mapping[int, int] = field(default_factory=dict)
    dropped: tuple[int, ...] = ()
    fewer_seats: bool = False
    swaps: range | None = None


def applied(document: Document, change: Change) -> Document | None:
    """The smaller document, or None if it is no election or its rule no longer takes its path.

    What the document showed may no longer be true, and is dropped.
    """
    old = document.election
    names = [name for position, name in enumerate(old.candidates) if position not in change.dropped]
    ballots = [
        (_without(change.approves.get(row, mask), change.dropped), change.voters.get(row, n))
        for row, (mask, n) in enumerate(mask_ballots(old))
    ]
    ballots = [(mask, n) for mask, n in ballots if n]
    if not ballots and old.voters:
        return None
    k, start = old.k, document.start
    kept = range(len(document.swaps)) if change.swaps is None else change.swaps
    pairs = [(swap.remove, swap.add) for swap in document.swaps]
    if start is not None:
        members = set(start)
        for pair in pairs[: kept.start]:
            members ^= set(pair)
        start = tuple(name for name in names if name in members)
        k = len(start)
    elif k is not None:
        k = min(k - change.fewer_seats, len(names))
    try:
        election = from_masks(names, ballots, k, old.thiele)
        swaps = tuple(with_gains(election, start or (), pairs[kept.start : kept.stop]))
    except PavcheckError:
        return None
    smaller = replace(document, election=election, start=start, swaps=swaps, shows=())
    return smaller if smaller.rule is None or verify(smaller, limit=False) else None


def _without(mask: int, dropped: tuple[int, ...]) -> int:
    for position in sorted(dropped, reverse=True):
        mask = mask >> (position + 1) << position | mask & ((1 << position) - 1)
    return mask


def _runs(count: int) -> Iterator[range]:
    """Halves, then quarters, down to single positions; the last first."""
    size = count
    while size > 1:
        size = (size + 1) // 2
        yield from (range(max(stop - size, 0), stop) for stop in range(count, 0, -size))


def _counts(document: Document) -> list[Exact]:
    return [n for _, n in mask_ballots(document.election)]


def _cuts(count: Exact) -> Iterator[Exact]:
    return (cut for cut in dict.fromkeys(count // 2**j for j in range(1, FINEST_CUT + 1)) if cut)


def _fewer_swaps(document: Document) -> Iterator[Change]:
    length = len(document.swaps)
    for cut in dict.fromkeys([length, *_cuts(length), 1] if length else []):
        yield Change(swaps=range(length - int(cut)))
        yield Change(swaps=range(int(cut), length))


def _fewer_ballots(document: Document) -> Iterator[Change]:
    return (Change(dict.fromkeys(rows, 0)) for rows in _runs(len(_counts(document))))


def _fewer_candidates(document: Document) -> Iterator[Change]:
    return (Change(dropped=tuple(run)) for run in _runs(len(document.election.candidates)))


def _fewer_seats(document: Document) -> Iterator[Change]:
    """With a committee, k falls when a member is dropped."""
    if document.start is None and document.election.k is not None:
        yield Change(fewer_seats=True)
        yield from (Change(dropped=(c,), fewer_seats=True) for c in range(len(document.election.candidates)))


def _rescaled(document: Document) -> Iterator[Change]:
    """Whole numbers in place of weights, then the same proportions in smaller numbers."""
    counts = _counts(document)
    unit, common = lcm(*(n.denominator for n in counts)), gcd(*(n.numerator for n in counts))
    if unit > 1 or common > 1:
        yield Change({row: n * unit // common for row, n in enumerate(counts)})
    if max(counts, default=0) > 1:
        yield Change({row: -(-n // 2) for row, n in enumerate(counts)})


def _fewer_voters(document: Document) -> Iterator[Change]:
    for row, n in enumerate(_counts(document)):
        if n > 1:
            yield from (Change({row: fewer}) for fewer in dict.fromkeys([1, *(n - cut for cut in _cuts(n))]))


def _fewer_in_pairs(document: Document) -> Iterator[Change]:
    """Often one side of a close contest can lose a voter only if the other side does too."""
    counts, candidates = _counts(document), range(len(document.election.candidates))
    if len(counts) <= MAX_PAIRED:
        for (row, n), (other, its) in combinations(enumerate(counts), 2):
            for cut in dict.fromkeys([min(n, its), *_cuts(min(n, its))]):
                yield Change({row: n - cut, other: its - cut})
    if len(candidates) <= MAX_PAIRED:
        yield from (Change(dropped=pair) for pair in combinations(candidates, 2))
        for row, candidate in product(range(min(len(counts), MAX_PAIRED)), candidates):
            yield Change({row: 0}, dropped=(candidate,))


def _fewer_approvals(document: Document) -> Iterator[Change]:
    for row, (mask, _) in enumerate(mask_ballots(document.election)):
        yield from (Change(approves={row: mask ^ 1 << position}) for position in bits(mask))


PASSES: tuple[Callable[[Document], Iterator[Change]], ...] = (
    _fewer_swaps,
    _fewer_ballots,
    _fewer_candidates,
    _fewer_seats,
    _rescaled,
    _fewer_voters,
    _fewer_approvals,
    _fewer_in_pairs,
)
