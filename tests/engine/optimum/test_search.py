"""The optimum against a search through all committees, also when HiGHS is wrong or the work is cut short."""

import random
from fractions import Fraction
from itertools import combinations, count

import highspy
import numpy as np
import pytest

from pavcheck import Election, Interrupted, PavcheckError, families, local_search, read, score, verify
from pavcheck.core.pav import all_committees
from pavcheck.engine.optimum import record, relaxation, search
from pavcheck.engine.optimum.search import optimum
from tests.elections import random_election
from tests.engine.conftest import THIELE_RULES


def brute_force(election):
    scores = {committee: score(election, committee) for committee in all_committees(election)}
    best = max(scores.values())
    return best, tuple(committee for committee in scores if scores[committee] == best)


def tangled(seed, voters=1, thiele=None):
    """Small ballots of nearly equal weight, some candidates cloned: the relaxation is seldom tight."""
    rng = random.Random(seed)
    names = [f"c{i}" for i in range(rng.randint(7, 9))]
    ballots = [rng.sample(names, rng.randint(2, 3)) for _ in range(rng.randint(10, 25))]
    ballots = [(ballot + ["clone"] * (names[0] in ballot), voters + rng.randint(0, 1)) for ballot in ballots]
    return Election([*names, "clone"], ballots, rng.randint(3, 5), thiele or rng.choice(THIELE_RULES))


@pytest.fixture
def no_local_search(monkeypatch):
    """The tree alone has to find the optimum."""
    monkeypatch.setattr(record, "moves", lambda *_: ())


def assert_agrees(election):
    best, optima = brute_force(election)
    found = optimum(election, ties=len(optima))
    assert (found.score, found.upper_bound, found.optimal) == (best, best, True), election
    assert (found.optima, found.all_listed) == (optima, True), election
    assert found.committee in optima
    return found


@pytest.mark.parametrize("thiele", THIELE_RULES)
def test_small_elections(thiele):
    for seed in range(30):
        election = random_election(seed).with_thiele(thiele)
        assert assert_agrees(election).local_score == local_search(election, rule="best").score


@pytest.mark.parametrize("voters", [1, 10**25, 10**400], ids=["few", "1e25", "1e400"])
def test_the_tree_alone_tells_committees_one_voter_apart(no_local_search, voters):
    branches = sum(assert_agrees(tangled(seed, voters)).branches for seed in range(25))
    assert branches > 150


@pytest.mark.parametrize("lie", [0.0, 1.0, 1e30, float("nan"), None])
def test_a_wrong_or_empty_answer_of_highs_costs_only_time(no_local_search, monkeypatch, lie):
    honest, rng = highspy.Highs.getSolution, np.random.default_rng(0)

    def lying(highs):
        solution = honest(highs)
        for field in ("row_dual", "col_value"):
            setattr(
                solution, field, [] if lie is None else lie * rng.normal(size=len(getattr(solution, field)))
            )
        return solution

    monkeypatch.setattr(highspy.Highs, "getSolution", lying)
    for seed in range(8):
        assert_agrees(tangled(seed))


def test_highs_may_be_called_in_many_short_spells(monkeypatch):
    rng, names = random.Random(0), [f"c{i}" for i in range(20)]
    election = Election(names, [rng.sample(names, 5) for _ in range(150)], k=3)
    monkeypatch.setattr(relaxation, "_ENTRIES_PER_CALL", 1)
    assert assert_agrees(election).branches < 200


def test_prices_are_refined_where_floats_see_only_ties(no_local_search):
    """The C(40, 20) committees differ by a few voters in 10^25, so branching alone would never end."""
    names = [f"c{i}" for i in range(40)]
    pairs = [(names[i : i + 2], 10**25) for i in range(0, 40, 2)]
    found = optimum(
        Election(names, [*pairs, *(([name], i + 1) for i, name in enumerate(names)), (names[:4], 1)], 20)
    )
    assert (found.committee, found.optimal) == (tuple(names[1::2]), True)
    assert found.branches < 20


def test_the_fortieth_geometric_weight_decides(no_local_search):
    names = [f"c{i}" for i in range(42)]
    ballots = [([*names[:39], name], voters) for name, voters in zip(names[39:], (2, 2, 3), strict=True)]
    found = assert_agrees(Election(names, ballots, 40, "geometric:1/10"))
    assert found.committee == (*names[:39], "c41")


