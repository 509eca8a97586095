import random
from dataclasses import replace

import pytest

from pavcheck import PavcheckError, improving_swaps, local_search, verify
from pavcheck.families.flip_gadgets import COMPACT, gadget_ladder, possible_edges
from pavcheck.families.ladder import ladder_election, ladder_path, ladder_terms
from pavcheck.search.gadget.conditions import ALL_CASES_LEVELS, path_conditions
from pavcheck.search.gadget.search import CHAIN_SEATS, search_gadget


def meets_conditions(ladder, best_only=False):
    weights = [term.weight for term in ladder_terms(ladder)]
    conditions = path_conditions(ladder, best_only)
    return all((sum(c * weights[i] for i, c in form) > 0) == positive for form, positive in conditions)


def has_only_its_path(ladder):
    built = ladder_election(ladder)
    committee = set(built.start)
    for pair in (*ladder_path(ladder), None):
        if [swap[:2] for swap in improving_swaps(built.election, committee)] != ([pair] if pair else []):
            return False
        committee ^= set(pair or ())
    return True


def test_the_inequalities_agree_with_the_compiled_election():
    rng, seen = random.Random(1), set()
    for _ in range(25):
        edge = rng.choice(list(COMPACT.weights))
        a, b = COMPACT.weights[edge]
        weights = {**COMPACT.weights, edge: (a + rng.choice([-1, 0, 0, 1]), b + rng.randint(-1, 1))}
        ladder = replace(COMPACT, weights=weights).ladder(2, scale=rng.randint(1, 3))
        verdict = meets_conditions(ladder)
        assert verdict == has_only_its_path(ladder)
        seen.add(verdict)
        if meets_conditions(ladder, best_only=True):
            built = ladder_election(ladder)
            run = local_search(built.election, start=built.start, rule="best")
            assert [swap[:2] for swap in run.swaps] == list(ladder_path(ladder))
    assert seen == {True, False}


@pytest.mark.parametrize("best_only", [False, True])
@pytest.mark.parametrize(("vertices", "calls"), [(3, (1, 2)), (4, (1, 3)), (4, (1, 2, 3))])
def test_a_taller_ladder_has_no_new_inequality(vertices, calls, best_only):
    def up_to_a_shift(levels):
        ladder = gadget_ladder(vertices, calls, list(possible_edges(vertices)), levels, lambda *label: label)
        labels = [term.weight for term in ladder_terms(ladder)]
        for form, positive in path_conditions(ladder, best_only):
            lowest = min(labels[index][1] for index, _ in form)
            yield frozenset((labels[i][0], labels[i][1] - lowest, c) for i, c in form), positive

    covered = {condition for levels in range(1, ALL_CASES_LEVELS + 1) for condition in up_to_a_shift(levels)}
    assert set(up_to_a_shift(ALL_CASES_LEVELS + 1)) <= covered


def test_the_search_finds_a_gadget_as_good_as_the_kept_one():
    result = search_gadget(6, time=600)
    gadget = result.gadget
    assert (gadget.vertices, gadget.calls, gadget.growth) == (COMPACT.vertices, COMPACT.calls, COMPACT.growth)
    assert result.exhausted
    assert result.seats < CHAIN_SEATS
    assert verify(result.witness).steps == 105
    assert meets_conditions(gadget.ladder(7))


def test_finding_nothing_is_reported_as_such(cli, tmp_path):
    done = cli("search", "gadget", "--vertices", 3, "--rule", "best", "--json", "-o", "w.json")
    assert done.json["designs_ruled_out"] == 15  # one choice of calls, with each growth from 2 to 16
    assert (done.json["found"], done.json["optimal"], (tmp_path / "w.json").exists()) == (False, True, False)


def test_a_timeout_rules_nothing_out():
    assert not search_gadget(8, time=0.05).exhausted


def test_too_many_vertices():
    with pytest.raises(PavcheckError, match="from 3 to 8"):
        search_gadget(30)
