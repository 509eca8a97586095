"""The testing kit against the release: shrinking a failing path, and checking every small election."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import harness
from benchmarks.harness import Row, duration, fresh_python, times
from benchmarks.release import release_python

SEEDS = range(1, 7 if harness.LONG else 3)

# Hypothesis's default phases. Its database would hand one run's counterexample to the next.
FAILING = """
import time
from hypothesis import given, seed, settings
from pavcheck.testing import improving_paths

@seed({seed})
@settings(database=None, deadline=None)
@given(improving_paths())
def test(path):
    assert len(path.swaps) < {steps}

def timed_test():
    began = time.perf_counter()
    try:
        test()
    finally:
        print("\\nseconds", time.perf_counter() - began)
"""
# `Capture` is what `--pav-report` puts around a test.
SHRINK = """
from pavcheck.testing.capture import Capture
capture = Capture([])
try:
    with capture.watching(test):
        timed_test()
except AssertionError as error:
    ((_, (path,)),) = capture.failures(error)
    from pavcheck.testing import minimise
    print(minimise(lambda election, start, swaps: len(swaps) < {steps}, path).election == path.election)
else:
    raise SystemExit("the property did not fail")
"""
EXHAUST = """
import json, sys, time
from pavcheck import check_axiom, is_local_optimum
from pavcheck.testing import check_exhaustively

def local_first(election, committee):
    return not is_local_optimum(election, committee) or check_axiom(election, committee, "ejr")

def axiom_first(election, committee):
    return check_axiom(election, committee, "ejr") or not is_local_optimum(election, committee)

began = time.perf_counter()
outcome = check_exhaustively(globals()[sys.argv[1]], max_candidates=4, **json.loads(sys.argv[2]))
assert outcome.verdict == "holds"
print((time.perf_counter() - began) / outcome.facts["elections"])
"""


def shrinking(steps: int) -> Row:
    def run(python: str | None) -> tuple[float, int]:
        seconds, minimal = 0.0, 0
        for seed in SEEDS:
            with TemporaryDirectory() as folder:
                script = Path(folder, "failing.py")
                script.write_text((FAILING + SHRINK).format(seed=seed, steps=steps))
                env = {"HYPOTHESIS_STORAGE_DIRECTORY": folder}
                *_, taken, is_minimal = fresh_python(script, env=env, python=python).output.split()
            seconds, minimal = seconds + float(taken) / len(SEEDS), minimal + (is_minimal == "True")
        return seconds, minimal

    (theirs, their_minimal), (ours, minimal) = run(release_python()), run(None)
    return Row(
        f'"No improving path has {steps} swaps" fails, is shrunk and reported; mean of {len(SEEDS)} seeds',
        f"{duration(theirs)}, {their_minimal} minimal",
        f"{duration(ours)}, {minimal} minimal",
        times(theirs / ours),
        "4×, all minimal",
        theirs / ours >= 4 and minimal == len(SEEDS),
    )


def exhausting() -> list[Row]:
    """The release gets fewer voters, since it would take half an hour. Its elections are then cheaper."""

    def each(statement: str, python: str | None = None, **arguments: object) -> float:
        return float(fresh_python("-c", EXHAUST, statement, json.dumps(arguments), python=python).output)

    def row(work: str, theirs: float, ours: float, target: int | None = None) -> Row:
        rates = Row(f"Local optima satisfy EJR, m <= 4, {work}", *(f"{1 / t:,.0f}/s" for t in (theirs, ours)))
        rates = rates._replace(ratio=times(theirs / ours))
        return rates._replace(target=f"{target}×", met=theirs / ours >= target) if target else rates

    few, most = (6, 10) if harness.LONG else (5, 8)
    usual, turned = (each(name, release_python(), max_voters=few) for name in ("local_first", "axiom_first"))
    relabelled = each("local_first", release_python(), max_voters=few + 1, up_to_relabelling=True)
    sizes = f"n <= {most} (release: {few})"
    return [
        row(f"{sizes}, 2 workers", usual, each("local_first", max_voters=most, workers=2), target=20),
        row(
            f"n <= {few + 1} (release: {few}), in one process", usual, each("local_first", max_voters=few + 1)
        ),
        row(f"{sizes}, 2 workers, EJR asked first", turned, each("axiom_first", max_voters=most, workers=2)),
        row(
            f"n <= 10 (release: {few + 1}), in one process, both up to relabelling",
            relabelled,
            each("local_first", max_voters=10, up_to_relabelling=True),
        ),
    ]


def main() -> None:
    harness.print_rows([shrinking(3), *exhausting()])
