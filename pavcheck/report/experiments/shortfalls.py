"""The part of an experiment's report that compares the pivoting rules with the optimum."""

from collections.abc import Sequence
from fractions import Fraction

from pavcheck.core.text import counted
from pavcheck.core.thiele import rule_name
from pavcheck.experiments.optima import BASELINES, OPTIMA_TABLE, Case, Optima, misses
from pavcheck.experiments.real_ballots import ELECTIONS
from pavcheck.report.markdown import escape, table

MISSES_HEADER = ("method", "misses", "mean shortfall", "largest", "where")
INTERRUPTED = "The search for optima was interrupted, so these results are partial; run it again to resume."

_SOURCES = """\
The bids and the elections of Debian, France and Austria are data sets 00037, 00039, 00002, 00026 and 00057 of
PrefLib (Mattei and Walsh, ADT 2013). The cities' ballots are from Pabulib (Faliszewski et al., IJCAI 2023),
with costs ignored: each project takes one seat. Cases that share ballots are not independent samples."""


def _percent(share: Fraction) -> str:
    return f"{float(100 * share):.2g}%"


def seats_text(seats: Sequence[int]) -> str:
    unbroken = len(seats) > 2 and seats[-1] - seats[0] == len(seats) - 1
    return f"{seats[0]} to {seats[-1]}" if unbroken else ", ".join(map(str, seats))


def miss_rows(optima: Optima) -> list[tuple[str, str, str, str, str]]:
    rows = []
    for method in optima.methods:
        missed = misses(optima.cases, method)
        name = f"{method}, no search" if method in BASELINES else method
        how_often = f"{len(missed)} of {len(optima.cases)}"
        if not missed:
            rows.append((name, how_often, "-", "-", "-"))
            continue
        shares = [case.shortfall(method) for case in missed]
        worst = missed[shares.index(max(shares))]
        where = f"{optima.settings[worst.setting].name}, k = {worst.k}"
        mean = sum(shares, Fraction(0)) / len(shares)
        rows.append((name, how_often, _percent(mean), _percent(max(shares)), where))
    return rows


def proof_status(optima: Optima) -> str:
    unproved = sum(not case.proved for case in optima.cases)
    if not unproved:
        return "Every optimum was proved in exact arithmetic."
    return (
        f"Not proved in time: {unproved} of {len(optima.cases)} optima. There the best committee found "
        "stands in, so the true misses may be more, and larger."
    )


def shortfall_section(optima: Optima) -> list[str]:
    parts = [
        "## How far from the optimum",
        f"{counted(len(optima.cases), 'case')}, each an election with one k, under "
        f"{escape(rule_name(optima.thiele))}. Each rule ran from the k most approved candidates, with "
        f"ε = {escape(optima.epsilon)} and seed {optima.seed}. It *misses* if it ends below the optimum; the "
        "*shortfall* is a share of the optimum's score, and its mean is over the misses. "
        f"[{OPTIMA_TABLE}]({OPTIMA_TABLE}) has every score. {proof_status(optima)}",
        *([] if optima.complete else [f"**{INTERRUPTED}**"]),
        table(MISSES_HEADER, ([escape(cell) for cell in row] for row in miss_rows(optima))),
        "The misses in each election:",
        table(("election", "voters", "candidates", "k", *optima.methods), _by_election(optima)),
    ]
    if unproved := [_unproved_row(optima, case) for case in optima.cases if not case.proved]:
        parts += ["The optima that are not proved:", table(("election", "k", "upper bound"), unproved)]
    if {setting.name for setting in optima.settings} <= set(ELECTIONS):
        parts.append(_SOURCES)
    return parts


def _by_election(optima: Optima) -> list[list[object]]:
    rows: list[list[object]] = []
    for position, (name, voters, candidates, _) in enumerate(optima.settings):
        if cases := [case for case in optima.cases if case.setting == position]:
            counts = (len(misses(cases, method)) for method in optima.methods)
            seats = seats_text([case.k for case in cases])
            rows.append([escape(name), escape(voters), escape(candidates), seats, *counts])
    return rows


def _unproved_row(optima: Optima, case: Case) -> tuple[str, int, str]:
    open_share = _percent(1 - case.best / case.upper_bound)
    return escape(optima.settings[case.setting].name), case.k, f"the best found is {open_share} below it"
