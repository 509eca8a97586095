"""Every election of m candidates and n voters exactly once, up to the order of both.

A ballot is a mask, and ballots are ordered by size and then by value. Of each kind of election we list the
least sequence of ballots, in rising order. The first ballots of a least sequence are one themselves, so a
sequence that fails the test need not be extended. (This is known as orderly generation.)

The first d ballots split the candidates into blocks that they cannot tell apart. In a least sequence each
block is a run of bits, and the next ballot fills each block from its low end.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import factorial, gcd, prod
from typing import Any, NamedTuple

import numpy as np

from pavcheck.engine.jit import jit

Array = Any


class Part(NamedTuple):
    """Of the sequences of `depth` ballots, every `stride`-th from `offset` on, with all that extend them."""

    offset: int = 0
    stride: int = 1
    depth: int = 0


WHOLE = Part()


class _Tree(NamedTuple):
    ballots: Array
    place: Array  # the depth, the sequences seen at the part's depth, and the number of `rivals`
    rows: Array
    ranks: Array  # for each depth: the next ballot to try
    joined: Array  # for each depth: bit c says that c and c + 1 share a block
    picks: Array
    picked: Array
    blocks: Array
    rivals: Array  # reorderings of all ballots but the last that tie so far: their depth, and their blocks


def elections(m: int, voters: int, batch_size: int, part: Part = WHOLE, full: bool = True) -> Iterator[Array]:
    """Batches of elections, each a row of ballots. A batch is overwritten by the next.

    Without `full`, nobody approves all candidates.

    >>> [batch.tolist() for batch in elections(2, 2, 10, full=False)]
    [[[0, 0], [0, 1], [1, 1], [1, 2]]]
    """
    if not voters:
        yield np.zeros((int(part.offset == 0), 0), np.int64)
        return
    shapes = 3, voters, voters, voters, voters + 1, voters, (voters + 1, m + 1), (4 * voters + 60, m + 1)
    tree = _Tree(_ballots(m)[: None if full else -1], *(np.zeros(shape, np.int64) for shape in shapes))
    tree.joined[0], tree.blocks[0, 0] = (1 << m - 1) - 1, (1 << m) - 1
    batch = np.zeros((batch_size, voters), np.int64)
    while tree.place[0] >= 0:
        yield batch[: _fill(batch, tree, *part)]


def parts(m: int, voters: int, count: int) -> list[Part]:
    """At most `count` parts that hold each election once. Each lists all beginnings, so these are few."""
    few = election_count(m, voters) // (16 * count)
    depth = max((d for d in range(1, voters) if election_count(m, d) <= max(few, 64 * count)), default=0)
    count = min(count, election_count(m, depth))
    return [Part(index, count, depth) for index in range(count)]


@cache
def election_count(m: int, voters: int, full: bool = True) -> int:
    """How many `elections` lists, by Burnside's lemma: the mean number that a relabelling leaves as they are.

    >>> election_count(6, 6)
    251610
    """
    total = 0
    for cycles in _partitions(m, m):
        kept = [
            2 ** sum(gcd(cycle, power) for cycle in cycles) - (not full) for power in range(1, voters + 1)
        ]
        fixed = [1]
        for size in range(1, voters + 1):
            fixed.append(sum(a * b for a, b in zip(kept, reversed(fixed), strict=False)) // size)
        alike = prod(cycle**times * factorial(times) for cycle, times in Counter(cycles).items())
        total += factorial(m) // alike * fixed[-1]
    return total // factorial(m)


def _partitions(total: int, most: int) -> Iterator[tuple[int, ...]]:
    if not total:
        yield ()
    for first in range(1, min(total, most) + 1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


@cache
def _ballots(m: int) -> Array:
    return np.array(sorted(range(1 << m), key=int.bit_count), np.int64)


@jit(_nrt=False)
def _fill(batch: Array, tree: _Tree, index: int, count: int, split: int) -> int:
    """Go on until the batch is full or no election is left."""
    ballots, rows, ranks, joined, rivals = tree.ballots, tree.rows, tree.ranks, tree.joined, tree.rivals
    depth, last, filled = tree.place[0], len(rows) - 1, 0
    while depth >= 0 and filled < len(batch):
        rank = ranks[depth]
        while rank < len(ballots) and ballots[rank] >> 1 & ~ballots[rank] & joined[depth]:
            rank += 1
        if rank == len(ballots):
            depth -= 1
            continue
        row = ballots[rank]
        rows[depth], ranks[depth] = row, rank + 1
        if depth < last:
            if _is_least(tree, depth + 1):
                tree.place[1] += depth + 1 == split
                if depth + 1 != split or tree.place[1] % count == index:
                    ranks[depth + 1], joined[depth + 1] = rank, joined[depth] & ~(row ^ row >> 1)
                    depth += 1
            continue
        # The last ballot need only be tried where the others tied. If it ties too, the full test decides.
        least, unsure = True, tree.place[2] > len(rivals)
        for r in range(0 if unsure else tree.place[2]):
            at = rivals[r, 0]
            if _size(rows[at]) == _size(row):
                image = _image(rivals, r, 1, row)
                unsure |= image == rows[at] and at < last
                if image < rows[at]:
                    least = False
                    break
        if least and (not unsure or _is_least(tree, last + 1)):
            for voter in range(len(rows)):
                batch[filled, voter] = rows[voter]
            filled += 1
    tree.place[0] = depth
    return filled


@jit(_nrt=False)
def _size(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@jit(_nrt=False)
def _image(table: Array, line: int, first: int, row: int) -> int:
    """The least ballot that `row` becomes, given the blocks that are listed from `table[line, first]` on."""
    image = low = 0
    while row:
        block = table[line, first]
        image |= (1 << _size(row & block)) - 1 << low
        row, low, first = row & ~block, low + _size(block), first + 1
    return image


@jit(_nrt=False)
def _is_least(tree: _Tree, count: int) -> bool:
    """Try every order of the first `count` ballots, for as long as it ties with the given order.

    `picks[d]` is the ballot put in place d, and `blocks[d]` lists the blocks that those before it make. If
    one ballot is still to come, `rivals` gets the ties at which it could make a difference.
    """
    rows, picks, picked, blocks, rivals = tree.rows, tree.picks, tree.picked, tree.blocks, tree.rivals
    for i in range(count):
        picked[i] = 0
    picks[0], depth, noted, given, m = -1, 0, 0, True, blocks.shape[1] - 1
    while depth >= 0:
        if picks[depth] < 0 and count + 1 == len(rows):
            if depth == count and given:
                given = False
            elif depth == count or _size(rows[depth]) == _size(rows[count - 1]):
                if noted < len(rivals):
                    rivals[noted, 0] = depth
                    for b in range(m):
                        rivals[noted, b + 1] = blocks[depth, b]
                noted += 1
        i = picks[depth] + 1 if depth < count else count
        while i < count and (picked[i] or (i > 0 and rows[i] == rows[i - 1] and not picked[i - 1])):
            i += 1
        if i == count or _size(rows[i]) > _size(rows[depth]):
            depth -= 1
            if depth >= 0:
                picked[picks[depth]] = 0
            continue
        picks[depth], image = i, _image(blocks, depth, 0, rows[i])
        if image < rows[depth]:
            return False
        if image == rows[depth]:
            left, b, made = blocks[0, 0], 0, 0
            while left:
                inside, outside = blocks[depth, b] & rows[i], blocks[depth, b] & ~rows[i]
                blocks[depth + 1, made] = inside
                made += inside != 0
                blocks[depth + 1, made] = outside
                made += outside != 0
                left, b = left ^ blocks[depth, b], b + 1
            picked[i] = 1
            depth += 1
            picks[depth] = -1
    if count + 1 == len(rows):
        tree.place[2] = noted
    return True
