"""The refusals of `solve` that only an attempt at solving brings to light."""

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, Array, norm
from ..equation import display
from ..equation.problem import Problem
from ..errors import RiccatiError
from .refine import Correction

_NEAR_AXIS = 1e-5  # poles nearer than this, relative to the loop's norm, get a closer look
_SPLIT = 1e-4  # how far rounding can move a multiple eigenvalue of H off the axis
_TAKES_PART = 1e-3  # a state takes part in a mode from this share of the vector's norm on


def require_margin(problem: Problem, step: Correction, indefinite: bool) -> None:
    """Refuse a P whose slowest poles cannot be told from the imaginary axis."""
    near = _NEAR_AXIS * max(norm(step.loop.balanced), norm(problem.A))
    if -step.loop.poles[-1].real > near:
        return
    poles, left, right = la.eig(problem.A - problem.B @ step.K, left=True)
    for pole, y, x in zip(poles, left.T, right.T, strict=True):
        # First-order effect on the pole of rounding each entry of A − BK ...
        alignment, size = abs(y.conj() @ x), np.abs(x)
        if pole.real >= 0 or -pole.real <= EPS / 2 * min(
            norm(step.loop.balanced), np.abs(y) @ np.abs(problem.A) @ size / max(alignment, EPS)
        ):
            raise _on_axis(problem, pole, x, indefinite)
        # ... and on its squared real part of rounding the data. With Q = CᵀC, `check` has ruled this out.
        if indefinite and -pole.real <= near:
            costate, control = np.abs(step.P @ x), np.abs(step.K @ x)
            drift = np.abs(problem.A) @ size + np.abs(problem.B) @ control
            cost = (
                size @ np.abs(problem.Q) @ size + control @ np.abs(problem.R) @ control + 2 * costate @ drift
            )
            if (pole.real * alignment) ** 2 <= EPS * cost * abs(y.conj() @ problem.S @ y):
                raise _on_axis(problem, pole, x, indefinite)


def no_solution(problem: Problem, indefinite: bool) -> RiccatiError:
    """Why no start led to a stabilizing P."""
    values, vectors = la.eig(problem.H)
    i = np.argmin(np.abs(values.real))
    if abs(values[i].real) <= (_SPLIT if indefinite else 100 * EPS) * norm(problem.H):
        x = np.abs(vectors[:, i]).reshape(2, -1).sum(axis=0)
        return _on_axis(problem, values[i], x, indefinite)
    return RiccatiError(
        "The problem is too ill-conditioned for double precision: no P could be verified. "
        "Usually P is huge because the inputs barely reach some mode. "
        "Add inputs, reduce the model, or choose better coordinates for the states."
    )


def _on_axis(problem: Problem, value: complex, vector: Array, indefinite: bool) -> RiccatiError:
    states = [
        name for name, x in zip(problem.states, vector, strict=True) if abs(x) >= _TAKES_PART * norm(vector)
    ]
    remedy = (
        "Q is indefinite: enlarge its diagonal, or R." if indefinite else "Weight those states more in Q."
    )
    return RiccatiError(
        "H has eigenvalues on the imaginary axis, or within rounding of it, at "
        f"{display.modes([1j * abs(value.imag)])} "
        f"(states: {display.listing(states)}), so no solution can be shown to stabilize. {remedy}"
    )
