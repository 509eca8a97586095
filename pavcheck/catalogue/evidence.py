"""What the catalogue's claims share: stopping at a counterexample, and asking Z3 for a proof."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from pavcheck.claims.model import Outcome, SettledError
from pavcheck.core.document import Document
from pavcheck.core.pav import with_gains

Z3_MILLISECONDS = 120_000


def on_range(scope: str, facts: Mapping[str, Any] | None = None) -> Outcome:
    """The claim holds as far as the scope says."""
    return Outcome("holds", scope, facts or {}, evidence="range")


def demand(condition: bool, scope: str, witness: Document | None = None, **facts: Any) -> None:
    """End the claim as refuted, unless the condition holds."""
    if not condition:
        raise SettledError(
            Outcome("refuted", scope, facts, witness, "range" if witness is None else "witness")
        )


def demand_equal(actual: Any, expected: Any, scope: str, witness: Document | None = None) -> None:
    demand(actual == expected, scope, witness, expected=expected, actual=actual)


def along(
    document: Document, pairs: Iterable[tuple[str, str]], start: Iterable[str] | None = None
) -> Document:
    """The document with these swaps, each with its true gain."""
    members = tuple(document.start or () if start is None else start)
    return replace(
        document, start=members, shows=(), swaps=tuple(with_gains(document.election, members, pairs))
    )


def prove(lemma: str, assumptions: list[Any], goal: Any) -> None:
    """Have Z3 show that the assumptions, which must be satisfiable, imply the goal; or end the claim.

    A failed lemma leaves the verdict unknown: the statement that it served may still be true.
    """
    import z3

    solver = z3.Solver()
    solver.set(timeout=Z3_MILLISECONDS, ctrl_c=False)
    solver.add(*assumptions)
    if solver.check() != z3.sat:
        raise SettledError(Outcome("unknown", f"Z3 could not satisfy the assumptions of {lemma}"))
    solver.add(z3.Not(goal))
    answer = solver.check()
    if answer == z3.sat:
        model = solver.model()
        values = {str(name): str(model[name]) for name in model.decls() if name.arity() == 0}
        raise SettledError(
            Outcome("unknown", f"the proof fails: Z3 refutes {lemma}", dict(sorted(values.items())))
        )
    if answer != z3.unsat:
        raise SettledError(Outcome("unknown", f"Z3 gave up on {lemma}: {solver.reason_unknown()}"))


def roughly(number: Fraction | int) -> str:
    """Three digits, for the reader only."""
    return f"{Context(prec=3).divide(Decimal(number.numerator), Decimal(number.denominator)):.2e}"


def small_space(candidates: int, voters: int, widen: int) -> Mapping[str, Any]:
    """Bounds for an exhaustive check that does not depend on the candidates' order."""
    return {"max_candidates": candidates, "max_voters": voters + widen - 1, "up_to_relabelling": True}
