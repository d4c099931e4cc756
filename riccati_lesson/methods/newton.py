"""Newton's method in Kleinman's form: each step prices a gain by a Lyapunov equation, then improves it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..arrays import EPS, Array, eigenvalues, frozen, norm, ratio, symmetric
from ..equation import display
from ..equation.conditioning import condition_number, sep
from ..equation.lyapunov import Lyapunov
from ..equation.problem import Problem
from ..equation.residual import residual
from ..errors import RiccatiError
from ..reading.matrices import as_shaped
from ..threads import one_thread_pool
from .first_gain import first_gain, gain_cost
from .line_search import step_length
from .solution import TRUSTED, Solution, verified
from .validation import admit, require_fraction


def newton_iterates(problem: Problem, K: Array, lyapunov: Callable[[Array, Array], Array]) -> Iterator[Any]:
    """Newton's method from a stabilizing gain K. `lyapunov(F, C)` is the X with FᵀX + XF + C = 0."""
    last = None
    while True:
        A_k = problem.A - problem.B @ K  # 1.
        Q_k = gain_cost(problem, K)  # 2. Q + KᵀRK
        P = lyapunov(A_k, Q_k)  # 3.
        K_next = problem.gain(P)  # 4. R⁻¹BᵀP
        c_R = partial(condition_number, problem, P)  # 5. It is costly, so it waits until it is called.
        change = np.inf if last is None else ratio(norm(P - last), norm(last))  # 6.
        yield K, P, c_R, change  # 7. The caller stops, or asks for more.
        K, last = K_next, P


MAX_STEPS = 200
_CLOSE = 1e-2  # while P changes by more than this, the run is still far from converged


@dataclass(frozen=True, eq=False)
class NewtonStep:
    """Step k: the gain K = K_k and the P = P_k that it gives. The diagnostics are computed on first use."""

    k: int
    K: Array
    P: Array
    change: float  # ‖P_k − P_(k−1)‖ / ‖P_(k−1)‖; infinite at k = 0
    step_length: float  # 1 without line search
    epsilon: float  # the larger of the machine precision and the uncertainty in the data
    problem: Problem = field(repr=False)
    _c_R: Callable[[], float] | None = field(default=None, repr=False)  # a record made by hand has none

    @cached_property
    def poles(self) -> Array:
        """The eigenvalues of A − BK_k."""
        return eigenvalues(self.problem.A - self.problem.B @ self.K)

    @cached_property
    def residual(self) -> float:
        """The residual of P_k, relative as in `Solution.residual`."""
        return residual(self.problem, self.P)[1]

    @cached_property
    def residual_norm(self) -> float:
        """‖AᵀP_k + P_kA + Q − P_kSP_k‖ in the Frobenius norm."""
        return norm(residual(self.problem, self.P)[0])

    @cached_property
    def sep(self) -> float:
        """The separation of the next closed loop, A − BK_(k+1)."""
        return sep(self.problem.A - self.problem.B @ self.problem.gain(self.P))

    @cached_property
    def c_R(self) -> float:
        return self._c_R() if self._c_R else condition_number(self.problem, self.P)

    @property
    def floor(self) -> float:
        """δ·c_R, the least relative change that is worth asking for."""
        return self.epsilon * self.c_R


def newton(
    problem: Problem,
    K0: Any = None,
    tol: float = 1e-12,
    uncertainty: float | Sequence[float] = 0.0,
    line_search: bool = False,
    on_step: Callable[[NewtonStep], object] | None = None,
    check: bool = True,
) -> Solution:
    """Iterate from a stabilizing gain K0, found if not given, until P changes by at most `tol`.

    `uncertainty` is the relative uncertainty in the data, as one number or one each for A, Q and S. It raises
    the stopping floor. With `check=False` neither the assumptions nor the stability of A − BK0 are required.
    """
    tol = require_fraction(tol, "tol")
    epsilon = max([EPS, *(require_fraction(u, "uncertainty") for u in np.ravel(uncertainty).tolist())])
    admit(problem, on_step, check)
    with one_thread_pool(problem.n):
        K0 = first_gain(problem) if K0 is None else as_shaped(K0, "K0", problem.B.T.shape, "inputs × states")
        lyapunov, last = _GuardedLyapunov(problem, check, line_search), None
        for k, (K, P, c_R, change) in enumerate(newton_iterates(problem, K0, lyapunov)):
            step = NewtonStep(k, frozen(K), frozen(P), change, lyapunov.step_length, epsilon, problem, c_R)
            if on_step:
                on_step(step)
            if last and (reason := _reason_to_stop(step, last, tol)):
                break
            last = step
        return verified(problem, P, "Newton's method", k, reason, check, asked=max(tol, epsilon))


