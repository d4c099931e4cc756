"""Pictures of finite horizons and of sampled loops."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.patches import Circle
from numpy.typing import NDArray

from ...arrays import Array
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import (
    GRAY,
    GREEN,
    GUIDE,
    INK,
    RING,
    SERIES,
    STABLE,
    STABLE_TINT,
    UNSTABLE,
    UNSTABLE_TINT,
    power,
    styled,
)
from ..common.plane import complex_plane, plot_eigenvalues

_CURVE = styled(color=INK, linestyle="-")
_RATE = styled(color=GREEN, linestyle="-", linewidth=3)


class Plan(NamedTuple):
    """An optimal motion of the cart-pole. `shares` holds each entry of the gain, divided by its limit."""

    position: Array
    shares: Array
    cost: float


class SampledLoop(NamedTuple):
    """`ideal` holds exp(λh) for the poles λ of the continuous loop."""

    h: float
    force: Array
    poles: NDArray[Any]
    ideal: NDArray[Any]


def plans(t: Array, plans: Sequence[Plan], endless: Array, endless_cost: float) -> Film:
    """Each plan covers the first part of the times `t`."""
    figure, left, right = canvas()
    reach = max(plan.position.max() for plan in plans)
    left.plot(t, endless, **GUIDE)
    left.set(title="The cart", xlabel="time t (s)", ylabel="position (m)", ylim=(-0.1 * reach, 1.1 * reach))
    legend(left, {"this horizon": _CURVE, "infinite horizon": GUIDE})
    right.axhline(1, **styled(GUIDE, linewidth=1))
    right.set(title="The four gains", xlabel="time t (s)", ylabel="share of the constant gain")
    right.set(xlim=left.get_xlim(), ylim=(-0.2, 1.1))
    names = "position", "velocity", "angle", "angular velocity"
    styles = {name: styled(style, marker="") for name, style in zip(names, SERIES, strict=False)}
    legend(right, styles, columns=2)
    horizons = [t[len(plan.position) - 1] for plan in plans]

    def draw(k: int) -> str:
        position, shares, cost = plans[k]
        left.plot(t[: len(position)], position, marker="o", markevery=[-1], **_CURVE)
        for share, style in zip(shares.T, styles.values(), strict=True):
            right.plot(t[: len(share)], share, **style)
        return f"Horizon {horizons[k]:g} s: least cost {cost:.3f}, against {endless_cost:.3f} with no end"

    alt = "The cart's path and the four gains over time, up to the horizon."
    return Film(figure, draw, [f"{t_f:g} s" for t_f in horizons], alt, control="horizon")


def settling(tau: Array, errors: Array, spectrum: NDArray[Any]) -> Film:
    """The error up to a growing time to go, with a line of the slope that the spectrum predicts."""
    rate, ends = np.abs(spectrum.real).min(), range(0, len(tau), len(tau) // 10)
    slowest = spectrum[np.argmin(np.abs(spectrum.real))]
    figure, left, right = canvas()
    complex_plane(left, [spectrum])
    plot_eigenvalues(left, spectrum)
    left.plot([-rate, rate], [abs(slowest.imag)] * 2, **_RATE)
    left.set_title("Eigenvalues of H")
    legend(left, {"stable": STABLE, "unstable": UNSTABLE, f"2γ = {2 * rate:.2f}": _RATE})
    decay = np.exp(-2 * rate * tau)
    line = 5 * (errors / decay)[len(tau) // 2 :].max() * decay
    log_axis(right, [errors.min(), 10 * errors.max()])
    right.set(
        title="Relative error of P(τ)", xlabel="time to go τ (s)", xlim=np.array([-0.04, 1.04]) * tau[-1]
    )
    legend(right, {"error": _CURVE, "slope of exp(−2γτ)": styled(_RATE, linestyle="--", linewidth=2)})

    def draw(k: int) -> str:
        i = ends[k]
        right.plot(tau[: i + 1], line[: i + 1], **styled(_RATE, linestyle="--", linewidth=2))
        right.plot(tau[: i + 1], errors[: i + 1], marker="o", markevery=[-1], **_CURVE)
        return f"With {tau[i]:g} s to go, the relative error is {power(errors[i])}"

    alt = "The eigenvalues of H, and an error curve whose slope is the distance between their two halves."
    return Film(figure, draw, [f"{tau[i]:g} s" for i in ends], alt, control="time to go")


def receding(horizons: Array, rightmost: Array, t: Array, motions: Mapping[int, Array], best: Array) -> Film:
    """`motions` maps the index of a horizon to the response with its gain."""
    figure, left, right = canvas()
    reach, shown = np.abs(best).max(), list(motions)
    left.plot(t, best, **GUIDE)
    left.set(title="The response", xlabel="time t (s)", ylabel="position", ylim=(-3 * reach, 3 * reach))
    legend(left, {"receding horizon": _CURVE, "infinite horizon": GUIDE})
    low, high = 1.4 * rightmost.min(), 1.1 * rightmost.max()
    right.axhspan(low, 0, color=STABLE_TINT, linewidth=0)
    right.axhspan(0, high, color=UNSTABLE_TINT, linewidth=0)
    right.axhline(0, color=GRAY, linewidth=1.2, linestyle="-")
    right.set_xlim(0, 1.04 * horizons[-1])
    right.set(title="The rightmost pole", xlabel="horizon (s)", ylabel="real part", ylim=(low, high))
    legend(right, {"stable": STABLE, "unstable": UNSTABLE})

    def draw(k: int) -> str:
        i = shown[k]
        left.plot(t, np.clip(motions[i], -100 * reach, 100 * reach), **_CURVE)
        right.plot(horizons[: i + 1], rightmost[: i + 1], **_CURVE)
        stable = rightmost[i] < 0
        right.plot(horizons[i], rightmost[i], **(STABLE if stable else UNSTABLE))
        verdict = "stable" if stable else "unstable"
        return f"Horizon {horizons[i]:g} s: {verdict}, with the largest real part {power(rightmost[i])}"

    alt = "A response under a receding horizon, beside the real part of the rightmost pole for each horizon."
    return Film(figure, draw, [f"{horizons[i]:g} s" for i in shown], alt, control="horizon")


def sampled(t: Array, force: Array, loops: Sequence[SampledLoop], name: str) -> Film:
    """The held force against the continuous one, and the poles against the unit circle."""
    figure, left, right = canvas()
    reach = 1.5 * np.abs(force).max()
    left.plot(t, force, **GUIDE)
    left.set(title="The force on the cart", xlabel="time t (s)", ylabel="force (N)")
    left.set(xlim=(-0.05, t[-1]), ylim=(-reach, reach))
    legend(left, {"sampled": _CURVE, "continuous": GUIDE})
    right.add_patch(Circle((0, 0), 1, facecolor=STABLE_TINT, edgecolor=GRAY, linewidth=1.2))
    right.set(title="The closed-loop poles", xlabel="real part", ylabel="imaginary part", aspect="equal")
    right.set(xlim=(-2.2, 1.3), ylim=(-1.2, 1.2), yticks=[-1, 0, 1], facecolor=UNSTABLE_TINT)
    ring = styled(RING, markersize=14, markeredgewidth=1.2)
    legend(right, {"stable": STABLE, "unstable": UNSTABLE, "exp(λh)": ring})

    def draw(k: int) -> str:
        h, held, poles, ideal = loops[k]
        left.step(h * np.arange(len(held)), np.clip(held, -9 * reach, 9 * reach), where="post", **_CURVE)
        right.plot(ideal.real, ideal.imag, **ring)
        for z, style in (poles[abs(poles) < 1], STABLE), (poles[abs(poles) >= 1], UNSTABLE):
            right.plot(z.real, z.imag, **style)
        radius = np.abs(poles).max()
        verdict = "stable" if radius < 1 else "unstable"
        return f"{name}, h = {h:g} s: {verdict}, with the largest |z| = {radius:.3f}"

    alt = "A staircase of forces beside the continuous force, and the loop's poles with the unit circle."
    return Film(figure, draw, [f"h = {loop.h:g} s" for loop in loops], alt, control="sampling time")
