"""The check of the student's own solver in lesson 12."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Array
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...examples import cart_pole
from ...solver.solve import solve
from ..common.expect import data, require_stabilizing, trial_problems
from .design import filter_problem, regulator_problem, with_integrators
from .rig import Levitator

_ACCURACY = 1e-6


def scaled_error(X: Array, P: Array) -> float:
    """The largest |X − P|ᵢⱼ / √(PᵢᵢPⱼⱼ), which is the same in any units of the states."""
    size = np.sqrt(np.diag(P))
    return float(np.abs((X - P) / np.outer(size, size)).max())


def levitator_problems() -> list[Problem]:
    rigs = Levitator(0), Levitator(1), Levitator(2)
    regulators = map(regulator_problem, rigs, (3, 100, 1), (0.1, 0.01, 10))
    filters = map(filter_problem, rigs, (0, 1e-3, 0), (1e-3, 1e-2, 100))
    return [problem.replace(name="levitator's regulator") for problem in regulators] + [
        problem.replace(name="levitator's filter") for problem in filters
    ]


@exercise
def levitator_solver(function: Any) -> str:
    for problem in trial_problems():
        require_stabilizing(problem, attempt(function, *data(problem)), _ACCURACY)
    for problem in levitator_problems():
        try:
            X = array(attempt(function, *data(problem)), problem.A.shape, "P")
        except Wrong as fault:
            raise Wrong(
                f"The {problem.name} has a stabilizing solution, but is badly scaled. {fault}"
            ) from None
        if (error := scaled_error(X, solve(problem).P)) > _ACCURACY:
            raise Wrong(
                f"It works on well-scaled plants, but on the {problem.name} the scaled error is {error:.0e}. "
                "Look at the sizes of Q and S. Perhaps balancing or Newton corrections would help."
            )

    def refuses(*matrices: Array) -> bool:
        try:
            function(*matrices)
        except (ValueError, ArithmeticError, AssertionError, RuntimeError):
            return True
        return False

    for what, advice, A, B, weights in _unsolvable():
        if not attempt(refuses, A, B, np.diag(weights), np.eye(1)):
            raise Wrong(
                f"With {what} there is no stabilizing solution, but your function raises no ValueError. "
                + advice
            )
    verified = "It is accurate on badly scaled problems too, and refuses four with no stabilizing solution."
    if all(attempt(refuses, *matrices) for matrices in _hidden_drifts()):
        return verified
    return (
        f"{verified} Beyond the exercise: it returns a P for a plant whose cost misses a mode at 0, "
        "because rounding has moved that pole well off the axis. The hint has a safer test."
    )


def _hidden_drifts() -> Iterator[tuple[Array, Array, Array, Array]]:
    """Cart-poles whose cost sees only the angle, in rotated states, so that no exact zero gives it away."""
    plant, rng = cart_pole(), np.random.default_rng(12)
    for _ in range(10):
        U = np.linalg.qr(rng.standard_normal((4, 4)))[0]
        yield U @ plant.A @ U.T, U @ plant.B, np.outer(U[:, 2], U[:, 2]), plant.R


def _unsolvable() -> Iterator[tuple[str, str, Array, Array, list[float]]]:
    """What is wrong with each problem, advice for a solver that misses it, A, B and the diagonal of Q."""
    look = "Do you look at the poles before you return?"
    yield "two equal unstable modes and one input", look, np.eye(2), np.ones((2, 1)), [1.0, 1]
    rounding = "Rounding can put a pole at 0 a little to the left of the axis."
    for what, rows, weights in [
        ("integral action on the gap and the current", [0, 2], [1e9, 1]),
        ("integral action on the velocity", [1], [1e9]),
        ("no weight on the integral", [0], [0.0]),
    ]:
        yield what, rounding, *with_integrators(Levitator(), np.eye(3)[rows]), [1e6, 0, 0, *weights]
