"""The definitions, as slowly and plainly as they can be written, and a check of a refusal's exact words."""

from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations

import pytest

from pavcheck import PavcheckError

RULES = ("pav", "slav", "cc", "av", "geometric:1/10", "3,3,1/7")


def plain_weight(thiele, t):
    return {
        "pav": Fraction(1, t),
        "slav": Fraction(1, 2 * t - 1),
        "cc": Fraction(t == 1),
        "av": Fraction(1),
        "geometric:1/10": Fraction(10, 10**t),
        "3,3,1/7": Fraction({1: 3, 2: 3, 3: "1/7"}.get(t, 0)),
    }[thiele]


def plain_score(election, committee):
    return sum(
        voters * plain_weight(election.thiele, rank)
        for approves, voters in election.ballots
        for rank in range(1, len(approves & set(committee)) + 1)
    )


def plain_swaps(election, committee):
    """(remove, add, gain), ordered by (added, removed)."""
    before = plain_score(election, committee)
    return [
        (remove, add, plain_score(election, set(committee) ^ {remove, add}) - before)
        for add in election.candidates
        for remove in election.candidates
        if remove in committee and add not in committee
    ]


def wrongs(election, committee, axiom, group, seats):
    """Whether this group shows that the axiom fails at this number of seats."""
    shared = frozenset.intersection(*(ballot.approves for ballot in group))
    cohesive = bool(shared - set(committee)) if axiom == "ejr+" else len(shared) >= seats
    large = sum(ballot.voters for ballot in group) * election.k >= seats * election.voters
    return cohesive and large and all(len(ballot.approves & set(committee)) < seats for ballot in group)


def least_wronged_level(election, committee, axiom):
    ballots = election.ballots
    groups = [group for size in range(1, len(ballots) + 1) for group in combinations(ballots, size)]
    for seats in [1] if axiom == "jr" else range(1, election.k + 1):
        if any(wrongs(election, committee, axiom, group, seats) for group in groups):
            return seats
    return None


def subsets(items):
    return (set(part) for size in range(1, len(items) + 1) for part in combinations(items, size))


def plain_axiom(election, committee, axiom, quota):
    """Try every group of ballots, or every set of candidates."""
    members, n, k = set(committee), election.voters, election.k

    def deserve(group, seats):
        size = sum(voters for _, voters in group)
        return size > 0 and (
            size >= Fraction(seats * n, k) if quota == "hare" else size > Fraction(seats * n, k + 1)
        )

    def better(other, than):
        return [b for b in election.ballots if len(b.approves & other) > len(b.approves & than)]

    if axiom == "core":
        return not any(deserve(better(t, members), len(t)) for t in subsets(election.candidates))
    if axiom == "pareto":
        others = map(set, combinations(election.candidates, k))
        return not any(better(other, members) and not better(members, other) for other in others)
    for group in subsets(election.ballots):
        sets = [approves for approves, _ in group]
        shared = frozenset.intersection(*sets)
        served = (
            len(members & frozenset.union(*sets)) if axiom == "pjr" else max(len(s & members) for s in sets)
        )
        for seats in [1] if axiom == "jr" else range(1, k + 1):
            cohesive = shared - members if axiom == "ejr+" else len(shared) >= seats
            if cohesive and deserve(group, seats) and served < seats:
                return False
    return True


@contextmanager
def refused(message, error=PavcheckError):
    with pytest.raises(error) as caught:
        yield
    assert str(caught.value) == message
