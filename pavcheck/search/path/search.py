"""How long can a pivoting rule run? The search for the worst election."""

from dataclasses import replace
from functools import partial
from time import monotonic

from pavcheck.core.errors import Interrupted, PavcheckError, require_choice, require_int
from pavcheck.core.files import PathLike, require_writable, write_text
from pavcheck.core.progress import Progress, silent
from pavcheck.core.thiele import PAV, ThieleRule
from pavcheck.core.threshold import ANY_GAIN, Epsilon
from pavcheck.parallel.deadline import require_seconds, run_until
from pavcheck.search.path.designs import obstacle
from pavcheck.search.path.plan import improving_results
from pavcheck.search.path.problem import ANY_START, Problem, checked_problem
from pavcheck.search.path.record import PathResult, Record
from pavcheck.search.path.smtlib import Query, require_small

ENGINES = ("auto", "z3", "enumerate", "anneal")


def search_path(
    m: int,
    k: int,
    n: int | None = None,
    *,
    rule: str = "adversarial",
    epsilon: Epsilon = ANY_GAIN,
    engine: str = "auto",
    time: float = 60,
    length: int | None = None,
    seed: int = 0,
    smtlib: PathLike | None = None,
    progress: Progress = silent,
    thiele: ThieleRule = PAV,
    start: str = ANY_START,
) -> PathResult:
    """The rule's longest path over all elections of m candidates and at most n voters.

    It begins anywhere, or where `start` says: at the `most-approved` or the `sequential` committee.
    With no `n`, over any number of voters. With a `length`, the fewest voters that reach so many steps.
    After `time` seconds the best so far is returned, and is not `optimal`. `smtlib` names a file for the
    query "can the result be beaten?", whose answer is `unsat` if it cannot.

    >>> result = search_path(4, 2, 3, engine="z3")
    >>> result.length, result.optimal
    (4, True)
    """
    problem = checked_problem(m, k, n, rule, epsilon, length, thiele, start)
    seconds, seed = require_seconds(time), require_int("seed", seed, 0)
    require_engine(problem, engine)
    if smtlib is not None:
        require_small(problem)
        require_writable(smtlib)
    record = Record(problem)
    if record.upper_bound < (problem.length or 0):
        raise PavcheckError(
            f"length {problem.length} is impossible: counting shows that no path of the rule {rule} "
            f"has more than {record.upper_bound} steps with these parameters"
        )
    result, interrupted, began = record.result(), False, monotonic()

    def watch(last: PathResult | None) -> None:
        progress(f"{_standing(problem, last or result)}; seconds", int(monotonic() - began), round(seconds))

    if not record.settled:
        search = partial(improving_results, problem, engine, seconds, seed)
        ending = run_until(seconds, search, watch, partial(_merit, problem))
        result, interrupted = ending.last or result, ending.interrupted
        result = replace(result, deaths=ending.deaths, died=ending.died and not result.optimal)
    if smtlib is not None:
        write_text(smtlib, _can_it_be_beaten(problem, result).text())
    if interrupted:
        raise Interrupted(result)
    return result


def require_engine(problem: Problem, engine: str) -> None:
    """Refuse an engine that cannot take on the problem."""
    if require_choice("engine", engine, ENGINES) == "z3":
        require_small(problem)
    if engine == "enumerate" and problem.n is None and problem.length is None and (why := obstacle(problem)):
        raise PavcheckError(f"enumerate cannot cover every number of voters with {why}: give -n, or use z3")


def _merit(problem: Problem, result: PathResult) -> tuple[int, ...]:
    if problem.length is not None and result.length >= problem.length:
        return result.optimal, problem.length, -result.voters, result.voters_lower_bound or 0
    return result.optimal, result.length, -result.upper_bound, result.voters_lower_bound or 0


def _standing(problem: Problem, result: PathResult) -> str:
    if problem.length is not None and result.length >= problem.length:
        return f"{result.voters_lower_bound} to {result.voters} voters"
    return f"{result.length} to {result.upper_bound} steps"


def _can_it_be_beaten(problem: Problem, result: PathResult) -> Query:
    if problem.length is None:
        return Query(problem, problem.n, result.length + 1)
    return Query(problem, result.voters - 1 if result.length >= problem.length else problem.n, problem.length)
