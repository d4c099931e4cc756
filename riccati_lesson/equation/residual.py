"""How far a P is from satisfying the equation."""

from ..arrays import Array, norm, ratio, symmetric
from .problem import Problem


def residual(problem: Problem, P: Array) -> tuple[Array, float]:
    """AᵀP + PA + Q − PSP for a symmetric P, and its norm relative to 2‖PA‖ + ‖Q‖ + ‖PSP‖."""
    PA = P @ problem.A
    PSP = (P @ problem.B + problem.cross) @ problem.gain(P)
    left_side = symmetric(PA.T + PA + problem.Q - PSP)
    return left_side, ratio(norm(left_side), 2 * norm(PA) + norm(problem.Q) + norm(PSP))
