"""The checks of lesson 10."""

from itertools import product
from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close
from ...checking.grading import exercise

_FACTORIZATIONS = {"qr", "rq", "qr_multiply", "schur", "hessenberg"}
_MATRIX_EQUATIONS = {"kron", "solve_discrete_lyapunov", "solve_continuous_lyapunov", "solve_sylvester"}
_MATRIX_EQUATIONS |= {"lyap", "dlyap"}


@exercise
def reflection_by_hand(answer: Any) -> str:
    """The reflection that sends (1, 2, 2) to a positive multiple of (0, 0, 1)."""
    V = array(answer, (3, 3), "The reflection")
    if not close(V.T @ V, np.eye(3), 5e-3):
        raise Wrong("Your matrix is not orthogonal. Check the factor 2 and the division by vᵀv.")
    if not close(V, V.T, 5e-3) or abs(np.trace(V) - 1) > 0.1:
        raise Wrong("Your matrix is orthogonal, but it is not of the form I − 2vvᵀ/vᵀv.")
    if not close(image := V @ [1, 2, 2], [0, 0, 3], 5e-3):
        shown = ", ".join(f"{entry + 0:g}" for entry in image.round(2))
        raise Wrong(f"This is a reflection, but it sends (1, 2, 2) to ({shown}).")
    return "It is a Householder reflection, and it sends (1, 2, 2) to (0, 0, 3)."


@exercise
def givens_sweep(function: Any) -> str:
    rng = np.random.default_rng(10)
    cases = [
        (np.triu(rng.standard_normal((n, n)), -1), shift, "") for n, shift in [(4, 0.7), (2, -1.3), (6, 0.0)]
    ]
    T, chain = cases[0][0], 2 * np.eye(3) + np.eye(3, k=1) + np.eye(3, k=-1)
    cases += [(T, T[0, 0], ", which is its first entry"), (chain, 2 + np.sqrt(2), ", which is an eigenvalue")]
    for T, shift, remark in cases:
        where = f"For a {len(T)} × {len(T)} matrix and the shift {shift:.3g}{remark}"
        new = array(attempt(function, T, shift, banned=_FACTORIZATIONS), T.shape, f"{where}, the new T")
        if not _same_but_for_signs(new, _sweep(T, shift)):
            raise Wrong(f"{where}, {_sweep_fault(T, shift, new)}")
    return f"It does the sweep in {len(cases)} cases, among them a zero pivot and a perfect shift."


@exercise
def stalled_sweep(answer: Any) -> str:
    """A 2 × 2 matrix with the eigenvalues 1 and 5 that sweeps with its last entry as shift do not improve."""
    T = array(answer, (2, 2), "The matrix")
    if not close([np.trace(T), la.det(T)], [6, 5], 1e-6):
        found = " and ".join(f"{z if z.imag else z.real:.7g}" for z in np.sort_complex(la.eigvals(T)))
        raise Wrong(f"The eigenvalues should be 1 and 5, but yours are {found}.")
    if not (size := abs(T[1, 0])):
        raise Wrong("The subdiagonal entry is zero already, so there is nothing for a sweep to do.")
    advice = ""
    if close(T[1, 1], 3, 1e-6):
        advice = " Your shift is right. The two entries off the diagonal change places in each sweep."
    for k in range(1, 5):
        T = _sweep(T, T[1, 1])
        if not close(abs(T[1, 0]), size, 1e-4):
            raise Wrong(
                f"Sweep {k} takes the subdiagonal entry from size {size:.5g} to {abs(T[1, 0]):.5g}.{advice}"
            )
    return "Sweep after sweep, the subdiagonal entry keeps its size."


@exercise
def stein_triangular(function: Any) -> str:
    rng = np.random.default_rng(11)
    diagonals = [0.5, -0.3, 0.8], [0.4], [0.6, 0.6, 0.6, -0.2], [0.7, 0, -0.5], [3, -2, 0.1, 1.5, 0.2]
    for diagonal in diagonals:
        n = len(diagonal)
        T, C = np.diag(diagonal) + np.triu(rng.standard_normal((n, n)), 1), rng.standard_normal((n, n))
        Q, where = C + C.T, f"For a T with the diagonal {diagonal}"
        Y = array(attempt(function, T, Q, banned=_MATRIX_EQUATIONS), T.shape, f"{where}, Y")
        if not close(Y - T.T @ Y @ T, Q):
            slips = {
                "−Y solves the equation. Perhaps a sign is wrong": T.T @ Y @ T - Y,
                "Y solves TYTᵀ − Y + Q = 0, with the transpose on the other side": Y - T @ Y @ T.T,
                "Y solves the continuous-time equation TᵀY + YT + Q = 0": -T.T @ Y - Y @ T,
            }
            j, i = np.argwhere(np.abs(Y - T.T @ Y @ T - Q).transpose() > 1e-7 * norm(Q) / n)[0]
            unknown = f"TᵀYT − Y + Q is not zero. Column by column, the first entry that fails is [{i}, {j}]"
            raise Wrong(f"{where}, {next((hint for hint, M in slips.items() if close(M, Q)), unknown)}.")
    return f"It solves {len(diagonals)} equations, with repeated, zero and large eigenvalues among them."


@exercise
def one_minute(answer: Any) -> str:
    """The largest n for 6·10¹¹ flops: by the Kronecker system, its symmetric half, and Bartels–Stewart."""
    budget = 60 * 1e10
    counts = {
        "the Kronecker system": lambda n: 2 / 3 * n**6,
        "the system for half of X": lambda n: 2 / 3 * (n * (n + 1) / 2) ** 3,
        "Bartels–Stewart": lambda n: 34 * n**3,
    }
    for n, (name, flops) in zip(array(answer, (3,), "The answer"), counts.items(), strict=True):
        if n < 1:
            raise Wrong(f"For {name}, n should be a number of states, not {n:g}.")
        if not flops(n / 1.025) <= budget <= flops(n / 0.975):
            raise Wrong(f"With n = {n:.4g}, {name} takes {60 * flops(n) / budget:.3g} s, not a minute.")
    return "Each of the three takes about a minute."


def _sweep(T: Array, shift: float) -> Array:
    V = la.qr(T - shift * np.eye(len(T)))[0]
    return V.T @ T @ V


def _same_but_for_signs(X: Array, Y: Array) -> bool:
    """A QR factorization leaves the sign of each column of V open."""
    return any(close(X * np.outer(signs, signs), Y) for signs in product((1, -1), repeat=len(X)))


def _sweep_fault(T: Array, shift: float, new: Array) -> str:
    if _same_but_for_signs(new + shift * np.eye(len(T)), _sweep(T, shift)):
        return "you return only the product of the two factors. Add the shift back."
    if _same_but_for_signs(new, _sweep(T, 0)):
        return "you return the sweep for the shift 0."
    if _same_but_for_signs(new, T):
        return "T comes back as it was, up to signs. The factors must be multiplied in the other order."
    if norm(np.tril(new, -1)) <= 1e-7 * norm(T):
        return "the result is triangular, like R̂. Perhaps the rotations are not applied from the right."
    if not close(np.poly(new), np.poly(T)):
        return "the eigenvalues have changed. Each rotation of two rows needs its transpose on two columns."
    if norm(np.tril(new, -2)) > 1e-7 * norm(T):
        return "the result is not a Hessenberg matrix. Does each rotation make its zero in the shifted T?"
    return "the result has the right eigenvalues and form, but it is not the sweep for this shift."
