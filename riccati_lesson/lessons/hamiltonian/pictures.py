"""Pictures of the Hamiltonian matrix: its flow, and its spectrum as the weights change."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator

from ...arrays import Array
from ...player.axes import canvas, legend
from ...player.film import Film
from ...player.style import (
    BLUE,
    FAINT,
    GRAY,
    GUIDE,
    INK,
    RING,
    STABLE,
    UNSTABLE,
    VERMILION,
    plain,
    power,
    styled,
)
from ..common.plane import complex_plane, half_planes, plot_eigenvalues
from ..common.signals import time_axis
from .sweep import Sweep

_CURVE: dict[str, Any] = {"color": INK, "linestyle": "-"}
_GHOST: dict[str, Any] = {"color": FAINT, "linestyle": "-", "linewidth": 0.8, "zorder": 1.5}
_START: dict[str, Any] = {
    "color": GRAY,
    "marker": "x",
    "markersize": 7,
    "markeredgewidth": 1.6,
    "linestyle": "none",
}
_LONGEST_LABEL = 30
_FREE_LIMIT = 2  # the signal starts at 1. Without control it may leave the picture here


def saddle(t: Array, guesses: Array, paths: Sequence[Array], slopes: tuple[float, float]) -> Film:
    """State and costate of a scalar problem. Each path has the rows x and μ, and starts from x = 1.

    `slopes` are those of the stable and the unstable line, which appear once a guess has hit the first.
    """
    reach, height = 2.0, 1.25 * np.abs(guesses).max()
    figure, left, right = canvas()
    left.set(title="The flow of H", xlabel="state x", ylabel="costate μ")
    left.set(xlim=(-reach, reach), ylim=(-height, height), xticks=[-2, -1, 0, 1, 2])
    left.plot(0, 0, color=INK, marker="+", markersize=12)
    lines: dict[str, dict[str, Any]] = {
        "stable line": {"color": BLUE, "linestyle": "-"},
        "unstable line": {"color": VERMILION, "linestyle": "--"},
    }
    legend(left, lines | {"start": RING})
    time_axis(right, t[-1], [-reach, reach], unit="")
    right.set(title="The state", ylabel="x")
    labels = [f"μ(0) = {power(guess)}" for guess in guesses]
    hit = np.argmin(np.abs(guesses - slopes[0]))

    def draw_lines() -> None:
        ends = np.array([-reach, reach])
        for slope, style, stretch in zip(slopes, lines.values(), (0.99, 1.01), strict=True):
            left.plot(ends, slope * ends, **style)
            for x in np.array([-1, 1]) * min(1.4, 0.5 * height / abs(slope)):
                point = x * np.array([1, slope])
                _arrow(left, point, stretch * point, style["color"])

    def draw(k: int) -> str:
        for path in paths[:k]:
            left.plot(*path, **_GHOST)
            right.plot(t, path[0], **_GHOST)
        if k >= hit:
            draw_lines()
        left.plot(*paths[k], linewidth=3, **_CURVE)
        left.plot(*paths[k][:, 0], **RING)
        right.plot(t, paths[k][0], linewidth=3, **_CURVE)
        if k == hit:
            return f"{labels[k]} is on the stable line: the state decays"
        return f"{labels[k]} is too {'small: x escapes upwards' if k < hit else 'large: x escapes downwards'}"

    alt = "The path in the plane of state and costate for each guess, beside the state against time."
    return Film(figure, draw, labels, alt, control="guess")


def splitting(sweep: Sweep) -> Film:
    """The eigenvalues of H as ρ grows from 0, beside the response."""
    weightings = sweep.weightings
    paths = np.concatenate([weighting.path for weighting in weightings])
    ends = np.cumsum([len(weighting.path) for weighting in weightings])
    figure, left, right = canvas()
    in_view = paths[np.abs(paths) <= sweep.window]
    if sweep.linear < sweep.window:
        _logarithmic_plane(left, in_view, sweep.linear)
    else:
        complex_plane(left, [in_view])
        left.set_title("Eigenvalues of H")
    left.plot(paths[0].real, paths[0].imag, **_START)
    ring = styled(RING, markersize=16, markeredgewidth=1.4)
    legend(
        left, {"stable": STABLE, "unstable": UNSTABLE, "poles of A − BK": ring, "at ρ = 0": _START}, columns=2
    )
    uncontrolled, *controlled = (weighting.signal for weighting in weightings)
    uncontrolled_in_view = np.nan_to_num(uncontrolled).clip(-_FREE_LIMIT, _FREE_LIMIT)
    time_axis(right, sweep.t[-1], [uncontrolled_in_view, *controlled], unit="")
    right.set(title="Response", ylabel=plain(sweep.state[:_LONGEST_LABEL]))
    free = styled(GUIDE, color=FAINT)
    right.plot(sweep.t, uncontrolled, **free)
    legend(right, {"u = −Kx": _CURVE | {"color": BLUE}, "no control": free})
    edge, top, sides = left.get_xlim()[1], left.get_ylim()[1], paths[-1].real < 0

    def draw(k: int) -> str:
        now, z = weightings[k], paths[ends[k] - 1]
        for side, color in (sides, BLUE), (~sides, VERMILION):
            left.plot(*_joined(paths[: ends[k], side]), color=color, linestyle="-", linewidth=2, alpha=0.8)
        plot_eigenvalues(left, z, tolerance=0 if now.rho else sweep.noise)
        left.plot(now.poles.real, now.poles.imag, **ring)
        if outside := np.sum((np.abs(z.real) > edge) | (np.abs(z.imag) > top)):
            words = f"{outside} out of view, up to size {power(np.abs(z).max())}"
            left.text(0.02, 0.93, words, transform=left.transAxes, size=12)
        if k == 0:
            right.plot(sweep.t, now.signal, **styled(free, color=INK, linewidth=2.2))
            return "State weight ρQ with ρ = 0: H has the eigenvalues of A and of −A"
        right.fill_between(sweep.t, now.signal, color=BLUE, alpha=0.12, linewidth=0)
        right.plot(sweep.t, now.signal, linewidth=2.6, **styled(_CURVE, color=BLUE))
        distance = -2 * now.poles.real.max()
        return f"State weight ρQ with ρ = {power(now.rho)}: the two halves are {power(distance)} apart"

    alt = "The eigenvalues of H and the optimal poles as the state weight grows, beside one state's response."
    labels = [f"ρ = {power(weighting.rho)}" for weighting in weightings]
    return Film(figure, draw, labels, alt, control="weight")


def _logarithmic_plane(ax: Axes, points: Array, linear: float) -> None:
    """A complex plane whose axes are linear up to the power of ten `linear`, and logarithmic beyond."""
    reach, top = (2 * max(np.abs(part).max(), linear) for part in (points.real, points.imag))
    ax.set_xscale("symlog", linthresh=linear)
    ax.set_yscale("symlog", linthresh=linear)
    for axis, limit in (ax.xaxis, reach), (ax.yaxis, top):
        decades = int(np.log10(limit / linear))
        ticks = linear * 10.0 ** np.unique([decades // 2, decades])
        axis.set_ticks([*-ticks[::-1], 0, *ticks])
        axis.set_major_formatter(FuncFormatter(lambda x, _: power(x)))
        axis.set_minor_locator(NullLocator())
    ax.set(title="Eigenvalues of H, on logarithmic axes", xlim=(-reach, reach), ylim=(-top, top))
    half_planes(ax)


def _arrow(ax: Axes, start: Array, end: Array, color: str) -> None:
    look = {"arrowstyle": "-|>", "color": color, "mutation_scale": 24, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tuple(end), tuple(start), arrowprops=look)


def _joined(paths: Array) -> tuple[Array, Array]:
    """The columns as one line with gaps, which draws faster than many lines."""
    z = np.vstack([paths, np.full(paths.shape[1], complex(np.nan, np.nan))]).T.ravel()
    return z.real, z.imag
