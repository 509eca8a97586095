"""The compiled loops that list, score and rank the committees.

A committee is a row of `sides`: the rising positions of its members or, where those are fewer, of its
outsiders. Two committees are one swap apart when their rows differ in one entry.
"""

import numpy as np
from numpy.typing import NDArray

from pavcheck.engine.jit import jit

Array = NDArray


@jit
def fill_subsets(rows: Array, m: int) -> None:
    """All subsets of range(m) of the rows' size, in lexicographic order."""
    size = rows.shape[1]
    subset = np.arange(size)
    for row in range(len(rows)):
        for i in range(size):
            rows[row, i] = subset[i]
        i = size - 1
        while i >= 0 and subset[i] == m - size + i:
            i -= 1
        if i >= 0:
            subset[i] += 1
            for later in range(i + 1, size):
                subset[later] = subset[later - 1] + 1


@jit
def add_scores(totals: Array, sides: Array, offsets: Array, supporters: Array, worths: Array) -> None:
    """Add to each total what its row is worth: `worths[b, t]` for the (t+1)-th entry that ballot b approves.

    Candidate c is approved by the ballots `supporters[offsets[c]:offsets[c + 1]]`. Rows that follow each
    other share a prefix, and only the rest is counted again.
    """
    size = sides.shape[1]
    counts = np.zeros(len(worths), np.uint16)
    prefix_worth = np.zeros(size + 1, np.int64)
    for row in range(len(sides)):
        shared = 0
        if row:
            while sides[row, shared] == sides[row - 1, shared]:
                shared += 1
            for i in range(shared, size - 1):
                candidate = sides[row - 1, i]
                for at in range(offsets[candidate], offsets[candidate + 1]):
                    counts[supporters[at]] -= 1
        for i in range(shared, size):
            candidate, worth, stays = sides[row, i], prefix_worth[i], i < size - 1
            for at in range(offsets[candidate], offsets[candidate + 1]):
                ballot = supporters[at]
                worth += worths[ballot, counts[ballot]]
                counts[ballot] += stays
            prefix_worth[i + 1] = worth
        totals[row] += prefix_worth[size]


@jit(_nrt=False)
def count_better(scores: Array, bars: Array, levels: Array, better: Array) -> None:
    """For falling scores and bars: how many scores reach each bar, and levels that compare as scores do."""
    reaching, level = 0, len(scores)
    for u in range(len(scores)):
        while scores[reaching] >= bars[u]:  # ends by u, whose score is below its own bar
            reaching += 1
        level -= scores[u] != scores[max(u - 1, 0)]
        levels[u], better[u] = level, reaching
