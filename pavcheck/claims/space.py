"""Spaces of small elections: their bounds, and every election within them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement, permutations
from math import comb, factorial
from string import ascii_lowercase

from pavcheck.core.election import Election, from_masks
from pavcheck.core.errors import PavcheckError, require_int

MAX_ELECTIONS = 100_000_000
MAX_CANDIDATES = 16
MAX_VOTERS = 1000
MAX_RELABELLED_CANDIDATES = 8  # every permutation of them is tabulated


def candidate_names(m: int) -> list[str]:
    """a, b, c, ... while the alphabet lasts."""
    return list(ascii_lowercase[:m]) if m <= len(ascii_lowercase) else [f"c{i + 1}" for i in range(m)]


@dataclass(frozen=True)
class Space:
    """Bounds on n, m and k, narrowed so that every m and every k in them occurs."""

    voters: range
    candidates: range
    seats: range

    @classmethod
    def between(
        cls, voters: tuple[int, int], candidates: tuple[int, int], seats: tuple[int, int | None]
    ) -> "Space":
        def checked(noun: str, low: int, high: int | None, floor: int) -> range:
            low = require_int(f"min_{noun}", low, floor)
            return range(low, require_int(f"max_{noun}", high, low) + 1)

        n, m = checked("voters", *voters, 0), checked("candidates", *candidates, 1)
        if require_int("min_seats", seats[0], 1) > m[-1]:
            raise PavcheckError(f"min_seats is {seats[0]}, but there are at most {m[-1]} candidates")
        k = checked("seats", seats[0], m[-1] if seats[1] is None else seats[1], 1)
        return cls(n, range(max(m[0], k[0]), m.stop), range(k[0], min(k.stop, m.stop)))

    def seats_for(self, m: int) -> range:
        return range(self.seats[0], min(self.seats[-1], m) + 1)

    def __str__(self) -> str:
        def span(letter: str, values: range) -> str:
            if values[0] == values[-1]:
                return f"{letter} = {values[0]}"
            return f"{'' if values[0] == 1 else f'{values[0]} <= '}{letter} <= {values[-1]}"

        seats = "any k" if self.seats == range(1, self.candidates.stop) else span("k", self.seats)
        return f"{span('m', self.candidates)}, {span('n', self.voters)} and {seats}"

    def size(self) -> int:
        return sum(
            comb(2**m + n - 1, n) * len(self.seats_for(m)) for n in self.voters for m in self.candidates
        )

    def elections(self, up_to_relabelling: bool, thiele: str) -> Iterator[Election]:
        self._require_small(up_to_relabelling)
        return (
            from_masks(candidate_names(m), ((ballots[rank], 1) for rank in profile), k, thiele)
            for n in self.voters
            for m in self.candidates
            for ballots in [_ballots(m)]
            for k in self.seats_for(m)
            for profile in (
                _least_profiles(m, n) if up_to_relabelling else combinations_with_replacement(range(2**m), n)
            )
        )

    def _require_small(self, up_to_relabelling: bool) -> None:
        m = self.candidates[-1]
        require_int("max_voters of an exhaustive search", self.voters[-1], 0, MAX_VOTERS)
        if up_to_relabelling:
            require_int("max_candidates with up_to_relabelling", m, 1, MAX_RELABELLED_CANDIDATES)
        require_int("max_candidates of an exhaustive search", m, 1, MAX_CANDIDATES)
        if self.size() > MAX_ELECTIONS * (factorial(m) if up_to_relabelling else 1):
            hint = "" if up_to_relabelling else ", pass up_to_relabelling=True if the claim allows it"
            raise PavcheckError(
                f"the elections with {self} are past the limit of {MAX_ELECTIONS:,}; "
                f"lower a bound{hint}, or sample with pavcheck.testing.elections"
            )


@cache
def _ballots(m: int) -> list[int]:
    """Short ballots come first, so that the first counterexample is a plain one."""
    return sorted(range(2**m), key=int.bit_count)


@cache
def _relabellings(m: int) -> list[bytes]:
    """What each permutation of the candidates does to a ballot, by position in `_ballots`."""
    rank = {mask: position for position, mask in enumerate(_ballots(m))}
    tables = []
    for order in permutations(range(m)):
        image = [0]
        for candidate in order:
            image += [mask | 1 << candidate for mask in image]
        tables.append(bytes(rank[image[mask]] for mask in _ballots(m)).ljust(256))
    return tables


def _least_profiles(m: int, n: int) -> Iterator[Sequence[int]]:
    """The sorted profiles that no relabelling makes smaller. Every prefix of one is one too."""
    tables = _relabellings(m)
    stack = [b""]
    while stack:
        profile = stack.pop()
        ranks = list(profile)
        if any(sorted(profile.translate(table)) < ranks for table in tables):
            continue
        if len(profile) == n:
            yield profile
        else:
            stack += [profile + bytes([rank]) for rank in reversed(range(max(ranks, default=0), 2**m))]
