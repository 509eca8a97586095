"""Try each layout on the columns. Exactly one must leave nothing over."""

from pavcheck.formats.table.as_list import as_list
from pavcheck.formats.table.as_long import as_long
from pavcheck.formats.table.as_matrix import as_matrix
from pavcheck.formats.table.grid import Table
from pavcheck.formats.table.roles import Reading, given_roles


def the_reading(table: Table) -> Reading:
    given, readings = given_roles(table), []
    for layout, fits in (("long", as_long), ("matrix", as_matrix), ("list", as_list)):
        reading = Reading(table, layout, given)
        if not reading.having(None, "ballot", "label"):
            raise table.source.error("no column is left for the ballots: give --column NUMBER=ballot")
        allowed = table.choices.layout in (None, layout) and (layout == "long" or not reading.having("label"))
        if allowed and fits(table, reading):
            for role in ("voter", "count", "label"):
                reading.keep_one(role)
            readings.append(reading)
            if layout == "long" and (not reading.left_over or _pairs_by_heading(table)):
                break  # no other layout explains such headings, or voters who come again and again
    complete = [reading for reading in readings if not reading.left_over]
    if len(complete) == 1:
        return complete[0]
    if complete:
        layouts = ({"layout": reading.layout} for reading in complete)
        raise table.doubt(complete[0].having("ballot")[0], "may hold marks or names", *layouts)
    if not readings:
        raise table.source.error(
            "these columns fit no layout: only the long one has labels, and it needs a column of voters "
            "and one of candidates: give --column NUMBER=voter and --column NUMBER=ballot"
        )
    best, *others = sorted(readings, key=lambda r: () if r.likely else (len(r.left_over), r.layout == "long"))
    doubt = best.left_over[0]
    doubt.answers += tuple({"layout": other.layout} for other in others if other.likely)
    doubt.last_resorts = tuple({"layout": other.layout} for other in others)
    raise doubt


def _pairs_by_heading(table: Table) -> bool:
    """Voters who come again beside a column of candidates are no list, even if the long layout fails."""
    kinds = {c: table.kind(c) for c, values in enumerate(table.values) if values}
    voters = [c for c, kind in kinds.items() if kind == "voter" and len(table.values[c]) > 1]
    return "candidate" in kinds.values() and any(map(table.repeats, voters))
