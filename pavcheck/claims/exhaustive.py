"""Test a statement on every small election."""

from collections.abc import Iterator

from pavcheck.claims.model import Outcome
from pavcheck.claims.predicate import Holds, arity, is_true
from pavcheck.claims.space import Space
from pavcheck.core.document import Document
from pavcheck.core.election import Election
from pavcheck.core.errors import Interrupted
from pavcheck.core.pav import all_committees
from pavcheck.core.progress import Progress, silent
from pavcheck.core.text import counted
from pavcheck.core.thiele import PAV, ThieleRule, rule_name, thiele_text


def all_elections(
    *,
    max_candidates: int,
    max_voters: int,
    max_seats: int | None = None,
    min_candidates: int = 1,
    min_voters: int = 1,
    min_seats: int = 1,
    up_to_relabelling: bool = False,
    thiele: ThieleRule = PAV,
) -> Iterator[Election]:
    """Every election within the bounds, lazily: by fewest voters, then candidates, then seats.

    Voters are whole and have no order; empty ballots are included. `up_to_relabelling` gives one election
    of each set that differ only in the candidates' order. That is up to m! times fewer, and unsound for a
    statement that depends on the order, as one about the `lexicographic` rule or about ties does.

    >>> sum(1 for _ in all_elections(max_candidates=3, max_voters=2))
    165
    """
    space = Space.between((min_voters, max_voters), (min_candidates, max_candidates), (min_seats, max_seats))
    return space.elections(up_to_relabelling, thiele_text(thiele))


def check_exhaustively(
    holds: Holds,
    *,
    max_candidates: int,
    max_voters: int,
    max_seats: int | None = None,
    min_candidates: int = 1,
    min_voters: int = 1,
    min_seats: int = 1,
    up_to_relabelling: bool = False,
    thiele: ThieleRule = PAV,
    progress: Progress = silent,
) -> Outcome:
    """Test `holds(election)`, or `holds(election, committee)` for every committee, on `all_elections`.

    The verdict is `holds`, with the range as its scope, or `refuted`, with the first counterexample in the
    order of `all_elections`. The committee is the witness's `start`.

    >>> check_exhaustively(lambda election: len(election.ballots) < 2, max_candidates=3, max_voters=3).witness
    <Document: Election(['a'], [([], 1), (['a'], 1)], k=1)>
    """
    space = Space.between((min_voters, max_voters), (min_candidates, max_candidates), (min_seats, max_seats))
    with_committee = arity(holds, ("election", "committee")) == 2
    rule = thiele_text(thiele)
    elections = space.elections(up_to_relabelling, rule)
    where = f"{space}{', up to relabelling the candidates' if up_to_relabelling else ''}"
    where += "" if rule == PAV else f", under {rule_name(rule)}"
    total = None if up_to_relabelling else space.size()
    passed, reached = 0, space.voters[0]
    try:
        for election in elections:
            reached = int(election.voters)
            if witness := _counterexample(holds, election, with_committee):
                scope = f"a smallest counterexample (fewest voters, then candidates, then seats) with {where}"
                size = {"voters": election.voters, "candidates": len(election.candidates), "k": election.k}
                return Outcome("refuted", scope, size, witness, "witness")
            passed += 1
            progress("elections", passed, total)
    except KeyboardInterrupt:
        scope = f"interrupted at n = {reached}: no counterexample in the first {counted(passed, 'election')}"
        raise Interrupted(Outcome("unknown", f"{scope} with {where}", {"elections": passed})) from None
    what = "every committee of every election" if with_committee else "every election"
    return Outcome("holds", f"{what} with {where}", {"elections": passed}, evidence="range")


def _counterexample(holds: Holds, election: Election, with_committee: bool) -> Document | None:
    if not with_committee:
        return None if is_true(holds, election) else Document(election)
    failing = (members for members in all_committees(election) if not is_true(holds, election, members))
    return next((Document(election, members) for members in failing), None)
