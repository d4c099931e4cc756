"""Condition numbers for two choices of the data, and the backward error of an answer."""

from collections.abc import Callable

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm, ratio, symmetric
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem, without_cross
from ...solver.double_double import DoubleDouble
from ...solver.refine import accurate_residual

_POWER_ROUNDS = 12  # the estimate rises to the norm from below, and a picture needs only one digit


def derivative_norm(problem: Problem, P: Array) -> float:
    """κ: the 2-norm of the map from (ΔA/‖A‖, ΔQ/‖Q‖, ΔS/‖S‖) to ΔP/‖P‖. It is at most c_R."""
    (A, Q), S = without_cross(problem), problem.S

    def through_data(Y: Array) -> Array:
        from_A = norm(A) ** 2 * P @ (P @ Y)
        from_S = norm(S) ** 2 * P @ (P @ Y @ P) @ P
        return 4 * from_A + norm(Q) ** 2 * Y + from_S

    return _amplification(problem, P, through_data)


def factored_derivative_norm(problem: Problem, P: Array) -> float:
    """κ_B: the same for changes in A, B, C and R, where Q = CᵀC. An indefinite Q is Cᵀ·diag(±1)·C."""
    (A, Q), B, R = without_cross(problem), problem.B, problem.R
    K = problem.solve_R(B.T @ P)
    weights, directions = la.eigh(Q)
    CtC = directions * np.abs(weights) @ directions.T

    def through_data(Y: Array) -> Array:
        from_A = norm(A) ** 2 * P @ (P @ Y)
        from_B = norm(B) ** 2 * P @ (P @ Y @ K.T) @ K
        from_C = np.trace(CtC) * CtC @ Y
        from_R = norm(R) ** 2 * K.T @ (K @ Y @ K.T) @ K
        return 4 * (from_A + from_B + from_C) + from_R

    return _amplification(problem, P, through_data)


def _amplification(problem: Problem, P: Array, through_data: Callable[[Array], Array]) -> float:
    """The power method. If T takes the data's changes to the Lyapunov equation's right-hand side,
    then TTᵀY is the symmetric part of `through_data(Y)`.
    """
    if not P.any():
        return 0.0
    loop = Lyapunov(problem.A - problem.B @ problem.gain(P))  # a huge P would spoil A − SP
    X = np.eye(problem.n)
    for _ in range(_POWER_ROUNDS):
        Y = symmetric(loop.solve_adjoint(X / norm(X)))
        X = symmetric(loop.solve(symmetric(through_data(Y))))
    return ratio(float(np.sqrt(norm(X))), norm(P))


def backward_error(problem: Problem, P: Array) -> float:
    """The least length of (ΔA/‖A‖, ΔQ/‖Q‖, ΔS/‖S‖) for which P solves the equation exactly.

    In the eigenvectors of P, each entry of the residual is a least-squares problem of its own.
    """
    (A, Q), P = without_cross(problem), symmetric(P)
    residual = accurate_residual(problem, DoubleDouble.of(P))[0]
    p, V = la.eigh(P)
    by_A = np.sqrt(2) * norm(A) * np.hypot.outer(p, p)
    by_S = norm(problem.S) * np.outer(p, p)
    leverage = np.hypot(np.hypot(by_A, norm(Q)), by_S)
    return norm(np.vectorize(ratio, otypes=[float])(V.T @ residual @ V, leverage))
