"""Random changes of a problem's data, and what they do to P."""

from collections.abc import Callable

import numpy as np
import scipy.linalg as la

from ...arrays import EPS, Array, norm, symmetric
from ...equation.problem import Problem, without_cross
from ...solver.solve import solve
from .accuracy import answer, relative_error

Change = Callable[[Problem, float, np.random.Generator], Problem]
TRIALS = 5


def normwise(problem: Problem, size: float, rng: np.random.Generator) -> Problem:
    """A, Q and S, each changed by the fraction `size` of its norm, in the zeros too."""
    A, Q = without_cross(problem)
    dA, dQ = rng.standard_normal(A.shape), symmetric(rng.standard_normal(A.shape))
    wider = with_faint_input(problem, size, rng)  # S must keep the form BR⁻¹Bᵀ
    return Problem(A + size * norm(A) / norm(dA) * dA, wider.B, Q + size * norm(Q) / norm(dQ) * dQ, wider.R)


def entrywise(problem: Problem, size: float, rng: np.random.Generator) -> Problem:
    """Each entry that was given, changed by up to the fraction `size` of itself. Zeros stay zero."""
    changed = {}
    for name in "A", "B", "Q", "R", "cross":
        M = getattr(problem, name)
        noise = rng.uniform(-size, size, M.shape)
        if name in ("Q", "R"):
            noise = np.triu(noise) + np.triu(noise, 1).T
        changed[name] = M + M * noise
    return problem.replace(**changed)


def factorwise(problem: Problem, size: float, rng: np.random.Generator) -> Problem:
    """A, Q and S changed by about `size`. Changing their factors C and B keeps Q and S semidefinite."""

    def nudged(M: Array, size: float) -> Array:
        noise = rng.standard_normal(M.shape)
        return M + size * norm(M) / norm(noise) * noise

    weights, directions = la.eigh(problem.Q)
    C = nudged(directions * np.sqrt(weights.clip(0)) @ directions.T, size / 2)
    return problem.replace(A=nudged(problem.A, size), B=nudged(problem.B, size / 2), Q=C.T @ C)


def with_faint_input(problem: Problem, size: float, rng: np.random.Generator) -> Problem:
    """One more input, in a random direction, so weak that S changes by the fraction `size`."""
    b = rng.standard_normal(problem.n)
    B = np.c_[problem.B, np.sqrt(size * norm(problem.S)) * b / norm(b)]
    cross = np.c_[problem.cross, np.zeros(problem.n)]
    return Problem(problem.A, B, problem.Q, la.block_diag(problem.R, 1), cross)


def changed_solution(problem: Problem, change: Change, size: float, seed: int) -> Array | None:
    """P for the changed data, or None if the changed problem is refused."""
    return answer(lambda given: solve(change(given, size, np.random.default_rng(seed))).P, problem)


def movements(problem: Problem, P: Array, change: Change, size: float) -> Array:
    """The relative change of P in each trial, or NaN where no stabilizing solution was found."""
    others = (changed_solution(problem, change, size, seed) for seed in range(TRIALS))
    return np.array([np.nan if other is None else relative_error(other, P) for other in others])


def last_bits(problem: Problem, P: Array) -> float:
    """How far P moves when the given entries change in their last bits. Infinite if it can be lost."""
    moved = movements(problem, P, entrywise, 2 * EPS)
    return np.inf if np.isnan(moved).any() else max(float(moved.max()), EPS)
