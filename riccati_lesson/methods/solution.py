"""What a method returns, and the last look at a P before it is handed out."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import EPS, HUGE, Array, eigenvalues, frozen, norm, ratio, symmetric
from ..equation import display
from ..equation.lyapunov import Lyapunov
from ..equation.problem import Problem, without_cross
from ..equation.residual import residual
from ..errors import AccuracyWarning, RiccatiError

TRUSTED = 1e-8  # a relative residual or error above this draws an AccuracyWarning


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """P and the gain K of the control u = −Kx, with how they were found and how good they are."""

    problem: Problem
    P: Array
    K: Array
    method: str
    iterations: int
    stop_reason: str
    error_estimate: float | None = None  # relative, in the Frobenius norm; from `solve` only

    @cached_property
    def poles(self) -> Array:
        """The eigenvalues of A − BK, sorted by real part."""
        return eigenvalues(self.problem.A - self.problem.B @ self.K)

    @cached_property
    def residual(self) -> float:
        """‖AᵀP + PA + Q − PSP‖ relative to 2‖PA‖ + ‖Q‖ + ‖PSP‖, in Frobenius norms."""
        return residual(self.problem, self.P)[1]

    def _summary(self) -> list[tuple[str, str | Array]]:
        quality = f"{self.residual:.1e}"
        if self.error_estimate is not None:
            quality += f" (estimated error of P: {self.error_estimate:.1e})"
        return [
            ("P", self.P),
            ("K", self.K),
            ("poles", display.modes(self.poles)),
            ("relative residual", quality),
        ]

    def __repr__(self) -> str:
        with np.printoptions(precision=6, threshold=64):
            rows = [f"{name}: {value}".replace("\n", "\n   ") for name, value in self._summary()]
        return "\n".join([f"{self.method}: {self.stop_reason}", *rows])

    def _repr_html_(self) -> str:
        return display.table_html(f"{self.method}: {self.stop_reason}", self._summary())


def verified(
    problem: Problem, P: Array, method: str, iterations: int, stop_reason: str, check: bool, asked: float = 0
) -> Solution:
    """The Solution for a method's P, with a warning if it is doubtful or less accurate than was `asked`.

    A P that does not stabilize is refused, or with `check` off, returned with a warning.
    """
    if not np.abs(P).max() < HUGE:
        raise RiccatiError(f"{method} broke down: P overflowed. Change the units, or use solve.")
    P = symmetric(P)
    A, Q = without_cross(problem)
    if not Q.any() and norm(problem.S) * norm(P) <= 100 * EPS * norm(A):  # all that is left of P is rounding
        P = np.zeros(P.shape)
    K = problem.gain(P)
    loop = Lyapunov(problem.A - problem.B @ K)
    left_side, relative = residual(problem, P)
    doubt = ""
    if not loop.stable:
        doubt = (
            f"{method} gave a P that does not stabilize: A − BK has a pole at "
            f"{display.number(loop.poles[-1])}, on or beyond the imaginary axis."
        )
        if check:
            raise RiccatiError(f"{doubt} The assumptions hold, so rounding errors are the cause. Use solve.")
    elif not relative <= max(TRUSTED, asked):
        doubt = f"{method} left a relative residual of {relative:.1e}."
    elif not (error := ratio(norm(loop.solve(left_side)), norm(P))) <= max(TRUSTED, asked):
        doubt = f"{method} left a small residual, but one Newton correction would change P by {error:.1e}."
    if doubt:
        warnings.warn(f"{doubt} Compare with solve.", AccuracyWarning, stacklevel=3)
    return Solution(problem, frozen(P), frozen(K), method, iterations, stop_reason)
