"""Ballots that a counterexample with few voters can do without. Both tests are exact."""

import numpy as np

from pavcheck.proving.cases import whole_numbers
from pavcheck.proving.simplex import Solution, widest_margin
from pavcheck.proving.table import Table, Tick

MAX_COMPARED = 20_000  # columns


def usable(table: Table, most: int, tick: Tick) -> Table:
    """Drop the ballots that no solution with at most `most` whole voters has.

    A combination of the rows totals at most 0 in a solution. So no voter adds more to it than the others can
    take away. Where the rows leave no room at all, they take away nothing, and we look for a further one.
    """
    loose = set(range(1, len(table.rows)))
    while len(table.ballots) and (solution := widest_margin(table.rows, loose, tick=tick)):
        adds = combination(table, solution)
        table = table.restricted(np.flatnonzero(adds <= (most - 1) * max(0, -adds.min())))
        if solution.margin_is_positive:
            break
        loose -= {i for i, y in enumerate(solution.multipliers) if y}
    return table


def combination(table: Table, solution: Solution) -> np.ndarray:
    """What a voter of each ballot adds to the rows, combined by the multipliers, in whole numbers."""
    pairs = zip(solution.multipliers, table.rows, strict=True)
    factors = zip(whole_numbers([y * row.unit for y, row in pairs]), table.rows, strict=True)
    return np.sum([(y * row.whole)[row.codes] for y, row in factors if y], axis=0)


def undominated(table: Table) -> Table:
    """Drop each ballot for which another is as low in every row."""
    if not 0 < len(table.ballots) <= MAX_COMPARED:
        return table
    ranks = np.stack([np.argsort(np.argsort(row.whole))[row.codes] for row in table.rows], axis=1)
    waiting, kept = np.argsort(ranks.sum(axis=1), kind="stable"), []
    while len(waiting):
        kept.append(waiting[0])
        waiting = waiting[(ranks[waiting] < ranks[waiting[0]]).any(axis=1)]
    return table.restricted(np.array(kept))
