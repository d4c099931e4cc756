"""The solutions that choices of n eigenvalues of H give, for any plant."""

import itertools
from dataclasses import dataclass

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm
from ...equation.problem import Problem
from ...equation.scaling import balancing_units, in_units
from ...errors import RiccatiError
from ...solver.solve import solve
from ..common.subspace import graph_matrix, relative_residual

ALL_UP_TO = 3  # states, which make 20 choices
_ROUNDING = 1e-12  # a smaller share of a matrix or of an eigenvalue counts as zero
_NOISE = 1e-6  # eigenvectors lose digits, so equations need hold only this well


@dataclass(frozen=True, eq=False)
class Pick:
    """Some n of the eigenvalues of H, and the P that their eigenvectors give: None if X is singular."""

    chosen: Array
    P: Array | None
    facts: dict[str, bool]


def choices(problem: Problem) -> tuple[Array, list[Pick]]:
    """The eigenvalues of H, and the picks, the stable one first. All is judged in balanced units."""
    solve(problem)  # this names the cause if there is no solution
    units = balancing_units(problem)
    plant = in_units(problem, units)
    values, vectors = la.eig(plant.H)
    if _has_repeats(values):
        raise RiccatiError(
            "H has a repeated eigenvalue, so a choice of eigenvalues does not name one subspace. "
            "Change a weight a little."
        )
    values = _without_noise(values, np.abs(values))
    picks = []
    for columns in _selections(values):
        P = graph_matrix(vectors[:, columns])
        if P is None:
            picks.append(Pick(values[columns], None, {}))
            continue
        as_given = _without_noise(P, norm(P)) / np.exp2(np.add.outer(units, units))
        picks.append(Pick(values[columns], as_given, _facts(plant, P, values[columns])))
    if not picks[0].facts or not all(picks[0].facts[fact] for fact in ("solves the equation", "symmetric")):
        raise RiccatiError("Eigenvectors give no accurate P for this plant. Try rl.solve or a smaller plant.")
    return values, picks


def _selections(values: Array) -> list[list[int]]:
    n = len(values) // 2
    order = np.lexsort((values.imag, values.real))
    if n <= ALL_UP_TO:
        return [list(columns) for columns in itertools.combinations(order, n)]
    stable = order[:n]
    mirrors = np.array([np.argmin(np.abs(values + values[i].conjugate())) for i in stable])
    # The slowest poles are swapped first, and a complex one together with its conjugate.
    thresholds = [0, *np.unique(values[stable].real)[::-1]]
    return [list(np.where(values[stable].real >= threshold, mirrors, stable)) for threshold in thresholds]


def _facts(plant: Problem, P: Array, chosen: Array) -> dict[str, bool]:
    small = _NOISE * norm(P)
    real, symmetric = norm(P.imag) <= small, norm(P - P.T) <= small
    stable = chosen.real.max() < 0
    least = la.eigvalsh(P.real)[0] if real and symmetric else -np.inf
    facts = {
        "solves the equation": relative_residual(plant, P) <= _NOISE,
        "real": real,
        "symmetric": symmetric,
        "positive semidefinite": least >= -_ROUNDING * norm(P),
        "stabilizing": stable,
    }
    if not stable and abs(least) < _ROUNDING * norm(P):  # rounding hides the sign, so claim nothing
        del facts["positive semidefinite"]
    return facts


def _has_repeats(values: Array) -> bool:
    return any(abs(y - z) <= _NOISE * abs(z) for y, z in itertools.combinations(values, 2))


def _without_noise(z: Array, size: Array | float) -> Array:
    real, imaginary = (np.where(np.abs(part) > _ROUNDING * size, part, 0) for part in (z.real, z.imag))
    return real + 1j * imaginary
