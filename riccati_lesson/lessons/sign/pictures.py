"""Pictures of the sign iteration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import linear_sum_assignment

from ...arrays import EPS, Array
from ...equation.display import number
from ...methods.sign import SignStep
from ...player.axes import canvas, legend, log_axis, step_axis
from ...player.film import Film, step_labels
from ...player.style import (
    GRAY,
    GUIDE,
    RING,
    SERIES,
    STABLE,
    STABLE_TINT,
    UNSTABLE,
    UNSTABLE_TINT,
    power,
    styled,
    subscript,
)
from ..common.plane import plot_eigenvalues
from ..common.wide_plane import wide_plane

_PATH: dict[str, Any] = {
    "color": GRAY,
    "marker": ".",
    "markersize": 6,
    "linestyle": "-",
    "linewidth": 1,
    "zorder": 2,
}
_TARGET = styled(RING, marker="s", markersize=14, markeredgewidth=1)


@dataclass(frozen=True)
class Outcome:
    """The steps of one run, and the relative error of the P that it gave."""

    steps: Sequence[SignStep]
    error: float


def orbit(steps: Sequence[SignStep]) -> Film:
    """The iterates z_k of one complex number, beside the variable w_k in which a step is a squaring."""
    z = np.array([step.W.item() for step in steps])
    side = -1 if z[0].real < 0 else 1
    w = (z - side) / (z + side)
    figure, left, right = canvas()
    _plane(left, z, smallest=1)
    left.set_title("zₖ₊₁ = (zₖ + 1/zₖ) / 2")
    legend(left, {"path so far": _PATH, "±1": _TARGET})
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    right.fill(circle.real, circle.imag, color=UNSTABLE_TINT if side > 0 else STABLE_TINT, zorder=0)
    right.plot(circle.real, circle.imag, **GUIDE)
    right.plot(0, 0, **_TARGET)
    right.set(xlim=(-1.72, 1.72), ylim=(-1.15, 1.15), xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    right.set(title="wₖ = (zₖ − 1) / (zₖ + 1)" if side > 0 else "wₖ = (zₖ + 1) / (zₖ − 1)")
    right.set(xlabel="real part", ylabel="imaginary part")
    legend(right, {"image of the imaginary axis": GUIDE, f"image of {power(side)}": _TARGET})

    def draw(k: int) -> str:
        left.plot(z[: k + 1].real, z[: k + 1].imag, **_PATH)
        plot_eigenvalues(left, z[k])
        right.plot(w[: k + 1].real, w[: k + 1].imag, **_PATH)
        right.plot(w[k].real, w[k].imag, **SERIES[0], markersize=9)
        point = number(np.round(z[k], 4)).replace("-", "−")
        return f"Step {k}: z{subscript(k)} = {point}, and |w{subscript(k)}| = {power(abs(w[k]))}"

    alt = (
        "A point hopping across the complex plane to 1 or −1, beside its image spiralling into the unit disc."
    )
    return Film(figure, draw, step_labels(len(steps)), alt)


def convergence(steps: Sequence[SignStep]) -> Film:
    """The eigenvalues of W_k on their way to ±1, beside the distance of W_k² from I."""
    paths, distances = _paths(steps), _distances(steps)
    figure, left, right = canvas()
    _plane(left, paths)
    left.set_title("Eigenvalues of Wₖ")
    legend(left, {"stable": STABLE, "unstable": UNSTABLE, "±1": _TARGET, "path": _PATH}, columns=4)
    _distance_axes(right, [steps])

    def draw(k: int) -> str:
        trail = np.vstack([paths[: k + 1], np.full(paths.shape[1], np.nan)]).T.ravel()  # NaN lifts the pen
        left.plot(trail.real, trail.imag, **_PATH)
        plot_eigenvalues(left, paths[k])
        right.plot(distances[: k + 1], **SERIES[0])
        right.plot(k, distances[k], **RING)
        caption = f"Step {k}: ‖W{subscript(k)}² − I‖ = {power(steps[k].distance)}"
        if k:
            caption += f", relative change {power(steps[k].change)}"
        return caption + (f", scale factor {power(steps[k].scale)}" if steps[k].scale != 1 else "")

    alt = (
        "The eigenvalues of the sign iterate gathering at −1 and 1, beside the distance of its square from I."
    )
    return Film(figure, draw, step_labels(len(steps)), alt)


def scalings(runs: Mapping[str, Sequence[SignStep]]) -> Film:
    """Several runs from one matrix: the moduli of their eigenvalues, beside their convergence curves."""
    moduli = [np.abs([step.eigenvalues for step in steps]) for steps in runs.values()]
    distances = [_distances(steps) for steps in runs.values()]
    count = max(map(len, moduli))
    figure, left, right = canvas()
    step_axis(left, count)
    log_axis(left, np.concatenate(moduli))
    left.set(title="Largest and smallest eigenvalue of Wₖ", ylabel="modulus")
    left.axhline(1, color=GRAY, linewidth=1, linestyle="-")
    _distance_axes(right, list(runs.values()))
    for ax in left, right:
        legend(ax, dict(zip(runs, SERIES, strict=False)))

    def draw(k: int) -> str:
        for sizes, curve, style in zip(moduli, distances, SERIES, strict=False):
            low, high = sizes[: k + 1].min(axis=1), sizes[: k + 1].max(axis=1)
            left.fill_between(range(len(low)), low, high, color=style["color"], alpha=0.15, linewidth=0)
            left.plot(np.c_[low, high], **style)
            right.plot(curve[: k + 1], **style)
        states = (
            f"{name}: {f'done in {len(steps) - 1}' if k >= len(steps) - 1 else power(steps[k].distance)}"
            for name, steps in runs.items()
        )
        return f"Step {k}.  {',  '.join(states)}"

    alt = "The range of the eigenvalues' sizes at each step, for three scalings, beside the convergence."
    return Film(figure, draw, step_labels(count), alt)


def near_axis(rates: Sequence[float], runs: Mapping[str, Sequence[Outcome]]) -> Film:
    """One frame for each decay rate γ of the slowest pole: the convergence curves, beside the error of P."""
    errors = [np.maximum([outcome.error for outcome in outcomes], EPS / 2) for outcomes in runs.values()]
    guide = EPS / np.array(rates)
    figure, left, right = canvas()
    _distance_axes(left, [outcome.steps for outcomes in runs.values() for outcome in outcomes])
    styles = dict(zip(runs, SERIES, strict=False))
    log_axis(right, rates, "x")
    log_axis(right, np.concatenate([*errors, guide]))
    right.invert_xaxis()
    right.set(title="Relative error of P", xlabel="γ, the distance from the axis", ylabel="error")
    for ax in left, right:
        legend(ax, styles)

    def draw(k: int) -> str:
        for name, curve in zip(runs, errors, strict=True):
            left.plot(_distances(runs[name][k].steps), **styles[name], markersize=4)
            right.plot(rates[: k + 1], curve[: k + 1], **styled(styles[name], linestyle="none"))
            right.plot(rates[k], curve[k], **RING)
        if k:
            right.plot(rates[: k + 1], guide[: k + 1], **GUIDE)
            right.text(0.04, 0.92, "dashed: machine precision / γ", color=GRAY, transform=right.transAxes)
        results = (
            f"{name}: {len(outcomes[k].steps) - 1} steps, error {power(outcomes[k].error)}"
            for name, outcomes in runs.items()
        )
        return f"γ = {power(rates[k])}.  {';  '.join(results)}"

    alt = "The plain and the scaled iteration for eigenvalues near the axis, beside the errors of their P."
    return Film(figure, draw, [power(rate) for rate in rates], alt, control="distance γ")


def _plane(ax: Axes, points: Array, smallest: float | None = None) -> None:
    """A complex plane that holds the points, with ±1 marked."""
    wide_plane(ax, [*points.ravel(), 1, 1.5 + 0.5j], smallest=smallest)
    ax.plot([-1, 1], [0, 0], **_TARGET)


def _paths(steps: Sequence[SignStep]) -> Array:
    """A row of eigenvalues for each step, ordered so that a column follows one eigenvalue."""
    rows = [steps[0].eigenvalues]
    for step in steps[1:]:
        z = step.scale * rows[-1]
        expected = (z + 1 / np.where(z == 0, EPS, z)) / 2
        order = linear_sum_assignment(np.abs(expected[:, None] - step.eigenvalues))[1]
        rows.append(step.eigenvalues[order])
    return np.array(rows)


def _distances(steps: Sequence[SignStep]) -> Array:
    return np.maximum([step.distance for step in steps], EPS / 2)


def _distance_axes(ax: Axes, runs: Sequence[Sequence[SignStep]]) -> None:
    step_axis(ax, max(map(len, runs)))
    log_axis(ax, np.concatenate([_distances(steps) for steps in runs]))
    ax.set(title="How far Wₖ² is from I", ylabel="‖Wₖ² − I‖")
