"""The evidence for or against one missed mode: a vector y with yᴴ[A − zI, B] = 0, or proof that none exists.

Each entry may change by a tiny fraction of its own size (Oettli and Prager, 1964). Unlike a norm, that
measure is the same in all units.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import EPS, HUGE, Array, svd

SHOWN = 1e-12  # a relative change of the entries that rounding errors can explain
CLEAR = 1e-10  # one that they cannot
_FAR = 1e-3  # a distance beyond which no closer look is needed
_NOISE = 1e-8  # entries of a unit vector below this may stand for zeros


@dataclass(frozen=True, eq=False)
class Evidence:
    """A `vector` that shows the mode at z to be missed, or a `distance` from any pair that misses it."""

    z: complex
    distance: float
    vector: Array | None = None


def examine(pair: Array, sizes: Array, z: complex) -> Evidence:
    """The worst that can be said of pair = [A, B] near z, for Re z ≥ 0. `sizes` are those of its entries."""
    found, weights = [], np.ones(len(pair))
    with np.errstate(all="ignore"):
        for _ in range(5):
            evidence, weights, step = _examine_at(pair, sizes, z, weights)
            found.append(evidence)
            if evidence.vector is not None or evidence.distance > _FAR or not abs(step) < HUGE:
                break
            # So near a miss may be the eigenvalue's own error. Newton's method for z tells.
            z = complex(max((z + step).real, 0), (z + step).imag)
    return min(found, key=lambda evidence: (evidence.vector is None, evidence.distance))


def _examine_at(pair: Array, sizes: Array, z: complex, weights: Array) -> tuple[Evidence, Array, complex]:
    """The evidence at z, the weights of the rows that gave it, and a step towards a z that is missed.

    If MX = I, no change of M by less than |M|/ρ(|M||X|) lowers its rank (Bauer). A power iteration for that
    spectral radius finds weights for the rows, and in a pair that misses the mode they tend to |y|.
    """
    n, I = len(pair), np.eye(*pair.shape)
    M, sizes = pair - (z if z.imag else z.real) * I, sizes + abs(z) * I
    distance = 0.0
    for _ in range(n + 8):
        columns = weights @ sizes
        columns[columns == 0] = 1
        U, sigma, Vh = svd(weights[:, None] * M / columns)
        u = U[:, -1]
        for y in (weights * np.where(np.abs(u) > _NOISE, u, 0), weights * u):
            if (np.abs(y.conj() @ M) <= SHOWN * (np.abs(y) @ sizes)).all():
                return Evidence(z, 0.0, y / y[np.argmax(np.abs(y))]), weights, 0
        step = sigma[-1] / np.conj(Vh[-1, :n] @ (u * weights / columns[:n]))
        growth = np.abs(U / np.maximum(sigma, EPS / 100) @ Vh).sum(axis=1)
        last, distance = distance, max(distance, 1 / growth.max())
        if distance > _FAR or CLEAR < distance < 1.1 * last:
            break
        weights = np.maximum(weights * growth / (weights * growth).max(), 1 / HUGE)
    return Evidence(z, distance), weights, complex(step)
