"""Compiled loops over one small election at a time. A voter is a mask, and a score is below `SCORE_LIMIT`.

A rule is a pair (`sign`, `ties`): among the improving swaps it prefers the largest sign·gain, and of
those it takes any if `ties`, else the first. A committee's height is the longest path that starts there.
"""

from typing import Any, NamedTuple

import numpy as np

from pavcheck.engine.jit import jit

Array = Any

# Nothing here allocates, and counting the references to arrays would cost more than the work.
kernel = jit(_nrt=False)

SCORE_LIMIT = 1 << 40
MAX_RADIX_BITS = 11
_TIE_BITS = 20
_TIE_MASK = (1 << _TIE_BITS) - 1


class Space(NamedTuple):
    """The committees for one m and k, a rule, and room to work on them."""

    masks: Array
    neighbours: Array
    cores: Array  # the indices of a committee's sets of k − 1 members
    utility: Array
    sign: int
    ties: bool
    needs: Array  # the least score that improves on each committee
    heights: Array
    orders: Array
    buckets: Array
    core_heights: Array


class Starts(NamedTuple):
    """Where k greedy picks can lead. With weights that only count approvals, to the most approved."""

    k: int  # 0 if the path may begin anywhere
    by_approvals: bool
    positions: Array  # of committees, by mask
    tied: Array  # the best next picks, by the mask of those so far
    sets: Array  # the masks reached, by size
    span: Array  # where the whole committees begin and end among them
    clones: Array  # for each candidate, the earlier ones with the same supporters


class OrderSearch(NamedTuple):
    """Room for a search over orders of the candidates."""

    trail: Array  # for each step: the committee, the swap tried, the preferred score, the tied additions
    earlier: Array  # for each step: the partial order so far
    picks: Array  # for each pick of the start: the picks before it, and the options left
    earlier_picks: Array
    found: Array


@kernel
def count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@kernel
def recast(space: Space, before: Array, old: int, new: int, after: Array) -> None:
    """The scores after one voter changes her ballot."""
    masks, utility = space.masks, space.utility
    for c in range(len(masks)):
        lost, won = np.uint32(count_bits(masks[c] & old)), np.uint32(count_bits(masks[c] & new))
        after[c] = before[c] - utility[lost] + utility[won]


@kernel
def _sort(space: Space, scores: Array) -> int:
    """Which of `space.orders` has the committees by falling score. Small scores take one radix pass."""
    order, spare, buckets = space.orders[0], space.orders[1], space.buckets
    top = bottom = scores[0]
    for c in range(len(scores)):
        order[c] = c
        top, bottom = max(top, scores[c]), min(bottom, scores[c])
    width = 8 if len(scores) < 200 else MAX_RADIX_BITS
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
    return shift // width & 1


@kernel
def fill_heights(space: Space, scores: Array, ties: bool) -> int:
    """Fill `space.heights`, and return the greatest."""
    around, heights, cores, core_heights = space.neighbours, space.heights, space.cores, space.core_heights
    order, sign = space.orders[_sort(space, scores)], space.sign
    greatest = higher = 0
    if sign == 0 and ties:
        for core in range(len(core_heights)):
            core_heights[core] = 0
    for i in range(len(order)):
        c = np.uint32(order[i])
        needed, height = space.needs[c], 0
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
                top = max(top, ((SCORE_LIMIT + sign * score) << _TIE_BITS | tie) * (score >= needed))
            if top:
                height = 1 + (top & _TIE_MASK if ties else heights[around[c, _TIE_MASK - (top & _TIE_MASK)]])
        heights[c] = height
        greatest = max(greatest, height)
    return greatest


@kernel
def fill_starts(starts: Starts, weights: Array, rows: Array, free: bool) -> None:
    """Follow every tied pick if `free`, else the first. Uncompiled, this takes weights of any size."""
    tied, sets, span, m = starts.tied, starts.sets, starts.span, len(starts.clones)
    for i in range(span[1]):
        tied[sets[i]] = 0
    first, end = 0, 1
    for _ in range(starts.k):
        smaller, first = range(first, end), end
        for i in smaller:
            top, best = -1, 0
            for c in range(m):
                if not sets[i] >> c & 1:
                    gain = 0
                    for row in rows:
                        gain += weights[(count_bits(row & sets[i]) + 1) * (row >> c & 1)]
                    if gain > top or (gain == top and free):
                        top, best = gain, (best if gain == top else 0) | 1 << c
            tied[sets[i]] = best
            for c in range(m):
                if best >> c & 1 and not tied[sets[i] | 1 << c]:
                    sets[end], tied[sets[i] | 1 << c] = sets[i] | 1 << c, -1
                    end += 1
    span[0], span[1] = first, end
    for c in range(m if free else 0):
        starts.clones[c] = (1 << c) - 1
        for row in rows:
            starts.clones[c] &= row if row >> c & 1 else ~row


