"""Put a statement to one election after another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pavcheck.claims.listing import Block
from pavcheck.claims.predicate import Holds, is_true, note_arguments, truth
from pavcheck.core.document import Document
from pavcheck.core.election import Election
from pavcheck.core.pav import all_committees
from pavcheck.core.progress import Progress, silent


@dataclass
class Scan:
    """The first `passed` elections are no counterexample, and the next has `reached` voters."""

    holds: Holds
    with_committee: bool
    passed: int = 0
    reached: int = 0
    stopped_at: Election | None = None

    def in_order(self, blocks: list[Block], progress: Progress) -> Document | None:
        total = None if progress is silent else sum(block.size() for block in blocks)

        def reported(elections: Iterable[Election]) -> Iterator[Election]:
            for done, election in enumerate(elections, self.passed + 1):
                yield election
                progress("elections", done, total)

        for block in blocks:
            self.reached = block.n
            elections = block.elections()
            if witness := self.first_failure(block, elections if total is None else reported(elections)):
                return witness
        return None

    def first_failure(self, block: Block, elections: Iterable[Election]) -> Document | None:
        """Also when the statement raises an error, `stopped_at` is the last election that it was given."""
        holds, passed, election = self.holds, 0, None
        committees = list(all_committees(block.blank())) if self.with_committee else []
        try:
            for election in elections:
                if not committees and not is_true(holds, election):
                    return Document(election)
                for committee in committees:  # `is_true`, written out: the call would cost a tenth of all
                    try:
                        answer = holds(election, committee)
                    except Exception as error:
                        note_arguments(error, election, committee)
                        raise
                    if answer is not True and not truth(answer):
                        return Document(election, committee)
                passed += 1
        finally:
            self.passed += passed
            self.stopped_at = election
        return None
