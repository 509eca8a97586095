"""The swap graph as a `networkx.DiGraph`, straight from its definition."""

from typing import TYPE_CHECKING

from pavcheck.core.election import Election, bits, seats, to_mask
from pavcheck.core.pav import all_committees, score
from pavcheck.core.progress import Progress, silent
from pavcheck.core.thiele import PAV
from pavcheck.core.threshold import ANY_GAIN, Epsilon, epsilon_text, epsilon_value, improves
from pavcheck.graph.size import committee_count, require_storable

if TYPE_CHECKING:
    import networkx


def swap_graph(
    election: Election, *, epsilon: Epsilon = ANY_GAIN, progress: Progress = silent
) -> "networkx.DiGraph":
    """One node for each committee, and one edge for each improving swap.

    A node is a tuple of names in the candidates' order, and has a `score`. An edge has `gain`, `remove`
    and `add`. Nodes come in lexicographic order, and a node's edges in the order of swaps. The graph has
    `k`, `epsilon` and, unless it is PAV, `thiele`.

    >>> graph = swap_graph(Election("abc", [({"a", "b"}, 3), ({"c"}, 2)], k=2))
    >>> graph.edges[("a", "b"), ("a", "c")]
    {'gain': Fraction(1, 2), 'remove': 'b', 'add': 'c'}
    """
    k = seats(election)
    threshold = epsilon_value(epsilon, election.voters, k)
    require_storable(election)
    import networkx

    names, total = election.candidates, committee_count(election)
    graph = networkx.DiGraph(k=election.k, epsilon=epsilon_text(epsilon))
    if election.thiele != PAV:
        graph.graph["thiele"] = election.thiele
    nodes = {}
    for done, committee in enumerate(all_committees(election)):
        progress("committees scored", done, total)
        value = score(election, committee)
        nodes[to_mask(election, committee)] = committee, value
        graph.add_node(committee, score=value)
    everyone = (1 << len(names)) - 1
    for done, (mask, (committee, before)) in enumerate(nodes.items()):
        progress("committees linked", done, total)
        members = list(bits(mask))
        for added in bits(everyone ^ mask):
            for removed in members:
                following, after = nodes[mask ^ 1 << added ^ 1 << removed]
                if improves(gain := after - before, threshold):
                    graph.add_edge(committee, following, gain=gain, remove=names[removed], add=names[added])
    return graph
