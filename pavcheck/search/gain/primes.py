"""The smallest gain by eliminating prime powers: a dynamic programme in exact integers.

Choose the w_i one at a time, those with the largest prime powers first, and keep for each partial sum the
fewest voters that reach it. The terms still to come are all multiples of some g, so a partial sum that is
not congruent to a wanted total modulo g is dropped. Each finished prime power p^e multiplies g by p, so few
sums survive. Cutting each stage to a fixed width makes this a heuristic; a pass that cut nothing is a proof.

Nothing here rests on the weights 1/i: g is the greatest common divisor of whatever terms are to come.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterable, Iterator
from heapq import nsmallest
from itertools import chain, islice
from math import gcd, isqrt

from pavcheck.core.thiele import PAV
from pavcheck.search.gain import halves
from pavcheck.search.gain.problem import Finding, GainProblem, Sum, nearest_solution

METHOD = "prime-power elimination"
GENERAL_METHOD = "elimination by residues"
FIRST_WIDTH = 256
MOST_LISTED = 4096  # values of one w_i; among more, the fitting ones are computed
MEMORY_BYTES = 2 * 10**9

# The choices that led to a partial sum: (voters so far, i, w_i, the trail before). Zeros are left out.
Trail = tuple[int, int, int, "Trail | None"]
Option = tuple[int, int, int]  # (units, w_i, voters)


def method(problem: GainProblem) -> str:
    return METHOD if problem.thiele == PAV else GENERAL_METHOD


def _stages(problem: GainProblem) -> list[tuple[int, int, int, int]]:
    """Each stage, with the most that one voter can add after it, and the most that all can."""
    found, largest, total = [], 0, 0
    for i, modulus in reversed(problem.stages):
        found.append((i, modulus, largest, total))
        largest, total = max(largest, problem.terms[i]), total + problem.bounds[i] * problem.terms[i]
    return found[::-1]


def eliminate(problem: GainProblem, low: int, high: int, voters: int, width: int) -> tuple[Sum | None, bool]:
    """The smallest sum from `low` to `high` with at most `voters`, and whether the pass was exhaustive."""
    whole = problem.terms[1]
    sums: dict[int, Trail] = {0: (0, 0, 0, None)}
    exhaustive = True

    def most_promising(sums: dict[int, Trail]) -> dict[int, Trail]:
        return dict(nsmallest(width, sums.items(), key=lambda item: item[1][0] * whole + 2 * abs(item[0])))

    for i, modulus, largest, total in _stages(problem):
        most = min(problem.bounds[i], voters)
        choices = (-1, 1) if problem.signs else range(-most, most + 1)
        listed = None if most > MOST_LISTED // 2 else _Options(problem.terms[i], choices, modulus, high - low)
        following: dict[int, Trail] = {}
        for partial, trail in sums.items():
            if listed is not None:
                options = listed.congruent_to(low - partial)
            else:
                wanted, spare = (low - partial, high - partial), min(most, voters - trail[0])
                options = list(islice(_computed(problem.terms[i], spare, modulus, *wanted), width + 1))
                exhaustive = exhaustive and len(options) <= width
            for term, w, cost in options:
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
    """The multiples of a term, looked up by their residue."""

    def __init__(self, term: int, choices: Iterable[int], modulus: int, span: int) -> None:
        self.terms = [(w * term, w, abs(w)) for w in choices]
        self.modulus, self.span = modulus, span
        if span < modulus:
            self.terms.sort(key=lambda term: term[0] % modulus)
            # Twice round, so that a window may wrap.
            self.residues = [term[0] % modulus + lap for lap in (0, modulus) for term in self.terms]
            self.terms *= 2

    def congruent_to(self, first: int) -> list[Option]:
        """The terms that are congruent to one of first, ..., first + span."""
        if self.span >= self.modulus:
            return self.terms
        first %= self.modulus
        return self.terms[bisect_left(self.residues, first) : bisect_right(self.residues, first + self.span)]


def _computed(term: int, most: int, modulus: int, first: int, last: int) -> Iterator[Option]:
    """As `_Options`, without a list: each |w| <= `most` with w·term congruent to one of first, ..., last."""
    ws: Iterable[int]
    common = gcd(term, modulus)
    totals = range(-(-first // common), last // common + 1)  # in multiples of `common`
    if not modulus:
        ws = range(max(totals.start, -most), min(totals.stop, most + 1))
    elif totals.stop - totals.start >= min(period := modulus // common, most):
        ws = (w for w in _outwards(0, 1, most) if (w * term - first) % modulus <= last - first)
    else:
        nearest = (nearest_solution(term, total * common, modulus) for total in totals)
        ws = chain.from_iterable(_outwards(w, period, most) for w in nearest)
    return ((w * term, w, abs(w)) for w in ws)


def _outwards(nearest: int, step: int, most: int) -> Iterator[int]:
    """The numbers up to `most` in size that are whole steps from `nearest`, which is the least in size."""
    for distance in range(0, most + abs(nearest) + 1, step):
        yield from (w for w in {nearest + distance, nearest - distance} if abs(w) <= most)


def findings(problem: GainProblem, best: Sum) -> Iterator[Finding]:
    """Ever wider passes, until one proves the optimum or the next would not fit in memory."""
    gain_proved, width = False, FIRST_WIDTH
    # An entry takes a table slot, a long number and a trail. Two stages of twice the width are alive at once.
    room = MEMORY_BYTES // (250 + problem.terms[1].bit_length() // 7)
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
            yield Finding(best, optimal, method(problem))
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
            yield Finding(best, False, method(problem))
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
