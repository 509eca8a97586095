"""Counterexamples with few voters, and proofs that none has fewer.

Averaging is not sound here: the mean of an election's permutations has fractional voters. So the programme
over types of ballots gives only a lower bound, and the one over the ballots themselves has the last word.
The limits on effort are counts, so that the answer does not depend on the machine's load.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb, prod

import numpy as np

from pavcheck.core.certificate_checker import Ballots, Case
from pavcheck.core.exact import exact_text
from pavcheck.proving.cases import Effort
from pavcheck.proving.elections import Found, one_by_one, spread, turns
from pavcheck.proving.highs import propose_voters
from pavcheck.proving.pruning import undominated, usable
from pavcheck.proving.table import Table

MAX_TYPE_COEFFICIENTS = 400_000  # of one programme over types of ballots
MAX_COEFFICIENTS = 150_000  # of one over the ballots themselves
MAX_TOTAL = 3_000_000  # of all of them
MAX_COLUMNS = 600  # that a solver is given
MAX_PROPOSALS = 6
MAX_PROPOSED_VOTERS = 100_000
MAX_EXACT_VOTERS = 200
Z3_STEPS, Z3_TOTAL = 2_000_000, 8_000_000


class Shrinker:
    """`best` is always a counterexample, so that a deadline or Ctrl-C loses nothing."""

    def __init__(self, best: Found, effort: Effort) -> None:
        self.best, self.effort = best, effort
        self.coefficients, self.proposals, self.steps = MAX_TOTAL, MAX_PROPOSALS, Z3_TOTAL

    def shrink(self, cases: Sequence[Case]) -> bool:
        """Look for fewer voters. True if none of these cases has a counterexample with fewer than `best`."""
        doubtful = []
        for done, case in enumerate(cases):
            self.effort.report("looking for fewer voters; cases", done, len(cases))
            if not self.settled(case, propose=True):
                doubtful.append((case, self.best.voters))
        return all(
            voters > self.best.voters and self.settled(case, propose=False) for case, voters in doubtful
        )

    def settled(self, case: Case, propose: bool) -> bool:
        if self.best.voters == 1:
            return True
        if not self.affordable(case, case.types, MAX_TYPE_COEFFICIENTS):
            return False
        types = usable(Table(case, self.effort.tick), self.best.voters - 1, self.effort.tick)
        if self.fewer(undominated(types)) == {}:
            return True
        plain, ballots = one_by_one(case), None
        kinds = types.ballots.tolist()
        if plain == case:
            ballots = undominated(types)
        elif self.affordable(
            plain, sum(prod(map(comb, _sizes(case), kind)) for kind in kinds), MAX_COEFFICIENTS
        ):
            every = Ballots(plain, [ballot for kind in kinds for ballot in _ballots_of(case, kind)])
            ballots = undominated(Table(plain, self.effort.tick, [every]))
        if propose and self.proposals:
            self.proposals -= 1
            if plain != case:
                self.propose(case, types, np.array([min(turns(case, kind), 10**9) for kind in kinds]))
            if ballots is not None:
                self.propose(plain, ballots, np.ones(len(ballots.ballots), dtype=int))
        while ballots is not None and (voters := self.fewer(ballots)) is not None:
            if not voters:
                return True
            if not self.offer(plain, ballots, voters):
                raise AssertionError("Z3 proposed voters that do not meet the rows")
        return False

    def affordable(self, case: Case, columns: int, limit: int) -> bool:
        if columns > limit or (size := columns * len(case.rows())) > min(limit, self.coefficients):
            return False
        self.coefficients -= size
        return True

    def offer(self, case: Case, table: Table, voters: dict[int, int]) -> bool:
        exact = {column: Fraction(count) for column, count in voters.items()}
        if not table.admits(exact):
            return False
        self.best = min(self.best, spread(case, table.point(exact)), key=lambda found: found.size)
        return True

    def propose(self, case: Case, table: Table, costs: np.ndarray) -> None:
        columns = np.argsort(costs, kind="stable")[:MAX_COLUMNS]
        table, costs = table.restricted(columns), costs[columns]
        # A strict row's own unit may be below HiGHS's tolerance. Then try a tie, and a gap that it can see.
        for gap in (0, 1e-4) if any(table.rows[i].largest > 1e4 for i in table.strict) else (0,):
            self.effort.tick()
            most = min(self.best.voters - 1, MAX_PROPOSED_VOTERS)
            seconds = max(0.01, min(self.effort.seconds_left, 30))
            if not most or self.offer(case, table, propose_voters(table, costs, most, gap, seconds)):
                return

    def fewer(self, table: Table) -> dict[int, int] | None:
        """Whole voters, fewer than the best, that meet the rows. Empty if none do; None if not known."""
        if self.best.voters == 1 or not len(table.ballots):
            return {}
        if self.best.voters > MAX_EXACT_VOTERS or self.steps <= 0 or len(table.ballots) > MAX_COLUMNS:
            return None
        import z3

        self.effort.tick()
        context = z3.Context()
        solver = z3.SolverFor("QF_LIA", ctx=context)
        milliseconds = int(1000 * max(0.01, min(self.effort.seconds_left, 30)))
        solver.set(rlimit=min(Z3_STEPS, self.steps), timeout=milliseconds, ctrl_c=False)
        solver.from_string(_smtlib(table, self.best.voters - 1))
        answer = solver.check()
        self.steps -= solver.statistics().get_key_value("rlimit count")
        if answer != z3.sat:
            return {} if answer == z3.unsat else None
        model = solver.model()
        counts = {int(name.name()[1:]): model[name].as_long() for name in model.decls()}
        return {column: count for column, count in counts.items() if count}


def _sizes(case: Case) -> list[int]:
    return [size for _, size in case.regions]


def _ballots_of(case: Case, kind: list[int]) -> list[tuple[int, ...]]:
    choices = [
        [tuple(int(c in chosen) for c in range(size)) for chosen in combinations(range(size), count)]
        for size, count in zip(_sizes(case), kind, strict=False)
    ]
    return [(*sum(parts, ()), *kind[len(choices) :]) for parts in product(*choices)]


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
