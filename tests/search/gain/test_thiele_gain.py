"""Other weights than PAV's, against a plain listing of every sum."""

import random
from fractions import Fraction

import pytest

from pavcheck import PavcheckError, read, search_gain, verify
from pavcheck.core.thiele import thiele_text, weight
from pavcheck.search.gain import halves, primes, solver
from pavcheck.search.gain.problem import gain_problem

RULES = ["slav", "cc", "av", "geometric:1/2", "geometric:2/3", "geometric:9/10", "4,2", "1,1,1/2", "7,5,5,3"]


def any_rule(rng):
    if rng.random() < 0.4:
        return rng.choice(RULES)
    weights = [Fraction(rng.randint(1, 12), rng.randint(1, 9)) for _ in range(rng.randint(1, 5))]
    return thiele_text(sorted(weights, reverse=True))


def every_sum(thiele, k, n, cap, signs=False):
    """Each sum with its fewest voters. It knows nothing of units, residues or trades."""
    most, fewest = cap or n, {Fraction(0): 0}
    for i in range(1, k + 1):
        following = {}
        for w in (-1, 1) if signs else range(-most, most + 1):
            term = w * weight(thiele, i)
            for total, voters in fewest.items():
                if (used := voters + abs(w)) <= (n or used):
                    following[total + term] = min(used, following.get(total + term, used))
        fewest = following
    return fewest


def plain_optimum(*question):
    return min(item for item in every_sum(*question).items() if item[0] > 0)


def solved(engine, problem):
    guess = problem.first_guess()
    *_, last = engine.findings(problem, guess)
    assert last.optimal and problem.allows(guess) and problem.allows(last.best)
    return sum(w * weight(problem.thiele, i) for i, w in last.best.coefficients.items()), last.best.voters


@pytest.fixture(params=["listed", "computed", "z3"])
def engine(request, monkeypatch):
    monkeypatch.setattr(halves, "table_size", lambda problem: float("inf"))
    if request.param == "computed":
        monkeypatch.setattr(primes, "MOST_LISTED", 2)
        monkeypatch.setattr(primes, "FIRST_WIDTH", 1)
    return solver if request.param == "z3" else primes


def test_engines_find_the_smallest_of_all_sums(engine):
    rng = random.Random(1)
    for _ in range(24 if engine is solver else 160):
        thiele, k = any_rule(rng), rng.randint(1, 5)
        n, cap, signs = rng.choice(
            [(rng.randint(1, 6), rng.choice([None, 1, 2]), False), (None, rng.randint(1, 3), False)] * 2
            + [(None, None, True)]
        )
        found = solved(engine, gain_problem(k, n, cap, signs, thiele))
        expected = plain_optimum(thiele, k, n, cap, signs)
        assert found == expected if n is None else found[0] == expected[0], (thiele, k, n, cap, signs)


def test_with_any_number_of_voters_no_fewer_reach_the_least_gain(engine):
    rng, compared = random.Random(2), 0
    for _ in range(6 if engine is solver else 60):
        problem = gain_problem(rng.randint(1, 4), thiele=any_rule(rng))
        gain, voters = solved(engine, problem)
        assert gain == problem.unit
        if voters <= 9:
            assert plain_optimum(problem.thiele, problem.k, voters + 1, None) == (gain, voters), problem
            compared += 1
    assert compared >= 3


def test_meeting_in_the_middle_agrees_with_every_sum():
    rng = random.Random(3)
    for _ in range(60):
        thiele, k, n = any_rule(rng), rng.randint(1, 6), rng.randint(1, 4)
        problem = gain_problem(k, n, thiele=thiele)
        met = halves.smallest_sum(problem)
        assert problem.allows(met) and met.units * problem.unit == plain_optimum(thiele, k, n, None)[0]


@pytest.mark.parametrize(
    ("thiele", "k", "gain", "voters"),
    [
        ("cc", 40, 1, 1),
        ("6,4", 3, 2, 2),
        ("geometric:1/10", 40, Fraction(1, 10**39), 1),
        # Fibonacci numbers: F(60)·F(57) - F(59)·F(58) is 1 in size, with F(57) + F(58) = F(59) voters.
        ("1548008755920,956722026041", 2, 1, 956722026041),
    ],
)
def test_zero_weights_and_huge_numbers_stay_exact(thiele, k, gain, voters):
    result = search_gain(k, thiele=thiele)
    assert (result.gain, result.voters, result.optimal) == (gain, voters, True)
    assert result.witness.election.thiele == result.thiele == thiele and verify(result.witness)


def test_z3_takes_huge_denominators():
    thiele = "1,1000000006/1000000007,1/3,100000000000000000000/300000000000000000001"
    assert solved(solver, gain_problem(4, 3, thiele=thiele))[0] == plain_optimum(thiele, 4, 3, None)[0]


def test_a_gain_of_more_digits_than_python_prints():
    result = search_gain(50, 1, thiele=f"geometric:1/{10**100}")
    assert result.gain == Fraction(1, 10**4900) and "with 1 voter, optimal" in repr(result)


def test_limits_name_a_way_round_that_works():
    close = "1,1000000006/1000000007"
    with pytest.raises(PavcheckError, match="use the engine auto"):
        search_gain(2, thiele=close, engine="z3")
    assert search_gain(2, thiele=close, engine="auto").gain == Fraction(1, 1000000007)
    steep = f"geometric:1/{10**1000}"
    with pytest.raises(PavcheckError, match="10,000 digits; choose k below 11"):
        search_gain(1000, thiele=steep)
    assert search_gain(10, thiele=steep).optimal


def test_the_command(cli):
    found = cli("search", "gain", "-k", 4, "-n", 3, "--thiele", "SLAV", "-o", "gain.json", "--json").json
    assert (Fraction(found["gain"]), found["thiele"]) == (plain_optimum("slav", 4, 3, None)[0], "slav")
    assert read("gain.json").election.thiele == "slav" and cli("verify", "gain.json").code == 0
    assert "1*1/5 -1*1/7" in cli("search", "gain", "-k", 4, "-n", 2, "--thiele", "slav").out
    assert cli("search", "gain", "-k", 4, "--thiele", "").code == 2


def test_the_gadget_search_refuses_other_weights_by_name(cli):
    refused = cli("search", "gadget", "--thiele", "slav")
    assert refused.code == 2 and "does not apply to slav; `pavcheck search path --thiele`" in refused.err
    assert cli("search", "path", "-m", 3, "-k", 2, "-n", 2, "--thiele", "slav").code == 0
