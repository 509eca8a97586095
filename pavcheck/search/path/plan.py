"""Which engines run, and when. This is what the worker process of a search executes."""

import random
import time
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from math import comb

from pavcheck.search.path.designs import obstacle
from pavcheck.search.path.problem import MAX_VOTERS, ONE_PROCESS, Problem, Spread
from pavcheck.search.path.record import Engine, PathResult, Record, longest_path

_QUICK_SECONDS = 0.1
_LONGEST_WARM_UP = 30  # seconds
_SAMPLED_SWAPS = 50_000
_Z3_CANDIDATES = 5  # up to here, Z3 may settle a number of voters that is beyond enumeration


def improving_results(
    problem: Problem, engine: str, seconds: float, seed: int, spread: Spread = ONE_PROCESS
) -> Iterator[PathResult]:
    record, last = Record(problem), None
    for _ in chain(_engine(record, engine, seconds, seed, spread), [None]):  # one more look when it has ended
        if (result := record.result()) != last:
            yield (last := result)
        if record.settled or record.deaths:
            return


def _engine(record: Record, name: str, seconds: float, seed: int, spread: Spread) -> Engine:
    if name == "z3":
        return _z3(record, seconds)
    if name == "anneal":
        from pavcheck.search.path.annealing import anneal

        return anneal(record, seed)
    return _enumerate(record, spread) if name == "enumerate" else _auto(record, seconds, seed, spread)


def _z3(record: Record, seconds: float) -> Engine:
    from pavcheck.search.path.solver import solve

    yield from solve(record, seconds)


def _enumerate(record: Record, spread: Spread) -> Engine:
    from pavcheck.search.path.any_voters import enumerate_paths
    from pavcheck.search.path.enumeration import enumerate_elections

    if record.problem.n is not None:
        return enumerate_elections(record, spread)
    if record.problem.length is None:
        return enumerate_paths(record)
    return _together(enumerate_paths(record), enumerate_elections(record, spread))


def _auto(record: Record, seconds: float, seed: int, spread: Spread) -> Engine:
    """A quick witness, then the exact method that is likely to finish, and annealing with what is left."""
    yield from _sample(record, seed)

    from pavcheck.search.path.annealing import anneal
    from pavcheck.search.path.any_voters import enumerate_paths
    from pavcheck.search.path.enumeration import enumerate_elections, expected_seconds

    problem = record.problem
    if problem.n is None and problem.length is None and not obstacle(problem):
        yield from enumerate_paths(record)
        return
    walk = anneal(record, seed)
    forecast = expected_seconds(problem, problem.n or MAX_VOTERS)
    yield from _for(min(forecast, _QUICK_SECONDS), walk)
    if forecast > _QUICK_SECONDS:
        yield from _for(min(forecast / 20, seconds / 20, _LONGEST_WARM_UP), enumerate_paths(record))
    if problem.length is None and (spread.asked_for or forecast <= seconds * (spread.workers or 1)):
        yield from _for(min(forecast / 10, seconds / 10, _LONGEST_WARM_UP), walk)
        yield from enumerate_elections(record, spread)
        return
    turns = [walk] if problem.length is None else [walk, enumerate_elections(record, spread)]
    if problem.m <= _Z3_CANDIDATES:
        yield from _for(min(seconds / 5, 2), _together(*turns))
        if problem.length is None:
            yield from _z3(record, seconds / 2)
        elif obstacle(problem) and not record.reached:
            from pavcheck.search.path.solver import ask

            ask(record, None, seconds / 3)  # perhaps no number of voters will do
    yield from _together(*turns)


def _sample(record: Record, seed: int) -> Engine:
    """A few random elections in plain Python: something to show if time ends while numba compiles."""
    problem, rng = record.problem, random.Random(seed)
    swaps = comb(problem.m, problem.k) * problem.k * (problem.m - problem.k)
    for _ in range(min(10, _SAMPLED_SWAPS // swaps)):
        ballots = Counter(rng.getrandbits(problem.m) for _ in range(min(problem.n or problem.m, 20)))
        record.offer(ballots, len(longest_path(problem, ballots).swaps), "sample")
        yield


def _for(seconds: float, engine: Engine) -> Engine:
    """Run an engine for a while, counted from its first pause, and leave it ready to go on."""
    end = None
    for _ in engine:
        yield
        end = end or time.monotonic() + seconds
        if time.monotonic() >= end:
            return


def _together(*engines: Engine) -> Engine:
    """Give the engines equal time."""
    used = dict.fromkeys(engines, 0.0)
    while used:
        engine, began = min(used, key=used.__getitem__), time.monotonic()
        try:
            next(engine)
            used[engine] += time.monotonic() - began
        except StopIteration:
            del used[engine]
        yield
