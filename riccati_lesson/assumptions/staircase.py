"""Which modes of A the columns of B seem to miss in one set of units. With Aᵀ and Cᵀ: which the cost does."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, Array, norm, svd
from ..equation.scaling import natural_units, rescale
from .imaginary_axis import snapped_eigenvalues

_CLOSER_LOOKS = 6  # how many of the weakest modes get a singular value decomposition of their own
_HARMLESS = 1e-3  # rounding errors that grew to less than this cannot have made up a direction
_NEAR_MISS = 1e-7  # a relative error that a computed eigenvalue may have
_TAKES_PART = 1e-3  # a state takes part in a mode from this share of the largest entry on


@dataclass(frozen=True)
class Mode:
    """An eigenvalue of A, the states that take part in it, and the eigenvector that shows it to be missed."""

    eigenvalue: complex
    states: tuple[str, ...]
    vector: Array | None = field(default=None, compare=False, repr=False)  # None where rounding leaves doubt


class Reach:
    """The pair (A, B) in the natural units of (A, pattern), or without a pattern, in the units given."""

    def __init__(self, A: Array, B: Array, states: tuple[str, ...], pattern: Array | None) -> None:
        self.linked = linked_states(A, B)
        self.states = np.array(states, dtype=object)
        self.cut_off = A[:0, :0]
        if not self.linked.all():
            block = A[np.ix_(~self.linked, ~self.linked)]
            e = _integer_units(block) if pattern is not None else np.zeros(len(block), dtype=int)
            self.cut_off = rescale(block, -e, e)
            A, B = A[np.ix_(self.linked, self.linked)], B[self.linked]
        n = len(A)
        e = np.zeros(n, dtype=int)
        if pattern is not None:
            m = pattern.shape[1]
            e = _integer_units(np.block([[A, pattern[self.linked]], [np.zeros((m, n + m))]]))[:n]
            A = rescale(A, -e, e)
        self.A = A
        self.rate = _spectral_bound(self.A) or 1.0
        B = B[:, B.any(axis=0)]
        tops = (np.frexp(B)[1] - e[:, None]).max(axis=0, where=B != 0, initial=-(10**6))
        B = rescale(B, -e, -tops)
        self.B = B * self.rate / (_spectral_bound(B) or 1.0)
        self.tolerance = rounding_level(self.A) or 10 * n * EPS

    @cached_property
    def missed(self) -> tuple[Mode, ...]:
        """The modes that are out of reach and do not decay by themselves."""
        block = self.cut_off
        found = _lasting_modes(block, np.eye(len(block)), rounding_level(block), self.states[~self.linked])
        rest, trusted = self._staircase()
        found += _lasting_modes(rest.T @ self.A @ rest, rest, self.tolerance, self.states[self.linked])
        if not found and (rest.size or not trusted):  # an error in `rest` can move a mode off the axis
            found = [mode for distance, mode in self._weakest if distance <= self.tolerance]
        return tuple(found)

    @property
    def margin(self) -> float:
        """About the least σ_min[A − zI, B] for Re z ≥ 0, relative to ‖A‖. Modes that decay count too."""
        margins = [_distance_to_axis(self.A, self.B) / self.rate, *(d / self.rate for d, _ in self._weakest)]
        if self.cut_off.size:
            rate = max(_spectral_bound(self.A), _spectral_bound(self.cut_off))
            margins.append(_distance_to_axis(self.cut_off, self.cut_off[:, :0]) / rate)
        return min(margins)

    def clearly_reaches_all(self) -> bool:
        rest, trusted = self._staircase()
        return trusted and not rest.size and not self.cut_off.size

    def _staircase(self) -> tuple[Array, bool]:
        """An orthonormal basis of what B, AB, A²B, ... miss, and whether rounding can have hidden nothing."""
        n = len(self.A)
        basis, new, count, noise = np.zeros((n, n), order="F"), self.B, 0, self.tolerance / self.rate
        while count < n:
            known = basis[:, :count]
            for _ in range(2 if count else 0):  # the second pass removes what rounding left of the first
                new = new - known @ (known.T @ new)
            U, sigma, _ = svd(new)
            rank = min(int(np.count_nonzero(sigma > self.tolerance)), n - count)
            if rank == 0:
                return la.qr(known)[0][:, count:], noise < _HARMLESS
            noise = min(1.0, noise * self.rate / sigma[rank - 1])  # a weak step magnifies earlier errors
            basis[:, count : count + rank] = U[:, :rank]
            new, count = self.A @ U[:, :rank], count + rank
        return basis[:, :0], noise < _HARMLESS

    @cached_property
    def _weakest(self) -> list[tuple[float, Mode]]:
        """The Popov–Belevitch–Hautus test on the modes whose left eigenvectors are most normal to B."""
        if not len(self.A):
            return []
        values, left = snapped_eigenvalues(self.A, self.tolerance)
        order = np.argsort(np.linalg.norm(left.conj().T @ self.B, axis=1))
        lasting = dict.fromkeys(z for z in values[order] if z.real >= 0 and z.imag >= 0)
        return [self._distance(z) for z in list(lasting)[:_CLOSER_LOOKS]]

    def _distance(self, z: complex) -> tuple[float, Mode]:
        n, found = len(self.A), []
        for _ in range(3):
            pencil = np.hstack([self.A - (z if z.imag else z.real) * np.eye(n), self.B])
            U, sigma, Vh = svd(pencil)
            found.append((float(sigma[-1]), Mode(complex(z), involved(U[:, -1], self.states[self.linked]))))
            slope = np.conj(Vh[-1, :n] @ U[:, -1])
            if not self.tolerance < sigma[-1] < _NEAR_MISS * self.rate * abs(slope):
                break
            z += sigma[-1] / slope  # so near a miss may be the eigenvalue's own error: a Newton step tells
            z = complex(max(z.real, 0), z.imag)
        return min(found, key=lambda pair: pair[0])


def _distance_to_axis(A: Array, B: Array) -> float:
    """The least σ_min[A − iωI, B] at the frequencies ω of the stable modes that are slowest and weakest."""
    if not len(A):
        return np.inf
    values, left, right = la.eig(A, left=True)
    alignment = np.abs(np.sum(left.conj() * right, axis=0))
    weakness = np.hypot(values.real * alignment, np.linalg.norm(left.conj().T @ B, axis=1))
    frequencies = dict.fromkeys(abs(z.imag) for z in values[np.argsort(weakness)] if z.real < 0)
    pencils = (np.hstack([A - 1j * w * np.eye(len(A)), B]) for w in list(frequencies)[:_CLOSER_LOOKS])
    return min((float(la.svdvals(pencil)[-1]) for pencil in pencils), default=np.inf)


def linked_states(A: Array, B: Array) -> Array:
    """The states that a chain of nonzero entries links to an input. The others are exactly out of reach."""
    linked = new = B.any(axis=1)
    while np.count_nonzero(new) and np.count_nonzero(linked) < len(A):
        new = A[:, new].any(axis=1) & ~linked
        linked = linked | new
    return np.asarray(linked)


def _integer_units(M: Array) -> Array:
    return np.rint(natural_units(M)).astype(int) if M.size else np.zeros(0, dtype=int)


def _spectral_bound(M: Array) -> float:
    """Close to the 2-norm for dense and for sparse matrices alike: twice the longest row or column."""
    if not (size := norm(M)):
        return 0.0
    squares = np.square(M / size)
    return 2 * size * max(squares.sum(axis=0).tolist() + squares.sum(axis=1).tolist()) ** 0.5


def rounding_level(A: Array) -> float:
    return 10 * EPS * len(A) ** 0.5 * norm(A)


def _lasting_modes(block: Array, basis: Array, tolerance: float, states: Array) -> list[Mode]:
    if not block.size:
        return []
    values, left = snapped_eigenvalues(block, tolerance)
    return [
        Mode(complex(z), involved(basis @ w, states))
        for z, w in zip(values, left.T, strict=True)
        if z.real >= 0 and z.imag >= 0
    ]


def involved(vector: Array, states: Array) -> tuple[str, ...]:
    return tuple(states[np.abs(vector) >= _TAKES_PART * np.abs(vector).max()])
