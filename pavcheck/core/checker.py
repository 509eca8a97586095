"""Replay a witness, and recompute what it shows, in exact arithmetic. This file is all that a sceptic trusts.

It imports only the standard library, and runs by itself:  python checker.py witness.json [--no-limit]
"""

import json
import operator
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations
from math import ceil, comb, lcm
from typing import Any

FORMATS = ("pavcheck/1", "pavcheck/2")
RULES = ("lexicographic", "best", "least", "best-any", "adversarial", "cyclic", "random")
AXIOMS = {
    "jr": "JR",
    "pjr": "PJR",
    "ejr": "EJR",
    "ejr+": "EJR+",
    "core": "the core",
    "pareto": "Pareto optimality",
}
KEYS = ("format", "candidates", "ballots", "k", "start", "epsilon", "rule", "swaps", "note")
LATER_KEYS = ("thiele", "shows")
STATEMENTS = {
    "local-optimum": ("epsilon", "holds"),
    "sequential": (),
    "comparison": ("score", "other", "other_score"),
    "satisfies": ("axiom", "quota"),
    "fails": ("axiom", "quota", "seats", "candidates"),
}
FAILURES = {
    "ejr": "voters who all approve {wanted} deserve {seats} of the seats, and each approves fewer members",
    "pjr": "voters who all approve {wanted} deserve {seats} of the seats, and together approve fewer members",
    "core": "voters who deserve {seats} of the seats each approve more of {wanted}",
    "pareto": "{wanted} is better for some voter, and worse for none",
}
MAX_WORK = 50_000_000  # operations, for one step or one statement

Pair = tuple[int, int]  # (added, removed) by position, so that pairs sort in the order of swaps
Ballots = list[tuple[Fraction, set[int]]]
Scaled = list[tuple[int, set[int]]]  # ballots with whole numbers of voters
Demand = tuple[int, set[int], set[int]]  # seats deserved, candidates wanted, and for PJR the members approved


class MalformedError(ValueError):
    """The data is not one of our documents at all."""


class TooLargeError(ValueError):
    """One step or one statement would take too long."""


@dataclass(frozen=True)
class Verification:
    """`steps` swaps were right. `local_optimum` is of the last committee; None if invalid or without k.
    `shown` has the statements of `shows` in words, once all are confirmed."""

    valid: bool
    steps: int
    local_optimum: bool | None
    reason: str | None = None
    shown: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid


class Scores:
    """Scores, held as whole multiples of 1/unit. A voter's t-th approved member is worth w(t) to her."""

    def __init__(self, ballots: Ballots, m: int, k: int, thiele: str = "pav") -> None:
        weights = list(map(weight_function(thiele), range(1, k + 1)))
        voter_unit = lcm(*(voters.denominator for voters, _ in ballots))
        seat_unit = lcm(*(w.denominator for w in weights))
        self.unit = voter_unit * seat_unit
        self.ballots = [(int(voters * voter_unit), approves) for voters, approves in ballots]
        self.worth = [0, *(int(w * seat_unit) for w in weights), 0]  # w(0) and w(k + 1) cancel in every gain
        self.total = list(accumulate(self.worth))
        self.supporters: list[set[int]] = [set() for _ in range(m)]
        for index, (_, approves) in enumerate(ballots):
            for candidate in approves:
                self.supporters[candidate].add(index)
        # For the committee `seated`: what an outsider would add to it, and what it would lose with a member.
        # A voter who approves both is not affected by their swap, which `overlap` corrects.
        self.seated: set[int] | None = None
        self.adds, self.loses = [0] * m, [0] * m
        self.overlap: dict[int, list[int]] = defaultdict(lambda: [0] * m)

    def score(self, committee: set[int], ballots: Scaled | None = None) -> int:
        counted = self.ballots if ballots is None else ballots
        return sum([voters * self.total[len(approves & committee)] for voters, approves in counted])

    def affected(self, before: set[int], after: set[int]) -> Scaled:
        return [self.ballots[i] for i in set().union(*(self.supporters[c] for c in before ^ after))]

    def gain(self, before: set[int], after: set[int]) -> Fraction:
        ballots = self.affected(before, after)
        return Fraction(self.score(after, ballots) - self.score(before, ballots), self.unit)

    def tally(self, ballots: Scaled, committee: set[int], sign: int) -> None:
        for voters, approves in ballots:
            inside, outside = approves & committee, tuple(approves - committee)
            last, further = (
                sign * voters * self.worth[len(inside)],
                sign * voters * self.worth[len(inside) + 1],
            )
            spared = last - further
            for added in outside:
                self.adds[added] += further
            for removed in inside:
                self.loses[removed] += last
                overlap = self.overlap[removed]
                for added in outside:
                    overlap[added] += spared

    def improving(self, committee: set[int], epsilon: Fraction) -> dict[Pair, int]:
        """Every swap that gains more than 0, and at least epsilon. Recounts only the affected ballots."""
        ballots = self.ballots if self.seated is None else self.affected(self.seated, committee)
        if self.seated is not None:
            self.tally(ballots, self.seated, -1)
        self.tally(ballots, committee, +1)
        self.seated, least = set(committee), max(1, ceil(epsilon * self.unit))
        found: dict[Pair, int] = {}
        for removed in committee:
            rises, loss = list(map(operator.add, self.adds, self.overlap[removed])), self.loses[removed]
            if max(rises) - loss >= least:  # a member's rise is 0, so only outsiders can pass
                found |= {
                    (added, removed): rise - loss for added, rise in enumerate(rises) if rise - loss >= least
                }
        return found


