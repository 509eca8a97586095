from itertools import combinations, combinations_with_replacement, permutations, product

import pytest
from hypothesis import find

from pavcheck import Election, Interrupted, PavcheckError, check_axiom, proving
from pavcheck.claims.listing import Block
from pavcheck.testing import all_elections, check_exhaustively, elections


def size(election):
    return election.voters, len(election.candidates), election.k


def relabellings(election):
    for order in permutations(election.candidates):
        label = dict(zip(election.candidates, order, strict=True))
        ballots = [({label[c] for c in approves}, n) for approves, n in election.ballots]
        yield Election(election.candidates, ballots, election.k)


def test_every_election_comes_once_and_the_smallest_first():
    expected = {
        Election("abc"[:m], map(set, profile), k)
        for m, n in product((1, 2, 3), repeat=2)
        for profile in product([c for r in range(m + 1) for c in combinations("abc"[:m], r)], repeat=n)
        for k in range(1, m + 1)
    }
    found = list(all_elections(max_candidates=3, max_voters=3))
    assert len(found) == len(expected) and set(found) == expected and found == sorted(found, key=size)


def test_the_statement_runs_here_and_sees_short_ballots_first():
    ballots = ["", "a", "b", "c", "ab", "ac", "bc", "abc"]
    expected = [
        (repr(Election("abc", map(set, profile), k)), committee)
        for n in (0, 1, 2, 3)
        for k in (1, 2, 3)
        for profile in combinations_with_replacement(ballots, n)
        for committee in combinations("abc", k)
    ]
    seen = []
    bounds = {"min_candidates": 3, "max_candidates": 3, "min_voters": 0, "max_voters": 3}
    assert check_exhaustively(lambda e, c: not seen.append((repr(e), c)), **bounds)
    assert seen == expected


@pytest.mark.parametrize("relabelled", [False, True])
@pytest.mark.parametrize(("n", "m"), [(0, 2), (1, 9), (70, 1), (2, 5), (5, 3)])
def test_parts_hold_each_election_once_and_in_order(n, m, relabelled):
    block = Block(n, m, 1, "pav", relabelled)
    place = {election: number for number, election in enumerate(block.elections())}
    for count in (2, 7):
        parts = [[place[election] for election in block.elections(part)] for part in block.parts(count)]
        assert all(part == sorted(part) for part in parts)
        assert sorted(number for part in parts for number in part) == list(range(block.size()))


def test_up_to_relabelling_gives_exactly_one_of_each_class():
    bounds = {"max_candidates": 4, "max_voters": 3, "max_seats": 1}
    classes = [set(relabellings(election)) for election in all_elections(**bounds, up_to_relabelling=True)]
    everything = set(all_elections(**bounds))
    assert set().union(*classes) == everything and sum(map(len, classes)) == len(everything)


def test_a_pass_states_its_range():
    seen = []
    outcome = check_exhaustively(
        lambda election, committee: len(committee) == 2,
        max_candidates=3,
        min_voters=2,
        max_voters=2,
        min_seats=2,
        max_seats=2,
        progress=lambda label, done, total: seen.append((done, total)),
    )
    assert outcome.scope == "every committee of every election with 2 <= m <= 3, n = 2 and k = 2"
    assert (outcome.verdict, outcome.facts, seen[-1]) == ("holds", {"elections": 46}, (46, 46))
    relabelled = check_exhaustively(lambda e: True, max_candidates=5, max_voters=2, up_to_relabelling=True)
    assert (
        relabelled.scope == "every election with m <= 5, n <= 2 and any k, up to relabelling the candidates"
    )


def test_a_failure_gives_a_smallest_witness_with_its_committee():
    outcome = check_exhaustively(lambda e, c: check_axiom(e, c, "jr"), max_candidates=5, max_voters=4)
    assert not outcome and outcome.verdict == "refuted"
    assert (outcome.witness.election, outcome.witness.start) == (Election("ab", [{"a"}], k=1), ("b",))


def test_ctrl_c_is_unknown_and_says_how_far_it_got():
    def holds(election):
        if election.voters == 2:
            raise KeyboardInterrupt
        return True

    with pytest.raises(Interrupted) as stop:
        check_exhaustively(holds, max_candidates=2, max_voters=3)
    assert stop.value.partial.verdict == "unknown"
    assert stop.value.partial.scope.startswith("interrupted at n = 2: no counterexample in the first 10 ")


def test_an_error_in_the_statement_names_the_election():
    with pytest.raises(ZeroDivisionError) as caught:
        check_exhaustively(lambda election: 1 / (election.k - 1), max_candidates=2, max_voters=1)
    assert caught.value.__notes__ == ["while testing Election(['a'], [([], 1)], k=1)"]


@pytest.mark.parametrize(
    ("holds", "bounds", "cause"),
    [
        (lambda election: None, {}, "must return True or False, not None"),
        (lambda election: (False for _ in "a"), {}, "must return True or False"),
        (lambda: True, {}, r"must take \(election\) or \(election, committee\)"),
        ("true", {}, "must be a function"),
        (lambda e: True, {"max_candidates": 8, "max_voters": 4}, "past the limit of 100,000,000"),
        (lambda e: True, {"workers": 0}, "workers must be at least 1"),
        (lambda e: True, {"thiele": "stv"}, "thiele must be"),
        (lambda e, c: None, {}, "must return True or False, not None"),
        (lambda e: True, {"max_candidates": 10**9}, "from 1 to 16"),
        (lambda e: True, {"min_voters": 3}, "max_voters must be at least 3"),
    ],
)
def test_misuse_is_an_error_and_not_a_verdict(holds, bounds, cause):
    with pytest.raises(PavcheckError, match=cause):
        check_exhaustively(holds, **{"max_candidates": 2, "max_voters": 2} | bounds)


def refusal(**bounds):
    with pytest.raises(PavcheckError) as caught:
        check_exhaustively(lambda election: True, **bounds)
    return str(caught.value)


def test_relabelling_is_advised_where_it_works():
    assert "pass up_to_relabelling=True" in refusal(max_candidates=10, max_voters=3)
    outcome = check_exhaustively(lambda e: True, max_candidates=10, max_voters=3, up_to_relabelling=True)
    assert outcome.verdict == "holds"


@pytest.mark.parametrize(
    "bounds",
    [
        {"max_candidates": 10, "max_voters": 10},
        {"max_candidates": 10, "max_voters": 10, "up_to_relabelling": True},
        {"max_candidates": 16, "max_voters": 4},
        {"max_candidates": 17, "max_voters": 1},
        {"max_candidates": 2, "max_voters": 1001},
    ],
)
def test_elsewhere_the_advice_is_to_sample_with_the_same_bounds(bounds):
    advice = refusal(**bounds)
    assert "relabelling" not in advice and "sample with pavcheck.testing.elections" in advice
    bounds.pop("up_to_relabelling", None)
    assert find(elections(**bounds), lambda election: True).k == 1


def test_or_to_prove_it_for_every_electorate():
    assert "for every electorate with pavcheck.proving" in refusal(max_candidates=10, max_voters=10)
    members = proving.committee("W")
    outcome = proving.prove(proving.satisfies(members, "ejr"), given=proving.local_optimum(members), k=3)
    assert outcome.verdict == "proved"
