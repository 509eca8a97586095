import random

import pytest

from pavcheck import Ballot, Election, all_committees, check_axiom
from pavcheck.core.axioms import check
from tests.core.plain import least_wronged_level, refused, wrongs
from tests.elections import random_election


def agree_with_the_definitions(election, committee):
    levels = []
    for axiom in ("jr", "ejr", "ejr+"):
        result = check_axiom(election, committee, axiom)
        level = least_wronged_level(election, committee, axiom)
        assert (result.holds, bool(result), result.seats) == (level is None, level is None, level)
        if level is not None:
            assert wrongs(election, committee, axiom, result.group, level)
            assert len(set(result.group)) == len(result.group) and set(result.group) <= set(election.ballots)
            assert set(result.candidates) == frozenset.intersection(*(b.approves for b in result.group))
        levels.append(level)
    return tuple(levels)


def test_axioms_agree_with_trying_every_group():
    for seed in range(120):
        election = random_election(seed, max_candidates=5, max_ballots=5)
        for committee in all_committees(election):
            agree_with_the_definitions(election, committee)


def test_axioms_agree_where_they_differ_from_each_other():
    """Each voter has a member or two of her own, so JR holds and the higher levels decide."""
    seen = set()
    for seed in range(300):
        rng = random.Random(seed)
        members, others = list("uvwxyz"[: rng.randint(3, 6)]), list("abcdef")
        ballots = [
            (
                rng.sample(members, rng.randint(1, 2)) + rng.sample(others, rng.randint(1, 5)),
                rng.randint(1, 3),
            )
            for _ in range(rng.randint(3, 6))
        ]
        election = Election(rng.sample(members + others, len(members) + 6), ballots, k=len(members))
        seen.add(agree_with_the_definitions(election, members))
    assert {(None, None, None), (None, None, 2), (None, 2, 2), (None, 3, 2), (None, 3, 3)} <= seen


def hidden_group(level, abstaining=0):
    """Half of all voters share `level` outsiders. Each of those has a spoiler, who approves all but it."""
    shared, left, right = ([f"{letter}{i}" for i in range(level)] for letter in "slr")
    ballots = [(shared + left[1:], 10), (shared + right[1:], 10), ([], 20 - level + abstaining)]
    ballots += [({*shared, "filler"} - {name}, 1) for name in shared]
    return Election([*shared, "filler", *left, *right], ballots, k=2 * level), left + right


@pytest.mark.parametrize("level", [2, 3, 4])
def test_ejr_finds_a_group_that_no_fewer_candidates_pick_out(level):
    assert agree_with_the_definitions(*hidden_group(level))[1] == level
    assert agree_with_the_definitions(*hidden_group(level, abstaining=1))[1] is None


def test_ejr_tries_each_set_of_candidates_once(monkeypatch):
    monkeypatch.setattr(check, "SEARCH_LIMIT", 74)
    assert check_axiom(*hidden_group(3, abstaining=1), "ejr")


def test_a_group_of_exactly_the_quota_counts():
    def holds(abstaining):
        election = Election("abc", [({"a", "b"}, 10**30), ({"c"}, 10**30), *[set()] * abstaining], k=2)
        return check_axiom(election, ["a", "b"], "jr").holds

    assert (holds(0), holds(1)) == (False, True)


@pytest.mark.parametrize("axiom", ["jr", "ejr", "ejr+"])
def test_the_group_of_the_earliest_candidate_is_named(axiom):
    election = Election("abcd", [{"b"}, {"a"}], k=2)
    assert check_axiom(election, ["c", "d"], axiom).group == (Ballot(frozenset("a"), 1),)


def test_without_voters_nobody_is_wronged():
    assert check_axiom(Election("ab", k=1), ["a"], "ejr+")


def test_ejr_gives_up_at_its_limit_and_never_guesses(monkeypatch):
    # Any two of the three voters share an outsider, and no two share two.
    election = Election("abcxyz", [{"a", "b", "x"}, {"b", "c", "y"}, {"a", "c", "z"}], k=3)
    monkeypatch.setattr(check, "SEARCH_LIMIT", 18)
    assert check_axiom(election, ["x", "y", "z"], "ejr")
    monkeypatch.setattr(check, "SEARCH_LIMIT", 17)
    with refused(
        "EJR is undecided after the limit of 17 search steps; "
        "pass time=SECONDS to search for longer, or use EJR+, which is stronger and always quick to decide"
    ):
        check_axiom(election, ["x", "y", "z"], "ejr")
    assert check_axiom(election, ["x", "y", "z"], "ejr", time=60)
    assert not check_axiom(election, ["x", "y", "z"], "ejr+")


def test_an_unknown_axiom_is_refused():
    with refused("axiom must be one of jr, pjr, ejr, ejr+, core, pareto; not 'fjr'"):
        check_axiom(Election("ab", k=1), ["a"], "fjr")
