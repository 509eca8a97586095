"""Asking Z3 a question, so that `unknown` can never pass for `unsat`."""

from typing import Any

import z3


class UndecidedError(Exception):
    """Z3 answered `unknown`, which proves nothing."""


def is_satisfiable(solver: Any, *assumptions: Any) -> bool:
    """Raises `MemoryError` if Z3 runs out of memory, which must not pass for an ordinary end."""
    try:
        answer = solver.check(*assumptions)
    except z3.Z3Exception as error:
        if "out of memory" in str(error):
            raise MemoryError from error
        raise
    if answer == z3.unknown:
        if "memory" in solver.reason_unknown() or solver.reason_unknown() == "memout":
            raise MemoryError
        raise UndecidedError
    return answer == z3.sat
