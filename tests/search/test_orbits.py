from itertools import combinations_with_replacement, permutations

import pytest

from pavcheck.search.orbits import WHOLE, election_count, elections, parts


def listed(m, n, batch_size=1000, part=WHOLE, full=True):
    return [rows for batch in elections(m, n, batch_size, part, full) for rows in batch.tolist()]


def plainly_listed(m, n, full):
    ballots = sorted(range(2**m - (not full)), key=int.bit_count)
    tables = [
        [ballots.index(sum((ballot >> c & 1) << to for c, to in enumerate(order))) for ballot in ballots]
        for order in permutations(range(m))
    ]
    return [
        [ballots[rank] for rank in ranks]
        for ranks in combinations_with_replacement(range(len(ballots)), n)
        if all(sorted(table[rank] for rank in ranks) >= list(ranks) for table in tables)
    ]


@pytest.mark.parametrize(("m", "n"), [(1, 3), (3, 0), (2, 7), (3, 6), (4, 1), (4, 4), (5, 3)])
@pytest.mark.parametrize("full", [True, False])
def test_the_least_election_of_each_kind_is_listed_in_order(m, n, full):
    expected = plainly_listed(m, n, full)
    assert listed(m, n, 1, full=full) == listed(m, n, 7, full=full) == listed(m, n, full=full) == expected
    assert election_count(m, n, full) == len(expected)


def test_the_number_of_elections_is_that_of_binary_matrices():
    """There are 251,610 binary 6×6 matrices up to rows and columns (OEIS A028657)."""
    assert sum(map(len, elections(6, 6, 1000))) == 251_610
    for m, n in [(11, 4), (4, 11), (5, 7)]:
        assert sum(map(len, elections(m, n, 1000))) == election_count(m, n) == election_count(n, m)


@pytest.mark.parametrize(("m", "n", "count"), [(3, 1, 4), (2, 3, 50), (4, 6, 7), (6, 4, 16)])
def test_the_parts_hold_each_election_once(m, n, count):
    split = parts(m, n, count)
    assert (len(split) > 1) == (n > 1) and len(split) <= count
    assert sorted(rows for part in split for rows in listed(m, n, part=part)) == sorted(listed(m, n))
