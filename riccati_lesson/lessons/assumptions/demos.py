"""The demos of lesson 2. With `poles` they show the closed loop, and without it the eigenvalues of H."""

import warnings

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import eigenvalues
from ...assumptions.report import check
from ...equation.problem import Problem
from ...errors import AccuracyWarning, RiccatiError
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.response import simulate
from ..common.running import require_flag
from . import pictures as view

__all__ = ["cheap_input", "fading_weight", "input_direction", "negative_weight", "two_sticks"]


def input_direction() -> Demo:
    """B turns through half a circle, and at one angle it misses the unstable mode."""
    A, unstable = [[0, 1], [1, 0]], np.array([1, 1])

    def build() -> Film:
        trials, paths = [], []
        for degrees in range(0, 181, 5):
            angle = np.radians(degrees)
            problem = Problem(A, np.round([np.cos(angle), np.sin(angle)], 12), np.eye(2), 1)
            trials.append(trial := _trial(degrees, problem))
            K = trial.solution.K if trial.solution else [0, 0]
            paths.append(simulate(problem, K, [1, 0], 8.0, samples=200).x)
        return view.turning_input(trials, paths, unstable)

    return Demo(build)


def two_sticks(poles: bool = False) -> Demo:
    """One hand accelerates two sticks, of lengths 1 and 1 − ε, as ε falls to zero."""
    require_flag("poles", poles)
    kinds = {"upright": (1, 0), "hanging, with friction": (-1, 1), "hanging, no friction": (-1, 0)}

    def build(kind: tuple[float, float]) -> Film:
        up, friction = kind
        trials = []
        for difference in [0.5, 0.3, 0.2, *_falling(1, 4), 0]:
            lengths = 1, 1 - difference
            A = la.block_diag(*([[0, 1], [up * 9.81 / length, -friction]] for length in lengths))
            B = np.ravel([[0, -1 / length] for length in lengths])
            trials.append(_trial(difference, Problem(A, B, np.eye(4), 1)))
        return view.weakening(trials, "difference in length", "ε", poles)

    return Demo(build, kind=Choice("sticks", kinds))


def fading_weight(poles: bool = False) -> Demo:
    """One diagonal entry of the cart-pole's Q falls to zero."""
    require_flag("poles", poles)
    plant = examples.cart_pole()

    def build(state: int) -> Film:
        trials = []
        for q in [*_falling(-2, 4), 0]:
            Q = np.array(plant.Q)
            Q[state, state] = q
            trials.append(_trial(q, plant.replace(Q=Q)))
        return view.weakening(trials, "weight", "q", poles)

    return Demo(build, state=Choice("q weighs", {name: i for i, name in enumerate(plant.states)}))


def negative_weight(poles: bool = False) -> Demo:
    """The scalar equation with b = r = 1, as q falls through zero."""
    require_flag("poles", poles)

    def build(a: float) -> Film:
        weights = [3, 2, 1, 0.5, 0.25, 0, -0.25, -0.5, -0.75, -0.9, -1, -1.25, -1.5, -2]
        return view.sinking_parabola([_trial(q, Problem(a, 1, q, 1)) for q in weights], a, poles)

    return Demo(build, a=Slider("a", [-1, 0, 1], 1))


def cheap_input(poles: bool = False) -> Demo:
    """R falls to zero."""
    require_flag("poles", poles)
    plants = {plant.name: plant for plant in (examples.double_integrator(), examples.cart_pole())}

    def build(plant: Problem) -> Film:
        trials = [_trial(R, plant.replace(R=R)) for R in _falling(0, 2)]
        free = view.Trial(
            0, np.zeros(0), np.zeros(0), None, "S = BR⁻¹Bᵀ does not exist, so there is no equation"
        )
        return view.weakening([*trials, free], "price of the input", "R", poles)

    return Demo(build, plant=Choice("plant", plants))


def _falling(first: int, last: int) -> list[float]:
    """From 10^−first down to 10^−last, in steps of 1, 0.5, 0.2."""
    return [lead * 10.0**-k for k in range(first, last) for lead in (1, 0.5, 0.2)] + [10.0**-last]


def _trial(value: float, problem: Problem) -> view.Trial:
    spectrum = eigenvalues(problem.H)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", AccuracyWarning)  # the assumptions are broken on purpose
            solution = solve(problem)
    except RiccatiError:
        report = check(problem)
        modes = np.array([mode.eigenvalue for mode in report.stabilizable.modes or report.detectable.modes])
        cause = "an unseen mode stays on the axis" if report.stabilizable else "a mode is out of reach"
        fault = f"{cause}, so no solution stabilizes" if modes.size else "no solution stabilizes"
        return view.Trial(value, spectrum, np.r_[modes, modes[modes.imag != 0].conj()], None, fault)
    return view.Trial(value, spectrum, solution.poles, solution, "")
