"""The Lyapunov equation FᵀX + XF + C = 0, by the method of Bartels and Stewart."""

import numpy as np
import scipy.linalg as la
from scipy.linalg.lapack import dtrsyl  # SciPy's own solvers would find the Schur form again each time

from ..arrays import Array, frozen, symmetric
from ..errors import RiccatiError

_BLOCK = 32  # up to this size LAPACK solves the triangular equation


class Lyapunov:
    """One Schur form of F, which serves any number of solves and gives F's eigenvalues too."""

    def __init__(self, F: Array) -> None:
        if not np.isfinite(F).all():
            raise RiccatiError("The closed loop A − BK overflowed. Change the units, or use a smaller gain.")
        self.balanced, d = balance(F)
        self._units = d[:, None] * d
        self._T, self._U = real_schur(self.balanced)
        self.poles = frozen(np.sort_complex(diagonal_eigenvalues(self._T)))
        self.stable = bool(self.poles[-1].real < 0)

    def solve(self, C: Array) -> Array:
        """X with FᵀX + XF + C = 0."""
        return _solve(self._T, self._U, C * self._units) / self._units

    def solve_adjoint(self, C: Array) -> Array:
        """X with FX + XFᵀ + C = 0."""
        # In reverse order, Tᵀ is upper triangular again.
        return _solve(self._T.T[::-1, ::-1], self._U[:, ::-1].copy(), C / self._units) * self._units


def balance(F: Array) -> tuple[Array, Array]:
    """D⁻¹FD, whose rows have about the norms of its columns, and the powers of two on D's diagonal."""
    with np.errstate(invalid="ignore"):  # SciPy also casts them to integers, which it does not use
        balanced, (d, _) = la.matrix_balance(F, permute=False, separate=True)
    return balanced, d


def real_schur(M: Array) -> tuple[Array, Array]:
    """T and U with M = U T Uᵀ."""
    try:
        return la.schur(M, check_finite=False)
    except la.LinAlgError:
        raise RiccatiError(
            "The QR iteration for the Schur form did not converge. Change the units."
        ) from None


def diagonal_eigenvalues(T: Array) -> Array:
    """The eigenvalues of a real Schur form, in the order in which they stand on its diagonal."""
    values = T.diagonal().astype(complex)
    frequency = np.sqrt(np.abs(T.diagonal(-1))) * np.sqrt(np.abs(T.diagonal(1)))  # 0 outside the 2×2 blocks
    values.imag[:-1] += frequency
    values.imag[1:] -= frequency
    return values


def _solve(T: Array, U: Array, C: Array) -> Array:
    right = -(U.T @ C @ U)
    return U @ (_symmetric(T, right) if (C == C.T).all() else _sylvester(T, T, right)) @ U.T


def _symmetric(T: Array, C: Array) -> Array:
    """X with TᵀX + XT = C for a symmetric C, in half the work: one block of X mirrors another."""
    if len(T) <= _BLOCK:
        return _sylvester(T, T, C)
    k = _middle(T)
    X11 = symmetric(_symmetric(T[:k, :k], C[:k, :k]))
    X12 = _sylvester(T[:k, :k], T[k:, k:], C[:k, k:] - X11 @ T[:k, k:])
    known = T[:k, k:].T @ X12
    return np.block([[X11, X12], [X12.T, _symmetric(T[k:, k:], C[k:, k:] - known - known.T)]])


def _middle(T: Array) -> int:
    """Where to halve T without cutting a 2×2 block."""
    k = len(T) // 2
    return k + int(T[k, k - 1] != 0)


def _sylvester(L: Array, R: Array, C: Array) -> Array:
    """X with LᵀX + XR = C, for quasi-triangular L and R. Halving turns most work into matrix products."""
    if max(C.shape) <= _BLOCK:
        X, scale, _ = dtrsyl(L, R, C, trana="T")
        return X / scale
    if len(R) > len(L):
        return _sylvester(R, L, C.T).T
    k = _middle(L)
    top = _sylvester(L[:k, :k], R, C[:k])
    return np.vstack([top, _sylvester(L[k:, k:], R, C[k:] - L[:k, k:].T @ top)])
