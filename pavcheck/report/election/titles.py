"""What the title of a plot says about the terms of a search."""

from pavcheck.core.text import clipped
from pavcheck.core.thiele import PAV

_LONGEST = 24


def terms(epsilon: str, thiele: str) -> str:
    """
    >>> terms("0+", "pav"), terms("n/k^2", "slav")
    ('ε = 0+', 'weights slav, ε = n/k^2')
    """
    weights = "" if thiele == PAV else f"weights {clipped(thiele, _LONGEST)}, "
    return f"{weights}ε = {clipped(epsilon, _LONGEST)}"
