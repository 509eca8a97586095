"""How a set of claims is presented: under which headings, and with which findings in the lead."""

from collections.abc import Sequence
from typing import NamedTuple

from pavcheck.claims.model import Claim
from pavcheck.core.errors import PavcheckError, suggestion


class Group(NamedTuple):
    claims: Sequence[Claim]
    heading: str = "The claims"
    introduction: str = ""


class Finding(NamedTuple):
    """A sentence that a report prints only if all these claims were checked, and came out as expected."""

    sentence: str
    ids: Sequence[str]


class Outline(NamedTuple):
    title: str
    groups: Sequence[Group]
    findings: Sequence[Finding] = ()

    @property
    def claims(self) -> tuple[Claim, ...]:
        return tuple(claim for group in self.groups for claim in group.claims)

    def select(self, ids: Sequence[str]) -> list[Claim]:
        """The claims with these ids, in the order asked for; all of them if there are none."""
        known = {claim.id: claim for claim in self.claims}
        for wanted in ids:
            if wanted not in known:
                advice = (
                    "a file of claims goes after --file"
                    if wanted.endswith(".py")
                    else "--list shows them all"
                )
                raise PavcheckError(f"unknown claim {wanted!r}{suggestion(wanted, known)}; {advice}")
        return [known[wanted] for wanted in dict.fromkeys(ids or known)]