def allowed_swaps(rule: str, improving: dict[Pair, int], last: Pair | None) -> list[Pair]:
    """The improving swaps that a rule may take. `max` and `min` return the first on a tie."""
    pairs = sorted(improving)
    if rule == "lexicographic":
        return pairs[:1]
    if rule == "cyclic":
        return ([pair for pair in pairs if last is not None and pair > last] or pairs)[:1]
    if rule == "best":
        return [max(pairs, key=improving.__getitem__)]
    if rule == "least":
        return [min(pairs, key=improving.__getitem__)]
    if rule == "best-any":
        largest = max(improving.values())
        return [pair for pair in pairs if improving[pair] == largest]
    return pairs


def check(data: Any, on_step: Callable[[int], None] = lambda step: None, limit: bool = True) -> Verification:
    """Check that each swap is legal, has its stated gain and, if a rule is named, is one that it takes.
    Then check each statement of `shows`."""
    file = Contents(data)
    if file.k is None:
        return Verification(True, 0, None)
    if limit and (work := file.most_work()) > MAX_WORK:
        raise TooLargeError(
            f"one step or statement may take {Decimal(work):.1e} operations, past the limit of {MAX_WORK:,}; "
            "to wait for it, give --no-limit"
        )
    scores = Scores(file.ballots, len(file.names), file.k, file.thiele)
    committee, last = file.start, None

    def failure(step: int, why: str) -> Verification:
        return Verification(False, step - 1, None, f"step {step}: {why}")

    for step, (remove, add, stated) in enumerate(file.swaps, 1):
        if file.position.get(remove) not in committee:
            return failure(step, f"illegal swap: {remove!r} is not in the committee")
        if add not in file.position or file.position[add] in committee:
            return failure(step, f"illegal swap: {add!r} is not a candidate outside the committee")
        pair = file.position[add], file.position[remove]
        following = committee ^ set(pair)
        gain = scores.gain(committee, following)
        if gain != stated:
            return failure(step, f"wrong gain: the swap gains {text(gain)}, not {text(stated)}")
        if file.rule is not None:
            if gain <= 0 or gain < file.epsilon:
                return failure(step, f"not improving: the swap gains only {text(gain)}")
            if file.rule not in ("adversarial", "random"):
                allowed = allowed_swaps(file.rule, scores.improving(committee, file.epsilon), last)
                if pair not in allowed:
                    added, removed = (file.names[c] for c in allowed[0])
                    return failure(step, f"rule {file.rule} would remove {removed!r} and add {added!r}")
        committee, last = following, pair
        on_step(step)
    shown = []
    for number, statement in enumerate(file.shows, 1):
        true, words = judge(file, scores, statement)
        if not true:
            return Verification(False, len(file.swaps), None, f"statement {number}: it is false that {words}")
        shown.append(words)
    return Verification(
        True, len(file.swaps), not scores.improving(committee, file.epsilon), None, tuple(shown)
    )


