"""Thiele rules: a voter's t-th approved member is worth w(t) to her. A rule is held as its one spelling."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import lcm

from pavcheck.core.errors import PavcheckError, suggestion
from pavcheck.core.exact import Exact, exact_text, parse_exact

ThieleRule = str | Iterable[str | int | Fraction]
PAV = "pav"
NAMED = (PAV, "slav", "cc", "av")
_GEOMETRIC = "geometric:"
_TABULATED_RANKS = 16  # past this, the unit of all ranks is much longer than that of the few which occur


def thiele_text(rule: ThieleRule) -> str:
    """The one spelling of a rule that files and results use.

    >>> thiele_text("SLAV"), thiele_text("geometric:0.5"), thiele_text([1, "0.5", 0]), thiele_text("1,0")
    ('slav', 'geometric:1/2', '1,1/2', 'cc')
    """
    if isinstance(rule, str):
        text = rule.strip().lower()
        if text in NAMED:
            return text
        if text.startswith(_GEOMETRIC):
            return _geometric_text(text.removeprefix(_GEOMETRIC))
        if text[:1] and not text[0].isalpha():
            return _list_text(text.split(","))
    elif isinstance(rule, Iterable) and not isinstance(rule, Mapping | set | frozenset | bytes):
        return _list_text(rule)
    raise PavcheckError(
        f"thiele must be {', '.join(NAMED)}, geometric:R or a list of weights such as 1,1/2,1/4; "
        f"not {rule!r}{suggestion(rule, NAMED)}"
    )


def _geometric_text(spelled: str) -> str:
    ratio = parse_exact(spelled, "the R of geometric:R")
    if not 0 <= ratio <= 1:
        raise PavcheckError(f"the R of geometric:R must be from 0 to 1, not {exact_text(ratio)}")
    return "cc" if ratio == 0 else "av" if ratio == 1 else _GEOMETRIC + exact_text(ratio)


def _list_text(entries: Iterable[object]) -> str:
    listed = [parse_exact(entry, "a Thiele weight") for entry in entries]
    if not listed or listed[0] <= 0 or any(left < right for left, right in pairwise([*listed, 0])):
        raise PavcheckError(
            "Thiele weights must start above 0, and never rise or go below 0; "
            f"not {','.join(map(exact_text, listed)) or 'an empty list'}"
        )
    text = ",".join(exact_text(entry) for entry in listed if entry)
    return "cc" if text == "1" else text


@lru_cache(maxsize=4096)
def weight(thiele: str, rank: int) -> Fraction:
    """w(rank), from rank 1, of a rule in its one spelling.

    >>> [str(weight(rule, 3)) for rule in ("pav", "slav", "cc", "av", "geometric:1/2", "3,2")]
    ['1/3', '1/5', '0', '1', '1/4', '0']
    """
    if thiele in (PAV, "slav"):
        return Fraction(1, rank if thiele == PAV else 2 * rank - 1)
    if thiele in ("cc", "av"):
        return Fraction(thiele == "av" or rank == 1)
    if thiele.startswith(_GEOMETRIC):
        return Fraction(parse_exact(thiele.removeprefix(_GEOMETRIC), "R")) ** (rank - 1)
    listed = thiele.split(",")
    return Fraction(parse_exact(listed[rank - 1], "weight") if rank <= len(listed) else 0)


@lru_cache(maxsize=256)
def scaled_weights(thiele: str, k: int) -> tuple[int, tuple[int, ...]]:
    """The least unit that makes w(1) to w(k) whole, and those whole numbers, after a 0 for w(0).

    With whole voters, every score and gain is a multiple of 1/unit.

    >>> scaled_weights("pav", 3)
    (6, (0, 6, 3, 2))
    """
    weights = [weight(thiele, rank) for rank in range(1, k + 1)]
    unit = lcm(*(w.denominator for w in weights))
    return unit, (0, *(w.numerator * (unit // w.denominator) for w in weights))


def weighted_sum(thiele: str, voters_at: Mapping[int, Exact]) -> Fraction:
    """The sum of voters·w(rank), over a mapping from rank to voters."""
    if (last := max(voters_at, default=0)) <= _TABULATED_RANKS:
        unit, worth = scaled_weights(thiele, last)
        return Fraction(sum([voters * worth[rank] for rank, voters in voters_at.items()]), unit)
    terms = [(voters, *weight(thiele, rank).as_integer_ratio()) for rank, voters in voters_at.items()]
    unit = lcm(*[denominator for _, _, denominator in terms])
    return Fraction(sum([voters * top * (unit // bottom) for voters, top, bottom in terms]), unit)


def rule_name(thiele: str) -> str:
    """The rule as a sentence names it.

    >>> rule_name("pav"), rule_name("slav")
    ('PAV', 'the Thiele rule slav')
    """
    return "PAV" if thiele == PAV else f"the Thiele rule {thiele}"


def require_pav(thiele: str, method: str, way_round: str = "") -> None:
    """Refuse a method that rests on a fact about the weights 1/t."""
    if thiele != PAV:
        advice = f"; {way_round}" if way_round else ""
        raise PavcheckError(f"{method} rests on PAV's weights 1/t, so it does not apply to {thiele}{advice}")
