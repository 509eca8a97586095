"""The linear inequalities on a ladder's weights that make local search follow its path.

A slot's gains depend on its own level and the two beside it, so a few levels show every case that a taller
ladder has. Proofs check these inequalities at symbolic scales; the gadget search solves them for the weights.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pavcheck.families.ladder import Ladder, Move, ladder_moves, ladder_terms

# Levels 2 and 3 of five are ordinary ones, and the level above each makes both of its runs. Comparing
# moves on two neighbouring levels, for best response, involves four levels, and so needs all of them.
ALL_CASES_LEVELS = 5

# (position in `ladder_terms`, coefficient)
Form = tuple[tuple[int, int], ...]


class Condition(NamedTuple):
    """The weighted sum of the terms' weights must be positive, or must not be."""

    form: Form
    positive: bool


def path_conditions(ladder: Ladder, best_only: bool = False) -> set[Condition]:
    """Each move on the path improves, and no other move of a slot does, at the end neither.

    With `best_only`, a rival move on the mover's level or the next may improve, if it gains less.
    """
    walk = _Walk(ladder)
    conditions = set()
    seen = set()
    for move in (*ladder_moves(ladder), None):
        taken = None if move is None else walk.gain(move.slot, move.value)
        if taken is not None:
            conditions.add(Condition(taken, True))
        for height in range(len(ladder)):
            near = move is not None and abs(walk.height[move.slot] - height) <= best_only
            case = (height, walk.window(height), (move, taken) if near else None)
            if case in seen:
                continue
            seen.add(case)
            for rival in walk.rivals(height, move):
                if near and best_only and taken is not None:
                    conditions.add(Condition(_minus(taken, rival), True))
                else:
                    conditions.add(Condition(rival, False))
        if move is not None:
            walk.make(move)
    return conditions


def _minus(one: Form, other: Form) -> Form:
    difference = Counter(dict(one))
    difference.subtract(dict(other))
    return tuple(sorted(entry for entry in difference.items() if entry[1]))


class _Walk:
    def __init__(self, ladder: Ladder) -> None:
        self.ladder = ladder
        self.terms = ladder_terms(ladder)
        self.height = {slot: height for height, level in enumerate(ladder) for slot in level.sizes}
        self.values = dict.fromkeys(self.height, 0)
        self.states = [tuple(0 for _ in level.sizes) for level in ladder]
        self.touching: dict[str, list[int]] = {slot: [] for slot in self.height}
        self.gains: dict[object, Form] = {}
        for index, term in enumerate(self.terms):
            heights = [self.height[probe.slot] for probe in term.probes]
            if max(heights) - min(heights) > 1:
                raise ValueError(f"{term} joins levels that are not neighbours")
            for probe in term.probes:
                self.touching[probe.slot].append(index)

    def window(self, height: int) -> tuple[tuple[int, ...], ...]:
        return tuple(self.states[max(height - 1, 0) : height + 2])

    def gain(self, slot: str, value: int) -> Form:
        case = (slot, value, self.window(self.height[slot]))
        if case not in self.gains:
            after = self.values | {slot: value}
            changes = (
                (index, self.terms[index].is_paid(after) - self.terms[index].is_paid(self.values))
                for index in self.touching[slot]
            )
            self.gains[case] = tuple(change for change in changes if change[1])
        return self.gains[case]

    def rivals(self, height: int, move: Move | None) -> Iterator[Form]:
        for slot, size in self.ladder[height].sizes.items():
            for value in range(size):
                if value != self.values[slot] and (move is None or (slot, value) != move[:2]):
                    yield self.gain(slot, value)

    def make(self, move: Move) -> None:
        self.values[move.slot] = move.value
        height = self.height[move.slot]
        self.states[height] = tuple(self.values[slot] for slot in self.ladder[height].sizes)
