"""Prove a statement for every electorate with k seats, or refute it. Either answer carries its evidence."""

from pavcheck.proving.certificates import write_certificate
from pavcheck.proving.expressions import n
from pavcheck.proving.extremes import maximum, minimum
from pavcheck.proving.language import (
    approved,
    approves,
    average,
    candidate,
    candidates,
    committee,
    gain,
    group,
    local_optimum,
    number,
    picks,
    satisfies,
    score,
    sequential,
    share,
    size,
    total,
    utility,
    voters,
)
from pavcheck.proving.prover import prove
from pavcheck.proving.questions import prove_axiom, search_ratio, search_threshold

__all__ = [
    "approved",
    "approves",
    "average",
    "candidate",
    "candidates",
    "committee",
    "gain",
    "group",
    "local_optimum",
    "maximum",
    "minimum",
    "n",
    "number",
    "picks",
    "prove",
    "prove_axiom",
    "satisfies",
    "score",
    "search_ratio",
    "search_threshold",
    "sequential",
    "share",
    "size",
    "total",
    "utility",
    "voters",
    "write_certificate",
]
