"""The matrix sign function, and the Riccati solution that can be read from Sign(H)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import scipy.linalg as la
from scipy.linalg import lapack

from ..arrays import EPS, Array, eigenvalues, frozen, norm
from ..assumptions.imaginary_axis import snapped_eigenvalues
from ..equation.display import modes
from ..equation.problem import Problem
from ..errors import RiccatiError
from ..reading.matrices import as_square
from ..threads import one_thread_pool
from .solution import Solution, verified
from .validation import admit, require_hook


def sign_iterates(W: Array, invert: Callable[[Array], tuple[Array, float]]) -> Iterator[tuple[Array, float]]:
    """1. From W = H towards Sign(H). `invert(W)` gives W⁻¹ and a scale c, which is 1 in the plain method."""
    while True:
        inverse, c = invert(W)
        W = c / 2 * W + 0.5 / c * inverse  # (W + W⁻¹)/2, with cW in place of W
        yield W, c


def solution_from_sign(W: Array) -> Array:
    """2. Solve MP = −N, where [N M] = Sign(H) + I. Each column has 2n equations for n unknowns."""
    n, NM = len(W) // 2, W + np.eye(len(W))
    N, M = NM[:, :n], NM[:, n:]
    return _solve_by_QR(M, -N)


MAX_STEPS = 150
SCALINGS = (None, "determinant", "norm")


@dataclass(frozen=True, eq=False)
class SignStep:
    """The iterate W = W_k, one step on from `scale`·W_(k−1). Diagnostics are computed on first use."""

    k: int
    W: Array
    scale: float
    change: float  # ‖W_k − W_(k−1)‖ / ‖W_k‖; infinite at k = 0

    @cached_property
    def eigenvalues(self) -> Array:
        return eigenvalues(self.W)

    @cached_property
    def distance(self) -> float:
        """‖W² − I‖ in the Frobenius norm."""
        return norm(self.W @ self.W - np.eye(len(self.W)))


Hook = Callable[[SignStep], object] | None


def sign(problem: Problem, scaling: str | None = None, on_step: Hook = None, check: bool = True) -> Solution:
    """Iterate from W_0 = H to Sign(H), then solve MP = −N. `scaling` is None, "determinant" or "norm"."""
    admit(problem, on_step, check)
    with one_thread_pool(problem.n):
        W, k, reason = iterate(problem.H, scaling, on_step)
        return verified(problem, solution_from_sign(W), "The sign method", k, reason, check)


def matrix_sign(A: Any, scaling: str | None = None, on_step: Hook = None) -> Array:
    """Sign(A) of a real or complex square matrix that has no eigenvalue on the imaginary axis."""
    require_hook(on_step)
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


def iterate(W: Array, scaling: str | None, on_step: Hook = None) -> tuple[Array, int, str]:
    """The limit of W ← (W + W⁻¹)/2, the number of steps taken, and why they ended."""
    if scaling not in SCALINGS:
        raise RiccatiError(f'scaling must be None, "determinant" or "norm", not {scaling!r}.')
    change = distance = np.inf
    log_dets: list[float] = []
    probes = _probes(len(W))

    def invert(W: Array) -> tuple[Array, float]:
        inverse, log_det = _invert(W, len(log_dets))
        log_dets.append(log_det)
        if scaling == "determinant":
            return inverse, float(np.exp(-log_det / len(W)))
        if scaling == "norm" and distance > 1e-2:  # near the limit it would only disturb the convergence
            return inverse, float(np.sqrt(norm(inverse)) / np.sqrt(norm(W)))
        return inverse, 1.0

    if on_step:
        on_step(SignStep(0, frozen(W), 1.0, change))
    last, iterates = W, sign_iterates(W, invert)
    for k in range(1, MAX_STEPS + 1):
        W, scale = next(iterates)
        if not (size := norm(W)):
            raise _singular(k)
        change, last_change = norm(W - last) / size, change
        if on_step:
            on_step(SignStep(k, frozen(W), scale, change))
        # W² − I is exactly the square of this step. Trying that on a few vectors saves the last inversion.
        step, last = W - scale * last, W
        distance = norm(step @ (step @ probes))
        if distance <= 8 * len(W) * EPS:
            return W, k, "W has converged to working precision"
        if last_change / 2 < change < 1e-2 and max(map(abs, log_dets[-2:])) < 1e-3 and k > 2:
            return W, k, f"rounding errors hold the relative change at {change:.1e}"
    raise RiccatiError(
        f"The sign iteration did not settle in {MAX_STEPS} steps: eigenvalues lie on the imaginary axis, or "
        "rounding errors can carry them across it. Try scaling, or use solve."
    )


@lru_cache(maxsize=8)
def _probes(n: int) -> Array:
    vectors = np.random.default_rng(0).standard_normal((n, 3))
    return frozen(vectors / norm(vectors))


def _solve_by_QR(M: Array, right: Array) -> Array:
    n, work = M.shape[1], 64 * len(M) + 4160  # room for LAPACK's blocked algorithms
    QR, reflectors, *_ = lapack.dgeqrf(M, lwork=work)
    rotated = lapack.dormqr("R", "N", QR, reflectors, right.T, work)[0][:, :n]
    X, dependent = lapack.dtrtrs(QR[:n].T, rotated.T, lower=True, trans=True)
    if dependent:
        raise RiccatiError(
            "M has dependent columns, so MP = −N does not determine P: (A, B) is not stabilizable, "
            "or rounding errors make it look so. Use solve."
        )
    return X


def _invert(W: Array, k: int) -> tuple[Array, float]:
    """W⁻¹ and log |det W| for W = W_k, from one LU factorization."""
    getrf, getri = (lapack.zgetrf, lapack.zgetri) if W.dtype.kind == "c" else (lapack.dgetrf, lapack.dgetri)
    lu, pivots, singular = getrf(W.T)  # LAPACK stores by columns, so the transpose saves a reordering
    if singular:
        raise _singular(k)
    log_det = float(np.log(np.abs(lu.diagonal())).sum())
    inverse = getri(lu, pivots, lwork=64 * len(W), overwrite_lu=True)[0].T
    if not norm(inverse) < 1e150:
        raise _singular(k)
    return inverse, log_det


def _singular(k: int) -> RiccatiError:
    return RiccatiError(
        f"The sign iteration cannot go on, because W_{k} is singular: the matrix that it started from has "
        "eigenvalues on the imaginary axis, or within rounding of it. Use check and solve to find out which."
    )
