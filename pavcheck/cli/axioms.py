"""`pavcheck axioms`."""

from dataclasses import replace
from typing import Annotated, Any

from typer import Exit, Option

from pavcheck.cli import options, saving
from pavcheck.cli.output import INTERRUPTED, note, print_fields, print_json, progress_display, shown
from pavcheck.cli.reading import reads_ballots
from pavcheck.core import checker
from pavcheck.core.axioms import AXIOMS, AxiomResult, axiom_statement, check_axiom
from pavcheck.core.document import Document, document_data, replayed
from pavcheck.core.election import Election, committee_mask, to_mask, to_names
from pavcheck.core.errors import require_choice
from pavcheck.core.exact import json_count
from pavcheck.core.text import counted

_WRONGS = {
    "jr": "a group of {voters} who all approve {candidates} deserves {seats}, and none of them approves that "
    "many members",
    "pjr": "a group of {voters} who all approve {candidates} deserves {seats}, and together they approve "
    "fewer members",
    "core": "a group of {voters} deserves {seats}, and each of them prefers {candidates}",
    "pareto": "the committee {candidates} is better for a group of {voters}, and worse for nobody",
}


@reads_ballots
def command(
    document: Document,
    committee: Annotated[str, Option("--committee", metavar="A,B", help="The committee to judge.")],
    k: options.Seats = None,
    axiom: Annotated[
        str, Option("--axiom", metavar="A,B", help=f"Any of {', '.join(AXIOMS)}.")
    ] = "jr,ejr,ejr+",
    quota: options.Quota = "hare",
    time: options.Time = 60,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """Judge a committee by axioms: JR, EJR and EJR+, or others.

    Where an axiom fails, names the wronged group of voters. k is the size of the committee.
    Each axiom has --time seconds, and is unknown after that. -o writes the verdicts as a witness.

    \b
    Example:
      pavcheck axioms example --committee park,pool,library --axiom pjr,core
    """
    asked = [require_choice("--axiom", name.strip().lower(), AXIOMS) for name in axiom.split(",")]
    members = options.parse_names(committee, document.election)
    election = document.election.with_k(len(members) if k is None else k)
    committee_mask(election, members)
    if k is None and document.election.k not in (None, election.k):
        note(f"note: judged as a committee of size {election.k}; the file has k = {document.election.k}")
    saving.require_fit(election, output)
    results = dict.fromkeys(asked, AxiomResult(None))
    unknown, status = f"undecided after {time:g} s; give more with --time", 0
    try:
        with progress_display() as progress:
            for name in results:
                results[name] = check_axiom(
                    election, members, name, quota=quota, time=time, progress=progress
                )
    except KeyboardInterrupt:
        unknown, status = "undecided when interrupted", INTERRUPTED
    if output is not None:
        saving.save(_witness(Document(election, tuple(members)), results, quota.lower()), output)
    data = {name: _data(election, result, unknown) for name, result in results.items()}
    if as_json:
        print_json(data)
    else:
        print_fields({name.upper(): _sentence(name, result) for name, result in data.items()})
    raise Exit(status)


def _witness(document: Document, results: dict[str, AxiomResult], quota: str) -> Document:
    statements = []
    for axiom, result in results.items():
        if result.holds is not None:
            statement = axiom_statement(result, document.start or (), axiom, quota)
            alone = checker.Contents(document_data(replace(document, shows=(statement,))))
            if result.holds and alone.most_work() > checker.MAX_WORK:
                note(
                    f"note: the witness leaves out that {axiom} holds: the plain checker would take too long"
                )
            else:
                statements.append(statement)
    return replayed(replace(document, shows=tuple(statements)))


def _data(election: Election, result: AxiomResult, unknown: str) -> dict[str, Any]:
    if result.holds is None:
        return {"holds": None, "reason": unknown}
    if result.holds:
        return {"holds": True}
    return {
        "holds": False,
        "seats": result.seats,
        "candidates": result.candidates,
        "voters": json_count(sum(ballot.voters for ballot in result.group)),
        "group": [
            {"voters": json_count(voters), "approves": to_names(election, to_mask(election, approves))}
            for approves, voters in result.group
        ],
    }


def _sentence(axiom: str, result: dict[str, Any]) -> str:
    if result["holds"] is not False:
        return "holds" if result["holds"] else f"unknown: {result['reason']}"
    wrong = _WRONGS.get(axiom, _WRONGS["jr"]).format(
        voters=shown(result["voters"]),
        candidates=shown(result["candidates"]),
        seats=counted(result["seats"], "seat"),
    )
    return f"fails: {wrong} (--json lists their ballots)"
