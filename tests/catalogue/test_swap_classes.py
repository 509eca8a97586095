from collections import Counter

import pytest

from pavcheck import Election, families
from pavcheck.catalogue.paper.swap_classes import SwapClass, array_gains, is_local, plain_gains, swap_classes
from pavcheck.core.pav import with_gains
from pavcheck.families.towers import Shape


@pytest.mark.parametrize("shape", [Shape(1, 4, 2), Shape(3, 4, 16), Shape(4, 2, 9), Shape(5, 2, 25)], ids=str)
def test_classes_are_the_path_swap_by_swap(shape):
    built = families.tower(levels=shape.levels, width=shape.width, dummies=shape.dummies)
    fast, plain = array_gains(built.election, shape), plain_gains(built.election, shape)
    taken = Counter()
    path = families.tower_path(levels=shape.levels, width=shape.width)
    for swap in with_gains(built.election, built.start, path):
        (level, row), (_, following) = (map(int, name[1:].split("_")) for name in swap[:2])
        kind = SwapClass(level, row, following - row)
        assert swap.gain == fast(kind) == plain(kind)
        taken[kind] += 1
    assert taken == {kind: kind.swaps(shape) for kind in swap_classes(shape)}
    assert is_local(built.election, shape)


@pytest.mark.parametrize("ballot", [{"c1_1", "c3_1", "c3_3"}, {"c1_1", "c2_1"}])
def test_a_ballot_that_sees_more_is_not_local(ballot):
    election = families.tower(levels=3, width=2, dummies=6).election
    assert not is_local(
        Election(election.candidates, [*election.ballots, ballot], election.k), Shape(3, 2, 6)
    )
