"""Newton corrections with an accurate residual: they take a rough P to the last digit."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import HUGE, Array, norm, ratio, symmetric
from ..equation.lyapunov import Lyapunov
from ..equation.problem import Problem
from .double_double import DoubleDouble, rounded_sum

_SMALL_CORRECTION = 1e-10  # plain doubles do for what so small an X adds to the residual
_MOVED = 1e-7  # a change of the closed loop, relative to its slowest pole, that would slow the corrections
_GAIN_ACCURACY = 1e-24  # K needs some eight digits more than a double has


@dataclass(frozen=True, eq=False)
class Correction:
    """An iterate P with its gain and closed loop, and the correction X that Newton's method makes to it."""

    P: Array
    K: Array
    loop: Lyapunov
    X: Array


def corrections(problem: Problem, start: Array) -> Iterator[Correction]:
    """Newton's method in correction form, for as long as A − BK stays stable.

    X solves FᵀX + XF + residual = 0. An error in that solve only slows the iteration, whereas an error in
    the residual moves its limit. So the residual, and the sum P + X, alone need extra precision.
    """
    P = DoubleDouble.of(symmetric(start))
    residual, K = accurate_residual(problem, P)
    loop, K_of_loop = Lyapunov(problem.A - problem.B @ K.high), K.high
    for k in itertools.count():
        if not loop.stable:
            return
        X = symmetric(loop.solve(residual))
        yield Correction(P.high, K.high, loop, X)
        P = P.corrected(X)
        if not (size := norm(P.high)) < HUGE:
            return
        if k == 0 and norm(X) <= _SMALL_CORRECTION * size:
            XF, XB = X @ (problem.A - problem.B @ K.high), X @ problem.B
            change = problem.solve_R(XB.T)
            residual, K = symmetric(residual + XF.T + XF - XB @ change), K.corrected(change)
        else:
            residual, K = accurate_residual(problem, P)
        if _has_moved(problem.B @ (K.high - K_of_loop), loop):
            loop, K_of_loop = Lyapunov(problem.A - problem.B @ K.high), K.high


def _has_moved(change: Array, loop: Lyapunov) -> bool:
    """Whether the closed loop has changed enough, beside its slowest pole, to be worth a new Schur form."""
    return ratio(norm(change), -loop.poles[-1].real) > _MOVED


def accurate_residual(problem: Problem, P: DoubleDouble) -> tuple[Array, DoubleDouble]:
    """The residual of a symmetric P, worked out in twice the precision and then rounded, and the gain K.

    It starts from B and R, because rounding S = BR⁻¹Bᵀ would already change the problem.
    """
    n, Q, R = problem.n, DoubleDouble.of(problem.Q), DoubleDouble.of(problem.R)
    both = P @ DoubleDouble.of(np.concatenate([problem.A, problem.B], axis=1))
    PA, G = both[:, :n], both[:, n:]
    if np.count_nonzero(problem.cross):
        G = G + DoubleDouble.of(problem.cross)
    diagonal = np.count_nonzero(problem.R) == problem.m
    K = DoubleDouble.of(problem.solve_R(G.high.T))
    for _ in range(12):  # solve RK = Gᵀ by iterative refinement, of which a diagonal R needs one round
        correction = problem.solve_R(rounded_sum(G.T, -(R @ K)))
        K = K.corrected(correction)
        if diagonal or norm(correction) <= _GAIN_ACCURACY * norm(K.high):
            break
    return symmetric(rounded_sum(PA.T, PA, Q, -(G @ K))), K
