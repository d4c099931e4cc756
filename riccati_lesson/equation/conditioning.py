"""The separation sep and c_R, an upper bound on the condition number."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ..arrays import Array, norm, ratio
from ..reading.matrices import as_shaped, as_square
from .lyapunov import Lyapunov
from .problem import Problem, require_problem, without_cross

_KRONECKER_LIMIT = 12
_SVD_FLOOR = 1e-12  # below this share of the largest singular value, the SVD's rounding error takes over
_BREAKDOWN = 1e-10  # a new Lanczos vector this short holds nothing new
_SETTLED = 1e-4  # the estimate has settled when four steps raise it by less than this share


def condition_number(problem: Problem, P: Any) -> float:
    """c_R = (2‖A‖ + ‖Q‖/‖P‖ + ‖S‖‖P‖) / sep(A − BK), in Frobenius norms.

    It bounds the condition number from above, at times by many orders of magnitude.
    With a cross term, A and Q are those of the equivalent problem without one.
    For P = Q = 0, ‖Q‖/‖P‖ counts as 0.

    Parameters
    ----------
    problem
        The `Problem`.
    P
        Its solution, or an approximation. K is the gain that goes with this P.
    """
    require_problem(problem)
    P = as_shaped(P, "P", problem.A.shape, "the shape of A")
    A, Q = without_cross(problem)
    sensitivity = 2 * norm(A) + ratio(norm(Q), norm(P)) + norm(problem.S) * norm(P)
    separation = sep(problem.A - problem.B @ problem.gain(P))
    return sensitivity / separation if separation else np.inf


def sep(F: Any) -> float:
    """sep(Fᵀ, −F): the least singular value of I⊗Fᵀ + Fᵀ⊗I, the matrix of the map X ↦ FᵀX + XF.

    Parameters
    ----------
    F
        A real square matrix, as a rule the closed loop A − BK.
    """
    F = as_square(F, "F")
    if len(F) <= _KRONECKER_LIMIT:
        I = np.eye(len(F))
        sigma = la.svdvals(np.kron(I, F.T) + np.kron(F.T, I))
        if sigma[-1] > _SVD_FLOOR * sigma[0]:
            return float(sigma[-1])
    lyapunov = Lyapunov(F)
    if not np.add.outer(lyapunov.poles, lyapunov.poles).all():
        return 0.0
    return 1 / _norm_of_inverse(lyapunov, len(F))


def _norm_of_inverse(lyapunov: Lyapunov, n: int) -> float:
    """The 2-norm of the inverse Lyapunov map, by Lanczos bidiagonalization, in O(n²) memory."""
    # For a stable F the worst right-hand side is positive semidefinite, so it is never orthogonal to I.
    V: Array = np.eye(n) + np.random.default_rng(0).standard_normal((n, n)) / n
    V, U, beta = V / norm(V), np.zeros((n, n)), 0.0
    entries: list[float] = []
    estimates: list[float] = []
    with np.errstate(all="ignore"):
        for k in range(200):
            U = lyapunov.solve(V) - beta * U
            alpha = norm(U)
            U /= alpha or 1
            V = lyapunov.solve_adjoint(U) - alpha * V
            beta = norm(V)
            if not np.isfinite(beta):
                return np.inf
            entries += [alpha, beta]
            estimates.append(la.svdvals(np.diag(entries[::2] + [0]) + np.diag(entries[1::2], 1))[0])
            if beta <= _BREAKDOWN * estimates[-1] or (
                k >= 8 and estimates[-1] <= (1 + _SETTLED) * estimates[-5]
            ):
                break
            V /= beta
    return float(estimates[-1])
