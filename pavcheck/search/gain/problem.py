"""The search for the smallest gain, as a question about whole numbers.

A swap gains the sum of w_i/i over i <= k, where w_i is the net number of voters who win an i-th member.
It takes sum |w_i| voters. We count gains in units of 1/L, with L = lcm(1..k), and look for the smallest
positive one, and then for the fewest voters.
"""

from bisect import insort
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import NamedTuple

from pavcheck.core.errors import PavcheckError, require_int
from pavcheck.core.exact import lcm_upto
from pavcheck.families.weights import harmonic_coefficients

MAX_K = 1000


class Sum(NamedTuple):
    """The sum of w_i/i, which is `units`/L."""

    units: int
    voters: int
    coefficients: dict[int, int]


class Finding(NamedTuple):
    """`optimal` says that `method` has ruled out anything better."""

    best: Sum
    optimal: bool
    method: str


@dataclass(frozen=True)
class GainProblem:
    k: int
    n: int | None
    cap: int | None
    signs: bool

    @cached_property
    def bounds(self) -> dict[int, int]:
        """Bounds on each |w_i| within which an optimal sum lies.

        If a prime p divides i, then p voters at i are worth one at i/p. Trading them takes no more voters
        once |w_i| > p/2, so from i = k downwards any sum can be brought to |w_i| <= p/2. As the best sum is
        at most 1, that bounds w_1 too. The trade could break a cap, unless the cap is above all these bounds.
        """
        free = {i: min(prime_powers_of(i)) // 2 for i in range(2, self.k + 1)}
        free[1] = 1 + ceil(sum(Fraction(bound, i) for i, bound in free.items()))
        if self.n is not None:
            free = {i: min(bound, self.n) for i, bound in free.items()}
        cap = 1 if self.signs else self.cap
        if cap is None or (cap >= max(free.values()) and not self.signs):
            return free
        return dict.fromkeys(free, cap)

    @property
    def most_voters(self) -> int:
        enough = sum(self.bounds.values())
        return enough if self.n is None else min(self.n, enough)

    def choices(self, i: int) -> list[int]:
        return [-1, 1] if self.signs else list(range(-self.bounds[i], self.bounds[i] + 1))

    def summed(self, coefficients: Mapping[int, int]) -> Sum:
        used = {i: w for i, w in sorted(coefficients.items()) if w}
        units = sum(w * (lcm_upto(self.k) // i) for i, w in used.items())
        return Sum(units, sum(map(abs, used.values())), used)

    def allows(self, found: Sum) -> bool:
        sizes = [abs(found.coefficients.get(i, 0)) for i in range(1, self.k + 1)]
        return (
            found.units > 0
            and (self.n is None or found.voters <= self.n)
            and (self.cap is None or max(sizes) <= self.cap)
            and (not self.signs or set(sizes) == {1})
        )

    def first_guess(self) -> Sum:
        """A greedy answer, so that even the shortest deadline has a witness."""
        if not self.signs:
            finest = self.summed(harmonic_coefficients(1, self.k))
            return finest if self.allows(finest) else self.summed({self.k: 1})
        # Karmarkar and Karp's differencing: replace the two largest sums by their difference. The last is
        # never 0, since only one term has the largest power of two in its denominator.
        sums = [(lcm_upto(self.k) // i, [i]) for i in range(self.k, 0, -1)]
        while len(sums) > 1:
            (larger, added), (smaller, subtracted) = sums.pop(), sums.pop()
            insort(sums, (larger - smaller, added + [-i for i in subtracted]))
        return self.summed({abs(i): 1 if i > 0 else -1 for i in sums[0][1]})


def gain_problem(k: int, n: int | None = None, cap: int | None = None, signs: bool = False) -> GainProblem:
    """Check the parameters."""
    k = require_int("k", k, 1)
    if k > MAX_K:
        raise PavcheckError(
            f"k = {k:,} is past the search's limit of {MAX_K:,}; "
            "`pavcheck build gain` gives a gain of 1/lcm(1..k) with few voters, though not the fewest"
        )
    if signs and (n is not None or cap is not None):
        raise PavcheckError(
            "with signs, every coefficient is +1 or -1 and there are k voters: drop n and cap"
        )
    n = None if n is None else require_int("the number of voters n", n, 1)
    return GainProblem(k, n, None if cap is None else require_int("cap", cap, 1), bool(signs))


def prime_powers_of(number: int) -> dict[int, int]:
    """
    >>> prime_powers_of(360)
    {2: 8, 3: 9, 5: 5}
    """
    powers: dict[int, int] = {}
    prime = 2
    while number > 1:
        if number % prime:
            prime += 1
        else:
            powers[prime] = powers.get(prime, 1) * prime
            number //= prime
    return powers
