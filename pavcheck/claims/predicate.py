"""A user's statement as a function that says whether it holds."""

from collections.abc import Callable
from inspect import Parameter, signature

from pavcheck.core.errors import PavcheckError

Holds = Callable[..., object]


def arity(holds: Holds, forms: tuple[str, ...]) -> int:
    """How many of the arguments named in `forms` the function needs."""
    if not callable(holds):
        raise PavcheckError(f"the statement must be a function, not {holds!r}")
    positional = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    parameters = signature(holds).parameters.values()
    needed = sum(p.kind in positional and p.default is Parameter.empty for p in parameters)
    if not 1 <= needed <= len(forms):
        allowed = " or ".join(f"({', '.join(forms[: count + 1])})" for count in range(len(forms)))
        raise PavcheckError(f"the statement must take {allowed}, not {signature(holds)}")
    return needed


def is_true(holds: Holds, *arguments: object) -> bool:
    try:
        answer = holds(*arguments)
    except Exception as error:
        note_arguments(error, *arguments)
        raise
    return truth(answer)


def note_arguments(error: Exception, *arguments: object) -> None:
    error.add_note(f"while testing {', '.join(map(repr, arguments))}")


def truth(answer: object) -> bool:
    """A forgotten `return`, a generator or a returned witness must not pass for an answer."""
    if answer is None or not hasattr(answer, "__bool__"):
        raise PavcheckError(f"the statement must return True or False, not {answer!r}")
    return bool(answer)
