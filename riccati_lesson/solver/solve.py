"""The best answer in double precision: balance, get a rough P, then refine it."""

import itertools
import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..arrays import EPS, Array, frozen, norm, ratio
from ..assumptions.report import check, rounding_hint
from ..equation.lyapunov import Lyapunov
from ..equation.problem import Problem, without_cross
from ..equation.scaling import balancing_units, in_units, rescale
from ..errors import AccuracyWarning, RiccatiError
from ..methods.first_gain import first_gain, gain_cost
from ..methods.schur import schur_solution
from ..methods.sign import solution_from_sign
from ..methods.solution import Solution
from ..threads import one_thread_pool
from .fast_sign import fast_sign
from .refine import Correction, corrections
from .refusals import no_solution, require_margin

MAX_CORRECTIONS = 120
# Corrections that stall above this level can be a thousandth of the error, so they prove nothing.
MAX_ERROR = 1e-12
_MOST_TO_COME = 1e6  # the most corrections of one size that an error is taken to stand for
_SHARP_FALL = 1e-3  # a correction that is this share of the one before shows quadratic convergence
_SHIFT = 1e-5  # relative to A's largest entry


def solve(problem: Problem) -> Solution:
    """The stabilizing solution, as a rule correct to the last digit, with an estimate of its error.

    Unlike the three methods, it also takes an indefinite Q and an undetectable (C, A), with a warning.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    """
    report = check(problem)
    if not report.stabilizable:
        raise RiccatiError(report.stabilizable.message)
    if any(mode.eigenvalue.real == 0 for mode in report.detectable.modes):
        raise RiccatiError(report.detectable.message)

    with one_thread_pool(problem.n):
        e = balancing_units(problem)
        error, count, best = _best_attempt(in_units(problem, e), e, indefinite=not report.Q_semidefinite)

    if not report.Q_semidefinite:
        doubt = "Q is indefinite, so the stabilizing P that is returned may be indefinite too."
        _warn(doubt + rounding_hint(problem))
    if not report.detectable:
        _warn(f"{report.detectable.message} The P returned is the cheapest of those that stabilize.")
    P, K = rescale(best.P, -e, -e), rescale(best.K, np.zeros(problem.m, dtype=int), -e)
    reason = "refined to working precision" if error <= 4 * EPS else "rounding errors ended the refinement"
    return Solution(problem, frozen(P), frozen(K), "solve", count, reason, error)


def _best_attempt(balanced: Problem, e: Array, indefinite: bool) -> tuple[float, int, Correction]:
    """What `_refine` makes of the first start that reaches working precision, or else of the best one."""
    attempts = []
    for start in STARTS:
        with suppress(RiccatiError), np.errstate(all="ignore"):
            attempts.append(_refine(balanced, start(balanced), e))
        if attempts and attempts[-1][0] <= 4 * EPS:
            break
    if not attempts:
        raise no_solution(balanced, indefinite)
    error, count, best = min(attempts, key=lambda attempt: attempt[0])
    require_margin(balanced, best, indefinite)
    if error > MAX_ERROR:
        raise no_solution(balanced, indefinite)
    return error, count, best


def _refine(problem: Problem, start: Array, e: Array) -> tuple[float, int, Correction]:
    """The best iterate, with its estimated error and the number of corrections that led to it.

    The next correction measures an iterate's error. It must be small in given and in balanced units.
    """
    sizes: list[float] = []
    best, last_X = None, np.zeros(start.shape)
    for k, step in enumerate(itertools.islice(corrections(problem, start), MAX_CORRECTIONS)):
        size, given = norm(step.X), ratio(norm(rescale(step.X, -e, -e)), norm(rescale(step.P, -e, -e)))
        # Corrections that are nearly alike are the first of many (Aitken's extrapolation).
        to_come, last_X = min(max(1, ratio(size, norm(step.X - last_X))), _MOST_TO_COME), step.X
        sizes.append(to_come * max(given, ratio(size, norm(step.P))))
        fell_at_once = k == 1 and sizes[1] <= min(EPS, _SHARP_FALL * sizes[0])
        if fell_at_once or (k and max(sizes[-2:]) <= EPS / 2):
            return EPS, k, step
        if k >= 4:  # without convergence, one small correction may be luck: take the worst of several
            estimate = max(EPS, 4 * max(sizes[-4:]))
            if best is None or estimate < best[0]:
                best = estimate, k, step
            elif best[0] <= MAX_ERROR and k > best[1] + 6:
                break
    if best is None:
        raise RiccatiError("This start does not lead to a stabilizing solution.")
    return best


def _from_sign(problem: Problem) -> Array:
    A, Q = without_cross(problem)
    if not norm(Q) and Lyapunov(A).stable:  # P is 0, which no iteration reaches to a small *relative* error
        return Q
    return solution_from_sign(fast_sign(problem.H))


def _from_schur(problem: Problem) -> Array:
    return schur_solution(problem.H)


def _from_shifted(problem: Problem) -> Array:
    """P for a slightly less stable plant. Its poles keep a gap to the axis, which Newton then halves."""
    shift = _SHIFT * np.abs(problem.A).max() * np.eye(problem.n)
    return _from_schur(problem.replace(A=problem.A + shift))


def _from_gain(problem: Problem) -> Array:
    K = first_gain(problem)
    return Lyapunov(problem.A - problem.B @ K).solve(gain_cost(problem, K))


# The fastest first. The last two need no split of H's eigenvalues, so they work closest to the axis.
STARTS: tuple[Callable[[Problem], Array], ...] = (_from_sign, _from_schur, _from_shifted, _from_gain)


def _warn(message: str) -> None:
    warnings.warn(message, AccuracyWarning, stacklevel=3)
