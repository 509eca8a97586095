"""The linear relaxation of a subproblem, in floats. It only proposes: prices, and where to branch.

HiGHS sees neither the scores nor the prices, but only what the subproblem's own prices leave unexplained, in
units of the gap that is still to be closed. So the numbers are near 1 however many voters there are, and a
relaxation of a smaller gap finds further digits of the prices.
"""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from pavcheck.engine.optimum.subproblem import Array, Choice, Subproblem

_LARGEST_COST = 1000  # in gaps: a cost above one gap already settles its variable in any better committee
_DUAL_BITS = 44
_ENTRIES_PER_CALL = 300_000_000  # iterations times entries of the matrix, between looks at the clock
# Without presolve, each call goes on from the last basis. Devex pricing (1) is the quickest on large files.
_SETTINGS: dict[str, int | str] = {
    "output_flag": False,
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,
}


class Proposal(NamedTuple):
    prices: Array
    portions: dict[int, float]  # of a seat, for each candidate


class Relaxation:
    """A column for each candidate and each piece. A row for each group, whose pieces add up to its members,
    and a last row for the seats."""

    def __init__(self, subproblem: Subproblem, gap: int) -> None:
        self.subproblem, self.gap = subproblem, gap
        self._highs = highspy.Highs()
        model = self._model()
        iterations = max(100, _ENTRIES_PER_CALL // len(model.a_matrix_.index_))
        for name, value in {**_SETTINGS, "simplex_iteration_limit": iterations}.items():
            self._highs.setOptionValue(name, value)
        self._highs.passModel(model)
        # Far more than the simplex method needs, unless it is going round in circles.
        self._most_calls = 1 + 20 * model.num_col_ // iterations

    def _model(self) -> highspy.HighsLp:
        part = self.subproblem
        groups, pieces, seats = len(part.groups), len(part.piece_rows), part.choice.seats
        columns = [np.append(part.supporters[candidate], groups) for candidate in part.candidates]
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(columns) + pieces, groups + 1
        model.col_cost_ = self._costs()
        model.col_lower_ = np.zeros(model.num_col_)
        model.col_upper_ = np.concatenate([np.ones(len(columns)), part.piece_lengths.astype(float)])
        model.row_lower_ = model.row_upper_ = np.append(np.zeros(groups), seats)
        matrix = model.a_matrix_
        matrix.start_ = np.cumsum([0, *map(len, columns), *[1] * pieces])
        matrix.index_ = np.concatenate([*columns, part.piece_rows])
        matrix.value_ = np.repeat([1.0, -1.0], [sum(map(len, columns)), pieces])
        return model

    def _costs(self) -> Array:
        part, limit = self.subproblem, _LARGEST_COST * self.gap
        totals = [part.total(candidate, part.prices) for candidate in part.candidates]
        seat_price = sorted(totals)[-part.choice.seats]
        costs = [seat_price - total for total in totals]
        costs += (part.prices[part.piece_rows] - part.piece_worths).tolist()
        return np.array([min(limit, max(-limit, cost)) / self.gap for cost in costs])

    def propose(self, choice: Choice, look_up: Callable[[], None]) -> Proposal:
        """`look_up` is called now and then, and may raise. The answer does not depend on the clock."""
        part, highs = self.subproblem, self._highs
        lower = np.array([choice.members >> candidate & 1 for candidate in part.candidates], float)
        upper = lower + [choice.free >> candidate & 1 for candidate in part.candidates]
        highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
        for _ in range(self._most_calls):
            highs.run()
            look_up()
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = highs.getSolution()
        duals = _finite(solution.row_dual, len(part.groups))
        steps = np.rint(np.ldexp(duals, _DUAL_BITS)).astype(np.int64).astype(object)
        portions = _finite(solution.col_value, len(part.candidates)).tolist()
        prices = part.prices + (steps * self.gap >> _DUAL_BITS)
        return Proposal(prices, dict(zip(part.candidates, portions, strict=True)))


def _finite(values: list[float], count: int) -> Array:
    """The first `count` values, made harmless if HiGHS failed."""
    known = np.nan_to_num(np.array(values[:count], float)).clip(-(2**18), 2**18)
    return known if len(known) == count else np.zeros(count)
