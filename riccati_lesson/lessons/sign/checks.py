"""The checks of lesson 5."""

from itertools import pairwise
from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import eigenvalues, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, from_text, require_close
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...errors import RiccatiError
from ...methods.sign import SignStep, iterate, solution_from_sign
from ..common.drawn import drawing, require_labels, require_markers, shows
from ..common.expect import data, require_stabilizing, trial_problems
from .iteration import ENTRYWISE, SHORTCUTS, determinant_scale, iterates, plain_step, require_start


@exercise
def sign_by_hand(answer: Any) -> str:
    """Sign(A) for A = [2 5; 0 −3]."""
    A, W = np.array([[2.0, 5], [0, -3]]), array(answer, (2, 2), "The answer")
    if close(W, np.sign(A)):
        raise Wrong("These are the signs of the entries. The matrix sign takes the signs of the eigenvalues.")
    if close(W, np.diag(np.sign(np.diag(A)))):
        raise Wrong("This is the sign in the basis of eigenvectors. Change the basis back.")
    if not close(W @ W, np.eye(2), 1e-4):
        raise Wrong("The square of a matrix sign is I, but the square of your matrix is not.")
    if not close(W @ A, A @ W, 1e-4):
        raise Wrong("The sign has the given matrix's eigenvectors, so it commutes with it. Yours does not.")
    if eigenvalues(W @ A)[0].real <= 0:
        raise Wrong("Your matrix has the right eigenvectors, but gives an eigenvalue the wrong sign.")
    return "It squares to I, commutes with the matrix, and gives each eigenvalue its own sign."


@exercise
def sign_hybrid(function: Any) -> str:
    """Plain steps while ‖W² − I‖ ≥ 1, and Newton–Schulz steps after that."""
    # For these, ‖H² − I‖ lies just below and just above 1. In other norms both are below.
    edges = [Problem(0, 1, q, 1, name="plant with one state") for q in (1.65, 1.75)]
    for problem, count in zip([*trial_problems(), *edges], (9, 9, 7, 10, 1, 3, 3), strict=True):
        W, I = iterates(function, problem, count), np.eye(2 * problem.n)
        require_start(problem.H, W)
        for k, (last, new) in enumerate(pairwise(W)):
            distance, schulz = norm(last @ last - I), last @ (3 * I - last @ last) / 2
            where = f"On the {problem.name}, ‖W² − I‖ is {distance:.3g} for matrix {k}"
            wanted, other = ("Newton–Schulz", "plain") if distance < 1 else ("plain", "Newton–Schulz")
            steps = {"plain": plain_step(last), "Newton–Schulz": schulz}
            mistakes = {
                f"{where}, but you take a {other} step from it.": steps[other],
                "The step is missing a factor: 1 should be a fixed point.": 2 * steps[wanted],
                "This is the improved inverse alone. Average it with W, as in (4).": 2 * schulz - last,
                "The iterate never changes. Is W updated inside the loop?": last,
                ENTRYWISE: (last + 1 / last) / 2,
            }
            hint = f"{where}, but matrix {k + 1} is not one {wanted} step on from it."
            if distance < 1:
                hint += " Try your step on the number 1. Note that W ** 2 squares each entry."
            require_close(new, steps[wanted], hint, mistakes)
    return "Every step is of the right kind, also where ‖W² − I‖ is close to 1."


@exercise
def sign_scaled_step(function: Any) -> str:
    for problem in trial_problems():
        W = problem.H
        c, inverse = determinant_scale(W), la.inv(W)
        try:
            result = array(attempt(function, W), W.shape, "The result")
        except Wrong as fault:
            if la.det(W) < 0 and any(word in str(fault) for word in ("NaN", "imaginary")):
                raise Wrong(f"{fault}\nThis W has a negative determinant: what is its root?") from None
            raise
        mistakes = {
            "This is the plain step, with no scaling.": plain_step(W),
            "The scale factor is upside down: cW should have a determinant of modulus 1.": plain_step(W / c),
            "The root is wrong. Doubling W multiplies det W by 2 for each of its rows.": plain_step(c**2 * W),
            "The root is too high. In the lesson's exponent, 2n is the number of rows of W.": plain_step(
                c**0.5 * W
            ),
            "This is norm scaling. The exercise asks for determinant scaling.": plain_step(
                (norm(inverse) / norm(W)) ** 0.5 * W
            ),
            "The inverse of cW is not cW⁻¹.": c * plain_step(W),
            "Both terms need the scale factor: the step starts from cW.": (c * W + inverse) / 2,
            ENTRYWISE: (c * W + 1 / (c * W)) / 2,
        }
        hint = f"On the {problem.name}, this is not a step from the multiple of W whose |determinant| is 1."
        require_close(result, plain_step(c * W), hint, mistakes)
    H = examples.vehicle_string(20).H
    for factor, trouble in (1e6, "overflows"), (1e-6, "underflows"):
        try:
            right = close(
                array(attempt(function, factor * H), H.shape, "The result"),
                plain_step(determinant_scale(H) * H),
            )
        except Wrong:
            right = False
        if not right:
            raise Wrong(
                f"Small matrices work, but one with {len(H)} rows, whose determinant {trouble}, does not. "
                "Can you find c without forming the determinant?"
            )
    return f"It is right on {len(trial_problems())} plants, and where the determinant is out of range."


