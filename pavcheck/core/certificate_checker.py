"""Check a certificate: that a statement holds in every election with k seats, or fails in a given one.

It imports only the standard library, and runs by itself:  python certificate_checker.py FILE

The statement is denied first, so that each "some swap" or "some set" has a name. Only then are the unnamed
candidates deleted: no term sees them, and a local optimum or a sequential committee stays one without them.
A case is a way to place the named sets, which cuts the candidates into regions. Terms see only how many
of each region a voter approves, so a counterexample gives a number of voters x >= 0 for each such ballot,
with row·x <= 0 or < 0 for every row. There is no such x if some multipliers >= 0, not all 0 on the strict
rows, combine the rows to something >= 0 on every ballot.
"""

import json
import operator
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, compress, count, islice, product
from math import ceil, floor, lcm, prod
from typing import Any

FORMAT = "pavcheck-certificate/1"
MAX_WORK = 300_000_000  # coefficients, over all cases
MAX_PLACEMENTS = 40_000  # of sets and numbers, those that a condition rules out too
AXIOMS = ("jr", "pjr", "ejr", "ejr+", "core", "pareto")
COMPARE = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}
DENIED = {"<": [">="], "<=": [">"], "=": ["<", ">"], ">=": ["<"], ">": ["<="]}

# A number is `fixed` by the case, or belongs to one `voter`, or is a `total` over voters; comparing them
# gives a `condition`, a `predicate` or a `claim`. Totals are never multiplied, so claims are linear.
SUMS = "fixed fixed fixed, voter voter voter, total total total"
COMPARISONS = "fixed fixed condition, voter voter predicate, total total claim"
LOGIC = "condition condition condition, predicate predicate predicate, claim claim claim"
OPERATIONS = {  # the words; then the sorts of the arguments and of the result, for each use
    **{name: (f"({{}} {name} {{}})", "set set set") for name in ("union", "intersect", "without")},
    **{name: (f"({{}} {name} {{}})", SUMS) for name in "+-"},
    **{name: (f"({{}} {name} {{}})", COMPARISONS) for name in COMPARE},
    **{name: (f"({{}} {name} {{}})", LOGIC) for name in ("and", "or")},
    "*": ("({} * {})", "fixed fixed fixed, voter voter voter, fixed total total, total fixed total"),
    "not": ("(not {})", "condition condition, predicate predicate, claim claim"),
    "picks": ("(the first {1} picks of {0})", "sequential fixed set"),
    "size": ("|{}|", "set fixed"),
    "approved": ("(her number of approved candidates in {})", "set voter"),
    "utility": ("(her score for {})", "set voter"),
    "approves": ("(she approves all of {})", "set predicate"),
    "in": ("(she is in {})", "group predicate"),
    "score": ("the score of {}", "set total"),
    "voters": ("(the number of voters for whom {})", "predicate total"),
    "total": ("(the total of {} over the voters for whom {})", "voter predicate total"),
    "local-optimum": ("({} is a local optimum at epsilon = {})", "committee epsilon claim"),
    "satisfies": ("({} satisfies {}, with the quota {})", "committee axiom quota claim"),
}
ALSO = {"sequential": "committee set", "committee": "set", "zero": "fixed voter total", "fixed": "voter"}
ALSO |= {"condition": "predicate claim"}
DECLARATIONS = {
    "committee": ("every committee {}", ()),
    "sequential": ("the sequential committee {}", ()),
    "set": ("every set {} of {} to {} candidates", ("fixed", "fixed")),
    "number": ("every whole number {} from {} to {}", ("fixed", "fixed")),
    "group": ("every group {} of voters for whom {}", ("predicate",)),
}

Term = Any  # a number, or a tuple of an operation and its arguments
Way = tuple[Term, ...]  # declarations and demands which, if all met, refute the statement
Regions = tuple[tuple[tuple[str, ...], int], ...]  # the sets that each lies in, and its size
Column = tuple[Sequence[int], int]  # a numerator for each ballot, and their one denominator


class MalformedError(ValueError):
    """The data is not a certificate at all."""


class TooLargeError(ValueError):
    """The statement has too many cases or ballots."""


