"""`pavcheck build`."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from pavcheck import families
from pavcheck.cli import options, saving
from pavcheck.cli.output import note, print_result, progress_display
from pavcheck.cli.reading import print_notes
from pavcheck.core.document import Document
from pavcheck.core.election import committee_mask, seats, to_names
from pavcheck.core.errors import PavcheckError
from pavcheck.core.pav import with_gains
from pavcheck.core.thiele import PAV, require_pav, thiele_text
from pavcheck.core.threshold import ANY_GAIN, epsilon_value, improves
from pavcheck.families.counters import DEFAULT_BASE
from pavcheck.families.cuts import compile_graph
from pavcheck.families.frugal_counters import DEFAULT_DUMMIES
from pavcheck.families.parts import SwapPath
from pavcheck.families.towers import choose_shape
from pavcheck.formats.decoding import read_source
from pavcheck.formats.edges import parse_edges
from pavcheck.report.election.latex import MAX_ROWS

MAX_WRITTEN_SWAPS = 1_000_000

app = Typer(
    no_args_is_help=True,
    help="""Build a construction, with its start committee.

    \b
    Example:
      pavcheck build exponential --levels 4 -o election.json
    """,
)

Order = Annotated[int, Option("-j", metavar="J", help="Order of the gadget, which has 2^J voters.")]
Levels = Annotated[int, Option("--levels", metavar="R", help="Number of levels.")]
Base = Annotated[int, Option("--base", metavar="C", help="Factor by which a level multiplies the steps.")]
WithSwaps = Annotated[bool, Option("--swaps", help="Write the long path into the file too.")]
From = Annotated[
    str | None,
    Option("--from", metavar="START", help="Add a seat that makes the start most-approved or sequential."),
]


def _only_pav(thiele: str | None) -> None:
    if thiele is not None:
        require_pav(
            thiele_text(thiele),
            "this construction",
            "to try its ballots under other weights, give --thiele to `pavcheck run`",
        )


OnlyPav = Annotated[
    str | None, Option("--thiele", metavar="T", callback=_only_pav, help="Only pav: the proof needs it.")
]


def _finish(
    document: Document,
    output: Path | None,
    as_json: bool,
    path: SwapPath | None = None,
    swaps: bool = False,
    rule: str = "adversarial",
) -> None:
    election = document.election
    if swaps and path is not None:
        saving.require_fit(election, output)
        document = _with_path(document, path, rule)
    if output is not None:
        saving.save(document, output)
    result = {"voters": election.voters, "candidates": len(election.candidates), "k": election.k}
    print_result(result if path is None else result | {"path_length": path.length}, as_json)


def _require_room(path: SwapPath, output: Path | None) -> None:
    """Refuse `--swaps` before the election is built, which can take a while."""
    if output is None:
        raise PavcheckError("--swaps needs -o FILE to write them to")
    past = f"the path has {path.length:,} swaps, past the limit of"
    if path.length > MAX_WRITTEN_SWAPS:
        raise PavcheckError(
            f"{past} {MAX_WRITTEN_SWAPS:,} for --swaps; leave out --swaps, or iterate over it from Python, "
            "with a function NAME_path of pavcheck.families"
        )
    if saving.is_latex(output) and path.length > MAX_ROWS:
        raise PavcheckError(f"{past} {MAX_ROWS:,} for a LaTeX table; leave out --swaps, or write .json")


def _with_path(document: Document, path: SwapPath, rule: str) -> Document:
    """Name the rule if every swap improves, so that `verify` checks that too."""
    election, swaps = document.election, []
    start = to_names(election, committee_mask(election, document.start))
    with progress_display() as progress:
        for swap in with_gains(election, start, path):
            swaps.append(swap)
            progress("swaps", len(swaps), path.length)
    threshold = epsilon_value(document.epsilon or ANY_GAIN, election.voters, seats(election))
    improving = all(improves(swap.gain, threshold) for swap in swaps)
    return replace(document, swaps=tuple(swaps), rule=rule if improving else None)


def _started(document: Document, start: str | None) -> Document:
    return document if start is None else families.starting_from(document, start)


def _register(name: str, command: Callable[..., None], summary: str, example: str) -> None:
    app.command(name, help=f"{summary}\n\n\b\nExample:\n  pavcheck build {name} {example}")(command)


def _add_threshold_family(
    build: Callable[[int], Document], path_of: Callable[[int], SwapPath], rule: str, k: int, summary: str
) -> None:
    """A family for the threshold n/k^2, whose path `rule` takes. `k` is the size in its example."""

    def command(
        k: options.RequiredSeats,
        swaps: WithSwaps = False,
        thiele: OnlyPav = None,
        output: saving.Output = None,
        as_json: options.Json = False,
    ) -> None:
        if swaps:
            _require_room(path_of(k), output)
        _finish(build(k), output, as_json, path_of(k), swaps, rule)

    _register(build.__name__, command, summary, f"-k {k} --swaps -o {build.__name__}.json")


for _family in (
    (
        families.warmup,
        families.warmup_path,
        "adversarial",
        20,
        "The paper's election for the threshold n/k^2.",
    ),
    (
        families.staircase,
        families.staircase_path,
        "adversarial",
        10,
        "At n/k^2, within k steps of the ceiling k^2*H(k).",
    ),
    (
        families.conveyor,
        families.conveyor_path,
        "lexicographic",
        8,
        "At n/k^2, about k^2*H(k) lexicographic steps.",
    ),
    (
        families.shuttle,
        families.shuttle_path,
        "adversarial",
        12,
        "At n/k^2, about k^2*ln k steps on under 5k candidates.",
    ),
    (families.leapfrog, families.leapfrog_path, "best", 12, "At n/k^2, about k^2/6 steps under every rule."),
    (families.relay, families.relay_path, "best", 20, "At n/k^2, about k^2/2 steps under every rule."),
):
    _add_threshold_family(*_family)


@app.command()
def gadget(
    j: Order,
    k: options.RequiredSeats,
    inner: Annotated[bool, Option("--inner", help="Build F(j,k), the gadget without x and y.")] = False,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """The paper's E(j,k): one swap with a tiny gain.

    \b
    Example:
      pavcheck build gadget -j 3 -k 8 -o gadget.json
    """
    _finish((families.base_gadget if inner else families.gadget)(j, k), output, as_json)


@app.command()
def column(
    t: Annotated[int, Option("-t", metavar="T", help="Number of gadgets in the column.")],
    j: Order,
    k: options.RequiredSeats,
    as_printed: Annotated[bool, Option("--as-printed", help="Alternate x and y, as the paper does.")] = False,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """The paper's E^t(j,k), repaired by default.

    \b
    Example:
      pavcheck build column -t 2 -j 2 -k 3 --as-printed -o column.json
    """
    _finish(families.column(t, j, k, as_printed=as_printed), output, as_json)


@app.command()
def tower(
    k: options.Seats = None,
    levels: Annotated[int | None, Option("--levels", metavar="R", help="Number of levels.")] = None,
    width: Annotated[int | None, Option("--width", metavar="T", help="Swaps in a column; even.")] = None,
    dummies: Annotated[
        int | None, Option("--dummies", metavar="N", help="Dummy seats; by default the fewest that work.")
    ] = None,
    guards: Annotated[
        bool, Option("--guards", help="Add the guard voters. The path is then the lexicographic one.")
    ] = False,
    swaps: WithSwaps = False,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """The paper's final election.

    Give -k for the paper's parameters, or --levels and --width for free ones.

    \b
    Example:
      pavcheck build tower --levels 3 --width 4 --guards -o tower.json
    """
    shape = choose_shape(k, levels, width, dummies)
    path = families.tower_path(k, levels=levels, width=width, lexicographic=guards)
    if swaps:
        _require_room(path, output)
    document = families.tower(k, levels=levels, width=width, dummies=dummies, guards=guards)
    _finish(document, output, as_json, path, swaps)
    if any(shape.failing_levels()):
        note("note: this tower has too few dummies for its width, so some swaps of its path do not improve")


@app.command()
def gain(
    k: options.RequiredSeats,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """One swap that gains exactly 1/lcm(1..k).

    \b
    Example:
      pavcheck build gain -k 100 -o gain.json
    """
    _finish(families.least_gain(k), output, as_json)


@app.command()
def maxcut(
    file: Annotated[str, Argument(metavar="FILE", help="A graph of `u v weight` lines, or a Gset file.")],
    encoding: Annotated[str | None, Option("--encoding", metavar="NAME", help="The file's encoding.")] = None,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """An election whose local optima are a graph's locally maximal cuts.

    A positive weight pays when u and v differ, a negative one when they agree.

    \b
    Example:
      echo "u v 5" > graph.txt
      pavcheck build maxcut graph.txt -o election.json
    """
    source = read_source(file, encoding)
    graph = parse_edges(source)
    print_notes(source)
    _finish(compile_graph(graph.vertices, graph.edges, {}), output, as_json)


def _add_chain_family(
    build: Callable[[int], Document], path_of: Callable[[int], SwapPath], summary: str
) -> None:
    def command(
        levels: Levels,
        start: From = None,
        swaps: WithSwaps = False,
        thiele: OnlyPav = None,
        output: saving.Output = None,
        as_json: options.Json = False,
    ) -> None:
        if swaps:
            _require_room(path_of(levels), output)
        _finish(_started(build(levels), start), output, as_json, path_of(levels), swaps)

    _register(build.__name__, command, summary, "--levels 4 -o election.json")


_add_chain_family(
    families.exponential,
    families.exponential_path,
    "4(3^R - 1) steps under every rule, from a Max-Cut chain.",
)
_add_chain_family(
    families.compact, families.compact_path, "4*3^R - 3 steps under every rule, from Z3's best gadget."
)


@app.command()
def counter(
    levels: Levels,
    base: Base = DEFAULT_BASE,
    start: From = None,
    swaps: WithSwaps = False,
    thiele: Annotated[
        str, Option("--thiele", metavar="T", help="The weights: pav, slav or geometric:R.")
    ] = PAV,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """Over C^R steps under every rule, with the fewest seats.

    \b
    Example:
      pavcheck build counter --levels 4 --base 4 -o election.json
    """
    if swaps:
        _require_room(families.counter_path(levels, base), output)
    document = _started(families.thiele_counter(levels, base, thiele=thiele), start)
    _finish(document, output, as_json, families.counter_path(levels, base), swaps)


@app.command()
def frugal(
    levels: Levels,
    base: Base = DEFAULT_BASE,
    dummies: Annotated[
        int, Option("--dummies", metavar="N", help="Dummy seats; more give finer weights.")
    ] = DEFAULT_DUMMIES,
    swaps: WithSwaps = False,
    thiele: OnlyPav = None,
    output: saving.Output = None,
    as_json: options.Json = False,
) -> None:
    """The counter's path, with few voters and more seats.

    \b
    Example:
      pavcheck build frugal --levels 4 --dummies 20 -o election.json
    """
    if swaps:
        _require_room(families.counter_path(levels, base), output)
    document = families.frugal_counter(levels, base, dummies)
    _finish(document, output, as_json, families.counter_path(levels, base), swaps)
