"""The built-in claims, in the order of the report."""

from collections.abc import Sequence

from pavcheck.catalogue.bounds import embedding, paths
from pavcheck.catalogue.paper import columns, dominance, gadgets, theorems, thresholds, towers, warm_up
from pavcheck.claims.model import Claim
from pavcheck.core.errors import PavcheckError, suggestion

_TOPICS = (thresholds, warm_up, gadgets, columns, towers, dominance, theorems, embedding, paths)
CATALOGUE = tuple(value for topic in _TOPICS for value in vars(topic).values() if isinstance(value, Claim))


def select(claims: Sequence[Claim], ids: Sequence[str]) -> list[Claim]:
    """The claims with these ids, in the order asked for; all of them if there are none."""
    known = {claim.id: claim for claim in claims}
    for wanted in ids:
        if wanted not in known:
            advice = (
                "a file of claims goes after --file" if wanted.endswith(".py") else "--list shows them all"
            )
            raise PavcheckError(f"unknown claim {wanted!r}{suggestion(wanted, known)}; {advice}")
    return [known[wanted] for wanted in dict.fromkeys(ids or known)]
