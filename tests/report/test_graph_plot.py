from itertools import combinations
from xml.etree import ElementTree

import pytest

from pavcheck import Election, analyse_graph
from pavcheck.report.election.graph_plot import plot_graph


def texts(election, tmp_path, **options):
    plot_graph(election, analyse_graph(election, **options), "adversarial", tmp_path / "graph.svg")
    return [text.text for text in ElementTree.parse(tmp_path / "graph.svg").findall(".//{*}text")]


def test_a_small_graph_shows_every_committee_and_names_stay_text(tmp_path):
    names = ["$\\frac$", "<b>&", "c\x1b", "d"]
    shown = texts(Election(names, [(names[:2], 3), (names[2:3], 2)], k=2), tmp_path)
    assert {" ".join(pair) for pair in combinations("1234", 2)} <= set(shown)
    assert any("$\\frac$" in text and "<b>&" in text and "c\\x1b" in text for text in shown)
    assert any("the marked path has 3 steps" in text for text in shown)


@pytest.mark.parametrize(
    ("ballots", "axis"),
    [([], "all scores are equal"), ([({"a"}, 10**400)], "from the least (0) to the best (1)")],
)
def test_scores_that_floats_cannot_show(tmp_path, ballots, axis):
    assert any(axis in text for text in texts(Election("abc", ballots, k=1), tmp_path))


def test_a_large_graph_shows_distributions_and_basins(tmp_path):
    election = Election("abcdefghij", [({name}, n) for n, name in enumerate("abcdefghij", 1)], k=5)
    analysis = analyse_graph(election, epsilon=2)
    shown = texts(election, tmp_path, epsilon=2)
    assert {f"{rule}: at most {steps} steps" for rule, steps in analysis.longest.items()} <= set(shown)
    assert f"Basins of all {analysis.local_optima} local optima" in shown
