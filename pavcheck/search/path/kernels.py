"""Compiled loops over small elections. A voter is a mask, and scores are whole numbers below 2^40.

A rule is a pair (`sign`, `ties`): among the improving swaps it prefers the largest sign·gain, and of
those it takes any if `ties`, else the first. A committee's height is the longest path that starts there.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from pavcheck.engine.jit import jit
from pavcheck.search.path.problem import Problem, committees, neighbours

Array = Any

RULES = {
    "adversarial": (0, True),
    "lexicographic": (0, False),
    "best": (1, False),
    "best-any": (1, True),
    "least": (-1, False),
}
_SCORE_LIMIT = 1 << 40
_TIE_BITS = 20
_TIE_MASK = (1 << _TIE_BITS) - 1
_MAX_RADIX_BITS = 11


class Space(NamedTuple):
    """The committees for one m and k, and room to work on them."""

    masks: Array
    neighbours: Array
    cores: Array  # the indices of a committee's sets of k − 1 members
    harmonic: Array
    heights: Array
    order: Array
    spare: Array
    buckets: Array
    core_heights: Array


def space(problem: Problem) -> Space:
    masks, around, cores = _tables(problem.m, problem.k)
    sizes = len(masks), len(masks), len(masks), 1 << _MAX_RADIX_BITS, cores.max() + 1
    return Space(masks, around, cores, np.array(problem.harmonic, np.int64), *map(zeros, sizes))


def least_gain(problem: Problem, voters: int) -> int:
    """Capped, since a threshold of any size must fit a machine word."""
    return min(problem.least_gain(voters), _SCORE_LIMIT)


def zeros(*shape: int) -> Array:
    return np.zeros(shape, np.int64)


@cache
def _tables(m: int, k: int) -> tuple[Array, Array, Array]:
    index = {mask: position for position, mask in enumerate(committees(m, k - 1))}
    masks = committees(m, k)
    cores = [[index[mask ^ 1 << c] for c in range(m) if mask >> c & 1] for mask in masks]
    # Unsigned indices spare numba its test for a negative one.
    return np.array(masks, np.int64), np.array(neighbours(m, k), np.uint32), np.array(cores, np.uint32)


@jit
def count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@jit
def _recast(space: Space, before: Array, old: int, new: int, after: Array) -> None:
    """The scores after one voter changes her ballot."""
    masks, harmonic = space.masks, space.harmonic
    for c in range(len(masks)):
        lost, won = np.uint32(count_bits(masks[c] & old)), np.uint32(count_bits(masks[c] & new))
        after[c] = before[c] - harmonic[lost] + harmonic[won]


@jit
def _sort(space: Space, scores: Array) -> Array:
    """The committees by falling score: a radix sort, which small scores finish in one pass."""
    order, spare, buckets = space.order, space.spare, space.buckets
    top = bottom = scores[0]
    for c in range(len(scores)):
        order[c] = c
        top, bottom = max(top, scores[c]), min(bottom, scores[c])
    width = 8 if len(scores) < 200 else _MAX_RADIX_BITS
    digit, shift = (1 << width) - 1, 0
    while (top - bottom) >> shift:
        used = min(digit, (top - bottom) >> shift) + 1
        for b in range(used):
            buckets[b] = 0
        for c in range(len(scores)):
            buckets[(top - scores[c]) >> shift & digit] += 1
        total = 0
        for b in range(used):
            buckets[b], total = total, total + buckets[b]
        for i in range(len(scores)):
            b = (top - scores[order[i]]) >> shift & digit
            spare[buckets[b]] = order[i]
            buckets[b] += 1
        order, spare = spare, order
        shift += width
    return order


@jit
def fill_heights(space: Space, scores: Array, least: int, sign: int, ties: bool) -> int:
    """Fill `space.heights`, and return the greatest."""
    around, heights, cores, core_heights = space.neighbours, space.heights, space.cores, space.core_heights
    order = _sort(space, scores)
    greatest = higher = 0
    if sign == 0 and ties:
        for core in range(len(core_heights)):
            core_heights[core] = 0
    for i in range(len(order)):
        c = np.uint32(order[i])
        needed, height = scores[c] + least, 0
        if sign == 0 and ties:
            # Neighbours share a core. Each core remembers the best of those that are high enough.
            while scores[order[higher]] >= needed:
                above = np.uint32(order[higher])
                for j in range(cores.shape[1]):
                    core_heights[cores[above, j]] = max(core_heights[cores[above, j]], heights[above] + 1)
                higher += 1
            for j in range(cores.shape[1]):
                height = max(height, core_heights[cores[c, j]])
        elif sign == 0:
            for j in range(around.shape[1]):
                if scores[around[c, j]] >= needed:
                    height = heights[around[c, j]] + 1
                    break
        else:
            # One key for preference and tie-break together keeps branches out of the loop.
            top = 0
            for j in range(around.shape[1]):
                score = scores[around[c, j]]
                tie = heights[around[c, j]] if ties else _TIE_MASK - j
                top = max(top, ((_SCORE_LIMIT + sign * score) << _TIE_BITS | tie) * (score >= needed))
            if top:
                height = 1 + (top & _TIE_MASK if ties else heights[around[c, _TIE_MASK - (top & _TIE_MASK)]])
        heights[c] = height
        greatest = max(greatest, height)
    return greatest


class OrderSearch(NamedTuple):
    """Room for a search over orders of the candidates."""

    trail: Array  # for each step: the committee, the swap tried, the preferred score, the tied additions
    earlier: Array  # for each step: the partial order so far
    found: Array


def order_search(m: int, committees: int) -> OrderSearch:
    return OrderSearch(zeros(committees + 1, 4), zeros(committees + 1, m), zeros(m))


@jit
def _put_before(earlier: Array, first: int, rivals: int) -> bool:
    """Extend a partial order, where `earlier[c]` is the mask of all before c. False if it cannot be."""
    if earlier[first] & rivals:
        return False
    for c in range(len(earlier)):
        if (earlier[c] | 1 << c) & rivals:
            earlier[c] |= earlier[first] | 1 << first
    return True


@jit
def _best_order(space: Space, scores: Array, least: int, sign: int, best: int, search: OrderSearch) -> int:
    """The longest path above `best` that breaking ties by some order of the candidates gives.

    `space.heights` must be those with free ties. Each step commits to just enough of an order that it
    comes first among the tied swaps. The winning partial order goes to `search.found`.
    """
    trail, earlier, found = search
    masks, around, heights, m = space.masks, space.neighbours, space.heights, len(found)
    for start in range(len(masks)):
        if heights[start] <= best:
            continue
        for c in range(m):
            earlier[0, c] = 0
        trail[0, 0], trail[0, 1], depth = start, -1, 0
        while depth >= 0:
            here, j = trail[depth, 0], trail[depth, 1] + 1
            needed = scores[here] + least
            if j == 0:
                top, additions = -_SCORE_LIMIT, 0
                for other in around[here]:
                    if scores[other] >= needed and sign * scores[other] >= top:
                        additions = (additions if sign * scores[other] == top else 0) | masks[other]
                        top = sign * scores[other]
                trail[depth, 2], trail[depth, 3] = top, additions & ~masks[here]
            top = trail[depth, 2]
            while j < around.shape[1]:
                there = around[here, j]
                if depth + heights[there] >= best and scores[there] >= needed and sign * scores[there] == top:
                    break
                j += 1
            if j == around.shape[1]:
                depth -= 1
                continue
            trail[depth, 1], there = j, around[here, j]
            added, removed = masks[there] & ~masks[here], masks[here] & ~masks[there]
            if earlier[depth, count_bits(added - 1)] & trail[depth, 3]:
                continue
            removals = 0
            for other in around[here]:
                if masks[other] & added and scores[other] >= needed and sign * scores[other] == top:
                    removals |= masks[here] & ~masks[other]
            order = earlier[depth + 1]
            for c in range(m):
                order[c] = earlier[depth, c]
            _put_before(order, count_bits(added - 1), trail[depth, 3] ^ added)
            if _put_before(order, count_bits(removed - 1), removals ^ removed):
                depth += 1
                trail[depth, 0], trail[depth, 1] = there, -1
                if depth > best:
                    best = depth
                    for c in range(m):
                        found[c] = order[c]
    return best


@jit
def scan(
    space: Space, batch: Array, least: int, sign: int, ties: bool, best: int, sums: Array, search: OrderSearch
) -> tuple[int, int]:
    """The first election of the batch that beats `best` under some order, and its length; else (−1, 0)."""
    voters = batch.shape[1]
    for e in range(len(batch)):
        same = 0  # `sums[v]` holds the scores of the first v voters, whom neighbouring elections share
        while e > 0 and same < voters and batch[e, same] == batch[e - 1, same]:
            same += 1
        for v in range(same, voters):
            _recast(space, sums[v], np.int64(0), batch[e, v], sums[v + 1])
        length = fill_heights(space, sums[voters], least, sign, np.bool_(True))
        if length > best and not ties:
            length = _best_order(space, sums[voters], least, sign, best, search)
        if length > best:
            return e, length
    return -1, 0


@jit
def _appeal(space: Space, length: int) -> float:
    """The length alone is flat almost everywhere; the mean height gives the walk a slope."""
    total = 0
    for height in space.heights:
        total += height
    return length + 2 * total / len(space.heights)


@jit
def anneal(
    space: Space,
    rows: Array,
    least: int,
    sign: int,
    ties: bool,
    moves: Array,
    slack: Array,
    found: Array,
    scores: Array,
    trial: Array,
) -> int:
    """Try each move on `rows`, and keep it if it loses at most its slack.

    Returns the greatest length seen, with its election in `found`. Floats only steer the walk.
    """
    best = 0
    for c in range(len(scores)):
        scores[c] = 0
    for row in rows:
        _recast(space, scores, np.int64(0), row, scores)
    value = _appeal(space, fill_heights(space, scores, least, sign, ties))
    for i in range(len(moves)):
        first, second, change, other_change = moves[i, 0], moves[i, 1], moves[i, 2], moves[i, 3]
        _recast(space, scores, rows[first], rows[first] ^ change, trial)
        rows[first] ^= change
        if other_change:
            _recast(space, trial, rows[second], rows[second] ^ other_change, trial)
            rows[second] ^= other_change
        length = fill_heights(space, trial, least, sign, ties)
        if length > best:
            best = length
            for voter in range(len(rows)):
                found[voter] = rows[voter]
        new = _appeal(space, length)
        if new >= value - slack[i]:
            value, scores, trial = new, trial, scores
        else:
            rows[first] ^= change
            rows[second] ^= other_change
    return best
