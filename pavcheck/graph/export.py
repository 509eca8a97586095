"""The swap graph as GraphML or DOT. Scores and gains are exact text."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pavcheck.core.election import Committee
from pavcheck.core.errors import PavcheckError
from pavcheck.core.exact import exact_text
from pavcheck.core.files import PathLike, atomic_open
from pavcheck.core.progress import Progress, silent
from pavcheck.core.text import printable

if TYPE_CHECKING:
    import networkx

_SUFFIXES = (".graphml", ".dot", ".gv")
_GRAPHML_KEYS = (
    ("graph", "int", ("k",)),
    ("graph", "string", ("epsilon", "thiele")),
    ("node", "string", ("label", "committee", "score")),
    ("node", "boolean", ("local_optimum", "global_optimum")),
    ("edge", "string", ("gain", "remove", "add")),
    ("edge", "boolean", ("worst_path",)),
)
_PATH_STYLE = 'color="#D55E00", fontcolor="#D55E00", penwidth=3'

_Data = dict[str, Any]


def require_export_path(path: PathLike) -> None:
    if Path(path).suffix.lower() not in _SUFFIXES:
        raise PavcheckError(f"{path}: an exported graph's name must end in .graphml, .dot or .gv")


def export_graph(
    graph: "networkx.DiGraph", marked: Sequence[Committee], path: PathLike, progress: Progress = silent
) -> None:
    """Write what `swap_graph` made, with the edges along `marked` flagged as `worst_path`.

    The file is streamed: NetworkX's own writer would take several times the graph's memory.
    """
    require_export_path(path)
    lines = _graphml_lines if Path(path).suffix.lower() == ".graphml" else _dot_lines
    with atomic_open(path) as stream:
        stream.writelines(
            f"{line}\n" for line in lines(graph.graph, _nodes(graph), _edges(graph, marked, progress))
        )


def _nodes(graph: "networkx.DiGraph") -> Iterator[tuple[int, _Data]]:
    best = max(score for _, score in graph.nodes(data="score"))
    for number, (committee, score) in enumerate(graph.nodes(data="score")):
        data = {
            "label": printable(", ".join(committee)),
            "committee": json.dumps(committee),
            "score": exact_text(score),
            "local_optimum": not graph.out_degree(committee),
            "global_optimum": score == best,
        }
        yield number, data


def _edges(
    graph: "networkx.DiGraph", marked: Sequence[Committee], progress: Progress
) -> Iterator[tuple[int, int, _Data]]:
    numbers, on_path = {committee: number for number, committee in enumerate(graph)}, set(pairwise(marked))
    for tail, head, edge in graph.edges(data=True):
        progress("committees written", numbers[tail], len(numbers))
        data = {
            "gain": exact_text(edge["gain"]),
            "remove": printable(edge["remove"]),
            "add": printable(edge["add"]),
            "worst_path": (tail, head) in on_path,
        }
        yield numbers[tail], numbers[head], data


def _graphml_lines(
    whole: _Data, nodes: Iterator[tuple[int, _Data]], edges: Iterator[tuple[int, int, _Data]]
) -> Iterator[str]:
    def elements(data: _Data) -> str:
        return "".join(
            f'<data key="{key}">{escape(_text(value), quote=False)}</data>' for key, value in data.items()
        )

    yield '<?xml version="1.0" encoding="utf-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for owner, kind, keys in _GRAPHML_KEYS:
        for key in keys:
            yield f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>'
    yield f'  <graph edgedefault="directed">{elements(whole)}'
    for node, data in nodes:
        yield f'    <node id="n{node}">{elements(data)}</node>'
    for tail, head, data in edges:
        yield f'    <edge source="n{tail}" target="n{head}">{elements(data)}</edge>'
    yield "  </graph>\n</graphml>"


def _dot_lines(
    whole: _Data, nodes: Iterator[tuple[int, _Data]], edges: Iterator[tuple[int, int, _Data]]
) -> Iterator[str]:
    yield "digraph swaps {"
    yield f"  graph [rankdir=BT, {_attributes(whole)}];"
    yield "  node [shape=box, style=rounded];"
    yield "  edge [color=gray60];"
    for node, data in nodes:
        shown = {**data, "label": f"{data['label']}\n{data['score']}"}
        yield f"  n{node} [{_attributes(shown)}{', peripheries=2' * data['local_optimum']}];"
    for tail, head, data in edges:
        style = f', label="+{data["gain"]}", {_PATH_STYLE}' if data["worst_path"] else ""
        yield f"  n{tail} -> n{head} [{_attributes(data)}{style}];"
    yield "}"


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _attributes(data: _Data) -> str:
    return ", ".join(f"{key}={_quoted(value)}" for key, value in data.items())


def _quoted(value: object) -> str:
    """Graphviz reads backslashes and HTML entities inside quotes, so both are escaped."""
    text = _text(value)
    for special, escaped in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n")):
        text = text.replace(special, escaped)
    return f'"{text}"'
