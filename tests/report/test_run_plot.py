import random
from fractions import Fraction

import pytest

from pavcheck import Swap
from pavcheck.report.election.run_plot import MOST_SPANS, Trace, plot_run


def traced(gains):
    trace, swaps = Trace(), [Swap("a", "b", Fraction(gain)) for gain in gains]
    assert list(trace.following(swaps)) == swaps
    return trace


@pytest.mark.parametrize("steps", [1, MOST_SPANS, MOST_SPANS + 1, 5 * MOST_SPANS + 3])
def test_a_trace_stays_short_and_loses_no_extreme(steps):
    rng = random.Random(steps)
    gains = [rng.randint(1, 1000) for _ in range(steps)]
    trace = traced(gains)
    parts = [(start, gains[start : start + trace.stride]) for start in range(0, steps, trace.stride)]
    assert trace.spans == [
        (at + len(part), sum(gains[: at + len(part)]), min(part), max(part)) for at, part in parts
    ]
    assert len(trace.spans) <= MOST_SPANS


@pytest.mark.parametrize(
    ("gains", "label"),
    [
        ([], "0 swaps"),
        ([10**400, 2 * 10**400], "gain (× 1e400)"),
        ([Fraction(1, 10**500)], "score above the start's (× 1e-500)"),
        ([1, Fraction(1, 10**500)], "gain (log scale)"),
        (range(1, 3000), "in each 4 steps"),
    ],
)
def test_numbers_of_any_size_are_drawn(tmp_path, gains, label):
    plot_run(traced(gains), Fraction(5 + sum(gains)), "best", "0+", tmp_path / "run.svg")
    assert label in (tmp_path / "run.svg").read_text(encoding="utf-8")
