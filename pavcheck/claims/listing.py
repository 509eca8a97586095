"""Every election of a space, in order: whole, or in parts for workers."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations_with_replacement, islice
from math import comb, factorial
from typing import NamedTuple

from pavcheck.claims.space import Space, candidate_names
from pavcheck.core.election import Election, from_profiles
from pavcheck.core.errors import PavcheckError

MAX_ELECTIONS = 100_000_000
MAX_CANDIDATES = 16
MAX_VOTERS = 1000
_ESTIMATED_CANDIDATES = 8  # up to this m, the limit takes relabelling to save a factor of m!
_BEGINNINGS_IN_A_PART = 64  # so many that parts come out about equal
_BATCH = 4096

Profile = tuple[int, ...]  # the mask of each voter
# Of the beginnings of `depth` ballots, every `count`-th from `index` on: (index, count, depth).
Part = tuple[int, int, int]
WHOLE = (0, 1, 0)


class Block(NamedTuple):
    """The elections of one size."""

    n: int
    m: int
    k: int
    thiele: str
    up_to_relabelling: bool

    def size(self) -> int:
        if self.up_to_relabelling and self.m > 1:
            from pavcheck.search import orbits

            return orbits.election_count(self.m, self.n)
        return _labelled(self.m, self.n)

    def blank(self) -> Election:
        return Election(candidate_names(self.m), k=self.k, thiele=self.thiele)

    def elections(self, part: Part = WHOLE) -> Iterator[Election]:
        """In rising order of `place`."""
        return from_profiles(self.blank(), self.n, chain.from_iterable(self._runs(part)))

    def parts(self, count: int) -> list[Part]:
        """At most `count` parts that hold each election once. They interleave."""
        if count == 1:
            return [WHOLE]
        if self.up_to_relabelling and self.m > 1:
            from pavcheck.search import orbits

            return list(orbits.parts(self.m, self.n, count))
        enough = (d for d in range(self.n) if _labelled(self.m, d) >= _BEGINNINGS_IN_A_PART * count)
        depth = next(enough, self.n)
        return [(index, count, depth) for index in range(count)]

    def _runs(self, part: Part) -> Iterator[Iterator[Profile]]:
        if self.up_to_relabelling and self.m > 1:
            from pavcheck.search import orbits

            for batch in orbits.elections(self.m, self.n, _BATCH, orbits.Part(*part)):
                yield map(tuple, batch.tolist())
            return
        (index, count, depth), ballots = part, _ballots(self.m)
        for first in islice(combinations_with_replacement(ballots, depth), index, None, count):
            if depth == self.n:
                yield iter([first])
            else:
                later = ballots[ballots.index(first[-1]) :] if first else ballots
                yield map(first.__add__, combinations_with_replacement(later, self.n - depth))


def place(profile: Profile) -> list[tuple[int, int]]:
    """The key that orders the profiles of a block."""
    return [(mask.bit_count(), mask) for mask in profile]


@cache
def _ballots(m: int) -> tuple[int, ...]:
    """Short ballots come first, so that the first counterexample is a plain one."""
    return tuple(sorted(range(2**m), key=int.bit_count))


def _labelled(m: int, n: int) -> int:
    return comb(2**m + n - 1, n)


def listed_blocks(space: Space, up_to_relabelling: bool, thiele: str) -> list[Block]:
    """By fewest voters, then candidates, then seats. Too large a space is refused."""
    if limit := _limit_passed(space, up_to_relabelling):
        relabelling_helps = not up_to_relabelling and not _limit_passed(space, True)
        hint = "pass up_to_relabelling=True if the claim allows it, " if relabelling_helps else ""
        raise PavcheckError(
            f"{limit}; {hint}lower a bound, sample with pavcheck.testing.elections, "
            "or prove the claim for every electorate with pavcheck.proving"
        )
    return _blocks(space, up_to_relabelling, thiele)


def _blocks(space: Space, up_to_relabelling: bool, thiele: str = "") -> list[Block]:
    sizes = ((n, m, k) for n in space.voters for m in space.candidates for k in space.seats_for(m))
    return [Block(*size, thiele, up_to_relabelling) for size in sizes]


def _limit_passed(space: Space, up_to_relabelling: bool) -> str | None:
    n, m = space.voters[-1], space.candidates[-1]
    if n > MAX_VOTERS:
        return f"max_voters of an exhaustive search must be from 0 to {MAX_VOTERS}, not {n}"
    if m > MAX_CANDIDATES:
        return f"max_candidates of an exhaustive search must be from 1 to {MAX_CANDIDATES}, not {m}"
    count = sum(_labelled(c, v) * len(space.seats_for(c)) for v in space.voters for c in space.candidates)
    too_many = count > MAX_ELECTIONS * (factorial(m) if up_to_relabelling else 1)
    if up_to_relabelling and m > _ESTIMATED_CANDIDATES and not too_many:
        too_many = sum(block.size() for block in _blocks(space, True)) > MAX_ELECTIONS
    return f"the elections with {space} are past the limit of {MAX_ELECTIONS:,}" if too_many else None
