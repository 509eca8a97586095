"""What these claims share: each asks several questions, and keeps the evidence of one."""

from dataclasses import replace
from typing import Any

from pavcheck.catalogue.evidence import demand_equal
from pavcheck.claims.model import Outcome, SettledError

PLACE = "docs/proving.md"
ATTAINED = "a witness attains each value"
FEWEST = "that fewer voters cannot do, by an exact integer search that leaves no certificate"


def answered(outcome: Outcome, what: str, verdict: str = "proved", **facts: Any) -> Outcome:
    """End the claim unless the outcome has this verdict and these facts."""
    if outcome.verdict == "unknown":
        raise SettledError(Outcome("unknown", f"{what}: {outcome.scope}"))
    demand_equal(outcome.verdict, verdict, what, outcome.witness)
    for name, expected in facts.items():
        demand_equal(outcome.facts[name], expected, f"{what}: {name}", outcome.witness)
    return outcome


def demand_fewest(outcome: Outcome, what: str, voters: int) -> None:
    """A search for fewer voters that gave up refutes nothing, unless it found fewer than stated."""
    if not outcome.facts["fewest"] and outcome.facts["voters"] >= voters:
        raise SettledError(Outcome("unknown", f"{what}: the search for the fewest voters gave up"))
    demand_equal(outcome.facts["voters"], voters, f"{what}: the fewest voters", outcome.witness)


def all_proved(last: Outcome, sizes: str, also: str = "", **facts: Any) -> Outcome:
    """Every question's certificate was checked as it was made. The outcome keeps the last."""
    scope = f"every election with {sizes}, each by a certificate of exact multipliers"
    facts["certificate_is_for"] = last.facts["statement"]
    return replace(last, scope=f"{scope}; {also}" if also else scope, facts=facts)
