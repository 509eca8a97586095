"""What these claims share: each asks several questions, and keeps the evidence of one."""

from dataclasses import replace
from typing import Any

from pavcheck.catalogue.evidence import demand_equal
from pavcheck.claims.model import Outcome

PLACE = "docs/proving.md"


def answered(outcome: Outcome, what: str, verdict: str = "proved", **facts: Any) -> Outcome:
    """End the claim as refuted, unless the outcome has this verdict and these facts."""
    demand_equal(outcome.verdict, verdict, what, outcome.witness)
    for name, expected in facts.items():
        demand_equal(outcome.facts[name], expected, f"{what}: {name}", outcome.witness)
    return outcome


def all_proved(last: Outcome, sizes: str, **facts: Any) -> Outcome:
    """Every question's certificate was checked as it was made. The outcome keeps the last."""
    scope = f"every election with {sizes}, each by a certificate of exact multipliers"
    return replace(last, scope=scope, facts=facts | {"certificate_is_for": last.facts["statement"]})
