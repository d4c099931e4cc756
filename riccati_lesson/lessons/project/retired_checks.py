"""Checks of exercises that only older copies of lesson 12 have."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Array, eigenvalues
from ...checking.attempt import Wrong, attempt
from ...checking.compare import number
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...solver.solve import solve
from ..common.expect import data, trial_problems
from .solver_checks import levitator_problems, scaled_error


@exercise
def levitator_evidence(function: Any) -> str:
    for problem in (trial_problems()[1], *levitator_problems()[::3]):
        P, where = solve(problem).P, f"On the {problem.name}"
        for X, what in _candidates(P):
            got, true = number(attempt(function, *data(problem), X), "The estimate"), scaled_error(X, P)
            if not true / 3 <= got <= max(3 * true, 1e-9):
                guess = "Perhaps you measure the residual, or do not scale entry by entry."
                raise Wrong(
                    f"{where}, P {what}. Its scaled error is {true:.1e}, but you estimate {got:.1e}. {guess}"
                )
        for X, what in _not_stabilizing(problem, P):
            got = attempt(function, *data(problem), X)
            if not (np.isscalar(got) and got == np.inf):
                raise Wrong(f"{where}, P {what} but A − BK is unstable. Return np.inf for such a P.")
    return "It is within a factor of 3 of the true error, and rejects a solution that does not stabilize."


def _not_stabilizing(problem: Problem, P: Array) -> Iterator[tuple[Array, str]]:
    yield -solve(problem.replace(A=-problem.A)).P, "solves the equation"
    if eigenvalues(problem.A - problem.S @ P / 100).real.max() > 0:
        yield P / 100, "is positive definite"


def _candidates(P: Array) -> Iterator[tuple[Array, str]]:
    size = np.sqrt(np.diag(P))
    noise = np.random.default_rng(12).standard_normal(P.shape)
    for level in 1e-4, 1e-7:
        yield P + level * (noise + noise.T) * np.outer(size, size), "has an error in every entry"
    for i, which in (size.argmin(), "smallest"), (size.argmax(), "largest"):
        X = np.array(P)
        X[i, i] *= 1 - 1e-5
        yield X, f"is wrong only in its {which} diagonal entry"
    yield P, "is right to rounding"
