import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from pavcheck import (
    Election,
    PavcheckError,
    all_committees,
    families,
    improving_swaps,
    local_search,
    score,
    verify,
)
from pavcheck.core.pav import all_swaps, with_gains
from pavcheck.core.thiele import weight
from pavcheck.families.ceilings import best_response_ceiling, hidden_gain, step_ceiling, top_score

THIELE = ("pav", "slav", "cc", "av", "geometric:2/3", "1,1,1/2")
# least k, and the rule that takes the path
FAMILIES = {
    "staircase": (1, "adversarial"),
    "conveyor": (1, "lexicographic"),
    "shuttle": (7, "adversarial"),
    "leapfrog": (6, "best"),
    "relay": (12, "best"),
}


def built_with_path(name, k):
    return getattr(families, name)(k), getattr(families, f"{name}_path")(k)


def replay(name, k, rule):
    built, path = built_with_path(name, k)
    swaps = tuple(with_gains(built.election, built.start, path))
    result = verify(replace(built, swaps=swaps, rule=rule))
    assert (result.valid, result.steps, built.epsilon) == (True, path.length, "n/k^2")
    return result


@pytest.mark.parametrize(
    ("name", "k", "voters", "steps"),
    [
        ("staircase", 3, 9, 16),
        ("staircase", 10, 100, 291),
        ("leapfrog", 24, 1152, 84),
        ("leapfrog", 25, 1227, 84),
        ("leapfrog", 30, 1800, 135),
        ("shuttle", 30, 900, 1589),
        ("relay", 25, 15602, 175),
    ],
)
def test_sizes(name, k, voters, steps):
    assert getattr(families, name)(k).election.voters == voters
    assert replay(name, k, FAMILIES[name][1]).steps == steps


@pytest.mark.slow
@pytest.mark.parametrize("name", ["staircase", "shuttle", "leapfrog", "relay"])
def test_the_checker_replays_every_size_to_30(name):
    least, rule = FAMILIES[name]
    for k in range(least, 31):
        assert replay(name, k, rule).local_optimum or rule == "adversarial"


@pytest.mark.slow
def test_the_engine_follows_the_conveyor_at_24():
    built, path = built_with_path("conveyor", 24)
    run = local_search(built.election, start=built.start, rule="lexicographic", epsilon="n/k^2")
    assert [swap[:2] for swap in run.swaps] == list(path)


def test_the_staircase_is_its_definition():
    k = 5
    approving = {(t, j): j * t for t in range(1, k + 1) for j in range(k * k // t)}
    approving |= {(t, k * k // t): k * k for t in range(1, k + 1)}
    ballots = [
        [f"s{t}_{j}" for (t, j), count in approving.items() if voter < count] for voter in range(k * k)
    ]
    assert families.staircase(k).election == Election([f"s{t}_{j}" for t, j in sorted(approving)], ballots, k)


@pytest.mark.parametrize("k", [6, 7, 8, 9, 11])
def test_every_rule_takes_as_long_on_the_leapfrog(k):
    built, path = built_with_path("leapfrog", k)
    reached, jumps = {frozenset(built.start)}, set(path)
    for _ in range(path.length):
        moves = {
            here: [swap[:2] for swap in improving_swaps(built.election, here, "n/k^2")] for here in reached
        }
        assert all(pairs and jumps.issuperset(pairs) for pairs in moves.values())
        reached = {here ^ set(pair) for here, pairs in moves.items() for pair in pairs}
    assert [list(improving_swaps(built.election, here, "n/k^2")) for here in reached] == [[]]


@pytest.mark.parametrize("name", FAMILIES)
def test_sizes_out_of_range(name):
    least = FAMILIES[name][0]
    for build, k in product((name, f"{name}_path"), (least - 1, 10**9)):
        with pytest.raises(PavcheckError, match=f"k must be from {least} to"):
            getattr(families, build)(k)


@pytest.mark.parametrize("thiele", THIELE)
def test_the_hidden_gain_is_exactly_what_a_voter_can_hide(thiele):
    k = 7
    hidden = [
        top_score(held - lost + won, thiele)
        - top_score(held, thiele)
        - won * weight(thiele, held + 1)
        + lost * weight(thiele, max(held, 1))
        for held, lost, won in product(range(k + 1), repeat=3)
        if lost <= held
    ]
    assert max(hidden) == hidden_gain(k, thiele)


@pytest.mark.parametrize("thiele", THIELE)
def test_no_committee_is_further_from_the_best_than_its_swaps_allow(thiele):
    chance = random.Random(thiele)
    for k in (1, 2, 2, 3, 3, 3):
        ballots = [(chance.sample("abcdef", chance.randint(1, 3)), chance.randint(1, 4)) for _ in range(6)]
        election = Election("abcdef", ballots, k, thiele)
        scores = {committee: score(election, committee) for committee in all_committees(election)}
        for committee, own in scores.items():
            best_swap = max(0, *(swap.gain for swap in all_swaps(election, committee)))
            assert max(scores.values()) - own <= k * best_swap + hidden_gain(k, thiele) * election.voters


@pytest.mark.parametrize("thiele", THIELE)
@pytest.mark.parametrize("k", [1, 2, 5, 9])
def test_the_ceiling_is_the_least_of_its_formula(thiele, k):
    hidden, top = hidden_gain(k, thiele), top_score(k, thiele)
    for share in (Fraction(1, k * k), Fraction(1, 1000), Fraction(1, k), Fraction(20)):
        bounds = [j + (hidden + Fraction(k - 1, k) ** j * (top - hidden)) // share for j in range(100)]
        assert (
            best_response_ceiling(k, share, thiele)
            == min(bounds)
            <= bounds[0]
            == step_ceiling(k, share, thiele)
        )
