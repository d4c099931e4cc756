"""The checks of exercises that only older copies of lesson 8 have."""

import math
from typing import Any

import numpy as np

from ...arrays import Array
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, require_close
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...solver.solve import solve
from ..common.expect import STAR, data, trial_problems


@exercise
def balancing_by_hand(answer: Any) -> str:
    """The unit d, the balanced solution and the given one, for a = 3, s = 64 and q = 1/4."""
    a, s, q = 3, 64, 1 / 4
    d, balanced, p = array(answer, (3,), "The answer")
    unit = (s / q) ** 0.25
    slips = {
        "d is upside down: with x = d·x̃, the weight q is multiplied by d².": 1 / unit,
        "This is the square of d. Both q and s change, each by a factor d².": unit**2,
    }
    require_close(abs(d), unit, "With this d, the new q and the new s are not equal.", slips, 1e-3)
    root = math.sqrt(a * a + s * q)
    other = {"p̃ solves the balanced equation, but it does not stabilize.": (a - root) * d**2 / s}
    require_close(balanced, (a + root) * d**2 / s, "p̃ does not solve the balanced equation.", other, 3e-3)
    back = {"p is converted the wrong way. The cost px² must equal p̃x̃².": balanced * d**2}
    require_close(p, balanced / d**2, "p does not solve the given equation.", back, 3e-3)
    return "The weights are balanced, and both roots stabilize."


@exercise
def solve_in_units(function: Any) -> str:
    for problem in trial_problems():
        _require_change_of_units(function, problem, 2.0 ** (np.arange(problem.n) * 2 - 1))
    return f"The change of units is right in both directions on {len(trial_problems())} plants."


def _require_change_of_units(function: Any, problem: Problem, d: Array) -> None:
    A, B, Q, R = data(problem)
    D, inverse = np.diag(d), np.diag(1 / d)
    expected = {
        "A": (inverse @ A @ D, {"A is changed the wrong way round: x = D·x̃.": D @ A @ inverse}),
        "B": (inverse @ B, {"B is changed the wrong way round: x = D·x̃.": D @ B}),
        "Q": (
            D @ Q @ D,
            {"Q is changed the wrong way round: the cost xᵀQx must stay.": inverse @ Q @ inverse},
        ),
        "R": (R, {}),
    }
    expected["A"][1][STAR] = inverse * A * D
    balanced = D @ solve(problem).P @ D
    calls = []

    def solver(A: Any, B: Any, Q: Any, R: Any) -> Array:
        calls.append((A, B, Q, R))
        return balanced.copy()

    P = array(attempt(function, A, B, Q, R, d, solver), A.shape, "P")
    if not calls:
        raise Wrong("Call solver(A, B, Q, R) on the problem in the new units.")
    for got, (name, (want, mistakes)) in zip(calls[-1], expected.items(), strict=True):
        got = array(got, want.shape, f"The {name} that you pass to the solver")
        require_close(
            got, want, f"The {name} that the solver gets is not the one for the new units.", mistakes
        )
    mistakes = {
        "This is P̃, in the new units. Convert it back.": balanced,
        "P is converted the wrong way round: xᵀPx must equal x̃ᵀP̃x̃.": D @ balanced @ D,
        "P is a cost, so it changes like Q and not like A.": D @ balanced @ inverse,
    }
    require_close(P, inverse @ balanced @ inverse, "The solver's input is right, but P is not.", mistakes)
