"""`pavcheck convert`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from pavcheck.cli import options
from pavcheck.cli.output import note, print_result
from pavcheck.cli.reading import reads_ballots, with_seats
from pavcheck.core.document import Document
from pavcheck.core.errors import PavcheckError
from pavcheck.core.exact import json_count
from pavcheck.core.files import write_text
from pavcheck.formats.reader import SUFFIXES
from pavcheck.formats.writer import write_with_notes

_ENDINGS = ".cat, .abc.yaml, .csv, .tsv, .json or .tex"


@reads_ballots
def command(
    document: Document,
    output: Annotated[
        Path,
        Option("-o", "--output", metavar="FILE", callback=options.writable, help=f"Ends in {_ENDINGS}."),
    ],
    k: options.Seats = None,
    thiele: options.Thiele = None,
    as_json: options.Json = False,
) -> None:
    """Write ballots in another format.

    The output's name decides: .cat is PrefLib, .abc.yaml is abcvoting, .csv and .tsv are a matrix with a
    count column, .json is pavcheck's own, and .tex is LaTeX tables of the ballots and the swaps.

    \b
    Example:
      pavcheck convert example -o town.cat
    """
    if output.suffix.lower() not in (*SUFFIXES, ".tex"):
        raise PavcheckError(f"{output}: the name must say the format by ending in {_ENDINGS}")
    document = options.with_thiele(with_seats(document, k), thiele)
    if output.suffix.lower() == ".tex":
        from pavcheck.report.election.latex import to_latex

        write_text(output, to_latex(document) + "\n")
    else:
        for remark in write_with_notes(document, output):
            note(f"note: {remark}")
    election = document.election
    written = {
        "voters": json_count(election.voters),
        "candidates": len(election.candidates),
        "file": str(output),
    }
    print_result(written, as_json)
