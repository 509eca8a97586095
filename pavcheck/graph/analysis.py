"""Worst cases, optima and basins, from the whole swap graph."""

from collections.abc import Iterable
from contextlib import closing
from functools import partial

from pavcheck.core.election import Committee, Election, committee_mask, require_election, to_names
from pavcheck.core.errors import Interrupted, require_int
from pavcheck.core.pav import score
from pavcheck.core.progress import Progress, silent
from pavcheck.core.rules import GRAPH_RULES
from pavcheck.core.threshold import ANY_GAIN, Epsilon, epsilon_text
from pavcheck.graph.results import GraphAnalysis, Optimum, PathLengths
from pavcheck.graph.routes import Proposal
from pavcheck.graph.size import choose_engine, committee_count
from pavcheck.graph.survey import Survey, SwapGraph

LISTED_OPTIMA = 64  # the array engine follows so many basins in one pass


def analyse_graph(
    election: Election,
    *,
    epsilon: Epsilon = ANY_GAIN,
    engine: str = "auto",
    start: Iterable[str] | None = None,
    optima: int = LISTED_OPTIMA,
    progress: Progress = silent,
) -> GraphAnalysis:
    """Follow every rule from every committee, exactly.

    `engine` is `networkx`, `array`, or `auto` to choose by size; the answers are the same. `start` is by
    default the most approved committee. All local optima are counted, and at most `optima` are listed.
    On Ctrl-C, `Interrupted.partial` has the rules that were finished.

    >>> analysis = analyse_graph(Election("abcd", [({"a", "b"}, 3), ({"c"}, 2)], k=2))
    >>> analysis.longest["adversarial"], analysis.longest["best"], analysis.optima[0]
    (3, 1, <Optimum: ['a', 'c'], score 5, global>)
    """
    threshold, most_listed = epsilon_text(epsilon), require_int("optima", optima, 2)
    require_election(election)
    engine = choose_engine(election, engine)
    given = to_names(election, committee_mask(election, start))
    with closing(_build(engine, election, threshold, progress)) as graph:
        return _analyse(graph, election, threshold, engine, given, most_listed)


def _analyse(
    graph: SwapGraph, election: Election, threshold: str, engine: str, given: Committee, most_listed: int
) -> GraphAnalysis:
    census = graph.census(given, most_listed)
    scores = [score(election, committee) for committee in census.listed]
    surveys: dict[str, Survey] = {}

    def lengths(rule: str, survey: Survey) -> PathLengths:
        proposal = partial(Proposal, election, rule, threshold)
        return PathLengths(survey.distribution, proposal(survey.worst), proposal(survey.given))

    def optimum(index: int) -> Optimum:
        basins = {rule: survey.basins[index] for rule, survey in surveys.items()}
        reached_by = tuple(rule for rule, survey in surveys.items() if survey.reached[index])
        return Optimum(census.listed[index], scores[index], scores[index] == scores[0], basins, reached_by)

    def result() -> GraphAnalysis:
        return GraphAnalysis(
            committees=committee_count(election),
            edges=census.edges,
            local_optima=census.local_optima,
            global_optima=census.global_optima,
            optima=tuple(map(optimum, range(len(scores)))),
            rules={rule: lengths(rule, survey) for rule, survey in surveys.items()},
            shortest=lengths("adversarial", census.shortest),
            start=given,
            epsilon=threshold,
            engine=engine,
            thiele=election.thiele,
        )

    try:
        for rule in GRAPH_RULES:
            surveys[rule] = graph.survey(rule, given, census.listed)
    except KeyboardInterrupt:
        raise Interrupted(result()) from None
    return result()


def _build(engine: str, election: Election, epsilon: str, progress: Progress) -> SwapGraph:
    if engine == "networkx":
        from pavcheck.graph.reference import ReferenceGraph

        return ReferenceGraph(election, epsilon, progress)
    from pavcheck.graph.arrays import ArrayGraph

    return ArrayGraph(election, epsilon, progress)
