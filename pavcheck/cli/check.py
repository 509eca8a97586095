"""`pavcheck check`."""

import os
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from pavcheck.cli import options
from pavcheck.cli.output import INTERRUPTED, print_json, print_table, print_text, progress_display
from pavcheck.core.errors import Interrupted
from pavcheck.core.files import require_writable

DEFAULT_FOLDER = Path("pavcheck-report")
TITLE = "Local search for PAV: the paper's statements, checked"
INTRODUCTION = (
    "The paper is Kraiczy and Elkind, A Lower Bound for Local Search Proportional Approval Voting (ESA 2024, "
    "arXiv 2408.02300). The statements are in our words. A claim named as-printed concerns one sentence, "
    "construction or step of a proof, not a theorem, and comes with its repair. Claims placed in "
    "docs/lower-bounds.md are our own, and are unrefereed."
)


def command(
    ids: Annotated[list[str] | None, Argument(metavar="CLAIM...", help="By default, all of them.")] = None,
    file: Annotated[
        Path | None,
        Option("--file", metavar="FILE", help="Run this Python file and check its claims instead."),
    ] = None,
    listing: Annotated[bool, Option("--list", help="List the claims, and check nothing.")] = False,
    widen: Annotated[int, Option("--widen", metavar="N", help="Widen the ranges; 1 is the usual size.")] = 1,
    full: Annotated[bool, Option("--full", help="Add the long replays; takes a few minutes.")] = False,
    out: options.OutFolder = DEFAULT_FOLDER,
    as_json: options.Json = False,
) -> None:
    """Check the paper's claims, or your own, and write a report.

    Exits 1 if a verdict is unknown or is not the expected one.

    \b
    Example:
      pavcheck check column-swaps-as-printed column-swaps --out report
    """
    from pavcheck.catalogue.index import CATALOGUE, select
    from pavcheck.claims.runner import run_claims
    from pavcheck.claims.user import load_claims
    from pavcheck.report.claims.page import REPORT_PAGE, claims_data, write_report
    from pavcheck.report.claims.view import headline

    # What users' code prints must not mix with the results.
    with redirect_stdout(sys.stderr):
        claims = select(CATALOGUE if file is None else load_claims(file), ids or [])
    if listing:
        rows = [
            {"id": c.id, "statement": c.statement, "place": c.place, "expected": c.expect} for c in claims
        ]
        if as_json:
            print_json({"claims": rows})
        else:
            print_table(["claim", "statement"], ([claim.id, claim.statement] for claim in claims))
        return
    folder = out or DEFAULT_FOLDER
    require_writable(folder / REPORT_PAGE)
    try:
        with redirect_stdout(sys.stderr), progress_display() as progress:
            results = run_claims(claims, widen=widen, full=full, progress=progress)
        status = 0 if all(result.as_expected for result in results) else 1
    except Interrupted as stop:
        results, status = stop.partial, INTERRUPTED
    rerun = ["pavcheck", "check", *(["--file", os.path.relpath(file, folder)] if file else [])]
    rerun += [*(["--widen", str(widen)] if widen > 1 else []), *(["--full"] if full else [])]
    title, introduction = (TITLE, INTRODUCTION) if file is None else (f"The claims in {file.name}", "")
    page = write_report(results, folder, title=title, introduction=introduction, command=rerun)
    if as_json:
        print_json(claims_data(results, folder) | {"report": str(page)})
        raise Exit(status)
    print_table(
        ["claim", "verdict", "where" if file is None else "scope"],
        (
            [
                r.claim.id,
                r.outcome.verdict if r.as_expected else f"{r.outcome.verdict} (!)",
                r.claim.place if file is None and r.as_expected else r.outcome.scope,
            ]
            for r in results
        ),
    )
    print_text()
    print_text(headline(results))
    print_text(f"Report: {page}")
    raise Exit(status)
