"""The checks of lesson 3."""

from math import comb
from typing import Any

import numpy as np

from ... import examples
from ...arrays import Array, eigenvalues
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close
from ...checking.grading import exercise
from ...equation import display
from ...equation.problem import Problem
from ..common.expect import STAR, data, require_stabilizing, trial_problems
from ..common.subspace import relative_residual


@exercise
def hamiltonian_by_hand(answer: Any) -> str:
    """The stable eigenvalue of H and the stabilizing p, for a = 3, b = r = 2 and q = 8."""
    pole, p = array(answer, (2,), "The answer")
    a, b, q, r = 3, 2, 8, 2
    s = b * b / r
    rate = np.sqrt(a * a + s * q)
    mistakes = {
        "That eigenvalue is the unstable one.": rate,
        "The eigenvalue is off. Perhaps a sign in H is wrong: its determinant is −a² − sq.": -1.0,
        "Your eigenvalue belongs to another s. Remember that s = b²/r.": min(
            (-np.sqrt(a * a + slip * q) for slip in (b / r, b * b, b * b * r)), key=lambda x: abs(x - pole)
        ),
    }
    require_close(pole, -rate, "The first number is not an eigenvalue of H.", mistakes, 1e-3)
    root = (a + rate) / s
    mistakes = {
        "The eigenvalue is right, but p is the slope of the other eigenvector.": (a - rate) / s,
        "The eigenvalue is right, but p is upside down. Which entry of [1, p] is the costate?": 1 / root,
        "The eigenvalue is right, but p has the wrong sign. The corner of H is −s.": -root,
    }
    require_close(p, root, "The eigenvalue is right, but [1, p] is not its eigenvector.", mistakes, 1e-3)
    return "[1, p] is an eigenvector of H for the stable eigenvalue."


@exercise
def hamiltonian_matrix(function: Any) -> str:
    for problem in trial_problems():
        (A, B, Q, R), S, n = data(problem), problem.S, problem.n
        H = array(attempt(function, A, B, Q, R, banned={"Problem"}), problem.H.shape, "H")
        for_S = {
            "Your upper right block equals −BRBᵀ. It needs R⁻¹, not R.": -B @ R @ B.T,
            "Your upper right block equals −BBᵀ, which is missing R⁻¹.": -B @ B.T,
            "Your upper right block is −Q. Perhaps two blocks have changed places.": -Q,
            "The upper right block inverts R entry by entry. Use la.solve.": -B @ (1 / R) @ B.T,
        }
        if problem.m == n:
            for_S[STAR] = -B * np.linalg.inv(R) * B.T
        blocks: tuple[tuple[str, Array, Array, dict[str, Array]], ...] = (
            ("upper left", H[:n, :n], A, {}),
            ("upper right", H[:n, n:], -S, for_S),
            ("lower left", H[n:, :n], -Q, {}),
            ("lower right", H[n:, n:], -A.T, {}),
        )
        for place, got, want, slips in blocks:
            mistakes = {
                f"The {place} block has the wrong sign.": -want,
                f"The {place} block is transposed.": want.T,
            }
            hint = f"The {place} block does not match the equations for the state and the costate."
            require_close(got, want, hint, mistakes | slips)
    return f"All four blocks are right on {len(trial_problems())} plants."


@exercise
def solution_with_poles(function: Any) -> str:
    close_poles = Problem(
        np.zeros((2, 2)), np.eye(2), [[1, 0.003], [0.003, 1]], 1, name="plant with close poles"
    )
    pendulum = examples.pendulum()
    problems = (*trial_problems()[:4], pendulum, close_poles)
    for problem in problems:
        stable = eigenvalues(problem.H)[: problem.n]
        mixed = np.where(np.isclose(stable.real, stable[0].real), -stable, stable)
        choices = [(stable, True), (-stable, True), (mixed, True)]  # the poles, and whether P is symmetric
        if problem is pendulum:
            choices.append((np.array([stable[0], -stable[0]]), False))
        for poles, symmetric in choices:
            P = array(_attempt_poles(function, problem, poles), problem.A.shape, "P")
            _require_solution(problem, P, symmetric)
            found = eigenvalues(problem.A - problem.S @ P)
            if np.abs(np.subtract.outer(poles, found)).min(axis=1).max() > 1e-5:
                if not close(P, P.T):
                    raise Wrong(
                        "Your P solves the equation, but with other poles. Perhaps it is Pᵀ: "
                        "with a mirror pair of poles P is not symmetric, so transpose back."
                    )
                raise Wrong(
                    f"On the {problem.name}, P solves the equation, but A − SP has the eigenvalues "
                    f"{display.modes(found)} and not {display.modes(poles)}. Which eigenvectors did you keep?"
                )
    return f"It finds three or more solutions on each of {len(problems)} plants."


