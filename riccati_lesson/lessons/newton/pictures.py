"""Pictures of Newton's method."""

from collections.abc import Sequence

import numpy as np

from ...arrays import EPS, Array, eigenvalues
from ...methods.newton import NewtonStep
from ...player.axes import canvas, legend, log_axis, step_axis
from ...player.film import Film, step_labels
from ...player.style import (
    FAINT,
    GREEN,
    GUIDE,
    INK,
    RING,
    SERIES,
    STABLE,
    TRAIL,
    UNSTABLE,
    power,
    styled,
    subscript,
)
from ..common.plane import plot_eigenvalues
from ..common.wide_plane import wide_plane


def tangents(steps: Sequence[NewtonStep]) -> Film:
    """The parabola f(p) = 2ap + q − sp² of a scalar problem, with the tangent that leads to each iterate."""
    problem = steps[0].problem
    a, s, q = problem.A.item(), problem.S.item(), problem.Q.item()
    unstable_root, stable_root = (a + np.array([-1, 1]) * np.sqrt(a * a + s * q)) / s
    path = np.array(
        [steps[0].K.item() * problem.R.item() / problem.B.item(), *(step.P.item() for step in steps)]
    )
    limit = stable_root if steps[-1].poles[0].real < 0 else unstable_root
    errors = np.maximum(np.abs(path[1:] - limit), EPS)

    def f(p: Array) -> Array:
        return 2 * a * p + q - s * p**2

    figure, left, right = canvas()
    low, high = min(unstable_root, path.min()), max(stable_root, path.max())
    grid = np.linspace(low - 0.08 * (high - low), high + 0.08 * (high - low), 200)
    tangent = styled(color=GREEN, linestyle="--")
    left.axhline(0, color=FAINT, linewidth=1)
    left.plot(grid, f(grid), color=INK, linestyle="-")
    left.plot(stable_root, 0, **STABLE)
    left.plot(unstable_root, 0, **UNSTABLE)
    depth = np.ptp(f(grid))
    left.set(title="f(p) = 2ap + q − sp²", xlabel="p", ylabel="f(p)", xlim=grid[[0, -1]])
    left.set_ylim(f(grid).min(), f(grid).max() + 0.15 * depth)
    legend(
        left, {"stabilizing root": STABLE, "other root": UNSTABLE, "tangent": tangent, "pₖ": RING}, columns=2
    )
    step_axis(right, len(steps))
    log_axis(right, errors)
    right.set(title="Distance to the root it reaches", ylabel="|pₖ − root|")

    def draw(k: int) -> str:
        touch, p = path[k], path[k + 1]
        left.plot(grid, f(touch) + 2 * (a - s * touch) * (grid - touch), **tangent)
        left.plot([touch, touch], np.array([0, f(touch)]), **styled(GUIDE, linestyle=":"))
        left.plot(touch, f(touch), color=GREEN, marker="s", markersize=8)
        left.plot(p, 0, **RING)
        right.plot(errors[: k + 1], **SERIES[0])
        right.plot(k, errors[k], **RING)
        return f"Step {k}: the tangent at {touch:.4g} meets the axis at p{subscript(k)} = {p:.8g}".replace(
            "-", "−"
        )

    alt = "A downward parabola with Newton's tangent at the current step, beside the error on a log scale."
    return Film(figure, draw, step_labels(len(steps)), alt)


def convergence(steps: Sequence[NewtonStep], reference: Sequence[NewtonStep] = ()) -> Film:
    """The residual falling, beside the poles moving. `reference` is a run to compare with: plain Newton."""
    least = EPS * (steps[0].problem.Q.max() or 1) / 10
    residuals, others = (
        np.maximum([step.residual_norm for step in run], least) for run in (steps, reference)
    )
    figure, left, right = canvas()
    step_axis(left, max(len(steps), len(reference)))
    log_axis(left, np.r_[residuals, others])
    left.set(title="Residual of Pₖ", ylabel="‖AᵀPₖ + PₖA + Q − PₖSPₖ‖")
    entries = {"this run": SERIES[0]}
    if reference:
        left.plot(others, **SERIES[1])
        entries["without line search"] = SERIES[1]
    else:
        entries["a quarter each step"] = GUIDE
    legend(left, entries)

    poles = np.array([step.poles for step in steps])
    wide_plane(right, poles, mirror=False)
    right.set_title("Poles of A − BKₖ")
    legend(right, {"stable": STABLE, "unstable": UNSTABLE, "earlier": TRAIL})

    def draw(k: int) -> str:
        if not reference:
            left.plot(residuals[0] / 4.0 ** np.arange(k + 1), **GUIDE)
        left.plot(residuals[: k + 1], **SERIES[0])
        left.plot(k, residuals[k], **RING)
        right.plot(poles[:k].real.ravel(), poles[:k].imag.ravel(), **TRAIL)
        plot_eigenvalues(right, poles[k])
        caption = f"Step {k}: residual {power(steps[k].residual_norm)}"
        if k:
            caption += f", relative change {power(steps[k].change)}"
        return caption + (f", step length {steps[k].step_length:.2f}" if k and reference else "")

    alt = "Newton's residual on a log scale against the step, beside the closed-loop poles of that step."
    return Film(figure, draw, step_labels(len(steps)), alt)


def nested_ellipses(steps: Sequence[NewtonStep]) -> Film:
    """For two states: the initial states that cost at most 1 under K_k, beside the eigenvalues of P_k."""
    angle = np.linspace(0, 2 * np.pi, 400)
    circle = np.array([np.cos(angle), np.sin(angle)])
    ellipses = [np.linalg.solve(np.linalg.cholesky(step.P).T, circle) for step in steps]
    sizes = np.array([eigenvalues(step.P).real for step in steps])
    figure, left, right = canvas()
    width, height = 1.1 * np.abs(ellipses).max(axis=(0, 2))
    left.set(xlim=(-width, width), ylim=(-height, height))
    left.set(title="Initial states with xᵀPₖx ≤ 1", xlabel=steps[0].problem.states[0])
    left.set_ylabel(steps[0].problem.states[1])
    left.locator_params(nbins=5)
    now = styled(color=GREEN, linestyle="-")
    legend(left, {"gain Kₖ": now, "earlier gains": now | {"color": FAINT}})
    step_axis(right, len(steps))
    log_axis(right, sizes)
    right.set(title="Eigenvalues of Pₖ", ylabel="eigenvalue")
    legend(right, {"larger": SERIES[0], "smaller": SERIES[2]})

    def draw(k: int) -> str:
        for ellipse in ellipses[:k]:
            left.plot(*ellipse, color=FAINT, linestyle="-", linewidth=1.2)
        left.fill(*ellipses[k], color=GREEN, alpha=0.12, linewidth=0, linestyle="-")
        left.plot(*ellipses[k], **now)
        right.plot(sizes[: k + 1, 1], **SERIES[0])
        right.plot(sizes[: k + 1, 0], **SERIES[2])
        return f"Step {k}: P{subscript(k)} has the eigenvalues {sizes[k, 1]:.5g} and {sizes[k, 0]:.5g}"

    alt = "The ellipse of equal cost at this step and at earlier ones, beside the two eigenvalues of P."
    return Film(figure, draw, step_labels(len(steps)), alt)
