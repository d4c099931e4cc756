"""The problem or the method? Four solvers on one plant, beside what its data can explain."""

from functools import partial

import numpy as np
import scipy.linalg as la

from ...arrays import EPS, Array
from ...equation.conditioning import condition_number
from ...equation.problem import Problem
from ...equation.scaling import balancing_units, in_units, rescale
from ...methods.newton import newton
from ...methods.schur import schur
from ...methods.sign import sign
from ...player.axes import canvas, legend
from ...player.controls import Toggle
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import SERIES, power, styled
from ...solver.solve import solve
from .accuracy import Solver, answer, note_on_zero, relative_error
from .changes import last_bits
from .error_plots import DATA_BAND, DOTS, LAST_BITS, data_band, error_places, error_rows, error_words
from .running import require_demo_size
from .sensitivity import backward_error, derivative_norm, factored_derivative_norm

METHODS: dict[str, Solver] = {
    "Newton": lambda problem: newton(problem).P,
    "sign": lambda problem: sign(problem, scaling="determinant").P,
    "Schur": lambda problem: schur(problem).P,
}
SOLVERS = METHODS | {"SciPy": lambda p: la.solve_continuous_are(p.A, p.B, p.Q, p.R, s=p.cross)}


def in_balanced_units(solver: Solver, problem: Problem) -> Array:
    e = balancing_units(problem)
    return rescale(solver(in_units(problem, e)), -e, -e)


def answers(problem: Problem, balanced: bool) -> dict[str, Array | None]:
    """Each solver's P, or None. SciPy has a balancing of its own, and never gets ours."""
    solvers = dict(SOLVERS)
    if balanced:
        solvers |= {name: partial(in_balanced_units, method) for name, method in METHODS.items()}
    return {name: answer(solver, problem) for name, solver in solvers.items()}


def blame_demo(problem: Problem, balanced: bool = False) -> Demo:
    """Each solver's error and backward error on `problem`, one solver a frame."""
    require_demo_size(problem)

    def build(balanced: bool) -> Film:
        true, found = solve(problem).P, answers(problem, balanced)
        errors = [relative_error(P, true) for P in found.values()]
        backward = [np.inf if P is None else min(backward_error(problem, P), 1) for P in found.values()]
        levels = last_bits(problem, true), max(backward_error(problem, true), EPS)
        film = _picture(list(found), np.array([errors, backward]), levels)
        c_R, kappa, kappa_B = (
            power(measure(problem, true))
            for measure in (condition_number, derivative_norm, factored_derivative_norm)
        )
        film.setting = f"bound {c_R}  ·  κ = {kappa} for A, Q, S and {kappa_B} for A, B, C, R"
        film.note = note_on_zero(true)
        return film

    return Demo(build, balanced=Toggle("balance first", balanced))


def _picture(solvers: list[str], errors: Array, levels: tuple[float, float]) -> Film:
    """`errors` has the errors in its first row and the backward errors in its second. So has `levels`."""
    figure, left, right = canvas()
    error_rows(left, solvers)
    error_rows(right, solvers)
    left.set(title="How far is P from the solution?", xlabel="relative error of P")
    right.set(title="For which data is P exact?", xlabel="backward error in A, Q, S")
    legend(left, {LAST_BITS: DATA_BAND})
    legend(right, {"that of the true P, rounded": DATA_BAND})

    def draw(k: int) -> str:
        if k == 0:
            return "Four solvers, one plant. Will they lose more digits than the data explains?"
        for ax, values, level in zip((left, right), errors, levels, strict=True):
            data_band(ax, [level] * len(solvers))
            for row, place in enumerate(error_places(values[:k])):
                ax.plot(place, row, **styled(SERIES[row], DOTS, markersize=13))
        result = f"error {error_words(errors[0, k - 1])}" if np.isfinite(errors[0, k - 1]) else "no answer"
        data = f"move P by {error_words(levels[0])}" if np.isfinite(levels[0]) else "can leave no solution"
        return f"{solvers[k - 1]}: {result}. The last bits of the data {data}"

    alt = "The error and the backward error of four solvers on one plant, beside what rounding explains."
    return Film(figure, draw, ["none yet", *(f"with {solver}" for solver in solvers)], alt, "solvers")
