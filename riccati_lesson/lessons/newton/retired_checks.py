"""Checks of exercises that only older copies of lesson 4 have."""

from typing import Any

import numpy as np

from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close, several
from ...checking.grading import exercise
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...solver.solve import solve
from ..common.expect import STAR, data, trial_problems
from .checks import TRANSPOSED, cost_of


@exercise
def gain_cost(function: Any) -> str:
    for problem in trial_problems():
        K = 2 * solve(problem).K
        _require_cost(problem, K, array(attempt(function, *data(problem), K), problem.A.shape, "P"), "P")
    return f"It satisfies the Lyapunov equation on {len(trial_problems())} plants."


@exercise
def newton_iterates(function: Any) -> str:
    for problem, count in zip(trial_problems(), (10, 7, 10, 4, 1), strict=True):
        A, B, _, R = data(problem)
        K = 3 * solve(problem).K
        P = iterates(function, problem, K, count)
        if count > 1 and np.array_equal(P[0], P[-1]) and not close(P[0], cost_of(problem, K)):
            raise Wrong(
                "All your matrices are the same. Perhaps you update P in place, as with P += X: "
                "that also changes the matrices that are in the list already."
            )
        _require_cost(problem, K, P[0], "your P₀")
        for k in range(1, len(P)):
            gains = {
                "The next gain needs R⁻¹, not R.": R @ B.T @ P[k - 1],
                "The next gain is missing R⁻¹.": B.T @ P[k - 1],
                "The iterate never changes. Is it updated inside the loop?": K,
                "The next gain has the wrong sign: the control is u = −Kx.": -problem.gain(P[k - 1]),
            }
            if problem.m == problem.n:
                gains[STAR] = np.linalg.inv(R) * B.T * P[k - 1]
            hint = f"P₀ is right, but matrix {k} is not the cost of the gain that matrix {k - 1} leads to."
            mistakes = {words: cost_of(problem, gain) for words, gain in gains.items()}
            wanted = cost_of(problem, problem.gain(P[k - 1]))
            for words, S in ("is missing R⁻¹", B @ B.T), ("has R in place of R⁻¹", B @ R @ B.T):
                mistakes[f"Matrix {k} is the step for an S that {words}."] = _step(problem, S, P[k - 1])
            X, loop = wanted - P[k - 1], Lyapunov(A - problem.S @ P[k - 1])
            left_side = residual(problem, P[k - 1])[0]
            transposed = P[k - 1] + loop.solve_adjoint(left_side)
            stale = P[k - 1] + Lyapunov(A - B @ K).solve(left_side)
            mistakes |= {
                f"Matrix {k} is the correction X alone. Add it to the iterate.": X,
                "The correction has the wrong sign.": P[k - 1] - X,
                TRANSPOSED: transposed,
                "The correction uses the closed loop of K0. It needs that of the latest iterate.": stale,
            }
            require_close(P[k], wanted, hint, mistakes)
    return f"Every step is a Newton step on {len(trial_problems())} plants."


def iterates(function: Any, problem: Problem, K0: Array, count: int) -> list[Array]:
    """What a student's Newton iteration returns, checked for its form only."""
    result = several(
        attempt(function, *data(problem), K0, count), count, "one matrix P for each of the steps"
    )
    return [array(P, problem.A.shape, f"Matrix {k} of your list") for k, P in enumerate(result)]


def _step(problem: Problem, S: Array, P: Array) -> Array:
    """The iterate after P, with this S in place of the problem's."""
    return Lyapunov(problem.A - S @ P).solve(problem.Q + P @ S @ P)


def _require_cost(problem: Problem, K: Array, P: Array, name: str) -> None:
    A, B, Q, R = data(problem)
    loop, weight = Lyapunov(A - B @ K), Q + K.T @ R @ K
    mistakes = {
        TRANSPOSED: loop.solve_adjoint(weight),
        "The sign is wrong. SciPy's solver has the constant term on the right-hand side.": -loop.solve(
            weight
        ),
        f"{TRANSPOSED} The sign of q is wrong too.": -loop.solve_adjoint(weight),
        "This is the cost of the states only. The input u = −Kx has a cost as well.": loop.solve(Q),
        "The cost of the input is missing its weight R.": loop.solve(Q + K.T @ K),
        "The closed loop has the wrong sign: the control is u = −Kx.": Lyapunov(A + B @ K).solve(weight),
        "This uses A, where the closed loop is needed.": Lyapunov(A).solve(weight),
        "This is the final solution, not the cost of the gain that was given.": solve(problem).P,
    }
    if problem.m == problem.n:
        starred, starred_weight = Lyapunov(A - B * K), Q + K.T * R * K
        slips = starred.solve(weight), loop.solve(starred_weight), starred.solve(starred_weight)
        mistakes[STAR] = min(slips, key=lambda slip: norm(slip - P))
    hint = f"On the {problem.name}, {name} does not satisfy the Lyapunov equation of the given gain."
    require_close(P, loop.solve(weight), hint, mistakes)
