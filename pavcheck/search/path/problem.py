"""A question about longest paths, its limits, and the bounds that counting alone gives."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations
from math import comb

from pavcheck.core.election import bits
from pavcheck.core.errors import PavcheckError, require_choice, require_int
from pavcheck.core.exact import lcm_upto
from pavcheck.core.rules import GRAPH_RULES
from pavcheck.core.threshold import N_OVER_K_SQUARED, Epsilon, epsilon_text, epsilon_value, least_improving

# Within the first two limits a whole score is below 2^40, which the compiled loops rely on.
MAX_CANDIDATES = 20
MAX_VOTERS = 1000
MAX_SWAPS = 1_000_000
MAX_CANDIDATES_FOR_ANY_VOTERS = 12

Ballots = dict[int, int]  # the mask of a ballot -> its voters

ORDER_FREE_RULES = ("adversarial", "best-any")
BEST_RULES = ("best", "best-any")


@dataclass(frozen=True)
class Problem:
    """At most `n` voters, or any number if None. With a `length`, we seek the fewest that reach it."""

    m: int
    k: int
    n: int | None
    rule: str
    epsilon: str
    length: int | None = None

    @property
    def relative(self) -> bool:
        """Whether the threshold grows with the number of voters."""
        return self.epsilon == N_OVER_K_SQUARED

    @property
    def harmonic(self) -> list[int]:
        """A voter's score by approved members. All whole scores count in units of 1/lcm(1..k)."""
        return list(accumulate((lcm_upto(self.k) // t for t in range(1, self.k + 1)), initial=0))

    def least_gain(self, voters: int) -> int:
        """The least whole gain that improves, when exactly this many vote, empty ballots included."""
        return least_improving(epsilon_value(self.epsilon, voters, self.k), lcm_upto(self.k))

    def magnified(self, ballots: Ballots) -> Ballots:
        """Enough copies of each voter that a fixed threshold lets every positive gain through."""
        copies = 1 if self.relative else self.least_gain(1)
        return {mask: voters * copies for mask, voters in ballots.items()}


def checked_problem(
    m: int, k: int, n: int | None, rule: str, epsilon: Epsilon, length: int | None = None
) -> Problem:
    """The problem, or a refusal if it is impossible or too large."""
    m = require_int("the number of candidates m", m, 1, MAX_CANDIDATES)
    k = require_int("the committee size k", k, 1, m)
    if (swaps := comb(m, k) * k * (m - k)) > MAX_SWAPS:
        raise PavcheckError(
            f"m = {m} and k = {k} give {swaps:,} swaps for each election tried, and the limit is "
            f"{MAX_SWAPS:,}; lower m, or move k away from m/2"
        )
    if n is not None and (n := require_int("the number of voters n", n, 1)) > MAX_VOTERS:
        raise PavcheckError(f"n must be at most {MAX_VOTERS}, not {n}; leave it out to allow any number")
    if n is None and m > MAX_CANDIDATES_FOR_ANY_VOTERS:
        raise PavcheckError(
            f"with any number of voters m must be at most {MAX_CANDIDATES_FOR_ANY_VOTERS}, not {m}; give -n"
        )
    length = None if length is None else require_int("length", length, 1)
    return Problem(m, k, n, require_choice("rule", rule, GRAPH_RULES), epsilon_text(epsilon), length)


def counting_bound(problem: Problem, voters: int | None) -> int:
    """No path with at most this many voters has more steps."""
    m, k = problem.m, problem.k
    bounds = [comb(m, k) - 1]
    if problem.rule in BEST_RULES:
        # The path has no chord, or the rule would have taken it. So each step brings k − 1 sets of k − 1
        # members that no earlier committee held. The same goes for the m − k candidates left out.
        bounds += [(comb(m, size - 1) - size) // (size - 1) if size > 1 else 1 for size in (k, m - k)]
    # Each step uses up some of the range of scores.
    harmonic = problem.harmonic
    spread = max(harmonic[min(k, size)] - harmonic[max(0, k - m + size)] for size in range(m + 1))
    if problem.relative:
        bounds.append(int(Fraction(spread * k * k, lcm_upto(k))))
    elif voters is not None:
        least = problem.least_gain(voters)
        bounds.append(voters * spread // least if least <= voters * lcm_upto(k) else 0)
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
