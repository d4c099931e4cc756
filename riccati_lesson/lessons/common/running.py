"""Run a method for a demo, so that a failure can be shown and not just raised."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import examples
from ...equation.problem import Problem, require_problem
from ...errors import AccuracyWarning, RiccatiError
from ...methods.solution import Solution
from ...player.controls import Choice, Control
from ...player.demo import Demo
from ...player.film import Film

MAX_DEMO_STATES = 30


@dataclass(frozen=True)
class Run:
    """The steps that a method delivered, its solution if any, and its warning or reason for failing."""

    steps: list[Any]
    solution: Solution | None
    note: str


def run(method: Callable[..., Solution], problem: Problem, **options: Any) -> Run:
    """A refusal before the first step is raised, and the player shows it in place of the picture."""
    require_demo_size(problem)
    steps: list[Any] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        try:
            solution = method(problem, on_step=steps.append, **options)
        except RiccatiError as error:
            if not steps:
                raise
            return Run(steps, None, str(error))
    return Run(steps, solution, " ".join(str(w.message) for w in caught if w.category is AccuracyWarning))


def require_demo_size(problem: Problem) -> None:
    require_problem(problem)
    if problem.n > MAX_DEMO_STATES:
        raise RiccatiError(
            f"This plant has {problem.n} states, and the limit for this widget is {MAX_DEMO_STATES}. "
            "Call solve, newton, sign or schur directly: they take larger plants."
        )


def require_flag(name: str, value: object, advice: str = "This demo shows plants of its own.") -> None:
    """Any plant counts as true, so one that is given in the place of a flag would be ignored in silence."""
    if not isinstance(value, int | np.integer | np.bool_ | None):
        raise RiccatiError(f"{name} must be True or False, not {type(value).__name__}. {advice}")


def flag_and_plant(name: str, flag: object, problem: Problem | None) -> tuple[bool, Problem | None]:
    """The arguments of a demo that takes a flag and a plant. A plant in the flag's place is the plant."""
    if isinstance(flag, Problem) and problem is None:
        return False, flag
    require_flag(name, flag, "To show your own plant, pass problem=Problem(A, B, Q, R).")
    return bool(flag), problem


def plant_demo(
    build: Callable[..., Film], own: Problem | None, plants: Control, /, **controls: Control
) -> Demo:
    """A demo of `build(plant, ...)`: on the caller's own plant alone, or else with a list of `plants`."""
    if own is None:
        return Demo(build, plant=plants, **controls)
    require_problem(own)

    def on_own_plant(**settings: Any) -> Film:
        film = build(own, **settings)
        film.setting = own.name
        return film

    return Demo(on_own_plant, **controls)


def plant_choice(handout: list[str] | None = None, default: str | None = None) -> Control:
    """The usual drop-down list of plants."""
    plants = examples.cart_pole(), examples.dc_motor(), examples.planar_quadrotor(), examples.vehicle_string()
    return Choice("plant", {plant.name: plant for plant in plants}, default, handout)
