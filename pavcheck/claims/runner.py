"""Check claims, and trust no witness or certificate that its checker rejects."""

import inspect
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isfinite
from numbers import Integral
from pathlib import Path
from typing import Any

from pavcheck.claims.model import Claim, Outcome
from pavcheck.core.document import verify
from pavcheck.core.errors import Interrupted, require_int
from pavcheck.core.exact import exact_text
from pavcheck.core.progress import Progress, silent

MAX_WIDEN = 6


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    outcome: Outcome

    @property
    def as_expected(self) -> bool:
        verdict = self.outcome.verdict
        return verdict == self.claim.expect or (verdict, self.claim.expect) == ("proved", "holds")


def run_claims(
    claims: Sequence[Claim], *, widen: int = 1, full: bool = False, progress: Progress = silent
) -> list[ClaimResult]:
    """On Ctrl-C, the partial result keeps the finished claims, and has the others as unknown."""
    ranges = {"widen": require_int("--widen", widen, 1, MAX_WIDEN), "full": full}
    results: list[ClaimResult] = []
    try:
        for claim in claims:
            progress(f"checking {claim.id}; claims done", len(results), len(claims))
            results.append(
                ClaimResult(claim, _checked(claim, ranges | {"progress": _within(claim, progress)}))
            )
    except KeyboardInterrupt as stop:
        partial = getattr(stop, "partial", None)
        if isinstance(partial, Outcome) and partial.verdict == "unknown":
            results.append(ClaimResult(claims[len(results)], _plain(partial)))
        results += [ClaimResult(claim, Outcome("unknown", "interrupted")) for claim in claims[len(results) :]]
        raise Interrupted(results) from None
    return results


def _within(claim: Claim, progress: Progress) -> Progress:
    return lambda label, done, total: progress(f"{claim.id}, {label}", done, total)


def _checked(claim: Claim, offered: Mapping[str, Any]) -> Outcome:
    try:
        wanted = inspect.signature(claim.check).parameters
        outcome: object = claim(**{name: value for name, value in offered.items() if name in wanted})
        if not isinstance(outcome, Outcome):
            return Outcome("unknown", f"the check returned {outcome!r}; it must return a pavcheck.Outcome")
        if outcome.witness is not None and not (replay := verify(outcome.witness, limit=False)):
            return Outcome("unknown", f"its witness does not replay: {replay.reason}")
        if outcome.certificate and (checked := verify(outcome.certificate)).verdict != outcome.verdict:
            return Outcome(
                "unknown", f"its certificate does not bear it out: {checked.reason or checked.verdict}"
            )
    except (Exception, SystemExit) as error:  # one broken claim must not lose the others' results
        return Outcome("unknown", f"the check raised {type(error).__name__}{_line(claim, error)}: {error}")
    return _plain(outcome)


def _line(claim: Claim, error: BaseException) -> str:
    own_file = getattr(getattr(claim.check, "__code__", None), "co_filename", None)
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == own_file]
    return f" at {Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else ""


def _plain(outcome: Outcome) -> Outcome:
    return replace(outcome, facts=json_value(outcome.facts))


def json_value(value: Any) -> Any:
    """Facts as JSON holds them: fractions become exact text, and anything unfamiliar its `str`."""
    match value:
        case None | bool() | str():
            return value
        case Integral():
            return int(value)
        case float() if isfinite(value):
            return value
        case Fraction():
            return exact_text(value)
        case Mapping():
            return {str(key): json_value(item) for key, item in value.items()}
        case list() | tuple():
            return [json_value(item) for item in value]
        case set() | frozenset():
            return sorted(map(json_value, value), key=str)
    return str(value)
