"""Axioms of proportionality and efficiency, each with its witness when it fails."""

from pavcheck.core.axioms.check import AXIOMS, QUOTAS, AxiomResult, axiom_statement, check_axiom

__all__ = ["AXIOMS", "QUOTAS", "AxiomResult", "axiom_statement", "check_axiom"]
