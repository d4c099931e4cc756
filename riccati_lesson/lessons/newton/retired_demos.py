"""Demos that only older copies of lesson 4 call."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import EPS, norm, ratio
from ...checking.grading import watched
from ...equation.problem import Problem
from ...methods.first_gain import first_gain
from ...methods.newton import NewtonStep
from ...player.controls import Slider
from ...player.demo import Demo
from ...player.film import Film
from ..common.running import plant_choice, plant_demo
from . import pictures as view
from .demos import HANDOUT_PLANTS, weighted
from .retired_checks import iterates

__all__ = ["my_newton"]


def my_newton(function: Callable[..., Any], problem: Problem | None = None) -> Demo:
    """Watch your own `function(A, B, Q, R, K0, steps)`, which returns the list of P_0, P_1, ..."""

    def build(plant: Problem, count: int) -> Film:
        plant = weighted(plant, 1)
        K0 = first_gain(plant)
        K, last, steps = K0, None, []
        for k, P in enumerate(watched(lambda: iterates(function, plant, K0, count))):
            change = np.inf if last is None else ratio(norm(P - last), norm(last))
            steps.append(NewtonStep(k, K, P, change, 1.0, EPS, plant))
            K, last = plant.gain(P), P
        return view.convergence(steps)

    return plant_demo(build, problem, plant_choice(HANDOUT_PLANTS), count=Slider("steps", [6, 12, 24], 12))
