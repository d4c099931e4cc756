"""The eigenvalues of H and the optimal response of any plant, as the state weight ρQ grows from zero."""

import warnings
from dataclasses import dataclass

import numpy as np
import scipy.linalg as la
from numpy.typing import ArrayLike
from scipy.optimize import linear_sum_assignment

from ...arrays import EPS, Array, eigenvalues, norm
from ...equation.problem import Problem, without_cross
from ...equation.scaling import balancing_units, in_units
from ...errors import AccuracyWarning, RiccatiError
from ...solver.solve import solve
from ..common.response import horizon, simulate

_RHOS = [*(digit * 10.0**k for k in range(-2, 4) for digit in (1, 1.5, 2, 3, 5, 7)), 1e4]
_SAMPLES = 301
_STIFF = 100  # with a larger ratio of fastest to slowest pole, linear axes would hide the slow ones
_VISIBLE = 1 / 150  # a longer step, as a share of the view, would show as a corner in a path
_MAX_HALVINGS = 12
_MAX_GROWTH = 30  # an unstable plant is followed until it has grown by e to this power


@dataclass(frozen=True, eq=False)
class Weighting:
    """The problem with the state weight ρQ."""

    rho: float
    path: Array  # the eigenvalues of H on the way here from the weighting before: one column for each
    poles: Array  # of A − BK; none at ρ = 0
    signal: Array  # one state, at the times that all weightings share


@dataclass(frozen=True, eq=False)
class Sweep:
    """All weightings, from ρ = 0 up, and what a picture of them needs."""

    weightings: list[Weighting]
    t: Array
    state: str  # the name of the signal
    window: float  # larger eigenvalues are out of view
    linear: float  # the axes are logarithmic between this size and the window
    noise: float  # at ρ = 0, a smaller real part is a rounding error


def sweep(problem: Problem, x0: ArrayLike | None = None, duration: float | None = None) -> Sweep:
    """The signal is the state that is largest in x0. By default the most heavily weighted one starts at 1."""
    poles = solve(problem).poles  # this names the cause if there is no solution
    A, Q = without_cross(problem)
    units = balancing_units(problem)
    plant = in_units(problem.replace(A=A, Q=Q, cross=None), units)
    x0 = np.eye(plant.n)[np.argmax(plant.Q.diagonal())] if x0 is None else np.asarray(x0, dtype=float)
    state = int(np.argmax(np.abs(x0)))
    start = np.ldexp(
        x0, units[state] - units
    )  # in the plant's units, and scaled so that the signal is unchanged
    t = np.linspace(0, duration or horizon(poles), _SAMPLES)

    slowest, fastest = np.abs(poles).min(), np.abs(poles).max()
    open_loop = eigenvalues(plant.A)
    window = 2 * max(fastest, np.abs(open_loop).max())
    linear = 10 ** np.floor(np.log10(slowest)) if fastest > _STIFF * slowest else window

    free = _free_response(plant, start, t)[:, state]
    weightings = [Weighting(0, np.r_[open_loop, -open_loop][None], np.empty(0), free)]
    for rho in _RHOS:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", AccuracyWarning)  # the first solve has given them
                best = solve(plant.replace(Q=rho * plant.Q))
        except RiccatiError:  # an indefinite Q, for one, allows only some ρ
            continue
        if np.abs(best.poles).min() > window:  # nothing is left in view
            break
        before = weightings[-1]
        path = _follow(plant, before.path[-1], before.rho, rho, window, linear)
        signal = simulate(plant, best.K, start, t[-1], _SAMPLES).x[:, state]
        weightings.append(Weighting(rho, path, best.poles, signal))
    return Sweep(weightings, t, problem.states[state], window, linear, np.sqrt(EPS) * norm(plant.A))


def _free_response(plant: Problem, start: Array, t: Array) -> Array:
    """The states without control, and NaN from the time when an unstable plant is far out of view."""
    kept = t[t * eigenvalues(plant.A)[-1].real <= _MAX_GROWTH]
    x = np.full((len(t), plant.n), np.nan)
    x[: len(kept)] = la.expm(kept[:, None, None] * plant.A) @ start
    return x


def _follow(
    plant: Problem, start: Array, low: float, high: float, window: float, linear: float, depth: int = 0
) -> Array:
    """The paths of the eigenvalues of H from the weight `low`, where they are `start`, to `high`.

    Each column follows one eigenvalue. The interval is halved until no step in view is long enough to see.
    """
    values = la.eigvals(np.block([[plant.A, -plant.S], [-high * plant.Q, -plant.A.T]]))
    end = values[linear_sum_assignment(np.abs(np.subtract.outer(start, values)) ** 2)[1]]
    view = window if linear == window else 10 * np.maximum(np.abs(end), linear)
    visible = (np.abs(end) <= window) & (np.abs(end - start) > _VISIBLE * view)
    if depth == _MAX_HALVINGS or not visible.any():
        return end[None]
    middle = np.sqrt(low * high) if low else high / 10
    first = _follow(plant, start, low, middle, window, linear, depth + 1)
    return np.vstack([first, _follow(plant, first[-1], middle, high, window, linear, depth + 1)])
