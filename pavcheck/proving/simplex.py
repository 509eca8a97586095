"""The one linear programme that everything comes down to, solved in whole numbers.

Maximise the margin s over voters x >= 0, where row·x + s <= 0 for the `slack` rows, row·x <= 0 for the
others, and -row·x, for the row `scale`, is at most 1 or exactly 1. Floats only choose where to start and
which column to try next.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from operator import mul

import numpy as np

from pavcheck.proving.highs import propose_basis
from pavcheck.proving.table import Row, Tick, combined, no_tick

PROPOSE_FROM = 16  # rows; below this, pivoting from the origin is quicker than asking HiGHS
# A price is a sum of r terms in [-1, 1], so its float is off by under r·(r + 3)·2^-53 < ROUNDING·r².
ROUNDING = 1e-14
_MARGIN, _ARTIFICIAL = "margin", "artificial"
Variable = int | str  # a ballot j >= 0, the slack ~i of row i, or one of the two above


@dataclass(frozen=True)
class Solution:
    """Best voters; and multipliers for the rows in their own units, which add up to 1 over the slack rows."""

    margin_is_positive: bool
    voters: dict[int, Fraction]
    multipliers: list[Fraction]


def widest_margin(
    rows: Sequence[Row],
    slack: Collection[int],
    scale: int = 0,
    *,
    exactly: bool = False,
    tick: Tick = no_tick,
) -> Solution | None:
    """None if the margin has no bound. With `exactly`, the other rows must be known to have a solution."""
    if not slack:
        return None
    signs = [1] * len(rows) + [-1] + [1] * exactly
    lines = [*rows, *[rows[scale]] * (1 + exactly)]
    bounds = [0] * len(rows) + [1] + [-1] * exactly
    common = lcm(*(rows[i].unit.numerator for i in slack))
    margin = [int(common / row.unit) if i in slack else 0 for i, row in enumerate(lines)]
    tableau = _Tableau(lines, signs, bounds, margin, tick)
    start = propose_basis(lines, signs, bounds, margin, tick) if len(rows) >= PROPOSE_FROM else None
    tableau.start_from(*(start or ([], range(len(lines)))))
    tableau.become_feasible()
    if not tableau.improve(_MARGIN, 1):
        return None
    values = {variable: tableau.value(place) for place, variable in enumerate(tableau.basis)}
    voters = {j: x for j, x in values.items() if isinstance(j, int) and j >= 0 and x}
    duals = tableau.inverse[tableau.basis.index(_MARGIN)]
    multipliers = [y / row.unit for y, row in zip(duals, rows, strict=False)]
    unit = sum(multipliers[i] for i in slack)
    return Solution(values[_MARGIN] > 0, voters, [y / unit for y in multipliers])


def _dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(map(mul, left, right))


class _Tableau:
    """`inverse[i]` is a positive multiple of the i-th row of the basis's inverse. The margin stays basic."""

    def __init__(
        self, rows: list[Row], signs: list[int], bounds: list[int], margin: list[int], tick: Tick
    ) -> None:
        self.rows, self.signs, self.bounds, self.tick = rows, signs, bounds, tick
        self.extra = {_MARGIN: margin}
        self.basis: list[Variable] = [~i for i in range(len(rows))]
        self.inverse = [self.column(variable) for variable in self.basis]

    def column(self, variable: Variable) -> list[int]:
        if isinstance(variable, str):
            return self.extra[variable]
        if variable < 0:
            return [int(i == ~variable) for i in range(len(self.rows))]
        return [
            sign * row.whole[row.codes[variable]] for sign, row in zip(self.signs, self.rows, strict=True)
        ]

    def direction(self, variable: Variable) -> list[int]:
        column = self.column(variable)
        return [_dot(line, column) for line in self.inverse]

    def value(self, place: int) -> Fraction:
        line = self.inverse[place]
        top = _dot(line, self.bounds)
        return Fraction(top, _dot(line, self.column(self.basis[place])) if top else 1)

    def pivot(self, place: int, variable: Variable, direction: list[int]) -> None:
        self.tick()
        if direction[place] < 0:
            self.inverse[place] = [-entry for entry in self.inverse[place]]
        lead, own = self.inverse[place], abs(direction[place])
        for other, theirs in enumerate(direction):
            if theirs and other != place:
                common = gcd(own, theirs)
                keep, take = own // common, theirs // common
                line = [keep * a - take * b for a, b in zip(self.inverse[other], lead, strict=True)]
                common = gcd(*line)
                self.inverse[other] = [entry // common for entry in line]
        self.basis[place] = variable

    def start_from(self, ballots: Sequence[int], tight: Collection[int]) -> None:
        """Put these ballots and the margin in the places of the tight rows' slacks, as far as they fit."""
        free = set(tight)
        variables: list[Variable] = [*ballots, _MARGIN]
        for variable in variables:
            direction = self.direction(variable)
            places = [place for place in sorted(free) if direction[place]]
            if not places and variable == _MARGIN:
                places = [place for place, entry in enumerate(direction) if entry]
            if places:
                self.pivot(places[0], variable, direction)
                free.discard(places[0])

    def become_feasible(self) -> None:
        """One artificial column lifts all the negative variables, and is then driven to 0."""
        values = {p: self.value(p) for p, variable in enumerate(self.basis) if variable != _MARGIN}
        if not (negative := [place for place, value in values.items() if value < 0]):
            return
        columns = [self.column(self.basis[place]) for place in negative]
        self.extra[_ARTIFICIAL] = [-sum(entries) for entries in zip(*columns, strict=True)]
        place = min(negative, key=values.__getitem__)
        self.pivot(place, _ARTIFICIAL, self.direction(_ARTIFICIAL))
        self.improve(_ARTIFICIAL, -1)
        if self.basis[place] == _ARTIFICIAL:
            if self.value(place):
                raise AssertionError("a programme that is known to have a solution has none")
            slack = ~next(i for i, entry in enumerate(self.inverse[place]) if entry)
            self.pivot(place, slack, self.direction(slack))

    def improve(self, goal: str, sense: int) -> bool:
        """Raise or lower a basic variable as far as it goes. False if that is without end."""
        # Ties are broken as if the bounds were perturbed by these columns, so nothing cycles.
        order = [self.bounds, *(self.column(variable) for variable in self.basis)]
        while goal in self.basis:
            entering = self.entering([sense * entry for entry in self.inverse[self.basis.index(goal)]])
            if entering is None:
                break
            direction = self.direction(entering)
            places = [p for p, entry in enumerate(direction) if entry > 0 and self.basis[p] != _MARGIN]
            if not places:
                return False
            for column in order:
                if len(places) > 1:
                    ratios = [Fraction(_dot(self.inverse[p], column), direction[p]) for p in places]
                    least = min(ratios)
                    places = [p for p, ratio in zip(places, ratios, strict=True) if ratio == least]
            self.pivot(places[0], entering, direction)
        return True

    def entering(self, duals: list[int]) -> Variable | None:
        """A column whose price is below 0. Prices too near 0 for floats to tell are computed exactly."""
        signed = list(map(mul, duals, self.signs))
        weights = [y * row.largest for y, row in zip(signed, self.rows, strict=True)]
        top = max(map(abs, weights))
        prices = combined(self.rows, [weight / top for weight in weights])
        doubt, best = ROUNDING * len(self.rows) ** 2, int(prices.argmin())
        slack = min(range(len(duals)), key=lambda i: duals[i] * self.rows[i].largest)
        if prices[best] < -doubt and prices[best] < duals[slack] * self.rows[slack].largest / top:
            return best
        if duals[slack] < 0:
            return ~slack
        near = np.flatnonzero(prices < doubt)
        for first in range(0, len(near), 4096):
            self.tick()
            columns = near[first : first + 4096]
            exact = sum(
                (y * row.whole)[row.codes[columns]] for y, row in zip(signed, self.rows, strict=True) if y
            )
            if np.min(exact) < 0:
                return int(columns[np.argmin(exact)])
        return None
