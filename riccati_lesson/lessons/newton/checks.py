"""The checks of lesson 4."""

from itertools import product
from typing import Any

import numpy as np

from ... import examples
from ...arrays import Array, eigenvalues, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, number, require_close, several
from ...checking.grading import exercise
from ...equation import display
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...methods.newton import NewtonStep, newton
from ...solver.solve import solve
from ..common.expect import trial_problems

TRANSPOSED = (
    "This solves the transposed Lyapunov equation, with FP + PFᵀ for the closed loop F. "
    "SciPy's solve_continuous_lyapunov(a, q) solves aX + Xaᵀ = q: what must a be?"
)


@exercise
def newton_by_hand(answer: Any) -> str:
    """p_0, p_1 and p_2 for a = 0, b = r = 1, q = 4 and K_0 = 1."""
    p = array(answer, (3,), "The answer")
    for k, gain in enumerate([1.0, *p[:2]]):
        cost = (4 + gain**2) / (2 * gain)
        mistakes = {
            f"p{k} has the wrong sign. The closed loop a − bK is negative, and a cost is positive.": -cost,
            f"p{k} is twice too large. In the scalar case AᵀP + PA is 2ap.": 2 * cost,
            f"p{k} leaves out the cost of the input, rK².": 2 / gain,
            f"p{k} repeats the gain. It should be the cost of that gain.": gain,
        }
        require_close(
            p[k], cost, f"p{k} does not satisfy its Lyapunov equation to five digits.", mistakes, 6e-5
        )
    return "Each value is the cost of the gain before it."


@exercise
def bass_gain(function: Any) -> str:
    """A stabilizing gain for a controllable pair, without a ready-made design."""
    stiff = np.array([[1.0, 1, 0], [0, -2, 1], [1, 0, -40]])
    problems = [
        *trial_problems(),
        examples.integrator_chain(4),
        Problem(stiff, [[0, 1], [1, 0], [1, 1]], np.eye(3), 1, name="plant with a fast stable mode"),
        Problem(-stiff, [[0, 1], [1, 0], [1, 1]], np.eye(3), 1, name="plant with a fast unstable mode"),
        Problem([[2, 1], [0, 3]], [0, 1], np.eye(2), 1, name="plant whose modes are all unstable"),
    ]
    for problem in problems:
        A, B = problem.A, problem.B
        try:
            K = array(attempt(function, A, B, banned={"place_poles", "place", "acker"}), B.T.shape, "K")
        except Wrong as fault:
            if problem is problems[0]:
                raise
            raise Wrong(f"On the {problem.name}: {fault}") from None
        if (pole := eigenvalues(A - B @ K)[-1]).real > -1e-6:
            raise Wrong(
                f"On the {problem.name}, A − BK is not safely stable: it has the pole {display.number(pole)}."
                " Is β positive here, and is −(A + βI) stable? If so, check signs, transposes and Z⁻¹."
            )
    return f"The gain stabilizes all {len(problems)} plants."


@exercise
def newton_corrections(function: Any) -> str:
    """The corrections X that Newton's method adds to P, found from A, S and Q alone."""
    for problem, count in zip(trial_problems(), (4, 3, 4, 2, 1), strict=True):
        A, S = problem.A, problem.S
        P = cost_of(problem, 8 * solve(problem).K)
        first_loop = Lyapunov(A - S @ P)
        result = several(attempt(function, A, S, problem.Q, P, count), count, "one correction for each step")
        earlier = np.zeros_like(P)
        for k, item in enumerate(result):
            loop, left_side = Lyapunov(A - S @ P), residual(problem, P)[0]
            X = loop.solve(left_side)
            mistakes = {
                "These are iterates. Return the corrections X that lead from each to the next.": P + X,
                "Your list starts with P itself. It should hold only the corrections.": P,
                "The correction has the wrong sign. SciPy's solver has the constant term on the right.": -X,
                TRANSPOSED: loop.solve_adjoint(left_side),
                "The correction never changes. Do you add it to P inside the loop?": earlier,
                "You keep the first closed loop. Each step needs that of the latest P.": first_loop.solve(
                    left_side
                ),
                "The closed loop has the wrong sign: it is A − SP.": Lyapunov(A + S @ P).solve(left_side),
                "The constant term lacks the quadratic part of the residual.": loop.solve(
                    left_side + P @ S @ P
                ),
            }
            hint = f"On the {problem.name}, correction {k + 1} does not make the tangent in (1) zero."
            require_close(array(item, P.shape, f"Correction {k + 1}"), X, hint, mistakes)
            P, earlier = P + X, X
    return f"Every correction makes the tangent zero, on {len(trial_problems())} plants."


