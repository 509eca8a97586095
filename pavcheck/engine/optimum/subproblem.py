"""What is left to choose once some candidates are in and some out, and the exact bound that prices give.

Put any price on each group of voters. A committee's score is then the sum, over the groups, of what their
members are worth less the price of each, plus the sum, over the members, of their supporters' prices. Bound
the first part by letting each group have the seats that are worth more than its price, and the second by the
largest totals. This holds whatever the prices are, so floats may choose them. All here is in integers.
"""

from collections.abc import Iterable
from itertools import groupby, islice
from operator import add
from typing import Any, NamedTuple

import numpy as np

from pavcheck.core.election import bits
from pavcheck.engine.problem import Problem

Array = Any  # of Python integers, where it holds worths, prices or totals


class Group(NamedTuple):
    """The voters who approve the same free candidates, and what a first, second, ... of these is worth."""

    mask: int
    worths: list[int]
    price: int


class Choice(NamedTuple):
    """The committees that have all of `members`, and `seats` more from `free`."""

    members: int
    free: int
    seats: int

    def decided(self, taken: int = 0, dropped: int = 0) -> "Choice":
        return Choice(self.members | taken, self.free & ~(taken | dropped), self.seats - taken.bit_count())


class Bound(NamedTuple):
    value: int
    prices: Array
    totals: dict[int, int]  # of each free candidate, the largest first


class Subproblem:
    """A committee of `choice` scores `base`, and what its free members are worth to the groups.

    Voters who gain the same from each free member need no price: they count in `own`.
    """

    def __init__(self, choice: Choice, base: int, own: dict[int, int], groups: Iterable[Group]) -> None:
        self.choice, self.base = choice, base + sum(own.get(c, 0) for c in bits(choice.members))
        self.candidates = list(bits(choice.free))
        self.own = {candidate: own.get(candidate, 0) for candidate in self.candidates}
        self.groups: list[Group] = []
        for group in self._merged(groups):
            if group.worths[0] == group.worths[-1]:
                for candidate in bits(group.mask):
                    self.own[candidate] += group.worths[0]
            else:
                self.groups.append(group)
        self._flatten()

    def _merged(self, groups: Iterable[Group]) -> Iterable[Group]:
        members, free, seats = self.choice
        merged: dict[int, Group] = {}
        for mask, worths, price in groups:
            seated = (mask & members).bit_count()
            self.base += sum(worths[:seated])
            mask &= free
            if worths := worths[seated : seated + min(mask.bit_count(), seats)]:
                price = min(worths[0], max(worths[-1], price))  # a price outside this range is no better
                if (twin := merged.get(mask)) is not None:
                    worths, price = list(map(add, worths, twin.worths)), price + twin.price
                merged[mask] = Group(mask, worths, price)
        return merged.values()

    def _flatten(self) -> None:
        """A *piece* is a run of one group's seats of equal worth."""
        pieces = [
            (row, worth, len(list(run)))
            for row, group in enumerate(self.groups)
            for worth, run in groupby(group.worths)
        ]
        self.piece_rows = np.array([row for row, _, _ in pieces], np.int32)
        self.piece_worths = np.array([worth for _, worth, _ in pieces], object)
        self.piece_lengths = np.array([length for _, _, length in pieces], object)
        self.prices = np.array([group.price for group in self.groups], object)
        rows: dict[int, list[int]] = {candidate: [] for candidate in self.candidates}
        for row, group in enumerate(self.groups):
            for candidate in bits(group.mask):
                rows[candidate].append(row)
        self.supporters = {candidate: np.array(own_rows, np.int32) for candidate, own_rows in rows.items()}

    def narrowed(self, choice: Choice, prices: Array) -> "Subproblem":
        """The smaller subproblem of a choice within this one's, starting from these prices."""
        groups = (
            Group(mask, worths, price) for (mask, worths, _), price in zip(self.groups, prices, strict=True)
        )
        return Subproblem(choice, self.base, self.own, groups)

    def total(self, candidate: int, prices: Array) -> int:
        return self.own[candidate] + sum(prices[self.supporters[candidate]].tolist())

    def bound(self, choice: Choice, prices: Array) -> Bound:
        """No committee of a choice within this one's scores more."""
        surplus = self.piece_worths - prices[self.piece_rows]
        wanted = surplus > 0
        value = self.base + int((surplus[wanted] * self.piece_lengths[wanted]).sum())
        value += sum(self.total(c, prices) for c in bits(choice.members & ~self.choice.members))
        ranked = sorted(((c, self.total(c, prices)) for c in bits(choice.free)), key=lambda entry: -entry[1])
        return Bound(value + sum(total for _, total in islice(ranked, choice.seats)), prices, dict(ranked))

    def score(self, committee: int) -> int:
        taken = committee & self.choice.free
        shared = sum([sum(worths[: (mask & taken).bit_count()]) for mask, worths, _ in self.groups])
        return self.base + shared + sum(self.own[candidate] for candidate in bits(taken))


def whole_problem(problem: Problem, fine_bits: int, guess: int) -> Subproblem:
    """Worths are multiplied by 2^fine_bits, so that whole prices are fine enough.

    The first prices suit the committee `guess`: between what a group's last member and its next are worth.
    """
    shares = [share << fine_bits for share in problem.shares]

    def group(mask: int, weight: int) -> Group:
        worths = [weight * share for share in shares[1 : min(mask.bit_count(), problem.k) + 1]]
        seated = (mask & guess).bit_count()
        return Group(mask, worths, weight * (shares[max(seated, 1)] + shares[seated + 1]) // 2)

    everything = Choice(0, (1 << problem.m) - 1, problem.k)
    return Subproblem(everything, 0, {}, map(group, problem.masks, problem.weights))
