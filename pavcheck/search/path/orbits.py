"""Every election of m candidates and n voters exactly once, up to the order of both.

An election is a 0/1 matrix with a row for each voter, and we list the greatest of each kind, comparing row
by row. The first rows of a greatest matrix are a greatest matrix themselves, so one that fails the test
need not be extended. (This is known as orderly generation.)

The first d rows split the columns into blocks of equal ones; `blocks[d]` marks each block's lowest bit.
"""

from collections.abc import Iterator

import numpy as np

from pavcheck.engine.jit import jit
from pavcheck.search.path.kernels import Array, count_bits


def elections(m: int, voters: int, batch_size: int) -> Iterator[Array]:
    """Batches of elections, each a row of ballot masks. A batch is overwritten by the next.

    The full ballot is left out: like the empty one, it changes no gain.
    """
    shapes = voters, voters + 1, (voters + 1, m + 1), voters, voters, (batch_size, voters)
    rows, blocks, columns, picks, picked, batch = (np.zeros(shape, np.int64) for shape in shapes)
    rows[0], blocks[0] = (1 << m) - 1, 1
    depth, filled = 0, batch_size
    while filled == batch_size:
        filled = _fill(batch, rows, depth, blocks, m, columns, picks, picked)
        depth = voters - 1
        yield batch[:filled]


@jit
def _fill(
    batch: Array, rows: Array, depth: int, blocks: Array, m: int, columns: Array, picks: Array, picked: Array
) -> int:
    """Go on from `rows[depth]`, until the batch is full or no election is left."""
    filled, row = 0, _previous_row(rows[depth], blocks[depth])
    while filled < len(batch) and (row >= 0 or depth > 0):
        if row < 0:
            depth -= 1
        else:
            rows[depth] = row
            if _is_greatest(rows, depth + 1, blocks, m, columns, picks, picked):
                if depth + 1 < len(rows):
                    blocks[depth + 1] = blocks[depth] | (row & ~(row << 1))
                    depth += 1
                    continue  # the greatest row that can come next is the same again
                for voter in range(len(rows)):
                    batch[filled, voter] = rows[voter]
                filled += 1
        row = _previous_row(rows[depth], blocks[depth])
    return filled


@jit
def _previous_row(row: int, blocks: int) -> int:
    """The next smaller row whose ones fill each block from the top, or −1."""
    if row == 0:
        return -1
    bit = row & -row
    row ^= bit
    while not bit & blocks:
        bit >>= 1
    return row | (bit - 1)


@jit
def _is_greatest(
    rows: Array, count: int, blocks: Array, m: int, columns: Array, picks: Array, picked: Array
) -> bool:
    """Try every order of the first `count` rows, for as long as it ties with the given order.

    `picks[d]` is the row put in place d. `columns[d, b]` holds the columns that the rows before it have
    sent to block b, counted from the top.
    """
    for i in range(count):
        picked[i] = 0
    columns[0, 0], picks[0], depth = (1 << m) - 1, -1, 0
    while depth >= 0:
        i = picks[depth] = picks[depth] + 1
        if i == count:
            depth -= 1
            if depth >= 0:
                picked[picks[depth]] = 0
            continue
        if picked[i] or (i > 0 and rows[i] == rows[i - 1] and not picked[i - 1]):
            continue
        image, top, parts = 0, m, 0
        for b in range(count_bits(blocks[depth])):
            inside, outside = columns[depth, b] & rows[i], columns[depth, b] & ~rows[i]
            image |= (1 << top) - (1 << (top - count_bits(inside)))
            top -= count_bits(columns[depth, b])
            columns[depth + 1, parts] = inside
            parts += inside != 0
            columns[depth + 1, parts] = outside
            parts += outside != 0
        if image > rows[depth]:
            return False
        if image == rows[depth] and depth + 1 < count:
            picked[i] = 1
            depth += 1
            picks[depth] = -1
    return True
