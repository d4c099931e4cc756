"""What the checks share: problems to try, tests of a result's form, and hints for the usual mistakes."""

from functools import cache
from typing import Any

import numpy as np

from ... import examples
from ...arrays import Array, eigenvalues, norm
from ...checking.attempt import STAR as STAR  # grade leaves it out of a hint for code that has no *
from ...checking.attempt import Wrong
from ...checking.compare import array, close
from ...equation.problem import Problem
from ...equation.residual import residual


@cache
def trial_problems() -> tuple[Problem, ...]:
    """Well-conditioned problems with no symmetry to hide a slip behind.

    In the first, all matrices are square, so that a wrong product gives a wrong number and not a shape error.
    """
    rng = np.random.default_rng(7)
    problems = []
    for n, m in (3, 3), (4, 2), (5, 2):
        C, D = rng.standard_normal((n, n)), rng.standard_normal((m, m))
        A, B = rng.standard_normal((n, n)), rng.standard_normal((n, m))
        problems.append(
            Problem(A, B, C.T @ C + np.eye(n), D.T @ D + np.eye(m), name=f"random plant with n = {n}")
        )
    return (*problems, examples.cart_pole(), examples.double_integrator())


def data(problem: Problem) -> tuple[Array, Array, Array, Array]:
    return problem.A, problem.B, problem.Q, problem.R


def require_stabilizing(problem: Problem, value: Any, tolerance: float = 1e-8) -> Array:
    """That `value` is the stabilizing solution, judged by its residual, its symmetry and its poles."""
    P = array(value, problem.A.shape, "P")
    A, B, Q, R = data(problem)
    where = f"On the {problem.name or 'test problem'}"

    def solves(A: Array, Q: Array, X: Array, S: Array = problem.S) -> bool:
        terms = A.T @ X, X @ A, Q, -X @ S @ X
        return norm(sum(terms, np.zeros(A.shape))) <= tolerance * sum(map(norm, terms))

    if not solves(A, Q, P):
        slips = {
            "−P solves the equation. Perhaps a sign is wrong": solves(A, Q, -P),
            "P solves the equation with A and Aᵀ exchanged. Perhaps a transpose is wrong": solves(A.T, Q, P),
            "P solves the equation with −A. Perhaps one of the signs in H is wrong": solves(-A, Q, P),
            "P solves the equation with −Q or −S. Perhaps one of the signs in H is wrong": solves(A, -Q, P)
            or solves(A, Q, P, -problem.S),
            "P⁻¹ solves the equation. Perhaps two blocks have changed places": solves(
                A, Q, np.linalg.pinv(P)
            ),
            "P solves the equation for another R: remember that S = BR⁻¹Bᵀ": solves(A, Q, P, B @ R @ B.T)
            or solves(A, Q, P, B @ B.T),
        }
        unknown = f"P does not solve the equation: its relative residual is {residual(problem, P)[1]:.1e}"
        raise Wrong(f"{where}, {next((hint for hint, found in slips.items() if found), unknown)}.")
    if eigenvalues(A - B @ problem.gain(P))[-1].real >= 0:
        raise Wrong(
            f"{where}, P solves the equation, but A − BK is unstable. "
            "Perhaps it belongs to another choice of H's eigenvalues: which eigenvalues did you keep?"
        )
    if not close(P, P.T, 100 * tolerance):
        raise Wrong(f"{where}, P is not symmetric.")
    return P


def touches_axis(A: Any, q: float) -> bool:
    """Whether H has an imaginary eigenvalue, for two states with B = [0; 1], Q = diag(q, 0) and R = 1."""
    z = eigenvalues(Problem(A, [0, 1], np.diag([q, 0]), 1).H)
    return bool(np.abs(z.real).min() < 1e-6 * np.abs(z).max())
