"""A list accounts for one column of names, or for several that look alike."""

import re
from collections import Counter
from itertools import pairwise

from pavcheck.formats.choices import fold
from pavcheck.formats.table.grid import Table
from pavcheck.formats.table.names import SEPARATORS
from pavcheck.formats.table.roles import Reading, other_roles
from pavcheck.formats.table.words import is_number, is_run, mark


def as_list(table: Table, reading: Reading) -> bool:
    reading.roles.update(dict.fromkeys(reading.still_open(), "ballot"))
    columns = [c for c in reading.having("ballot") if table.values[c]]
    alone, unsure = len(reading.having("ballot")) == 1, table.choices.layout is None
    if unsure and all(map(table.mostly_marks, columns)):
        # Only a few marks can be names too: x and y, or digits that no row has twice.
        words = {mark(value) for c in columns for value in table.values[c]}
        digits = all(map(is_number, words)) and (
            not reading.having("count") if alone else words - table.marks
        )
        headed = alone and table.kind(reading.having("ballot")[0]) in ("list", "candidate")
        if not (headed or digits or {"x", "y"} <= words) or table.rows_that_repeat(columns):
            return False
    if columns and not alone:
        _check_columns(table, reading, columns, unsure)
    if table.header and reading.left_over:
        # Most often, one question among many is the ballot.
        single = [reading.only([c]) for c in sorted(columns, key=lambda c: _unlike_a_ballot(table, c))[:2]]
        doubt = reading.left_over[0]
        doubt.answers = (
            (*single, reading.only(columns)) if reading.left_over[1:] else (*doubt.answers, *single)
        )
    if unsure and reading.voter_repeats() and not columns[2:] and not table.choices.repeated:
        answers = ({"layout": "list", "repeated": which} for which in (None, "last"))
        reading.leave(reading.having("voter")[0], "has a voter on several rows", *answers)
    return bool(reading.having("ballot"))


def _check_columns(table: Table, reading: Reading, columns: list[int], unsure: bool) -> None:
    """A column that shares no name with the others may be an id, a count or another question."""
    columns_with = Counter(value for c in columns for value in table.values[c])
    numbers_only, repeating = all(map(is_number, columns_with)), table.rows_that_repeat(columns)
    stems = {c: re.sub(r"\d+$| \w$", "", table.heading(c)) for c in columns}
    series = Counter(stems.values())
    # One word, beside columns that are headed but blank, may be a mark.
    spanning = not any(
        map(table.heading, (columns if len(columns_with) > 1 else reading.having("ballot"))[1:])
    )
    packed = all(
        a or not b for c, d in pairwise(columns) for a, b in zip(table.cells[c], table.cells[d], strict=True)
    )
    varied = len(columns_with) > len(columns) or not all(table.cells[columns[-1]])
    like_names = not unsure or (packed and varied and not repeating)
    flagged = table.choices.approve is not None or table.choices.at_least is not None
    reading.likely = len(columns_with) > 1 and not repeating and not flagged
    for c in columns:
        cells, heading, roles = table.cells[c], table.heading(c), [*other_roles(table, c), "ballot"]
        if c in reading.given or (len(table.values[c]) == 1 and heading.endswith(tuple(table.values[c]))):
            continue  # as survey tools write an option's own name under it
        shared = any(columns_with[value] > 1 for value in table.values[c])
        counts = all(map(is_number, cells)) and (not numbers_only or (is_run(cells) and len(cells) > 2))
        headed = table.kind(c) in ("list", "candidate") and not (counts and fold(heading) == "votes")
        if unsure and (
            4 * repeating > len(cells) or (numbers_only and not headed and (heading or not reading.given))
        ):
            reading.leave(c, "may hold names, or marks or scores", {"layout": "list"})
        elif heading:
            alike = (shared and like_names) or series[stems[c]] > 1 or (spanning and c == columns[0])
            if not headed and (not alike or (unsure and table.mostly_marks(c))):
                reading.leave(c, "may be no part of the ballots", *roles)
        elif c == columns[0] and columns[1:]:
            apart = (
                not shared and all(cells) and not reading.having("voter") and (unsure or table.all_differ(c))
            )
            if counts or apart:
                reading.leave(
                    c, "may hold voters, counts or candidates", *(roles if counts else ["voter", "ballot"])
                )
        elif c == columns[-1] and not shared and (counts or (all(cells) and table.mostly_marks(c))):
            reading.leave(c, "may hold counts, labels or candidates", *roles)


def _unlike_a_ballot(table: Table, column: int) -> tuple[int, ...]:
    several = any(s in value for value in table.values[column] for s in SEPARATORS)
    return (
        table.kind(column) != "list",
        2 * table.cells[column].count("") > len(table.rows),  # as comments are
        not several,
        table.numbers(column),
        table.mostly_marks(column),
        -column,
    )
