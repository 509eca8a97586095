"""JR, PJR, EJR and EJR+: a large group that agrees on candidates must be served."""

from collections.abc import Iterator

from pavcheck.core.axioms.question import Group, Question
from pavcheck.core.election import bits
from pavcheck.core.exact import Exact


def wronged_group(question: Question, axiom: str) -> tuple[int, Group] | None:
    """The least level at which the axiom fails, and a group that shows it."""
    for level in range(1, 2 if axiom == "jr" else question.k + 1):
        underserved = [b for b in question.ballots if (b[0] & question.members).bit_count() < level]
        if not question.deserve(_size(underserved), level):
            continue
        # A group that breaks PJR or EJR shares a candidate outside the committee, and so breaks EJR+ too.
        group = next(iter(_large_parts(question, underserved, level, ~question.members).values()), None)
        if group and axiom in ("ejr", "pjr"):
            groups = _cohesive_groups(question, underserved, level)
            if axiom == "pjr":
                groups = (part for whole in groups for part in _with_few_members(question, whole, level))
            group = next(groups, None)
        if group:
            return level, group
    return None


def shared(group: Group) -> int:
    common = -1
    for mask, _ in group:
        common &= mask
    return common


def _size(group: Group) -> Exact:
    return sum([voters for _, voters in group])


def _large_parts(question: Question, group: Group, level: int, among: int) -> dict[int, Group]:
    """For each candidate in `among`, its supporters in `group`, if they deserve `level` seats."""
    parts: dict[int, Group] = {}
    for ballot in group:
        for candidate in bits(ballot[0] & among):
            parts.setdefault(candidate, []).append(ballot)
    return {c: part for c, part in sorted(parts.items()) if question.deserve(_size(part), level)}


def _cohesive_groups(question: Question, voters: Group, level: int) -> Iterator[Group]:
    """Narrow the voters one candidate at a time, until they share `level` of them.

    Every large group that shares so many is a part of one that is yielded.
    """

    def branches(parts: dict[int, Group]) -> list[tuple[Group, int]]:
        return [(part, -1 << (c + 1)) for c, part in reversed(parts.items())]

    eligible = [(mask, n) for mask, n in voters if mask.bit_count() >= level]
    stack = branches(_large_parts(question, eligible, level, -1))
    while stack:
        group, later = stack.pop()
        common = shared(group)
        if common.bit_count() >= level:
            yield group
            continue
        question.spend(sum(mask.bit_count() for mask, _ in group))
        parts = _large_parts(question, group, level, later & ~common)
        if common.bit_count() + len(parts) >= level:
            stack += branches(parts)


def _with_few_members(question: Question, whole: Group, level: int) -> Iterator[Group]:
    """Large parts that approve fewer than `level` members in all: allow a member, or lose its voters."""
    stack = [(whole, 0)]
    while stack:
        group, allowed = stack.pop()
        question.spend(len(group))
        group = [b for b in group if (b[0] & question.members | allowed).bit_count() < level]
        if not question.deserve(_size(group), level):
            continue
        approved = allowed
        for mask, _ in group:
            approved |= mask & question.members
        if approved.bit_count() < level:
            yield group
            continue
        member = 1 << next(bits(approved & ~allowed))
        stack += [(group, allowed | member), ([b for b in group if not b[0] & member], allowed)]