@dataclass(frozen=True)
class CertificateVerification:
    """`words` is the statement. If `valid`, it is `proved` in so many `cases`, or `refuted`."""

    valid: bool
    verdict: str | None
    words: str
    cases: int = 0
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def check(
    data: Any, on_step: Callable[[int, int], None] = lambda done, total: None
) -> CertificateVerification:
    """Check a proof or a refutation. `on_step` hears how many ballots are checked, and of how many."""
    need(isinstance(data, dict) and data.get("format") == FORMAT, f'"format" must be "{FORMAT}"')
    election = "counterexample" if "counterexample" in data else "example"
    _, said, entries = fields(data, "format", "statement", "cases", optional=election)
    statement = Statement(said)

    def failure(reason: str) -> CertificateVerification:
        return CertificateVerification(False, None, statement.words, 0, reason)

    if election == "counterexample":
        need(entries == [], "a refutation has no cases")
        if not statement.occurs(statement.denial, data[election]):
            return failure("the election is no counterexample")
        return CertificateVerification(True, "refuted", statement.words)
    cases, given = statement.cases(statement.denial), {}
    for entry in listed(entries):
        label, multipliers = fields(entry, "case", "multipliers", optional="checksum")
        need(isinstance(label, str), "a case is named by text")
        if label in given:
            return failure(f"the case {label!r} appears twice")
        given[label] = list(map(exact, listed(multipliers)))
    labels = {case.label for case in cases}
    for label in sorted(labels ^ set(given)):
        return failure(f"the case {label!r} is {'missing' if label in labels else 'not of this statement'}")
    done, total = 0, sum(case.types for case in cases)
    for case in cases:
        rows, multipliers = case.rows(), given[case.label]
        if len(multipliers) != len(rows) or min(multipliers) < 0:
            return failure(f"the case {case.label!r} needs {len(rows)} multipliers, none below 0")
        if not any(y and strict for y, (_, strict) in zip(multipliers, rows, strict=True)):
            return failure(f"the case {case.label!r} uses no strict row")
        for ballots in case.blocks():
            combined = ballots.value(0)
            for y, (row, _) in compress(zip(multipliers, rows, strict=True), multipliers):
                combined = pairwise(operator.add, combined, ballots.value(row), y)
            if min(combined[0]) < 0:
                return failure(f"in the case {case.label!r}, the multipliers fail on a ballot")
            on_step(done := done + len(ballots.ballots), total)
    if "example" not in data or not statement.occurs(statement.assumed, data["example"]):
        return failure("no example meets the assumptions, so the statement may be empty")
    for entry in entries:
        if "checksum" in entry and entry["checksum"] != checksum(said, entry["case"], entry["multipliers"]):
            return failure(f"the statement or the case {entry['case']!r} was edited: its checksum differs")
    return CertificateVerification(True, "proved", statement.words, len(cases))


def checksum(*parts: Any) -> str:
    """Soundness does not rest on it. It shows up an edit that happens to leave a valid proof."""
    return f"{zlib.crc32(json.dumps(parts, sort_keys=True).encode()):08x}"


