"""Let Z3 look for a Max-Cut level gadget that gives more steps per seat than the exponential family's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, count, product

from pavcheck.core.document import Document, replayed
from pavcheck.core.errors import Interrupted, require_choice, require_int
from pavcheck.core.pav import with_gains
from pavcheck.core.progress import Progress, silent
from pavcheck.families import chains
from pavcheck.families.flip_gadgets import FlipGadget
from pavcheck.families.ladder import ladder_election, ladder_path
from pavcheck.families.weights import precision_for
from pavcheck.parallel.deadline import run_until

MAX_VERTICES = 8
MAX_GROWTH = 16
TARGET_STEPS = 10**100
WITNESS_LEVELS = 3


def seats_needed(vertices: int, calls: int, growth: int) -> int:
    """The measure of a gadget: its seats for `TARGET_STEPS` steps, estimated without constant factors."""
    levels = next(r for r in count(1) if calls**r >= TARGET_STEPS)
    return vertices * levels + precision_for(growth**levels)


CHAIN_SEATS = seats_needed(len(chains.ALONG) + 1, len(chains.CALLS), chains.GROWTH)


@dataclass(frozen=True)
class GadgetResult:
    """`gadget` is None if none beat the chain. `exhausted`: Z3 ruled out all better ones of the template.

    The search's process had `deaths`; if it `died`, they cut the search short.
    """

    gadget: FlipGadget | None = None
    seats: int = CHAIN_SEATS
    ruled_out: int = 0
    exhausted: bool = False
    witness: Document | None = None
    deaths: int = 0
    died: bool = False


def search_gadget(
    max_vertices: int, *, rule: str = "adversarial", time: float = 60, progress: Progress = silent
) -> GadgetResult:
    """For `adversarial`, only one swap may improve at each step; for `best`, one must gain the most."""
    require_int("the number of vertices", max_vertices, 3, MAX_VERTICES)
    require_choice("the rule of a gadget search", rule, ("adversarial", "best"))
    ending = run_until(
        time,
        partial(_improvements, max_vertices, rule == "best"),
        watch=lambda last: progress("designs ruled out", last.ruled_out if last else 0, None),
        merit=lambda last: (last.exhausted, -last.seats, last.ruled_out),
    )
    result = ending.last or GadgetResult()
    result = replace(result, deaths=ending.deaths, died=ending.died and not result.exhausted)
    if result.gadget is not None:
        result = replace(result, witness=_witness(result.gadget))
    if ending.interrupted:
        raise Interrupted(result)
    return result


def _schedules(max_vertices: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    for vertices in range(3, max_vertices + 1):
        for calls in range(2, vertices):
            # The last flip cannot call: the level above learns from it that the whole run is over.
            yield from ((vertices, chosen) for chosen in combinations(range(1, vertices), calls))


def _improvements(max_vertices: int, best_only: bool) -> Iterator[GadgetResult]:
    from pavcheck.search.gadget.solver import Schedule
    from pavcheck.search.satisfiable import UndecidedError

    result, undecided = GadgetResult(), False
    # A gadget for every rule serves best response too, is quicker to find, and leaves fewer designs to try.
    for relaxed, (vertices, calls) in product(sorted({False, best_only}), _schedules(max_vertices)):
        schedule = Schedule(vertices, calls, relaxed)
        # Each step gains a whole unit, so weights must grow at least as fast as the path.
        for growth in range(len(calls), MAX_GROWTH + 1):
            seats = seats_needed(vertices, len(calls), growth)
            if seats >= result.seats:
                break
            try:
                for gadget in schedule.solutions(growth):
                    result = replace(result, gadget=gadget, seats=seats)
                    yield result
            except UndecidedError:
                undecided = True
                continue
            if result.seats > seats and relaxed == best_only:
                result = replace(result, ruled_out=result.ruled_out + 1)
                yield result
    yield replace(result, exhausted=not undecided)


def _witness(gadget: FlipGadget) -> Document:
    ladder = gadget.ladder(WITNESS_LEVELS)
    built = ladder_election(ladder)
    swaps = tuple(with_gains(built.election, built.start or (), ladder_path(ladder)))
    return replayed(replace(built, swaps=swaps, rule="best"))
