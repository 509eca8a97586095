"""The `enumerate` engine: every election, up to the order of voters and of candidates.

Relabelling the candidates changes the paths of a rule that takes the first of several swaps. For those
rules each election is therefore searched over all orders of its candidates.
"""

from collections import Counter
from math import comb, factorial

from pavcheck.search.path import kernels
from pavcheck.search.path.orbits import elections
from pavcheck.search.path.problem import MAX_VOTERS, Problem, committees, relabelled
from pavcheck.search.path.record import Engine, Record

_WORK_PER_TURN = 10_000_000


def enumerate_elections(record: Record) -> Engine:
    """By rising number of voters, since a threshold of n/k² differs for each."""
    problem = record.problem
    m, space = problem.m, kernels.space(problem)
    sign, ties = kernels.RULES[problem.rule]
    search = kernels.order_search(m, len(space.masks))
    voters = record.voters_needed
    while voters <= min(record.voter_limit or MAX_VOTERS, MAX_VOTERS):
        least, sums = kernels.least_gain(problem, voters), kernels.zeros(voters + 1, len(space.masks))
        for batch in elections(m, voters, 1 + _WORK_PER_TURN // (space.neighbours.size + voters * 50)):
            while True:
                at, length = kernels.scan(space, batch, least, sign, ties, record.wanted - 1, sums, search)
                if at < 0:
                    break
                ranks = [earlier.bit_count() for earlier in search.found.tolist()]
                record.offer(relabelled(Counter(batch[at].tolist()), ranks), length, "enumerate")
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
