"""The `anneal` engine: a seeded random walk over elections, which gives lower bounds only.

Runs are measured in moves and not in seconds, so a seed fixes the sequence of elections tried, and the
deadline decides only how much of it is seen.
"""

from collections import Counter
from itertools import count
from typing import Any

import numpy as np

from pavcheck.search.path.meters import meter_for, tables, zeros
from pavcheck.search.path.problem import MAX_VOTERS
from pavcheck.search.path.record import Engine, Record

_WORK_PER_TURN = 10_000_000
_HOT, _COLD = 0.05, 0.02  # temperatures, as shares of the best length so far
_TWO_APPROVALS, _TWO_VOTERS = 0.3, 0.2  # shares of the moves; the rest flip a single approval


def anneal(record: Record, seed: int) -> Engine:
    """Cool down again and again from a random election, each time more slowly."""
    problem = record.problem
    m, rng = problem.m, np.random.default_rng(seed)
    # With neither a limit on voters nor a wish for few, a fixed threshold is met by copying them.
    scalable = problem.n is None and problem.length is None and not problem.relative
    turn = 1 + _WORK_PER_TURN // (tables(m, problem.k)[1].size + 500)
    for run in count():
        voters = _voters(record, run, rng)
        rows, found = rng.integers(1 << m, size=voters), zeros(voters)
        meter = meter_for(problem, voters, 1 if scalable else None)
        total = int(100 * m * min(voters, 20) * 1.3 ** min(run, 16))
        size = min(turn, 1 + total // 8)
        for done in range(0, total, size):
            if voters > (record.voter_limit or voters):
                break
            heat = max(record.length, 2) * _HOT * (_COLD / _HOT) ** (done / total)
            moves, slack = _moves(rng, size, m, voters), rng.exponential(heat, size)
            moves[0] = 0
            length = meter.walk(rows, moves, slack, found)
            ballots = Counter(found.tolist())
            record.offer(problem.magnified(ballots) if scalable else ballots, length, "anneal")
            yield


def _voters(record: Record, run: int, rng: Any) -> int:
    """As many as allowed, unless more can hurt or the limit is far off."""
    limit = min(record.voter_limit or MAX_VOTERS, MAX_VOTERS)
    if record.problem.n is None or limit > 50:
        limit = min(limit, int(max(record.problem.m, record.voters_needed) * 1.5 ** min(run, 20)))
    if record.problem.relative and run % 2:
        return int(rng.integers(1, limit + 1, size=2).max())
    return limit


def _moves(rng: Any, size: int, m: int, voters: int) -> Any:
    """Rows of (voter, other voter, approvals to flip for the one, and for the other)."""
    first, second = rng.integers(voters, size=(2, size))
    flip, other_flip = 1 << rng.integers(m, size=(2, size))
    kind = rng.random(size)
    change = flip | other_flip * (kind < _TWO_APPROVALS)
    return np.stack([first, second, change, flip * (kind > 1 - _TWO_VOTERS)], axis=1)
