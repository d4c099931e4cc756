"""Checks on the arguments that the methods share."""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import EPS
from ..assumptions.report import require_assumptions
from ..equation.problem import Problem, require_problem
from ..errors import RiccatiError


def admit(problem: Problem, check: bool) -> None:
    """What every method does before its first step."""
    require_problem(problem)
    if check:
        require_assumptions(problem)


def as_hook(on_step: Any) -> Callable[[Any], object]:
    """`on_step`, or in place of None a function that does nothing."""
    if on_step is None:
        return lambda step: None
    if not callable(on_step):
        raise RiccatiError("on_step must be a function that takes one record, such as steps.append.")
    return on_step


def as_fraction(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real) or not 0 <= float(value) < 1:
        raise RiccatiError(f"{name} is a relative size, so it must be at least 0 and below 1, not {value!r}.")
    return float(value)


def largest_uncertainty(uncertainty: Any) -> float:
    """δ: the largest relative uncertainty in A, Q and S, and at least the machine precision."""
    values = np.ravel(uncertainty).tolist()
    if len(values) not in (1, 3):
        raise RiccatiError(f"uncertainty must be one number, or three for A, Q and S, not {len(values)}.")
    return max(EPS, *(as_fraction(value, "uncertainty") for value in values))
