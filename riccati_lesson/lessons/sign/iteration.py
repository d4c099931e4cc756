"""Run a student's sign iteration, and the steps to compare it with."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close, several
from ...equation.problem import Problem

SHORTCUTS = ("eig", "schur", "qz", "ordqz", "sqrtm", "funm", "solution_from_sign")
ENTRYWISE = "In NumPy, 1 / W and W ** -1 work entry by entry. You need the inverse matrix."


def iterates(function: Any, problem: Problem, count: int) -> list[Array]:
    """What a student's sign iteration returns, checked for its form only."""
    what = "one matrix W for each of the steps, counting W₀"
    result = several(attempt(function, problem.H, count, banned=SHORTCUTS), count, what)
    try:
        return [array(W, problem.H.shape, f"Matrix {k} of your list") for k, W in enumerate(result)]
    except Wrong as fault:
        raise Wrong(f"{fault} {ENTRYWISE}" if "infinite" in str(fault) else str(fault)) from None


def require_start(H: Array, W: list[Array]) -> None:
    if len(W) > 1 and close(W[0], W[-1]) and not close(W[0], H):
        raise Wrong(
            "All your matrices are the same. Perhaps you update W in place, as with W += ...: "
            "that also changes the matrices that are in the list already."
        )
    late = {"Your list starts at W₁. It should start at W₀ = H.": plain_step(H)}
    require_close(W[0], H, "The first matrix, W₀, should be H itself.", late)


def plain_step(W: Array) -> Array:
    return (W + la.inv(W)) / 2


def determinant_scale(W: Array) -> float:
    return float(np.exp(-np.linalg.slogdet(W)[1] / len(W)))
