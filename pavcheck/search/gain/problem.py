"""The search for the smallest gain, as a question about whole numbers.

A swap gains the sum of w_i·w(i) over i <= k, where w_i is the net number of voters who win an i-th member,
and w(i) is its Thiele weight: 1/i for PAV. It takes sum |w_i| voters. We count gains in units of the least
that whole voters can give, 1/lcm(1..k) for PAV, and look for the smallest positive one, and then for the
fewest voters.
"""

from bisect import insort
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from pavcheck.core.errors import PavcheckError, require_int
from pavcheck.core.thiele import NAMED, PAV, ThieleRule, scaled_weights, thiele_text, weight
from pavcheck.families.weights import MAX_PRECISION, harmonic_coefficients

MAX_K = 1000
MAX_DIGITS = 10_000  # of the weights' common denominator
_SMALL = 10**4  # denominators below this are factorised


class Sum(NamedTuple):
    """The sum of w_i·w(i), in units."""

    units: int
    voters: int
    coefficients: dict[int, int]


class Finding(NamedTuple):
    """`optimal` says that `method` has ruled out anything better."""

    best: Sum
    optimal: bool
    method: str


class Stage(NamedTuple):
    """The choice of w_i. The terms after it are multiples of `modulus`, which is 0 if there are none."""

    i: int
    modulus: int


@dataclass(frozen=True)
class GainProblem:
    k: int
    n: int | None
    cap: int | None
    signs: bool
    thiele: str = PAV

    @cached_property
    def unit(self) -> Fraction:
        """The greatest number of which every weight is a multiple."""
        denominator, weights = scaled_weights(self.thiele, self.k)
        return Fraction(gcd(*weights), denominator)

    @cached_property
    def terms(self) -> tuple[int, ...]:
        """What one voter at i adds, in units, after a 0 for i = 0."""
        return tuple(scaled // self.unit.numerator for scaled in scaled_weights(self.thiele, self.k)[1])

    @cached_property
    def stages(self) -> list[Stage]:
        """The terms whose denominators hold the largest prime powers come first. Any order would be right."""

        def lateness(i: int) -> tuple[bool, int]:
            bottom = weight(self.thiele, i).denominator
            return not self.terms[i], max(
                prime_powers_of(bottom).values(), default=1
            ) if bottom < _SMALL else bottom

        found, modulus = [], 0
        for i in sorted(range(1, self.k + 1), key=lateness):
            found.append(Stage(i, modulus))
            modulus = gcd(modulus, self.terms[i])
        return found[::-1]

    @cached_property
    def bounds(self) -> dict[int, int]:
        """Bounds on each |w_i| within which an optimal sum lies.

        If j < i and w(j)/w(i) = a/b, then a voters at i are worth b at j. Trading them takes no more voters
        once |w_i| >= (a+b)/2, so from i = k downwards any sum can be brought below that. As the best sum is
        at most w(1), that bounds w_1 too. The trade could break a cap, unless the cap is above all bounds.
        """
        free = {i: self._most_before_a_trade(i) for i in range(2, self.k + 1)}
        free[1] = 1 - sum(-bound * self.terms[i] for i, bound in free.items()) // self.terms[1]
        if self.n is not None:
            free = {i: min(bound, self.n) for i, bound in free.items()}
        cap = 1 if self.signs else self.cap
        if cap is None or (cap >= max(free.values()) and not self.signs):
            return free
        return {i: cap if self.signs or self.terms[i] else 0 for i in free}

    def _most_before_a_trade(self, i: int) -> int:
        if not self.terms[i]:
            return 0
        own = weight(self.thiele, i)
        if self.thiele in (PAV, "slav"):  # the best trade is p for one, with p the denominator's least prime
            return min(prime_powers_of(own.denominator)) // 2
        # Any j gives a bound. All are tried where that is cheap.
        partners = range(1, i) if i <= 100 and own.denominator < 2**64 else (1, i - 1)
        return min(sum((weight(self.thiele, j) / own).as_integer_ratio()) - 1 for j in partners) // 2

    @property
    def most_voters(self) -> int:
        enough = sum(self.bounds.values())
        return enough if self.n is None else min(self.n, enough)

    def summed(self, coefficients: Mapping[int, int]) -> Sum:
        used = {i: w for i, w in sorted(coefficients.items()) if w}
        units = sum(w * self.terms[i] for i, w in used.items())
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
        if self.signs:
            return self._by_differencing()
        finest = self.summed(harmonic_coefficients(1, self.k) if self.thiele == PAV else self._one_unit())
        last = self.terms.index(min(filter(None, self.terms)))
        return min(filter(self.allows, (finest, self.summed({last: 1}))), key=lambda found: found[:2])

    def _one_unit(self) -> dict[int, int]:
        """Each w_i is the smallest that leaves a multiple of what the later terms can make."""
        coefficients, left = {}, 1
        for i, modulus in self.stages:
            if term := self.terms[i]:
                coefficients[i] = nearest_solution(term, left, modulus) if modulus else left // term
                left -= coefficients[i] * term
        return coefficients

    def _by_differencing(self) -> Sum:
        """Karmarkar and Karp's: replace the two largest sums by their difference."""
        sums = [(self.terms[i], [i]) for i in range(self.k, 0, -1)]
        while len(sums) > 1:
            (larger, added), (smaller, subtracted) = sums.pop(), sums.pop()
            insort(sums, (larger - smaller, added + [-i for i in subtracted]))
        signs = {abs(i): 1 if i > 0 else -1 for i in sums[0][1]}
        if not sums[0][0]:  # the halves are equal: move the least term across
            signs[min((i for i in signs if signs[i] < 0 < self.terms[i]), key=self.terms.__getitem__)] = 1
        return self.summed(signs)


def nearest_solution(term: int, wanted: int, modulus: int) -> int:
    """The w nearest to 0 with w·term congruent to `wanted`, which must be a multiple of gcd(term, modulus).

    >>> nearest_solution(6, 4, 10)
    -1
    """
    common = gcd(term, modulus)
    period = modulus // common
    w = wanted // common * pow(term // common, -1, period) % period
    return w - period if 2 * w > period else w


def gain_problem(
    k: int, n: int | None = None, cap: int | None = None, signs: bool = False, thiele: ThieleRule = PAV
) -> GainProblem:
    """Check the parameters."""
    k, thiele = require_int("k", k, 1), thiele_text(thiele)
    if k > MAX_K:
        built = "`pavcheck build gain` gives a gain of 1/lcm(1..k) with few voters, though not the fewest"
        smaller = "a gain found for a smaller k occurs for every larger one"
        way_round = built if thiele == PAV and k <= MAX_PRECISION else smaller
        raise PavcheckError(f"k = {k:,} is past the search's limit of {MAX_K:,}; {way_round}")
    if thiele not in NAMED:
        _require_short_weights(thiele, k)
    if signs and (n is not None or cap is not None):
        raise PavcheckError(
            "with signs, every coefficient is +1 or -1 and there are k voters: drop n and cap"
        )
    n = None if n is None else require_int("the number of voters n", n, 1)
    return GainProblem(k, n, None if cap is None else require_int("cap", cap, 1), bool(signs), thiele)


def _require_short_weights(thiele: str, k: int) -> None:
    common, too_long = 1, 10**MAX_DIGITS
    for i in range(1, k + 1):
        if (common := lcm(common, weight(thiele, i).denominator)) >= too_long:
            advice = f"choose k below {i:,}, or shorter weights" if i > 1 else "choose shorter weights"
            raise PavcheckError(
                f"the weights' common denominator is past the limit of {MAX_DIGITS:,} digits; {advice}"
            )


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
