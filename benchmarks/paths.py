"""Longest paths: what `auto` proves, Z3 against a plain encoding, and what annealing reaches."""

import json
import time
from itertools import pairwise

import z3

from benchmarks.harness import Row, duration, fresh_pavcheck, print_rows, speedup, timed
from pavcheck.search.path.plan import improving_results
from pavcheck.search.path.problem import Problem

RULES = ("adversarial", "lexicographic", "best")
PLAIN_SECONDS = 30


def plain_z3(m: int, k: int, n: int, seconds: float) -> int | None:
    """The adversarial worst case from Boolean ballots and committees with integer scores, if in time."""
    end, harmonic = time.monotonic() + seconds, Problem(m, k, n, "adversarial", "0+").utility
    ballots = [z3.BoolVector(f"ballot{v}", m) for v in range(n)]

    def count(terms):
        return z3.Sum([z3.If(term, 1, 0) for term in terms])

    def score(committee):
        counts = [count(map(z3.And, ballot, committee)) for ballot in ballots]
        return z3.Sum([z3.If(c == t, harmonic[t], 0) for c in counts for t in range(1, k + 1)])

    steps = 1
    while True:
        solver = z3.Solver()
        solver.set("timeout", max(1, int(1000 * (end - time.monotonic()))))
        path = [z3.BoolVector(f"committee{t}", m) for t in range(steps + 1)]
        solver.add([count(committee) == k for committee in path])
        for old, new in pairwise(path):
            solver.add(count(map(z3.And, old, new)) == k - 1, score(new) > score(old))
        if (answer := solver.check()) != z3.sat:
            return steps - 1 if answer == z3.unsat else None
        steps += 1


def in_process(engine: str, m: int, k: int, n: int, rule: str = "adversarial"):
    return timed(lambda: list(improving_results(Problem(m, k, n, rule, "0+"), engine, 60, 0))[-1])


def command(m: int, k: int, n: int, *flags: object) -> tuple[float, dict]:
    process = fresh_pavcheck("search", "path", "-m", m, "-k", k, "-n", n, *flags, "--json")
    return process.seconds, json.loads(process.output)


def proof(work: str, seconds: float, proved: bool) -> Row:
    outcome = f"proved in {duration(seconds)}" if proved else "not proved"
    return Row(work, ours=outcome, target="60 s", met=proved and seconds <= 60)


def auto_rows():
    in_process("auto", 6, 3, 3)  # compiles
    sizes = [(m, k, n) for m in range(2, 8) for k in range(1, m) for n in range(1, 6 if m < 7 else 5)]
    runs = {(*size, rule): in_process("auto", *size, rule) for size in sizes for rule in RULES}
    *size, rule = max(runs, key=lambda cell: runs[cell].seconds)
    seconds, result = command(*size, "--rule", rule)
    proved = result["optimal"] and all(run.result.optimal for run in runs.values())
    yield proof(f"`auto`, the slowest of {len(runs)} cells, as a command", seconds, proved)


def z3_rows():
    ours = in_process("z3", 5, 3, 4)
    plain = timed(lambda: plain_z3(5, 3, 4, max(PLAIN_SECONDS, 12 * ours.seconds)))
    if not ours.result.optimal or plain.result not in (None, ours.result.length):
        raise AssertionError(f"the plain encoding answers {plain.result}, but we answer {ours.result}")
    row = speedup("`z3` against the plain encoding, (5,3,4)", plain.seconds, ours.seconds, 10)
    if plain.result is None:
        row = row._replace(baseline=f"unsettled after {row.baseline}", ratio=f"over {row.ratio}")
    yield row
    seconds, result = command(6, 3, 4, "--engine", "z3")
    yield proof(f"`z3`, (6,3,4): {result['length']} steps", seconds, result["optimal"])


def annealing_rows():
    for rule, target in zip(RULES, (35, 20, 6), strict=True):
        length = command(8, 4, 8, "--rule", rule, "--time", 15)[1]["length"]
        work = f"`auto` for 15 s, (8,4,8), {rule}"
        yield Row(work, ours=f"{length} steps", target=f"{target} steps", met=length >= target)


def main() -> None:
    print_rows([*auto_rows(), *z3_rows(), *annealing_rows()])
