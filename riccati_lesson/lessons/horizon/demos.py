"""The demos of lesson 11. The algorithms are in the notebook, which passes them in."""

from collections.abc import Callable

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, norm
from ...equation.problem import Problem
from ...player.controls import Choice
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from . import pictures as view

__all__ = ["finite_horizon", "receding_horizon", "riccati_settling", "sampled_gain"]

_Flow = Callable[[Array, Array, float, int], Array]  # from H, P_f, t_f and a number of steps to all P(τ)
_Sample = Callable[[Array, Array, float], tuple[Array, Array]]
_Design = Callable[[Problem, float], tuple[Array, Array]]
_TILTED = np.array([0, 0, 0.2, 0])


def finite_horizon(riccati_flow: _Flow) -> Demo:
    """The cart-pole's optimal motion and gain without a terminal weight, as the horizon shrinks."""

    def build() -> Film:
        plant, t = examples.cart_pole(), np.linspace(0, 8, 401)
        best, forward = solve(plant), la.expm(plant.H * t[1])[: plant.n]
        path = riccati_flow(plant.H, 0 * best.P, t[-1], len(t) - 1)
        shares = np.array([plant.gain(P)[0] for P in path]) / best.K[0]
        plans = []
        for steps in 400, 300, 250, 200, 150, 100, 75, 50, 25:
            x = [_TILTED]
            for P in path[steps:0:-1]:
                x.append(forward @ np.concatenate([x[-1], P @ x[-1]]))
            cost = float(_TILTED @ path[steps] @ _TILTED)
            plans.append(view.Plan(np.array(x)[:, 0], shares[steps::-1], cost))
        endless = _motion(plant.A - plant.B @ best.K, _TILTED, t)[:, 0]
        return view.plans(t, plans, endless, float(_TILTED @ best.P @ _TILTED))

    return Demo(build)


def riccati_settling(riccati_flow: _Flow) -> Demo:
    """The error of P(τ), beside the eigenvalues of H that give its rate."""

    def build(plant: tuple[Problem, float], weight: float) -> Film:
        problem, t_f = plant
        P, tau = solve(problem).P, np.linspace(0, t_f, 201)
        path = riccati_flow(problem.H, weight * np.eye(problem.n), t_f, len(tau) - 1)
        return view.settling(tau, np.array([norm(X - P) for X in path]) / norm(P), la.eigvals(problem.H))

    plants = {
        "cart-pole": (examples.cart_pole(), 10),
        "planar quadrotor": (examples.planar_quadrotor(), 10),
        "barely seen": (Problem(1, 1, 1e-8, 1), 15),
    }
    weights = {"0": 0, "I": 1, "1000 I": 1000}
    return Demo(build, plant=Choice("plant", plants), weight=Choice("terminal weight", weights))


def receding_horizon(riccati_flow: _Flow) -> Demo:
    """The loop with the constant gain K(t_f), for horizons up to 3 s."""

    def build(plant: tuple[Problem, Array]) -> Film:
        problem, x0 = plant
        horizons, t = np.linspace(0, 3, 151), np.linspace(0, 10, 201)
        path = riccati_flow(problem.H, 0 * problem.Q, horizons[-1], len(horizons) - 1)
        loops = problem.A - problem.S @ path
        shown = 5, 10, 20, 30, 35, 40, 50, 60, 65, 75, 100, 125, 150
        motions = {i: _motion(loops[i], x0, t)[:, 0] for i in shown}
        best = _motion(problem.A - problem.S @ solve(problem).P, x0, t)[:, 0]
        return view.receding(horizons, np.linalg.eigvals(loops).real.max(axis=1), t, motions, best)

    undershoot = Problem([[0, 1], [-1, -1]], [0, 1], [[10, -10], [-10, 10]], 1)
    plants = {"cart-pole": (examples.cart_pole(), _TILTED), "undershoot": (undershoot, np.array([1.0, 0]))}
    return Demo(build, plant=Choice("plant", plants))


def sampled_gain(sample: _Sample, discrete_design: _Design | None = None) -> Demo:
    """The cart-pole under a zero-order hold, with the continuous gain unless a design is given."""

    def build() -> Film:
        plant, t = examples.cart_pole(), np.linspace(0, 3, 301)
        best, loops = solve(plant), []
        slowest = (0.25, 0.3, 0.4, 0.5) if discrete_design else (0.22,)
        for h in 0.02, 0.05, 0.08, 0.1, 0.12, 0.14, 0.16, 0.17, 0.18, 0.19, 0.2, *slowest:
            A, B = sample(plant.A, plant.B, h)
            K = discrete_design(plant, h)[1] if discrete_design else best.K
            x = _powers(A - B @ K, _TILTED, int(t[-1] / h) + 2)
            loops.append(view.SampledLoop(h, -x @ K[0], la.eigvals(A - B @ K), np.exp(h * best.poles)))
        force = -_motion(plant.A - plant.B @ best.K, _TILTED, t) @ best.K[0]
        return view.sampled(t, force, loops, "Discrete design" if discrete_design else "Continuous gain")

    return Demo(build)


def _motion(F: Array, x0: Array, t: Array) -> Array:
    return _powers(la.expm(F * t[1]), x0, len(t))


def _powers(F: Array, x0: Array, count: int) -> Array:
    x = [x0]
    for _ in range(count - 1):
        x.append(F @ x[-1])
    return np.array(x)