@kernel
def _put_before(earlier: Array, first: int, rivals: int) -> bool:
    """Extend a partial order, where `earlier[c]` is the mask of all before c. False if it cannot be."""
    if earlier[first] & rivals:
        return False
    for c in range(len(earlier)):
        if (earlier[c] | 1 << c) & rivals:
            earlier[c] |= earlier[first] | 1 << first
    return True


@kernel
def _best_order(space: Space, scores: Array, start: int, best: int, search: OrderSearch) -> int:
    """The longest path above `best` from `start`, under any order that extends `search.earlier[0]`.

    `space.heights` must be those with free ties. Each step commits to just enough of an order that it
    comes first among the tied swaps. The winning partial order goes to `search.found`.
    """
    trail, earlier, found, sign = search.trail, search.earlier, search.found, space.sign
    masks, around, heights, m = space.masks, space.neighbours, space.heights, len(found)
    if space.ties:
        for c in range(m):
            found[c] = earlier[0, c]
        return heights[start]
    trail[0, 0], trail[0, 1], depth = start, -1, 0
    while depth >= 0:
        here, j = trail[depth, 0], trail[depth, 1] + 1
        needed = space.needs[here]
        if j == 0:
            top, additions = -SCORE_LIMIT, 0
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


@kernel
def over_orders(space: Space, starts: Starts, scores: Array, best: int, search: OrderSearch) -> int:
    """`_best_order` from each start, under each partial order that makes the greedy picks lead to it."""
    picks, earlier, m = search.picks, search.earlier_picks, len(search.found)
    for i in range(starts.span[0], starts.span[1]):
        start = starts.positions[starts.sets[i]] if starts.k else i
        members, depth = space.masks[start], 0
        picks[0, 1] = starts.tied[0] & members
        while depth >= 0 and space.heights[start] > best:
            picked, options = picks[depth, 0], picks[depth, 1]
            if depth == starts.k:
                for c in range(m):
                    search.earlier[0, c] = earlier[depth, c]
                best = _best_order(space, scores, start, best, search)
            if depth == starts.k or not options:
                depth -= 1
                continue
            pick = options & -options
            # Among the most approved, the order of the picks decides nothing.
            picks[depth, 1] = 0 if starts.by_approvals else options ^ pick
            rivals = starts.tied[picked] & ~(members if starts.by_approvals else pick)
            if not starts.clones[count_bits(pick - 1)] & members & ~picked:
                depth += 1
                for c in range(m):
                    earlier[depth, c] = earlier[depth - 1, c]
                _put_before(earlier[depth], count_bits(pick - 1), rivals)
                picks[depth, 0], picks[depth, 1] = picked | pick, starts.tied[picked | pick] & members
    return best


@kernel
def heights_at(space: Space, scores: Array, least: int, ties: bool) -> int:
    for c in range(len(scores)):
        space.needs[c] = scores[c] + least
    return fill_heights(space, scores, ties)


@kernel
def scan(
    space: Space,
    starts: Starts,
    weights: Array,
    batch: Array,
    least: int,
    best: int,
    sums: Array,
    search: OrderSearch,
) -> tuple[int, int]:
    """The first election of the batch that beats `best` under some order, and its length; else (−1, 0)."""
    voters, free = batch.shape[1], np.bool_(True)
    for e in range(len(batch)):
        same = 0  # `sums[v]` holds the scores of the first v voters, whom neighbouring elections share
        while e > 0 and same < voters and batch[e, same] == batch[e - 1, same]:
            same += 1
        for v in range(same, voters):
            recast(space, sums[v], np.int64(0), batch[e, v], sums[v + 1])
        if heights_at(space, sums[voters], least, free) > best:
            if starts.k:
                fill_starts(starts, weights, batch[e], free)
            length = over_orders(space, starts, sums[voters], best, search)
            if length > best:
                return e, length
    return -1, 0
