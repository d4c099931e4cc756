"""The demos of lesson 1."""

import numpy as np
from numpy.typing import ArrayLike

from ... import examples
from ...arrays import Array, eigenvalues
from ...equation.problem import Problem
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.response import simulate
from ..common.running import require_flag
from . import pictures as view
from .cart_pole import TRACK_END, motion
from .checks import TILTED

__all__ = ["cart_pole_motion", "cost_weights", "detuned_gain", "four_solutions"]

_LENGTH = 0.5
_FALLEN = 0.8  # radians; the linear model has long ceased to be accurate


def cart_pole_motion(optimal: bool = False) -> Demo:
    """The cart-pole, let go with a tilt, under a guessed controller and others. `optimal` adds the best."""
    require_flag("optimal", optimal)
    plant = examples.cart_pole(length=_LENGTH)
    gains: dict[str, ArrayLike] = {
        "guessed": [-1, -1, -20, -2],
        "none": [0, 0, 0, 0],
        "watches the pole only": [0, 0, -30, -5],
        "forceful": [-10, -10, -80, -15],
    }
    if optimal:  # the lesson's first picture must not give away what a later Predict asks
        gains["optimal"] = solve(plant).K

    def build(K: Array) -> Film:
        run = simulate(plant, K, TILTED, 6.0)
        fallen, escaped = np.abs(run.x[:, 2]) > _FALLEN, run.x[:, 0] > TRACK_END
        if not (fallen | escaped).any():
            return motion(run, _LENGTH, f"the cart comes home, at a cost of {_total(plant, K):.2f}")
        end = np.argmax(fallen | escaped)
        outcome = "the pole falls" if fallen[end] else "the cart runs away"
        return motion(simulate(plant, K, TILTED, run.t[end]), _LENGTH, outcome)

    return Demo(build, K=Choice("controller", gains, "optimal" if optimal else "guessed"))


def cost_weights() -> Demo:
    """The cart-pole's optimal response and its cost, as Q and R change."""
    prices = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]

    def build(position: float, angle: float) -> Film:
        bills, promises = [], []
        for R in prices:
            plant = examples.cart_pole().replace(Q=np.diag([position, 1, angle, 1]), R=R)
            best = solve(plant)
            bills.append(_bill(plant, best.K, plant.replace(Q=0 * plant.Q), 12.0))
            promises.append(TILTED @ best.P @ TILTED)
        return view.weights(bills, promises, prices.index(1))

    return Demo(
        build,
        position=Slider("Q on position", [0.1, 1, 10, 100], 1),
        angle=Slider("Q on angle", [0, 1, 10, 100, 1000], 10),
    )


def detuned_gain() -> Demo:
    """Any gain but the optimal one costs more, and by exactly the completed square."""
    plant = examples.cart_pole()
    best = solve(plant)
    K, R = best.K, plant.R
    square = plant.replace(Q=K.T @ R @ K, cross=K.T @ R)  # its cost is the integral of (u + Kx)ᵀR(u + Kx)
    names = [f"the gain on {state.partition(' (')[0]}" for state in plant.states]
    entries = {"the whole gain": np.ones(plant.n)} | dict(zip(names, np.eye(plant.n), strict=True))

    def build(chosen: Array) -> Film:
        gains = {factor: K * factor**chosen for factor in 2 ** (np.arange(-16, 17) / 8)}
        least = TILTED @ best.P @ TILTED
        bills = {
            factor: _bill(plant, gain, square, 4.0)
            for factor, gain in gains.items()
            if eigenvalues(plant.A - plant.B @ gain)[-1].real < 0 and _total(plant, gain) < 3 * least
        }
        factors = list(bills)
        return view.detuning(factors, list(bills.values()), K, least)

    return Demo(build, chosen=Choice("multiply", entries))


def four_solutions() -> Demo:
    """Every real symmetric solution for the pendulum θ″ = 4θ + u, with Q = diag(9, q) and R = 1."""
    a, angle_weight = 4, 9

    def build(q: float) -> Film:
        plant = Problem([[0, 1], [a, 0]], [0, 1], np.diag([angle_weight, q]), 1)
        roots = a + np.array([-1, 1]) * np.sqrt(a**2 + angle_weight)
        matrices = [
            np.array([[(p2 - a) * p3, p2], [p2, p3]])
            for p2 in roots
            if 2 * p2 + q > 0
            for p3 in np.array([-1, 1]) * np.sqrt(2 * p2 + q)
        ]
        return view.solutions(
            matrices, [simulate(plant, plant.gain(P), [0.1, 0], 3.0) for P in matrices], roots
        )

    return Demo(build, q=Slider("Q on angular velocity", [0, 3, 7, 18, 31], 18))


def _total(plant: Problem, K: Array) -> float:
    """The simulated cost of a stabilizing gain, run until nothing is left to pay."""
    poles = eigenvalues(plant.A - plant.B @ np.atleast_2d(K))
    return simulate(plant, K, TILTED, 20 / -poles[-1].real, samples=20).cost[-1]


def _bill(plant: Problem, K: Array, part: Problem, duration: float) -> view.Bill:
    """`part` is the same plant with the weights of one part of the cost."""
    run, other = (simulate(problem, K, TILTED, duration, samples=301) for problem in (plant, part))
    return view.Bill(run, _total(plant, K), other.cost, _total(part, K))
