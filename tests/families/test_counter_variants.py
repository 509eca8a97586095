import random
from dataclasses import replace
from fractions import Fraction

import pytest

from pavcheck import (
    Document,
    Election,
    PavcheckError,
    all_committees,
    families,
    improving_swaps,
    local_search,
    verify,
)
from pavcheck.catalogue.bounds.paths import replay_only_path
from pavcheck.core.progress import silent
from pavcheck.core.thiele import weight
from pavcheck.engine.starts import sequential
from pavcheck.families.frugal_counters import DEFAULT_DUMMIES, MAX_DUMMIES
from pavcheck.families.thiele_counters import difference_digits, differences


def takes_the_path(built, levels, base, rule):
    run = local_search(built.election, start=built.start, rule=rule)
    assert run.local_optimum
    assert [swap[:2] for swap in run.swaps] == list(families.counter_path(levels, base))
    return run


@pytest.mark.parametrize("start", ["most-approved", "sequential"])
def test_any_start_of_any_election_can_be_anchored(start):
    chance = random.Random(start)
    for _ in range(25):
        k, sizes = chance.randint(1, 4), [chance.randint(0, 4) for _ in range(chance.randint(0, 5))]
        ballots = [(chance.sample("abcde", size), Fraction(chance.randint(1, 9), 2)) for size in sizes]
        old = Document(Election("abcde", ballots, k), chance.sample("abcde", k))
        new = families.starting_from(old, start)
        found = sequential(new.election) if start == "sequential" else new.election.most_approved()
        assert found == (*old.start, "anchor")
        assert len(verify(new).shown) == (start == "sequential") == (new.start is not None)
        for committee in all_committees(old.election):
            anchored = improving_swaps(new.election, (*committee, "anchor"))
            assert list(anchored) == list(improving_swaps(old.election, committee))


@pytest.mark.parametrize(
    ("document", "start", "cause"),
    [
        (families.least_gain(3), "random", "most-approved"),
        (families.least_gain(3).election, "sequential", "takes a Document"),
        (families.thiele_counter(1, thiele="slav"), "sequential", "does not apply to slav"),
        (Document(Election(["anchor"], k=1)), "sequential", "rename"),
        (families.leapfrog(6), "sequential", "as a number"),
    ],
)
def test_what_cannot_be_anchored(document, start, cause):
    with pytest.raises(PavcheckError, match=cause):
        families.starting_from(document, start)


def test_a_threshold_given_as_a_number_keeps_its_swaps():
    old = families.leapfrog(6)
    run = local_search(old.election, start=old.start, rule="best", epsilon=2)
    assert verify(families.starting_from(run.witness, "sequential")).steps == 3


@pytest.mark.parametrize("thiele", ["slav", "geometric:1/2", "geometric:5/6"])
def test_digits_are_exact_and_small(thiele):
    steps, chance = differences(thiele, 20), random.Random(thiele)
    unit = (weight(thiele, 1) - weight(thiele, 2)) / steps[0]
    for units in (0, 1, -1, *(chance.randint(-steps[0], steps[0]) for _ in range(30))):
        digits = difference_digits(units, steps)
        assert sum(c * (weight(thiele, q - 1) - weight(thiele, q)) for q, c in digits.items()) == units * unit
        assert all(abs(c) <= 20 for c in digits.values())


@pytest.mark.parametrize(("thiele", "k", "voters"), [("slav", 25, 1910), ("geometric:1/2", 36, 2868)])
def test_sizes_under_other_rules(thiele, k, voters):
    election = families.thiele_counter(8, thiele=thiele).election
    assert (election.k, election.voters, election.thiele) == (k, voters, thiele)


@pytest.mark.parametrize("thiele", ["pav", "slav", "geometric:0.5", "geometric:999/1000", "geometric:1/1000"])
def test_other_rules_take_the_counters_path(thiele):
    takes_the_path(families.thiele_counter(2, 3, thiele=thiele), 2, 3, "least")


@pytest.mark.parametrize(
    ("thiele", "cause"),
    [("cc", "no counter for cc"), ("av", "for av"), ("1,1/2", "for 1,1/2"), ("geometric:1/1001", "round it")],
)
def test_rules_without_a_counter(thiele, cause):
    with pytest.raises(PavcheckError, match=cause):
        families.thiele_counter(2, thiele=thiele)


def test_too_few_dummies_and_the_way_round():
    with pytest.raises(PavcheckError, match=f"take more .up to {MAX_DUMMIES}"):
        families.frugal_counter(3, 3, dummies=1)
    takes_the_path(families.frugal_counter(3, 3, dummies=12), 3, 3, "random")


@pytest.mark.slow
@pytest.mark.parametrize(
    "build",
    [
        families.frugal_counter,
        lambda levels: families.frugal_counter(levels, dummies=MAX_DUMMIES),
        lambda levels: families.thiele_counter(levels, thiele="slav"),
        lambda levels: families.thiele_counter(levels, thiele="geometric:1/2"),
        lambda levels: families.starting_from(families.counter(levels), "most-approved"),
        lambda levels: families.starting_from(families.counter(levels), "sequential"),
    ],
    ids=["frugal", "most frugal", "slav", "geometric", "most-approved", "sequential"],
)
def test_eight_levels_run_to_their_end(build):
    built = build(8)
    run = takes_the_path(built, 8, 4, "best")
    result = verify(replace(built, swaps=run.swaps, rule="adversarial"))
    assert (result.valid, result.steps, result.local_optimum) == (True, 240_296, True)


@pytest.mark.slow
@pytest.mark.parametrize(("dummies", "voters"), [(DEFAULT_DUMMIES, 294), (MAX_DUMMIES, 269)])
def test_few_voters_leave_no_choice_at_any_step_of_eight_levels(dummies, voters):
    built = families.frugal_counter(8, dummies=dummies)
    assert replay_only_path(built, families.counter_path(8), 240_296, silent)["voters"] == voters
