"""The checks of lesson 7."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, eigenvalues, symmetric
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, number, require_close
from ...checking.grading import exercise
from ...equation.conditioning import condition_number, sep
from ...equation.lyapunov import Lyapunov
from ...solver.solve import solve
from ..common.expect import STAR, trial_problems


@exercise
def sep_by_hand(answer: Any) -> str:
    """sep of diag(−1/2, −3) and of a lightly damped oscillator."""
    matrices = np.diag([-0.5, -3]), np.array([[-0.1, 5], [-5, -0.1]])
    for which, F, value in zip(("first", "second"), matrices, array(answer, (2,), "The answer"), strict=True):
        poles, least = eigenvalues(F), sep(F)
        mistakes = {
            f"The {which} value is negative, but sep is a singular value.": -least,
            f"The {which} value is the distance of one pole from the axis. ℒ adds two poles.": least / 2,
            f"The {which} value is |λ₁ + λ₂|. A pole may also be paired with itself.": abs(poles.sum()),
            f"The {which} value is not the least one. Try every pair of poles.": 2 * np.abs(poles).max(),
        }
        require_close(value, least, f"The {which} value is not sep. List all four sums.", mistakes, 1e-3)
    return "Both are the least singular value of their Kronecker matrix."


@exercise
def first_order_change(function: Any) -> str:
    rng = np.random.default_rng(1)
    for problem in trial_problems():
        A, S, P = problem.A, problem.S, solve(problem).P
        loop, zero = Lyapunov(A - S @ P), np.zeros(A.shape)
        dA, dQ, dS = rng.standard_normal(A.shape), *(symmetric(rng.standard_normal(A.shape)) for _ in "QS")
        # One matrix at a time, so that a hint can name the term that is wrong.
        cases: dict[str, tuple[tuple[Array, ...], Array, dict[str, Array]]] = {
            "Q changes": ((zero, dQ, zero), dQ, {}),
            "A changes": (
                (dA, zero, zero),
                dA.T @ P + P @ dA,
                {
                    "Perhaps ΔA is transposed in the wrong place.": dA @ P + P @ dA.T,
                    "Perhaps you took ΔA as symmetric: one term needs a transpose.": dA @ P + P @ dA,
                    "Perhaps you doubled one term, but ΔAᵀP and PΔA are different matrices.": 2 * P @ dA,
                    STAR: dA.T * P + P * dA,
                },
            ),
            "S changes": ((zero, zero, dS), -P @ dS @ P, {STAR: -P * dS * P}),
            "all three change": ((dA, dQ, dS), dA.T @ P + P @ dA + dQ - P @ dS @ P, {}),
        }
        for case, (changes, push, slips) in cases.items():
            transposed = "This solves the transposed Lyapunov equation. What must SciPy's a be?"
            mistakes = {hint: loop.solve(wrong) for hint, wrong in slips.items()} | {
                f"When {case}, your ΔP has the wrong sign.": -loop.solve(push),
                transposed: loop.solve_adjoint(push),
                f"{transposed} The sign is wrong too.": -loop.solve_adjoint(push),
                "This solves (1) with A, where the closed loop is needed.": Lyapunov(A).solve(push),
                f"Look at the closed loop. {STAR}": Lyapunov(A - S * P).solve(push),
                "Return the change ΔP alone, not P + ΔP.": P + loop.solve(push),
            }
            got = array(attempt(function, A, S, P, *changes), A.shape, "ΔP")
            require_close(got, loop.solve(push), f"When {case}, your ΔP does not satisfy (1).", mistakes)
    return f"It satisfies (1) for changes in A, Q and S on {len(trial_problems())} plants."


@exercise
def sep_by_iteration(function: Any) -> str:
    rng, matrices = np.random.default_rng(2), {}
    for n in 2, 4, 9:
        U = la.qr(rng.standard_normal((n, n)))[0]
        F = U @ (np.diag(-1 - np.arange(n) / 2) + 4 * np.eye(n, k=1)) @ U.T
        matrices[f"a {n} × {n} matrix that is far from normal"] = F
    matrices["a matrix with complex poles"] = np.array([[-0.1, 20], [-1, -0.3]])
    matrices["a very slow loop"] = 1e-9 * F  # without scaling, X overflows
    matrices["a matrix with close singular values"] = -np.diag([1, *[1.25] * 11])
    for kind, F in matrices.items():
        got = number(attempt(function, F, banned=("kron", "sep", "condition_number")), "The result")
        least = sep(F)
        mistakes = {
            "This is the norm of the inverse map. sep is its reciprocal.": 1 / least,
            "This is the square of sep: a round of two solves divides by sep twice.": least**2,
            "This is 1/sep²: a round of two solves divides by sep twice.": least**-2,
        }
        if least < got < 1.3 * least:
            guess = "That is a little too large. Perhaps it needs more rounds."
        elif abs(got / (-2 * eigenvalues(F)[-1].real) - 1) < 0.1:
            guess = (
                "That is about the least eigenvalue of ℒ in modulus. Perhaps the transposed map is missing."
            )
        else:
            guess = "A round should rescale X, and then solve once with Fᵀ and once with F."
        hint = f"For {kind}, sep is {least:.3g} and you return {got:.3g}. {guess}"
        require_close(got, least, hint, mistakes, 1e-2)
    return f"It is within 1% of sep on {len(matrices)} matrices, of which one has close singular values."


@exercise
def ill_conditioned_scalar(answer: Any) -> str:
    """A weight q for a = s = 1 that leaves a stabilizing solution, with c_R above 1000."""
    q = number(answer, "q")
    if 1 + q <= 0:
        raise Wrong("With this q no real root stabilizes. Look under the square root in the formula for p.")
    pole = np.sqrt(1 + q)
    c_R = (2 + abs(q) / (1 + pole) + 1 + pole) / (2 * pole)
    if c_R <= 1000:
        raise Wrong(f"There is a stabilizing root, but c_R is only {c_R:.3g}. What would make sep small?")
    return "The stabilizing root exists, and c_R is above 1000."


@exercise
def well_conditioned_units(answer: Any) -> str:
    """A unit d for the first state of `large_coupling` that brings c_R below 100."""
    d = abs(number(answer, "d"))
    if not 1e-12 <= d <= 1e12:
        raise Wrong("Choose d between 10⁻¹² and 10¹². Beyond that the data is scaled worse than before.")

    def c_R(d: float) -> float:
        problem, D = examples.large_coupling(), np.array([d, 1])
        P = solve(problem).P * D * D[:, None]
        return condition_number(problem.replace(A=problem.A / d, Q=np.diag(D**2)), P)

    if c_R(d) >= 100:
        inverted = "You may have inverted d: the old state is d times the new one."
        advice = inverted if c_R(1 / d) < 100 else "Which d makes the two diagonal entries of P alike?"
        raise Wrong(f"In these units c_R is {c_R(d):.2g}. {advice}")
    return "The plant and the controller are the same, and c_R is below 100."
