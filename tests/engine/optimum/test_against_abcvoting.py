"""abcvoting as an outside oracle, with its exact algorithms."""

import random

import pytest

from pavcheck import Election, read
from pavcheck.engine.optimum.search import optimum
from pavcheck.engine.starts import sequential

abcrules = pytest.importorskip("abcvoting.abcrules")
preferences = pytest.importorskip("abcvoting.preferences")
fileio = pytest.importorskip("abcvoting.fileio")


def both_forms(seed, thiele):
    rng = random.Random(seed)
    m = rng.randint(4, 8)
    ballots = [
        (rng.sample(range(m), rng.randint(1, 4)), rng.randint(1, 3)) for _ in range(rng.randint(3, 12))
    ]
    profile = preferences.Profile(m)
    profile.add_voters([preferences.Voter(approved, weight=voters) for approved, voters in ballots])
    named = [([str(c) for c in approved], voters) for approved, voters in ballots]
    return Election(map(str, range(m)), named, rng.randint(1, m - 1), thiele), profile


def named(committees):
    return tuple(tuple(map(str, committee)) for committee in sorted(map(sorted, committees)))


@pytest.mark.parametrize("rule", ["pav", "slav", "cc", "av", "geom2"])
def test_the_winners_and_the_sequential_committee(rule):
    algorithm = "standard" if rule == "av" else "brute-force"
    for seed in range(25):
        election, profile = both_forms(seed, "geometric:1/2" if rule == "geom2" else rule)
        winners = abcrules.compute(rule, profile, election.k, algorithm=algorithm, resolute=False)
        assert optimum(election, ties=100).optima == named(winners)
        if rule != "geom2":  # it has no sequential form of this rule
            greedy = abcrules.compute(
                rule if rule == "av" else f"seq{rule}", profile, election.k, resolute=True
            )
            assert (sequential(election),) == named(greedy)


@pytest.mark.slow
def test_the_winners_that_its_test_instances_list(shared_data):
    compared = 0
    for file in sorted((shared_data / "abcvoting").glob("instance*")):
        for task in fileio.read_abcvoting_yaml_file(str(file))[2]:
            if task["rule_id"] in ("pav", "slav", "cc") and not task["resolute"] and task["result"]:
                election = read(file).election.with_thiele(task["rule_id"])
                assert optimum(election, ties=1000).optima == named(task["result"]), file
                compared += 1
    assert compared >= 8
