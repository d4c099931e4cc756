"""Pictures of an assumption being weakened until it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...arrays import Array, norm
from ...methods.solution import Solution
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import (
    BLUE,
    FAINT,
    GUIDE,
    INK,
    ON_AXIS,
    ORANGE,
    RING,
    SERIES,
    STABLE,
    TRAIL,
    UNSTABLE,
    VERMILION,
    power,
    styled,
)
from ..common.plane import complex_plane, plot_eigenvalues

_ON_AXIS = 1e-6  # rounding splits a double eigenvalue by about 1e-8, far less than this


@dataclass(frozen=True, eq=False)
class Trial:
    """One value of a parameter, with the eigenvalues of H and the solution, or why there is none."""

    value: float
    spectrum: Array
    poles: Array  # of the closed loop or, where there is no solution, the modes at fault
    solution: Solution | None
    fault: str


def weakening(trials: Sequence[Trial], name: str, symbol: str, poles: bool) -> Film:
    """The poles or H's eigenvalues beside the sizes of P and K, as a parameter falls to its last value, 0."""
    values = [trial.value for trial in trials[:-1]]
    sizes = np.array([_sizes(trial.solution) for trial in trials[:-1]])
    figure, left, right = canvas()
    points = [trial.poles if poles else trial.spectrum for trial in trials]
    _spectrum_panel(left, points, "Poles of A − BK" if poles else "Eigenvalues of H", mirror=not poles)
    log_axis(right, sizes)
    log_axis(right, values, "x")
    right.invert_xaxis()
    right.set(title="The stabilizing solution", xlabel=f"{name} {symbol}")
    legend(right, dict(zip(("‖P‖", "‖K‖", "slowest decay rate"), SERIES, strict=False)))

    def draw(k: int) -> str:
        _plot_with_trail(left, points[: k + 1])
        for size, style in zip(sizes.T, SERIES, strict=False):
            right.plot(values[: k + 1], size[: k + 1], **style)
        if trials[k].solution is None:
            return f"{labels[k]}: {trials[k].fault}"
        if k < len(values):
            right.axvline(values[k], **GUIDE)
        P, K, rate = map(power, _sizes(trials[k].solution))
        return f"{labels[k]}: ‖P‖ = {P}, ‖K‖ = {K}, slowest decay rate {rate}"

    labels = [f"{symbol} = {power(trial.value)}" for trial in trials]
    what = "The closed-loop poles" if poles else "The eigenvalues of H"
    alt = f"{what}, beside the sizes of P and K and the decay rate, as the {name} falls to 0."
    return Film(figure, draw, labels, alt, control=name)


def turning_input(trials: Sequence[Trial], paths: Sequence[Array], w: Array) -> Film:
    """B and the optimal path in the plane, beside the size of P. `w` is A's unstable left eigenvector."""
    angles = [trial.value for trial in trials]
    sizes = np.array([_sizes(trial.solution)[0] for trial in trials])
    figure, left, right = canvas()
    box = left.get_position().size * figure.get_size_inches()
    left.set(xlim=2.2 * box[0] / box[1] * np.array([-1, 1]), ylim=(-2.2, 2.2), xlabel="x₁", ylabel="x₂")
    left.set_title("The optimal way home")
    push: dict[str, Any] = {"color": ORANGE, "linestyle": "-", "linewidth": 4}
    home, away = styled(color=BLUE, linestyle="-"), styled(color=VERMILION, linestyle="-.")
    left.axline((0, 0), (-w[1], w[0]), **GUIDE)
    left.plot(0, 0, color=INK, marker="+", markersize=12, zorder=4)
    legend(left, {"B": push, "wᵀx = 0": GUIDE, "optimal path": home, "with no help": away}, columns=2)
    log_axis(right, sizes)
    right.set(
        title="The size of P", xlabel="direction of B (degrees)", ylabel="‖P‖", xticks=range(0, 181, 45)
    )
    right.set_xlim(-9, 189)

    def draw(k: int) -> str:
        trial, path = trials[k], paths[k]
        b = np.array([np.cos(np.radians(trial.value)), np.sin(np.radians(trial.value))])
        left.arrow(0, 0, *b, color=ORANGE, width=0.06, head_width=0.24, length_includes_head=True, zorder=3)
        left.plot(*path.T, **home if trial.solution else away)
        left.plot(*path[0], color=INK, marker="s", markersize=8)
        right.plot(angles[: k + 1], sizes[: k + 1], **styled(SERIES[0], markersize=4))
        front = f"B at {trial.value:g}°: wᵀB = {power(round(w @ b, 2))}"
        if trial.solution is None:
            right.axvline(trial.value, **away)
            return f"{front}, {trial.fault}"
        right.plot(trial.value, sizes[k], **RING)
        return f"{front}, ‖P‖ = {power(sizes[k])}"

    alt = "The direction of B and the optimal path in the state plane, beside the size of P."
    labels = [f"{angle:g}°" for angle in angles]
    return Film(figure, draw, labels, alt, control="direction of B")