def test_clones_are_not_tried_in_every_combination():
    parties = [[f"{party}{i}" for i in range(12)] for party in "abcd"]
    ballots = [left + right for left, right in combinations(parties, 2)]
    found = optimum(Election([name for party in parties for name in party], ballots, k=6))
    assert (found.score, found.optimal) == (4 * Fraction(11, 6) + Fraction(25, 12) + Fraction(3, 2), True)
    assert found.branches < 300


@pytest.mark.parametrize("stop", ["deadline", "ctrl-c"])
def test_whenever_it_stops_the_bound_holds_and_an_optimal_committee_is_the_same(monkeypatch, stop):
    seen = set()
    for seed in range(6):
        election = tangled(seed, thiele="cc")
        (best, optima), whole = brute_force(election), optimum(election)
        for moment in range(1, 24, 2):
            ticks = count()

            def clock():
                now = next(ticks)  # noqa: B023
                if stop == "ctrl-c" and now == moment:  # noqa: B023
                    raise KeyboardInterrupt
                return now

            monkeypatch.setattr(search, "monotonic", clock)
            try:
                found = optimum(election, time=moment if stop == "deadline" else 10**6, ties=100)
            except Interrupted as interrupted:
                found = interrupted.partial
            assert (
                found.local_score
                <= score(election, found.committee)
                == found.score
                <= best
                <= found.upper_bound
            )
            assert not found.optimal or (found.committee, found.upper_bound) == (whole.committee, best)
            assert set(found.optima) <= set(optima) and (found.optima == optima or not found.all_listed)
            seen.add((found.optimal, found.all_listed))
        monkeypatch.undo()
    assert seen == {(False, False), (True, False), (True, True)}


def test_an_endless_local_search_leaves_time_for_the_optimum(monkeypatch):
    chain, ticks = families.exponential(2), iter([0, 10, 20, 60])
    monkeypatch.setattr(search, "monotonic", lambda: next(ticks, 70))
    found = optimum(chain.election, start=chain.start, time=100)
    assert (found.optimal, found.local.local_optimum, found.local.steps) == (True, False, 3)
    assert [statement["kind"] for statement in found.witness.shows] == ["comparison"]


def test_the_list_of_ties_stops_at_its_limit():
    election = Election([f"c{i}" for i in range(60)], [["c7"]], k=30)
    found = optimum(election, ties=25)
    assert (len(set(found.optima)), found.all_listed, found.optimal) == (25, False, True)
    assert all("c7" in committee and len(committee) == 30 for committee in found.optima)
    assert (optimum(election).optima, optimum(election).all_listed) == ((), False)


def test_the_witness_compares_the_committee_with_the_local_optimum():
    election = Election(
        "abcd", [{"a", "c"}, {"a", "d"}, {"b", "c"}, {"b", "d"}, ({"c"}, "1/4"), ({"d"}, "1/4")], 2
    )
    found = optimum(election, start=["a", "b"])
    assert (found.committee, found.local.committee, found.shortfall) == (
        ("c", "d"),
        ("a", "b"),
        Fraction(1, 2),
    )
    comparison, stable = found.witness.shows
    assert (comparison["score"], comparison["other"], comparison["other_score"]) == ("9/2", ["a", "b"], "4")
    assert (stable["kind"], stable["committee"]) == ("local-optimum", ["a", "b"])
    assert verify(found.witness)


@pytest.mark.parametrize("options", [{"time": 0}, {"ties": -1}, {"ties": True}, {"rule": "adversarial"}])
def test_bad_arguments(options):
    with pytest.raises(PavcheckError):
        optimum(Election("ab", [{"a"}], k=1), **options)


@pytest.mark.parametrize(
    ("file", "k", "best"),
    [
        ("pabulib/Poland_Wieliczka_2023_Green_Budget.pb", 10, "10932853/2520"),
        ("pabulib/France_Toulouse_2022.pb", 20, "7151/2"),
        ("preflib/00037-00000001.cat", 10, "2566/15"),
        ("preflib/00037-00000001.cat", 30, "114077/360"),
        pytest.param("pabulib/Poland_Lodz_2022.pb", 20, "1511347/15", marks=pytest.mark.slow),
    ],
)
def test_real_elections(shared_data, file, k, best):
    election = read(shared_data / file, approve="yes,maybe" if "00037" in file else None).election
    found = optimum(election.with_k(k), time=600)
    assert (found.score, found.optimal) == (Fraction(best), True)
