"""The smallest gain by eliminating prime powers: a dynamic programme in exact integers.

Choose the w_i one at a time, those with the largest prime powers first, and keep for each partial sum the
fewest voters that reach it. The terms still to come are all multiples of some g, so a partial sum that is
not congruent to a wanted total modulo g is dropped. Each finished prime power p^e multiplies g by p, so few
sums survive. Cutting each stage to a fixed width makes this a heuristic; a pass that cut nothing is a proof.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator
from heapq import nsmallest
from math import gcd, isqrt
from typing import NamedTuple

from pavcheck.core.exact import lcm_upto
from pavcheck.search.gain import halves
from pavcheck.search.gain.problem import Finding, GainProblem, Sum, prime_powers_of

METHOD = "prime-power elimination"
FIRST_WIDTH = 256
MEMORY_BYTES = 2 * 10**9

# The choices that led to a partial sum: (voters so far, i, w_i, the trail before). Zeros are left out.
Trail = tuple[int, int, int, "Trail | None"]


class Stage(NamedTuple):
    """The choice of w_i, and what the terms after it can still do."""

    i: int
    modulus: int  # they are multiples of this; 0 if there are none
    largest: int  # the most that one voter can add
    total: int  # the most that they can add together


def stages(problem: GainProblem) -> list[Stage]:
    last_first = sorted(range(1, problem.k + 1), key=lambda i: max(prime_powers_of(i).values(), default=1))
    found, modulus, largest, total = [], 0, 0, 0
    for i in last_first:
        found.append(Stage(i, modulus, largest, total))
        term = lcm_upto(problem.k) // i
        modulus, largest, total = gcd(modulus, term), max(largest, term), total + problem.bounds[i] * term
    return found[::-1]


def eliminate(problem: GainProblem, low: int, high: int, voters: int, width: int) -> tuple[Sum | None, bool]:
    """The smallest sum from `low` to `high` with at most `voters`, and whether the pass was exhaustive."""
    whole = lcm_upto(problem.k)
    sums: dict[int, Trail] = {0: (0, 0, 0, None)}
    exhaustive = True

    def most_promising(sums: dict[int, Trail]) -> dict[int, Trail]:
        return dict(nsmallest(width, sums.items(), key=lambda item: item[1][0] * whole + 2 * abs(item[0])))

    for i, modulus, largest, total in stages(problem):
        options = _Options(problem, i, modulus, high - low)
        following: dict[int, Trail] = {}
        for partial, trail in sums.items():
            for term, w, cost in options.congruent_to(low - partial):
                used, reached = trail[0] + cost, partial + term
                if used > voters or (reached in following and following[reached][0] <= used):
                    continue
                reach = min(total, (voters - used) * largest)
                if low - reach <= reached <= high + reach:
                    following[reached] = (used, i, w, trail) if w else trail
            if len(following) > 2 * width:
                following, exhaustive = most_promising(following), False
        sums = following
    if not sums:
        return None, exhaustive
    coefficients = {}
    _, i, w, before = sums[min(sums)]
    while before:
        coefficients[i] = w
        _, i, w, before = before
    return problem.summed(coefficients), exhaustive


class _Options:
    """The terms w_i/i, each as (units, w_i, voters), looked up by their residue."""

    def __init__(self, problem: GainProblem, i: int, modulus: int, span: int) -> None:
        self.terms = [(w * (lcm_upto(problem.k) // i), w, abs(w)) for w in problem.choices(i)]
        self.modulus, self.span = modulus, span
        if span < modulus:
            self.terms.sort(key=lambda term: term[0] % modulus)
            # Twice round, so that a window may wrap.
            self.residues = [term[0] % modulus + lap for lap in (0, modulus) for term in self.terms]
            self.terms *= 2

    def congruent_to(self, first: int) -> list[tuple[int, int, int]]:
        """The terms that are congruent to one of first, ..., first + span."""
        if self.span >= self.modulus:
            return self.terms
        first %= self.modulus
        return self.terms[bisect_left(self.residues, first) : bisect_right(self.residues, first + self.span)]


def findings(problem: GainProblem, best: Sum) -> Iterator[Finding]:
    """Ever wider passes, until one proves the optimum or the next would not fit in memory."""
    gain_proved, width = False, FIRST_WIDTH
    # An entry takes a table slot, a long number and a trail. Two stages of twice the width are alive at once.
    room = MEMORY_BYTES // (250 + lcm_upto(problem.k).bit_length() // 7)
    while 4 * width <= room:
        # Meet in the middle once that costs no more than the passes of this round.
        if not gain_proved and halves.table_size(problem) <= min(8 * problem.k * width, room):
            smallest = halves.smallest_sum(problem)
            if problem.allows(smallest):
                yield Finding(_fewest_voters(problem, smallest, FIRST_WIDTH)[0], True, halves.METHOD)
                return
        if not gain_proved:
            best, gain_proved = yield from _lower_the_gain(problem, best, width)
        if gain_proved:
            best, voters_proved = _fewest_voters(problem, best, width)
            optimal = voters_proved or problem.n is not None
            yield Finding(best, optimal, METHOD)
            if optimal:
                return
        width *= 4


def _lower_the_gain(
    problem: GainProblem, best: Sum, width: int
) -> Generator[Finding, None, tuple[Sum, bool]]:
    """Bisect on the order of magnitude, since a pass costs more the more totals it accepts."""
    failed = 0
    while (below := best.units - 1) > 0:
        high = below if below <= 2 * failed else isqrt(failed * below) + 1
        found, exhaustive = eliminate(problem, 1, high, problem.most_voters, width)
        if found:
            best = found
            yield Finding(best, False, METHOD)
        if (found and exhaustive) or (not found and high == below):
            return best, exhaustive
        if not found:
            failed = high
    return best, True


def _fewest_voters(problem: GainProblem, best: Sum, width: int) -> tuple[Sum, bool]:
    if problem.signs:
        return best, True
    found, exhaustive = eliminate(problem, best.units, best.units, best.voters - 1, width)
    return found or best, exhaustive
