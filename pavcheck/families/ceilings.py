"""Upper bounds on the steps of local search, which the families are measured against.

They hold for every Thiele rule and every start. `share` is the least gain of a step, divided by n: at
the threshold n/k^2 it is 1/k^2. docs/threshold-bounds.md has the proofs.
"""

from fractions import Fraction
from math import floor

from pavcheck.core.thiele import PAV, weight


def top_score(k: int, thiele: str = PAV) -> Fraction:
    """The score of a voter who approves all k members."""
    return sum((weight(thiele, rank) for rank in range(1, k + 1)), Fraction(0))


def hidden_gain(k: int, thiele: str = PAV) -> Fraction:
    """No committee beats another by more than n times this, plus k times the other's best swap.

    >>> [str(hidden_gain(5, rule)) for rule in ("pav", "slav", "cc", "av")]
    ['1/2', '2/3', '1', '0']
    """
    return max(rank * (weight(thiele, rank) - weight(thiele, rank + 1)) for rank in range(1, k + 1))


def step_ceiling(k: int, share: Fraction, thiele: str = PAV) -> int:
    """The most steps that any pivoting rule can take.

    >>> step_ceiling(10, Fraction(1, 100))
    292
    """
    return floor(top_score(k, thiele) / share)


def best_response_ceiling(k: int, share: Fraction, thiele: str = PAV) -> int:
    """The most steps that can each be a best swap, however ties are broken. At most `step_ceiling`.

    For every j there are at most j + (hidden + (1 - 1/k)^j · (top - hidden)) / share steps.

    >>> [best_response_ceiling(k, Fraction(1, k * k)) for k in (3, 10, 30)]
    [10, 90, 617]
    """
    hidden = hidden_gain(k, thiele)
    excess, steps = top_score(k, thiele) - hidden, 0
    # One more step lowers the bound for as long as the excess promises more than the threshold does.
    while excess > k * share:
        excess, steps = excess * Fraction(k - 1, k), steps + 1
    return steps + floor((hidden + excess) / share)
