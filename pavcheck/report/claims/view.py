"""Results as plain text and tables, ready for the templates, which do all the escaping."""

import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from pavcheck.claims.model import VERDICTS
from pavcheck.claims.runner import ClaimResult
from pavcheck.core.document import Document
from pavcheck.core.election import mask_ballots, to_names
from pavcheck.core.exact import exact_text
from pavcheck.core.text import counted, printable
from pavcheck.report import markdown

MAX_ROWS = 40
MAX_NAMES = 60


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    omitted: int = 0


@dataclass(frozen=True)
class WitnessView:
    fields: list[tuple[str, str]]
    tables: list[Table]


def render(template: str, values: Mapping[str, Any]) -> str:
    """Every value is escaped for the template's language, HTML or Markdown."""
    import jinja2
    from markupsafe import Markup

    is_html = ".html" in template

    def finalize(value: Any) -> Any:
        if isinstance(value, Markup):
            return value
        return printable(str(value)) if is_html else markdown.escape(value)

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pavcheck.report"),
        autoescape=is_html,
        finalize=finalize,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(values)


def headline(results: Sequence[ClaimResult]) -> str:
    counts = Counter(result.outcome.verdict for result in results)
    verdicts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    surprises = sum(not result.as_expected for result in results)
    ending = f"{surprises} not as expected" if surprises else "All as expected"
    return f"{counted(len(results), 'claim')}: {verdicts}. {ending}."


def _text(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}" if abs(value) < 10**100 else exact_text(value)
        case list() | tuple():
            shown = ", ".join(map(_text, value[:MAX_NAMES])) or "none"
            return shown if len(value) <= MAX_NAMES else f"{shown} and {len(value) - MAX_NAMES:,} more"
    return str(value)


def witness_view(document: Document) -> WitnessView:
    election = document.election
    fields = {
        "candidates": election.candidates,
        "k": election.k,
        "committee": document.start,
        "threshold": document.epsilon,
        "rule": document.rule,
        "note": document.note,
    }
    ballots = [
        [exact_text(voters), _text(to_names(election, mask)) if mask else "(nobody)"]
        for mask, voters in islice(mask_ballots(election), MAX_ROWS)
    ]
    distinct = sum(1 for _ in mask_ballots(election))
    tables = [Table("ballots", ["voters", "approve"], ballots, distinct - len(ballots))]
    if document.swaps:
        numbered = enumerate(document.swaps[:MAX_ROWS], 1)
        swaps = [[str(step), swap.remove, swap.add, exact_text(swap.gain)] for step, swap in numbered]
        tables.append(
            Table("swaps", ["step", "remove", "add", "gain"], swaps, len(document.swaps) - len(swaps))
        )
    return WitnessView([(name, _text(value)) for name, value in fields.items() if value is not None], tables)


def claim_view(result: ClaimResult, witness_path: str | None, command: Sequence[str]) -> dict[str, Any]:
    claim, outcome = result.claim, result.outcome
    facts = dict(outcome.facts)
    boards = facts.pop("boards") if _is_boards(facts.get("boards")) else []
    contrast = [(name, _text(facts.pop(name))) for name in ("expected", "actual") if name in facts]
    fields, tables = [], []
    for name, value in facts.items():
        if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
            keys = list(dict.fromkeys(key for row in value for key in row))
            rows = [[_text(row.get(key, "")) for key in keys] for row in value[:MAX_ROWS]]
            tables.append(Table(_label(name), list(map(_label, keys)), rows, len(value) - len(rows)))
        else:
            fields.append((_label(name), _text(value)))
    replay = [[*command, claim.id], *([["pavcheck", "verify", witness_path]] if witness_path else [])]
    return {
        "claim": claim,
        "outcome": outcome,
        "as_expected": result.as_expected,
        "contrast": contrast,
        "fields": fields,
        "tables": tables,
        "boards": boards,
        "witness": None if outcome.witness is None else witness_view(outcome.witness),
        "replay": [printable(shlex.join(words)) for words in replay],
    }


def _label(key: str) -> str:
    return key.replace("_", " ")


def _is_boards(value: Any) -> bool:
    """Boards of a tower: for each, the occupied row (from 1) of each column."""
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(board, list) and len(board) == len(value[0]) > 0 for board in value)
        and all(type(row) is int and 1 <= row <= MAX_ROWS for board in value for row in board)
    )