@dataclass(frozen=True)
class Case:
    """A way to be false, with its sets and numbers placed. Sequential picks are the first regions."""

    k: int
    thiele: str
    way: Way
    regions: Regions
    numbers: dict[str, int]
    label: str = ""

    @property
    def groups(self) -> list[Term]:
        return [step for step in self.way if step[0] == "group"]

    @property
    def types(self) -> int:
        return prod(size + 1 for _, size in self.regions) * 2 ** len(self.groups)

    def members(self, term: Term) -> frozenset[int]:
        """The regions that make up a set."""
        if isinstance(term, frozenset):
            return term
        if term[0] == "name":
            return frozenset(r for r, (names, _) in enumerate(self.regions) if term[1] in names)
        if term[0] == "picks":
            return frozenset(r for r in range(self.k) if r + 1 <= self.fixed(term[2]))
        combine = {"union": operator.or_, "intersect": operator.and_, "without": operator.sub}[term[0]]
        return combine(self.members(term[1]), self.members(term[2]))

    def fixed(self, term: Term) -> Fraction:
        numerators, denominator = Ballots(self, [()]).value(term)
        return Fraction(numerators[0], denominator)

    def span(self, step: Term) -> range:
        """The sizes that a set may have, or the values of a number."""
        low = ceil(self.fixed(step[2]))
        return range(max(low, 0) if step[0] == "set" else low, floor(self.fixed(step[3])) + 1)

    def rows(self) -> list[tuple[Term, bool]]:
        """Terms whose total over the voters is at most 0, or below 0 if marked strict. First, -n < 0."""
        rows: list[tuple[Term, bool]] = [(-1, True)]
        part = [("*", ("approved", frozenset([r])), Fraction(1, n)) for r, (_, n) in enumerate(self.regions)]
        for kind, *said in self.way:
            if kind in COMPARE:
                rows += [(("-", *said), kind == "<")] * (kind in ("<", "<=", "="))
                rows += [(("-", *said[::-1]), kind == ">")] * (kind in (">", ">=", "="))
            elif kind == "sequential":  # On average, no later region would have added more than the pick.
                for pick in range(self.k):
                    worth = ("weight", ("+", ("approved", frozenset(range(pick))), 1))
                    rows += [(("*", worth, ("-", later, part[pick])), False) for later in part[pick + 1 :]]
            elif kind == "local-optimum":  # The mean gain of the swaps between two regions is too small.
                inside, held, epsilon = self.members(said[0]), ("approved", said[0]), said[1]
                for old, new in product(sorted(inside), sorted(set(range(len(part))) - inside)):
                    won = ("*", ("*", part[new], ("-", 1, part[old])), ("weight", ("+", held, 1)))
                    lost = ("*", ("*", part[old], ("-", 1, part[new])), ("weight", held))
                    rows.append((("-", ("-", won, lost), epsilon), epsilon > 0))
        return rows

    def blocks(self) -> Iterator["Ballots"]:
        """Every ballot: how many of each region it approves, then 1 for each group that its voter is in."""
        every = product(*(range(size + 1) for _, size in self.regions), *[(0, 1)] * len(self.groups))
        while block := list(islice(every, 4096)):
            if allowed := Ballots(self, block).allowed():
                yield Ballots(self, allowed)


class Ballots:
    """Evaluates a term on many ballots at once. For a total, that gives what one voter adds to it."""

    def __init__(self, case: Case, ballots: list[tuple[int, ...]]) -> None:
        self.case, self.ballots, self.columns = case, ballots, list(zip(*ballots, strict=True))
        self.known: dict[Term, Column] = {}

    def allowed(self) -> list[tuple[int, ...]]:
        fits: Term = 1
        for _, name, predicate in self.case.groups:
            fits = ("and", fits, ("<=", ("in", ("name", name)), predicate))
        return list(compress(self.ballots, self.value(fits)[0]))

    def value(self, term: Term) -> Column:
        if not isinstance(term, tuple):
            return [term.numerator] * len(self.ballots), term.denominator
        if term not in self.known:
            if len(self.known) > 200:
                self.known.clear()
            self.known[term] = self.computed(*term)
        return self.known[term]

    def computed(self, operation: str, first: Term, second: Term = None) -> Column:
        case, value = self.case, self.value
        if operation in ("+", "-"):
            return pairwise(operator.add if operation == "+" else operator.sub, value(first), value(second))
        if operation in COMPARE:
            return pairwise(COMPARE[operation], value(first), value(second))[0], 1
        if operation in ("*", "total", "and"):
            (left, below), (right, under) = value(first), value(second)
            return list(map(operator.mul, left, right)), below * under
        if operation == "approved":
            parts = [self.columns[r] for r in case.members(first)]
            return list(map(sum, zip(*parts, strict=True))) if parts else value(0)[0], 1
        if operation in ("weight", "utility", "score"):
            unit, weights, scores = weight_tables(case.thiele, 1 + sum(size for _, size in case.regions))
            table, ranks = (weights, first) if operation == "weight" else (scores, ("approved", first))
            return list(map(table.__getitem__, value(ranks)[0])), unit
        if operation == "in":
            return self.columns[len(case.regions) + [step[1] for step in case.groups].index(first[1])], 1
        if operation == "size":
            return value(sum(case.regions[r][1] for r in case.members(first)))
        if operation == "name":
            return value(case.numbers[first])
        meanings = {"or": (">", ("+", first, second), 0), "not": ("-", 1, first), "voters": first}
        return value(
            ("=", ("approved", first), ("size", first)) if operation == "approves" else meanings[operation]
        )