def judge(file: "Contents", scores: Scores, said: dict[str, Any]) -> tuple[bool, str]:
    """Whether a statement of `shows` is true, and what it says."""
    committee, kind, m = said["committee"], said["kind"], len(file.names)
    subject, rule = f"the committee {file.spelled(committee)}", f"under {file.thiele}"
    if kind == "local-optimum":
        stable = not scores.improving(committee, file.threshold(said["epsilon"]))
        words = f"is{'' if said['holds'] else ' not'} a local optimum {rule} at epsilon = {said['epsilon']}"
        return stable == said["holds"], f"{subject} {words}"
    if kind == "sequential":
        picks: set[int] = set()
        ties = "with no tie"
        for _ in committee:
            gains = {c: scores.gain(picks, picks | {c}) for c in range(m) if c not in picks}
            picks.add(pick := max(gains, key=gains.__getitem__))
            if list(gains.values()).count(gains[pick]) > 1:
                ties = "with ties, which go to the earlier candidate"
        return picks == committee, f"{subject} is the sequential committee {rule}, {ties}"
    if kind == "comparison":
        own, other = said["score"], said["other_score"]
        true = [own, other] == [Fraction(scores.score(c), scores.unit) for c in (committee, said["other"])]
        lead = f"{text(abs(other - own))} {'less' if other < own else 'more'}"
        return true, f"{subject} scores {text(own)} {rule}, and {file.spelled(said['other'])} scores {lead}"
    axiom, quota = said["axiom"], said["quota"]
    name = AXIOMS[axiom] + (" with the Droop quota" if quota == "droop" and axiom != "pareto" else "")
    if kind == "satisfies":
        true = not any(wronged(file, committee, axiom, quota, d) for d in demands(axiom, committee, m))
        return true, f"{subject} satisfies {name}"
    seats, wanted, members = said["seats"], said["candidates"], said.get("members", set())
    fits = seats in levels(axiom, len(committee)) and len(wanted) == (1 if axiom == "ejr+" else seats)
    true = fits and len(members) < seats and wronged(file, committee, axiom, quota, (seats, wanted, members))
    why = FAILURES.get(axiom, FAILURES["ejr"]).format(seats=seats, wanted=file.spelled(wanted))
    return true, f"{subject} fails {name}: {why}"


def complains(approves: set[int], committee: set[int], axiom: str, demand: Demand) -> bool:
    """Whether a voter stands behind a demand."""
    (seats, wanted, members), served = demand, approves & committee
    if axiom in ("core", "pareto"):
        return len(approves & wanted) > len(served)
    return wanted <= approves and (served <= members if axiom == "pjr" else len(served) < seats)


def wronged(file: "Contents", committee: set[int], axiom: str, quota: str, demand: Demand) -> bool:
    """Whether the voters behind a demand show that the axiom fails."""
    (seats, wanted, _), k = demand, len(committee)
    group = sum(voters for voters, approves in file.ballots if complains(approves, committee, axiom, demand))
    if axiom == "pareto":
        return group > 0 and all(len(a & wanted) >= len(a & committee) for _, a in file.ballots)
    enough = group * k >= seats * file.voters if quota == "hare" else group * (k + 1) > seats * file.voters
    return group > 0 and enough and not (axiom == "ejr+" and wanted <= committee)


def levels(axiom: str, k: int) -> range:
    return range(k if axiom == "pareto" else 1, 2 if axiom == "jr" else k + 1)


def demands(axiom: str, committee: set[int], m: int) -> Iterator[Demand]:
    for seats in levels(axiom, len(committee)):
        for wanted in combinations(range(m), 1 if axiom == "ejr+" else seats):
            for members in combinations(committee, seats - 1 if axiom == "pjr" else 0):
                yield seats, set(wanted), set(members)


def weight_function(thiele: Any) -> Callable[[int], Fraction]:
    need(isinstance(thiele, str), "thiele must be text")
    if thiele in ("pav", "slav"):
        return lambda t: Fraction(1, t if thiele == "pav" else 2 * t - 1)
    if thiele in ("cc", "av") or thiele.startswith("geometric:"):
        ratio = exact({"cc": 0, "av": 1}.get(thiele, thiele.removeprefix("geometric:")), "thiele: the ratio")
        need(0 <= ratio <= 1, "thiele: the ratio must be from 0 to 1")
        return lambda t: ratio ** (t - 1)
    weights = [*(exact(entry, "thiele: a weight") for entry in thiele.split(",")), Fraction(0)]
    need(
        weights[0] > 0 and weights == sorted(weights)[::-1],
        "thiele: weights must start above 0 and never rise",
    )
    return lambda t: weights[min(t, len(weights)) - 1]


# The rest reads the file, and refuses what is not in the format or is too large.


