"""The sign iteration with determinant scaling, tuned for `solve`. methods/sign.py has the plain form."""

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetri

from ..arrays import Array, norm
from ..methods.sign import SignStep, next_step, reason_to_stop, singular

_BLOCK = 64  # LAPACK inverts by blocks only if it has work space for so many columns
_HUGE = 1e150


def fast_sign(H: Array) -> Array:
    """Sign(H). One LU factorization gives both the inverse and the determinant, which saves a third."""
    step = SignStep(0, H, 1.0, np.inf)
    while True:
        lu, pivots, failed = dgetrf(step.W.T)  # LAPACK stores by columns, so the transpose saves a reordering
        if failed:
            raise singular(step.k)
        c = float(np.exp(-np.log(np.abs(lu.diagonal())).mean()))
        inverse = dgetri(lu, pivots, lwork=_BLOCK * len(H), overwrite_lu=True)[0].T
        if not norm(inverse) < _HUGE:
            raise singular(step.k)
        last, step = step, next_step(step, c / 2 * step.W + 0.5 / c * inverse, c)
        if reason_to_stop(step, last):
            return step.W