@dataclass
class _GuardedLyapunov:
    """Step 3 of one run: it refuses an A_k that is not stable, and with line search it rescales the step."""

    problem: Problem
    check: bool
    line_search: bool
    k: int = 0
    last: Array | None = None
    step_length: float = 1.0

    def __call__(self, A_k: Array, Q_k: Array) -> Array:
        loop = Lyapunov(A_k)
        _require_solvable(loop, self.k, self.check)
        with np.errstate(all="ignore"):
            P = symmetric(loop.solve(Q_k))
        if not np.abs(P).max() < 1e100:
            raise RiccatiError(
                f"P overflowed in Newton's step {self.k}. Start from a better K0, or use solve."
            )
        if self.line_search and self.last is not None:
            t = self.step_length = step_length(self.problem, self.last, P)
            P = P if t == 1 else self.last + t * (P - self.last)
        self.k, self.last = self.k + 1, P
        return P


def _reason_to_stop(step: NewtonStep, last: NewtonStep, tol: float) -> str:
    if step.change <= tol:
        return f"the relative change fell below the tolerance {tol:.1g}"
    # c_R can be far too pessimistic: on a chain of 21 integrators δ·c_R exceeds 1. So the floor counts only
    # in a run that has converged as far as the data warrants.
    ceiling = min(np.sqrt(step.epsilon), _CLOSE)
    if (
        step.change <= ceiling
        and step.residual <= max(step.epsilon, TRUSTED)
        and _error_left(step, last) <= max(step.epsilon, tol)
        and step.change <= step.floor
    ):
        both = f"both {ceiling:.1e} and " if ceiling < step.floor else ""
        return f"the relative change fell below {both}the floor δ·c_R = {step.floor:.1e}"
    # In exact arithmetic every full step lowers P. When one does not, only rounding errors are left.
    full_steps = step.step_length == last.step_length == 1
    if full_steps and last.change <= step.change <= _CLOSE and np.trace(step.P - last.P) >= 0:
        return f"rounding errors hold the relative change at {step.change:.1e}"
    return f"it did not converge in {MAX_STEPS} steps" if step.k >= MAX_STEPS else ""


def _error_left(step: NewtonStep, last: NewtonStep) -> float:
    """Twice the next step's relative change: at worst, each step only halves the error."""
    problem, D = step.problem, step.P - last.P
    # After a full step the residual is −DSD. In that form it is free of the rounding errors of P itself.
    left_side = -symmetric(D @ problem.S @ D) if step.step_length == 1 else residual(problem, step.P)[0]
    loop = Lyapunov(problem.A - problem.B @ problem.gain(step.P))
    return 2 * ratio(norm(loop.solve(left_side)), norm(step.P))


def _require_solvable(loop: Lyapunov, k: int, check: bool) -> None:
    if loop.stable:
        return
    pole = display.number(loop.poles[-1])
    if check and k == 0:
        raise RiccatiError(
            f"K0 does not stabilize the plant: A − B·K0 has a pole at {pole}. "
            "Give a gain that puts every pole in the open left half plane, or leave K0 out to have one found."
        )
    if check:
        raise RiccatiError(
            f"Rounding errors cost Newton's method its stability at step {k}: A − BK has a pole at {pole}, "
            "on or beyond the imaginary axis. Start from a better K0, or use solve."
        )
    if np.abs(np.add.outer(loop.poles, loop.poles)).min() <= EPS * np.abs(loop.poles).max():
        raise RiccatiError(
            f"The Lyapunov equation of step {k} is singular: A − BK has a pole on the imaginary axis, "
            "or two that mirror each other in it. Start from a stabilizing K0."
        )
