"""Account for every row: as a title, the header, a ballot, or totals that add up."""

import re
from dataclasses import replace
from itertools import takewhile, zip_longest

from pavcheck.formats.choices import Choices, fold, listing, quoted
from pavcheck.formats.decoding import Source
from pavcheck.formats.doubt import Answer, Doubt
from pavcheck.formats.table.cells import MOST_TITLE_ROWS, Row
from pavcheck.formats.table.grid import Table
from pavcheck.formats.table.names import bits_in
from pavcheck.formats.table.words import MARKS, YES, grade, heading_kind, is_number, is_run, mark

_SAMPLE_ROWS = 2000
_EDGE_ROWS = 4
_TOTALS = re.compile(r"(grand )?(totals?|sum|count)( \w+)?:?")
_COMMENT = re.compile(r"#(\s|#|$)|//")


def find_table(source: Source, choices: Choices, everything: list[Row]) -> Table:
    rows = [row for row in everything if any(row.cells)]
    if not rows:
        raise source.error("the table is empty")
    margin = min(next(c for c, cell in enumerate(row.cells) if cell) for row in rows)
    if margin and any(mark(cell) not in MARKS and not is_number(cell) for cell in rows[0].cells):
        rows = [Row(row.line, row.cells[margin:]) for row in rows]
    else:
        margin = 0  # without a header, a blank column may be a candidate
    if lines := choices.numbers("header_rows", rows[-1].line):
        heads = [row for row in rows if row.line in lines]
    else:
        heads = _find_header(Table(source, choices, None, rows[:_SAMPLE_ROWS]))
    body = [row for row in rows if not heads or row.line > heads[-1].line]
    if not body:
        raise source.error("a header and no ballots: the file may be cut", rows[-1].line)
    titles = [row for row in rows[: -len(body)] if row not in heads]
    for title in titles:
        source.note(f"skipped the title {quoted(' '.join(filter(None, title.cells)))}", title.line)
    table = _without_totals(Table(source, choices, _joined(heads) if heads else None, body, margin))
    _refuse_strays(table, [row.line for row in titles + heads if row in heads or not row.cell(0)])
    return table


def _joined(heads: list[Row]) -> Row:
    """In all but the lowest row, a heading spans the blank cells after it, as a merged cell does."""
    cells, above = [], [""] * len(heads)
    for own in zip_longest(*(row.cells for row in heads), fillvalue=""):
        above = [cell or left for cell, left in zip(own[:-1], above, strict=False)]
        name = " ".join(filter(None, [*above, own[-1]])) if any(own) else ""
        cells.append(next(filter(heading_kind, own), name))
    return Row(heads[-1].line, cells)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _names(rows: list[Row]) -> set[str]:
    cells = {cell for row in rows for cell in row.cells}
    return {mark(name) for cell in cells for name in re.split(r"[,;|\n]", cell)} - {""}


def _find_header(sample: Table) -> list[Row]:
    source, choices, rows = sample.source, sample.choices, sample.rows
    if choices.header is False:
        return []
    found = []
    for position, row in enumerate(rows[: MOST_TITLE_ROWS + 1]):
        again = row.cells if any(map(heading_kind, row.cells)) else None  # as where exports were joined
        table = Table(source, choices, row, [other for other in rows[position + 1 :] if other.cells != again])
        if re.match("#.", row.cells[0]) and len(_over_marks(table, row)) < max(2, len(table.cells) - 1):
            continue
        headed = bool(_headings(table, row)) and not _lists_names(table, row)
        titles = [title for title in rows[:position] if not title.cells[0].startswith("#")]
        if all(_filled(title) < _filled(row) for title in titles) and (headed or _heads_marks(table, row)):
            found = [row]
        # Only a short row that has nothing in common with the rest can be a title.
        if _filled(row) > 2 or (_filled(row) == 2 and headed) or _names([row]) & _names(table.rows):
            break
    if found or choices.header:
        return found or rows[:1]
    first, table = rows[0], Table(source, choices, rows[0], rows[1:])
    below = _names(table.rows)
    # Survey tools export a column for each option, with the option's own name where it was ticked.
    own_names = all(first.cells) and all(values <= {first.cell(c)} for c, values in enumerate(table.values))
    foreign = any(mark(first.cell(c)) not in below for c in _over_marks(table, first))
    signs = _headings(table, first) or foreign or own_names
    if _names([first]) & below and not signs:
        return []
    answers: list[Answer] = [{"header": True}, {"header": False}]
    if not signs and all(is_number(cell) or bits_in(cell) for cell in first.cells if cell):
        answers.reverse()
    widest = max(rows[: MOST_TITLE_ROWS + 1], key=_filled)
    comments = list(takewhile(lambda row: row.cells[0].startswith(("#", "//", "%")), rows))
    if above := comments or rows[: rows.index(widest)]:
        answers.insert(0 if comments else 2, {"skip_rows": [row.line for row in above]})
    seen = f"this row ({listing(first.cells, 4)}) may be a title, a header or a ballot"
    raise Doubt(source, seen, first.line, *answers)


