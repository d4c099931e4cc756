"""Small array helpers that every layer shares."""

from typing import Any

import numpy as np
import scipy.linalg as la
from numpy.typing import NDArray

Array = NDArray[Any]
EPS = float(np.finfo(float).eps)
HUGE = 1e150  # beyond this, a product of two numbers may overflow


def norm(M: Array) -> float:
    """The Frobenius norm, safe from overflow in the squares."""
    return float(la.norm(np.ravel(M, "K"), check_finite=False))


def ratio(top: float, bottom: float) -> float:
    """A relative size. It counts 0/0 as 0, because P = 0 is a proper solution."""
    if top == 0:
        return 0.0
    return top / bottom if bottom else np.inf


def symmetric(M: Array) -> Array:
    half = M * 0.5
    return half + half.T


def frozen(M: Array) -> Array:
    """A read-only copy."""
    copy = np.array(M)
    copy.setflags(write=False)
    return copy


def svd(M: Array) -> tuple[Array, Array, Array]:
    """The thin singular value decomposition."""
    try:
        return la.svd(M, full_matrices=False, check_finite=False)
    except la.LinAlgError:  # the fast driver now and then fails to converge
        return la.svd(M, full_matrices=False, lapack_driver="gesvd")


def is_definite(M: Array) -> bool:
    """Whether the symmetric M has a Cholesky factor."""
    try:
        la.cholesky(M, check_finite=False)
    except la.LinAlgError:
        return False
    return True


def eigenvalues(M: Array) -> Array:
    """The eigenvalues, sorted by real part."""
    return frozen(np.sort_complex(la.eigvals(M)))