@exercise
def newton_step_length(function: Any) -> str:
    cases = [(plant, cost_of(plant, f * solve(plant).K)) for f in (8, 1.2) for plant in trial_problems()]
    # With one state the residual is also zero at the other root, for a step length above 2 or below 0.
    scalar = Problem(1, 1, 3, 1, name="plant with one state")
    cases += [(scalar, np.array([[p]])) for p in (1.1, 1.3, 1.7, 2.0, 2.6, 3.5, 4.0, 5.0, 7.0, 12.0, 30.0)]
    grid = np.linspace(0, 2, 2001)
    for problem, P in cases:
        X = cost_of(problem, problem.gain(P)) - P
        length = number(attempt(function, problem.A, problem.S, problem.Q, P, X), "The step length")
        where = f"On the {problem.name}, your step length is {length:.3f}."
        if not 0 <= length <= 2:
            raise Wrong(f"{where} Search only from 0 to 2, where the closed loop stays stable.")
        t = grid[:, None, None]
        residuals = (1 - t) * residual(problem, P)[0] - t**2 * (X @ problem.S @ X)
        best = grid[np.linalg.norm(residuals, axis=(1, 2)).argmin()]
        if (miss := abs(length - best)) > 0.012:
            why = "Do you minimize the Frobenius norm, over the whole interval?"
            if miss < 0.1:
                why = "It is close, but not within 0.01."
            if length <= 1 < best and miss >= 0.1:
                why = "The best one here is above 1."
            raise Wrong(f"{where} Another one gives a smaller residual. {why}")
    return f"It finds the best step length for {len(cases)} iterates."


@exercise
def newton_overshoot(answer: Any) -> str:
    """A stabilizing gain for the double integrator, with entries of at most 2, whose cost is above 10⁶."""
    k1, k2 = K = array(answer, (2,), "K0")
    if np.abs(K).max() > 2:
        raise Wrong("Keep both entries of K0 between −2 and 2.")
    if K.min() <= 0:
        raise Wrong("This K0 does not stabilize, so P₀ is not its cost. Write down det(λI − A + BK₀).")
    p12 = (1 + k1**2) / (2 * k1)  # by formula, since a solver fails for poles within rounding of the axis
    p22 = (2 + k2**2 + 2 * p12) / (2 * k2)
    if (size := np.linalg.norm([k1 * p22 + k2 * p12 - k1 * k2, p12, p12, p22])) <= 1e6:
        raise Wrong(f"This K0 stabilizes, but ‖P₀‖ is only {size:.3g}. What makes a cost integral large?")
    return "A small gain, a stable loop, and a cost above a million."


@exercise
def newton_stop_hook(hook: Any) -> str:
    """A hook that raises Settled at the first step with ‖K_(k+1) − K_k‖ ≤ 0.01‖K_k‖."""
    if not callable(hook):
        raise Wrong("Pass the function itself to the check, without calling it.")

    def stops(step: NewtonStep) -> bool:
        try:
            hook(step)
        except Exception as error:
            if type(error).__name__ != "Settled":
                raise
            if not (error.args and error.args[0] is step):
                raise Wrong("Raise Settled(step), so that the caller gets the record of the step.") from None
            return True
        return False

    # The last two have gains far from size 1, and the first gains put changes on both sides of 1%.
    motor = examples.dc_motor()
    problems = [*trial_problems(), motor.replace(R=1e-4), motor.replace(R=1e6)]
    starts = [(problem, f * solve(problem).K) for problem, f in product(problems, (5, 1.2, 1.012, 1.008))]
    # The optimal gain is [1, 2]. From here the first step turns the gain, and keeps its norm.
    starts.append((examples.double_integrator(), np.array([[1.1, 1.95]])))
    for problem, K0 in starts:
        steps: list[NewtonStep] = []
        newton(problem, K0=K0, tol=1e-8, on_step=steps.append)
        for step in steps:
            change = norm(problem.gain(step.P) - step.K) / norm(step.K)
            seen = f"On the {problem.name}, ‖Kₖ₊₁ − Kₖ‖ / ‖Kₖ‖ is {change:.3g} at step {step.k}"
            stopped = attempt(stops, step)
            if stopped and change > 0.0102:
                raise Wrong(f"{seen}, but your hook ends the run. Which two gains do you compare, and how?")
            if stopped:
                break
            if change < 0.0098:
                raise Wrong(
                    f"{seen}, but your hook does not raise Settled. Is your next gain R⁻¹BᵀP for this "
                    "step's P, and your test relative to ‖step.K‖? Or does it return where it should raise?"
                )
    return f"It ends every run at the right step, on {len(problems)} plants."


def cost_of(problem: Problem, K: Array) -> Array:
    return Lyapunov(problem.A - problem.B @ K).solve(problem.Q + K.T @ problem.R @ K)
