"""The compiled walk of annealing: its moves, and what it climbs."""

from typing import NamedTuple

import numpy as np

from pavcheck.search.path.kernels import (
    Array,
    Space,
    Starts,
    count_bits,
    fill_starts,
    heights_at,
    kernel,
    recast,
)

DRAW_BITS = 54


class Walker(NamedTuple):
    """Room for annealing. A cold walk tries the same elections over and over, so their appeals are kept."""

    found: Array
    scores: Array
    trial: Array
    keys: Array
    appeals: Array


@kernel
def appeal(space: Space, starts: Starts, greatest: int) -> tuple[int, float]:
    """The length, and what the walk climbs. The length is flat almost everywhere; the mean height is not."""
    total = 0
    for height in space.heights:
        total += height
    if not starts.k:
        return greatest, greatest + total / len(space.heights)
    length = space.heights[starts.positions[starts.sets[starts.span[0]]]]
    return length, length + total / len(space.heights) / 2


@kernel
def _one_of(mask: int, draw: int) -> int:
    """A bit of the mask, if it has any, chosen by the low ten bits of `draw`."""
    for _ in range((draw & 1023) * count_bits(mask) >> 10):
        mask &= mask - 1
    return mask & -mask


@kernel
def propose(rows: Array, m: int, draw: int) -> tuple[int, int, int, int]:
    """Two voters and the approvals to flip for each, from `DRAW_BITS` random bits.

    Three moves in four keep the sizes of the ballots, or the candidates' totals, or both.
    """
    first, second = (draw >> 20 & 65535) * len(rows) >> 16, (draw >> 36 & 65535) * len(rows) >> 16
    kind, own, other, everyone = draw >> 52, rows[first], rows[second], (1 << m) - 1
    if kind == 0 or own == other:
        return first, second, _one_of(everyone, draw), 0
    if kind == 1:
        return first, second, _one_of(own, draw) | _one_of(everyone ^ own, draw >> 10), 0
    if kind == 2:
        change = _one_of(own ^ other, draw)
    else:
        change = _one_of(own & ~other, draw) | _one_of(other & ~own, draw >> 10)
    return first, second, change, change


@kernel
def _hash(row: int) -> int:
    mixed = (row + 1) * 0x5851F42D4C957F2D
    return (mixed ^ mixed >> 29) * 0x2545F4914F6CDD1D ^ mixed >> 31


@kernel
def anneal(
    space: Space,
    starts: Starts,
    weights: Array,
    rows: Array,
    least: int,
    draws: Array,
    slack: Array,
    walker: Walker,
) -> tuple[int, float]:
    """Measure `rows`, then try a move for each further draw, and keep it if it loses at most its slack.

    Returns the greatest length seen, with its election in `found`, and the last appeal. Floats only steer.
    """
    found, scores, trial, keys, appeals = walker
    best, value, key = -1, 0.0, 0
    for c in range(len(scores)):
        scores[c] = 0
    for row in rows:
        recast(space, scores, np.int64(0), row, scores)
        key += _hash(row)
    for i in range(len(draws)):
        first, second, change, other_change = (
            propose(rows, len(starts.clones), draws[i]) if i else (0, 0, 0, 0)
        )
        own, other = rows[first], rows[second]
        new_key = key - _hash(own) + _hash(own ^ change) - _hash(other) + _hash(other ^ other_change)
        slot = new_key >> 20 & len(keys) - 1
        if i and keys[slot] == new_key and appeals[slot] < value - slack[i]:
            continue
        recast(space, scores, own, own ^ change, trial)
        if other_change:
            recast(space, trial, other, other ^ other_change, trial)
        rows[first] ^= change
        rows[second] ^= other_change
        if i == 0 or keys[slot] != new_key:
            if starts.k:
                fill_starts(starts, weights, rows, np.bool_(False))
            length, appeals[slot] = appeal(space, starts, heights_at(space, trial, least, space.ties))
            keys[slot] = new_key
            if length > best:
                best = length
                for voter in range(len(rows)):
                    found[voter] = rows[voter]
        if appeals[slot] >= value - slack[i]:
            value, key, scores, trial = appeals[slot], new_key, trial, scores
        else:
            rows[second], rows[first] = other, own
    return best, value
