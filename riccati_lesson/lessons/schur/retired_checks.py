"""Checks of exercises that only older copies of lesson 6 have."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close
from ...checking.grading import exercise
from ...equation.problem import Problem
from ..common.expect import STAR, data, require_stabilizing, trial_problems


@exercise
def schur_method(function: Any) -> str:
    for problem in trial_problems():
        P = array(attempt(function, *data(problem), banned={"eig"}), problem.A.shape, "P")
        if not P.any():
            raise Wrong("Your P is zero, like the lower left block of T. SciPy returns T first and then U.")
        _refuse_slips(problem, P)
        require_stabilizing(problem, P)
    return f"It finds the stabilizing solution on {len(trial_problems())} plants."


@exercise
def singular_U11(answer: Any) -> str:
    """A nonzero B for which U₁₁ is singular, with A = [[1, 4], [1, −2]]."""
    A, B = np.array([[1.0, 4], [1, -2]]), array(answer, (2, 1), "B")
    if not B.any():
        raise Wrong("B = 0 does it, but the exercise asks for a B that is not zero.")
    B = B / np.abs(B).max()
    U = la.schur(Problem(A, B, np.eye(2), 1).H, sort="lhp")[1]
    if (least := la.svdvals(U[:2, :2])[-1]) <= 1e-6:
        return "The input cannot reach the unstable mode, and U₁₁ is singular."
    values, left, right = la.eig(A, left=True)
    unstable = values.real.argmax()
    if norm(B.T @ left[:, 1 - unstable]) <= 1e-3:
        raise Wrong("This B misses a mode, but the stable one, which needs no help.")
    if norm(B.T @ right[:, unstable]) <= 1e-3:
        raise Wrong("B is orthogonal to a right eigenvector of A. Reachability is decided by the left ones.")
    raise Wrong(
        f"With B scaled to a largest entry of 1, the least singular value of U₁₁ is {least:.2g}. "
        "Which assumption must fail for it to be zero?"
    )


def _refuse_slips(problem: Problem, P: Array) -> None:
    """The wrong ways to get from the Schur vectors to P."""
    n = problem.n
    U, unsorted = la.schur(problem.H, sort="lhp")[1], la.schur(problem.H)[1]
    U11, U21 = U[:n, :n], U[n:, :n]
    inverse = np.linalg.inv(U11)
    if close(P, U21 @ inverse):
        return
    slips = [
        (np.linalg.solve(U11, U21), "U₁₁⁻¹ is on the wrong side. The equation is PU₁₁ = U₂₁."),
        (U21 * inverse, STAR),
        (U21 / U11, "In NumPy, / divides entry by entry. Use la.solve."),
        (U[:n, n:] @ inverse, "This uses U₁₂. The basis is the first n columns of U, not its rows."),
        (
            unsorted[n:, :n] @ np.linalg.pinv(unsorted[:n, :n]),
            "The Schur form is not sorted: which eigenvalues come first?",
        ),
    ]
    for value, hint in slips:
        if close(P, value) or close(P.T, value):
            raise Wrong(hint)
