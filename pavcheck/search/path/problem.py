"""A question about longest paths, its limits, and the bounds that counting alone gives."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations
from math import comb

from pavcheck.core.election import bits
from pavcheck.core.errors import PavcheckError, require_choice, require_int
from pavcheck.core.rules import GRAPH_RULES
from pavcheck.core.thiele import PAV, ThieleRule, scaled_weights, thiele_text
from pavcheck.core.threshold import Epsilon, epsilon_share, epsilon_text, epsilon_value, least_improving
from pavcheck.families.ceilings import best_response_ceiling, hidden_gain

MAX_CANDIDATES = 20
MAX_VOTERS = 1000
MAX_SWAPS = 1_000_000
MAX_CANDIDATES_FOR_ANY_VOTERS = 12

Ballots = dict[int, int]  # the mask of a ballot -> its voters

ORDER_FREE_RULES = ("adversarial", "best-any")
BEST_RULES = ("best", "best-any")
STARTS = ANY_START, MOST_APPROVED, SEQUENTIAL = "any", "most-approved", "sequential"


@dataclass(frozen=True)
class Problem:
    """At most `n` voters, or any number if None. With a `length`, we seek the fewest that reach it."""

    m: int
    k: int
    n: int | None
    rule: str
    epsilon: str
    length: int | None = None
    thiele: str = PAV
    start: str = ANY_START

    @property
    def share(self) -> Fraction:
        """What each voter adds to the threshold."""
        return epsilon_share(self.epsilon, self.k) or Fraction(0)

    @property
    def relative(self) -> bool:
        """Whether the threshold grows with the number of voters."""
        return self.share > 0

    @property
    def order_matters(self) -> bool:
        """Whether relabelling the candidates can change the longest path, through a tie."""
        return self.rule not in ORDER_FREE_RULES or self.start != ANY_START

    @property
    def unit(self) -> int:
        """All whole scores and weights count in multiples of 1/unit."""
        return scaled_weights(self.thiele, self.k)[0]

    @property
    def weights(self) -> tuple[int, ...]:
        """w(0) = 0, and w(1) to w(k)."""
        return scaled_weights(self.thiele, self.k)[1]

    @property
    def utility(self) -> list[int]:
        """A voter's score, by the number of members that she approves."""
        return list(accumulate(self.weights))

    def least_gain(self, voters: int) -> int:
        """The least whole gain that improves, when exactly this many vote, empty ballots included."""
        return least_improving(epsilon_value(self.epsilon, voters, self.k), self.unit)

    def magnified(self, ballots: Ballots) -> Ballots:
        """Enough copies of each voter that a fixed threshold lets every positive gain through."""
        copies = 1 if self.relative else self.least_gain(1)
        return {mask: voters * copies for mask, voters in ballots.items()}


@dataclass(frozen=True)
class Spread:
    """Where the shards of an enumeration run, and where the finished ones are stored."""

    workers: int | None = 1
    scheduler: str | None = None
    folder: str | None = None

    @property
    def asked_for(self) -> bool:
        return self.scheduler is not None or self.folder is not None


ONE_PROCESS = Spread()


def checked_problem(
    m: int,
    k: int,
    n: int | None,
    rule: str,
    epsilon: Epsilon,
    length: int | None = None,
    thiele: ThieleRule = PAV,
    start: str = ANY_START,
) -> Problem:
    """The problem, or a refusal if it is impossible or too large."""
    m = require_int("the number of candidates m", m, 1, MAX_CANDIDATES)
    k = require_int("the committee size k", k, 1, m)
    if (swaps := comb(m, k) * k * (m - k)) > MAX_SWAPS:
        most = next(j for j in range(m) if comb(m, j + 1) * (j + 1) * (m - j - 1) > MAX_SWAPS)
        raise PavcheckError(
            f"m = {m} and k = {k} give {swaps:,} swaps for each election tried, and the limit is "
            f"{MAX_SWAPS:,}; lower m, or take k up to {most} or from {m - most}"
        )
    if n is not None and (n := require_int("the number of voters n", n, 1)) > MAX_VOTERS:
        unbounded = ", or leave it out to allow any number" if m <= MAX_CANDIDATES_FOR_ANY_VOTERS else ""
        raise PavcheckError(f"n must be at most {MAX_VOTERS}, not {n}; lower it{unbounded}")
    if n is None and m > MAX_CANDIDATES_FOR_ANY_VOTERS:
        raise PavcheckError(
            f"with any number of voters m must be at most {MAX_CANDIDATES_FOR_ANY_VOTERS}, not {m}; give -n"
        )
    length = None if length is None else require_int("length", length, 1)
    rule, start = require_choice("rule", rule, GRAPH_RULES), require_choice("start", start, STARTS)
    return Problem(m, k, n, rule, epsilon_text(epsilon), length, thiele_text(thiele), start)


def counting_bound(problem: Problem, voters: int | None) -> int:
    """No path with at most this many voters has more steps."""
    m, k, weights = problem.m, problem.k, problem.weights
    if problem.start != ANY_START and weights[1] == weights[k]:
        return 0  # the score counts approvals, so either start is the best committee
    # The last sequential pick was as good as any other, so the path never comes to those m − k committees.
    bounds = [comb(m, k) - 1 - (m - k) * (problem.start == SEQUENTIAL)]
    if problem.rule in BEST_RULES:
        # The path has no chord, or the rule would have taken it. So each step brings k − 1 sets of k − 1
        # members that no earlier committee held. The same goes for the m − k candidates left out.
        bounds += [(comb(m, size - 1) - size) // (size - 1) if size > 1 else 1 for size in (k, m - k)]
    if problem.relative or voters is not None:
        # Each step uses up some of the range of scores. Both are counted for one voter.
        least = problem.share * problem.unit or Fraction(problem.least_gain(1), voters or 1)
        utility = problem.utility
        spread = max(utility[min(k, size)] - utility[max(0, k - m + size)] for size in range(m + 1))
        bounds.append(spread // least if least <= weights[1] else 0)
        share = Fraction(max(least, Fraction(1, voters) if voters else 0), problem.unit)
        # The test spares a long computation where the threshold is too fine for the ceiling to be of use.
        if problem.rule in BEST_RULES and hidden_gain(k, problem.thiele) < share * min(bounds):
            bounds.append(best_response_ceiling(k, share, problem.thiele))
    return min(bounds)


@cache
def committees(m: int, k: int) -> list[int]:
    """All committees as masks. Elsewhere a committee is its index in this list."""
    return [sum(1 << c for c in members) for members in combinations(range(m), k)]


def swaps_from(committee: int, m: int) -> list[tuple[int, int]]:
    """The (added, removed) pairs of a committee's mask, in the order of swaps."""
    members = list(bits(committee))
    return [(added, removed) for added in range(m) if not committee >> added & 1 for removed in members]


@cache
def neighbours(m: int, k: int) -> list[list[int]]:
    """For each committee, those one swap away, in the order of swaps."""
    index = {mask: position for position, mask in enumerate(committees(m, k))}
    return [[index[mask ^ 1 << a ^ 1 << r] for a, r in swaps_from(mask, m)] for mask in index]


def relabelled(ballots: Ballots, ranks: list[int]) -> Ballots:
    """The same election with its candidates listed by rising rank, and the later first on a tie."""
    order = sorted(range(len(ranks)), key=lambda c: (ranks[c], -c))
    return {
        sum((mask >> c & 1) << place for place, c in enumerate(order)): voters
        for mask, voters in ballots.items()
    }
