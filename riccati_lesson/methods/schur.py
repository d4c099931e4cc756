"""Laub's Schur method: an orthonormal basis of H's stable subspace gives P."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.linalg as la
from scipy.linalg.lapack import dgesv, dtrexc, dtrsen

from ..arrays import Array, eigenvalues, frozen
from ..equation.lyapunov import diagonal_eigenvalues, real_schur
from ..equation.problem import Problem
from ..equation.scaling import balancing_units, in_units, rescale
from ..errors import RiccatiError
from ..threads import one_thread_pool
from .solution import Solution, verified
from .validation import admit


def schur_method(H: Array, reorder: Callable[[Array, Array], tuple[Array, Array]]) -> Array:
    """P from the Hamiltonian. `reorder(T, U)` rotates a Schur form so that its stable eigenvalues lead."""
    n = len(H) // 2
    T, U = real_schur(H)  # 1. T = UᵀHU is quasi-triangular.
    T, U = reorder(T, U)  # 2, 3. U takes in those rotations, and T11 = T[:n, :n] is stable.
    U11, U21 = U[:n, :n], U[n:, :n]  # 4. The Schur vectors that belong to T11
    return _solve(U11.T, U21.T)  # 5. U11ᵀP = U21ᵀ, since P is symmetric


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


Hook = Callable[[SchurStep], object] | None


def schur(problem: Problem, balance: bool = False, on_step: Hook = None, check: bool = True) -> Solution:
    """Bring H to real Schur form with its stable eigenvalues first, and solve P·U11 = U21.

    `balance=True` first changes the units of the states to make H small.
    """
    admit(problem, on_step, check)
    with one_thread_pool(problem.n):
        e = balancing_units(problem) if balance else np.zeros(problem.n, dtype=int)
        P, swaps = schur_solution(in_units(problem, e).H if balance else problem.H, on_step)
        reason = f"the stable eigenvalues come first, after {swaps} swap{'s' * (swaps != 1)}"
        return verified(problem, rescale(P, -e, -e), "The Schur method", swaps, reason, check)


def schur_solution(H: Array, on_step: Hook = None) -> tuple[Array, int]:
    """P, and the number of swaps that the reordering takes."""
    swaps = 0

    def reorder(T: Array, U: Array) -> tuple[Array, Array]:
        nonlocal swaps
        stable = np.diag(T) < 0  # a 2×2 block has its real part in both diagonal entries
        blocks = np.array([stable[rows.start] for rows in _blocks(T)])
        swaps = int(np.cumsum(~blocks)[blocks].sum())
        if on_step:
            on_step(SchurStep(2, "schur", frozen(T), frozen(U)))
            T, U = reorder_by_swaps(T, U, on_step)
        else:
            T, U, *_, failed = dtrsen(stable, T, U, job="N", overwrite_t=True, overwrite_q=True)
            if failed:
                raise _inseparable()
        if not np.array_equal(np.diag(T) < 0, np.arange(len(T)) < len(T) // 2):
            raise _inseparable()
        return T, U

    if on_step:
        on_step(SchurStep(0, "hamiltonian", frozen(H), frozen(np.eye(len(H)))))
        hessenberg, U = la.hessenberg(H, calc_q=True)  # LAPACK passes this way inside `real_schur`
        on_step(SchurStep(1, "hessenberg", frozen(hessenberg), frozen(U)))
    P = schur_method(H, reorder)
    return P, swaps


def _solve(U11_T: Array, U21_T: Array) -> Array:
    _, _, P, singular = dgesv(U11_T, U21_T)
    if singular:
        raise RiccatiError(
            "U11 is singular, so the stable subspace of H gives no P: (A, B) is not stabilizable, "
            "or rounding errors make it look so. Try balance=True, or use solve."
        )
    return P


def _blocks(T: Array) -> list[range]:
    """The rows of each diagonal block of a real Schur form."""
    starts = np.flatnonzero(np.r_[True, np.diag(T, -1) == 0]).tolist()
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(T)], strict=True)]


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


def _inseparable() -> RiccatiError:
    return RiccatiError(
        "The eigenvalues of H do not split into a stable and an unstable half: some lie on the imaginary "
        "axis, or within rounding of it. Try balance=True, or use solve."
    )
