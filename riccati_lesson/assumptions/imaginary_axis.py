"""Which eigenvalues lie on the imaginary axis, as far as rounding lets one tell."""

from functools import cache

import numpy as np
import scipy.linalg as la

from ..arrays import Array, norm


def snapped_eigenvalues(M: Array, tolerance: float) -> tuple[Array, Array]:
    """Eigenvalues and left eigenvectors of M. Those within reach of the axis get a real part of exactly 0.

    Within reach means that a change of M by `tolerance` can put one there. Real parts do not tell:
    rounding scatters the k zero eigenvalues of a chain of integrators over a circle of radius ε^(1/k).
    """
    values, left, right = la.eig(M, left=True)
    alignment = np.abs(np.sum(left.conj() * right, axis=0))  # one over each eigenvalue's condition number
    suspects = np.flatnonzero(np.abs(values.real) * alignment <= len(M) * tolerance)
    if len(suspects) == 0:
        return values, left
    T = la.schur(M, output="complex")[0]

    @cache
    def within_reach(z: complex) -> bool:
        return _least_singular_value(T - z * np.eye(len(T))) <= tolerance

    for i in suspects:
        z = complex(values[i].real, abs(values[i].imag))
        if within_reach(1j * z.imag) and within_reach(z - z.real / 2):
            values[i] = 0 if within_reach(0j) and within_reach(z / 2) else 1j * values[i].imag
    return values, left


def _least_singular_value(T: Array) -> float:
    """For a triangular T, by inverse iteration. It is sharp when the value is tiny, the case that matters."""
    if not np.diag(T).all():
        return 0.0
    x = np.random.default_rng(0).standard_normal(len(T))
    for transpose in "NCNC":
        x = la.solve_triangular(T, x / norm(x), trans=transpose, check_finite=False)
        if not np.isfinite(norm(x)):
            return 0.0
    return 1 / norm(x)
