from fractions import Fraction

import pytest

from pavcheck import Ballot, Election, Outcome, PavcheckError, all_committees, score
from pavcheck.core.pav import all_swaps
from pavcheck.core.thiele import require_pav, scaled_weights, thiele_text
from pavcheck.core.threshold import epsilon_text, epsilon_value
from tests.core.plain import RULES, plain_score, plain_swaps, plain_weight
from tests.elections import random_election


@pytest.mark.parametrize("thiele", RULES)
def test_scores_and_gains_follow_the_weights(thiele):
    unit, weights = scaled_weights(thiele, 40)
    assert [Fraction(w, unit) for w in weights[1:]] == [plain_weight(thiele, t) for t in range(1, 41)]
    for seed in range(25):
        election = random_election(seed, max_candidates=6).with_thiele(thiele)
        for committee in all_committees(election):
            assert score(election, committee) == plain_score(election, committee)
            assert list(all_swaps(election, committee)) == plain_swaps(election, committee)


def test_the_weights_belong_to_the_election():
    plain = Election("ab", [{"a"}], 1)
    other = plain.with_thiele([1, "0.5"])
    assert (plain.thiele, other.with_k(2).thiele) == ("pav", "1,1/2")
    assert other != plain == other.with_thiele("PAV") and eval(repr(other)) == other


@pytest.mark.parametrize(
    "rule",
    [
        "slaw",
        "",
        "1,2",
        "0",
        "1,-1",
        "1,,1",
        "geometric:2",
        "geometric:-1/2",
        "geometric:",
        [],
        [0.5],
        None,
        {1},
    ],
)
def test_bad_weights_are_refused(rule):
    with pytest.raises(PavcheckError):
        thiele_text(rule)


def test_a_method_for_pav_alone_refuses_others_by_name():
    require_pav("pav", "the method")
    with pytest.raises(PavcheckError, match=r"the method rests on .* slav; do this"):
        require_pav("slav", "the method", "do this")


@pytest.mark.parametrize(
    ("given", "text", "value"),
    [
        ("2*n/k^2", "2*n/k^2", 8),
        ("0.9*n/k^2", "9/10*n/k^2", Fraction(18, 5)),
        ("n/k", "n/k", 12),
        ("0*n/k", "0+", 0),
    ],
)
def test_a_threshold_may_be_a_multiple_of_n(given, text, value):
    assert (epsilon_text(given), epsilon_value(given, 36, 3)) == (text, value)


def test_very_long_numbers_have_a_repr():
    huge = 10**5000
    assert repr(Ballot(frozenset("a"), huge)) == f"Ballot(approves=frozenset({{'a'}}), voters=1{'0' * 5000})"
    facts = {"gain": Fraction(1, huge), "rows": [{"n": (huge,)}, {huge}, Ballot(frozenset(), huge)]}
    assert repr(Outcome("refuted", "all", facts)).count("0" * 5000) == 4
