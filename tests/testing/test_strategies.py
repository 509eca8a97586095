import ast
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from math import lcm
from pathlib import Path
from random import Random

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky, NoSuchExample

import pavcheck
from pavcheck import Election, PavcheckError, families, gain, improving_swaps, testing, verify
from pavcheck.core.pav import all_swaps
from pavcheck.core.threshold import epsilon_value
from pavcheck.testing import committees, elections, hard_cases, improving_paths, swaps
from pavcheck.testing.hard import KINDS, sample_hard_case

few = settings(max_examples=30)


def smallest(strategy, condition):
    quick = settings(max_examples=500, phases=[Phase.generate, Phase.shrink])
    return find(strategy, condition, settings=quick, random=Random(0))


@pytest.mark.parametrize(
    ("bounds", "voters", "candidates", "seats"),
    [
        ({}, (1, 10), (1, 7), (1, 7)),
        ({"min_voters": 0, "max_voters": 0}, (0, 0), (1, 7), (1, 7)),
        (
            {"min_voters": 3, "max_voters": 3, "min_candidates": 4, "max_candidates": 4},
            (3, 3),
            (4, 4),
            (1, 4),
        ),
        ({"min_voters": 500, "min_seats": 9}, (500, 1000), (9, 18), (9, 18)),
        ({"max_voters": 10**30, "min_seats": 2, "max_seats": 3}, (1, 10**30), (2, 7), (2, 3)),
        ({"max_voters": 100, "max_candidates": 200, "max_seats": 500}, (1, 100), (1, 200), (1, 200)),
    ],
)
@few
@given(data=st.data())
def test_elections_keep_to_their_bounds(bounds, voters, candidates, seats, data):
    election = data.draw(elections(**bounds))
    sizes = election.voters, len(election.candidates), election.k
    assert all(
        low <= size <= high for size, (low, high) in zip(sizes, (voters, candidates, seats), strict=True)
    )
    assert all(type(ballot.voters) is int for ballot in election.ballots)


def test_every_tiny_election_can_be_drawn():
    wanted, seen = set(testing.all_elections(max_voters=2, max_candidates=2)), set()
    strategy, long = (
        elections(max_voters=2, max_candidates=2),
        settings(max_examples=50_000, phases=[Phase.generate]),
    )
    # What a seed draws depends on the modules loaded, so draw until all have turned up.
    with suppress(NoSuchExample, Flaky):
        find(strategy, lambda election: seen.add(election) or seen >= wanted, settings=long)
    assert seen == wanted


def test_elections_shrink_to_few_voters_candidates_and_approvals():
    election = smallest(elections(), lambda e: e.k >= 2 and any(len(b.approves) >= 3 for b in e.ballots))
    assert election == Election("abc", [{"a", "b", "c"}], k=2)


def test_weights_and_huge_counts_turn_up():
    unshrunk = {"settings": settings(max_examples=500, phases=[Phase.generate]), "random": Random(0)}
    assert find(elections(weighted=True), lambda e: e.voters.denominator > 1, **unshrunk)
    assert find(elections(max_voters=10**30), lambda e: e.voters > 2**64, **unshrunk).voters <= 10**30


@few
@given(elections(), st.data())
def test_committees_and_swaps_are_legal(election, data):
    committee = data.draw(committees(election))
    assert committee in combinations(election.candidates, election.k)
    swap = data.draw(swaps(election, committee))
    assert swap.gain == gain(election, committee, swap.remove, swap.add)


@pytest.mark.parametrize("epsilon", ["0+", "n/k^2"])
@few
@given(data=st.data())
def test_paths_replay_and_end_at_a_local_optimum(epsilon, data):
    path = data.draw(improving_paths(epsilon=epsilon))
    assert (path.rule, path.epsilon) == ("adversarial", epsilon) and verify(path).local_optimum


def test_few_examples_go_on_trivial_elections():
    sizes = []

    @settings(max_examples=300, derandomize=True)
    @given(improving_paths())
    def record(path):
        sizes.append(len(path.election.candidates))

    record()
    assert sizes.count(1) < 0.12 * len(sizes)


def test_paths_through_a_given_election_can_be_cut():
    election = families.warmup(4).election
    path = smallest(improving_paths(election, max_steps=1), lambda path: not verify(path).local_optimum)
    assert (path.election, len(path.swaps)) == (election, 1)


def is_hard(case):
    election = case.election
    gains = [swap.gain for swap in all_swaps(election, case.start)]
    threshold = epsilon_value(case.epsilon, election.voters, election.k)
    columns = [tuple(c in ballot.approves for ballot in election.ballots) for c in election.candidates]
    match case.note:
        case "tie":
            return gain(election, case.start, "a", "b") == 0 and len(election.ballots) > 1
        case "at-threshold":
            return max(gains) == threshold > 0
        case "below-threshold":
            return 0 < threshold - max(gains) <= Fraction(1, 4) and max(gains) > 0
        case "clones":
            return len(set(columns)) < len(columns)
        case "empty-ballots":
            return any(not ballot.approves for ballot in election.ballots)
        case "construction":
            return any(improving_swaps(election, case.start, case.epsilon))
        case "least-gain":
            return Fraction(1, lcm(*range(1, election.k + 1))) in map(abs, gains)
        case "huge":
            return election.voters > 2**24 and abs(gain(election, case.start, "a", "b")) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_each_hard_case_is_what_its_kind_says(kind):
    cases = [sample_hard_case(Random(seed), kind) for seed in range(60)]
    assert all(map(is_hard, cases)) and len(set(cases)) > 15
    assert is_hard(smallest(hard_cases(kind), lambda case: True))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: elections(min_voters=5, max_voters=4), "max_voters must be at least 5, not 4"),
        (lambda: elections(min_seats=4, max_candidates=3), "min_seats is 4, but there are at most 3"),
        (lambda: elections(max_candidates=201), "max_candidates must be from 1 to 200"),
        (lambda: elections(min_voters="3"), "min_voters must be a whole number"),
        (lambda: committees(elections()), "draw one first"),
        (lambda: committees(Election("ab")), "no committee size"),
        (lambda: swaps(Election("ab", k=1), ["z"]), "unknown candidate 'z'"),
        (lambda: improving_paths(epsilon="tiny"), "epsilon must be"),
        (lambda: hard_cases("ties"), "must be one of tie, "),
    ],
)
def test_bad_arguments_are_refused_at_the_call(call, cause):
    with pytest.raises(PavcheckError, match=cause):
        call()


def test_the_properties_import_only_public_names():
    public = {"pavcheck": [*pavcheck.__all__, "families"], "pavcheck.testing": testing.__all__}
    files = list((Path(__file__).parents[2] / "properties").glob("*.py"))
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    ours = [node for node in nodes if isinstance(node, ast.ImportFrom) and "pavcheck" in node.module]
    assert ours and all(alias.name in public[node.module] for node in ours for alias in node.names)
