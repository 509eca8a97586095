import math

import pytest

from pavcheck.engine.moves import plain_allowance

THIELE_RULES = [
    "pav",
    "slav",
    "cc",
    "av",
    "geometric:1/2",
    "geometric:1/1000000",
    "7/3,7/3,1/5",
    "1/1000,1/7000",
]


@pytest.fixture(params=["plain", "compiled"])
def engine(request, monkeypatch):
    """Run the test on each engine."""
    monkeypatch.setattr(plain_allowance, "terms", math.inf if request.param == "plain" else 0)
    return request.param
