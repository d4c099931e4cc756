"""The matrix sign function, and the Riccati solution that can be read from Sign(H)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, HUGE, Array, eigenvalues, frozen, norm
from ..assumptions.imaginary_axis import snapped_eigenvalues
from ..equation.display import modes
from ..equation.problem import Problem
from ..errors import RiccatiError
from ..reading.matrices import as_square
from ..threads import one_thread_pool
from .solution import Solution, verified
from .validation import admit, as_hook

MAX_STEPS = 150
_CLOSE = 1e-2  # a relative change or a distance below this is near the limit
_UNIT_DETERMINANT = 1e-3  # with |log det W| below this, no eigenvalue is still on its way in from afar

Hook = Callable[["SignStep"], object] | None


def sign(problem: Problem, scaling: str | None = None, on_step: Hook = None, check: bool = True) -> Solution:
    """Solve the Riccati equation by the matrix sign function of H.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    scaling
        None for the plain iteration. "determinant" or "norm" multiplies each iterate by a number c that
        brings its eigenvalues nearer to ±1, which saves steps.
    on_step
        A function that is called with a `SignStep` for W_0 = H and for each iterate, such as
        `steps.append`. The record has k, W, scale, change, eigenvalues and distance.
    check
        With False, the assumptions are not required, and a P that does not stabilize is returned with a
        warning.
    """
    hook = as_hook(on_step)
    admit(problem, check)
    _require_scaling(scaling)
    with one_thread_pool(problem.n):
        W = problem.H
        step, reason = SignStep(0, W, 1.0, np.inf), ""
        hook(step)
        while not reason:
            W_inverse = _inverse(step)
            c = _scale(scaling, step, W_inverse)  # 1 without scaling
            W = (c * W + W_inverse / c) / 2  # 1. W tends to Sign(H).
            last, step = step, next_step(step, W, c)
            hook(step)
            reason = reason_to_stop(step, last)
        P = solution_from_sign(W)  # 2. MP = −N, where [N M] = W + I
        return verified(problem, P, "The sign method", step.k, reason, check)


def solution_from_sign(W: Array) -> Array:
    """The P with MP = −N. Each column has 2n equations for n unknowns, so it is found by QR."""
    N, M = np.hsplit(W + np.eye(len(W)), 2)
    orthogonal, triangular = la.qr(M, mode="economic")
    if not triangular.diagonal().all():
        raise RiccatiError(
            "M has dependent columns, so MP = −N does not determine P: (A, B) is not stabilizable, "
            "or rounding errors make it look so. Use solve."
        )
    return la.solve_triangular(triangular, -orthogonal.T @ N)


def matrix_sign(A: Any, scaling: str | None = None, on_step: Hook = None) -> Array:
    """Sign(A), by the iteration that `sign` applies to H.

    Parameters
    ----------
    A
        A real or complex square matrix with no eigenvalue on the imaginary axis.
    scaling
        None, "determinant" or "norm", as for `sign`.
    on_step
        A function that is called with a `SignStep` for W_0 = A and for each iterate.
    """
    A = as_square(A, "A", allow_complex=True)
    balanced = la.matrix_balance(A)[0]
    values = snapped_eigenvalues(balanced, 2 * EPS * norm(balanced))[0]
    if (values.real == 0).any():
        on_axis = modes(dict.fromkeys(1j * abs(z.imag) for z in values if z.real == 0))
        raise RiccatiError(
            "Sign(A) is undefined: A, or a matrix within rounding of it, has eigenvalues on the "
            f"imaginary axis, at {on_axis}."
        )
    return iterate(A, scaling, on_step)[0]


def iterate(W: Array, scaling: str | None, on_step: Hook = None) -> tuple[Array, int]:
    """Step 1 of `sign` for any matrix W: the limit, and the number of steps taken."""
    hook = as_hook(on_step)
    _require_scaling(scaling)
    hook(step := SignStep(0, frozen(W), 1.0, np.inf))
    while True:
        W_inverse = _inverse(step)
        c = _scale(scaling, step, W_inverse)
        W = (c * W + W_inverse / c) / 2
        last, step = step, next_step(step, W, c)
        hook(step)
        if reason_to_stop(step, last):
            return W, step.k


@dataclass(frozen=True, eq=False)
class SignStep:
    """The iterate W = W_k, one step on from `scale`·W_(k−1). Diagnostics are computed on first use."""

    k: int
    W: Array
    scale: float
    change: float  # ‖W_k − W_(k−1)‖ / ‖W_k‖; infinite at k = 0
    _rough_distance: float = field(default=np.inf, repr=False)  # a cheap estimate of `distance`

    @cached_property
    def eigenvalues(self) -> Array:
        return eigenvalues(self.W)

    @cached_property
    def distance(self) -> float:
        """‖W² − I‖ in the Frobenius norm."""
        return norm(self.W @ self.W - np.eye(len(self.W)))


def next_step(last: SignStep, W: Array, c: float) -> SignStep:
    """The record of the iterate W, which was made from c times the last one."""
    if not W.any():
        raise singular(last.k + 1)
    # W² − I is exactly the square of the move from c·W_(k−1) to W. A few random vectors show its size.
    move, vectors = W - c * last.W, np.random.default_rng(0).standard_normal((len(W), 3))
    rough_distance = norm(move @ (move @ vectors)) / norm(vectors)
    return SignStep(last.k + 1, frozen(W), c, norm(W - last.W) / norm(W), rough_distance)


def reason_to_stop(step: SignStep, last: SignStep) -> str:
    """Why the iteration ends at this step, or "" if it goes on."""
    if step._rough_distance <= 8 * len(step.W) * EPS:
        return "W has converged to working precision"
    stalled = step.k > 2 and last.change / 2 < step.change < _CLOSE
    if stalled and all(abs(_log_determinant(W)) < _UNIT_DETERMINANT for W in (last.W, step.W)):
        return f"rounding errors hold the relative change at {step.change:.1e}"
    if step.k >= MAX_STEPS:
        raise RiccatiError(
            f"The sign iteration did not settle in {MAX_STEPS} steps: eigenvalues lie on the imaginary axis, "
            "or rounding errors can carry them across it. Try scaling, or use solve."
        )
    return ""


def _scale(scaling: str | None, step: SignStep, W_inverse: Array) -> float:
    if scaling == "determinant":
        return float(np.exp(-_log_determinant(step.W) / len(step.W)))
    if scaling == "norm" and step._rough_distance > _CLOSE:  # nearer, it would only disturb the convergence
        return float(np.sqrt(norm(W_inverse)) / np.sqrt(norm(step.W)))
    return 1.0


def _log_determinant(W: Array) -> float:
    return np.linalg.slogdet(W).logabsdet


def _inverse(step: SignStep) -> Array:
    """W⁻¹. SciPy's `inv` would warn of ill-conditioned iterates, which are normal here."""
    try:
        W_inverse = np.linalg.inv(step.W)
    except la.LinAlgError:
        raise singular(step.k) from None
    if not norm(W_inverse) < HUGE:
        raise singular(step.k)
    return W_inverse


def _require_scaling(scaling: object) -> None:
    if scaling not in (None, "determinant", "norm"):
        raise RiccatiError(f'scaling must be None, "determinant" or "norm", not {scaling!r}.')


def singular(k: int) -> RiccatiError:
    return RiccatiError(
        f"The sign iteration cannot go on, because W_{k} is singular: the matrix that it started from has "
        "eigenvalues on the imaginary axis, or within rounding of it. Use check and solve to find out which."
    )