def sinking_parabola(trials: Sequence[Trial], a: float, poles: bool) -> Film:
    """The scalar equation 2ap + q − p² = 0 as q falls, beside the poles a − p, which are H's eigenvalues."""
    p = a + np.linspace(-2.6, 2.6, 101)
    figure, left, right = canvas()
    left.axhline(0, color=FAINT, linewidth=1, linestyle="-")
    left.axvline(0, **GUIDE)
    left.set(title="f(p) = 2ap + q − p²", xlabel="p", ylabel="f(p)", xlim=p[[0, -1]], ylim=(-4, 4.6))
    legend(
        left, {"stabilizing root": STABLE, "other root": UNSTABLE, "double root": ON_AXIS, "p = 0": GUIDE}, 2
    )
    title = "The pole a − p of each root" if poles else "Eigenvalues of H"
    spectra = [trial.spectrum for trial in trials]
    _spectrum_panel(right, spectra, title)

    def draw(k: int) -> str:
        q, rate = trials[k].value, trials[k].spectrum[-1].real
        left.plot(p, 2 * a * p + q - p**2, color=INK, linestyle="-")
        _plot_with_trail(right, spectra[: k + 1])
        if rate > _ON_AXIS:
            left.plot(a + rate, 0, **STABLE)
            left.plot(a - rate, 0, **UNSTABLE)
            low, high = (round(root, 9) for root in (a - rate, a + rate))
            count = ("neither is", "one is", "both are")[int(low >= 0) + int(high >= 0)]
            return f"{labels[k]}: the roots are {power(low)} and {power(high)}, and {count} semidefinite"
        if np.abs(trials[k].spectrum).max() > _ON_AXIS:
            return f"{labels[k]}: no real root"
        left.plot(a, 0, **ON_AXIS)
        return f"{labels[k]}: a double root at {power(a)}, which leaves the pole at 0"

    labels = [f"q = {power(trial.value)}" for trial in trials]
    alt = "A parabola that sinks as q falls, with its roots, beside the pole of each root."
    return Film(figure, draw, labels, alt, control="weight q")


def _sizes(solution: Solution | None) -> tuple[float, float, float]:
    if solution is None:
        return np.nan, np.nan, np.nan
    return norm(solution.P), norm(solution.K), -solution.poles[-1].real


def _spectrum_panel(ax: Axes, points: Sequence[Array], title: str, mirror: bool = True) -> None:
    complex_plane(ax, points, mirror)
    ax.set_title(title)
    legend(ax, {"stable": STABLE, "unstable": UNSTABLE, "on the axis": ON_AXIS})


def _plot_with_trail(ax: Axes, points: Sequence[Array]) -> None:
    """The last group of eigenvalues, with the earlier ones as faint dots."""
    trail = np.concatenate(points)
    ax.plot(trail.real, trail.imag, **TRAIL)
    plot_eigenvalues(ax, points[-1], _ON_AXIS)
