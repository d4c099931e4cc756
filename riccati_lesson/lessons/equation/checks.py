"""The checks of lesson 1."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, eigenvalues, frozen, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, number, require_close, several
from ...checking.grading import exercise
from ...equation import display
from ...equation.problem import Problem, without_cross
from ...equation.residual import residual
from ...errors import RiccatiError
from ...solver.solve import solve
from ..common.expect import STAR, data, trial_problems
from ..common.response import simulate

TILTED = frozen(np.array([0, 0, 0.2, 0]))  # the cart-pole's initial state throughout the lesson


@exercise
def scalar_regulator(answer: Any) -> str:
    """p, K and the closed-loop pole for a = b = 2, q = 10 and r = 8."""
    a, b, q, r = 2, 2, 10, 8
    p, K, pole = array(answer, (3,), "The answer")

    def solves(s: float) -> bool:
        return close(s * p**2, 2 * a * p + q, 1e-3)

    if not solves(b**2 / r):
        other_s = any(map(solves, (b**2 * r, b**2, b / r)))
        why = " It does for another s. Perhaps yours is not b²/r." if other_s else ""
        raise Wrong(f"Your p does not solve 2ap + q − sp² = 0.{why}")
    if a - b**2 / r * p >= 0:
        raise Wrong("Your p solves the equation, but its gain does not stabilize. A quadratic has two roots.")
    mistakes = {
        "p is right, but your K equals bp. Perhaps the factor 1/r is missing.": b * p,
        "p is right, but K has the wrong sign. The minus sign belongs to u = −Kx.": -b * p / r,
    }
    require_close(K, b * p / r, "p is right, but K is not the gain that goes with it.", mistakes, 1e-3)
    mistakes = {"Your pole equals a + bK, so the feedback has the wrong sign: u = −Kx.": a + b * K}
    require_close(
        pole, a - b * K, "p and K are right. For the pole, put u = −Kx into the plant.", mistakes, 1e-3
    )
    return "p solves the equation, and its gain stabilizes."


@exercise
def worst_extra_cost(function: Any) -> str:
    """The most that a gain costs above the optimum from a start of length 1. Infinity if it fails."""

    def answer(problem: Problem, K: Array) -> Any:
        return attempt(function, *data(problem), K, solvers=True)

    for problem, K in (stable := list(_stabilizing_gains())):
        value, P = answer(problem, K), solve(problem).P
        if _is_infinite(value):
            raise Wrong(f"On the {problem.name} you return infinity, although A − BK is stable.")
        got, want = number(value, "The result"), la.eigvalsh(_cost_matrix(problem, K) - P)[-1]
        if abs(got - want) > 1e-6 * (want + norm(P)):
            seen = f"On the {problem.name} you return {got:.6g}, which is not the largest extra cost."
            slips = (words for words, slip in _cost_slips(problem, K, P).items() if close(got, slip))
            raise Wrong(f"{seen} {next(slips, STAR)}")
    for problem, K in (unstable := list(_failing_gains())):
        pole = display.modes(eigenvalues(problem.A - problem.B @ K)[-1:])
        seen = f"A gain that leaves a pole at {pole} does not bring x to zero."
        try:
            value = answer(problem, K)
        except Wrong as fault:
            raise Wrong(f"{fault}\n{seen} Test the poles first.") from None
        if not _is_infinite(value):
            raise Wrong(f"{seen} You return {number(value, 'The result'):.4g} for it, and not np.inf.")
    return f"It is right for {len(stable)} gains that stabilize, and for {len(unstable)} that do not."


@exercise
def cart_pole_design(answer: Any) -> str:
    """Weights under which the tilted cart-pole travels at most 0.35 m, with at most 9 N."""
    *q, r = array(answer, (5,), "The answer")
    if min(q) < 0 or r <= 0:
        raise Wrong("A weight is a price. None may be negative, and R must be positive.")
    try:
        plant = examples.cart_pole().replace(Q=np.diag(q), R=r)
        K = solve(plant).K
        runs = simulate(plant, K, TILTED), simulate(plant, K, TILTED, 5.0)  # to the end, and the start finely
    except RiccatiError as reason:
        raise Wrong(f"These weights give no controller. {reason}") from None
    travel = max(np.abs(run.x[:, 0]).max() for run in runs)
    force = max(np.abs(run.u).max() for run in runs)
    found = f"The cart travels {travel:.3f} m and the force peaks at {force:.2f} N."
    if travel > 0.35 and force > 9:
        raise Wrong(f"{found} Both are too large. Perhaps you pay for a state that has no limit to meet.")
    if travel > 0.35:
        raise Wrong(f"{found} That is too far. Which weight makes travel expensive?")
    if force > 9:
        raise Wrong(f"{found} That is too much force. Which weight makes force expensive?")
    return found


@exercise
def remove_cross_term(function: Any) -> str:
    rng = np.random.default_rng(2)
    for problem in trial_problems():
        A, B, Q, R = data(problem)
        N = rng.standard_normal(B.shape) / 3
        result = several(attempt(function, A, B, Q, R, N), 2, "the new A and the new Q")
        shifts = {
            "has the wrong sign on its correction. Substitute for u once more.": -problem.solve_R(N.T),
            "has R in its correction. It needs R⁻¹, not R.": R @ N.T,
            "is missing R⁻¹.": N.T,
            "is unchanged, but the substitution alters both the plant and the cost.": 0 * N.T,
            "has its correction twice. Two terms of the cost partly cancel.": 2 * problem.solve_R(N.T),
        }
        wanted = without_cross(problem.replace(cross=N))
        if close(array(result[0], A.shape, "The new A"), wanted[1]):
            raise Wrong("Your first result is the new Q. Return the new A first.")
        for name, got, want, old, factor in zip("AQ", result, wanted, (A, Q), (B, N), strict=True):
            mistakes = {f"The new {name} {words}": old - factor @ shift for words, shift in shifts.items()}
            hint = f"The new {name} does not describe the same problem. {STAR}"
            require_close(array(got, A.shape, f"The new {name}"), want, hint, mistakes)
    return f"The new A and the new Q are right on {len(trial_problems())} plants."


@exercise
def another_solution(answer: Any) -> str:
    """A symmetric solution for the double integrator that does not stabilize."""
    problem = examples.double_integrator()
    P = array(answer, (2, 2), "P")
    if not close(P, P.T):
        raise Wrong("P should be symmetric.")
    if norm(E := residual(problem, P)[0]) > 1e-6:
        i, j = np.unravel_index(np.abs(E).argmax(), E.shape)
        raise Wrong(
            f"This P does not solve the equation: entry ({i + 1}, {j + 1}) comes to {E[i, j]:.4g}, not 0."
        )
    if (pole := eigenvalues(problem.A - problem.S @ P)[-1].real) < 0:
        raise Wrong("This is the stabilizing solution. Try the other sign of a square root.")
    return f"It solves the equation, and it leaves a pole at {pole:.2f}."


def _cost_matrix(problem: Problem, K: Array) -> Array:
    return la.solve_continuous_lyapunov((problem.A - problem.B @ K).T, -problem.Q - K.T @ problem.R @ K)


def _cost_slips(problem: Problem, K: Array, P: Array) -> dict[str, float]:
    """What the usual mistakes give in place of the largest extra cost."""
    (A, B, Q, R), cost = data(problem), _cost_matrix(problem, K)
    F, weight, extra = A - B @ K, Q + K.T @ R @ K, la.eigvalsh(cost - P)
    solved = {
        "It fits FX + XFᵀ in the Lyapunov equation. Perhaps a transpose is missing.": (F, -weight),
        "It fits the Lyapunov equation with the other sign on its right side.": (F.T, weight),
        "It fits a cost in which the input is free. Perhaps KᵀRK is missing.": (F.T, -Q),
        "It fits the weight Q + KᵀK. Perhaps R is missing.": (F.T, -Q - K.T @ K),
    }
    return {
        words: la.eigvalsh(la.solve_continuous_lyapunov(*pair) - P)[-1] for words, pair in solved.items()
    } | {
        "It is the largest cost of K, with nothing subtracted.": la.eigvalsh(cost)[-1],
        "It is the least extra cost.": extra[0],
        "It is another eigenvalue of the difference. Unlike eigvalsh, eigvals does not sort.": extra[-2],
        "It is the trace of the difference, which adds up every eigenvalue.": extra.sum(),
        "It is the worst over the coordinate axes only. Other starts have length 1 too.": np.diag(
            cost - P
        ).max(),
        "It is the Frobenius norm of the difference, which counts every eigenvalue.": norm(cost - P),
        "It subtracts two worst cases that have different starts.": la.norm(cost, 2) - la.norm(P, 2),
    }


def _stabilizing_gains() -> Iterator[tuple[Problem, Array]]:
    """Gains that are optimal for other weights, then a slow one, and an optimal one."""
    for problem in trial_problems():
        yield problem, solve(problem.replace(Q=np.diag(np.arange(1, problem.n + 1) ** 3))).K
    yield examples.double_integrator(), np.array([[1, 1e-3]])
    yield (plant := examples.cart_pole()), solve(plant).K


def _failing_gains() -> Iterator[tuple[Problem, Array]]:
    """Loops with one unstable pole in each place, with an unstable pair, and with a pole on the axis."""
    plant = Problem(np.zeros((3, 3)), np.eye(3), np.eye(3), 1)
    for place in range(3):
        yield plant, np.diag(np.roll([-0.5, 2, 3], place))
    for K in [1, -0.1], [0, 1]:
        yield examples.double_integrator(), np.array([K], dtype=float)


def _is_infinite(value: Any) -> bool:
    return isinstance(value, float | np.floating | np.ndarray) and np.ravel(value).tolist() == [np.inf]
