"""Both engines against a plain listing of every sum, against published values, and against CP-SAT."""

import random
import time
from fractions import Fraction
from functools import cache

import pytest
import z3

from pavcheck import Interrupted, PavcheckError, search_gain, verify
from pavcheck.core.exact import lcm_upto
from pavcheck.search.gain import halves, primes, solver
from pavcheck.search.gain import search as gain
from pavcheck.search.gain.problem import Finding, Sum, gain_problem

ENGINES = pytest.mark.parametrize("engine", [primes, solver], ids=["primes", "z3"])


@cache
def every_sum(k, n=None, cap=None, signs=False):
    """Each sum with its fewest voters. It knows nothing of primes, or of bounds on the coefficients."""
    most = n if cap is None else cap
    fewest = {0: 0}
    for i in range(1, k + 1):
        following = {}
        for total, voters in fewest.items():
            for w in (-1, 1) if signs else range(-most, most + 1):
                if n is None or voters + abs(w) <= n:
                    reached = total + w * lcm_upto(k) // i
                    following[reached] = min(voters + abs(w), following.get(reached, 10**9))
        fewest = following
    return fewest


def plain_optimum(*question):
    return min((units, voters) for units, voters in every_sum(*question).items() if units > 0)


def solved(engine, *question, **options):
    problem = gain_problem(*question, **options)
    *_, last = engine.findings(problem, problem.first_guess())
    assert last.optimal
    assert problem.allows(last.best)
    assert last.best == problem.summed(last.best.coefficients)
    return last.best


@ENGINES
def test_engines_find_the_smallest_of_all_sums(engine):
    rng = random.Random(0)
    for _ in range(150 if engine is primes else 25):
        k, n, cap = rng.randint(1, 11), rng.randint(1, 7), rng.choice([None, None, 1, 2, 3])
        assert solved(engine, k, n, cap).units == plain_optimum(k, n, cap)[0], (k, n, cap)


@ENGINES
@pytest.mark.parametrize(("k", "cap"), [(1, 1), (2, 5), (5, 1), (6, 2), (7, 1), (7, 9), (9, 2), (10, 3)])
def test_without_n_the_gain_comes_first_and_then_the_voters(engine, k, cap):
    assert solved(engine, k, None, cap)[:2] == plain_optimum(k, None, cap)


