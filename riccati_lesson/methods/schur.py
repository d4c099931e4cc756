"""Laub's Schur method: an orthonormal basis of H's stable subspace gives P."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.linalg as la
from scipy.linalg.lapack import dtrexc, dtrsen  # SciPy has no call of its own that reorders a Schur form

from ..arrays import Array, eigenvalues, frozen
from ..equation.lyapunov import diagonal_eigenvalues, real_schur
from ..equation.problem import Problem
from ..equation.scaling import balancing_units, in_units, rescale
from ..errors import RiccatiError
from ..threads import one_thread_pool
from .solution import Solution, verified
from .validation import admit, as_hook

Hook = Callable[["SchurStep"], object] | None


def schur(problem: Problem, balance: bool = False, on_step: Hook = None, check: bool = True) -> Solution:
    """Solve the Riccati equation by the Schur method.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    balance
        First change the units of the states, by powers of two, to make H small.
    on_step
        A function that is called with a `SchurStep` for H, its Hessenberg form, its Schur form and each
        swap of two blocks, such as `steps.append`. The record has k, stage, T, U, swapped and eigenvalues.
    check
        With False, the assumptions are not required, and a P that does not stabilize is returned with a
        warning.
    """
    hook = as_hook(on_step)
    admit(problem, check)
    n = problem.n
    with one_thread_pool(n):
        units = balancing_units(problem) if balance else np.zeros(n, dtype=int)
        H = in_units(problem, units).H if balance else problem.H
        hook(SchurStep(0, "hamiltonian", H, frozen(np.eye(2 * n))))
        if on_step is not None:  # only to show it: `la.schur` passes this way by itself
            T, U = la.hessenberg(H, calc_q=True)
            hook(SchurStep(1, "hessenberg", frozen(T), frozen(U)))
        T, U = real_schur(H)  # 1. T = UᵀHU is quasi-triangular.
        hook(SchurStep(2, "schur", frozen(T), frozen(U)))
        swaps = _swaps_needed(T)
        T, U = stable_first(T, U, on_step)  # 2, 3. More rotations, which U takes in, make T[:n, :n] stable.
        U11, U21 = U[:n, :n], U[n:, :n]  # 4. The Schur vectors that belong to it
        P = _solve(U11.T, U21.T)  # 5. U11ᵀP = U21ᵀ, since P is symmetric
        reason = f"the stable eigenvalues come first, after {swaps} {'swap' if swaps == 1 else 'swaps'}"
        return verified(problem, rescale(P, -units, -units), "The Schur method", swaps, reason, check)


@dataclass(frozen=True, eq=False)
class SchurStep:
    """H = U T Uᵀ at one stage: "hamiltonian", "hessenberg", "schur" or "swap".

    With `balance=True`, H is the balanced Hamiltonian. After a swap, `swapped` has the rows where the two
    blocks now stand: first the stable one, which moved up, then the other.
    """

    k: int
    stage: str
    T: Array
    U: Array
    swapped: tuple[range, range] | None = None

    @cached_property
    def eigenvalues(self) -> Array:
        """From the Schur form on, they come in the order of T's diagonal."""
        triangular = self.stage in ("schur", "swap")
        return frozen(diagonal_eigenvalues(self.T)) if triangular else eigenvalues(self.T)


def stable_first(T: Array, U: Array, on_step: Hook = None) -> tuple[Array, Array]:
    """The Schur form with its stable half in the lead: swap by swap for a hook, and else in one call."""
    if on_step is None:
        stable = np.diag(T) < 0  # a 2×2 block has its real part in both diagonal entries
        T, U, *_, failed = dtrsen(stable, T, U, job="N")
        if failed:
            raise _inseparable()
    else:
        T, U = reorder_by_swaps(T, U, on_step)
    if not np.array_equal(np.diag(T) < 0, np.arange(len(T)) < len(T) // 2):
        raise _inseparable()
    return T, U


def reorder_by_swaps(T: Array, U: Array, on_step: Callable[[SchurStep], object]) -> tuple[Array, Array]:
    """A bubble sort: swap the first stable block that stands below an unstable one, until none is left."""
    for k in range(3, 3 + len(T) ** 2):
        blocks = _blocks(T)
        stable = [T[rows.start, rows.start] < 0 for rows in blocks]
        i = next((i for i in range(1, len(blocks)) if stable[i] and not stable[i - 1]), None)
        if i is None:
            break
        upper, lower = blocks[i - 1], blocks[i]
        T, U, failed = dtrexc(T, U, lower.start + 1, upper.start + 1)
        if failed:
            raise _inseparable()
        border = upper.start + len(lower)
        swapped = range(upper.start, border), range(border, lower.stop)
        on_step(SchurStep(k, "swap", frozen(T), frozen(U), swapped))
    return T, U


def schur_solution(H: Array) -> Array:
    """The bare P of a Hamiltonian matrix, unverified."""
    T, U = real_schur(H)
    U11, U21 = np.vsplit(stable_first(T, U)[1][:, : len(H) // 2], 2)
    return _solve(U11.T, U21.T)


def _swaps_needed(T: Array) -> int:
    """Each stable block must pass every unstable one above it."""
    stable = np.array([T[rows.start, rows.start] < 0 for rows in _blocks(T)])
    unstable_so_far = np.cumsum(~stable)
    return int(unstable_so_far[stable].sum())


def _blocks(T: Array) -> list[range]:
    """The rows of each diagonal block of a real Schur form."""
    starts = np.flatnonzero(np.r_[True, np.diag(T, -1) == 0]).tolist()
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(T)], strict=True)]


def _solve(U11_T: Array, U21_T: Array) -> Array:
    try:
        return np.linalg.solve(U11_T, U21_T)
    except la.LinAlgError:
        raise RiccatiError(
            "U11 is singular, so the stable subspace of H gives no P: (A, B) is not stabilizable, "
            "or rounding errors make it look so. Try balance=True, or use solve."
        ) from None


def _inseparable() -> RiccatiError:
    return RiccatiError(
        "The eigenvalues of H do not split into a stable and an unstable half: some lie on the imaginary "
        "axis, or within rounding of it. Try balance=True, or use solve."
    )