@exercise
def sign_solver(function: Any) -> str:
    def verify(problem: Problem) -> None:
        require_stabilizing(problem, attempt(function, *data(problem), banned=SHORTCUTS))

    for problem in trial_problems():
        verify(problem)
    cart_pole = examples.cart_pole()
    fast = cart_pole.replace(A=1e12 * cart_pole.A, Q=1e12 * cart_pole.Q, R=1e-12, name="very fast cart-pole")
    awkward = {
        "This plant has a mode that no input reaches. Do you use all the rows of MP = −N?": Problem(
            [[1, 1], [0, -2]], [1, 0], np.eye(2), 1, name="plant with an unreachable mode"
        ),
        "Here H has huge eigenvalues. Does your loop go on until W has settled?": fast,
    }
    for hint, problem in awkward.items():
        try:
            verify(problem)
        except Wrong as fault:
            raise Wrong(f"{fault}\nOrdinary plants work. {hint}") from None
    return f"It finds the stabilizing solution for {len(trial_problems()) + len(awkward)} plants."


@exercise
def sign_stubborn(answer: Any) -> str:
    """A small matrix, clear of the imaginary axis, on which determinant scaling needs 15 steps or more."""
    answer = from_text(answer, "The answer", "a square matrix")
    rows = len(answer) if isinstance(answer, list | tuple) or np.ndim(answer) else 0
    if not 1 <= rows <= 8:
        raise Wrong("The answer should be a square matrix with at most 8 rows.")
    Z = array(answer, (rows, rows), "The matrix")
    z = eigenvalues(Z)
    if np.abs(z.real).min() < 0.999e-6:
        raise Wrong("An eigenvalue is closer than 10⁻⁶ to the imaginary axis.")
    if np.abs(z).max() > 10.001:
        raise Wrong("Keep every eigenvalue within 10 of the origin.")
    try:
        count = iterate(Z, "determinant")[1]
    except RiccatiError:
        raise Wrong("Rounding errors ruin the iteration on this matrix. Keep its entries moderate.") from None
    if count < 15:
        near = np.abs(z.real).min() < 1e-3 and z.imag.any()
        hint = "How many different frequencies have you tried?" if near else "What can scaling not change?"
        if near and len(np.unique(np.abs(z.imag).round(3))) >= 3:
            hint = "Perhaps two frequencies with the product 1/c² merge. Try less regular ratios."
        raise Wrong(f"Determinant scaling is done after step {count}. {hint}")
    return "Determinant scaling needs 15 steps or more."


@exercise
def sign_breakdown(answer: Any) -> str:
    """A real 2 × 2 matrix for which W_0 and W_1 are invertible and W_2 is singular."""
    z = eigenvalues(array(answer, (2, 2), "The matrix"))
    for k in range(2):
        if np.abs(z).min() < 1e-3:
            raise Wrong(f"Already W{'₀₁'[k]} is singular, or nearly so. Work backwards one step more.")
        z = (z + 1 / z) / 2
    if np.abs(z).min() >= 1e-3:
        raise Wrong(
            f"The smaller eigenvalue of W₂ has the modulus {np.abs(z).min():.3g}. "
            + (
                "An eigenvalue never leaves its open half plane, so where must it start?"
                if np.abs(z.real).min() >= 1e-3
                else "You are on the right line. Which z does one step send to 0, and which to that z?"
            )
        )
    return "Two steps go well, and the third has nothing to invert."


@exercise
def sign_draw_poles(draw: Any) -> str:
    """The poles of A − SP_k, where P_k solves MP = −N for the iterate W_k."""
    problems = trial_problems()[:2]
    for problem in problems:
        steps: list[SignStep] = []
        iterate(problem.H, None, steps.append)
        for step in steps[1], steps[2], steps[-1]:
            ax, points = drawing(draw, step, problem)
            A, S, P = problem.A, problem.S, solution_from_sign(step.W)
            poles = eigenvalues(A - S @ P)
            if shows(points, poles) or shows(points, eigenvalues(A - S @ (P + P.T) / 2)):
                continue
            require_markers(ax)
            slips = {
                "the eigenvalues of W": step.eigenvalues,
                "the poles with the two axes exchanged": 1j * poles,
                "the eigenvalues of A + SP: perhaps a sign is wrong": eigenvalues(A + S @ P),
                "the poles of the final P, and not of this step": eigenvalues(
                    A - S @ solution_from_sign(steps[-1].W)
                ),
            }
            seen = next((f"shows {words}." for words, z in slips.items() if shows(points, z)), None)
            unknown = (
                "lacks poles of A − SP. Do you plot real against imaginary parts, and use all rows of M?"
            )
            raise Wrong(f"At step {step.k} on the {problem.name}, your picture {seen or unknown}")
    require_labels(ax)
    return f"It marks the right poles at early and late steps, on {len(problems)} plants."
