"""A demo that only older copies of lesson 8 call, with its picture."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ... import examples
from ...arrays import Array
from ...equation.scaling import balancing_units, in_units
from ...player.axes import canvas, legend, log_axis
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import SERIES, power
from ...solver.solve import solve
from ..common.accuracy import answer, relative_error
from ..common.error_plots import DOTS, LEAST_ERROR, error_words, mark_failures, visible
from .demos import METHODS, in_balanced_units
from .pictures import CURSOR

__all__ = ["balanced_units"]


def balanced_units() -> Demo:
    """The Schur method on one cart-pole, whose lengths are measured in ever stranger units."""

    def build() -> Film:
        plant, units = examples.cart_pole(), np.logspace(-6, 6, 13)
        given, balanced, errors = [], [], []
        for unit in units:
            d = np.array([unit, unit, 1, 1])
            problem = plant.replace(
                A=plant.A * d / d[:, None], B=plant.B / d[:, None], Q=plant.Q * d * d[:, None]
            )
            true, solvers = solve(problem).P, (METHODS["Schur"], partial(in_balanced_units, METHODS["Schur"]))
            given.append(problem.H)
            balanced.append(in_units(problem, balancing_units(problem)).H)
            errors.append([relative_error(answer(solver, problem), true) for solver in solvers])
        return _picture(units, given, balanced, np.array(errors))

    return Demo(build)


def _picture(units: Array, given: Sequence[Array], balanced: Sequence[Array], errors: Array) -> Film:
    """The entries of H before and after balancing. `errors` has a row for each unit: without, then with."""
    entries = [[np.sort(np.abs(H[H != 0]))[::-1] for H in pair] for pair in zip(given, balanced, strict=True)]
    styles = {"as given": SERIES[0], "balanced": SERIES[1]}
    figure, left, right = canvas()
    log_axis(left, np.concatenate([pair[0] for pair in entries]))
    left.set(title="The nonzero entries of H", xlabel="entries, largest first", ylabel="absolute value")
    left.set(xlim=(-1, len(entries[0][0])), xticks=[])
    log_axis(right, units, "x")
    log_axis(right, [LEAST_ERROR, 10])
    right.set(
        title="The error of the Schur method", xlabel="unit of length (m)", ylabel="relative error of P"
    )
    for column, style in zip(errors.T, styles.values(), strict=True):
        right.plot(units, visible(column), **style)
        mark_failures(right, units, column, style)
    legend(left, {label: style | DOTS for label, style in styles.items()})
    legend(right, styles | {"fails": {"color": SERIES[0]["color"], "marker": "x", "linestyle": "none"}})

    def draw(k: int) -> str:
        for values, style in zip(entries[k], styles.values(), strict=True):
            left.plot(values, **style | DOTS)
        right.axvline(units[k], **CURSOR)
        before, after = map(error_words, errors[k])
        return f"Lengths in units of {power(units[k])} m. Error as given: {before}. Balanced: {after}"

    alt = "In odd units the entries of H spread out and the Schur method loses digits, unless balanced."
    labels = [f"{power(unit)} m" for unit in units]
    return Film(figure, draw, labels, alt, "unit of length", int(np.argmin(np.abs(np.log10(units) - 3))))
