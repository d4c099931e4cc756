"""A stabilizing gain for Newton's method to start from.

Bass's method on the whole plant needs every mode to be reachable, and its Gramian is often singular in
floating point. So it is applied to one diagonal block of A's Schur form at a time (as in Varga, 1981),
and only to the modes that need it. Where that gain is too costly to start from, a fading discount finds one.
"""

from contextlib import suppress

import numpy as np
import scipy.linalg as la
from scipy.linalg.lapack import dtrexc, dtrsen  # SciPy has no call of its own that reorders a Schur form

from ..arrays import EPS, Array, norm, symmetric
from ..equation.lyapunov import Lyapunov, real_schur
from ..equation.problem import Problem
from ..equation.scaling import balancing_units, in_units
from ..errors import RiccatiError

HUGE_P = 1e100  # beyond this, the next step's KᵀRK may overflow
_SAFE_DECAY = 1e-3  # a plant needs no first gain if it decays at this share of the optimal pace
_CLEAR_OF_ROUNDING = 1e-8  # and at this share of A's norm
_SHIFTS = (1, 0.3, 0.03, 1e-3, 1e-6)  # the decay rates to try, as shares of that pace


def gain_cost(problem: Problem, K: Array) -> Array:
    """Q + KᵀRK, less the cross term's share: the weight on x when u = −Kx."""
    with np.errstate(all="ignore"):  # the callers refuse a P that has overflowed
        return symmetric(problem.Q + K.T @ problem.R @ K - 2 * problem.cross @ K)


def first_gain(problem: Problem) -> Array:
    """Zero if A is safely stable. Otherwise the cheapest of a few gains, each verified to stabilize."""
    e = balancing_units(problem)
    balanced = in_units(problem, e)
    A, B = balanced.A, balanced.B
    # The geometric mean of the optimal poles' moduli sets the pace.
    pace = np.exp(np.linalg.slogdet(balanced.H)[1] / (2 * problem.n)) or norm(A) or 1.0
    T, U = real_schur(A)
    if np.diag(T).max() < -max(_SAFE_DECAY * pace, _CLEAR_OF_ROUNDING * norm(A)):
        return np.zeros(B.T.shape)
    best, least_cost, its_P = None, np.inf, A
    for shift in pace * np.array(_SHIFTS):
        try:
            with np.errstate(all="ignore"):
                K = _move_slow_modes(balanced, T, U, shift)
                loop = Lyapunov(A - B @ K)
                P = loop.solve(gain_cost(balanced, K))
        except ValueError:  # this shift met a singular Gramian or overflowed; another may not
            continue
        if loop.stable and norm(P) < least_cost:
            best, least_cost, its_P = K, norm(P), P
    if best is None or not _safe_to_improve(balanced, its_P):
        with suppress(RiccatiError), np.errstate(all="ignore"):
            best = _fade_discount(balanced, np.diag(T).max() + pace)
    if best is None:
        raise RiccatiError(
            "No stabilizing K0 was found: (A, B) is not stabilizable, or so nearly that rounding errors hide "
            "the difference. Look at check(problem), give K0 yourself, or use solve."
        )
    return np.ldexp(best, -e.astype(np.intc))


def _safe_to_improve(problem: Problem, P: Array) -> bool:
    """Whether the gain that follows P leaves a closed loop whose slowest pole stands clear of rounding."""
    if not norm(P) < HUGE_P:
        return False
    loop = Lyapunov(problem.A - problem.B @ problem.gain(P))
    return bool(-loop.poles[-1].real > EPS * norm(loop.balanced))


def _fade_discount(problem: Problem, rate: float) -> Array:
    """Newton's steps for A − rate·I, which zero stabilizes, while the rate is brought down to 0.

    Each gain is nearly optimal for the next rate, so no mode is moved further than it is worth.
    """
    A, B, I = problem.A, problem.B, np.eye(problem.n)
    K = np.zeros(B.T.shape)
    for _ in range(200):
        K = problem.gain(symmetric(Lyapunov(A - B @ K - rate * I).solve(gain_cost(problem, K))))
        growth = Lyapunov(A - B @ K).poles[-1].real
        if rate == 0 and growth < 0:
            return K
        if not growth < rate:  # a mode is out of reach, and the rate has closed in on it
            break
        rate = max(0, (rate + growth) / 2)
    raise RiccatiError("The discount did not fade.")


def _move_slow_modes(problem: Problem, T: Array, U: Array, shift: float) -> Array:
    """A gain that takes each unstable or nearly unstable eigenvalue λ of A to −|Re λ| − shift + i·Im λ."""
    n, B = problem.n, problem.B
    T, U, _, _, done, *_ = dtrsen(np.diag(T) < -shift / 100, T, U, job="N")
    K = np.zeros(B.T.shape)
    while done < n:
        size = 2 if n - done > 1 and T[-1, -2] != 0 else 1
        last = slice(n - size, n)  # feedback from the last block changes no other eigenvalue
        b, growth = U[:, last].T @ B, T[-1, -1]
        if growth >= 0 or norm(b) > np.sqrt(EPS) * norm(B):
            moved = T[last, last] + (shift / 2 + max(-growth, 0)) * np.eye(size)
            gramian = Lyapunov(moved).solve_adjoint(-b @ problem.solve_R(b.T))
            gain = problem.solve_R(np.linalg.solve(gramian, b).T)
            K += gain @ U[:, last].T
            T[:, last] -= U.T @ (B @ gain)
            block, Z = la.schur(T[last, last])
            T[:, last], U[:, last] = T[:, last] @ Z, U[:, last] @ Z
            T[last, last] = block
        for row in [n - size] if size == 1 or T[-1, -2] != 0 else [n - 2, n - 1]:
            T, U, _ = dtrexc(T, U, row + 1, done + 1, overwrite_a=True, overwrite_q=True)
        done += size
    return K
