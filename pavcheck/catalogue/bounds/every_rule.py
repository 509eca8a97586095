"""The headline: for every k, polynomially many voters force exponentially many steps."""

from pavcheck.catalogue.bounds.paths import replay_only_path
from pavcheck.catalogue.evidence import demand, on_range
from pavcheck.claims.model import Outcome, claim
from pavcheck.core.document import Document
from pavcheck.core.election import Election, seats
from pavcheck.core.progress import Progress, silent
from pavcheck.families.counters import counter, counter_path


def padded(built: Document, k: int) -> Document:
    """Fill further seats with candidates who have too many voters of their own ever to leave."""
    election = built.election
    extra = [f"p{number}" for number in range(k - seats(election))]
    most = max(sum(n for approves, n in election.ballots if c in approves) for c in election.candidates)
    ballots = [*election.ballots, *(([name], most) for name in extra)]
    return Document(Election([*election.candidates, *extra], ballots, k), (*(built.start or ()), *extra))


@claim(
    "every-rule-exponential",
    "For some b > 1 and every large k, there is an election with at most 2k candidates and 24k⁴ voters, "
    "and a start, from which every rule that takes improving swaps needs at least b^k of them.",
    place="docs/lower-bounds.md, after Theorem 4",
)
def every_rule_exponential(widen: int = 1, progress: Progress = silent) -> Outcome:
    rows = []
    for k in range(12, 24 * widen + 1):
        levels = (k - 1) // 6
        steps = 5 * 2**levels - 4
        row = replay_only_path(padded(counter(levels, 2), k), counter_path(levels, 2), steps, progress)
        small = row["k"] == k and row["candidates"] <= 2 * k and row["voters"] <= 24 * k**4
        demand(small and row["steps"] ** 6 >= 2**k, f"the size and the steps at k = {k}", **row)
        rows.append(row)
    return on_range(f"b = 2^(1/6), with all swaps at each step, for 12 ≤ k ≤ {k}", {"replayed": rows[::4]})
