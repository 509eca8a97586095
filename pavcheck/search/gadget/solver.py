"""For one order of flips and calls, the weights of a gadget are the solutions of a linear system."""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count
from math import gcd, lcm
from typing import Any

import z3

from pavcheck.families.flip_gadgets import Edge, FlipGadget, gadget_ladder, possible_edges
from pavcheck.families.ladder import ladder_terms
from pavcheck.search.gadget.conditions import ALL_CASES_LEVELS, path_conditions
from pavcheck.search.satisfiable import is_satisfiable

# ((edge, level), coefficient) for each term of an inequality, and whether the sum must be positive
Row = tuple[list[tuple[tuple[Edge, int], int]], bool]


class Schedule:
    def __init__(self, vertices: int, calls: tuple[int, ...], best_only: bool) -> None:
        self.vertices, self.calls, self.best_only = vertices, calls, best_only
        self.edges = list(possible_edges(vertices))
        self._rows: dict[int, list[Row]] = {}

    def solutions(self, growth: int) -> Iterator[FlipGadget]:
        """Nothing if no weights work at every scale; else a gadget, and then sparser and lighter ones."""
        solver = z3.SolverFor("QF_LRA")
        asserted: set[str] = set()
        for levels in range(1, ALL_CASES_LEVELS + 1):  # short ladders rule most designs out cheaply
            fresh = {line for row in self.rows(levels) for line in _assertions(row, growth)} - asserted
            asserted |= fresh
            solver.add(self.parsed(fresh, "Real"))
            if not is_satisfiable(solver):
                return
        yield self.gadget(solver.model(), growth, z3.Real)
        # Each edge costs voters, so drop what can be dropped, the far ones first.
        dropped = []
        for edge in sorted(self.edges, key=lambda edge: -abs(edge.p - edge.q)):
            unused = [z3.Real(name) == 0 for name in _unknowns(edge)]
            if is_satisfiable(solver, *unused):
                solver.add(*unused)
                dropped.append(edge)
        whole = z3.SolverFor("QF_LIA")
        whole.add(self.parsed(asserted, "Int"))
        whole.add(*(z3.Int(name) == 0 for edge in dropped for name in _unknowns(edge)))
        unknowns = [z3.Int(name) for edge in self.edges for name in _unknowns(edge)]
        next(bound for bound in count(1) if is_satisfiable(whole, *(z3.Abs(x) <= bound for x in unknowns)))
        yield self.gadget(whole.model(), growth, z3.Int)

    def rows(self, levels: int) -> list[Row]:
        if levels not in self._rows:
            ladder = gadget_ladder(self.vertices, self.calls, self.edges, levels, lambda *label: label)
            labels = [term.weight for term in ladder_terms(ladder)]
            self._rows[levels] = [
                ([(labels[index], coefficient) for index, coefficient in form], positive)
                for form, positive in path_conditions(ladder, self.best_only)
            ]
        return self._rows[levels]

    def parsed(self, assertions: set[str], sort: str) -> Any:
        """Z3 reads text many times faster than it builds terms from Python."""
        declared = (f"(declare-const {name} {sort})" for edge in self.edges for name in _unknowns(edge))
        return z3.parse_smt2_string("".join((*declared, *sorted(assertions))))

    def gadget(self, model: Any, growth: int, variable: Any) -> FlipGadget:
        def value(name: str) -> Fraction:
            return Fraction(model.eval(variable(name), model_completion=True).as_string())

        pairs = {edge: [value(name) for name in _unknowns(edge)] for edge in self.edges}
        scale = lcm(*(number.denominator for pair in pairs.values() for number in pair))
        weights = {edge: (int(a * scale), int(b * scale)) for edge, (a, b) in pairs.items() if a or b}
        return FlipGadget(self.vertices, self.calls, growth, weights)


def _unknowns(edge: Edge) -> tuple[str, str]:
    name = f"{edge.kind}_{edge.p}_{edge.q}"
    return f"a_{name}", f"b_{name}"


def _assertions(row: Row, growth: int) -> tuple[str, str]:
    """slope·M + rest has the wanted sign for every M >= 1 just if the slope allows it and M = 1 has it."""
    entries, positive = row
    slope: Counter[str] = Counter()
    rest: Counter[str] = Counter()
    for (edge, level), coefficient in entries:
        a, b = _unknowns(edge)
        slope[a] += coefficient * growth ** (level - 1)
        rest[b] += coefficient
    common = gcd(*slope.values()) or 1
    reduced, at_one = _sum({a: c // common for a, c in slope.items()}), _sum({**slope, **rest})
    if positive:
        return f"(assert (>= {reduced} 0))", f"(assert (>= {at_one} 1))"
    return f"(assert (<= {reduced} 0))", f"(assert (<= {at_one} 0))"


def _sum(coefficients: Mapping[str, int]) -> str:
    products = (f"(* {c if c > 0 else f'(- {-c})'} {name})" for name, c in sorted(coefficients.items()) if c)
    return f"(+ 0 0 {' '.join(products)})"
