"""`pavcheck atlas`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from pavcheck.cli import options
from pavcheck.cli.output import print_result
from pavcheck.core.errors import PavcheckError
from pavcheck.core.files import require_writable
from pavcheck.report.atlas.page import TITLE, write_atlas
from pavcheck.search.sweep.atlas import build_atlas
from pavcheck.search.sweep.store import load_records

_DEFAULT_FOLDER = Path("atlas")


def command(
    cells: Annotated[Path, Argument(metavar="DIR", help="A sweep's folder.")] = Path("sweep"),
    out: options.OutFolder = _DEFAULT_FOLDER,
    as_json: options.Json = False,
) -> None:
    """Draw a sweep's cells as tables and plots.

    Replays every witness, and searches nothing. Proved cells are set apart from bounds.

    \b
    Example:
      pavcheck sweep path -m 4 -k 2 -n 2..3 --rule adversarial,best --out cells
      pavcheck atlas cells --out atlas
    """
    folder = out or _DEFAULT_FOLDER
    page = folder / "README.md"
    require_writable(page)
    if page.is_file() and not page.read_bytes().startswith(TITLE.encode()):
        raise PavcheckError(f"{page}: is not an atlas, and would be overwritten; give another --out")
    if not (records := load_records(cells)):
        raise PavcheckError(f"{cells}: holds no cells of a sweep")
    atlas = build_atlas(records)
    proved = sum(e.proved for e in atlas.paths.values()) + sum(r.optimal for r in atlas.gains.values())
    files = [str(file) for file in write_atlas(atlas, cells, folder)]
    print_result({"cells": len(records), "proved": proved, "files": files}, as_json)
