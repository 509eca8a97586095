"""The atlas as a Markdown page with plots. Every figure and finding on it is computed from the cells."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import comb
from pathlib import Path
from urllib.parse import quote

from pavcheck.core.exact import exact_text
from pavcheck.core.files import write_text
from pavcheck.core.rules import GRAPH_RULES
from pavcheck.core.text import counted
from pavcheck.core.thiele import PAV, rule_name
from pavcheck.core.threshold import ANY_GAIN
from pavcheck.report.atlas.plots import least_gain, least_gain_name, plot_gains, plot_paths
from pavcheck.report.markdown import escape, table
from pavcheck.search.path.problem import ANY_START
from pavcheck.search.sweep.atlas import Atlas, Entry, voter_order
from pavcheck.search.sweep.cells import Cell, GainCell, PathCell
from pavcheck.search.sweep.records import Record
from pavcheck.search.sweep.store import record_path

Link = Callable[[str, Cell], str]

TITLE = "# Atlas of extremal elections"
_INTRODUCTION = """\
How long can local search run with m candidates, k seats and at most n voters, and how small can a gain be?
The weights are PAV's and a path may begin anywhere, unless a heading says otherwise. Each figure links to
its witness, which `pavcheck verify` replays.

A **bold** figure is proved to be the extreme. That cannot be replayed: the witness's note names the method
that proved it. Any other figure is only the best found. For paths, a proved upper bound follows in brackets.
A cell borrows the witness or the bound of another where that is better and applies to it too."""


def write_atlas(atlas: Atlas, cells: Path, folder: Path) -> list[Path]:
    """Write the page and its plots into `folder`, with links into `cells`. Returns the files, page first."""

    def link(text: str, cell: Cell) -> str:
        target = Path(os.path.relpath(record_path(cells, cell).resolve(), folder.resolve()))
        return f"[{text}]({quote(os.fsencode(target.as_posix()))})"

    files, parts = [folder / "README.md"], [TITLE, _INTRODUCTION]
    for number, setting in enumerate(sorted(set(map(_setting, atlas.paths)))):
        entries = {cell: entry for cell, entry in atlas.paths.items() if _setting(cell) == setting}
        files.append(_plot_file(folder, "paths", number))
        plot_paths(list(entries.values()), files[-1])
        first = next(iter(entries))
        begun = "" if first.start == ANY_START else f", from the {first.start} committee"
        parts.append(f"## Longest paths with ε = {escape(first.epsilon)}{_under(first.thiele)}{begun}")
        parts.append(f"![Longest paths by rule]({files[-1].name})")
        if findings := "\n".join(f"- {finding}" for finding in _best_response(entries)):
            parts += ["### Best response against the other rules", findings]
        parts += _path_tables(entries, link)
    for number, thiele in enumerate(
        sorted({cell.thiele for cell in atlas.gains}, key=lambda t: (t != PAV, t))
    ):
        gains = {cell: record for cell, record in atlas.gains.items() if cell.thiele == thiele}
        files.append(_plot_file(folder, "gains", number))
        plot_gains(gains, thiele, files[-1])
        parts += [f"## Smallest gains{_under(thiele)}", f"![Smallest gains]({files[-1].name})"]
        parts += _gain_tables(gains, thiele, link)
    write_text(files[0], "\n\n".join(parts) + "\n")
    return files


def _setting(cell: PathCell) -> tuple[tuple[bool, str], ...]:
    """What the cells of one section share. The defaults sort first."""
    pairs = (cell.thiele, PAV), (cell.start, ANY_START), (cell.epsilon, ANY_GAIN)
    return tuple((value != default, value) for value, default in pairs)


def _plot_file(folder: Path, subject: str, number: int) -> Path:
    return folder / f"{subject}{f'-{number + 1}' if number else ''}.png"


def _under(thiele: str) -> str:
    return "" if thiele == PAV else f" under {escape(rule_name(thiele))}"


def _voters(n: int | None) -> str:
    return "any n" if n is None else f"n ≤ {n}"


def _place(cell: PathCell) -> str:
    return f"m = {cell.m}, k = {cell.k}, {_voters(cell.n)}"


def _path_tables(entries: dict[PathCell, Entry], link: Link) -> Iterator[str]:
    def shown(entry: Entry | None) -> str:
        if entry is None:
            return ""
        if entry.proved:
            return link(f"**{entry.length}**", entry.source)
        return f"{link(f'≥ {entry.length}', entry.source)} ({entry.upper_bound})"

    for rule in GRAPH_RULES:
        if own := {(c.m, c.k, c.n): entry for c, entry in entries.items() if c.rule == rule}:
            ns = sorted({n for _, _, n in own}, key=voter_order)
            sizes = sorted({(m, k) for m, k, _ in own})
            rows = [[m, k, comb(m, k), *(shown(own.get((m, k, n))) for n in ns)] for m, k in sizes]
            yield f"### Steps of `{rule}`"
            yield table(["m", "k", "Committees", *map(_voters, ns)], rows)


def _best_response(entries: dict[PathCell, Entry]) -> Iterator[str]:
    best = [entry for cell, entry in entries.items() if cell.rule == "best"]

    def against(rule: str) -> list[tuple[Entry, Entry]]:
        return [(own, entries[cell]) for own in best if (cell := replace(own.cell, rule=rule)) in entries]

    for rule in GRAPH_RULES:
        proved = [(own, other) for own, other in against(rule) if own.proved and other.proved]
        if rule == "best" or not proved:
            continue
        gaps = [other.length - own.length for own, other in proved]
        finding = (
            f"Of {counted(len(gaps), 'cell')} proved for both `best` and `{rule}`, the worst case of `best` "
            f"is shorter in {sum(gap > 0 for gap in gaps)}, equal in {gaps.count(0)} and longer in "
            f"{sum(gap < 0 for gap in gaps)}."
        )
        own, other = max(
            proved, key=lambda pair: (pair[0].cell.n is not None, pair[1].length - pair[0].length)
        )
        if other.length > own.length:
            limited = "" if own.cell.n is None else " with limited voters"
            finding += (
                f" The widest gap{limited} is {own.length} against {other.length}, at {_place(own.cell)}."
            )
        yield finding
    if longer_than_k := [entry for entry in best if entry.length > entry.cell.k]:
        entry = max(longer_than_k, key=lambda entry: (entry.cell.n is not None, entry.length - entry.cell.k))
        yield (
            f"No committee is more than k swaps from any other, yet `best` is shown to take more than k in "
            f"{len(longer_than_k)} of its {counted(len(best), 'cell')}, such as {entry.length} at "
            f"{_place(entry.cell)}."
        )
    if unlimited := [pair for pair in against("lexicographic") if pair[0].cell.n is None and pair[0].proved]:
        own, other = max(unlimited, key=lambda pair: pair[0].length)
        yield (
            "`best` cannot pass within one swap of a committee and visit it later. So even at "
            f"{_place(own.cell)} it takes at most {counted(own.length, 'step')}, while `lexicographic` can "
            f"visit {other.length + 1} of the {comb(own.cell.m, own.cell.k)} committees."
        )
    if best and not any(differs for differs, _ in _setting(best[0].cell)):
        yield (
            "Small cells do not show how the worst case grows. On the larger elections of "
            "`pavcheck build exponential`, `best` takes the same long path as every other rule."
        )


def _gain_tables(gains: dict[GainCell, Record], thiele: str, link: Link) -> Iterator[str]:
    def shown(cell: GainCell) -> str:
        if (record := gains.get(cell)) is None:
            return ""
        figure = str(record.voters) if cell.n is None else exact_text(record.gain)
        if cell.n is None and record.gain != least_gain(cell.k, thiele):
            return "not reached"
        return link(f"**{figure}**" if record.optimal else f"≤ {figure}", cell)

    if ns := sorted({cell.n for cell in gains if cell.n is not None}):
        ks = sorted({cell.k for cell in gains if cell.n is not None})
        yield "### The smallest positive gain"
        yield table(["k", *map(_voters, ns)], [[k, *(shown(GainCell(k, n, thiele)) for n in ns)] for k in ks])
    if ks := sorted(cell.k for cell in gains if cell.n is None):
        rows = [[k, exact_text(least_gain(k, thiele)), shown(GainCell(k, None, thiele))] for k in ks]
        yield f"### The fewest voters that reach {least_gain_name(thiele)}"
        yield "No number of voters gives a smaller positive gain."
        yield table(["k", "Gain", "Voters"], rows)
