"""The report on checked claims: one HTML page, with Markdown, JSON and the witnesses beside it."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pavcheck.claims.runner import ClaimResult
from pavcheck.core.files import PathLike, write_text
from pavcheck.formats.native import write_document
from pavcheck.report.claims.view import claim_view, headline, render

REPORT_PAGE = "report.html"


def claims_data(results: Sequence[ClaimResult], folder: PathLike) -> dict[str, Any]:
    """What `check --json` prints, with the witnesses' paths under `folder`."""
    return {
        "claims": [
            {
                "id": result.claim.id,
                "verdict": result.outcome.verdict,
                "expected": result.claim.expect,
                "statement": result.claim.statement,
                "place": result.claim.place,
                "scope": result.outcome.scope,
                "facts": result.outcome.facts,
                "repair": result.claim.repair or None,
                "witness": _witness_path(result, folder).as_posix() if result.outcome.witness else None,
            }
            for result in results
        ]
    }


def _witness_path(result: ClaimResult, folder: PathLike) -> Path:
    return Path(folder, "witnesses", f"{result.claim.id}.json")


def write_report(
    results: Sequence[ClaimResult],
    folder: PathLike,
    *,
    title: str,
    introduction: str = "",
    command: Sequence[str] = ("pavcheck", "check"),
) -> Path:
    """Write the report, the same on every run, and return its page. `command` is what reruns a claim."""
    for result in results:
        if result.outcome.witness is not None:
            write_document(result.outcome.witness, _witness_path(result, folder))
    data = claims_data(results, "")
    views = [
        claim_view(result, row["witness"], command)
        for result, row in zip(results, data["claims"], strict=True)
    ]
    page = {"title": title, "introduction": introduction, "headline": headline(results), "claims": views}
    write_text(Path(folder, "report.json"), json.dumps(data, indent=1) + "\n")
    write_text(Path(folder, "report.md"), render("claims.md.j2", page))
    write_text(Path(folder, REPORT_PAGE), render("claims.html.j2", page))
    return Path(folder, REPORT_PAGE)
