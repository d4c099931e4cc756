"""The demos of lesson 3."""

from functools import partial

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import norm
from ...equation.problem import Problem
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ..common.running import require_demo_size
from ..common.subspace import graph_matrix
from . import pictures as view
from .choices import choices
from .eigenvectors import collapse, picks
from .sweep import sweep

__all__ = ["costate_guess", "eigenvalue_choice", "eigenvalue_splitting", "eigenvector_collapse"]


def costate_guess() -> Demo:
    """The flow of H for one state and b = r = 1, from x(0) = 1 and a guess at the costate."""

    def build(a: float, q: float) -> Film:
        rate, t = np.sqrt(a * a + q), np.linspace(0, 3, 150)
        directions = np.array([[1, 1], [a + rate, a - rate]])  # the eigenvectors of H for −rate and +rate
        guesses = (a + rate) * (1 + np.array([-30, -20, -10, -3, -1, 0, 1, 3, 10, 20, 30]) / 30)
        modes = np.exp(np.outer([-rate, rate], t))
        paths = [directions * la.solve(directions, [1, guess]) @ modes for guess in guesses]
        return view.saddle(t, guesses, paths, (a + rate, a - rate))

    return Demo(build, a=Slider("a", [-1, 0, 1, 2], 1), q=Slider("q", [1, 3, 8], 3))


def eigenvalue_splitting(problem: Problem | None = None) -> Demo:
    """The eigenvalues of H and the optimal response, as the state weight ρQ grows from zero.

    A cross term is removed first, so A and Q are the blocks of H.
    """
    if problem is not None:
        require_demo_size(problem)
        return Demo(lambda: view.splitting(sweep(problem)))
    settings = [  # the plant, where it starts, and for how long it runs
        (_three_masses(), [1, 2 / 3, 1 / 3, 0, 0, 0], 24),
        (examples.cart_pole(), [1, 0, 0, 0], 10),
        (examples.planar_quadrotor(), [1, 0, 0, 0, 0, 0], 6),
    ]
    plants = Choice("plant", {setting[0].name: setting for setting in settings})
    return Demo(lambda setting: view.splitting(sweep(*setting)), setting=plants)


def eigenvalue_choice(problem: Problem | None = None) -> Demo:
    """Ways to pick n of the 2n eigenvalues of H, and the solution that each gives.

    Up to three states it shows every way. Beyond that, it swaps one pole after another for its mirror image.
    """

    def build(plant: Problem) -> Film:
        return picks(*choices(plant))

    if problem is not None:
        require_demo_size(problem)
        return Demo(partial(build, problem))
    plants = {
        "pendulum": examples.pendulum(),
        "complex poles": examples.double_integrator().replace(Q=np.diag([4, 0])),
        "unreachable mode": Problem(np.diag([1, -2]), [1, 0], np.ones((2, 2)), 1),
    }
    return Demo(build, plant=Choice("plant", plants))


def eigenvector_collapse() -> Demo:
    """The double integrator with Q = diag(1, 2 + ε), whose two poles meet at ε = 0."""

    def measure(offset: float) -> list[float]:
        """The angle between the eigenvectors, and the errors of P from them and from Schur vectors."""
        plant = examples.double_integrator().replace(Q=np.diag([1, 2 + offset]))
        exact = np.sqrt(2 + plant.Q[1, 1]) * np.eye(2) + [[0, 1], [1, 0]]
        values, vectors = la.eig(plant.H)
        V, U = vectors[:, values.real < 0], la.schur(plant.H, sort="lhp")[1][:, :2]
        large, small = la.svdvals(V)
        found = (graph_matrix(basis, tolerance=0) for basis in (V, U))
        errors = [np.nan if P is None else norm(P - exact) / norm(exact) for P in found]
        return [2 * np.arctan2(small, large), *errors]

    def build() -> Film:
        offsets = 10.0 ** np.arange(2, -15, -1)
        # One ε can be lucky with its rounding errors, so an error is the worst of five.
        rows = np.array([[measure(offset * near) for near in (1, 0.8, 0.9, 1.1, 1.2)] for offset in offsets])
        return collapse(offsets, rows[:, 0, 0], *np.fmax.reduce(rows[:, :, 1:], axis=1).T)

    return Demo(build)


def _three_masses() -> Problem:
    """Unit masses in a row on unit springs, without friction. The first is weighted, the last is pushed."""
    stiffness = np.array([[1, -1, 0], [-1, 2, -1], [0, -1, 2]])  # a spring ties the last one to a wall
    A = np.block([[np.zeros((3, 3)), np.eye(3)], [-stiffness, np.zeros((3, 3))]])
    states = [
        f"{what} of mass {i} ({unit})"
        for what, unit in (("position", "m"), ("speed", "m/s"))
        for i in (1, 2, 3)
    ]
    return Problem(A, np.eye(6)[-1], np.diag(np.eye(6)[0]), 1, states=states, name="three masses on springs")