def _headings(table: Table, row: Row) -> list[str]:
    """The cells that read like the heading of a column, and are not a name or a mark further down."""
    given = {fold(name) for name in table.choices.columns if isinstance(name, str) and not name.isdigit()}
    taken = _names(table.rows) | table.marks
    likely = (cell for cell in row.cells if heading_kind(cell) or cell.endswith("?") or fold(cell) in given)
    return [cell for cell in likely if mark(cell) not in taken]


def _lists_names(table: Table, row: Row) -> bool:
    """Whether a cell turns up below as a name, as those of a ballot would."""
    used = _names(table.rows)
    return any(
        mark(cell) in used and not is_number(cell) and table.values[c] - {cell}
        for c, cell in enumerate(row.cells)
    )


def _over_marks(table: Table, row: Row) -> list[int]:
    """The columns of marks over which the row has none. What one row says twice is a mark, and not a name."""
    twice = {
        cell for other in table.rows[:50] for cell in set(other.cells[:50]) if other.cells.count(cell) > 1
    }
    twice -= {"", *row.cells}
    return [
        c
        for c, cell in enumerate(row.cells)
        if mark(cell) not in table.marks and (table.mostly_marks(c) or table.mostly(c, twice))
    ]


def _heads_marks(table: Table, row: Row) -> bool:
    """Numbers over marks may be scores or counts, unless they count up, or stand over words or over most."""
    over, below, named = _over_marks(table, row), _names(table.rows), [cell for cell in row.cells if cell]
    names = [c for c in over if not (is_number(row.cell(c)) and table.numbers(c))]
    marks = below & table.marks
    recurring = [cell for c, cell in enumerate(row.cells) if mark(cell) in marks or cell in table.values[c]]
    over_most = (
        len(named) > 1 and 2 * sum(map(table.mostly_marks, over)) > len(named) and not _names([row]) & below
    )
    return (
        len(names) > sum(not is_number(cell) for cell in recurring)
        or over_most
        or (bool(over) and is_run(named))
    )


def _without_totals(table: Table) -> Table:
    """The last or the first row is one of totals if it is no ballot, and each number is its column's sum."""
    for row, others in ((table.rows[-1], slice(-1)), (table.rows[0], slice(1, None))):
        called_so = _TOTALS.fullmatch(fold(row.cells[0]))
        if not called_so and all(table.is_mark(cell) or not cell.isdigit() for cell in row.cells[1:]):
            continue
        rest = replace(table, rows=table.rows[others])
        yes = set(table.choices.approved_names()) or YES | rest.lone_mark
        stated = {
            c: n for c, cell in enumerate(row.cells[: len(rest.cells)]) if (n := grade(cell)) is not None
        }
        add_up = (
            n == sum(mark(cell) in yes for cell in rest.cells[c])
            and (called_so or all(map(rest.is_mark, rest.values[c])))
            for c, n in stated.items()
        )
        if len(stated) > 1 and all(add_up):
            table.source.note("skipped a row of totals, which equal their columns' sums", row.line)
            return rest
    return table


