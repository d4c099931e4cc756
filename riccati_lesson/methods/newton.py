"""Newton's method in Kleinman's form: each step prices a gain by a Lyapunov equation, then improves it."""

import itertools
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, Array, eigenvalues, frozen, norm, ratio, symmetric
from ..equation import display
from ..equation.conditioning import condition_number, sep
from ..equation.lyapunov import balance
from ..equation.problem import Problem
from ..equation.residual import residual
from ..errors import RiccatiError
from ..reading.matrices import as_shaped
from ..threads import one_thread_pool
from .first_gain import HUGE_P, first_gain, gain_cost
from .line_search import search_line
from .solution import TRUSTED, Solution, verified
from .validation import admit, as_fraction, as_hook, largest_uncertainty

MAX_STEPS = 200
_CLOSE = 1e-2  # while P changes by more than this, the run is still far from converged


def newton(
    problem: Problem,
    K0: Any = None,
    tol: float = 1e-12,
    uncertainty: float | Sequence[float] = 0.0,
    line_search: bool = False,
    on_step: Callable[["NewtonStep"], object] | None = None,
    check: bool = True,
) -> Solution:
    """Solve the Riccati equation by Newton's method, from a stabilizing gain.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    K0
        The first gain, for which A − B·K0 must be stable. If it is left out, one is found.
    tol
        Stop once P changes by at most this, relative to its norm.
    uncertainty
        The relative uncertainty δ of the data: one number, or three for A, Q and S. A run that has
        converged then stops at the floor δ·c_R.
    line_search
        Give each step the length that makes the residual least.
    on_step
        A function that is called after each step with a `NewtonStep`, such as `steps.append`. The record
        has k, K, P, change, step_length, residual, residual_norm, poles, sep, c_R and floor.
    check
        With False, neither the assumptions nor a stable A − B·K0 are required, and a P that does not
        stabilize is returned with a warning.
    """
    tol, delta, hook = as_fraction(tol, "tol"), largest_uncertainty(uncertainty), as_hook(on_step)
    admit(problem, check)
    with one_thread_pool(problem.n):
        K = first_gain(problem) if K0 is None else as_shaped(K0, "K0", problem.B.T.shape, "inputs × states")
        last = None
        for k in itertools.count():
            A_k = problem.A - problem.B @ K  # 1. The closed loop
            Q_k = gain_cost(problem, K)  # 2. Q + KᵀRK
            _require_solvable(A_k, k, check)
            P = solve_lyapunov(A_k, Q_k)  # 3. A_kᵀP + PA_k + Q_k = 0
            _require_finite(P, k)
            P, alpha = search_line(problem, last.P, P) if line_search and last else (P, 1.0)
            K_next = problem.gain(P)  # 4. R⁻¹BᵀP
            # 5. c_R is costly, so the record computes it when it is first asked for.
            change = ratio(norm(P - last.P), norm(last.P)) if last else np.inf  # 6.
            step = NewtonStep(k, frozen(K), frozen(P), change, alpha, delta, problem)
            hook(step)
            if last and (reason := _reason_to_stop(step, last, tol)):  # 7.
                break
            K, last = K_next, step
        return verified(problem, P, "Newton's method", k, reason, check, asked=max(tol, delta))


def solve_lyapunov(F: Array, C: Array) -> Array:
    """The symmetric X with FᵀX + XF + C = 0. It is found in units that balance F, which saves digits."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # `newton` names those troubles
        balanced, d = balance(F)
        units = np.outer(d, d)
        if not np.isfinite(C * units).all():
            return np.full(C.shape, np.inf)
        return symmetric(la.solve_continuous_lyapunov(balanced.T, -C * units) / units)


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
        """The condition number of step 5, from P_k and K_(k+1)."""
        return condition_number(self.problem, self.P)

    @property
    def floor(self) -> float:
        """δ·c_R, the least relative change that is worth asking for."""
        return self.epsilon * self.c_R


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
    correction = solve_lyapunov(problem.A - problem.B @ problem.gain(step.P), left_side)
    return 2 * ratio(norm(correction), norm(step.P))


def _require_solvable(A_k: Array, k: int, check: bool) -> None:
    if not np.isfinite(A_k).all():
        raise RiccatiError("The closed loop A − BK overflowed. Change the units, or use a smaller gain.")
    poles = eigenvalues(A_k)
    if poles[-1].real < 0:
        return
    pole = display.number(poles[-1])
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
    if np.abs(np.add.outer(poles, poles)).min() <= EPS * np.abs(poles).max():
        raise RiccatiError(
            f"The Lyapunov equation of step {k} is singular: A − BK has a pole on the imaginary axis, "
            "or two that mirror each other in it. Start from a stabilizing K0."
        )


def _require_finite(P: Array, k: int) -> None:
    if not np.abs(P).max() < HUGE_P:
        raise RiccatiError(f"P overflowed in Newton's step {k}. Start from a better K0, or use solve.")
