"""`pavcheck verify`."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from pavcheck.cli import options
from pavcheck.cli.output import note, print_fields, print_json, print_text, progress_display
from pavcheck.cli.reading import print_notes
from pavcheck.core import certificate_checker, checker
from pavcheck.core.document import SMALLER_CERTIFICATE
from pavcheck.core.progress import Progress
from pavcheck.formats.decoding import read_source
from pavcheck.formats.native import is_certificate, malformed, parse_json
from pavcheck.formats.reader import detect_format


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A witness or a certificate, or - for standard input.")
    ],
    as_json: options.Json = False,
    no_limit: Annotated[
        bool, typer.Option("--no-limit", help="Lift the limit on the work of one step of a witness.")
    ] = False,
    encoding: Annotated[str | None, typer.Option("--encoding", hidden=True)] = None,
) -> None:
    """Check a witness or a certificate with its plain checker.

    In a witness, each swap must be legal and have its stated gain; if the file names a rule, each
    must be an improving swap that the rule takes; and all that the file shows must be true.
    Prints in words what was established. Exits 1 at the first fault.

    \b
    Example:
      pavcheck run example -o run.json
      pavcheck verify run.json
    """
    source = read_source(file, encoding)
    if detect_format(source) != "pavcheck" and not source.text.lstrip().startswith("{"):
        raise source.error(
            "not a pavcheck/1 file, nor another witness or certificate; 'pavcheck run -o' writes one"
        )
    data = parse_json(source)
    try:
        with progress_display() as progress:
            fields = (
                _certificate(data, progress) if is_certificate(data) else _witness(data, no_limit, progress)
            )
    except (checker.MalformedError, certificate_checker.MalformedError, RecursionError) as error:
        raise malformed(source, error) from None
    except certificate_checker.TooLargeError as error:
        raise source.error(f"{error}; {SMALLER_CERTIFICATE}") from None
    except checker.TooLargeError as error:
        raise source.error(str(error)) from None
    print_notes(source)
    if fields["valid"]:
        del fields["reason"]
    if as_json:
        print_json(fields)
    else:
        print_fields({key: value for key, value in fields.items() if key != "shown"})
        for sentence in fields["shown"]:
            print_text()
            print_text(sentence[0].upper() + sentence[1:].removesuffix(".") + ".")
    if fields["valid"] and fields.get("steps") and fields["rule"] is None:
        note("note: the file names no rule, so its swaps were not required to raise the score")
    raise typer.Exit(0 if fields["valid"] else 1)


def _witness(data: Any, no_limit: bool, progress: Progress) -> dict[str, Any]:
    result = checker.check(
        data, lambda step: progress("swaps replayed", step, len(data["swaps"])), not no_limit
    )
    return asdict(result) | {"rule": data.get("rule")}


def _certificate(data: Any, progress: Progress) -> dict[str, Any]:
    result = certificate_checker.check(data, lambda done, total: progress("ballots checked", done, total))
    shown = [f"{result.verdict}: {result.words}"] if result.valid else []
    return {
        "valid": result.valid,
        "verdict": result.verdict,
        "cases": result.cases,
        "reason": result.reason,
        "shown": shown,
    }