def _refuse_strays(table: Table, header_lines: list[int]) -> None:
    kept = table.choices.numbers("keep_rows", table.source.size)
    strays = [row for row in _strays(table) if row.line not in kept]
    lines = [row.line for row in strays]
    answers: list[Answer] = [{"skip_rows": lines}, {"keep_rows": lines}] if strays else []
    if table.header:
        names = [table.heading(c) for c, values in enumerate(table.values) if c and values]
        named = all(names) and len(set(names)) == len(names)
        under = [row.line for row in takewhile(strays.__contains__, table.rows)]
        if table.choices.header_rows is None and (under or (header_lines[1:] and not named)):
            answers.insert(int(named), {"header_rows": header_lines + under})
    if answers:
        row = strays[0] if strays else table.header
        assert row is not None
        what = "is unlike the ballots: it may be totals, a comment or" if strays else "may be only"
        seen = f"this row ({listing(row.cells, 4)}) {what} part of the header"
        raise Doubt(table.source, seen, row.line, *answers)


def _strays(table: Table) -> list[Row]:
    rows, header = table.rows, table.header
    graded = [c for c in range(len(table.values)) if not table.kind(c) and _is_graded(table, c)]
    odd = _without_marks(table, graded) if graded[1:] else []
    odd += takewhile(lambda row: _lacks_stamps(table, row), rows[:_EDGE_ROWS])
    odd += _footer(rows)
    for row in rows[:1] + rows[-_EDGE_ROWS:]:
        alone = table.cells[0].count(row.cells[0]) == 1
        odd += (
            [row]
            if _TOTALS.fullmatch(fold(row.cells[0])) and alone and any(map(is_number, row.cells))
            else []
        )
    if not header or any(values - {header.cell(c)} for c, values in enumerate(table.values)):
        again = header.cells if header and not all(map(table.is_mark, header.cells)) else None
        odd += (row for row in rows if _COMMENT.match(row.cells[0]) or row.cells == again)
    return sorted({row.line: row for row in odd}.values())


def _is_graded(table: Table, column: int) -> bool:
    values = table.values[column]
    if table.header and not (column or table.heading(0)):
        return False
    marks = [value for value in values if table.is_mark(value)]
    return bool(table.header and marks) or table.mostly(column, [*marks, *filter(is_number, values)])


def _without_marks(table: Table, graded: list[int]) -> list[Row]:
    """The rows with no mark or score, nor anything that stands beside one elsewhere."""
    values = set().union(*(table.values[c] for c in graded))
    numbers = {value for value in values if is_number(value) and not table.is_mark(value)}
    scores = sum(sum(map(numbers.__contains__, table.cells[c])) > 1 for c in graded) or not table.header
    marks = set(filter(table.is_mark, values)) | (numbers if scores else set())
    unmarked = {row.line: row for row in table.rows if marks.isdisjoint(map(row.cell, graded))}
    labels = (
        {row.cell(c) for row in table.rows if row.line not in unmarked for c in graded} if unmarked else set()
    )
    return [
        row
        for row in unmarked.values()
        if (cells := set(map(row.cell, graded)) - {""}) and not cells & labels
    ]


def _lacks_stamps(table: Table, row: Row) -> bool:
    """Whether it has more headings, or nothing, where the later rows have their times and ids."""
    later = table.rows[min(_EDGE_ROWS, len(table.rows) // 2) : _SAMPLE_ROWS][:-1] or table.rows[-1:]
    columns = [c for c in range(len(table.cells)) if table.kind(c) in ("time", "voter", "count")]
    stamps = {c: row.cell(c) for c in columns if all(re.search(r"\d", other.cell(c)) for other in later)}
    if any(heading_kind(cell) == table.kind(c) or cell.startswith('{"') for c, cell in stamps.items()):
        return True
    bare = [not (re.search(r"\d", cell) if table.kind(c) == "time" else cell) for c, cell in stamps.items()]
    return bool(bare) and all(bare) and not any(map(table.is_mark, filter(None, row.cells)))


def _footer(rows: list[Row]) -> list[Row]:
    """Last rows of one cell, under longer ones, that are set apart or are sentences."""
    last = list(takewhile(lambda row: _filled(row) == 1 and row.cells[0], reversed(rows)))[::-1]
    body = rows[: len(rows) - len(last)]
    if not last or not body or any(len(row.cells) == 1 for row in body):
        return []
    apart = last[0].line > body[-1].line + 1 and body[-1].line - body[0].line < len(body)
    words = max(len(row.cells[0].split()) for row in body)
    return last if apart else [row for row in last if len(row.cells[0].split()) > max(2, words + 1)]
