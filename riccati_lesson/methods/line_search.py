"""Exact line search for Newton's method, after Benner and Byers (1998)."""

import numpy as np

from ..arrays import Array, eigenvalues, norm
from ..equation.problem import Problem
from ..equation.residual import residual

_NEGLIGIBLE = 1e-8  # a quadratic term this small beside the residual leaves the full step the best
_ENOUGH_PROGRESS = 0.9  # tiny steps can stall the search, so the residual must fall to this share
_SAFE_DECAY = 1e-4  # near α = 2 the loop barely decays, so it must keep this share of the full step's rate


def search_line(problem: Problem, P: Array, P_newton: Array) -> tuple[Array, float]:
    """P + αX and α, for X = P_newton − P. α in (0, 2] gives the least residual, or is 1 for safety."""
    X = P_newton - P
    E, V = residual(problem, P)[0], X @ problem.S @ X
    scale = max(norm(E), norm(V))
    if not 0 < scale < np.inf or norm(V) < _NEGLIGIBLE * scale:
        return P_newton, 1.0
    # Along the step the residual is (1 − α)·E − α²·V, so its squared norm is a quartic in α.
    a, b, c = (float(np.sum(Y / scale * (Z / scale))) for Y, Z in ((E, E), (E, V), (V, V)))
    quartic = np.polynomial.Polynomial([a, -2 * a, a - 2 * b, 2 * b, c])
    alpha = float(min([1.0, *quartic.deriv().roots().real.clip(0, 2)], key=quartic))
    P_searched = P + alpha * X
    progress = norm(residual(problem, P_searched)[0]) <= _ENOUGH_PROGRESS * norm(E)
    safe = _decay_rate(problem, P_searched) > _SAFE_DECAY * max(_decay_rate(problem, P_newton), 0)
    return (P_searched, alpha) if alpha != 1 and progress and safe else (P_newton, 1.0)


def _decay_rate(problem: Problem, P: Array) -> float:
    return -eigenvalues(problem.A - problem.B @ problem.gain(P))[-1].real
