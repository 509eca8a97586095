"""The array engine against NetworkX: every field must be equal, down to the witnesses."""

import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from pavcheck import Election, analyse_graph, families, read, swap_graph
from pavcheck.core.exact import lcm_upto
from pavcheck.graph import arrays, ranking
from tests.elections import WEIGHTS, random_election
from tests.engine.conftest import THIELE_RULES

TINY = Fraction(1, 10**60)


def assert_engines_agree(election, **options):
    fast = analyse_graph(election, engine="array", **options)
    plain = analyse_graph(election, engine="networkx", **options)
    assert vars(replace(fast, engine="networkx")) == vars(plain), (election, options)
    return fast


def thresholds_at_a_gain(election, rng):
    """An edge's own gain keeps that edge; a hair more loses it."""
    gains = sorted({gain for _, _, gain in swap_graph(election).edges(data="gain")}) or [1]
    gain = rng.choice(gains[: 1 + len(gains) // 2])
    return gain, gain + TINY


def sampled(rng, m, k, ballots, weight, density=0.4):
    names = [f"c{i}" for i in range(m)]
    return Election(
        names, [([c for c in names if rng.random() < density], weight(rng)) for _ in range(ballots)], k
    )


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_small_elections(first):
    for seed in range(first, first + 50):
        election, rng = random_election(seed), random.Random(seed)
        start = rng.sample(election.candidates, election.k)
        for epsilon in ("0+", "n/k^2", 10**40, *thresholds_at_a_gain(election, rng)):
            assert_engines_agree(election, epsilon=epsilon, start=start)


@pytest.mark.parametrize("thiele", THIELE_RULES[1:])
def test_other_thiele_rules(thiele):
    for seed in range(25):
        election, rng = random_election(seed).with_thiele(thiele), random.Random(seed)
        for epsilon in ("0+", *thresholds_at_a_gain(election, rng)):
            assert assert_engines_agree(election, epsilon=epsilon).thiele == thiele


def test_forty_geometric_weights():
    election = sampled(random.Random(0), 41, 40, 6, WEIGHTS["small"], density=0.97)
    analysis = assert_engines_agree(election.with_thiele("geometric:1/10"))
    assert analysis.edges > 0
    assert analysis.max_score.denominator > 10**35


@pytest.mark.parametrize("k", [4, 6])
@pytest.mark.parametrize("weight", WEIGHTS)
def test_work_in_many_chunks_with_many_optima(monkeypatch, weight, k):
    monkeypatch.setattr(arrays, "_CHUNK", 11)
    monkeypatch.setattr(arrays, "_SIDE_BY_SIDE", range(1000))
    monkeypatch.setattr(ranking, "_WORK_PER_CALL", 100)
    election = sampled(random.Random(k), 10, k, 12, WEIGHTS[weight])
    assert_engines_agree(election)
    assert len(assert_engines_agree(election, epsilon=election.voters / Fraction(5), optima=200).optima) > 64


@pytest.mark.parametrize("label", ["adversarial paths", "best paths"])
def test_ctrl_c_ends_the_second_thread(monkeypatch, label):
    pressed, sweep = threading.Event(), arrays._EXTREME_GAINS.kernel
    calls = []

    def held_up(*arguments):
        calls.append(pressed.wait(60))
        return sweep(*arguments)

    def press(doing, done, total):
        if doing == label:
            pressed.set()
            raise KeyboardInterrupt

    monkeypatch.setattr(arrays, "_CHUNK", 1)
    monkeypatch.setattr(arrays, "_SIDE_BY_SIDE", range(10**6))
    monkeypatch.setattr(arrays, "core_count", lambda: 2)
    monkeypatch.setattr(arrays, "_EXTREME_GAINS", arrays._EXTREME_GAINS._replace(kernel=held_up))
    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt) as stop:
        analyse_graph(sampled(random.Random(0), 16, 8, 9, WEIGHTS["small"]), engine="array", progress=press)
    assert threading.active_count() == before
    assert all(calls) and len(calls) < 12_870
    if label == "best paths":
        assert list(stop.value.partial.rules) == ["adversarial", "lexicographic"]


@pytest.mark.parametrize("bits", [*range(52, 64), 105, 110, 300, 2000])
def test_scores_that_differ_only_in_their_lowest_or_middle_bits(bits):
    rng = random.Random(bits)

    def weight(rng):
        return 2**bits + rng.randint(-1, 1) * 2 ** (bits // 2) + rng.randint(-2, 2)

    for k in (2, 4):
        election = sampled(rng, 6, k, 7, weight)
        for epsilon in ("0+", *thresholds_at_a_gain(election, rng)):
            assert_engines_agree(election, epsilon=epsilon)


@pytest.mark.parametrize(("m", "k"), [(101, 100), (24, 22), (300, 1), (25, 2)])
def test_committees_with_many_or_few_seats(m, k):
    assert_engines_agree(sampled(random.Random(m), m, k, 15, WEIGHTS["small"], density=0.8), epsilon="1/50")


def test_a_gain_of_one_over_lcm_100_counts_exactly():
    election, least = families.least_gain(100).election, Fraction(1, lcm_upto(100))
    edges = [assert_engines_agree(election, epsilon=e).edges for e in ("0+", least, least + TINY)]
    assert edges[0] == edges[1] > edges[2]


@pytest.mark.parametrize("ballots", [[], [[]], [list("abcd")]])
def test_elections_in_which_all_committees_tie(ballots):
    analysis = assert_engines_agree(Election("abcd", ballots, k=2))
    assert (analysis.edges, analysis.global_optima, analysis.worst_ratio) == (0, 6, 1)


def test_the_last_candidate_that_fits_in_16_bits():
    names = [f"c{i}" for i in range(2**16 - 1)]
    analysis = analyse_graph(Election(names, [(names[-2:], 1), (names[-1:], 1)], k=1), start=["c0"])
    assert analysis.edges == 2 * (len(names) - 2) + 1
    assert [swap.add for swap in analysis.rules["least"].start_witness.swaps] == names[-2:]


@pytest.mark.slow
def test_the_french_election(shared_data):
    election = read(shared_data / "preflib" / "00026-00000001.cat").election.with_k(8)
    assert assert_engines_agree(election, epsilon=3).local_optima > 1
