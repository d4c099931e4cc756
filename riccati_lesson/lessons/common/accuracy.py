"""A solver's answer, however doubtful, and its error."""

import warnings
from collections.abc import Callable

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm
from ...equation.problem import Problem
from ...errors import AccuracyWarning

Solver = Callable[[Problem], Array]


def answer(solver: Solver, problem: Problem) -> Array | None:
    """The solver's P, however doubtful, or None if it gives up."""
    with warnings.catch_warnings():
        for category in AccuracyWarning, RuntimeWarning:
            warnings.simplefilter("ignore", category)
        try:
            return solver(problem)
        except (ValueError, la.LinAlgError):
            return None


def relative_error(P: Array | None, true: Array) -> float:
    """Infinite for no answer, and the absolute error if the true P is 0."""
    return np.inf if P is None else norm(P - true) / (norm(true) or 1)


def note_on_zero(true: Array) -> str:
    return "" if true.any() else "Here P = 0, so the errors and changes of P are absolute, not relative."
