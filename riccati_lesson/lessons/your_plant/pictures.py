"""Pictures of a finished design, for a plant of any size, and of a Kalman filter at work."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...arrays import Array
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import GUIDE, ON_AXIS, RING, SERIES, STABLE, TRAIL, UNSTABLE, plain, power, styled
from ..common.nyquist import LIMIT, nyquist_axes, plot_nyquist
from ..common.plane import complex_plane, plot_eigenvalues
from ..common.response import Response
from ..common.signals import line, plot_signals, response_panel, signal_legend, time_axis

_PRICE = "price of the input"


def pole_paths(open_loop: Array, factors: Sequence[float], poles: Sequence[Array]) -> Film:
    """The eigenvalues of A, beside the optimal poles for each factor on R."""
    every = np.concatenate(poles)
    figure, left, right = canvas()
    for ax in left, right:
        complex_plane(ax, [open_loop, every], mirror=False)
    left.set_title("Without control: eigenvalues of A")
    plot_eigenvalues(left, open_loop)
    legend(left, {"stable": STABLE, "on the axis": ON_AXIS, "unstable": UNSTABLE})
    right.set_title("With control: poles of A − BK")
    legend(right, {"at this price": STABLE, "on the way there": TRAIL})

    def draw(k: int) -> str:
        passed = np.concatenate(poles[_passed(factors, k)])
        right.plot(passed.real, passed.imag, **TRAIL)
        plot_eigenvalues(right, poles[k])
        return f"R × {power(factors[k])}: {_pole_summary(poles[k])}"

    alt = "The eigenvalues of the plant, beside the closed-loop poles, which move as the input costs more."
    return Film(figure, draw, _price_labels(factors), alt, control=_PRICE, start=factors.index(1))


def responses(factors: Sequence[float], runs: Sequence[Response], state: int | None) -> Film:
    """The states, or only one of them, and the inputs against time, for each factor on R."""
    problem, duration = runs[0].problem, runs[0].t[-1]
    peaks = np.max([np.abs(run.x).max(axis=0) for run in runs], axis=0)
    order = np.argsort(-peaks) if problem.n > 4 else np.arange(problem.n)  # the legend names the largest
    order = order if state is None else np.array([state])
    figure, left, right = canvas()
    time_axis(left, duration, np.concatenate([run.x[:, order] for run in runs]), unit="")
    time_axis(right, duration, np.concatenate([run.u for run in runs]), unit="")
    left.set_title("States x")
    right.set_title("Inputs u = −Kx")
    states = signal_legend(left, [problem.states[i] for i in order])
    inputs = signal_legend(right, [f"input {i + 1}" for i in range(problem.m)])

    def draw(k: int) -> str:
        run = runs[k]
        plot_signals(left, run.t, run.x[:, order], states)
        plot_signals(right, run.t, run.u, inputs)
        return f"R × {power(factors[k])}: the largest input is {power(np.abs(run.u).max())}"

    alt = "The states returning to zero, beside the inputs that bring them there. A higher price is slower."
    return Film(figure, draw, _price_labels(factors), alt, control=_PRICE, start=factors.index(1))


def overview(run: Response) -> Film:
    """One frame: the closed-loop poles beside the response."""
    figure, left, right = canvas()
    complex_plane(left, [run.poles], mirror=False)
    left.set_title("Poles of A − BK")
    plot_eigenvalues(left, run.poles)
    response_panel(right, run, unit="")
    alt = "The poles of the optimal closed loop, beside its states returning to zero."
    return Film(figure, lambda _: f"Solved: {_pole_summary(run.poles)}", ["result"], alt)


def nyquist(factors: Sequence[float], omegas: Sequence[Array], differences: Sequence[Array]) -> Film:
    """The Nyquist curve beside its distance from −1, for each factor on R. Each has its own frequencies."""
    figure, left, right = canvas()
    nyquist_axes(left, radius=1, half_width=3.2)
    log_axis(right, omegas[factors.index(1)], "x")
    log_axis(right, [0.5, 100, min(np.abs(difference).min() for difference in differences)])
    right.set(title="Distance from −1", xlabel="frequency ω")
    right.axhline(1, **LIMIT)
    legend(right, {"modulus of the return difference": line(0), "1": LIMIT})

    def draw(k: int) -> str:
        distance = np.abs(differences[k])
        plot_nyquist(left, differences[k])
        right.plot(omegas[k], distance, **line(0))
        margin = min(distance.min(), 1)  # the curve ends in the origin
        return f"R × {power(factors[k])}: the modulus margin is {margin:.2f}"

    alt = "The Nyquist curve and the circle of radius 1 around −1, beside the curve's distance from −1."
    return Film(figure, draw, _price_labels(factors), alt, control=_PRICE, start=factors.index(1))


@dataclass(frozen=True, eq=False)
class Tracking:
    """Several filters on one noisy run. `estimates` has a column for each, and the errors an entry."""

    t: Array
    truth: Array
    estimates: Array
    predicted: Array  # the root mean square error, from the covariance
    measured: Array  # the same, from a long simulation


def tracking(name: str, factors: Sequence[float], run: Tracking) -> Film:
    """A state and its estimate, beside the error when `factors` times the true noise is assumed."""
    figure, left, right = canvas()
    time_axis(left, run.t[-1], np.c_[run.truth, run.estimates], unit="")
    left.set_title(plain(name[:36]))
    left.plot(run.t, run.truth, **line(0))
    estimate: dict[str, Any] = line(1) | {"linestyle": "-", "linewidth": 1.2}
    simulated = styled(SERIES[1], linestyle="none")
    legend(left, {"true": line(0), "estimated": estimate})
    log_axis(right, factors, "x")
    right.set(title="Root mean square error", xlabel="assumed / true sensor noise")
    right.set_ylim(0, 1.1 * max(run.predicted.max(), run.measured.max()) or 1)
    right.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    right.yaxis.set_major_formatter(lambda y, _: f"{y:g}" if 1e-3 <= y < 1 else power(y))
    right.axvline(1, **GUIDE)
    legend(right, {"predicted": line(0), "simulated": simulated, "Kalman filter": GUIDE})

    def draw(k: int) -> str:
        left.plot(run.t, run.estimates[:, k], **estimate)
        passed = _passed(factors, k)
        right.plot(factors[passed], run.predicted[passed], **line(0))
        right.plot(factors[passed], run.measured[passed], **simulated)
        right.plot(factors[k], run.measured[k], **RING)
        kind = ("Too much trust in the sensor", "The Kalman filter", "Too little trust in the sensor")
        error = f"error {power(run.measured[k])}, predicted {power(run.predicted[k])}"
        return f"{kind[int(np.sign(factors[k] - 1)) + 1]}: {error}"

    labels = [f"true × {power(factor)}" for factor in factors]
    alt = "A state and its noisy estimate, beside the error against the assumed noise of the sensor."
    return Film(figure, draw, labels, alt, control="assumed sensor noise", start=factors.index(1))


def _passed(factors: Sequence[float], k: int) -> slice:
    """The frames from the first one shown, which has the factor 1, to frame k."""
    first, last = sorted([factors.index(1), k])
    return slice(first, last + 1)


def _price_labels(factors: Sequence[float]) -> list[str]:
    return [f"R × {power(factor)}" for factor in factors]


def _pole_summary(poles: Array) -> str:
    damping = np.min(-poles.real / np.maximum(np.abs(poles), np.finfo(float).tiny))
    return f"the slowest decay rate is {power(-poles.real.max())}, the least damping ratio {power(damping)}"
