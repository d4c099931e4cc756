"""The demos that only older copies of lesson 8 call, with their pictures."""

import timeit
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.ticker import NullLocator

from ... import examples
from ...arrays import Array
from ...equation.problem import Problem
from ...equation.scaling import balancing_units, in_units
from ...errors import RiccatiError
from ...player.axes import canvas, legend, log_axis
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import GRAY, GUIDE, SERIES, power
from ...solver.solve import solve
from ..common.accuracy import Solver, answer, relative_error
from ..common.blame import METHODS, SOLVERS, in_balanced_units
from ..common.error_plots import DOTS, LEAST_ERROR, error_words, mark_failures, named_rows, visible
from .pictures import STYLES

__all__ = ["balanced_units", "timing_comparison"]

_MAX_TIMED_STATES = 400
_CURSOR: dict[str, Any] = {"color": GRAY, "linewidth": 1.2, "linestyle": "-"}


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
        right.axvline(units[k], **_CURSOR)
        before, after = map(error_words, errors[k])
        return f"Lengths in units of {power(units[k])} m. Error as given: {before}. Balanced: {after}"

    alt = "In odd units the entries of H spread out and the Schur method loses digits, unless balanced."
    labels = [f"{power(unit)} m" for unit in units]
    return Film(figure, draw, labels, alt, "unit of length", int(np.argmin(np.abs(np.log10(units) - 3))))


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
        solvers = SOLVERS | {"solve": lambda problem: solve(problem).P}
        times = {name: np.array([seconds(solver, p) for p in plants]) for name, solver in solvers.items()}
        film = _timing(sizes, times)
        film.setting = "random plants with n/4 inputs, timed when this picture was made"
        return film

    return Demo(build)


def _timing(sizes: Sequence[int], seconds: Mapping[str, Array]) -> Film:
    """Each solver's time against n, beside its time over the fastest one's at the chosen n."""
    n, times = np.array(sizes), np.array(list(seconds.values()))
    ratios = times / times.min(axis=0)
    figure, left, right = canvas()
    log_axis(left, 1e3 * times)
    left.set(title="Time for one solution", xlabel="states n", ylabel="milliseconds", xscale="log")
    left.set_xticks(n, map(str, n))
    left.xaxis.set_minor_locator(NullLocator())
    left.plot(n, 1e3 * times[:, -1].min() / 2 * (n / n[-1]) ** 3, **GUIDE)
    for solver, values in seconds.items():
        left.plot(n, 1e3 * values, **STYLES[solver])
    legend(left, {solver: STYLES[solver] for solver in seconds} | {"slope of n³": GUIDE})
    named_rows(right, list(seconds))
    right.set(title="At the chosen n", xlabel="time over that of the fastest", xlim=(0, 1.4 * ratios.max()))

    def draw(k: int) -> str:
        left.axvline(n[k], **_CURSOR)
        right.barh(range(len(times)), ratios[:, k], 0.6, color=[STYLES[name]["color"] for name in seconds])
        for row, (ratio, time) in enumerate(zip(ratios[:, k], times[:, k], strict=True)):
            right.text(ratio, row, f" {power(1e3 * time)} ms", va="center", size=12)
        return f"n = {n[k]}: the fastest in this run was {list(seconds)[times[:, k].argmin()]}"

    alt = (
        "Measured times against the number of states on logarithmic scales, beside bars for the chosen size."
    )
    return Film(figure, draw, [f"n = {size}" for size in n], alt, "states", len(n) - 1)
