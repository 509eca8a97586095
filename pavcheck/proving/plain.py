"""The plain twin of the prover: Z3, on one variable for each ballot, and one row for each swap.

It shares nothing with the checker, averages nothing, and keeps `spare` candidates that no set names.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from typing import Any

from pavcheck.core.thiele import PAV, weight
from pavcheck.search.satisfiable import is_satisfiable

Members = frozenset[int]


class Electorates:
    """The electorates over m candidates in which 0..k-1 is a local optimum, or the picks in order."""

    def __init__(self, k: int, m: int, thiele: str, of: str, epsilon: Fraction) -> None:
        import z3

        self.z3, self.thiele, self.members = z3, thiele, frozenset(range(k))
        ballots = (frozenset(ballot) for size in range(m + 1) for ballot in combinations(range(m), size))
        self.shares = {ballot: z3.Real(f"x{sorted(ballot)}") for ballot in ballots}
        self.solver = z3.SolverFor("QF_LRA")
        self.solver.add(*(share >= 0 for share in self.shares.values()), self.total(lambda ballot: 1) == 1)
        for old in range(k):
            for new in range(old + 1 if of == "sequential" else k, m):
                before = frozenset(range(old + 1)) if of == "sequential" else self.members
                gain = self.lead(before - {old} | {new}, before)
                self.solver.add(gain < z3.RealVal(epsilon) if epsilon else gain <= 0)

    def total(self, value: Callable[[Members], Any]) -> Any:
        terms = ((Fraction(value(ballot)), share) for ballot, share in self.shares.items())
        return self.z3.Sum(self.z3.RealVal(0), *(self.z3.RealVal(a) * share for a, share in terms if a))

    def lead(self, first: Members, second: Members, factor: Fraction = Fraction(1)) -> Any:
        """factor·score(first) - score(second)."""

        def utility(held: Members) -> Fraction:
            return sum((weight(self.thiele, t + 1) for t in range(len(held))), Fraction(0))

        return self.total(lambda ballot: factor * utility(ballot & first) - utility(ballot & second))

    def allow(self, *demands: Any) -> bool:
        self.solver.push()
        self.solver.add(*demands)
        possible = is_satisfiable(self.solver)
        self.solver.pop()
        return possible


def _sets(k: int, size: int, outsiders: int, of: str) -> Iterator[Members]:
    """The sets with so many outsiders. Members differ only if they are sequential picks."""
    inside = size - outsiders
    for shared in combinations(range(k), inside) if of == "sequential" else [range(inside)]:
        yield frozenset([*shared, *range(k, k + outsiders)])


def satisfies_plainly(
    axiom: str,
    k: int,
    of: str = "local",
    thiele: str = PAV,
    epsilon: Fraction = Fraction(0),
    quota: str = "hare",
    spare: int = 0,
) -> bool:
    """Whether the axiom holds in every election, at the threshold epsilon·n."""
    one = axiom in ("jr", "ejr+")
    for outsiders in range(1, 2 if one else k + 1):
        space = Electorates(k, k + outsiders + spare, thiele, of, epsilon)
        for level in range(k if axiom == "pareto" else outsiders, 2 if axiom == "jr" else k + 1):
            for wanted in _sets(k, 1 if one else level, outsiders, of):
                if any(space.allow(*demands) for demands in _failures(space, axiom, quota, level, wanted)):
                    return False
    return True


def _failures(space: Electorates, axiom: str, quota: str, level: int, wanted: Members) -> Iterator[list[Any]]:
    members, k = space.members, len(space.members)

    def prefer(first: Members, second: Members) -> Any:
        return space.total(lambda ballot: len(ballot & first) > len(ballot & second))

    def within(served: Members) -> Any:
        return space.total(lambda ballot: wanted <= ballot and ballot & members <= served)

    if axiom == "pareto":
        yield [prefer(members, wanted) == 0, prefer(wanted, members) > 0]
        return
    if axiom == "core":
        groups = [prefer(wanted, members)]
    elif axiom == "pjr":
        groups = [within(frozenset(served)) for served in combinations(members, level - 1)]
    else:
        groups = [space.total(lambda ballot: wanted <= ballot and len(ballot & members) < level)]
    yield from ([k * group >= level if quota == "hare" else (k + 1) * group > level] for group in groups)


def ratio_holds_plainly(k: int, ratio: Fraction, of: str = "local", thiele: str = PAV) -> bool:
    """Whether the committee always scores at least `ratio` of the best."""
    for outsiders in range(k + 1):
        space = Electorates(k, k + outsiders, thiele, of, Fraction(0))
        if any(
            space.allow(space.lead(best, space.members, ratio) > 0) for best in _sets(k, k, outsiders, of)
        ):
            return False
    return True