@exercise
def weights_for_poles(answer: Any) -> str:
    """The diagonal of Q that gives the double integrator the optimal poles −2 and −3."""
    q = array(answer, (2,), "The answer")
    if q.min() < 0:
        raise Wrong("One of your weights is negative. Perhaps a sign in det(λI − H) is wrong.")

    z, exchanged = (eigenvalues(examples.double_integrator().replace(Q=np.diag(w)).H) for w in (q, q[::-1]))
    wanted = [-3, -2, 2, 3]
    if close(exchanged, wanted, 1e-3):
        raise Wrong("The two weights have changed places: the position comes first.")
    if close(q, np.poly([-2, -3])[:0:-1], 1e-3):
        raise Wrong("That is the gain K with these poles. The question asks for the weights that lead to it.")
    if not close(z, wanted, 1e-3):
        raise Wrong(
            f"With these weights H has the eigenvalues {display.modes(z)}. Which four should it have?"
        )
    return "H has the eigenvalues ±2 and ±3."


@exercise
def solution_by_polynomial(function: Any) -> str:
    """The stabilizing P from H alone, without eigenvectors or a Schur form, also where poles coincide."""
    idle = Problem([[-1, 1], [0, -1]], [0, 0], np.eye(2), 1, name="stable plant with B = 0 and a double pole")
    problems = (*trial_problems(), _equal_poles(3), _equal_poles(4), idle, examples.hidden_mode())
    for problem in problems:
        P = attempt(function, problem.H, banned={"eig", "schur", "qz", "ordqz"})
        require_stabilizing(problem, P, 1e-9)
    return f"P is right on {len(problems)} plants, with up to four poles in one place."


def _equal_poles(n: int) -> Problem:
    """A chain of integrators with det(λI − H) = (λ² − 1)ⁿ."""
    weights = np.diag([comb(n, k) for k in range(n)])
    return Problem(np.eye(n, k=1), np.eye(n)[-1], weights, 1, name=f"plant with {n} poles at −1")


def _attempt_poles(function: Any, problem: Problem, poles: Array) -> Any:
    try:
        return attempt(function, problem.H, poles.round(6))
    except Wrong as fault:
        if "LinAlgError" not in str(fault):
            raise
        raise Wrong(
            f"{fault}\nPerhaps X has a column twice. Do you take the eigenvalue nearest to each pole? "
            "And do the eigenvectors stay complex until P is formed?"
        ) from None


def _require_solution(problem: Problem, P: Array, symmetric: bool) -> None:
    """That P solves the equation, whether or not it stabilizes, as well as poles with six decimals allow."""

    def solves(X: Array) -> bool:
        return relative_residual(problem, X) <= 1e-5

    if solves(P):
        return
    if not symmetric and close(P, P.T):
        raise Wrong(
            "For a mirror pair of poles P is not symmetric, but yours is. Perhaps you average P with Pᵀ."
        )
    if solves(np.linalg.pinv(P)):
        raise Wrong("The inverse of your P solves the equation. Perhaps X and Y have changed places.")
    if solves(-P):
        raise Wrong("−P solves the equation. Perhaps a sign is wrong.")
    raise Wrong(
        f"On the {problem.name}, P does not solve the equation. Do you keep a different column of the "
        "eigenvector matrix for each pole, and multiply by X⁻¹ from the right, with @?"
    )
