"""The claims that Coq proves for every size. Their own checks cover a range, and so say only `holds`."""

from collections.abc import Sequence
from dataclasses import replace

from pavcheck.claims.model import Outcome
from pavcheck.claims.runner import ClaimResult
from pavcheck.core.errors import Interrupted
from pavcheck.core.progress import Progress, silent
from pavcheck.proofs.confirming import Confirmation, confirm

# A claim's id, and the theorems that together cover all of its statement.
THEOREMS: dict[str, tuple[str, ...]] = {
    "decisiveness": ("decisiveness",),
    "counter-path": ("counter_path", "exponential_path"),
    "every-rule-exponential": ("every_rule_exponential",),
}


def with_coq(results: Sequence[ClaimResult], progress: Progress = silent) -> list[ClaimResult]:
    """Compile the proofs of the claims that held: each is then proved, or else unknown."""
    wanted = {result.claim.id: THEOREMS.get(result.claim.id, ()) for result in results if result.outcome}
    try:
        confirmed = confirm([name for names in wanted.values() for name in names], progress=progress)
    except KeyboardInterrupt:
        raise Interrupted(list(results)) from None
    return [
        replace(result, outcome=_judged(result.outcome, {name: confirmed[name] for name in names}))
        if (names := wanted.get(result.claim.id))
        else result
        for result in results
    ]


def _judged(outcome: Outcome, theorems: dict[str, Confirmation]) -> Outcome:
    for name, (_, fault) in theorems.items():
        if fault is not None:
            return Outcome("unknown", f"Coq does not confirm {name}: {fault}", outcome.facts)
    named = " and ".join(f"{name} in {file}" for name, (file, _) in theorems.items())
    scope = f"every size, by Coq: {named}, with no assumptions. Beside that, in Python: {outcome.scope}"
    return replace(outcome, verdict="proved", scope=scope, evidence="coq")


def awaiting_coq(result: ClaimResult) -> bool:
    return result.claim.id in THEOREMS and result.outcome.verdict == "holds"


def without_coq(results: Sequence[ClaimResult]) -> list[ClaimResult]:
    """Say in their scopes which claims `--coq` would prove."""
    return [
        replace(
            r, outcome=replace(r.outcome, scope=f"{r.outcome.scope}. check --coq proves it for every size")
        )
        if awaiting_coq(r)
        else r
        for r in results
    ]
