"""Whether B reaches every mode of A that does not decay: yes, no, or double precision cannot tell."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import scipy.linalg as la

from ..arrays import Array, frozen
from .certificate import CLEAR, Evidence, examine
from .imaginary_axis import snapped_eigenvalues
from .staircase import Mode, Reach, involved, linked_states, rounding_level

_ENOUGH = 12  # modes to show for a "no", since each costs a few singular value decompositions
_SUSPECTS = 40  # further modes to clear for a "yes"
_DIAGONAL_SHARE = 1e-3  # a diagonal entry counts as at least this share of the largest eigenvalue


class Verdict:
    """A quick test in some units can only raise a suspicion. `missed` holds the modes that evidence backs.

    `sizes` is |[A, B]|, or where A or B has been computed, what its rounding errors are relative to.
    `pattern` takes B's place in choosing natural units.
    """

    def __init__(self, A: Array, B: Array, states: tuple[str, ...], sizes: Array, pattern: Array) -> None:
        self.A, self.B, self.states, self.sizes, self.pattern = A, B, states, sizes, pattern
        self.given = Reach(A, B, states, None)
        clear = self.given.clearly_reaches_all() or not self.natural.missed
        self.missed = () if clear else self._weigh()

    @cached_property
    def natural(self) -> Reach:
        return Reach(self.A, self.B, self.states, self.pattern)

    @property
    def margin(self) -> float:
        """In natural units, unless the given ones do so much better that the fit must have been misled."""
        if self.missed:
            return 0.0
        natural, given = self.natural.margin, self.given.margin
        return max(given if given > 1000 * natural else natural, np.finfo(float).tiny)

    def _weigh(self) -> tuple[Mode, ...]:
        """The modes that a vector shows to be missed. Failing those, the ones that cannot be cleared."""
        pair = np.hstack([self.A, self.B])
        # No eigenvalue is known better than to a few ε times the largest, even where its entries are tiny.
        sizes = self.sizes + _DIAGONAL_SHARE * np.abs(la.eigvals(self.A)).max() * np.eye(*pair.shape)
        shown: list[Mode] = []
        unsure: list[Mode] = []
        claimed = dict.fromkeys(mode.eigenvalue for mode in self.natural.missed)
        for k, z in enumerate(claimed | dict.fromkeys(self._suspects())):
            if shown and (k >= len(claimed) or len(shown) >= _ENOUGH):
                break
            evidence = _examine_in_parts(pair, sizes, z)
            modes = [mode for mode in self.natural.missed if mode.eigenvalue == z]
            if evidence.vector is not None:
                names = np.array(self.states, dtype=object)
                support = set(names[evidence.vector != 0])
                if not any(support & set(mode.states) for mode in modes):
                    modes = [Mode(z, involved(evidence.vector, names))]
                vector = frozen(evidence.vector.conj())
                shown += [replace(mode, eigenvalue=evidence.z, vector=vector) for mode in modes]
            elif evidence.distance <= CLEAR:
                unsure += modes or [Mode(z, self.states)]
        return tuple(shown or unsure)

    def _suspects(self) -> list[complex]:
        """The modes that may not decay, weakest first. Misled units would hide them from the quick test."""
        A, _, _, units, _ = la.lapack.dgebal(self.A, scale=1, permute=0)
        values, left = snapped_eigenvalues(A, rounding_level(A))
        order = np.argsort(np.linalg.norm(left.conj().T @ (self.B / units[:, None]), axis=1))
        return [complex(z) for z in values[order] if z.real >= 0 and z.imag >= 0][:_SUSPECTS]


def _examine_in_parts(pair: Array, sizes: Array, z: complex) -> Evidence:
    """The states that have no link to an input come first: a vector on those alone misses B exactly."""
    n = len(pair)
    if (apart := np.flatnonzero(~linked_states(pair[:, :n], pair[:, n:]))).size:
        evidence = examine(pair[np.ix_(apart, apart)], sizes[np.ix_(apart, apart)], z)
        if evidence.vector is not None:
            return replace(evidence, vector=np.eye(n)[:, apart] @ evidence.vector)
    return examine(pair, sizes, z)
