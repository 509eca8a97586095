"""A folder of failing tests' elections, with one HTML page on them all."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from pavcheck.core.document import Document
from pavcheck.core.errors import PavcheckError
from pavcheck.core.exact import exact_text
from pavcheck.core.files import write_text
from pavcheck.core.text import clipped
from pavcheck.formats.native import write_document
from pavcheck.report.claims.view import MAX_NAMES, MAX_ROWS, render, witness_view
from pavcheck.report.election.latex import to_latex

PAGE = "counterexamples.html"
MAX_MESSAGE_LINES = 12
MAX_MESSAGE_WIDTH = 400


class Counterexample(NamedTuple):
    message: str
    document: Document


def write_counterexamples(tests: Mapping[str, Sequence[Counterexample]], folder: Path) -> list[Path]:
    """`tests` has every test that ran. What they left in an earlier run goes; other tests' files stay."""
    views = [
        _write(test, found, folder / f"{_stem(test)}{'' if number == 1 else f'.{number}'}.json")
        for test in sorted(tests)
        for number, found in enumerate(tests[test], 1)
    ]
    files = [folder / view["file"] for view in views]
    stems = set(map(_stem, tests))
    stale = [path for path in folder.glob("*.json") if path.name.split(".")[0] in stems and path not in files]
    if views:
        page = {"title": "Counterexamples from failing tests", "views": views}
        write_text(folder / PAGE, render("counterexamples.html.j2", page))
    elif stale:
        stale.append(folder / PAGE)
    for path in stale:
        with suppress(OSError):
            path.unlink()
    return files


def _stem(test: str) -> str:
    """Safe on any file system, and different for tests whose names read alike."""
    name = re.sub(r"\W+", "-", test.split("::", 1)[-1], flags=re.ASCII)[:60].strip("-") or "test"
    return f"{name}-{sha256(test.encode(errors='backslashreplace')).hexdigest()[:8]}"


def _write(test: str, found: Counterexample, path: Path) -> dict[str, Any]:
    document, election = found.document, found.document.election
    note = f"{document.note}; " if document.note else ""
    write_document(replace(document, note=f"{note}counterexample to {test}"), path)
    lines = found.message.splitlines()
    return {
        "test": test,
        "file": path.name,
        "size": [exact_text(election.voters), len(election.candidates), election.k or ""],
        "message": [clipped(line, MAX_MESSAGE_WIDTH) for line in lines[:MAX_MESSAGE_LINES]]
        + ["…"] * (len(lines) > MAX_MESSAGE_LINES),
        "witness": witness_view(document),
        "latex": _latex(document).splitlines(),
        "commands": ["verify"] * bool(document.swaps) + ["graph" if election.k else "info"],
    }


def _latex(document: Document) -> str:
    """Nothing, if it would not suit a paper or its swaps are wrong."""
    election = document.election
    if len(election.candidates) <= MAX_NAMES and max(len(election.ballots), len(document.swaps)) <= MAX_ROWS:
        with suppress(PavcheckError):
            return to_latex(document)
    return ""
