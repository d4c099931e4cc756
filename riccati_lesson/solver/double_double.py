"""Matrices in about twice the working precision, built from ordinary doubles.

NumPy's `longdouble` would not do: on Windows and on Apple silicon it is a plain double. Products follow
Ozaki, Ogita, Oishi and Rump (2012): cut each factor into slices so short that BLAS multiplies them exactly.
Small products are quicker term by term.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dgemm

from ..arrays import Array

_SLICES = 3


@dataclass(eq=False, slots=True)
class DoubleDouble:
    """The unevaluated sum high + low, where high is that sum rounded to double."""

    high: Array
    low: Array

    @classmethod
    def of(cls, M: Array) -> "DoubleDouble":
        return cls(M, np.zeros(M.shape))

    @property
    def T(self) -> "DoubleDouble":
        return DoubleDouble(self.high.T, self.low.T)

    def __getitem__(self, part: tuple[slice, slice]) -> "DoubleDouble":
        return DoubleDouble(self.high[part], self.low[part])

    def __add__(self, other: "DoubleDouble") -> "DoubleDouble":
        total, error = _two_sum(self.high, other.high)
        return DoubleDouble(*_two_sum(total, error + self.low + other.low))

    def corrected(self, change: Array) -> "DoubleDouble":
        """The sum with a change that is itself only good to working precision."""
        return DoubleDouble(*_two_sum(self.high, self.low + change))

    def __neg__(self) -> "DoubleDouble":
        return DoubleDouble(-self.high, -self.low)

    def __matmul__(self, other: "DoubleDouble") -> "DoubleDouble":
        X, Y = self.high, other.high
        high, low = (_product_by_terms if X.size * Y.shape[1] <= 1000 else _product_by_slices)(X, Y)
        for left, right in ((self.low, Y), (X, other.low)):
            if np.count_nonzero(left) and np.count_nonzero(right):
                low += left @ right
        return DoubleDouble(*_two_sum(high, low))


def rounded_sum(first: DoubleDouble, *others: DoubleDouble) -> Array:
    """The sum in twice the precision, rounded to double at the end."""
    high, low = first.high, first.low
    for term in others:
        high, error = _two_sum(high, term.high)
        low = error + low + term.low
    return high + low


def _product_by_slices(X: Array, Y: Array) -> tuple[Array, Array]:
    # Slices are cut relative to the largest entry of a row or column, so first even out the inner index.
    shift = (_exponents(Y, axis=1).T - _exponents(X, axis=0)) // 2
    X, Y = np.ldexp(X, shift), np.ldexp(Y, -shift.T)
    bits = (52 - len(Y).bit_length()) // 2
    X_slices, X_rests = _cut(X, bits, axis=1)
    Y_slices, Y_rests = _cut(Y, bits, axis=0)
    low = _times(X_rests[-1], Y)
    high = np.zeros_like(low)
    for i, X_slice in enumerate(X_slices):
        for Y_slice in Y_slices[: _SLICES - i]:
            high, error = _two_sum(high, _times(X_slice, Y_slice))  # this product has no rounding error
            low += error
        low += _times(X_slice, Y_rests[_SLICES - 1 - i])  # this one has, but it is tiny to begin with
    return high, low


def _times(X: Array, Y: Array) -> Array:
    """XY by SciPy's BLAS, which keeps its threads while NumPy's is held to one."""
    return dgemm(1.0, Y.T, X.T).T


def _product_by_terms(X: Array, Y: Array) -> tuple[Array, Array]:
    (X1, X2), (Y1, Y2) = _halves(X.T), _halves(Y)
    terms = np.concatenate([X1, X1, X2, X2])[:, :, None] * np.concatenate([Y1, Y2, Y1, Y2])[:, None]  # exact
    lever = 4 * np.abs(terms).sum(axis=0)
    leading = (terms + lever) - lever  # these end at the same bit, so their sum is exact too
    return leading.sum(axis=0), (terms - leading).sum(axis=0)


def _halves(M: Array) -> tuple[Array, Array]:
    """Two parts of 26 bits each (Veltkamp)."""
    lever = M * (2.0**27 + 1)
    leading = lever - (lever - M)
    return leading, M - leading


def _two_sum(a: Array, b: Array) -> tuple[Array, Array]:
    """The rounded sum and its exact rounding error (Knuth)."""
    total = a + b
    b_part = total - a
    return total, (a - (total - b_part)) + (b - b_part)


def _exponents(M: Array, axis: int) -> Array:
    return np.frexp(np.abs(M).max(axis=axis, keepdims=True))[1]


def _cut(M: Array, bits: int, axis: int) -> tuple[list[Array], list[Array]]:
    """Slices of `bits` bits each, leading bits first, and what is left of M after each."""
    slices, rests = [], []
    for _ in range(_SLICES):
        lever = np.ldexp(1.5, _exponents(M, axis) + 52 - bits)
        slices.append((M + lever) - lever)  # adding a large number rounds the trailing bits away
        M = M - slices[-1]
        rests.append(M)
    return slices, rests
