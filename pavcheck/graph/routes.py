"""Paths in the swap graph, from an engine's proposal to a replayed witness."""

from itertools import accumulate
from operator import xor
from typing import NamedTuple

from pavcheck.core import checker
from pavcheck.core.document import Document, document_data
from pavcheck.core.election import Committee, Election, committee_mask, mask_ballots, seats, to_mask, to_names
from pavcheck.core.pav import with_gains
from pavcheck.core.progress import Progress, silent


class Route(NamedTuple):
    """A start, and (remove, add) pairs."""

    start: Committee
    pairs: tuple[tuple[str, str], ...]


class Proposal(NamedTuple):
    """A route that is said to follow a rule all the way to a local optimum."""

    election: Election
    rule: str
    epsilon: str
    route: Route

    def replay_cost(self) -> int:
        """Roughly how many ballots and approvals the checker will visit."""
        sizes = [mask.bit_count() for mask, _ in mask_ballots(self.election)]
        scan = seats(self.election) * (len(sizes) + sum(sizes) + len(self.election.candidates))
        return len(self.route.pairs) * (4 * len(sizes) + (0 if self.rule == "adversarial" else scan))

    def replay(self, progress: Progress = silent) -> Document:
        steps, swaps = len(self.route.pairs), []
        for done, swap in enumerate(with_gains(self.election, *self.route)):
            progress("gains along the path", done, steps)
            swaps.append(swap)
        witness = Document(self.election, self.route.start, tuple(swaps), self.rule, self.epsilon)
        result = checker.check(
            document_data(witness), lambda done: progress("swaps replayed", done, steps), limit=False
        )
        if not result.local_optimum:
            raise AssertionError(f"pavcheck proposed a wrong path: {result.reason or 'it ends too early'}")
        return witness


def visited(witness: Document) -> list[Committee]:
    """The committees along a witness, as nodes of the swap graph."""
    election = witness.election
    flips = (to_mask(election, (swap.remove, swap.add)) for swap in witness.swaps)
    masks = accumulate(flips, xor, initial=committee_mask(election, witness.start))
    return [to_names(election, mask) for mask in masks]
