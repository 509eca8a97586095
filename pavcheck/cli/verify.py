"""`pavcheck verify`."""

from dataclasses import asdict
from typing import Annotated

import typer

from pavcheck.cli import options
from pavcheck.cli.output import note, print_result, progress_display
from pavcheck.cli.reading import print_notes
from pavcheck.core import checker
from pavcheck.formats.decoding import read_source
from pavcheck.formats.native import malformed, parse_json
from pavcheck.formats.reader import detect_format


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A pavcheck/1 file, or - for standard input.")],
    as_json: options.Json = False,
    no_limit: Annotated[
        bool, typer.Option("--no-limit", help="Lift the limit on the work of one step.")
    ] = False,
    encoding: Annotated[str | None, typer.Option("--encoding", hidden=True)] = None,
) -> None:
    """Replay a witness with the plain checker.

    Each swap must be legal and have its stated gain. If the file names a rule, each must also be
    an improving swap that the rule takes. Exits 1 at the first step that is not.

    \b
    Example:
      pavcheck run example -o run.json
      pavcheck verify run.json
    """
    source = read_source(file, encoding)
    if detect_format(source) != "pavcheck" and not source.text.lstrip().startswith("{"):
        raise source.error(
            "not a pavcheck/1 file, so it has no swaps to verify; 'pavcheck run -o' writes one"
        )
    data = parse_json(source)
    try:
        with progress_display() as progress:
            result = checker.check(
                data, lambda step: progress("swaps replayed", step, len(data["swaps"])), limit=not no_limit
            )
    except (checker.MalformedError, RecursionError) as error:
        raise malformed(source, error) from None
    except checker.TooLargeError as error:
        raise source.error(str(error)) from None
    print_notes(source)
    fields = asdict(result)
    if result.valid:
        del fields["reason"]
    print_result(fields | {"rule": data.get("rule")}, as_json)
    if result.valid and result.steps and data.get("rule") is None:
        note("note: the file names no rule, so its swaps were not required to raise the score")
    raise typer.Exit(0 if result.valid else 1)
