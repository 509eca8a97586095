"""Run a search in this process, which spares each cell the start of a worker."""

from pavcheck.search.path.plan import improving_results
from pavcheck.search.path.problem import checked_problem
from pavcheck.search.path.record import Record


def searched(engine, m, k, n, rule="adversarial", epsilon="0+", length=None, **more):
    problem = checked_problem(m, k, n, rule, epsilon, length, **more)
    record = Record(problem)
    return record.result() if record.settled else list(improving_results(problem, engine, 600, 0))[-1]
