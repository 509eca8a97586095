"""The lemma that each level of the tower outweighs the one below, and the k from which it holds."""

from typing import Any

from pavcheck.catalogue.evidence import along, demand, demand_equal, prove
from pavcheck.claims.model import Outcome, claim
from pavcheck.families.towers import Shape, paper_shape, tower, tower_path

TAIL_LOG = 11  # Z3 takes over at ⌈log k⌉ = 11, that is, at k = 1025
TAIL = f"k > {2 ** (TAIL_LOG - 1)}"


def dominates(j: Any, width: Any, seats: Any) -> Any:
    """δ(j,K) > t·δ(j+2,K), with the common factors cancelled. Numbers or Z3 terms."""
    return width * (j + 1) * (j + 2) < (seats - j - 1) * (seats - j - 2)


def enough_seats(levels: Any) -> Any:
    """A k beyond which the lemma holds for this many levels."""
    return 4 * levels * levels + 8 * levels


def taller_shape(k: int, extra_levels: int) -> Shape:
    shape = paper_shape(k)
    return Shape(shape.levels + extra_levels, shape.width, shape.dummies - extra_levels)


def _works(shape: Shape) -> bool:
    if not shape.is_defined():
        return False
    demand(shape.k <= shape.width <= shape.k + 1, "the width that the tail assumes", k=shape.k, t=shape.width)
    exact = list(shape.failing_levels())
    levels = range(2, shape.levels + 1)
    cancelled = [i for i in levels if not dominates(shape.order(i), shape.width, shape.dummies + 1)]
    demand_equal(cancelled, exact, f"the cancelled form of the inequality at k = {shape.k}")
    return not exact


def smallest_k(extra_levels: int, widen: int) -> int:
    """The least k from which the tower is always defined and dominant: exactly up to the tail, then by Z3."""
    checked = range(1, 2 ** (TAIL_LOG - 1) * widen + 1)
    last_failure = max(k for k in checked if not _works(taller_shape(k, extra_levels)))
    demand(last_failure < 2 ** (TAIL_LOG - 1), "the lemma still fails at a large k", k=last_failure)
    _prove_tail(extra_levels)
    return last_failure + 1


def _prove_tail(extra_levels: int) -> None:
    import z3

    # `power` stands for 2^(log − 1), which is below every k with ⌈log k⌉ = log.
    log, power, k, t, j = z3.Reals("log power k t j")
    levels = log + extra_levels
    prove("the base of the induction", [log == TAIL_LOG], enough_seats(levels) <= 2 ** (TAIL_LOG - 1))
    known = [log >= TAIL_LOG, enough_seats(levels) <= power]
    prove("the step of the induction", known, enough_seats(levels + 1) <= 2 * power)
    large = [log >= TAIL_LOG, k > enough_seats(levels)]
    prove("the tower's being defined", large, 2 * levels <= k - levels)
    inside = [t >= k, t <= k + 1, j >= 2, j <= 2 * levels - 2]
    seats = k - levels + 1
    prove("the inequality", large + inside, dominates(j, t, seats))
    # δ(j,K) is top/bottom. By its definition, δ(j+2,K) has two more factors above the line and two below.
    top, bottom, room = z3.Reals("top bottom room")
    lower = top * (j + 1) * (j + 2) / (bottom * (room - j - 1) * (room - j - 2))
    prove("the factors' being positive", large + inside, seats > j + 2)
    cancelled = [top > 0, bottom > 0, j >= 2, room > j + 2, dominates(j, t, room)]
    prove("the cancelling", cancelled, top / bottom > t * lower)


@claim(
    "level-dominance",
    "For all large enough k, one step on a level of the tower gains more than it costs by undoing the whole "
    "level below: δ(j, k₂+1) > t·δ(j+2, k₂+1) for the j of each level above the first.",
    place="Appendix A, Lemma 11",
    expect="proved",
)
def level_dominance(widen: int = 1) -> Outcome:
    threshold = smallest_k(0, widen)
    first_defined = next(k for k in range(1, threshold + 1) if paper_shape(k).is_defined())
    first_swap = along(tower(first_defined), [next(iter(tower_path(first_defined)))]).swaps[0]
    facts = {
        "smallest_k": threshold,
        "levels_that_fail_just_below": list(paper_shape(threshold - 1).failing_levels()),
        "first_defined_k": first_defined,
        "gain_of_the_first_swap_there": first_swap.gain,
    }
    return Outcome(
        "proved",
        f"every k ≥ {threshold}: exact fractions up to k = {2 ** (TAIL_LOG - 1) * widen}, and for {TAIL} Z3 "
        "by induction on ⌈log k⌉",
        facts,
        evidence="z3",
    )
