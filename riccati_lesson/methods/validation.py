"""Checks on the arguments that the methods share."""

import numbers
from typing import Any

from ..assumptions.report import require_assumptions
from ..equation.problem import Problem, require_problem
from ..errors import RiccatiError


def admit(problem: Problem, on_step: object, check: bool) -> None:
    """What every method does before its first step."""
    require_problem(problem)
    require_hook(on_step)
    if check:
        require_assumptions(problem)


def require_hook(on_step: object) -> None:
    if on_step is not None and not callable(on_step):
        raise RiccatiError("on_step must be a function that takes one record, such as steps.append.")


def require_fraction(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real) or not 0 <= float(value) < 1:
        raise RiccatiError(f"{name} is a relative size, so it must be at least 0 and below 1, not {value!r}.")
    return float(value)
