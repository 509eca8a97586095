"""The committees from which real programs start: the most approved, the sequential one, or a random one."""

from random import Random

from pavcheck.core.election import Committee, Election, bits, seats, to_mask, to_names
from pavcheck.core.errors import require_choice, require_int
from pavcheck.core.threshold import ANY_GAIN
from pavcheck.engine.problem import Problem, whole_numbers

STARTS = ("most-approved", "sequential", "random")


def sequential(election: Election) -> Committee:
    """Add, k times, the candidate who raises the score most; ties go to the earlier.

    Under PAV's weights this is sequential PAV. The members come in the order of candidates.

    >>> sequential(Election("abc", [({"a", "b"}, 3), ({"c"}, 2)], k=2))
    ('a', 'c')
    """
    return to_names(election, to_mask(election, sequential_picks(election)))


def sequential_picks(election: Election) -> tuple[str, ...]:
    """The members of the sequential committee, in the order in which they are picked."""
    return tuple(election.candidates[pick] for pick in greedy_positions(whole_numbers(election, ANY_GAIN)))


def greedy_positions(problem: Problem) -> list[int]:
    shares, ballots = problem.shares, list(zip(problem.masks, problem.weights, strict=True))
    adds = dict.fromkeys(range(problem.m), 0)  # what each outsider would add
    for mask, weight in ballots:
        for candidate in bits(mask):
            adds[candidate] += weight * shares[1]
    picks, members = [], 0
    for _ in range(problem.k):
        pick = max(adds, key=adds.__getitem__)
        del adds[pick]
        picks.append(pick)
        newcomer = 1 << pick
        members |= newcomer
        for mask, weight in ballots:
            if mask & newcomer:
                count = (mask & members).bit_count()
                drop = weight * (shares[count] - shares[count + 1])
                for candidate in bits(mask & ~members):
                    adds[candidate] -= drop
    return picks


def start_committee(election: Election, kind: str, seed: int = 0) -> Committee:
    """The start that one of `STARTS` names. Only `random` uses the seed."""
    k = seats(election)
    if require_choice("the start", kind, STARTS) == "most-approved":
        return election.most_approved()
    if kind == "sequential":
        return sequential(election)
    # A stream apart from that of the rule `random`, and the one method whose sequence Python keeps.
    uniform = Random(f"start {require_int('seed', seed, 0)}").random
    return to_names(election, to_mask(election, sorted(election.candidates, key=lambda _: uniform())[:k]))