def pairwise(operation: Callable[[int, int], int], left: Column, right: Column, times: Any = 1) -> Column:
    """`operation` of left and times·right, over their common denominator."""
    unit = lcm(left[1], right[1] * times.denominator)
    sides = (left[0], unit // left[1]), (right[0], unit // (right[1] * times.denominator) * times.numerator)
    return list(map(operation, *(side if by == 1 else map(by.__mul__, side) for side, by in sides))), unit


@lru_cache(maxsize=64)
def weight_tables(thiele: str, top: int) -> tuple[int, list[int], list[int]]:
    """A unit; and in it, for t from 0 to top, w(t) and w(1) + ... + w(t)."""
    if thiele in ("pav", "slav"):
        weights = [Fraction(1, t if thiele == "pav" else 2 * t - 1) for t in range(1, top + 1)]
    elif thiele in ("cc", "av") or thiele.startswith("geometric:"):
        ratio = exact({"cc": 0, "av": 1}.get(thiele, thiele.removeprefix("geometric:")))
        weights = [ratio**t for t in range(top)]
    else:
        need(thiele[:1].isdigit(), "thiele: no such weights")
        weights = [*map(exact, thiele.split(",")), *[Fraction(0)] * top]
    need(weights[0] > 0 <= weights[-1] and weights == sorted(weights)[::-1], "thiele: no such weights")
    unit = lcm(*(w.denominator for w in weights))
    whole = [0, *(int(w * unit) for w in weights)]
    return unit, whole, list(accumulate(whole))


class Statement:
    """Reads a statement, puts it in words, and finds the ways in which it could be false."""

    def __init__(self, data: Any) -> None:
        self.k, self.thiele, declared, assume, conclude = fields(
            data, "k", "thiele", "for", "assume", "conclude"
        )
        need(type(self.k) is int and 1 <= self.k <= 1000, "k must be a whole number from 1 to 1000")
        need(isinstance(self.thiele, str), "thiele must be text")
        self.bits = weight_tables(self.thiele, 2)[0].bit_length()
        self.sorts = {"n": "total", "hare": "quota", "droop": "quota"} | dict.fromkeys(AXIOMS, "axiom")
        self.tags, self.terms = count(1), 0
        steps = [self.declaration(entry) for entry in listed(declared)]
        need(steps and declared[0][0] in ("committee", "sequential"), "a committee must be declared first")
        premises, (goal, said) = (
            [self.read_as(a, "claim") for a in listed(assume)],
            self.read_as(conclude, "claim"),
        )
        self.assumed = both([sum((way for way, _ in steps), ())], *(self.ways(a, True) for a, _ in premises))
        self.denial = both(self.assumed, self.ways(goal, False))
        self.words = (
            f"In every election with k = {self.k} seats, n > 0 voters and any number of candidates, under "
            f"{self.thiele}, for {', '.join(words for _, words in steps)}: "
            + (f"if {' and '.join(words for _, words in premises)}, then {said}." if premises else f"{said}.")
        )

    def declaration(self, entry: Any) -> tuple[Way, str]:
        need(len(listed(entry)) > 1 and entry[0] in (*DECLARATIONS, "where"), "unknown kind of declaration")
        kind, name, *arguments = entry
        if kind == "where":
            need(not arguments, "where takes one condition")
            condition, words = self.read_as(name, "condition")
            return (("where", condition),), f"such that {words}"
        need(
            isinstance(name, str) and re.fullmatch(r"[A-Za-z]\w{0,19}", name, re.ASCII), f"bad name {name!r}"
        )
        need(name not in self.sorts and name != "k", f"the name {name} is taken")
        need(kind != "sequential" or "committee" not in self.sorts.values(), "sequential must come first")
        need(kind != "sequential" or "sequential" not in self.sorts.values(), "sequential must come once")
        need(len(arguments) == len(DECLARATIONS[kind][1]), f"wrong length of the declaration of {name}")
        read = list(map(self.read_as, arguments, DECLARATIONS[kind][1]))
        self.sorts[name] = "fixed" if kind == "number" else kind
        step = ("set", name, self.k, self.k) if kind == "committee" else (kind, name, *(t for t, _ in read))
        return (step,), DECLARATIONS[kind][0].format(name, *(words for _, words in read))

    def read_as(self, said: Any, wanted: str) -> tuple[Term, str]:
        term, sort, words = self.read(said)
        need(fits(sort, wanted), f"expected a {wanted}, not {words}")
        return ("where", term) if (sort, wanted) == ("condition", "claim") else term, words

    def read(self, said: Any) -> tuple[Term, str, str]:
        """A term, its sort and its words."""
        self.terms += 1
        if isinstance(said, str) and said in self.sorts:
            sort = self.sorts[said]
            return 1 if said == "n" else said if sort in ("axiom", "quota") else ("name", said), sort, said
        if isinstance(said, str) and (parts := re.fullmatch(r"0\+|(?:([\d/]+)\*)?n/k(\^2)?", said)):
            factor = 0 if said == "0+" else exact(parts[1] or 1)
            return Fraction(factor, self.k ** (2 if parts[2] else 1)), "epsilon", said
        if not isinstance(said, list):
            return exact(said), "fixed" if exact(said) else "zero", str(said)
        need(said and said[0] in tuple(OPERATIONS), "unknown operation")
        read = [self.read(argument) for argument in said[1:]]
        sort = result_sort(said[0], [sort for _, sort, _ in read])
        need(sort, f"{said[0]} does not apply to {', '.join(words for _, _, words in read)}")
        terms = (("where", term) if (own, sort) == ("condition", "claim") else term for term, own, _ in read)
        return (said[0], *terms), sort, OPERATIONS[said[0]][0].format(*(words for _, _, words in read))

    def ways(self, claim: Term, true: bool) -> list[Way]:
        """The ways for a claim to be true, or to be false. Names with # are those that a denial brings in."""
        kind, *said = claim
        if kind == "not":
            return self.ways(said[0], not true)
        if kind in ("and", "or"):
            left, right = self.ways(said[0], true), self.ways(said[1], true)
            return both(left, right) if (kind == "and") == true else left + right
        if true:
            need(kind != "satisfies", "an axiom can be concluded or assumed to fail, but not assumed to hold")
            return [(claim,)]
        if kind == "where":
            return [(("where", ("not", said[0])),)]
        if kind in COMPARE:
            return [((opposite, *said),) for opposite in DENIED[kind]]
        tag = next(self.tags)
        return [(("denied", claim, tag), *(swap if kind == "local-optimum" else demand)(self.k, tag, *said))]

    def cases(self, ways: list[Way]) -> list[Case]:
        found: list[Case] = []
        work, tried = 0, count(1)

        def place(case: Case, steps: Way) -> Iterator[Case]:
            refuse(next(tried), MAX_PLACEMENTS, "ways to place its sets")
            steps = tuple(step for step in steps if step[0] in ("set", "number", "where", "sequential"))
            if not steps:
                yield case
            elif (step := steps[0])[0] == "sequential":
                refuse(2**self.k, MAX_WORK, "coefficients")
                yield from place(replace(case, regions=(((step[1],), 1),) * self.k), steps[1:])
            elif step[0] == "where":
                yield from place(case, steps[1:]) if case.fixed(step[1]) else ()
            else:
                for size in case.span(step):
                    if step[0] == "number":
                        yield from place(replace(case, numbers=case.numbers | {step[1]: size}), steps[1:])
                    for regions in splits(case.regions, step[1], size) if step[0] == "set" else ():
                        yield from place(replace(case, regions=regions), steps[1:])

        for number, way in enumerate(ways, 1):
            for case in place(Case(self.k, self.thiele, way, (), {}), way):
                work += self.work(case, case.types)
                # Go on for a while past the limit, to say how large the statement is.
                refuse(work if len(found) > 2000 or work > 10**15 else 0, MAX_WORK, "coefficients")
                parts = [f"{name}={Decimal(value)}" for name, value in case.numbers.items()]
                parts += [f"{'&'.join(names)}:{size}" for names, size in case.regions]
                found.append(replace(case, label=f"{number}. {' '.join(parts)}"))
        refuse(work, MAX_WORK, "coefficients")
        return found

    def work(self, case: Case, ballots: int) -> int:
        """About how many coefficients a case has, long ones counting for more."""
        m, regions = sum(size for _, size in case.regions), len(case.regions)
        rows = {"sequential": regions**2 // 2, "local-optimum": min(regions**2 // 2, self.k * (m - self.k))}
        length = 1 + m * self.bits // 2000
        each = sum(rows.get(step[0], 0) for step in case.way) + self.terms + 10
        return (ballots + 50) * each * length + m * length**3

    def occurs(self, ways: list[Way], election: Any) -> bool:
        """Whether one of the ways happens in an election. Each candidate is a region, so no row is a mean."""
        names, entries, sets, numbers = fields(election, "candidates", "ballots", "sets", "numbers")
        need(isinstance(sets, dict) and isinstance(numbers, dict), "sets and numbers must be objects")
        need(all(type(value) is int for value in numbers.values()), "numbers must be whole")
        known = among(names, names)
        sets = {name: among(members, known) for name, members in sets.items()}
        regions = tuple((tuple(name for name in sets if c in sets[name]), 1) for c in names)
        groups, voters, ballots = [name for name, sort in self.sorts.items() if sort == "group"], [], []
        for entry in listed(entries):
            weight, approves, joined = fields(entry, "voters", "approves", "groups")
            voters.append(exact(weight))
            need(voters[-1] > 0 and voters[-1].denominator == 1, "voters must be whole and above 0")
            approves, joined = among(approves, known), among(joined, groups)
            ballots.append((*(int(c in approves) for c in names), *(int(g in joined) for g in groups)))
        need(ballots, "an election needs a voter")

        def meets(case: Case, step: Term) -> bool:
            if step[0] == "sequential":  # The picks come first and in order, so ties go their way.
                return len(names) >= self.k and sets.get(step[1]) == set(names[: self.k])
            if step[0] == "set":
                return step[1] in sets and len(sets[step[1]]) in case.span(step)
            if step[0] == "number":
                return step[1] in numbers and numbers[step[1]] in case.span(step)
            return step[0] != "where" or bool(case.fixed(step[1]))

        def happens(case: Case) -> bool:
            refuse(len(ways) * self.work(case, len(ballots)), MAX_WORK, "coefficients")
            cast, counts = Ballots(case, ballots), list(map(int, voters))
            if not all(meets(case, step) for step in case.way) or cast.allowed() != ballots:
                return False
            totals = (
                (sum(map(operator.mul, cast.value(row)[0], counts)), strict) for row, strict in case.rows()
            )
            return all(total < 0 if strict else total <= 0 for total, strict in totals)

        return any(happens(Case(self.k, self.thiele, way, regions, numbers)) for way in ways)


def swap(k: int, tag: int, committee: Term, epsilon: Fraction) -> Way:
    """A committee is no local optimum: some swap gains more than 0, and at least epsilon·n."""
    old, new = ("name", f"old#{tag}"), ("name", f"new#{tag}")
    gain = ("-", ("score", ("union", ("without", committee, old), new)), ("score", committee))
    leaves = ("set", old[1], 1, 1), empty("without", old, committee)
    joins = ("set", new[1], 1, 1), empty("intersect", new, committee)
    return *leaves, *joins, (">=" if epsilon else ">", gain, epsilon)


def demand(k: int, tag: int, committee: Term, axiom: str, quota: str) -> Way:
    """An axiom fails: voters who deserve l seats want T. For PJR, they approve no members but X."""
    level, wanted, served = (("name", f"{letter}#{tag}") for letter in "lTX")
    held, hoped = ("approved", committee), ("approved", wanted)
    if axiom == "pareto":
        worse, better = (("voters", (sign, hoped, held)) for sign in "<>")
        return ("set", wanted[1], k, k), ("<=", worse, 0), (">", better, 0)
    way: Way = (("number", level[1], 1, 1 if axiom == "jr" else k),)
    cohesive = ("and", ("approves", wanted), ("<", held, level))
    complains: Term = (">", hoped, held) if axiom == "core" else cohesive
    if axiom in ("jr", "ejr+"):  # For JR, those who complain approve no member.
        way += ("set", wanted[1], 1, 1), empty("intersect", wanted, committee)
    elif axiom == "pjr":  # If T had a member outside X, nobody would complain.
        rest, fewer = ("without", committee, served), ("-", level, 1)
        way += ("set", served[1], fewer, fewer), empty("without", served, committee)
        way += ("set", wanted[1], level, level), empty("intersect", wanted, rest)
        complains = ("and", ("approves", wanted), ("=", ("approved", rest), 0))
    else:
        way += (("set", wanted[1], level, level),)
    sign, seats = (">=", k) if quota == "hare" else (">", k + 1)
    return *way, (sign, ("*", seats, ("voters", complains)), level)


def empty(operation: str, left: Term, right: Term) -> Term:
    return "where", ("=", ("size", (operation, left, right)), 0)


def splits(regions: Regions, name: str, size: int) -> Iterator[Regions]:
    """Every way for a further set to take some of each region, and the rest from outside."""
    if not regions:
        yield (((name,), size),) if size else ()
        return
    names, whole = regions[0]
    for taken in range(min(whole, size) + 1):
        parts = tuple(part for part in (((*names, name), taken), (names, whole - taken)) if part[1])
        yield from (parts + rest for rest in splits(regions[1:], name, size - taken))


def both(*choices: list[Way]) -> list[Way]:
    refuse(prod(map(len, choices)), MAX_PLACEMENTS // 10, "ways to be false")
    return [sum(ways, ()) for ways in product(*choices)]


def fits(sort: str, wanted: str) -> bool:
    return wanted in (sort, *ALSO.get(sort, "").split())


def result_sort(operation: str, sorts: list[str]) -> str:
    """The sort of an operation's result; empty if it does not apply to such arguments."""
    uses = (use.split() for use in OPERATIONS[operation][1].split(","))
    return next((use[-1] for use in uses if len(use) == len(sorts) + 1 and all(map(fits, sorts, use))), "")


def refuse(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise TooLargeError(
            f"the statement has at least {Decimal(size):.1e} {what}, past the limit of {limit:,}"
        )


def need(condition: object, message: str) -> None:
    if not condition:
        raise MalformedError(message)


def listed(value: Any) -> list[Any]:
    need(isinstance(value, list), "expected a list")
    return value


def fields(entry: Any, *keys: str, optional: str | None = None) -> list[Any]:
    need(isinstance(entry, dict) and set(entry) - {optional} == set(keys), f"expected {', '.join(keys)}")
    return [entry[key] for key in keys]


def among(names: Any, known: Any) -> set[str]:
    need(all(isinstance(name, str) and name in known for name in listed(names)), "a name is unknown")
    need(len(set(names)) == len(names), "a name is listed twice")
    return set(names)


def exact(value: Any) -> Fraction:
    """Through Decimal, which has no limit on digits."""
    if type(value) is int and abs(value) < 10**18:
        return Fraction(value)
    parts = re.fullmatch(r"(-?\d+)(?:/([1-9]\d*))?", value, re.ASCII) if isinstance(value, str) else None
    if not parts:
        shown = repr(value[:40]) if isinstance(value, str) else f"this {type(value).__name__}"
        raise MalformedError(f"expected a declared name, or a number such as 3 or '1/12', not {shown}")
    return Fraction(int(Decimal(parts[1])), int(Decimal(parts[2] or 1)))


def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a key appears twice")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    try:
        is_file = len(arguments) == 1 and arguments[0] not in ("-h", "--help")
        need(is_file, "usage: python certificate_checker.py FILE")
        with open(arguments[0], "rb") as stream:
            result = check(json.load(stream, object_pairs_hook=unique))
    except (OSError, ValueError, RecursionError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(f"{result.verdict}: {result.words}" if result.valid else f"invalid: {result.reason}")
    return 0 if result.valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
