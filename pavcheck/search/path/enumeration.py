"""The `enumerate` engine: every election, up to the order of voters and of candidates.

Relabelling the candidates changes the paths of a rule that takes the first of several swaps. For those
rules each election is therefore searched over all orders of its candidates.
"""

from math import comb, factorial

from pavcheck.search.path.meters import meter_for
from pavcheck.search.path.orbits import elections
from pavcheck.search.path.problem import MAX_VOTERS, Problem, committees
from pavcheck.search.path.record import Engine, Record

_WORK_PER_TURN = 10_000_000


def enumerate_elections(record: Record) -> Engine:
    """By rising number of voters, since a threshold of n/k² differs for each."""
    problem = record.problem
    voters = record.voters_needed
    while voters <= min(record.voter_limit or MAX_VOTERS, MAX_VOTERS):
        meter = meter_for(problem, voters)
        for batch in elections(
            problem.m, voters, 1 + _WORK_PER_TURN // (meter.space.neighbours.size + voters * 50)
        ):
            while found := meter.first_above(batch, record.wanted - 1):
                at, length, ballots = found
                record.offer(ballots, length, "enumerate")
                yield
                if record.reached:
                    return
                batch = batch[at + 1 :]
            yield
        record.prove(voters, record.wanted - 1, "enumerate")
        voters += 1


def expected_seconds(problem: Problem, voters: int) -> float:
    """A rough forecast for all elections of this many voters. It only steers `auto`."""
    m = problem.m
    count = max(
        min(comb(2**m + voters - 1, voters) // factorial(m), 10**30),
        min(comb(2**voters + m - 1, m) // factorial(voters), 10**30),
    )
    each = len(committees(m, problem.k)) * 9e-8 + voters**2 * 1e-8
    if problem.rule == "lexicographic":  # the adversarial length rules out ever fewer of its orders
        each *= 1.4 ** max(0, min(m, 2 * problem.k, 2 * (m - problem.k)) - 7)
    return count * each * (1 + voters / 2**m)  # the last factor is for elections with fewer voters
