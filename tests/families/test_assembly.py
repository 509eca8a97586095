import random
from itertools import product

import pytest

from pavcheck import improving_swaps, score
from pavcheck.core.thiele import weight
from pavcheck.families.assembly import assemble, term_groups
from pavcheck.families.slots import Probe, Term, candidate

SIZES = {"u": 2, "v": 3, "w": 3}


@pytest.mark.parametrize("thiele", ["pav", "slav", "geometric:3/4"])
@pytest.mark.parametrize("seed", range(5))
def test_well_formed_committees_score_their_terms_and_stay_well_formed(thiele, seed):
    chance, terms, groups = random.Random(seed), [], []
    for ends in (1, 1, 2, 2, 2):
        slots = chance.sample(list(SIZES), ends)
        probes = tuple(Probe(slot, frozenset({chance.randrange(SIZES[slot])})) for slot in slots)
        digits = {q: chance.choice([-3, -1, 1, 2]) for q in chance.sample(range(2, 6), 2)}
        groups += term_groups(SIZES, probes, digits)
        terms.append(
            Term(probes, sum(c * (weight(thiele, q - 1) - weight(thiele, q)) for q, c in digits.items()))
        )
    election, constants = assemble(SIZES, groups, 4, thiele).election, set()
    for choice in product(*map(range, SIZES.values())):
        values = dict(zip(SIZES, choice, strict=True))
        committee = [*map(candidate, SIZES, choice), "d1", "d2", "d3", "d4"]
        constants.add(score(election, committee) - sum(term.weight for term in terms if term.is_paid(values)))
        assert all(swap.remove[0] == swap.add[0] for swap in improving_swaps(election, committee))
    assert len(constants) == 1
