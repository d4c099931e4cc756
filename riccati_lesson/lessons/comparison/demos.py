"""The demos of lesson 8."""

import itertools
import timeit
from functools import cache, partial

import numpy as np
import scipy
import scipy.linalg as la

from ... import examples
from ...arrays import Array, symmetric
from ...equation.conditioning import condition_number
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...equation.scaling import balancing_units, in_units, rescale
from ...errors import RiccatiError
from ...methods.newton import newton
from ...methods.schur import schur, schur_solution
from ...methods.sign import sign
from ...player.controls import Choice, Toggle
from ...player.demo import Demo
from ...player.film import Film
from ...solver.refine import corrections
from ...solver.solve import solve
from ..common.accuracy import Solver, answer, relative_error
from ..common.sensitivity import derivative_norm
from . import pictures as view

__all__ = ["accuracy_comparison", "refinement_precision", "timing_comparison"]

METHODS: dict[str, Solver] = {
    "Newton": lambda problem: newton(problem).P,
    "sign": lambda problem: sign(problem, scaling="determinant").P,
    "Schur": lambda problem: schur(problem).P,
}
_SOLVERS = METHODS | {"SciPy": lambda p: la.solve_continuous_are(p.A, p.B, p.Q, p.R)}
_MAX_TIMED_STATES = 400


def accuracy_comparison(balanced: bool = False) -> Demo:
    """The three methods and SciPy on Laub's examples and on hard ones, measured against `solve`."""

    def build(balanced: bool) -> Film:
        scores = _scores()
        film = view.accuracy({title: [pair[balanced] for pair in pairs] for title, pairs in scores.items()})
        film.setting = (
            f"sign with determinant scaling  ·  SciPy {scipy.__version__}, which balances by itself"
        )
        return film

    return Demo(build, balanced=Toggle("balance first", bool(balanced)))


@cache
def _scores() -> dict[str, list[tuple[view.Scores, view.Scores]]]:
    """For each group of examples, each one's scores without balancing and with it."""
    laub = "double_integrator", "hidden_mode", "vehicle_string", "circulant", "integrator_chain"
    hard = "weak_input", "poorly_scaled", "large_coupling", "near_axis", "nearly_singular_R", "oscillators"

    def pair(problem: Problem) -> tuple[view.Scores, view.Scores]:
        true = solve(problem).P
        known = problem.name, condition_number(problem, true), derivative_norm(problem, true)
        given = {name: relative_error(answer(solver, problem), true) for name, solver in _SOLVERS.items()}
        balanced = {
            name: relative_error(answer(partial(in_balanced_units, solver), problem), true)
            for name, solver in METHODS.items()
        }
        return view.Scores(*known, given), view.Scores(*known, given | balanced)

    groups = {"Laub's examples": laub, "Hard examples": hard}
    return {title: [pair(getattr(examples, name)()) for name in names] for title, names in groups.items()}


def timing_comparison(largest: int = 96) -> Demo:
    """Time the solvers here and now, on random plants with up to `largest` states."""
    if largest not in range(32, _MAX_TIMED_STATES + 1):
        raise RiccatiError(f"largest must be a whole number from 32 to {_MAX_TIMED_STATES}, not {largest!r}.")
    sizes = [int(largest) // 2**k for k in (4, 3, 2, 1, 0)]

    def seconds(solver: Solver, problem: Problem) -> float:
        """The best of several runs where runs are short, since other programs only ever add time."""
        repeats = 3 if problem.n < 30 else 1
        return min(timeit.repeat(partial(answer, solver, problem), number=1, repeat=repeats))

    def build() -> Film:
        plants = [examples.random_plant(n) for n in sizes]
        solvers = _SOLVERS | {"solve": lambda problem: solve(problem).P}
        times = {name: np.array([seconds(solver, p) for p in plants]) for name, solver in solvers.items()}
        film = view.timing(sizes, times)
        film.setting = "random plants with n/4 inputs, timed when this picture was made"
        return film

    return Demo(build)


def refinement_precision() -> Demo:
    """Newton corrections to the Schur method's P, from a plain and from an accurate residual."""
    problems = {
        "oscillators, ε = 10⁻⁵": examples.oscillators(1e-5),
        "21 integrators": examples.integrator_chain(),
        "nearly singular R": examples.nearly_singular_R(),
        "near the axis": examples.near_axis(),
        "weak input": examples.weak_input(),
    }

    def build(problem: Problem) -> Film:
        start, true = symmetric(schur_solution(problem.H)[0]), solve(problem).P
        accurate = [step.P for step in itertools.islice(corrections(problem, start), 7)]
        plain = [start]
        for _ in accurate[1:]:
            P = plain[-1]
            X = Lyapunov(problem.A - problem.B @ problem.gain(P)).solve(residual(problem, P)[0])
            plain.append(P + symmetric(X))
        errors = [[relative_error(P, true) for P in run] for run in (plain, accurate)]
        residuals = [[residual(problem, P)[1] for P in run] for run in (plain, accurate)]
        return view.refinement(np.array(errors), np.array(residuals))

    return Demo(build, problem=Choice("problem", problems))


def in_balanced_units(solver: Solver, problem: Problem) -> Array:
    e = balancing_units(problem)
    return rescale(solver(in_units(problem, e)), -e, -e)
