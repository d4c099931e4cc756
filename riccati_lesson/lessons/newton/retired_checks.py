"""Checks of exercises that only older copies of lesson 4 have."""

from typing import Any

from ...checking.attempt import attempt
from ...checking.compare import array
from ...checking.grading import exercise
from ...solver.solve import solve
from ..common.expect import data, trial_problems
from .checks import require_cost


@exercise
def gain_cost(function: Any) -> str:
    for problem in trial_problems():
        K = 2 * solve(problem).K
        require_cost(problem, K, array(attempt(function, *data(problem), K), problem.A.shape, "P"), "P")
    return f"It satisfies the Lyapunov equation on {len(trial_problems())} plants."
