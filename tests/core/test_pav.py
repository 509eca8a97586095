import random
from fractions import Fraction

import pytest

from pavcheck import Election, Swap, all_committees, gain, improving_swaps, is_local_optimum, score
from pavcheck.core.pav import all_swaps, with_gains
from pavcheck.core.threshold import epsilon_text
from tests.core.plain import plain_score, plain_swaps, refused
from tests.elections import random_election

# Example 2.5 of Lackner and Skowron, Multi-Winner Voting with Approval Preferences.
TEXTBOOK = Election("abcd", [({"a", "b"}, 3), ({"a", "d"}, 6), ({"b"}, 4), ({"c"}, 5), ({"c", "d"}, 5)], k=2)


def test_scores_and_gains_agree_with_the_definition():
    for seed in range(150):
        rng, election = random.Random(seed), random_election(seed)
        committee = rng.sample(election.candidates, rng.randint(0, len(election.candidates)))
        assert score(election, committee) == plain_score(election, committee)
        expected = plain_swaps(election, committee)
        assert list(all_swaps(election, committee)) == expected
        assert all(gain(election, committee, remove, add) == value for remove, add, value in expected)


def test_scores_and_gains_are_fractions_even_without_voters():
    nobody = Election("ab")
    assert repr(score(nobody, ["a"])) == repr(gain(nobody, ["a"], "a", "b")) == "Fraction(0, 1)"


def test_the_lazy_threshold_stops_short_on_the_textbook_example():
    assert (score(TEXTBOOK, ["a", "c"]), score(TEXTBOOK, ["c", "d"])) == (19, Fraction(37, 2))
    assert is_local_optimum(TEXTBOOK, ["c", "d"], "n/k^2") and not is_local_optimum(TEXTBOOK, ["c", "d"])
    assert list(improving_swaps(TEXTBOOK, ["c", "d"])) == [Swap("d", "a", Fraction(1, 2))]


def test_improving_swaps_agree_with_the_definition():
    for seed in range(100):
        rng, election = random.Random(seed), random_election(seed)
        committee = rng.sample(election.candidates, election.k)
        swaps = plain_swaps(election, committee)
        floors = {"0+": 0, "n/k^2": Fraction(election.voters) / election.k**2}
        for epsilon, floor in (floors | {value: value for *_, value in swaps if value > 0}).items():
            expected = [swap for swap in swaps if swap[2] > 0 and swap[2] >= floor]
            assert list(improving_swaps(election, iter(committee), epsilon)) == expected
            assert is_local_optimum(election, committee, epsilon) == (not expected)


def test_committees_come_in_order():
    assert list(all_committees(Election("cab", k=2))) == [("c", "a"), ("c", "b"), ("a", "b")]


def test_with_gains_follows_the_path():
    swaps = list(with_gains(TEXTBOOK, ["c", "d"], [("d", "a"), ("a", "d")]))
    assert repr(swaps) == "[Swap(remove='d', add='a', gain=1/2), Swap(remove='a', add='d', gain=-1/2)]"


def test_an_illegal_swap_has_no_gain():
    with refused("cannot remove 'c': it is not in the committee"):
        gain(TEXTBOOK, ["a", "b"], "c", "d")
    with refused("cannot add 'b': it is already in the committee"):
        gain(TEXTBOOK, ["a", "b"], "a", "b")


def test_a_threshold_has_one_spelling():
    spellings = ["0+", 0, "0.0", "n/k^2", "0.25", Fraction(1, 4), 2]
    assert [epsilon_text(epsilon) for epsilon in spellings] == ["0+", "0+", "0+", "n/k^2", "1/4", "1/4", "2"]


@pytest.mark.parametrize(
    ("epsilon", "message"),
    [
        (
            "n/k^3",
            "epsilon must be 0+, n/k^2, n/k, a multiple such as 9/10*n/k^2, "
            "or an exact number such as 1/12 or 0.25, not 'n/k^3'",
        ),
        ("-2*n/k", "epsilon must not be negative, but is -2*n/k"),
        ("-1/2", "epsilon must not be negative, but is -1/2"),
        (0.1, "epsilon is the float 0.1; write it as text, '0.1', to have it exact"),
    ],
)
def test_a_bad_threshold_is_refused_at_once(epsilon, message):
    with refused(message):
        improving_swaps(TEXTBOOK, ["a", "b"], epsilon)
