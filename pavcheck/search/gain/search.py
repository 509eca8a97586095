"""How small can the gain of a swap be, with k seats and n voters?"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from importlib import import_module

from pavcheck.core.document import Document, replayed
from pavcheck.core.errors import Interrupted, require_choice
from pavcheck.core.exact import exact_text, lcm_upto
from pavcheck.core.progress import Progress, silent
from pavcheck.core.text import counted
from pavcheck.families.weights import swap_election
from pavcheck.parallel.deadline import run_until
from pavcheck.search.gain.problem import Finding, GainProblem, gain_problem

ENGINES = ("auto", "primes", "z3")


@dataclass(frozen=True, repr=False)
class GainResult:
    """A swap that gains `gain`, the sum of w/i over `coefficients` {i: w}, in an election of `voters`.

    If `optimal`, `method` has shown that no allowed positive gain is smaller and, where n was not
    given, that no fewer voters reach it. If not, `method` found the witness and nothing is ruled out.
    """

    gain: Fraction
    voters: int
    optimal: bool
    method: str
    coefficients: dict[int, int]
    witness: Document

    def __repr__(self) -> str:
        status = "optimal by" if self.optimal else "the best found by"
        gain = exact_text(self.gain)
        return f"<GainResult: gain {gain} with {counted(self.voters, 'voter')}, {status} {self.method}>"


def search_gain(
    k: int,
    n: int | None = None,
    *,
    cap: int | None = None,
    signs: bool = False,
    engine: str = "auto",
    time: float = 60,
    progress: Progress = silent,
) -> GainResult:
    """The smallest positive gain with at most n voters; without n, the fewest voters that reach the least.

    A gain is a sum of w_i/i over i <= k, and takes sum |w_i| voters. `cap` bounds each |w_i|, and
    `signs` makes each +1 or -1. After `time` seconds the best witness so far is returned.

    >>> search_gain(7, 3)
    <GainResult: gain 1/105 with 3 voters, optimal by meet in the middle>
    """
    problem = gain_problem(k, n, cap, signs)
    require_choice("engine", engine, ENGINES)
    guess = Finding(problem.first_guess(), False, "greedy choice")

    def watch(last: Finding | None) -> None:
        best = (last or guess).best
        digits = len(str(lcm_upto(problem.k) // best.units)) - 1
        progress(f"best gain at most 1e-{digits}, voters", best.voters, None)

    ending = run_until(time, partial(_findings, problem, engine, guess), watch)
    result = _checked(problem, ending.last or guess)
    if ending.interrupted:
        raise Interrupted(result)
    return result


def _findings(problem: GainProblem, engine: str, guess: Finding) -> Iterator[Finding]:
    module = import_module("pavcheck.search.gain.solver" if engine == "z3" else "pavcheck.search.gain.primes")
    return module.findings(problem, guess.best)


def _checked(problem: GainProblem, finding: Finding) -> GainResult:
    best = problem.summed(finding.best.coefficients)
    witness = replayed(swap_election(best.coefficients, problem.k))
    gain = witness.swaps[0].gain
    stated = Fraction(finding.best.units, lcm_upto(problem.k)), finding.best.voters
    if not problem.allows(best) or (gain, witness.election.voters) != stated:
        raise AssertionError(f"{finding.method} proposed coefficients that do not answer the question")
    return GainResult(gain, best.voters, finding.optimal, finding.method, best.coefficients, witness)
