"""The smallest gain by Z3: a pseudo-Boolean query, tightened until `unsat`.

Z3 stalls on the sum as one equation with huge coefficients. So the sum is written out like a long addition,
in the mixed radix whose digits are the prime factors of the weights' denominators: one small equation
a digit, with a carry. Any radix would be right.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import lcm
from typing import Any

import z3

from pavcheck.core.thiele import weight
from pavcheck.search.gain.problem import Finding, GainProblem, Sum
from pavcheck.search.satisfiable import UndecidedError, is_satisfiable

METHOD = "z3"
_LARGEST_RADIX = 2000
_LARGEST_COEFFICIENT = 2**16  # in the last equation; Z3 takes only machine integers
Terms = list[tuple[Any, int]]  # Booleans with their coefficients


def findings(problem: GainProblem, best: Sum) -> Iterator[Finding]:
    ruled_out = 0
    try:
        while ruled_out < best.units - 1:
            # Small totals are the quickest to rule out, so come from below; every other query, from above.
            for high in (8 * ruled_out + 1, best.units // 2):
                high = min(high, best.units - 1)
                if high > ruled_out:
                    found = find(problem, ruled_out + 1, high, problem.most_voters)
                    best, ruled_out = (found, ruled_out) if found else (best, high)
                    if found:
                        yield Finding(best, False, METHOD)
        while problem.n is None and (found := find(problem, best.units, best.units, best.voters - 1)):
            best = found
            yield Finding(best, False, METHOD)
    except UndecidedError:
        return
    yield Finding(best, True, METHOD)


def find(problem: GainProblem, low: int, high: int, voters: int) -> Sum | None:
    """Any sum from `low` to `high` with at most this many voters; None if Z3 shows that there is none."""
    solver = z3.SolverFor("QF_FD")
    present = []  # (a voter is there, her sign, her i)
    for i, bound in problem.bounds.items():
        if not bound:
            continue
        up, down = ([z3.FreshBool() for _ in range(bound)] for _ in range(2))
        solver.add([z3.Implies(later, earlier) for side in (up, down) for earlier, later in pairwise(side)])
        solver.add(up[0] != down[0] if problem.signs else z3.Not(z3.And(up[0], down[0])))
        present += [(voter, sign, i) for sign, side in ((1, up), (-1, down)) for voter in side]
    solver.add(z3.AtMost(*(voter for voter, _, _ in present), min(voters, len(present))))
    terms = [(voter, sign * problem.terms[i]) for voter, sign, i in present]
    terms += [(bit, -value) for bit, value in _any_number_upto(high - low)]
    solver.add(*_long_addition(terms, low, _radices(problem)))
    if not is_satisfiable(solver):
        return None
    model, coefficients = solver.model(), dict.fromkeys(problem.bounds, 0)
    for voter, sign, i in present:
        coefficients[i] += sign * z3.is_true(model.eval(voter, model_completion=True))
    return problem.summed(coefficients)


def _any_number_upto(most: int) -> Terms:
    """Powers of two and a remainder, whose subsets add up to exactly the numbers from 0 to `most`."""
    powers = [2**place for place in range((most + 1).bit_length() - 1)]
    return [(z3.FreshBool(), value) for value in (*powers, most - sum(powers)) if value]


def _radices(problem: GainProblem) -> list[int]:
    """The factors by which the common denominator grows, last first; then 16s, until all is small."""
    radices: list[int] = []
    common, largest = 1, sum(problem.terms)
    for i in range(1, problem.k + 1):
        grown = lcm(common, weight(problem.thiele, i).denominator)
        if 1 < grown // common <= _LARGEST_RADIX:
            radices.insert(0, grown // common)
            largest //= grown // common
        common = grown
    return radices + [16] * (((largest // _LARGEST_COEFFICIENT).bit_length() + 3) // 4)


def _long_addition(terms: Terms, total: int, radices: list[int]) -> Iterator[Any]:
    """Equations which together say that the terms add up to `total`."""
    for radix in radices:
        digits, higher = [], []
        for variable, value in terms:
            rest, digit = divmod(value + radix // 2, radix)
            digits.append((variable, digit - radix // 2))
            higher.append((variable, rest))
        total, wanted = divmod(total, radix)
        # The carry is in two's complement, wide enough for the digits at their extremes.
        places = (sum(abs(digit) for _, digit in digits) // radix + 1).bit_length()
        carry = [(z3.FreshBool(), 2**place) for place in range(places)] + [(z3.FreshBool(), -(2**places))]
        yield _equation(digits + [(bit, -radix * value) for bit, value in carry], wanted)
        terms = higher + carry
    yield _equation(terms, total)


def _equation(terms: Terms, total: int) -> Any:
    return z3.PbEq([term for term in terms if term[1]], total)
