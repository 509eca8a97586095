"""Whether so many whole voters can meet the rows of a table: an exact answer, or none.

The limits on effort are counts, so that the answer does not depend on the machine's load.
"""

from collections import Counter

import numpy as np

from pavcheck.core.exact import exact_text
from pavcheck.proving.cases import Effort
from pavcheck.proving.pruning import combination
from pavcheck.proving.simplex import widest_margin
from pavcheck.proving.table import Table

FEW = 12  # voters, up to which we add them one by one before we ask Z3
NODES, TOTAL_NODES = 6_000, 30_000
Z3_VOTERS, Z3_COLUMNS, Z3_DIGITS = 200, 600, 9
Z3_STEPS, Z3_TOTAL, Z3_SECONDS = 1_000_000, 4_000_000, 20


class _OutOfNodesError(Exception):
    pass


class IntegerSearch:
    """Its budgets are shared by all the tables that it is given."""

    def __init__(self, effort: Effort) -> None:
        self.effort, self.nodes, self.steps = effort, TOTAL_NODES, Z3_TOTAL

    def solve(self, table: Table, most: int) -> dict[int, int] | None:
        """Voters for some columns, at most `most` in all. Empty if none meet the rows; None if not known."""
        if most <= FEW and (voters := self.one_by_one(table, most)) is not None:
            return voters
        small = max(row.largest for row in table.rows) < 10**Z3_DIGITS and len(table.ballots) <= Z3_COLUMNS
        return self.with_z3(table, most) if small and most <= Z3_VOTERS and self.steps > 0 else None

    def one_by_one(self, table: Table, most: int) -> dict[int, int] | None:
        """Some voter must lower each row that is too high: branch on the one that fewest ballots lower."""
        fits = max(row.largest for row in table.rows) * (2 * most + 2) < 2**62
        rows = [row.whole[row.codes] for row in table.rows]
        if tightest := widest_margin(table.rows, range(1, len(rows)), tick=self.effort.tick):
            implied = combination(table, tightest)  # It cuts the search short, and holds when rounded down.
            rows.append(implied // (1 + np.abs(implied).max() // 10**12))
        matrix = np.stack(rows, axis=1).astype(np.int64 if fits else object)
        floor = max(0, self.nodes - NODES)

        def extend(excess: np.ndarray, columns: np.ndarray, left: int) -> list[int] | None:
            if not len(high := np.flatnonzero(excess > 0)):
                return []
            if not left or not len(columns):
                return None
            if self.nodes <= floor:
                raise _OutOfNodesError
            self.nodes -= 1
            self.effort.tick()
            entries = matrix[columns]
            room = -excess - (left - 1) * np.minimum(entries.min(axis=0), 0)
            alive = (entries <= room).all(axis=1)
            columns, lowers = columns[alive], entries[alive][:, high] < 0
            helping = lowers[:, lowers.sum(axis=0).argmin()]
            columns = np.concatenate([columns[helping], columns[~helping]])
            for place in range(helping.sum()):
                if (rest := extend(excess + matrix[columns[place]], columns[place:], left - 1)) is not None:
                    return [int(columns[place]), *rest]
            return None

        # In whole numbers, a strict row says total + 1 <= 0.
        excess = np.array([int(i in table.strict) for i in range(len(rows))], dtype=matrix.dtype)
        try:
            return dict(Counter(extend(excess, np.arange(len(matrix)), most) or ()))
        except _OutOfNodesError:
            return None

    def with_z3(self, table: Table, most: int) -> dict[int, int] | None:
        import z3

        self.effort.tick()
        solver = z3.SolverFor("QF_LIA", ctx=z3.Context())
        milliseconds = int(1000 * max(0.01, min(self.effort.seconds_left, Z3_SECONDS)))
        solver.set(rlimit=min(Z3_STEPS, self.steps), timeout=milliseconds, ctrl_c=False)
        solver.from_string(_smtlib(table, most))
        answer = solver.check()
        self.steps -= solver.statistics().get_key_value("rlimit count")
        if answer != z3.sat:
            return {} if answer == z3.unsat else None
        model = solver.model()
        counts = {int(name.name()[1:]): model[name].as_long() for name in model.decls()}
        return {column: count for column, count in counts.items() if count}


def _smtlib(table: Table, most: int) -> str:
    columns = range(len(table.ballots))
    lines = [f"(declare-const x{j} Int) (assert (>= x{j} 0))" for j in columns]
    lines.append(f"(assert (<= (+ 0 {' '.join(f'x{j}' for j in columns)}) {most}))")
    for index, row in enumerate(table.rows):
        entries = list(enumerate(row.whole[row.codes]))
        above, below = (
            " ".join(f"(* {exact_text(s * a)} x{j})" for j, a in entries if s * a > 0) for s in (1, -1)
        )
        lines.append(f"(assert ({'<' if index in table.strict else '<='} (+ 0 0 {above}) (+ 0 0 {below})))")
    return "\n".join(lines)
