"""The demo of lesson 10. The algorithm is in the notebook, which passes it in."""

from collections.abc import Callable
from itertools import count
from typing import Any

from ... import examples
from ...arrays import Array
from ...equation.problem import Problem
from ...player.controls import Choice
from ...player.demo import Demo
from ...player.film import Film
from . import pictures as view

__all__ = ["qr_convergence"]

Rule = Callable[[Array], Any]  # from the block that is swept to its shifts
_MAX_SWEEPS = 25


def qr_convergence(qr_iterates: Callable[[Array, Rule, int], list[Array]], corner_shifts: Rule) -> Demo:
    """The subdiagonal of H's Hessenberg form from sweep to sweep, under four rules for the shift."""
    rules: dict[str, Callable[[Array, int], Any]] = {
        "corner": lambda block, k: corner_shifts(block),
        "none": lambda block, k: [0.0],
        "last entry": lambda block, k: [block[-1, -1]],
        "corner, with rescue": lambda block, k: (
            corner_shifts(block) if k % 10 else [block[-1, -1] + 0.75 * abs(block[-1, -2])]
        ),
    }

    def build(plant: Problem, rule: Callable[[Array, int], Any]) -> Film:
        numbers = count(1)
        # One sweep more than is shown tells whether the run was finished.
        steps = qr_iterates(plant.H, lambda block: rule(block, next(numbers)), _MAX_SWEEPS + 1)
        shown = steps[: 1 + _MAX_SWEEPS]
        return view.subdiagonals(shown, _MAX_SWEEPS, finished=len(shown) == len(steps))

    plants = examples.cart_pole(), examples.random_plant(4, 2), examples.integrator_chain(3)
    return Demo(build, plant=Choice("plant", {p.name: p for p in plants}), rule=Choice("shift", rules))
