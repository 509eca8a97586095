from fractions import Fraction
from itertools import cycle

import pytest

from pavcheck import Document, Election, PavcheckError, gain, verify
from pavcheck.core.threshold import epsilon_value
from pavcheck.testing import check_gain, check_local_search
from tests.core.plain import plain_score

# Each voter approves one candidate, so a swap gains the difference of two counts.
LADDER = Document(
    Election("abcde", [({c}, n) for c, n in zip("abcde", (2, 1, 3, 6, 6), strict=True)], k=2), ["a", "b"]
)


def float_gain(election, committee, remove, add):
    def total(members):
        return sum(n * sum(1 / i for i in range(1, len(a & members) + 1)) for a, n in election.ballots)

    return total(set(committee) ^ {remove, add}) - total(set(committee))


def plain_gain(election, committee, remove, add):
    return plain_score(election, set(committee) ^ {remove, add}) - plain_score(election, committee)


def searcher(gain_of=gain, accepts=lambda g, epsilon: g > 0 and g >= epsilon):
    def search(election, start, epsilon):
        names, members = election.candidates, set(start)
        while True:
            pairs = ((out, new) for new in names if new not in members for out in names if out in members)
            pair = next((p for p in pairs if accepts(gain_of(election, members, *p), epsilon)), None)
            if pair is None:
                return
            yield pair
            members ^= set(pair)

    return search


def test_right_implementations_pass():
    assert "built-in cases" in check_local_search(searcher()).scope
    assert check_local_search(searcher(), LADDER, rule="adversarial").verdict == "holds"
    assert check_gain(plain_gain, [LADDER, LADDER.election]).scope.endswith("on 2 given cases")


def test_floats_are_caught_breaking_a_tie_among_a_few_voters():
    for outcome, fault in (
        (check_gain(float_gain), "wrong sign"),
        (check_local_search(searcher(float_gain), epsilon="0+"), "takes a swap that does not improve"),
    ):
        assert (outcome.verdict, outcome.facts["fault"]) == ("refuted", fault)
        assert outcome.witness.election.voters <= 10 and verify(outcome.witness)
        assert outcome.scope == "a built-in case under PAV, minimised"


def test_floats_with_a_tolerance_are_caught_too():
    outcome = check_local_search(searcher(float_gain, lambda g, epsilon: g > 1e-9), epsilon="0+")
    assert outcome.verdict == "refuted" and verify(outcome.witness)


def test_a_strict_threshold_is_caught_where_the_gain_equals_it():
    outcome = check_local_search(searcher(accepts=lambda g, epsilon: g > epsilon))
    assert outcome.verdict == "refuted" and outcome.witness.election.voters <= 2
    witness, election = outcome.witness, outcome.witness.election
    assert witness.swaps[-1].gain == epsilon_value(witness.epsilon, election.voters, election.k)


def test_a_rounded_gain_passes_only_while_it_is_close_and_of_the_right_sign():
    assert check_gain(lambda *swap: float(gain(*swap)))
    assert check_gain(lambda *swap: float(gain(*swap)) * 1.00001, LADDER).facts["fault"] == "wrong gain"
    assert not check_gain(lambda *swap: gain(*swap) + Fraction(1, 10**30), LADDER)
    assert not check_gain(lambda *swap: float("nan"), LADDER)


@pytest.mark.parametrize(
    ("later", "fault", "actual"),
    [
        ([], "stops too early", "stop"),
        ([("c", "d")], "breaks the rule", "c -> d, gaining 3"),
        ([("a", "d")], "takes an illegal swap", "a -> d"),
        ([("b", "z")], "takes an illegal swap", "b -> z"),
    ],
)
def test_the_first_step_where_they_part_is_named(later, fault, actual):
    outcome = check_local_search(lambda *_: [("a", "c"), *later], LADDER)
    assert outcome.facts == {"step": 2, "fault": fault, "expected": "b -> a, gaining 1", "actual": actual}
    assert len(outcome.witness.swaps) == 2 and verify(outcome.witness)


def test_a_search_that_would_cycle_is_stopped():
    outcome = check_local_search(lambda *_: cycle([("a", "c"), ("c", "a")]), LADDER)
    assert (outcome.facts["step"], outcome.facts["fault"]) == (2, "takes a swap that does not improve")


def test_a_stated_gain_is_checked():
    outcome = check_local_search(lambda *_: [("b", "e", 5), ("a", "d", 3)], LADDER, rule="best-any")
    assert outcome.facts == {
        "step": 2,
        "fault": "wrong gain",
        "expected": "a -> d, gaining 4",
        "actual": "a -> d, gaining 3",
    }


def test_a_crash_is_a_counterexample():
    def fragile(election, committee, remove, add):
        return gain(election, committee, remove, add) * min(1 // bool(b.approves) for b in election.ballots)

    for outcome in (check_gain(fragile), check_local_search(searcher(fragile))):
        assert outcome.facts["fault"] == "raises ZeroDivisionError"
        assert outcome.witness.election.ballots == ((frozenset(), 1),)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: check_gain(lambda election: 0), r"function of \(election, committee, remove, add\)"),
        (lambda: check_gain(lambda *_: None), "a gain must be a number, not None"),
        (lambda: check_gain(gain, []), "no cases"),
        (lambda: check_gain(gain, "file.json"), "a case is an Election or a Document, not 'file.json'"),
        (lambda: check_gain(gain, Election("ab")), "no committee size"),
        (lambda: check_local_search(searcher(), rule="fastest"), "rule must be one of"),
        (lambda: check_local_search(lambda *_: [(0, 2)], LADDER), r"pairs of names, not \(0, 2\)"),
    ],
)
def test_misuse_is_an_error_and_not_a_verdict(call, cause):
    with pytest.raises(PavcheckError, match=cause):
        call()
