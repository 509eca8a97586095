"""The smallest gain of few voters, at any k: the closest two sums that half of them each can make."""

from bisect import bisect_right
from collections import Counter
from math import comb, inf

from pavcheck.search.gain.problem import GainProblem, Sum

METHOD = "meet in the middle"


def table_size(problem: GainProblem) -> float:
    """At most how many sums `smallest_sum` holds: the vectors w with half of the voters."""
    if problem.n is None or problem.n > 40:
        return inf
    half = (problem.n + 1) // 2
    different = len(set(problem.terms) - {0})
    return sum(2**used * comb(different, used) * comb(half, used) for used in range(half + 1))


def smallest_sum(problem: GainProblem) -> Sum:
    """The smallest positive sum of at most n voters. It ignores the cap."""
    assert problem.n is not None
    terms = {sign * i: sign * term for i, term in enumerate(problem.terms) if term for sign in (1, -1)}
    last_voter = {0: 0}  # of each sum; -i stands for the term -w(i)
    newest, smaller_half = [0], [0]
    for voters in range(1, (problem.n + 1) // 2 + 1):
        fresh = {
            reached: voter
            for total in newest
            for voter, term in terms.items()
            if (reached := total + term) not in last_voter
        }
        last_voter |= fresh
        newest = list(fresh)
        if voters <= problem.n // 2:
            smaller_half += newest
    ordered = sorted(last_voter)
    _, upper, lower = min(
        (ordered[above] - total, ordered[above], total)
        for total in smaller_half
        if (above := bisect_right(ordered, total)) < len(ordered)
    )
    coefficients: Counter[int] = Counter()
    for total in (upper, -lower):
        while voter := last_voter[total]:
            coefficients[abs(voter)] += 1 if voter > 0 else -1
            total -= terms[voter]
    return problem.summed(coefficients)
