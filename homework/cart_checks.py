"""The plant and the checks of homework.ipynb. Students get this file, so it should not show the answers."""

import os
import random
from pathlib import Path
from typing import Any

import riccati_lesson as rl
from riccati_lesson.course import Wrong, attempt, compare, exercise


def cart(student: str) -> rl.Problem:
    """A cart whose numbers depend on the student's ID, and are the same on every computer."""
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        student = Path.cwd().parent.name  # from submitted/STUDENT/, so that a friend's numbers earn nothing
    draw = random.Random(str(student).strip().lower())
    mass = round(1 + 4 * draw.random(), 1)
    friction = round(0.5 + 2 * draw.random(), 1)
    weight = round(2 + 18 * draw.random())
    A, B = [[0, 1], [0, -friction / mass]], [0, 1 / mass]
    return rl.Problem(
        A, B, [[weight, 0], [0, 0]], 1, name=f"cart of {mass} kg with friction {friction} N s/m"
    )


@exercise
def my_gain(function: Any) -> str:
    """The answer is a function. `attempt` calls it, with a time limit and without ready-made solvers."""
    for a, q in (1.0, 3.0), (-2.0, 5.0), (0.5, 0.1):
        K = attempt(function, a, q)
        if isinstance(K, list | tuple) and len(K) == 2:
            raise Wrong("The equation has two roots. Return only the one that stabilizes.")
        best = rl.solve(rl.Problem(a, 1, q, 1)).K.item()
        mistakes = {"That is the other root. Is a − K stable?": 2 * a - best}
        compare(K, best, mistakes, name=f"For a = {a:g} and q = {q:g}, your gain")
    return "It is the stabilizing root."


@exercise
def cart_gain(answer: Any) -> str:
    """The answer is a value. The student's ID comes with it, so that the check has the same cart."""
    student, K = answer
    problem = cart(student)
    best = rl.solve(problem)
    mistakes = {
        "That is the last row of P. The gain is R⁻¹BᵀP, and B holds the mass.": best.P[1],
        "The entries have changed places. The position comes first.": best.K[0, ::-1],
    }
    return compare(K, best.K, mistakes, tolerance=5e-3, name=f"K for the {problem.name}")
