"""Values as plain text, and templates that escape every one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pavcheck.core.exact import exact_text
from pavcheck.core.text import printable
from pavcheck.report import markdown

MAX_ROWS = 40
MAX_NAMES = 60


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    omitted: int = 0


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


def as_text(value: Any, whole: bool = False) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}" if abs(value) < 10**100 else exact_text(value)
        case list() | tuple():
            items = [as_text(item, whole) for item in (value if whole else value[:MAX_NAMES])]
            more = f" and {len(value) - len(items):,} more" if len(value) > len(items) else ""
            return (", ".join(items) or "none") + more
    return str(value)


def fact_views(facts: Mapping[str, Any]) -> dict[str, Any]:
    """An outcome's facts: `expected` against `actual`, then single values, tables and boards."""
    rest = dict(facts)
    boards = rest.pop("boards") if _is_boards(rest.get("boards")) else []
    contrast = [
        (name, as_text(rest.pop(name), whole=True)) for name in ("expected", "actual") if name in rest
    ]
    fields, tables = [], []
    for name, value in rest.items():
        if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
            keys = list(dict.fromkeys(key for row in value for key in row))
            rows = [[as_text(row.get(key, "")) for key in keys] for row in value[:MAX_ROWS]]
            tables.append(Table(_label(name), list(map(_label, keys)), rows, len(value) - len(rows)))
        else:
            fields.append((_label(name), as_text(value)))
    return {"contrast": contrast, "fields": fields, "tables": tables, "boards": boards}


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
