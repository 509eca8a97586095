"""`pavcheck info`."""

from fractions import Fraction
from typing import Annotated, Any

from typer import Argument

from pavcheck.cli import options
from pavcheck.cli.output import print_fields, print_json, print_table, print_text
from pavcheck.cli.reading import load, print_notes, takes_reading_flags
from pavcheck.core.election import bits, mask_ballots
from pavcheck.core.exact import Exact, json_count

_SHOWN_CANDIDATES = 20


@takes_reading_flags(show_all=True)
def command(
    flags: dict[str, Any],
    file: Annotated[str, Argument(metavar="FILE", help="A ballot file, - for standard input, or example.")],
    as_json: options.Json = False,
) -> None:
    """Show what a ballot file was understood to say.

    Reads PrefLib, Pabulib, abcvoting, CSV, TSV, .xlsx, .ods and pavcheck's own files. The reading flags
    below work with every command that takes ballots.

    \b
    Example:
      pavcheck info example
    """
    document, source, format = load(file, **flags)
    election = document.election
    approvals: list[Exact] = [0] * len(election.candidates)
    ballots = dict(mask_ballots(election))
    for mask, voters in ballots.items():
        for position in bits(mask):
            approvals[position] += voters
    facts = {
        "format": "workbook" if source.sheets else format,
        "encoding": None if source.sheets else source.encoding,
        "voters": json_count(election.voters),
        "candidates": len(election.candidates),
        "distinct_ballots": len(ballots),
        "empty_ballots": json_count(ballots.get(0, 0)),
        "approvals": json_count(sum(approvals, Fraction(0))),
        "k": election.k,
        "thiele": election.thiele,
        "start": document.start,
        "epsilon": document.epsilon,
        "rule": document.rule,
        "swaps": len(document.swaps),
        "note": document.note,
    }
    by_candidate = dict(zip(election.candidates, map(json_count, approvals), strict=True))
    print_notes(source)
    if as_json:
        print_json({**facts, "approvals_by_candidate": by_candidate, "reading_notes": source.notes})
        return
    facts["k"] = election.k or "none in the file; commands take it from -k"
    facts["thiele"] = None if election.thiele == "pav" else election.thiele
    print_fields({key: value for key, value in facts.items() if value or key in ("voters", "approvals")})
    print_text()
    shown = list(by_candidate.items())[:_SHOWN_CANDIDATES]
    print_table(["approvals", "candidate"], [(count, name) for name, count in shown])
    if len(by_candidate) > len(shown):
        print_text(f"and {len(by_candidate) - len(shown):,} more, which --json lists")
