"""The demos of lesson 5."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from ... import examples
from ...arrays import Array, norm, ratio
from ...checking.grading import watched
from ...equation.problem import Problem
from ...errors import RiccatiError
from ...methods.sign import SignStep, iterate, sign, solution_from_sign
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.running import plant_choice, plant_demo, require_demo_size, run
from . import pictures as view
from .iteration import iterates

__all__ = ["my_sign", "sign_convergence", "sign_near_axis", "sign_orbit", "sign_scaling"]

_SCALINGS = {"none": None, "determinant": "determinant", "norm": "norm"}
_ORBIT_STEPS = 20
_HANDOUT_PLANTS = ["cart-pole", "DC motor"]


def sign_orbit() -> Demo:
    """The scalar iteration from a point of the complex plane."""

    def build(real: float, imaginary: float) -> Film:
        if real == imaginary == 0:
            raise RiccatiError("There is no step from z₀ = 0, because it has no reciprocal.")
        steps: list[SignStep] = []
        note = ""
        try:
            iterate(np.array([[complex(real, imaginary)]]), None, steps.append)
        except RiccatiError:
            fate = "never settles" if len(steps) > _ORBIT_STEPS else "reaches 0, which has no reciprocal"
            note = f"This z₀ has no sign. The iterate stays on the imaginary axis and {fate}."
        film = view.orbit(steps[: _ORBIT_STEPS + 1])
        film.note = note
        return film

    return Demo(
        build,
        real=Slider(
            "real part of z₀",
            [-3, -1, -0.2, -0.01, 0, 0.01, 0.2, 1, 3, 1000],
            0.2,
            handout=[-0.2, 0, 0.01, 3, 1000],
        ),
        imaginary=Slider("imaginary part", [0, 0.5, 1, 2, 3], 2, handout=[0, 1, 2]),
    )


def sign_convergence(problem: Problem | None = None) -> Demo:
    """The eigenvalues of W_k travelling to ±1, beside the convergence curve."""

    def build(plant: Problem, scaling: str | None) -> Film:
        result = run(sign, plant, scaling=scaling)
        film = view.convergence(result.steps)
        film.note = result.note
        return film

    plants = plant_choice(default=examples.planar_quadrotor().name)
    return plant_demo(build, problem, plants, scaling=Choice("scaling", _SCALINGS))


def sign_scaling(problem: Problem | None = None) -> Demo:
    """The plain and the scaled iterations, when a change of the time unit multiplies H by a factor."""

    def build(plant: Problem, factor: float) -> Film:
        require_demo_size(plant)
        plant = plant.replace(**{key: factor * getattr(plant, key) for key in ("A", "B", "Q", "R", "cross")})
        runs = {name: run(sign, plant, scaling=scaling) for name, scaling in _SCALINGS.items()}
        film = view.scalings({name: result.steps for name, result in runs.items()})
        film.note = next((result.note for result in runs.values() if result.note), "")
        return film

    factors = Slider("factor on H", [1e-6, 1e-3, 1, 1e3, 1e6], 1e3)
    return plant_demo(build, problem, plant_choice(_HANDOUT_PLANTS), factor=factors)


def sign_near_axis() -> Demo:
    """Steps and accuracy as two pairs of eigenvalues close in on the imaginary axis (CAREX 2.8)."""

    def outcome(problem: Problem, best: Array, scaling: str | None) -> view.Outcome:
        steps: list[SignStep] = []
        P = solution_from_sign(iterate(problem.H, scaling, steps.append)[0])
        return view.Outcome(steps, norm(P - best) / norm(best))

    def build() -> Film:
        solutions = [solve(examples.oscillators(np.sqrt(2 * 10.0**-digits))) for digits in range(2, 14)]
        runs = {
            name: [outcome(best.problem, best.P, scaling) for best in solutions]
            for name, scaling in (("plain", None), ("scaled", "determinant"))
        }
        return view.near_axis([-best.poles[-1].real for best in solutions], runs)

    return Demo(build)


def my_sign(function: Callable[..., Any], problem: Problem | None = None) -> Demo:
    """Watch your own `function(H, steps)`, which returns the list of W_0, W_1, ..."""

    def build(plant: Problem, count: int) -> Film:
        require_demo_size(plant)
        W = watched(lambda: iterates(function, plant, count))
        changes = [np.inf, *(ratio(norm(new - old), norm(new)) for old, new in pairwise(W))]
        return view.convergence([SignStep(k, W[k], 1.0, change) for k, change in enumerate(changes)])

    return plant_demo(build, problem, plant_choice(_HANDOUT_PLANTS), count=Slider("steps", [6, 12, 24], 12))
