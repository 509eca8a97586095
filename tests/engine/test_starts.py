from collections import Counter

import pytest

from pavcheck import Election, PavcheckError, score
from pavcheck.engine.starts import sequential, sequential_picks, start_committee
from tests.elections import random_election
from tests.engine.conftest import THIELE_RULES


def literal_picks(election):
    picks = []
    for _ in range(election.k):
        outsiders = [name for name in election.candidates if name not in picks]
        picks.append(max(outsiders, key=lambda name: score(election, [*picks, name])))
    return tuple(picks)


@pytest.mark.parametrize("thiele", THIELE_RULES)
def test_the_sequential_committee_follows_its_definition(thiele):
    for seed in range(80):
        election = random_election(seed, max_candidates=9, max_ballots=10).with_thiele(thiele)
        picks = literal_picks(election)
        assert sequential_picks(election) == picks
        assert sequential(election) == tuple(name for name in election.candidates if name in picks)


def test_a_random_start_depends_on_the_seed_alone_and_is_uniform():
    election = Election("abcd", [{"a"}], k=2)
    drawn = [start_committee(election, "random", seed) for seed in range(600)]
    assert drawn == [start_committee(election, "random", seed) for seed in range(600)]
    assert len(Counter(drawn)) == 6
    assert all(70 < count < 130 for count in Counter(drawn).values())


def test_an_unknown_start_is_refused():
    with pytest.raises(PavcheckError, match="most-approved, sequential, random; not 'greedy'"):
        start_committee(Election("ab", k=1), "greedy")