@pytest.mark.parametrize("width", [1, 4, 10**6])
def test_a_pass_claims_to_be_exhaustive_only_when_it_is_right(width):
    rng, claims = random.Random(width), []
    for _ in range(250):
        k, n, cap = rng.randint(2, 10), rng.randint(1, 6), rng.choice([None, 1, 2])
        low = rng.randint(1, lcm_upto(k) // 2)
        high = min(lcm_upto(k), low + rng.choice([0, 1, 5, 50]))
        found, exhaustive = primes.eliminate(gain_problem(k, n, cap), low, high, n, width)
        truth = min((s for s in every_sum(k, n, cap).items() if low <= s[0] <= high), default=None)
        if exhaustive:
            assert (found and found[:2]) == truth
        elif found:
            assert truth <= found[:2] <= (high, n)
        claims.append(exhaustive)
    assert any(claims) and all(claims) == (width == 10**6)


def test_narrow_first_passes_end_in_the_same_optimum(monkeypatch):
    questions = [(22, 9), (22, 16), (17, 8), (30,), (20, None, 2), (26, None, None, True)]
    expected = [solved(primes, *question) for question in questions]
    monkeypatch.setattr(primes, "FIRST_WIDTH", 1)
    for question, best in zip(questions, expected, strict=True):
        again = solved(primes, *question)
        assert again.units == best.units and (len(question) == 2 or again.voters == best.voters)


@pytest.mark.parametrize(("k", "n"), [(1, 1), (2, 3), (9, 1), (16, 6), (22, 5), (22, 6), (30, 4), (45, 3)])
def test_meeting_in_the_middle_agrees_with_elimination(k, n):
    problem = gain_problem(k, n)
    met = halves.smallest_sum(problem)
    found, exhaustive = primes.eliminate(problem, 1, met.units, n, 10**7)
    assert exhaustive and found.units == met.units and problem.allows(met)


@ENGINES
@pytest.mark.parametrize(
    ("k", "denominators"),
    [
        (7, [7, 42, 105, 140, 420]),
        (10, [10, 90, 252, 840, 840, 2520]),
        (12, [12, 132, 495, 2310, 3080, 13860, 13860, 27720]),
    ],
)
def test_known_smallest_gains(engine, k, denominators):
    for n, denominator in enumerate(denominators, 1):
        assert solved(engine, k, n).units * denominator == lcm_upto(k)


@ENGINES
@pytest.mark.parametrize(("k", "voters"), [(1, 1), (13, 15), (17, 19), (22, 20), (30, 36)])
def test_known_fewest_voters(engine, k, voters):
    assert solved(engine, k)[:2] == (1, voters)


@ENGINES
def test_published_minima_of_signed_harmonic_sums(engine):
    """OEIS A232111 and A232112."""
    published = "1 1/2 1/6 1/12 7/60 1/20 11/420 13/840 11/2520 11/2520 23/27720 23/27720"
    for k, least in enumerate(published.split(), 1):
        assert Fraction(solved(engine, k, signs=True).units, lcm_upto(k)) == Fraction(least)


def test_signs_agree_with_every_sum_and_with_the_published_numerators():
    for k in range(13, 19):
        assert solved(primes, k, signs=True)[:2] == plain_optimum(k, None, None, True)
    published = (  # OEIS A232111, from k = 13 to 40
        "607 251 251 25 97 97 3767 3767 3767 457 24319 24319 7951 4261 13703 13703 872843 872843 17424097 "
        "13828799 902339 7850449 7850449 7850449 1526171 68185267 3429883 3429883"
    )
    for k, numerator in enumerate(published.split(), 13):
        assert Fraction(solved(primes, k, signs=True).units, lcm_upto(k)).numerator == int(numerator)


@pytest.mark.parametrize("k", [23, 37, pytest.param(60, marks=pytest.mark.slow)])
def test_fewest_voters_agree_with_cp_sat(k):
    pytest.importorskip("ortools")
    from benchmarks.gain import fewest_voters_by_cp_sat

    assert solved(primes, k).voters == fewest_voters_by_cp_sat(k)


def test_unknown_is_not_unsat(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    problem = gain_problem(12, 5)
    assert list(solver.findings(problem, problem.first_guess())) == []


def test_running_out_of_memory_is_not_a_proof(monkeypatch):
    monkeypatch.setattr(primes, "MEMORY_BYTES", 10**6)
    problem = gain_problem(100)
    *_, last = primes.findings(problem, problem.first_guess())
    assert last.best.units == 1 and not last.optimal


@pytest.mark.parametrize("engine", gain.ENGINES)
def test_the_witness_is_a_real_election(engine):
    result = search_gain(10, 4, engine=engine)
    assert (result.gain, result.optimal) == (Fraction(1, 840), True)
    assert sum(Fraction(w, i) for i, w in result.coefficients.items()) == result.gain
    election = result.witness.election
    assert (len(election.candidates), election.k, election.voters) == (11, 10, result.voters)
    assert verify(result.witness).steps == 1 and result.witness.swaps[0].gain == result.gain


@pytest.mark.parametrize("options", [{}, {"engine": "z3"}, {"signs": True}, {"n": 50}, {"cap": 3}])
def test_a_timeout_keeps_a_witness_and_claims_nothing(options):
    began = time.monotonic()
    result = search_gain(400, time=0.4, **options)
    assert time.monotonic() - began < 20
    assert not result.optimal and result.gain > 0 and verify(result.witness)
    assert "the best found" in repr(result)


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt_once_improved(label, voters, total):
        if voters < gain_problem(300).first_guess().voters:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        search_gain(300, progress=interrupt_once_improved)
    partial = stop.value.partial
    assert (partial.optimal, partial.method) == (False, primes.METHOD) and verify(partial.witness)


@pytest.mark.parametrize(
    "proposal", [Sum(1, 2, {6: 1, 7: -1}), Sum(-10, 2, {6: -1, 7: 1}), Sum(420, 7, {7: 7})]
)
def test_a_wrong_proposal_is_never_reported(proposal):
    with pytest.raises(AssertionError, match="do not answer"):
        gain._checked(gain_problem(7, 3), Finding(proposal, True, "a faulty engine"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 0}, "k must be at least 1"),
        ({"k": 10**9}, "limit of 1,000"),
        ({"n": 0}, "n must be at least 1"),
        ({"n": 2.5}, "whole number"),
        ({"cap": 0}, "cap must be at least 1"),
        ({"signs": True, "n": 3}, "drop n and cap"),
        ({"engine": "guess"}, "engine must be one of"),
        ({"time": 0}, "positive number of seconds"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(PavcheckError, match=message):
        search_gain(**{"k": 5, **options})


def test_the_command_writes_a_witness_that_verifies(cli):
    found = cli("search", "gain", "-k", 12, "-n", 5, "-o", "gain.json", "--json").json
    assert (found["gain"], found["voters"], found["optimal"]) == ("1/3080", 5, True)
    assert cli("verify", "gain.json", "--json").json["steps"] == 1
    assert "1/1 -1/2 -1/3" in cli("search", "gain", "-k", 3, "--signs").out
    late = cli("search", "gain", "-k", 500, "--time", 0.01, "--json")
    assert (late.code, late.json["optimal"]) == (0, False) and "ran out of time" in late.err


def test_z3_out_of_memory_is_a_death_and_no_ordinary_end(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda self: "max. memory exceeded")
    problem = gain_problem(12, 5)
    with pytest.raises(MemoryError):
        list(solver.findings(problem, problem.first_guess()))