class Contents:
    def __init__(self, data: Any) -> None:
        need(
            isinstance(data, dict) and data.get("format") in FORMATS,
            f'"format" must be "{FORMATS[0]}" or "{FORMATS[1]}"',
        )
        self.later = data["format"] != FORMATS[0]
        for key in data:
            need(key in KEYS + LATER_KEYS, f"unknown key {key!r}")
            need(key in KEYS or self.later, f"{key} needs the format {FORMATS[1]}")
        need(isinstance(data.get("note", ""), str), "note must be text")
        self.names: list[str] = listed(data.get("candidates"), "candidates")
        need(self.names and all(isinstance(n, str) and n for n in self.names), "candidates must be names")
        self.position = {name: position for position, name in enumerate(self.names)}
        need(len(self.position) == len(self.names), "a candidate is listed twice")
        ballots = enumerate(listed(data.get("ballots"), "ballots"), 1)
        self.ballots = [self.ballot(entry, f"ballot {number}") for number, entry in ballots]
        swaps = enumerate(listed(data.get("swaps", []), "swaps"), 1)
        self.swaps = [self.swap(entry, f"swap {number}") for number, entry in swaps]
        self.rule: str | None = data.get("rule")
        need(self.rule is None or self.rule in RULES, f"unknown rule {self.rule!r}")
        self.thiele: str = data.get("thiele", "pav")
        self.weight = weight_function(self.thiele)
        start, shows, m = data.get("start"), listed(data.get("shows", []), "shows"), len(self.names)
        self.k: int | None = data.get("k", None if start is None else len(listed(start, "start")))
        if self.k is None:
            need(not self.swaps and start is None, 'swaps need "k" or "start"')
            need(not shows, 'shows needs "k" or "start"')
        else:
            need(type(self.k) is int and 1 <= self.k <= m, f"k must be a whole number from 1 to {m}")
            self.start = self.most_approved() if start is None else self.committee(start, "start")
        self.epsilon = self.threshold(data.get("epsilon", "0+"))
        self.shows = [self.statement(entry, f"statement {number}") for number, entry in enumerate(shows, 1)]

    @cached_property
    def voters(self) -> Fraction:
        return sum((voters for voters, _ in self.ballots), Fraction(0))

    def threshold(self, epsilon: Any, where: str = "epsilon") -> Fraction:
        scale = Fraction(1)
        if isinstance(epsilon, str) and (multiple := re.fullmatch(r"(?:(.+)\*)?n/k(\^2)?", epsilon)):
            need(self.later or epsilon == "n/k^2", f"{where} {epsilon} needs the format {FORMATS[1]}")
            epsilon, scale = (
                multiple[1] or 1,
                Fraction(self.voters, (self.k or 1) ** (2 if multiple[2] else 1)),
            )
        factor = exact(0 if epsilon == "0+" else epsilon, where)
        need(factor >= 0, f"{where} must not be negative")
        return factor * scale

    def statement(self, entry: Any, where: str) -> dict[str, Any]:
        """A copy with sets of positions for lists of names, and numbers for their text."""
        kind = entry.get("kind") if isinstance(entry, dict) else None
        need(kind in tuple(STATEMENTS), f"{where}: kind must be one of {', '.join(STATEMENTS)}")
        said = dict(entry)
        members = ("members",) if (kind, said.get("axiom")) == ("fails", "pjr") else ()
        committee = self.committee(said.pop("committee"), where) if "committee" in said else self.start
        fields(said, ("kind", *STATEMENTS[said["kind"]], *members), where)
        need(said.get("axiom", "jr") in tuple(AXIOMS), f"{where}: axiom must be one of {', '.join(AXIOMS)}")
        need(said.get("quota", "hare") in ("hare", "droop"), f"{where}: quota must be hare or droop")
        need(type(said.get("holds", True)) is bool, f"{where}: holds must be true or false")
        need(type(said.get("seats", 1)) is int, f"{where}: seats must be a whole number")
        self.threshold(said.get("epsilon", 0), f"{where}: epsilon")
        readers: dict[str, Callable[[Any, str], Any]] = {"score": exact, "other_score": exact}
        readers |= {"other": self.committee, "candidates": self.candidates, "members": self.candidates}
        read = {key: readers[key](said[key], f"{where}: {key}") for key in said if key in readers}
        return said | read | {"committee": committee}

    def most_work(self) -> int:
        """About how many operations the hardest step or statement takes."""
        m, k, sizes = len(self.names), len(self.start), [len(approves) for _, approves in self.ballots]
        length = 1 + k * self.weight(2).denominator.bit_length() // 1000  # of the numbers
        pairs = k * m + sum((1 + min(k, size // 2)) * (1 + size - size // 2) for size in sizes)
        work = (pairs + k * length) * length
        for said in self.shows:
            if said["kind"] == "sequential":
                work = max(work, k * (m * k + sum(size * min(k, size) for size in sizes)) * length)
            elif said["kind"] == "satisfies":
                axiom, count = said["axiom"], 0
                for seats in levels(axiom, k):
                    if count <= MAX_WORK:
                        count += comb(m, 1 if axiom == "ejr+" else seats) * comb(
                            k, (seats - 1) * (axiom == "pjr")
                        )
                work = max(work, count * (1 + len(sizes)))
        return work

    def spelled(self, candidates: set[int]) -> str:
        return "{" + ", ".join(self.names[c] for c in sorted(candidates)) + "}"

    def committee(self, names: Any, where: str) -> set[int]:
        members = self.candidates(names, where)
        need(len(members) == len(names) == self.k, f"{where} must name k distinct candidates")
        return members

    def candidates(self, names: Any, where: str) -> set[int]:
        for name in listed(names, where):
            if not (isinstance(name, str) and name in self.position):
                raise MalformedError(f"{where}: unknown candidate {name!r}")
        return {self.position[name] for name in names}

    def ballot(self, entry: Any, where: str) -> tuple[Fraction, set[int]]:
        voters, approves = fields(entry, ("voters", "approves"), where)
        weight = exact(voters, f"{where}: voters")
        need(weight > 0, f"{where}: voters must be positive")
        return weight, self.candidates(approves, where)

    def swap(self, entry: Any, where: str) -> tuple[str, str, Fraction]:
        remove, add, gain = fields(entry, ("remove", "add", "gain"), where)
        need(isinstance(remove, str) and isinstance(add, str), f"{where}: remove and add must be names")
        return remove, add, exact(gain, f"{where}: gain")

    def most_approved(self) -> set[int]:
        approvals = [Fraction(0)] * len(self.names)
        for voters, approves in self.ballots:
            for candidate in approves:
                approvals[candidate] += voters
        return set(sorted(range(len(approvals)), key=lambda c: -approvals[c])[: self.k])


def need(condition: object, message: str) -> None:
    if not condition:
        raise MalformedError(message)


def listed(value: Any, where: str) -> list[Any]:
    need(isinstance(value, list), f"{where}: expected a list")
    return value


def fields(entry: Any, keys: tuple[str, ...], where: str) -> list[Any]:
    need(isinstance(entry, dict) and set(entry) == set(keys), f"{where}: expected the keys {', '.join(keys)}")
    return [entry[key] for key in keys]


def exact(value: Any, where: str) -> Fraction:
    """Through Decimal, which has no limit on digits. The short exponent keeps 1e999999999 out."""
    if type(value) is int:
        return Fraction(value)
    spelled = str(value).strip() if isinstance(value, str | Decimal) else ""
    if re.fullmatch(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,4})?", spelled, re.ASCII):
        return Fraction(Decimal(spelled))
    if ratio := re.fullmatch(r"([+-]?\d+)\s*/\s*(0*[1-9]\d*)", spelled, re.ASCII):
        return Fraction(int(Decimal(ratio[1])), int(Decimal(ratio[2])))
    raise MalformedError(f"{where} must be an exact number, not {value!r}")


def text(number: Fraction) -> str:
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")


def loads(source: str | bytes) -> Any:
    """JSON with exact numbers. A repeated key is refused: readers would disagree on which one counts."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entry: dict[str, Any] = {}
        for key, value in pairs:
            need(key not in entry, f"the key {key!r} appears twice")
            entry[key] = value
        return entry

    return json.loads(
        source, parse_int=lambda digits: int(Decimal(digits)), parse_float=Decimal, object_pairs_hook=unique
    )


def main(arguments: list[str]) -> int:
    try:
        is_file = arguments and arguments[0] not in ("-h", "--help")
        need(is_file and arguments[1:] in ([], ["--no-limit"]), "usage: python checker.py FILE [--no-limit]")
        with open(arguments[0], "rb") as stream:
            result = check(loads(stream.read()), limit=not arguments[1:])
    except (OSError, ValueError, RecursionError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(result)
    return 0 if result.valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
