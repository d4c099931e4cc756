"""The demos of lesson 8."""

import itertools
from functools import cache, partial

import numpy as np
import scipy

from ... import examples
from ...arrays import Array, symmetric
from ...equation.conditioning import condition_number
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...methods.schur import schur_solution
from ...player.controls import Choice, Toggle
from ...player.demo import Demo
from ...player.film import Film
from ...solver.refine import corrections
from ...solver.solve import solve
from ..common.accuracy import Solver, answer, note_on_zero, relative_error
from ..common.blame import answers, blame_demo, in_balanced_units
from ..common.changes import last_bits
from ..common.running import flag_and_plant, require_demo_size
from ..common.sensitivity import derivative_norm
from . import pictures as view

__all__ = ["accuracy_comparison", "refinement_precision"]

_ROUNDS = 7


def accuracy_comparison(balanced: bool | Problem = False, problem: Problem | None = None) -> Demo:
    """The three methods and SciPy, measured against `solve`: on `problem`, or on eleven examples."""
    balanced, problem = flag_and_plant("balanced", balanced, problem)
    if problem is not None:
        return blame_demo(problem, balanced)

    def build(balanced: bool) -> Film:
        scores = _scores()
        film = view.accuracy({title: [pair[balanced] for pair in pairs] for title, pairs in scores.items()})
        film.setting = f"sign with determinant scaling  ·  SciPy {scipy.__version__}, with its own balancing"
        return film

    return Demo(build, balanced=Toggle("balance first", balanced))


@cache
def _scores() -> dict[str, list[list[view.Scores]]]:
    """For each group of examples, each one's scores without balancing and with it."""
    laub = "double_integrator", "hidden_mode", "vehicle_string", "circulant", "integrator_chain"
    hard = "weak_input", "poorly_scaled", "large_coupling", "near_axis", "nearly_singular_R", "oscillators"

    def pair(problem: Problem) -> list[view.Scores]:
        true = solve(problem).P
        levels = condition_number(problem, true), derivative_norm(problem, true), last_bits(problem, true)
        return [
            view.Scores(problem.name, *levels, {name: relative_error(P, true) for name, P in found.items()})
            for found in (answers(problem, balanced=False), answers(problem, balanced=True))
        ]

    groups = {"Laub's examples": laub, "Hard examples": hard}
    return {title: [pair(getattr(examples, name)()) for name in names] for title, names in groups.items()}


def refinement_precision(problem: Problem | None = None) -> Demo:
    """Newton corrections to a rough P, from a plain and from an accurate residual.

    Without `problem`, a list offers some hard examples.
    """

    def build(problem: Problem) -> Film:
        true = solve(problem).P
        source, start = _rough_start(problem, true)
        accurate = [step.P for step in itertools.islice(corrections(problem, start), _ROUNDS)]
        plain = [start]
        for _ in accurate[1:]:
            P = plain[-1]
            X = Lyapunov(problem.A - problem.B @ problem.gain(P)).solve(residual(problem, P)[0])
            plain.append(P + symmetric(X))
        errors = [[relative_error(P, true) for P in run] for run in (plain, accurate)]
        residuals = [[residual(problem, P)[1] for P in run] for run in (plain, accurate)]
        film = view.refinement(np.array(errors), np.array(residuals))
        film.setting, film.note = f"starting from {source}", note_on_zero(true)
        return film

    if problem is not None:
        require_demo_size(problem)
        return Demo(partial(build, problem))
    problems = {
        "oscillators, ε = 10⁻⁵": examples.oscillators(1e-5),
        "21 integrators": examples.integrator_chain(),
        "nearly singular R": examples.nearly_singular_R(),
        "near the axis": examples.near_axis(),
        "weak input": examples.weak_input(),
    }
    return Demo(build, problem=Choice("problem", problems))


def _rough_start(problem: Problem, true: Array) -> tuple[str, Array]:
    """A stabilizing P to refine, and where it came from. In poor units the Schur method may give none."""

    def plain_schur(plant: Problem) -> Array:
        return symmetric(schur_solution(plant.H))

    solvers: dict[str, Solver] = {
        "Schur": plain_schur,
        "balanced Schur": partial(in_balanced_units, plain_schur),
    }
    for name, solver in solvers.items():
        P = answer(solver, problem)
        if P is not None and Lyapunov(problem.A - problem.B @ problem.gain(P)).stable:
            return f"the {name} method", P
    return "the solution itself, as the Schur method fails", true
